"""A cohort's images as cleaned voxel or vertex series."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.images.spaces import Space
from gcbook.prepare.cleaning import clean_run
from gcbook.prepare.locations import Anatomy, describe_space
from gcbook.prepare.masking import group_space
from gcbook.series import Runs
from gcbook.study.cohort import Cohort
from gcbook.study.options import StudyOptions
from gcbook.study.regions import chosen_regions

_MIN_LOCATIONS = 50
_MAX_NATIVE_VOXELS = 100_000
_USUAL_VOXEL_SIZE = 3.0


def common_space(cohort: Cohort, voxel_size: float | None = None) -> Space:
    """The voxels or vertices with signal in every run, inside the study's `mask` if it has one.

    Volumes keep the first run's grid, unless they are resampled to `voxel_size` mm.
    """
    if not cohort.runs:
        raise InputError("This cohort has no images. Read one with gcbook.load_study.")
    return group_space(cohort.all_runs, mask=cohort.options.mask, voxel_size=voxel_size)


def read_anatomy(
    cohort: Cohort, voxel_size: float | None = None, mesh: Sequence[str] | None = None
) -> Anatomy:
    """The part of `common_space` in the study's atlas and chosen regions, with its names.

    Without `voxel_size`, over 100,000 voxels are resampled to 3 mm, with a warning. `mesh` names
    the left and right surface files of data that are not on fsaverage5.
    """
    labelling = cohort.options.atlas, cohort.options.region_names, mesh
    anatomy = describe_space(common_space(cohort, voxel_size), *labelling)
    chosen = chosen_regions(np.unique(anatomy.names).tolist(), cohort.options)
    wanted = np.isin(anatomy.names, chosen)
    if wanted.sum() < _MIN_LOCATIONS:
        raise InputError(
            f"Only {wanted.sum()} {anatomy.unit} lie in the mask and the chosen regions, but at "
            f"least {_MIN_LOCATIONS} are needed. Check `mask`, `atlas` and `regions`."
        )
    if not voxel_size and cohort.kind == "volume" and wanted.sum() > _MAX_NATIVE_VOXELS:
        caution(
            f"The images have {wanted.sum():,} voxels to analyse, so they were resampled to "
            f"{_USUAL_VOXEL_SIZE:g} mm. To keep their grid, set voxel_size to its spacing."
        )
        return read_anatomy(cohort, _USUAL_VOXEL_SIZE)
    return anatomy if wanted.all() else describe_space(anatomy.space.restrict(wanted), *labelling)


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
