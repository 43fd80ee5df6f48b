"""The voxels or vertices that every run of a study covers."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import nibabel as nib
import numpy as np

from gcbook.errors import InputError
from gcbook.io import images
from gcbook.io.files import MOST_GRID_VOXELS, check_size
from gcbook.io.images.atlases import read_surface_map, read_volume
from gcbook.io.images.spaces import Space, SurfaceSpace, VolumeSpace
from gcbook.io.runs import Run
from gcbook.parallel import progress

_PROBE_VOLUMES = 10
# In raw intensities, the background is darker than this share of the bright voxels.
_BACKGROUND = 0.2
# Other meshes, too, have 10,242 vertices a hemisphere.
_OTHER_MESH = re.compile(
    r"(?<=space-)(?!fsaverage\d?[_.])[a-z0-9]+|fs_?LR|onavg|civet|fsnative|fsaverage_?sym", re.I
)


def group_space(
    runs: Sequence[Run], *, mask: str | Path | None = None, voxel_size: float | None = None
) -> Space:
    """The locations with signal in every run, inside `mask` if there is one.

    Volumes take the first run's grid, or an isotropic one of `voxel_size` mm. Only their first
    few volumes are read.
    """
    if runs[0].kind == "table":
        raise InputError(
            f"{runs[0].name} is a table of regions, but this analysis needs images. Give NIfTI, "
            "GIFTI, MGH or CIFTI runs."
        )
    space = _volume_grid(runs, voxel_size) if runs[0].kind == "volume" else _mesh(runs[0])
    if mask is not None:
        space = replace(space, mask=_read_mask(Path(mask), space) > 0)
        if not space.n_locations:
            raise InputError(
                f"The mask {mask} is empty where the data lie. Give a mask in the data's space, "
                "with values above 0 inside it."
            )
    for run in progress(runs, "Group mask"):
        if isinstance(space, VolumeSpace):
            covered = _covered_voxels(run, space, find_brain=mask is None)
        else:
            covered = _varies(surface_values(run, space))
        space = replace(space, mask=space.mask & covered)
        if not space.n_locations:
            raise InputError(
                f"The group mask is empty: {run.name} has no signal inside the mask and the runs "
                "before it. Check that it holds data, and that all lie in one space."
            )
    return space


def _read_mask(path: Path, space: Space) -> np.ndarray:
    if isinstance(space, SurfaceSpace):
        return read_surface_map(path, space.hemispheres)
    return on_grid(*read_volume(path), space)


def on_grid(
    values: np.ndarray, affine: np.ndarray, space: VolumeSpace, interpolation: str = "nearest"
) -> np.ndarray:
    """Resample a 3-D or 4-D array to the space's grid, with zeros beyond its own."""
    if space.has_grid(values.shape, affine):
        return values
    from nilearn.image import resample_img
    from nilearn.image.resampling import BoundingBoxError

    image = nib.Nifti1Image(values.astype(np.float32, copy=False), affine)
    try:
        moved = resample_img(image, space.affine, space.mask.shape, interpolation, clip=False)
    except BoundingBoxError:
        return np.zeros(space.mask.shape + values.shape[3:], dtype=np.float32)
    return np.asarray(moved.dataobj)


def surface_values(run: Run, space: SurfaceSpace) -> np.ndarray:
    """A run on the space's whole mesh, time × vertex."""
    values, hemispheres = images.read_surface(run.files)
    if hemispheres != space.hemispheres:
        raise InputError(
            f"{run.name} has {hemispheres} vertices, but the study has {space.hemispheres}. "
            "Give every run the same hemispheres, on one mesh."
        )
    return values


def _mesh(run: Run) -> SurfaceSpace:
    values, hemispheres = images.read_surface(run.files)
    other = _OTHER_MESH.search(run.files[0].name)
    everywhere = np.ones(values.shape[1], dtype=bool)
    return SurfaceSpace(everywhere, hemispheres, template=other[0] if other else None)


def _volume_grid(runs: Sequence[Run], voxel_size: float | None) -> VolumeSpace:
    image = images.load_image(runs[0].files[0])
    shape, affine = tuple(map(int, image.shape[:3])), image.affine
    sizes = nib.affines.voxel_sizes(affine)
    if voxel_size and not np.allclose(sizes, voxel_size, rtol=1e-3):
        shape = tuple(int(n) + 1 for n in (np.array(shape) - 1) * sizes / voxel_size + 1e-6)
        affine = affine @ np.diag([*(voxel_size / sizes), 1])
        source = f"A grid of {voxel_size:g} mm"
        check_size(source, math.prod(shape), MOST_GRID_VOXELS, "voxels", "Choose larger voxels.")
    return VolumeSpace(np.ones(shape, dtype=bool), affine, all(run.is_mni for run in runs))


def _varies(values: np.ndarray, axis: int = 0) -> np.ndarray:
    """Flag series that vary. One that is NaN throughout lies outside the brain, as in SPM."""
    return np.fmax.reduce(values, axis=axis) > np.fmin.reduce(values, axis=axis)


def _covered_voxels(run: Run, space: VolumeSpace, find_brain: bool) -> np.ndarray:
    blocks, affines = zip(*images.volume_blocks(run.files[0], stop=_PROBE_VOLUMES), strict=True)
    first = np.concatenate(blocks, axis=3)
    covered = _varies(first, axis=3)
    if find_brain and run.brain_mask is None and covered.any():
        covered[covered] = _is_bright(np.nan_to_num(first[covered], posinf=0, neginf=0))
    covered = on_grid(covered, affines[0], space) > 0
    if find_brain and run.brain_mask is not None:
        covered &= _read_mask(run.brain_mask, space) > 0
    return covered


def _is_bright(series: np.ndarray) -> np.ndarray:
    """Tell brain from background (voxel × time), unless the means were removed."""
    means = series.mean(axis=1, dtype=float)
    bright = np.percentile(means, 98)
    is_raw = means.min() >= -_BACKGROUND * bright and bright > 10 * np.median(series.std(axis=1))
    return (means > _BACKGROUND * bright) | (not is_raw)
