"""Read a run into a space, a few volumes at a time: resampled, smoothed and masked."""

from collections.abc import Callable, Iterator
from functools import cache

import nibabel as nib
import numpy as np
import pandas as pd

from gcbook.errors import InputError
from gcbook.io import images
from gcbook.io.images.spaces import Space, SurfaceSpace, VolumeSpace
from gcbook.io.runs import Run
from gcbook.parallel import n_workers, thread_map
from gcbook.prepare.masking import on_grid, surface_values
from gcbook.prepare.recipe import Cleaning
from gcbook.prepare.regressors import TISSUES, signals_to_measure

Block = tuple[np.ndarray, dict[str, np.ndarray]]
# The box in MNI mm that holds the ventricles, and none of the fluid around the brain.
_VENTRICLES = np.array([[-32, -55, 0], [32, 30, 32]])


def read_run(
    run: Run,
    space: Space,
    cleaning: Cleaning,
    reduce: Callable[[np.ndarray], np.ndarray] = lambda values: values,
) -> tuple[np.ndarray, pd.DataFrame]:
    """Time × location, and the nuisance signals that must be measured from the images.

    `reduce` is applied to each block of volumes, so region means need little memory.
    """
    wanted = signals_to_measure(run, cleaning)
    rows = (np.arange(run.n_volumes) if run.rows is None else run.rows)[cleaning.drop_volumes :]
    span = slice(int(rows[rows >= 0].min()), int(rows.max()) + 1)
    if isinstance(space, SurfaceSpace):
        blocks = _surface_blocks(run, space, span)
    else:
        tissues = [name for name in wanted if name in TISSUES]
        blocks = _volume_blocks(run, space, span, cleaning, tissues)
    parts, signals = [], []
    for values, measured in blocks:
        if "global_signal" in wanted:
            measured["global_signal"] = values.mean(axis=1, dtype=float)
        parts.append(reduce(values))
        signals.append(pd.DataFrame(measured, index=range(len(values))))
    # A deleted volume gets a copy of the first, which the cleaning then replaces.
    order = slice(None) if rows.min() >= 0 else (rows - span.start).clip(min=0)
    table = pd.concat(signals).dropna(axis=1).iloc[order].reset_index(drop=True)
    return np.concatenate(parts)[order], table


def _surface_blocks(run: Run, space: SurfaceSpace, span: slice) -> Iterator[Block]:
    values, start = surface_values(run, space)[span, space.mask], span.start
    if not np.isfinite(values).all():
        volume, location = np.argwhere(~np.isfinite(values))[0]
        raise _not_finite(run, f"Vertex {np.flatnonzero(space.mask)[location]}", start + volume)
    yield values, {}


def _volume_blocks(
    run: Run, space: VolumeSpace, span: slice, cleaning: Cleaning, tissues: list[str]
) -> Iterator[Block]:
    start = span.start
    masks: dict[str, np.ndarray] | None = None
    for block, affine in images.volume_blocks(run.files[0], start, span.stop):
        _clear_background(block, affine, space, run, start)
        if masks is None:
            masks = _tissue_masks(tissues, block[..., 0] != 0, affine)
        measured = {name: block[mask].mean(axis=0, dtype=float) for name, mask in masks.items()}
        block = on_grid(block, affine, space, "linear")
        if cleaning.smoothing_fwhm:
            values = _smoothed(block, space, cleaning.smoothing_fwhm)
        else:
            values = block[space.mask]
        start += block.shape[3]
        yield values.T, measured


def _smoothed(block: np.ndarray, space: VolumeSpace, fwhm: float) -> np.ndarray:
    """Location × time, with the volumes shared out among the cores."""
    from nilearn.image import smooth_img

    def smooth(part: np.ndarray) -> np.ndarray:
        return np.asarray(smooth_img(nib.Nifti1Image(part, space.affine), fwhm).dataobj)[space.mask]

    return np.hstack(thread_map(smooth, np.array_split(block, min(n_workers(), block.shape[3]), 3)))


def _clear_background(
    block: np.ndarray, affine: np.ndarray, space: VolumeSpace, run: Run, start: int
) -> None:
    """Set NaN outside the mask to 0, in place. Inside the mask it is refused."""
    bad = ~np.isfinite(block)
    if not bad.any():
        return
    inside = (on_grid(bad.any(axis=3), affine, space) > 0) & space.mask
    if inside.any():
        place = nib.affines.apply_affine(space.affine, np.argwhere(inside)[0])
        voxel = np.round(nib.affines.apply_affine(np.linalg.inv(affine), place)).astype(int)
        volume = start + np.argmax(bad[tuple(voxel)])
        raise _not_finite(run, f"Voxel {tuple(voxel.tolist())}", volume)
    block[bad] = 0


def _not_finite(run: Run, place: str, volume: int | np.integer) -> InputError:
    return InputError(
        f"{place} of {run.name} is NaN or infinite at volume {volume + 1}. Repair the image, or "
        "give a mask that leaves such places out."
    )


def _tissue_masks(
    names: list[str], covered: np.ndarray, affine: np.ndarray
) -> dict[str, np.ndarray]:
    """The template's tissues on a run's grid, if the run covers most of them."""
    grid = VolumeSpace(covered, affine)
    masks = {name: on_grid(*_template_tissues()[name], grid) > 0 for name in names}
    return {
        name: mask & covered
        for name, mask in masks.items()
        if 2 * np.count_nonzero(mask & covered) > np.count_nonzero(mask)
    }


@cache
def _template_tissues() -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Deep white matter and the ventricles of the MNI152 template, clear of grey matter."""
    from nilearn import datasets
    from scipy.ndimage import binary_erosion

    template = datasets.load_mni152_wm_template()
    white = np.asarray(template.dataobj)
    fluid = white + np.asarray(datasets.load_mni152_gm_template().dataobj) < 0.2
    low, high = nib.affines.apply_affine(np.linalg.inv(template.affine), _VENTRICLES).astype(int)
    box = tuple(slice(*ends) for ends in zip(low, high, strict=True))
    ventricles = np.zeros_like(fluid)
    ventricles[box] = binary_erosion(fluid[box])
    return {
        "white_matter": (binary_erosion(white > 0.95, iterations=3), template.affine),
        "csf": (ventricles, template.affine),
    }
