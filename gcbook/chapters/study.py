"""Load a user's study for a chapter: found, checked, cleaned and recorded."""

from pathlib import Path

import pandas as pd

from gcbook.chapters.study_cohort import RegionCohort
from gcbook.chapters.study_methods import describe_study, record_cleaning, unsteady_note
from gcbook.chapters.study_parameters import StudyParameters
from gcbook.chapters.study_quality import show_quality
from gcbook.errors import InputError
from gcbook.io.images import both_hemispheres
from gcbook.io.images.spaces import VolumeSpace
from gcbook.io.runs import Run, Study
from gcbook.parallel import progress, thread_map
from gcbook.prepare.cleaning import CleanRun, check_cleaning, clean_series
from gcbook.prepare.masking import group_space
from gcbook.prepare.motion import exclude_movers, motion_parameters, motion_summary
from gcbook.prepare.quality import check_independent, check_varying
from gcbook.prepare.regressors import STANDARD, listed_columns, signals_to_measure
from gcbook.prepare.settings import Cleaning
from gcbook.prepare.voxels import read_run
from gcbook.report.chapter import Chapter
from gcbook.study.finding import find_study
from gcbook.study.regions import Spheres, image_regions, matched_tables

__all__ = [
    "RegionCohort",
    "StudyParameters",
    "load_regions",
    "motion_summary",
    "open_study",
    "record_cleaning",
    "show_quality",
]

# A run's region series without its dropped volumes, and any signals measured from its images.
Extracted = tuple[pd.DataFrame, pd.DataFrame | None]


def open_study(chapter: Chapter, parameters: StudyParameters | None = None) -> Study:
    """Find and check the study, leave out runs that move too far, and record its files."""
    parameters = parameters or chapter.parameters
    cleaning = parameters.cleaning()
    study = find_study(parameters)
    for run in study.all_runs:
        check_cleaning(run, Cleaning(drop_volumes=cleaning.drop_volumes))
    named = parameters.atlas, parameters.mask, parameters.region_names
    files = [file for name in named if name for file in both_hemispheres(Path(name))]
    files += study.files
    chapter.method(f"The data were {describe_study(study)}.")
    if parameters.max_motion and any(motion_parameters(r) is not None for r in study.all_runs):
        everyone, limit = study, f"{parameters.max_motion:g} mm or degrees"
        study = exclude_movers(everyone, parameters.max_motion, cleaning.drop_volumes)
        chapter.method(
            f"No run moved further than {limit}."
            if study is everyone
            else f"Excluding runs that moved further than {limit} left {describe_study(study)}."
        )
    for run in study.all_runs:
        check_cleaning(run, cleaning)
    _check_same_confounds(study.all_runs, cleaning)
    chapter.add_inputs(files)
    for note in filter(None, [*study.notes, unsteady_note(study, cleaning.drop_volumes)]):
        chapter.warn(note)
    return study


def load_regions(
    chapter: Chapter,
    parameters: StudyParameters | None = None,
    *,
    spheres: Spheres | None = None,
    radius: float = 8.0,
    study: Study | None = None,
) -> RegionCohort:
    """The cleaned region series of the study that `parameters`, or the chapter's own, describe.

    Volumes are averaged within the atlas if one is given, else within `spheres` (name → x, y, z
    in mm), else within AAL-90. `study` saves opening it again.
    """
    parameters = parameters or chapter.parameters
    cleaning = parameters.cleaning()
    study = study or open_study(chapter, parameters)
    extracted: dict[Run, Extracted]
    if study.kind == "table":
        tables = matched_tables(study.all_runs, parameters)
        extracted = {run: (t.iloc[cleaning.drop_volumes :], None) for run, t in tables.items()}
        coordinates, averaged = None, ""
    else:
        extracted, coordinates, averaged = _extract(study, parameters, spheres, radius)
    names = extracted[study.all_runs[0]][0].columns
    cleaned = {
        subject: _clean_subject({run: extracted.pop(run) for run in runs}, cleaning)
        for subject, runs in progress(study.runs.items(), "Cleaning")
    }
    record_cleaning(chapter, study, cleaning, cleaned[study.subjects[0]][0].regressed, averaged)
    return RegionCohort(
        series={
            s: [pd.DataFrame(r.values, columns=names) for r in own] for s, own in cleaned.items()
        },
        keep={subject: [run.keep for run in own] for subject, own in cleaned.items()},
        tr=study.tr,
        groups=study.groups,
        events=_events(study, cleaning.drop_volumes),
        motion=motion_summary(study, cleaning),
        covariates=study.covariates,
        coordinates=coordinates,
    )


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
    study: Study,
    parameters: StudyParameters,
    spheres: Spheres | None,
    radius: float,
) -> tuple[dict[Run, Extracted], pd.DataFrame | None, str]:
    """The runs' region series, the regions' centres, and a sentence on the regions."""
    space = group_space(study.all_runs, mask=parameters.mask)
    regions, sentence = image_regions(space, parameters, spheres, radius)

    def extract(run: Run) -> Extracted:
        means, measured = read_run(run, space, parameters.cleaning(), regions.means)
        return pd.DataFrame(means, columns=regions.names), measured

    series = thread_map(extract, study.all_runs, "Extracting regions")
    coordinates = None
    if isinstance(space, VolumeSpace) and space.is_mni:
        centres = regions.means(space.coordinates.T).T
        coordinates = pd.DataFrame(centres, index=regions.names, columns=["x", "y", "z"])
    return dict(zip(study.all_runs, series, strict=True)), coordinates, sentence


def _clean_subject(runs: dict[Run, Extracted], cleaning: Cleaning) -> list[CleanRun]:
    cleaned = []
    for run, (table, measured) in runs.items():
        check_varying(table, run.name)
        cleaned.append(clean_series(table.to_numpy(), run, cleaning, measured))
        left = pd.DataFrame(cleaned[-1].values, columns=table.columns)
        check_varying(left, f"{run.name} once its trend and confounds are removed")
    check_independent([table for table, _ in runs.values()], next(iter(runs)).name)
    return cleaned


def _events(study: Study, drop_volumes: int) -> dict[str, list[pd.DataFrame]]:
    """Onsets from the first volume that is kept. A run without a file has no events."""
    if all(run.events is None for run in study.all_runs):
        return {}
    none = pd.DataFrame({"onset": [], "duration": [], "trial_type": []})

    def shifted(run: Run) -> pd.DataFrame:
        events = none if run.events is None else run.events
        return events.assign(onset=events.onset - drop_volumes * run.tr)

    return {subject: [shifted(run) for run in runs] for subject, runs in study.runs.items()}
