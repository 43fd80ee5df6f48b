"""Rank tests of a difference between two groups. Arrays have one row a subject."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from gcbook.arguments import check_count, check_fraction
from gcbook.causality.results import fdr, link_fdr, link_frame
from gcbook.errors import InputError, InputWarning
from gcbook.inference.bootstrap import fit_cohort, frequency_grid, warn_if_too_few
from gcbook.inference.bootstrap.nulls import SubjectFit
from gcbook.inference.bootstrap_result import band_text, frequency_bands
from gcbook.inference.two_group_model import check_group_sizes, group_design
from gcbook.parallel import generator, tiles
from gcbook.series import COLLINEAR, Labels, as_cohort, unit_columns

_UNEQUAL_LENGTHS = 1.1
_Z_95 = 1.959964
_BATCH_VALUES = 2_000_000


@dataclass(frozen=True, repr=False, eq=False)
class GroupComparison:
    """The second group against the first. Matrices are [source, target], with frequency first.

    Attributes
    ----------
    partial_gc, pdc
        By group, each subject's partial GC, and the PDC of their standardised series.
    effect
        Cliff's delta of partial GC, from −1 to 1, or t if `adjusted`. It is positive where the
        second group is higher.
    p_time, p_spectrum
        Uncorrected two-sided p-values of partial GC, and of PDC at each frequency.
    freqs
        In Hz.
    labels
        The variables' names, or their column numbers.
    alpha
        The false discovery rate.
    adjusted
        Whether covariates were held fixed.
    """

    partial_gc: dict[str, np.ndarray]
    pdc: dict[str, np.ndarray]
    effect: np.ndarray
    p_time: np.ndarray
    p_spectrum: np.ndarray
    freqs: np.ndarray
    labels: Labels
    alpha: float
    adjusted: bool

    @property
    def p_within_link(self) -> np.ndarray:
        """`p_spectrum` corrected as by Wei et al., over each link's frequencies but not links."""
        return fdr(self.p_spectrum, axis=0)

    @property
    def p_fdr_time(self) -> np.ndarray:
        """`p_time` corrected over links."""
        return link_fdr(self.p_time)

    @property
    def p_fdr_frequency(self) -> np.ndarray:
        """Each link's lowest `p_within_link`, which is Simes' p-value, corrected over links."""
        return link_fdr(self.p_within_link.min(axis=0))

    @property
    def differs(self) -> np.ndarray:
        """Links that differ in both domains, after the correction over links."""
        return (self.p_fdr_time <= self.alpha) & (self.p_fdr_frequency <= self.alpha)

    def to_frame(self) -> pd.DataFrame:
        """One row a link, the smallest `p_time` first. Delta comes with its 95% interval."""
        (reference, first), (other, second) = self.partial_gc.items()
        effect, within_link = {"t": self.effect}, self.p_within_link
        if not self.adjusted:
            low, high = delta_interval(self.effect, len(first), len(second))
            effect = {"delta": self.effect, "delta_low": low, "delta_high": high}
        frame = link_frame(
            self.labels,
            median_reference=np.median(first, axis=0),
            median_other=np.median(second, axis=0),
            **effect,
            p_time=self.p_time,
            p_fdr_time=self.p_fdr_time,
            p_frequency=within_link.min(axis=0),
            p_fdr_frequency=self.p_fdr_frequency,
            bands_hz=band_text(frequency_bands(self.freqs, within_link <= self.alpha)),
            differs=self.differs,
        ).assign(reference=reference, other=other)
        return frame.sort_values("p_time", kind="stable", ignore_index=True)

    def __repr__(self) -> str:
        (reference, other), n = self.partial_gc, len(self.labels)
        return (
            f"GroupComparison({other} against {reference}; {self.differs.sum()} of {n * (n - 1)} "
            "links differ in both domains)"
        )


def compare_groups(
    groups: Mapping[str, Any],
    tr: float,
    order: int = 1,
    alpha: float = 0.05,
    *,
    covariates: Any = None,
    n_permutations: int = 5000,
    seed: Any = None,
    freqs: Any = None,
) -> GroupComparison:
    """Compare two independent groups' partial GC and PDC, link by link (Wei et al. 2016).

    Parameters
    ----------
    groups
        Two cohorts by name, the reference first, as `Cohort.by_group` gives them. Each may also
        be a list with one series a subject, and needs at least three.
    tr, order, freqs
        As in `group_bootstrap`.
    alpha
        The false discovery rate over links, in each domain.
    covariates
        A table of numbers or categories to hold fixed, with one row a subject, group by group.
        A DataFrame is matched to cohorts by its index. Without it the tests are Mann-Whitney's;
        with it, ranks are regressed on group and ranked covariates, and tested by permutation.
    n_permutations, seed
        For the test with covariates.

    Warns
    -----
    InputWarning
        If the subjects or permutations are too few for a lone difference to be significant, or if
        one group has clearly shorter series.
    """
    if not isinstance(groups, Mapping) or len(groups) != 2:
        raise InputError('groups must name two cohorts, as in {"controls": ..., "patients": ...}.')
    alpha, freqs = check_fraction(alpha, "alpha"), frequency_grid(tr) if freqs is None else freqs
    checked = {name: as_cohort(members) for name, members in groups.items()}
    sizes = {name: len(members) for name, members in checked.items()}
    check_group_sizes(sizes)
    names = [subject for own in groups.values() for subject in getattr(own, "subjects", [])]
    names = names if len(names) == sum(sizes.values()) else []
    everyone = as_cohort([series for members in checked.values() for series in members])
    fits, n_first = fit_cohort(everyone, order, names), next(iter(sizes.values()))
    _warn_of_groups(fits[:n_first], fits[n_first:], alpha)

    partial_gc = np.stack([fit.partial_gc for fit in fits])
    pdc = np.stack([fit.model.pdc(freqs, tr) for fit in fits])
    links = ~np.eye(everyone[0].n_variables, dtype=bool)
    values = np.concatenate([partial_gc[:, None], pdc], axis=1)[..., links]
    p, effect = np.ones((2, values.shape[1], *links.shape))
    if covariates is None:
        p[:, links], effect[:, links] = rank_test(values[:n_first], values[n_first:])
    else:
        design = group_design(n_first, _one_row_each(covariates, names, len(fits)))
        n_permutations, rng = check_count(n_permutations, "n_permutations"), generator(seed)
        warn_if_too_few(n_permutations, len(links), alpha, "n_permutations")
        p[:, links], effect[:, links] = permutation_test(values, design, n_permutations, rng)
    return GroupComparison(
        partial_gc=dict(zip(groups, np.split(partial_gc, [n_first]), strict=True)),
        pdc=dict(zip(groups, np.split(pdc, [n_first]), strict=True)),
        effect=np.where(links, effect[0], 0),
        p_time=p[0],
        p_spectrum=p[1:],
        freqs=np.array(freqs, dtype=float, ndmin=1),
        labels=everyone[0].labels,
        alpha=alpha,
        adjusted=covariates is not None,
    )


def _warn_of_groups(first: list[SubjectFit], second: list[SubjectFit], alpha: float) -> None:
    n_links = math.perm(len(first[0].partial_gc), 2)
    smallest = 2 / math.comb(len(first) + len(second), len(first))
    if smallest > alpha / n_links:
        warnings.warn(
            f"With {len(first)} and {len(second)} subjects no rank test gives a p-value below "
            f"{smallest:.2g}, but a lone difference among {n_links} links must reach "
            f"{alpha / n_links:.2g}. Finding none says little; add subjects.",
            InputWarning,
            stacklevel=3,
        )
    rows = [np.median([len(fit.model.residuals) for fit in fits]) for fits in (first, second)]
    if max(rows) > _UNEQUAL_LENGTHS * min(rows):
        warnings.warn(
            f"The groups' median numbers of usable volumes are {rows[0]:g} and {rows[1]:g}. The "
            "measures are biased upwards in shorter series, so this alone can make links differ. "
            "Trim the longer runs to match.",
            InputWarning,
            stacklevel=3,
        )


def _one_row_each(covariates: Any, names: list[str], n_subjects: int) -> pd.DataFrame:
    table = pd.DataFrame(covariates)
    if names and not isinstance(table.index, pd.RangeIndex):
        table = table.reindex(names)
    if len(table) != n_subjects or table.empty:
        raise InputError(
            f"covariates has shape {table.shape}, but there are {n_subjects} subjects. Give one "
            "row a subject and one column a covariate."
        )
    return table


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
    for batch in tiles(n_permutations, size):
        null = t_statistic(design[orders[batch]])
        reached += (np.abs(null) >= np.abs(observed) - 1e-9).sum(axis=0)
    shape = values.shape[1:]
    return (reached / (n_permutations + 1)).reshape(shape), observed.reshape(shape)
