"""Choose a cohort's groups and covariates, and refuse a comparison that cannot be made."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.inference.group_design import check_group_sizes, group_design, missing_code
from gcbook.io.files import caution
from gcbook.io.tables.covariates import coding
from gcbook.study.cohort import Cohort

ONE_GROUP = "all subjects"


def choose_groups(
    cohort: Cohort, groups: Sequence[str] | None = None, covariates: Sequence[str] | None = None
) -> Cohort:
    """The subjects of one or two groups, listed group by group. Names may be in any case.

    Parameters
    ----------
    cohort
        Without groups, it becomes the one group "all subjects".
    groups
        The groups to keep, the reference first. By default, all, in alphabetical order.
    covariates
        Columns of the cohort's `participants` or `motion`. They are checked now, ahead of any long
        work, and the result's `participants` has them as they are spelt here.
    """
    if cohort.group_problem:
        raise InputError(cohort.group_problem)
    names = _group_names(cohort, [groups] if isinstance(groups, str) else groups)
    members = {s: name for name in names for s in cohort.subjects if cohort.groups[s] == name}
    members = members or dict.fromkeys(cohort.subjects, ONE_GROUP)
    cohort, sizes = replace(cohort.select(members), groups=members), Counter(members.values())
    if len(sizes) == 2:
        check_group_sizes(sizes)
    if not covariates:
        return cohort
    if len(sizes) < 2:
        raise InputError(
            "covariates adjust the comparison of two groups, but the study has one. Name the "
            "column of groups in `group_column`, or leave out `covariates`."
        )
    wanted = [covariates] if isinstance(covariates, str) else covariates
    columns = {name: _covariate(cohort, name) for name in wanted}
    for name, values in columns.items():
        check_codes(cohort, name)
        is_whole = pd.api.types.is_numeric_dtype(values) and values.isin(range(10)).all()
        if is_whole and 2 < values.nunique() <= len(values) / 4:
            caution(
                f"The covariate {name!r} is fitted as a line, as {coding(values)}. If its numbers "
                "stand for categories, name it in `categorical`."
            )
    group_design(sizes[names[0]], pd.DataFrame(columns))
    return replace(cohort, participants=cohort.participants.assign(**columns))


def check_codes(cohort: Cohort, name: str) -> None:
    """Refuse a covariate that held a code for a missing value."""
    for column, codes in cohort.missing_codes.items():
        own = {subject: codes[subject] for subject in cohort.subjects if subject in codes}
        if own and column.casefold() == name.casefold():
            raise missing_code(name, own)


def describe_covariates(cohort: Cohort, names: Sequence[str]) -> str:
    """A sentence on how each of the covariates that the cohort has is coded."""
    known = _columns(cohort)
    own = [f"{n} as {coding(known[n.casefold()])}" for n in names if n.casefold() in known]
    return f"Covariates were coded as follows: {'; '.join(own)}." if own else ""


def _group_names(cohort: Cohort, wanted: Sequence[str] | None) -> list[str]:
    spelling = dict(sorted((str(name).casefold(), name) for name in cohort.groups.values()))
    known = list(spelling.values())
    if wanted and not known:
        raise InputError(
            f"groups is {listing(wanted)}, but the study has no groups. Give a `participants` "
            "table, and name its column of groups in `group_column`."
        )
    for name in wanted or []:
        if str(name).casefold() not in spelling:
            raise InputError(
                f"groups names {name!r}, but the study's groups are {listing(known)}."
                + suggest(name, map(str, known))
            )
    names = list(dict.fromkeys(spelling[str(name).casefold()] for name in wanted or known))
    if len(names) > 2:
        raise InputError(
            f"There are {len(names)} groups ({listing(names)}), but only two can be compared. "
            "Name them in `groups`, the reference first."
        )
    return names


def _columns(cohort: Cohort) -> dict[str, pd.Series]:
    tables = [table for table in (cohort.motion, cohort.participants) if table is not None]
    return {str(column).casefold(): table[column] for table in tables for column in table}


def _covariate(cohort: Cohort, name: str) -> pd.Series:
    known = _columns(cohort)
    if name.casefold() not in known:
        raise InputError(
            f"covariates names {name!r}, but the study has {listing(known, 10) or 'none'}."
            + (suggest(name, known) or " Add it to the `participants` table.")
        )
    return known[name.casefold()]
