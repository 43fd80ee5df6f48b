"""The group bootstrap of Wei et al. (2016): links on which time and frequency agree."""

import math
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from gcbook.arguments import check_choice, check_count, check_fraction, check_tr
from gcbook.causality import spectra
from gcbook.causality.results import link_fdr
from gcbook.errors import InputError, InputWarning, counted
from gcbook.inference.bootstrap.nulls import (
    SHRUNK_RADIUS,
    Batch,
    SubjectFit,
    fit_subject,
    plan_batches,
    published_nulls,
    resampled_differences,
    source_nulls,
)
from gcbook.inference.bootstrap_result import BootstrapResult
from gcbook.parallel import generator, progress
from gcbook.series import Series, as_cohort

# The work grows with the fourth power of the number of variables.
MOST_VARIABLES = 60
FEWEST_REPETITIONS = 2
_STEP_HZ = 0.001
_MOST_STEPS = 250


def group_bootstrap(
    cohort: Any,
    tr: float,
    order: int = 1,
    n_boot: int = 1000,
    alpha: float = 0.05,
    seed: Any = None,
    *,
    freqs: Any = None,
    keep: Any = None,
    null: str = "repaired",
) -> BootstrapResult:
    """Test each link's median partial GC and median PDC across subjects (Wei et al. 2016).

    For each link, every subject's VAR has that link's coefficients zeroed, is driven by its own
    resampled residuals and is refitted. The medians of the refits form the link's null.

    Parameters
    ----------
    cohort
        A `Cohort`, or one series a subject: an array, a DataFrame or a list of runs. Lengths may
        differ. Variables are standardised, so no result depends on units.
    tr
        The repetition time in seconds.
    order
        The number of lags.
    n_boot
        Repetitions. A lone link needs (number of links) / `alpha` to pass the correction.
    alpha
        The false discovery rate over links, in each domain.
    seed
        Fixes the resampling. The result does not depend on the number of threads.
    freqs
        Increasing frequencies in Hz. By default 0 to the Nyquist frequency in steps of 0.001 Hz,
        widened below TR 2 s to give about 250 at most.
    keep
        One mask a subject; False censors a volume.
    null
        "published" tests frequency and dominance as the paper does: against whole refits with the
        link zeroed, each frequency on its own. That finds too many; the notes give our repairs.

    Returns
    -------
    BootstrapResult
        Boolean `significant`, [source, target], and each domain's values and thresholds.

    Warns
    -----
    InputWarning
        If `n_boot` cannot reach the corrected level, or if null models are unstable.

    Notes
    -----
    A link's p-value in frequency comes from its largest standardised PDC, so that searching
    frequencies adds no false links. In PDC's null the source's outflow to other targets stays as
    fitted, because refitting it makes the test too liberal.

    Dominance is not tested with a link zeroed, which would make either direction of a balanced
    pair look dominant: the mean influence difference is tested against its spread under the
    fitted models, and the median must agree in sign.

    The tests are about the subjects at hand. They assume that the VAR leaves white residuals,
    which band-pass filtering prevents.
    """
    freqs = frequency_grid(tr) if freqs is None else freqs
    radians = spectra.angles(freqs, tr)
    if (np.diff(radians) <= 0).any():
        raise InputError("freqs must increase, so that bands can be read from it. Sort it.")
    order, alpha = check_count(order, "order"), check_fraction(alpha, "alpha")
    n_boot, rng = check_count(n_boot, "n_boot", FEWEST_REPETITIONS), generator(seed)
    subjects = as_cohort(cohort, keep)
    fits = fit_cohort(subjects, order, getattr(cohort, "subjects", None))
    warn_if_too_few(n_boot, subjects[0].n_variables, alpha, "n_boot")
    published = check_choice(null, "null", ("repaired", "published")) == "published"

    by_subject = np.stack([fit.partial_gc for fit in fits])
    partial_gc = np.median(by_subject, axis=0)
    differences = by_subject - by_subject.swapaxes(1, 2)
    difference = np.median(differences, axis=0)
    pdc = np.median([spectra.directed_coherence(fit.model.coefs, radians) for fit in fits], axis=0)

    batches = plan_batches(n_boot, rng)
    null_gc, null_peak, centre, spread, unstable = _link_nulls(fits, radians, batches)
    p_time = _p_values(partial_gc, null_gc)
    p_frequency = _p_values(((pdc - centre) / spread).max(axis=0), null_peak)
    resampled = resampled_differences(fits, batches)
    resampled -= resampled.mean(axis=-1, keepdims=True)
    p_difference = _p_values(differences.mean(axis=0), resampled)
    in_time, in_frequency, stronger = (
        link_fdr(p) <= alpha * (1 + 1e-12) for p in (p_time, p_frequency, p_difference)
    )
    _warn_if_unstable(unstable, len(fits))
    result = BootstrapResult(
        partial_gc=partial_gc,
        partial_gc_threshold=_thresholds(null_gc, in_time.sum(), alpha),
        p_time=p_time,
        pdc=pdc,
        pdc_threshold=centre + spread * _thresholds(null_peak, in_frequency.sum(), alpha),
        p_frequency=p_frequency,
        difference=difference,
        p_difference=p_difference,
        dominant=in_time & in_frequency & stronger & (difference > 0),
        unstable=unstable,
        freqs=np.array(freqs, dtype=float, ndmin=1),
        labels=fits[0].model.labels,
    )
    if published:
        nulls = published_nulls(fits, radians, plan_batches(n_boot, rng))
        return _as_published(result, *nulls, alpha)
    return result


def _as_published(
    result: BootstrapResult, null_pdc: np.ndarray, null_difference: np.ndarray, alpha: float
) -> BootstrapResult:
    """Replace two of the tests. Each frequency is corrected over links, and for nothing else."""
    p, p_difference = _p_values(result.pdc, null_pdc), _p_values(result.difference, null_difference)
    *found, stronger = (link_fdr(own) <= alpha * (1 + 1e-12) for own in (*p, p_difference))
    limits = [_thresholds(own, f.sum(), alpha) for own, f in zip(null_pdc, found, strict=True)]
    return replace(
        result,
        pdc_threshold=np.array(limits),
        p_frequency=p.min(axis=0),
        p_difference=p_difference,
        dominant=result.significant_time & np.any(found, axis=0) & stronger,
    )


def frequency_grid(tr: float) -> np.ndarray:
    """From 0 to the Nyquist frequency, in Hz. At TR 3 s these are the paper's 168 points."""
    last = round(0.5 / check_tr(tr) / _STEP_HZ)
    return np.arange(0, last + 1, math.ceil(last / _MOST_STEPS)) / round(1 / _STEP_HZ)


def fit_cohort(subjects: list[Series], order: int, names: Any = None) -> list[SubjectFit]:
    """Fit every subject, naming the one that cannot be fitted."""
    if subjects[0].n_variables > MOST_VARIABLES:
        raise InputError(
            f"There are {subjects[0].n_variables} variables, but the group bootstrap takes at most "
            f"{MOST_VARIABLES}. Choose the regions that the hypothesis is about."
        )
    fits = []
    for name, series in zip(names or range(1, len(subjects) + 1), subjects, strict=True):
        try:
            fits.append(fit_subject(series, order))
        except InputError as error:
            raise InputError(f"Subject {name}: {error}") from None
    return fits


def warn_if_too_few(repetitions: int, n_variables: int, alpha: float, name: str) -> None:
    """Warn when the smallest possible p-value is above the corrected level of a lone link."""
    n_links = n_variables * (n_variables - 1)
    needed = math.ceil(n_links / alpha - 1e-9) - 1
    if repetitions < needed:
        warnings.warn(
            f"With {repetitions} repetitions no p-value is below {1 / (repetitions + 1):.2g}, but "
            f"a lone link among {n_links} must reach {alpha / n_links:.2g}, so real links may be "
            f"missed. Set {name} to at least {needed}.",
            InputWarning,
            stacklevel=3,
        )


def _link_nulls(
    fits: list[SubjectFit], radians: np.ndarray, batches: list[Batch]
) -> tuple[np.ndarray, ...]:
    """Null partial GC and peak standardised PDC, PDC's null mean and deviation, instability."""
    n, n_boot = len(fits[0].partial_gc), sum(size for size, _ in batches)
    null_gc, null_peak = np.full((2, n, n, n_boot), np.inf)
    centre, spread = np.zeros((len(radians), n, n)), np.ones((len(radians), n, n))
    unstable = np.zeros((n, n), dtype=int)
    for source in progress(range(n), "Bootstrap"):
        targets = np.arange(n) != source
        null_gc[source, targets], pdc, unstable[source, targets] = source_nulls(
            fits, source, radians, batches
        )
        mean, deviation = pdc.mean(axis=1, dtype=float), pdc.std(axis=1, dtype=float)
        centre[:, source, targets], spread[:, source, targets] = mean.T, deviation.T
        null_peak[source, targets] = ((pdc - mean[:, None]) / deviation[:, None]).max(axis=-1)
    return null_gc, null_peak, centre, spread, unstable


def _p_values(observed: np.ndarray, null: np.ndarray) -> np.ndarray:
    n_boot = null.shape[-1]
    return (1 + n_boot - (null < observed[..., None]).sum(axis=-1)) / (1 + n_boot)


def _thresholds(null: np.ndarray, n_found: int, alpha: float) -> np.ndarray:
    """The null value that a link exceeds exactly when it passes Benjamini-Hochberg."""
    n, _, n_boot = null.shape
    level = alpha * max(n_found, 1) / (n * (n - 1))
    rank = math.floor(level * (n_boot + 1) + 1e-9)
    return np.sort(null, axis=-1)[..., -rank] if rank else np.full((n, n), np.inf)


def _warn_if_unstable(unstable: np.ndarray, n_subjects: int) -> None:
    if unstable.any():
        total = n_subjects * len(unstable) * (len(unstable) - 1)
        warnings.warn(
            f"{unstable.sum()} of {total} null models, of "
            f"{counted(len(np.flatnonzero(unstable)), 'link')}, were unstable and were shrunk to a "
            f"spectral radius of {SHRUNK_RADIUS}, so those links' thresholds are approximate (see "
            "`unstable`). Lower the order, detrend, or leave the series unfiltered.",
            InputWarning,
            stacklevel=3,
        )
