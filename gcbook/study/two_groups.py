"""Choose the one or two groups of a cohort that a rank test compares."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.inference.two_group_model import check_group_sizes, group_design
from gcbook.io.tables.metadata import find_column, level_key
from gcbook.study.cohort import Cohort
from gcbook.study.model import study_model
from gcbook.study.question import group_of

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
        work, and the result's `participants` has them as they are spelt here. Subjects
        who lack a group or a covariate are left out, with a warning.
    """
    known = group_of(cohort)
    names = _group_names(known, [groups] if isinstance(groups, str) else groups)
    covariates = [covariates] if isinstance(covariates, str) else list(covariates or ())
    if len(names) == 2:
        model = study_model(cohort, str(known.name), levels=names, covariates=covariates)
        columns = {name: model.design[find_column(model.design, [name])] for name in covariates}
        cohort = replace(cohort, participants=cohort.participants.assign(**columns))
        known = known[model.design.index]
    elif covariates:
        raise InputError(
            "covariates adjust the comparison of two groups, but the study has one. Name the "
            "column of groups in `group_column`, or leave out `covariates`."
        )
    members = {subject: name for name in names for subject in known.index[known == name]}
    members = members or dict.fromkeys(cohort.subjects, ONE_GROUP)
    cohort, sizes = replace(cohort.select(members), groups=members), Counter(members.values())
    if len(sizes) == 2:
        check_group_sizes(sizes)
    if covariates:
        group_design(sizes[names[0]], cohort.participants[covariates])
    return cohort


def _group_names(groups: pd.Series, wanted: Sequence[str] | None) -> list[str]:
    known = sorted(groups.dropna().unique(), key=lambda name: str(name).casefold())
    spelling = {level_key(name): name for name in known}
    if wanted and not known:
        raise InputError(
            f"groups is {listing(wanted)}, but the study has no groups. Give a `participants` "
            "table, and name its column of groups in `group_column`."
        )
    for name in wanted or []:
        if level_key(name) not in spelling:
            raise InputError(
                f"groups names {name!r}, but the study's groups are {listing(known)}."
                + suggest(name, map(str, known))
            )
    names = list(dict.fromkeys(spelling[level_key(name)] for name in wanted or known))
    if len(names) > 2:
        raise InputError(
            f"There are {len(names)} groups ({listing(names)}), but only two can be compared. "
            "Name them in `groups`, the reference first."
        )
    return names
