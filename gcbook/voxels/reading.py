"""A cohort's images as cleaned voxel or vertex series."""

from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.io.images.spaces import Space
from gcbook.prepare.anatomy import describe_space
from gcbook.prepare.cleaning import clean_run
from gcbook.prepare.masking import group_space
from gcbook.series import Runs
from gcbook.study.cohort import Cohort
from gcbook.study.options import StudyOptions


def common_space(cohort: Cohort, voxel_size: float | None = None) -> Space:
    """The voxels or vertices with signal in every run, inside the study's `mask` if it has one.

    Volumes keep the first run's grid, unless they are resampled to `voxel_size` mm.
    """
    if not cohort.runs:
        raise InputError("This cohort has no images. Read one with gcbook.load_study.")
    return group_space(cohort.all_runs, mask=cohort.options.mask, voxel_size=voxel_size)


def read_series(cohort: Cohort, subject: str, space: Space, **options: Any) -> Runs:
    """One subject's cleaned runs, each a float32 array of time × location.

    The cleaning is the cohort's, but for the `options` of `load_study` that are given here.
    """
    settings = StudyOptions.checked(cohort.options.model_dump() | options, "read_series")
    runs = [clean_run(run, space, settings.cleaning()) for run in cohort.select(subject).all_runs]
    return Runs((run.values for run in runs), [run.keep for run in runs])


def parcellate(cohort: Cohort, space: Space, n_parcels: int, seed: Any = None) -> np.ndarray:
    """Divide the study's atlas into contiguous parcels of like size.

    Returns each location's parcel, counted from 0, or −1 outside the atlas.
    """
    anatomy = describe_space(space, cohort.options.atlas, cohort.options.region_names)
    parcels = np.full(space.n_locations, -1)
    parcels[anatomy.space.mask[space.mask]] = anatomy.parcels(n_parcels, seed)
    return parcels
