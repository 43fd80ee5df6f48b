"""What the cached steps share: running every subject, and cleaning each of them only once.

The communities need every subject's parcels before any subject can be mapped. So the first step
leaves the cleaned voxels on its worker's disk, and the second takes them from there if it can.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gcbook.causality.lead import lead_map
from gcbook.errors import InputError
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Run
from gcbook.memory import GIB
from gcbook.paths import cache_dir
from gcbook.prepare.cleaning import CleanRun, check_cleaning, clean_series
from gcbook.prepare.recipe import Cleaning
from gcbook.prepare.voxels import read_run
from gcbook.study.cohort import Cohort
from gcbook.study.workers import run_cohort
from gcbook.study.workers.cache import Entry, StoredResults, read_entry, write_entry
from gcbook.study.workers.fingerprint import fingerprint

Arrays = dict[str, Any]

_MAX_WAITING_BYTES = 8 * GIB
_GLOBAL = "global_signal"


def run_step(
    step: Callable[..., Arrays], cohort: Cohort, scheduler: str | None, jobs: int, **shared: Any
) -> StoredResults:
    """`step(runs, cleaning, **shared)` of each subject. Failures are named once all have run."""
    if not cohort.runs or cohort.kind == "table":
        raise InputError("This cohort has no images. Read some with gcbook.load_study.")
    shared["cleaning"] = cohort.options.cleaning()
    arguments = {subject: {"runs": runs, **shared} for subject, runs in cohort.runs.items()}
    return run_cohort(step, arguments, scheduler=scheduler, jobs=jobs).complete()


def clean_and_leave(runs: Sequence[Run], space: Space, cleaning: Cleaning) -> Arrays:
    """Clean a subject, and leave a copy for `take_cleaned` if there is room."""
    cleaned, path = _clean(runs, space, cleaning), _waiting(runs, space, cleaning)
    with suppress(OSError):
        used = sum(file.stat().st_size for file in path.parent.glob("*.npz"))
        if used + sum(array.nbytes for array in cleaned.values()) <= _MAX_WAITING_BYTES:
            write_entry(path, Entry(cleaned, []))
    return cleaned


def take_cleaned(runs: Sequence[Run], space: Space, cleaning: Cleaning) -> Arrays:
    """The copy that `clean_and_leave` left, which is then deleted, or else a new cleaning."""
    path = _waiting(runs, space, cleaning)
    entry = read_entry(path)
    with suppress(OSError):
        path.unlink()
    return entry.arrays if entry else _clean(runs, space, cleaning)


def by_run(joined: np.ndarray, lengths: np.ndarray) -> list[np.ndarray]:
    """Split joined volumes into their runs."""
    return np.split(joined, np.cumsum(lengths)[:-1])


def _clean(runs: Sequence[Run], space: Space, cleaning: Cleaning) -> Arrays:
    """The cleaned voxels, and the lead maps, which have their own cleaning, from one reading."""
    for run in runs:
        check_cleaning(run, cleaning, space.n_locations)
    local = tuple(name for name in cleaning.confounds if not name.lower().startswith(_GLOBAL))
    confounds = tuple(dict.fromkeys((*cleaning.confounds, _GLOBAL)))
    regressed = replace(cleaning, low_pass=None, confounds=confounds)
    read = [read_run(run, space, regressed) for run in runs]

    def clean(how: Cleaning) -> list[CleanRun]:
        return [
            clean_series(values, run, how, measured.loc[:, measured.columns.isin(how.confounds)])
            for run, (values, measured) in zip(runs, read, strict=True)
        ]

    def lead(how: Cleaning) -> np.ndarray:
        own = clean(how)
        return lead_map([run.values for run in own], keep=[run.keep for run in own])

    leads = {
        "lead": lead(replace(regressed, confounds=local)),
        "lead_global_regressed": lead(regressed),
    }
    cleaned = clean(cleaning)
    return leads | {
        "values": np.vstack([run.values for run in cleaned]),
        "keep": np.concatenate([run.keep for run in cleaned]),
        "lengths": np.array([len(run.keep) for run in cleaned]),
        "regressed": np.array([name for run in cleaned for name in run.regressed], dtype=str),
    }


def _waiting(runs: Sequence[Run], space: Space, cleaning: Cleaning) -> Path:
    key = fingerprint(_clean, {"runs": runs, "space": space, "cleaning": cleaning})
    return cache_dir() / "subjects" / "cleaned" / f"{key}.npz"
