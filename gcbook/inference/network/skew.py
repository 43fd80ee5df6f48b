"""Which end of a link drives the other, by skewness (after Hyvärinen and Smith, 2013).

If x drives y, then x and what is left of y after x are the two independent sources, and are more
skewed than y and what is left of x after y. This uses no lag, so vascular delays do not enter.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from gcbook.causality.lead import standardised
from gcbook.causality.results import fdr
from gcbook.inference.leads import t_over_subjects
from gcbook.inference.network.artefacts import private_parts
from gcbook.parallel import subject_map, tiles
from gcbook.series import Series

_TILE = 32_000  # values, which stay in the cache
_STRETCHES = 10  # of a single subject's recording, which stand in for subjects
_LEAST_SKEW = 0.004  # real rest data reach 0.003, where arrows do not repeat; NetSim has 0.008
_LEAST_PRIVATE = 0.002  # the skew of what the other regions leave; NetSim has 0.006
_PRIVATE_SHARE = 1 / 3  # of the regions' skew; public simulations keep over half


def drives(
    subjects: Sequence[Series], linked: np.ndarray, alpha: float
) -> tuple[np.ndarray, np.ndarray, str | None]:
    """The arrows and their t, both [source, target], and why there are none, if so."""
    arrows, statistic = np.zeros_like(linked), np.zeros(linked.shape)
    first, second = np.nonzero(np.triu(linked))
    if not len(first):
        return arrows, statistic, "there is no link to orient"
    n_parts = _STRETCHES if len(subjects) == 1 else 1
    measured = subject_map(lambda x: _evidence(x, first, second, n_parts), subjects, "Skewness")
    score, skew = np.concatenate(measured, axis=1)
    t, dof = t_over_subjects(score), len(score) - 1
    statistic[first, second], statistic[second, first] = t, -t
    if not _is_above(skew.mean(axis=1), _LEAST_SKEW, alpha):
        return arrows, statistic, "the signals are not clearly skewed upwards"
    arrows[first, second] = fdr(2 * special.stdtr(dof, -np.abs(t))) < alpha
    arrows = (arrows | arrows.T) & (statistic > 0)
    return arrows, statistic, None if arrows.any() else "no link's skewness favours one direction"


def support(subjects: Sequence[Series], arrows: np.ndarray) -> float:
    """The mean score of these arrows."""
    source, target = np.nonzero(arrows)
    return float(
        np.mean(subject_map(lambda x: _evidence(x, source, target, 1)[0].mean(), subjects))
    )


def has_private_skew(subjects: Sequence[Series], alpha: float) -> bool:
    """Whether regions have bursts of their own, or only share those of one signal."""
    means = []
    for series in subjects:
        values = standardised(series)[np.concatenate(series.keep)]
        both = np.column_stack([_skew(x).mean(axis=1) for x in (values, private_parts(values))])
        parts = np.array_split(both, min(_STRETCHES, len(both)) if len(subjects) == 1 else 1)
        means += [part.mean(axis=0) for part in parts]
    whole, private = np.transpose(means)
    return _is_above(private, max(_LEAST_PRIVATE, _PRIVATE_SHARE * whole.mean()), alpha)


def _is_above(skews: np.ndarray, least: float, alpha: float) -> bool:
    t = t_over_subjects(skews[:, None])[0]
    return bool(special.stdtr(len(skews) - 1, -t) < alpha and skews.mean() >= least)


def _evidence(series: Series, first: np.ndarray, second: np.ndarray, n_parts: int) -> np.ndarray:
    """The score for first → second, and the residuals' skew: (2, part of the recording, link)."""
    values = np.ascontiguousarray(standardised(series)[np.concatenate(series.keep)].T)
    n_volumes = values.shape[1]
    sizes = np.array([len(part) for part in np.array_split(values[0], min(n_parts, n_volumes))])

    def mean_skew(u: np.ndarray) -> np.ndarray:
        return np.add.reduceat(_skew(u), np.cumsum(sizes) - sizes, axis=1) / sizes

    own, found = mean_skew(values), np.empty((2, len(first), len(sizes)))
    for links in tiles(len(first), max(_TILE // n_volumes, 1)):
        x, y = values[first[links]], values[second[links]]
        r = np.einsum("lt,lt->l", x, y)[:, None] / n_volumes
        scale = np.maximum(1 - r**2, 1e-6) ** -0.5
        forward, backward = mean_skew((y - r * x) * scale), mean_skew((x - r * y) * scale)
        score = own[first[links]] + forward - own[second[links]] - backward
        found[:, links] = score, (forward + backward) / 2
    return found.mT


def _skew(u: np.ndarray) -> np.ndarray:
    """A measure of skew that an outlier cannot dominate; its mean is 0 for a symmetric signal."""
    return u * (2**-1.5 - np.exp(-(u**2) / 2))
