"""Load a study: found, checked and cleaned."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_positive
from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.io.runs import Run
from gcbook.io.tables import check_finite
from gcbook.memory import check_room
from gcbook.parallel import progress
from gcbook.prepare.cleaning import (
    FEWEST_VOLUMES,
    CleanRun,
    check_cleaning,
    clean_series,
    kept_volumes,
)
from gcbook.prepare.extraction import Regions
from gcbook.prepare.masking import group_space
from gcbook.prepare.quality import check_independent, check_varying
from gcbook.prepare.recipe import Cleaning
from gcbook.prepare.regressors import STANDARD, listed_columns, signals_to_measure
from gcbook.prepare.voxels import read_run
from gcbook.series import Runs
from gcbook.study import origins
from gcbook.study.cohort import Cohort, Events
from gcbook.study.inventory import find_study
from gcbook.study.methods import (
    compcor_notes,
    record_cleaning,
    task_notes,
    unsteady_notes,
)
from gcbook.study.motion import exclude_movers, motion_summary
from gcbook.study.options import StudyOptions
from gcbook.study.problems import Problems, noting
from gcbook.study.regions import (
    Spheres,
    atlas_words,
    check_spheres,
    image_regions,
    matched_tables,
    region_places,
)
from gcbook.study.workers import run_cohort

# A run's region series without its dropped volumes, and any signals measured from its images.
Extracted = tuple[pd.DataFrame, pd.DataFrame | None]


def load_study(
    data: Any,
    *,
    spheres: Spheres | None = None,
    radius: float = 8.0,
    read_series: bool = True,
    mixed_trs: bool = False,
    split_sessions: bool = False,
    split_tasks: bool = False,
    for_network: bool = False,
    **options: Any,
) -> Cohort:
    """Find a study's runs, check them, and clean their region series.

    Parameters
    ----------
    data
        A folder, a glob, one file, or a table that lists subjects and files.
    spheres, radius
        Centres in MNI mm by name, or a table of name, x, y and z; and their radius in mm. Volume
        images take the regions of the `atlas` if there is one, else these spheres, else AAL-90.
    read_series
        False checks the files and leaves `series` empty, for work on voxels.
    mixed_trs
        True lets subjects differ in TR. `Cohort.trs` then has each one's, and `tr` their median.
    split_sessions
        True makes each session a row of its own, named "SUBJECT/SESSION". `participants` then has
        the columns person and session, and what the study's tables say about each session.
    split_tasks
        True reads every task, and likewise makes each a row of its own, with the column task.
    for_network
        A study whose series do not fit in memory is refused before it is read. True also counts
        what `compare_networks` will need.
    **options
        The notebooks' parameters that describe a study and its cleaning, such as `tr`,
        `participants`, `regions`, `confounds` and `low_pass`. By default each run is detrended,
        and motion, CSF and white matter are regressed out where they are known.

    Returns
    -------
    Cohort
    """
    checked = StudyOptions.checked({"data": data, **options}, "load_study")
    how = {"split_tasks": split_tasks, "voxels": not read_series, "for_network": for_network}
    found = find_study(checked, mixed_trs, split_sessions, problems=None, **how)
    origins.seen.append(False)
    cohort = screened(found, f"The data were {found.describe_runs()}.")
    if not read_series:
        return cohort
    return cleaned(cohort, spheres, check_positive(radius, "radius"), for_network)


@noting
def screened(cohort: Cohort, origin: str, problems: Problems | None = None) -> Cohort:
    """Leave out runs that move too far, and refuse, or note, those that cannot be cleaned."""
    cleaning, faults = cohort.options.cleaning(), problems or Problems()
    cohort = replace(cohort, methods=(origin,))
    if all(run.n_volumes > cleaning.drop_volumes + 1 for run in cohort.all_runs):
        cohort = exclude_movers(cohort)
        cohort = replace(cohort, motion=motion_summary(cohort))
    for run in cohort.all_runs:
        with faults.noted():
            check_cleaning(run, cleaning)
    notes = [*unsteady_notes(cohort), *task_notes(cohort)]
    with faults.noted():
        _check_same_confounds(cohort.all_runs, cleaning)
        notes += compcor_notes(cohort)
    if problems is None:
        faults.refuse()
    for note in notes:
        caution(note)
    return replace(cohort, events=_events(cohort))


@noting
def cleaned(
    cohort: Cohort, spheres: Spheres | None = None, radius: float = 8.0, for_network: bool = False
) -> Cohort:
    """The cohort with its region series, for which its runs give up their raw tables."""
    cleaning = cohort.options.cleaning()
    check_spheres(spheres, cohort.kind, cohort.options)
    extracted: dict[Run, Extracted]
    if cohort.kind == "table":
        tables = matched_tables(cohort.all_runs, cohort.options)
        extracted = {r: (tables.pop(r).iloc[cleaning.drop_volumes :], None) for r in list(tables)}
        coordinates, averaged = cohort.coordinates, ""
    else:
        extracted, coordinates, averaged = _extract(cohort, spheres, radius, for_network)
    names, series, problems = extracted[cohort.all_runs[0]][0].columns, {}, Problems()
    for subject, runs in progress(cohort.runs.items(), "Cleaning"):
        with problems.noted():
            own = _clean_subject({run: extracted.pop(run) for run in runs}, cleaning)
            frames = (pd.DataFrame(run.values, columns=names) for run in own)
            series[subject] = Runs(frames, [run.keep for run in own])
    problems.refuse()
    coordinates, networks = region_places(list(names), coordinates, cohort.all_runs, cohort.options)
    if cohort.kind == "table" and cohort.options.atlas and coordinates is not None:
        averaged = f"The regions were matched with {atlas_words(cohort.options.atlas)}."
    files = cohort.files + ((Path(spheres),) if isinstance(spheres, str | Path) else ())
    cohort = replace(cohort, series=series, coordinates=coordinates, networks=networks, files=files)
    return record_cleaning(cohort, own[0].regressed, averaged)


def outline(cohort: Cohort, regions: Sequence[str]) -> Cohort:
    """The cohort with series of zeros, in the shape and with the censoring that they will have."""
    cleaning, series = cohort.options.cleaning(), {}
    for subject, runs in cohort.runs.items():
        keep = [kept_volumes(run, cleaning) for run in runs]
        zeros = (np.broadcast_to(0.0, (len(mask), len(regions))) for mask in keep)
        series[subject] = Runs((pd.DataFrame(z, columns=regions, copy=False) for z in zeros), keep)
    return replace(cohort, series=series)


def check_tables(tables: dict[Run, pd.DataFrame], drop_volumes: int = 0) -> None:
    """Refuse a subject's region that has gaps, or no signal of its own."""
    kept = {}
    for run, table in tables.items():
        table = table.iloc[drop_volumes:]
        kept[run] = table if run.usable is None else table[run.usable[-len(table) :]]
        if len(kept[run]) < FEWEST_VOLUMES:
            return  # `check_cleaning` refuses it.
        check_finite(kept[run], run.name)
        check_varying(kept[run], run.name)
    check_independent(list(kept.values()), next(iter(tables)).name)


def _check_same_confounds(runs: list[Run], cleaning: Cleaning) -> None:
    """Runs that are cleaned differently would differ for that reason."""
    available = [
        {*listed_columns(run, cleaning), *signals_to_measure(run, cleaning)} for run in runs
    ]
    for name in STANDARD:
        has = [name in own for own in available]
        if any(has) and not all(has):
            raise InputError(
                f"The confound {name!r} is available for {runs[has.index(True)].name} but not for "
                f"{runs[has.index(False)].name}. Give every run its confounds file, or leave "
                f"{name!r} out of `confounds`."
            )


def _extract(
    cohort: Cohort, spheres: Spheres | None, radius: float, for_network: bool
) -> tuple[dict[Run, Extracted], pd.DataFrame | None, str]:
    """The runs' region series, the regions' centres, and a sentence on the regions."""
    space = group_space(cohort.all_runs, mask=cohort.options.mask)
    regions, sentence = image_regions(space, cohort.options, spheres, radius)
    n_volumes = sum(run.n_volumes for run in cohort.all_runs) / len(cohort)
    check_room(len(cohort), len(regions.names), n_volumes, for_network)

    shared = {"space": space, "regions": regions, "cleaning": cohort.options.cleaning()}
    arguments = {subject: {"runs": runs, **shared} for subject, runs in cohort.runs.items()}
    scheduler, jobs = cohort.options.scheduler, cohort.options.jobs
    outcome = run_cohort(_region_means, arguments, scheduler=scheduler, jobs=jobs, threads=True)
    series: dict[Run, Extracted] = {}
    for subject, arrays in outcome.complete().items():
        for number, run in enumerate(cohort.runs[subject]):
            series[run] = (
                pd.DataFrame(arrays[f"means {number}"], columns=regions.names),
                pd.DataFrame(arrays[f"measured {number}"], columns=arrays[f"names {number}"]),
            )
    coordinates = None
    if isinstance(space, VolumeSpace) and space.is_mni:
        centres = regions.means(space.coordinates.T).T
        coordinates = pd.DataFrame(centres, index=regions.names, columns=["x", "y", "z"])
    return series, coordinates, sentence


def _region_means(
    runs: Sequence[Run], space: Space, regions: Regions, cleaning: Cleaning
) -> dict[str, np.ndarray]:
    arrays = {}
    for number, run in enumerate(runs):
        arrays[f"means {number}"], measured = read_run(run, space, cleaning, regions.series)
        arrays[f"measured {number}"] = measured.to_numpy(dtype=float)
        arrays[f"names {number}"] = np.array(measured.columns, dtype=str)
    return arrays


def _clean_subject(runs: dict[Run, Extracted], cleaning: Cleaning) -> list[CleanRun]:
    check_tables({run: table for run, (table, _) in runs.items()})
    cleaned = []
    for run, (table, measured) in runs.items():
        cleaned.append(clean_series(table.to_numpy(), run, cleaning, measured))
        left = pd.DataFrame(cleaned[-1].values, columns=table.columns)
        check_varying(left, f"{run.name} once its trend and confounds are removed")
    return cleaned


def _events(cohort: Cohort) -> Events:
    """Onsets from the first volume that is kept. A run without a file has no events."""
    if not any(run.has_events or run.events_problem for run in cohort.all_runs):
        return Events({})
    none = pd.DataFrame({"onset": [], "duration": [], "trial_type": []})

    def shifted(run: Run) -> pd.DataFrame:
        events = none if run.events is None else run.events
        return events.assign(onset=events.onset - cohort.options.drop_volumes * run.tr)

    faults = {run.subject: run.events_problem for run in cohort.all_runs if run.events_problem}
    return Events({s: faults.get(s) or list(map(shifted, runs)) for s, runs in cohort.runs.items()})
