"""Decide, and check, what a cohort's analysis will be before any long work starts."""

import math
import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gcbook.causality.order import select_order
from gcbook.chapters.study_cohort import RegionCohort
from gcbook.errors import InputError, InputWarning, counted, listing, suggest
from gcbook.inference.bootstrap import MOST_VARIABLES, fit_cohort, warn_if_too_few
from gcbook.inference.groups import adjusted_design
from gcbook.parameters.triple_network import ChapterParameters
from gcbook.series import Series

ONE_GROUP = "all subjects"
SMALLEST_GROUP = 3
MANY_REGIONS = 15


@dataclass(frozen=True, repr=False, eq=False)
class GroupStudy:
    """A cohort whose subjects are listed group by group, the reference group first.

    `bic_orders` holds each subject's own best order up to `max_order`, and `design` the model of
    the comparison with `covariates`, if any. `kind` and `prefix` label what a chapter shows.
    """

    cohort: RegionCohort
    groups: dict[str, list[Series]]
    order: int
    bic_orders: np.ndarray
    max_order: int
    covariates: list[str]
    design: np.ndarray | None
    kind: str
    prefix: str

    @property
    def tr(self) -> float:
        return self.cohort.tr

    @property
    def has_two_groups(self) -> bool:
        return len(self.groups) == 2


def plan_study(
    cohort: RegionCohort, p: ChapterParameters, kind: str, prefix: str = ""
) -> GroupStudy:
    """Choose the groups and the order, and refuse a study that cannot be analysed."""
    _check_regions(cohort.regions)
    cohort = _chosen_groups(cohort, p.groups)
    names = list(dict.fromkeys(cohort.groups.values()))
    groups = {name: [cohort.subject(s) for s in cohort.members(name)] for name in names}
    subjects = [series for members in groups.values() for series in members]
    fit_cohort(subjects, p.order or 1, cohort.ids)
    selections = [select_order(series, p.max_order) for series in subjects]
    order = p.order or _common_order([selection.scores for selection in selections], p.max_order)
    if not p.order and order > 1:
        fit_cohort(subjects, order, cohort.ids)
    if len(groups) == 2:
        _check_group_sizes(cohort, [len(members) for members in groups.values()], p.alpha)
    design = _covariate_design(cohort, names, p) if p.covariates else None
    bic_orders = np.array([selection.order for selection in selections])
    return GroupStudy(
        cohort, groups, order, bic_orders, p.max_order, p.covariates or [], design, kind, prefix
    )


def _check_regions(regions: list[str]) -> None:
    if not 2 <= len(regions) <= MOST_VARIABLES:
        raise InputError(
            f"The study has {counted(len(regions), 'region')} ({listing(regions)}), but this "
            f"chapter fits one model of 2 to {MOST_VARIABLES}. Name those of your hypothesis in "
            "`regions`."
        )
    if len(regions) > MANY_REGIONS:
        warnings.warn(
            f"With {len(regions)} regions the bootstrap takes about {(len(regions) / 6) ** 4:,.0f} "
            "times as long as with six, and its correction is severe. Consider naming fewer in "
            "`regions`.",
            InputWarning,
            stacklevel=3,
        )


def _chosen_groups(cohort: RegionCohort, wanted: list[str] | None) -> RegionCohort:
    known = sorted(set(cohort.groups.values()), key=str.casefold)
    if wanted and not known:
        raise InputError(
            f"groups is {listing(wanted)}, but the study has no groups. Give a `participants` "
            "table, and name its column of groups in `group_column`."
        )
    spelling = {name.casefold(): name for name in known}
    for name in wanted or []:
        if name.casefold() not in spelling:
            raise InputError(
                f"groups names {name!r}, but the study's groups are {listing(known)}."
                + suggest(name, known)
            )
    names = list(dict.fromkeys(spelling[name.casefold()] for name in wanted or known))
    if len(names) > 2:
        raise InputError(
            f"There are {len(names)} groups ({listing(names)}), but this chapter compares two. "
            "Name them in `groups`, the reference first."
        )
    groups = {subject: name for name in names for subject in cohort.members(name)}
    groups = groups or dict.fromkeys(cohort.ids, ONE_GROUP)
    ids = list(groups)
    return replace(
        cohort,
        series={subject: cohort.series[subject] for subject in ids},
        groups=groups,
        motion=None if cohort.motion is None else cohort.motion.reindex(ids),
        covariates=None if cohort.covariates is None else cohort.covariates.reindex(ids),
    )


def _common_order(scores: list[np.ndarray], max_order: int) -> int:
    """The order with the lowest BIC summed over subjects, among those that all can support."""
    highest = min(map(len, scores))
    order = int(np.argmin(np.sum([own[:highest] for own in scores], axis=0))) + 1
    if order == max_order > 1:
        warnings.warn(
            f"BIC chose the highest order allowed, {order}. Filtered series do this, because the "
            "filter needs many lags. Set `order` yourself, or raise `max_order`.",
            InputWarning,
            stacklevel=3,
        )
    return order


def _check_group_sizes(cohort: RegionCohort, sizes: list[int], alpha: float) -> None:
    cohort.require_group_size(SMALLEST_GROUP)
    n_links = len(cohort.regions) * (len(cohort.regions) - 1)
    smallest = 2 / math.comb(sum(sizes), sizes[0])
    if smallest > alpha / n_links:
        warnings.warn(
            f"With {sizes[0]} and {sizes[1]} subjects no rank test gives a p-value below "
            f"{smallest:.2g}, but a lone difference among {n_links} links must reach "
            f"{alpha / n_links:.2g}. Finding none says little; add subjects.",
            InputWarning,
            stacklevel=3,
        )


def _covariate_design(cohort: RegionCohort, names: list[str], p: ChapterParameters) -> np.ndarray:
    if len(names) < 2:
        raise InputError(
            "covariates adjust the comparison of two groups, but the study has one. Name the "
            "column of groups in `group_column`, or leave out `covariates`."
        )
    columns = [_covariate(cohort, name) for name in p.covariates or []]
    warn_if_too_few(p.n_permutations, len(cohort.regions), p.alpha, "n_permutations")
    in_second = np.array([cohort.groups[subject] == names[1] for subject in cohort.ids], float)
    return adjusted_design(in_second, np.hstack(columns))


def _covariate(cohort: RegionCohort, name: str) -> np.ndarray:
    """One column for a number, and one for each level but the first of a category."""
    tables = [table for table in (cohort.motion, cohort.covariates) if table is not None]
    known = {str(column).casefold(): table[column] for table in tables for column in table}
    if name.casefold() not in known:
        raise InputError(
            f"covariates names {name!r}, but the study has {listing(known, 10) or 'none'}."
            + (suggest(name, known) or " Add it to the `participants` table.")
        )
    values = known[name.casefold()]
    missing = values.isna() | values.isin([np.inf, -np.inf])
    if missing.any():
        raise InputError(
            f"Covariate {name!r} is missing for {listing(values.index[missing])}. Fill it in, or "
            "choose the other subjects with `subjects`."
        )
    if values.nunique() < 2:
        raise InputError(f"Covariate {name!r} is the same for every subject. Leave it out.")
    if pd.api.types.is_numeric_dtype(values):
        return values.to_numpy(dtype=float)[:, None]
    is_text = pd.to_numeric(values, errors="coerce").isna()
    if 0 < is_text.mean() < 0.5:
        raise InputError(
            f"Covariate {name!r} mixes numbers with text ({listing(values[is_text].unique())}). "
            "Make it all numbers, or all names of categories."
        )
    return pd.get_dummies(values.astype(str).str.casefold(), drop_first=True).to_numpy(dtype=float)
