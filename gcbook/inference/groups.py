"""Rank tests of a difference between two groups. Arrays have one row a subject."""

import numpy as np
from scipy import linalg, stats

from gcbook.causality.lagged import COLLINEAR
from gcbook.errors import InputError
from gcbook.series import unit_columns

_Z_95 = 1.959964
_BATCH_VALUES = 2_000_000


def rank_test(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Two-sided Mann-Whitney p-values, and Cliff's delta, for each column.

    Delta is P(second > first) − P(second < first), from −1 to 1.
    """
    result = stats.mannwhitneyu(second, first, axis=0)
    return result.pvalue, 2 * result.statistic / (len(first) * len(second)) - 1


def delta_interval(delta: np.ndarray, n_first: int, n_second: int) -> tuple[np.ndarray, np.ndarray]:
    """The 95% score interval of Cliff's delta (Newcombe 2006), which holds up to ±1."""
    share = np.linspace(0, 1, 4001)
    spread = 1 + ((n_first + n_second) / 2 - 1) * ((1 - share) / (2 - share) + share / (1 + share))
    margin = _Z_95 * np.sqrt(share * (1 - share) * spread / (n_first * n_second))
    # Each end is the true share from which the observed one lies a full margin away.
    highest = np.maximum.accumulate(share + margin)
    low = np.interp((1 + delta) / 2, highest, share)
    high = 1 - np.interp((1 - delta) / 2, highest, share)
    return 2 * low - 1, 2 * high - 1


def adjusted_design(in_second: np.ndarray, covariates: np.ndarray) -> np.ndarray:
    """Orthonormal columns for the intercept, the covariates and, last, what is left of group.

    Covariates are ranked like the values, or a skewed one, such as motion, would go on confounding.
    """
    ranks = stats.rankdata(covariates, axis=0)
    nuisance = linalg.orth(np.column_stack([np.ones(len(ranks)), ranks]), rcond=1e-9)
    if len(in_second) < nuisance.shape[1] + 3:
        raise InputError(
            f"{len(in_second)} subjects are too few for a group effect with {covariates.shape[1]} "
            f"covariate column(s), which needs {nuisance.shape[1] + 3}. Use fewer covariates."
        )
    group = in_second - nuisance @ (nuisance.T @ in_second)
    if group @ group < COLLINEAR * len(group):
        raise InputError(
            "The covariates tell the groups apart exactly, so no group effect is left to test. "
            "Leave out the covariate that repeats the group."
        )
    return np.column_stack([nuisance, unit_columns(group)])


def permutation_test(
    values: np.ndarray, design: np.ndarray, n_permutations: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Two-sided p-values of the group effect on ranks, given covariates, and its t statistic.

    `design` comes from `adjusted_design`. Residuals of the covariates' model are permuted, which
    is the Freedman-Lane scheme (Winkler et al. 2014).
    """
    ranks = stats.rankdata(values.reshape(len(values), -1), axis=0)
    residuals = unit_columns(ranks - design[:, :-1] @ (design[:, :-1].T @ ranks))

    def t_statistic(designs: np.ndarray) -> np.ndarray:
        fitted = np.tensordot(designs, residuals, axes=(-2, 0))
        left = np.maximum(1 - (fitted**2).sum(axis=-2), COLLINEAR)
        return fitted[..., -1, :] * np.sqrt((len(design) - design.shape[1]) / left)

    observed = t_statistic(design)
    orders = rng.permuted(np.tile(np.arange(len(design)), (n_permutations, 1)), axis=1)
    size = max(_BATCH_VALUES // (design.shape[1] * max(residuals.shape)), 1)
    reached = np.ones(observed.shape)
    for start in range(0, n_permutations, size):
        null = t_statistic(design[orders[start : start + size]])
        reached += (np.abs(null) >= np.abs(observed) - 1e-9).sum(axis=0)
    shape = values.shape[1:]
    return (reached / (n_permutations + 1)).reshape(shape), observed.reshape(shape)
