"""Each subject's fitted model, and the bootstrap distributions of the group's medians."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from gcbook.causality import spectra
from gcbook.causality.lagged import lagged
from gcbook.causality.partial import partial_from_design
from gcbook.causality.var import VarModel, fit_design, standardised
from gcbook.inference.bootstrap import kernel
from gcbook.parallel import thread_map
from gcbook.series import Series

SHRUNK_RADIUS = 0.99

# A size and a seed. All links share the seed, so results depend neither on the number of threads
# nor on the order of the columns.
Batch = tuple[int, int]


@dataclass(frozen=True)
class SubjectFit:
    """The VAR of one subject's standardised series, its first `order` volumes and partial GC."""

    model: VarModel
    start: np.ndarray
    partial_gc: np.ndarray


def fit_subject(series: Series, order: int) -> SubjectFit:
    """Fit with every variable at unit variance, which frees PDC from the series' units."""
    design = lagged(series, order)
    partial_gc = partial_from_design(design)
    design = standardised(design)
    return SubjectFit(fit_design(design), design.past[0].T[::-1].copy(), partial_gc)


def plan_batches(n_boot: int, rng: np.random.Generator) -> list[Batch]:
    """The size and the seed of each batch."""
    sizes = [min(kernel.BATCH, n_boot - done) for done in range(0, n_boot, kernel.BATCH)]
    return list(zip(sizes, rng.integers(2**63, size=len(sizes)).tolist(), strict=True))


def stabilised(coefs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pull the poles of unstable models inside the unit circle, and flag those models.

    Scaling lag k by c**k scales every pole by c, and keeps zeroed coefficients at zero.
    """
    radius = spectra.spectral_radius(coefs)
    unstable = radius >= 1
    factor = np.where(unstable, SHRUNK_RADIUS / np.maximum(radius, 1), 1)
    by_lag = factor[..., None] ** np.arange(1, coefs.shape[-3] + 1)
    return coefs * by_lag[..., None, None], unstable


def source_nulls(
    fits: Sequence[SubjectFit], source: int, radians: np.ndarray, batches: list[Batch]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Group medians under the null of each link that leaves `source`.

    Returns partial GC (target, repetition), PDC (target, repetition, frequency) and the number
    of subjects whose null model was unstable (target).
    """
    coefs = np.stack([fit.model.coefs for fit in fits])
    targets = np.delete(np.arange(coefs.shape[-1]), source)
    zeroed = np.repeat(coefs[:, None], len(targets), axis=1)
    zeroed[:, np.arange(len(targets)), :, source, targets] = 0
    zeroed, unstable = stabilised(zeroed)
    cosines = np.cos(np.outer(radians, np.arange(coefs.shape[1])))
    elsewhere = _outflow_elsewhere(coefs, source, radians)[targets]

    def medians(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
        results = [
            kernel.null_statistics(null_coefs, source, targets, *draw)
            for null_coefs, draw in zip(zeroed, _draws(fits, batch), strict=True)
        ]
        partial_gc, series = (np.stack(part, axis=-1) for part in zip(*results, strict=True))
        pdc = [_median_pdc(own, cosines, rest) for own, rest in zip(series, elsewhere, strict=True)]
        return _median(partial_gc), np.stack(pdc)

    partial_gc, pdc = zip(*thread_map(medians, batches), strict=True)
    return np.hstack(partial_gc), np.hstack(pdc), unstable.sum(axis=0)


def _outflow_elsewhere(coefs: np.ndarray, source: int, radians: np.ndarray) -> np.ndarray:
    """PDC's squared denominator without each target's own term, (target, frequency, subject).

    The null holds this at its fitted value. Refitting it would count its estimation noise twice,
    which shrinks the null and makes the test too liberal, the more so in larger groups.
    """
    outflow = np.abs([spectra.lag_polynomial(own, radians)[:, source] for own in coefs]) ** 2
    return (outflow.sum(axis=-1, keepdims=True) - outflow).T.copy()


def resampled_differences(fits: Sequence[SubjectFit], batches: list[Batch]) -> np.ndarray:
    """The mean influence difference, (source, target, repetition), under the fitted models."""
    coefs, _ = stabilised(np.stack([fit.model.coefs for fit in fits]))

    def mean_difference(batch: Batch) -> np.ndarray:
        total = np.zeros((*coefs.shape[-2:], batch[0]))
        for own, draw in zip(coefs, _draws(fits, batch), strict=True):
            total += kernel.refitted(own, *draw)[0]
        return (total - total.swapaxes(0, 1)) / len(fits)

    return np.concatenate(thread_map(mean_difference, batches), axis=-1)


def published_nulls(
    fits: Sequence[SubjectFit], radians: np.ndarray, batches: list[Batch]
) -> tuple[np.ndarray, np.ndarray]:
    """The nulls as Wei et al. (2016) give them: medians of whole refits with each link zeroed.

    Returns PDC (frequency, source, target, repetition) and the influence difference (source,
    target, repetition), both infinite on the diagonal.
    """
    coefs = np.stack([fit.model.coefs for fit in fits])
    n, n_boot = coefs.shape[-1], sum(size for size, _ in batches)
    pdc, difference = np.full((len(radians), n, n, n_boot), np.inf), np.full((n, n, n_boot), np.inf)
    phases = np.exp(-1j * np.outer(radians, np.arange(1, coefs.shape[1] + 1)))

    def fill(link: tuple[int, ...]) -> None:
        (source, target), zeroed, done = link, coefs.copy(), 0
        zeroed[:, :, source, target] = 0
        zeroed = stabilised(zeroed)[0]
        for batch in batches:
            coherences, differences, now = [], [], slice(done, done + batch[0])
            for own, draw in zip(zeroed, _draws(fits, batch), strict=True):
                gc, refit = kernel.refitted(own, *draw)
                differences.append(gc[source, target] - gc[target, source])
                response = np.tensordot(phases, -refit[:, source], 1)
                response[:, source] += 1
                coherences.append(np.abs(response[:, target]) / np.linalg.norm(response, axis=1))
            pdc[:, source, target, now] = np.median(coherences, axis=0)
            difference[source, target, now], done = np.median(differences, axis=0), now.stop

    thread_map(fill, list(permutations(range(n), 2)), "Bootstrap")
    return pdc, difference


def _draws(
    fits: Sequence[SubjectFit], batch: Batch
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Each subject's starting volumes, residuals, and the rows that each repetition draws."""
    size, seed = batch
    rng = np.random.default_rng(seed)
    for fit in fits:
        n_rows = len(fit.model.residuals)
        yield fit.start, fit.model.residuals, rng.integers(n_rows, size=(n_rows, size))


def _middle(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sort the last axis in place, which on short rows is several times faster than np.median."""
    values.sort(axis=-1)
    n = values.shape[-1]
    return values[..., (n - 1) // 2], values[..., n // 2]


def _median(values: np.ndarray) -> np.ndarray:
    low, high = _middle(values)
    return (low + high) / 2


def _median_pdc(series: np.ndarray, cosines: np.ndarray, elsewhere: np.ndarray) -> np.ndarray:
    by_repetition = np.ascontiguousarray(series.swapaxes(0, 1))
    low, high = _middle(kernel.squared_coherence(by_repetition, cosines, elsewhere))
    return (np.sqrt(low) + np.sqrt(high)) / 2
