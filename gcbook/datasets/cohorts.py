"""Make a `Cohort` of a manifest's files."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from gcbook.arguments import check_tr
from gcbook.errors import InputError, listing
from gcbook.io.files import caution
from gcbook.io.manifests import manifest
from gcbook.io.runs import Run
from gcbook.study import origins
from gcbook.study.cohort import Cohort
from gcbook.study.loading import screened
from gcbook.study.options import StudyOptions
from gcbook.study.subjects import chosen_subjects

_ABOUT_FILES = ("tr", "participants", "task", "session", "space", "regions_in_rows", "variable")


@cache
def stated_tr(name: str) -> float:
    """The manifest is right where a file's header is not."""
    return check_tr(manifest(name).tr)


def table_run(name: str, subject: str, path: Path, table: pd.DataFrame, brain: bool = True) -> Run:
    table = table.astype(float)
    confounds = table.mean(axis=1).to_frame("global_signal") if brain else None
    return Run(
        subject, (path,), "table", len(table), stated_tr(name), table=table, confounds=confounds
    )


def example(runs: list[Run], origin: str, given: Mapping[str, Any]) -> Cohort:
    options = StudyOptions.checked(given, "The example data")
    if options.data is not None:
        raise InputError("The example data take no `data`. Read a study with gcbook.load_study.")
    unused = [*_ABOUT_FILES, *(["mask", "atlas", "region_names"] * (runs[0].kind == "table"))]
    if unused := [name for name in unused if getattr(options, name) is not None]:
        caution(f"The example data have no use for {listing(unused, 10)}. Set `data` as well.")
    options = options.model_copy(update=dict.fromkeys(unused))
    subjects = chosen_subjects([run.subject for run in runs], options)
    runs = [run for run in runs if run.subject in subjects]
    cohort = Cohort(
        series={},
        tr=runs[0].tr,
        participants=pd.DataFrame(index=pd.Index(subjects, name="subject")),
        runs={run.subject: (run,) for run in runs},
        options=options,
        files=tuple(dict.fromkeys(path for run in runs for path in run.files)),
        example=True,
    )
    origins.seen.append(True)
    return screened(cohort, f"The data were {origin}: {cohort.describe_runs()}.")


def grouped(cohort: Cohort, groups: Mapping[str, str]) -> Cohort:
    """The cohort with each of its subjects' group."""
    own = {subject: groups[subject] for subject in cohort.subjects}
    return replace(cohort, groups=own, participants=cohort.participants.assign(group=own))


def check_among(value: Any, name: str, choices: tuple[int, ...]) -> None:
    """Refuse a session, run or simulation that the data set lacks."""
    if value not in choices:
        raise InputError(f"{name} must be one of {listing(choices)}, not {value!r}.")
