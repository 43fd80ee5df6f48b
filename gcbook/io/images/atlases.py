"""Read masks and atlases, with the names that surface atlases carry."""

import math
from collections import Counter
from pathlib import Path

import nibabel as nib
import numpy as np

from gcbook.errors import InputError, counted
from gcbook.io import images
from gcbook.io.downloads import fetch
from gcbook.io.files import MOST_REGIONS, check_size, reading
from gcbook.io.manifests import manifest

_AAL_CEREBRUM = 90


def aal_names() -> dict[int, str]:
    """The names of AAL-90 by label."""
    lines = fetch(manifest("aal"))["AAL.txt"].read_text().splitlines()[:_AAL_CEREBRUM]
    return {int(label): name for label, name in map(str.split, lines)}


def aal_atlas() -> tuple[nib.Nifti1Image, dict[int, str]]:
    """The default atlas, AAL-90 at 1 mm, and its names by label."""
    image = nib.Nifti1Image.from_filename(fetch(manifest("aal"))["AAL.nii"])
    labels = np.asarray(image.dataobj).astype(np.int16)
    labels[labels > _AAL_CEREBRUM] = 0
    return nib.Nifti1Image(labels, image.affine), aal_names()


def read_volume(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """A mask or an atlas as a 3-D array, with 0 for NaN, and its affine."""
    image = images.load_image(path)
    if images.is_surface(image) or len(image.shape) < 3 or math.prod(image.shape[3:]) > 1:
        raise InputError(
            f"{path} is not a single 3-D volume, which a mask or an atlas for volume data must "
            "be. Give an image with one label a voxel."
        )
    with reading(path, "an image"):
        return np.nan_to_num(np.asarray(image.dataobj).reshape(image.shape[:3])), image.affine


def read_surface_map(path: Path, hemispheres: dict[str, int]) -> np.ndarray:
    """One value a vertex. The other hemisphere's file is found beside the one that is named."""
    values, sizes = images.read_surface(_files(path, hemispheres))
    if sizes != hemispheres or len(values) > 1:
        raise InputError(
            f"{path} holds {counted(len(values), 'map')} on {sizes} vertices, but the data have "
            f"{hemispheres}. Give one map on the data's mesh, with both hemispheres in one folder."
        )
    return np.nan_to_num(values[0])


def _files(path: Path, hemispheres: dict[str, int]) -> list[Path]:
    files = [f for f in images.both_hemispheres(path) if images.hemisphere(f) in hemispheres]
    return sorted(files, key=lambda file: str(images.hemisphere(file))) or [path]


def label_numbers(values: np.ndarray, path: Path) -> list[int]:
    """The labels of an atlas. 0 and FreeSurfer's -1 mark no region."""
    distinct = np.unique(values)
    if odd := distinct[(np.abs(distinct - np.round(distinct)) > 0.01) | (distinct < -1)].tolist():
        raise InputError(
            f"The atlas {path} holds {odd[0]:g}, but labels are whole numbers from 1. Give a "
            "label image, and resample one only by nearest neighbour."
        )
    numbers = sorted({round(value) for value in distinct.tolist()} - {0, -1})
    check_size(path, len(numbers), MOST_REGIONS, "labels", "Give a coarser atlas.")
    return numbers


def read_surface_atlas(
    path: Path, hemispheres: dict[str, int]
) -> tuple[np.ndarray, dict[int, str]]:
    """Each vertex's label, and the names by label.

    If both hemispheres' files count from 1, the right's labels follow on from the left's.
    """
    files, values = _files(path, hemispheres), read_surface_map(path, hemispheres)
    parts = np.split(values, [hemispheres["L"]]) if len(files) == 2 else [values]
    labels: list[np.ndarray] = []
    names: dict[int, tuple[str, str | None]] = {}
    for file, part in zip(files, parts, strict=True):
        numbers, stored = label_numbers(part, file), _stored_names(file)
        shift = max(names) if set(numbers) & set(names) else 0
        labels.append(np.where(part > 0.5, np.round(part) + shift, 0))
        side = images.hemisphere(file)
        names |= {n + shift: (stored.get(n) or str(n + shift), side) for n in numbers}
    uses = Counter(name for name, _ in names.values())
    return np.concatenate(labels), {
        number: name if uses[name] == 1 else f"{name}_{side or number}"
        for number, (name, side) in names.items()
    }


def _stored_names(path: Path) -> dict[int, str]:
    with reading(path, "an atlas"):
        if path.suffix == ".annot":
            return dict(enumerate(name.decode() for name in nib.freesurfer.read_annot(path)[2]))
        image = images.load_image(path)
        if isinstance(image, nib.GiftiImage):
            return {label.key: getattr(label, "label", "") for label in image.labeltable.labels}
        axis = image.header.get_axis(0) if isinstance(image, nib.Cifti2Image) else None
        if isinstance(axis, nib.cifti2.LabelAxis):
            return {number: name for number, (name, _) in axis.label[0].items()}
        return {}
