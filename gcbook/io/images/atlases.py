"""Read masks and atlases, with their regions' names and positions."""

import math
import re
from collections import Counter
from pathlib import Path

import nibabel as nib
import numpy as np
import pandas as pd

from gcbook.errors import InputError, counted, listing
from gcbook.io import images
from gcbook.io.downloads import fetched
from gcbook.io.files import MOST_REGIONS, caution, check_size, reading
from gcbook.io.images.meshes import fsaverage5
from gcbook.io.images.spaces import VolumeSpace

# The atlases that have names, and how many of their regions each takes.
NAMED = {"AAL-90": 90, "AAL-116": 116, "AAL2-94": 94, "AAL2-120": 120}
# A voxel belongs to a probabilistic map from this share of the map's peak.
_CORE = 0.25


def atlas_name(atlas: str | Path | None) -> str | None:
    """The usual spelling of an atlas that is given by name. None for a file."""
    if not isinstance(atlas, str) or re.search(r"[./\\]", atlas):
        return None
    known = {"aal": "AAL-116", "aal2": "AAL2-120"} | {n.lower().replace("-", ""): n for n in NAMED}
    if (name := known.get(re.sub(r"[-_ ]", "", atlas.lower()))) is None:
        raise InputError(f"No atlas is called {atlas!r}. Give a file, or one of {listing(NAMED)}.")
    return name


def aal_atlas(name: str = "AAL-90") -> tuple[nib.Nifti1Image, dict[int, str]]:
    """One of the named atlases, and its names by label."""
    image_file, names_file = fetched(name.partition("-")[0].lower()).values()
    lines = re.findall(r"(?m)^(\d+)\W+(\w+)", names_file.read_text())[: NAMED[name]]
    names = {int(label): region for label, region in lines}
    image = nib.Nifti1Image.from_filename(image_file)
    labels = np.asarray(image.dataobj).astype(np.int16)
    labels[labels > max(names)] = 0
    return nib.Nifti1Image(labels, image.affine), names


def holds_maps(atlas: str | Path) -> bool:
    """Whether the atlas is probabilistic, with one volume a region."""
    image = None if atlas_name(atlas) else images.load_image(Path(atlas))
    return bool(image and not images.is_surface(image) and image.ndim == 4 and image.shape[3] > 1)


def read_volume_atlas(atlas: str | Path) -> tuple[np.ndarray, np.ndarray, dict[int, str]]:
    """Each voxel's label, the affine, and the names by label. Of maps, the strongest labels it."""
    if name := atlas_name(atlas):
        image, names = aal_atlas(name)
        return np.asarray(image.dataobj), image.affine, names
    if not holds_maps(atlas):
        values, affine = read_volume(Path(atlas))
        return np.round(values), affine, {n: str(n) for n in label_numbers(values, Path(atlas))}
    image, names = images.load_image(Path(atlas)), {}
    labels, best = np.zeros(image.shape[:3], int), np.full(image.shape[:3], _CORE)
    for block, _ in images.volume_blocks(Path(atlas)):
        for values in np.moveaxis(np.nan_to_num(block), 3, 0):
            number, share = len(names) + 1, values / (np.abs(values).max() or 1)
            names[number], labels[share > best] = str(number), number
            best = np.maximum(best, share)
    return labels, image.affine, names


def atlas_regions(atlas: str, is_mni: bool = False) -> pd.DataFrame:
    """By rising label: each region's name, and its centre in MNI mm, or else NaN."""
    path, is_named = Path(atlas), bool(atlas_name(atlas))
    if not is_named and (path.suffix == ".annot" or images.is_surface(images.load_image(path))):
        labels, points, names = _surface_points(path)
    else:
        values, affine, names = read_volume_atlas(atlas)
        labels, points = values[values > 0], VolumeSpace(values > 0, affine).coordinates
        if not (is_named or is_mni or images.may_be_mni(images.load_image(path))):
            caution(f"{path.name} is not known to be in MNI space. If it is, set space to MNI.")
            points *= np.nan
    centres = pd.DataFrame(points, columns=list("xyz")).groupby(labels.astype(int)).mean()
    return pd.DataFrame({"name": names}).sort_index().join(centres)


def _surface_points(path: Path) -> tuple[np.ndarray, np.ndarray, dict[int, str]]:
    """The label and position of each vertex, and of a CIFTI file's voxels; and the names."""
    sizes = images.read_surface(images.both_hemispheres(path))[1]
    labels, names = read_surface_atlas(path, sizes)
    points = np.vstack([_vertices(side, size, path) for side, size in sizes.items()])
    image = images.load_image(path) if path.suffix == ".nii" else None
    if image and (axis := image.header.get_axis(1)).volume_mask.any():
        deep, stored = np.asarray(image.dataobj)[0, axis.volume_mask], _stored_names(path)
        names = {n: stored.get(n, str(n)) for n in label_numbers(deep, path)} | names
        places = nib.affines.apply_affine(axis.affine, axis.voxel[axis.volume_mask])
        labels, points = np.append(labels, deep), np.vstack([points, places])
    return labels, points, names


def _vertices(side: str, size: int, path: Path) -> np.ndarray:
    points = np.full((size, 3), np.nan)
    if size == 32492:  # fsLR
        try:
            mesh = fetched("conte69")["left.gii" if side == "L" else "right.gii"]
            points[:] = images.load_image(mesh).agg_data("pointset")
        except InputError as error:
            caution(f"The regions get no positions. {error}")
    elif size in (10242, 40962, 163842) and not re.search("(?i)onavg|civet|fs_?LR", path.name):
        # The finer meshes of fsaverage begin with the vertices of fsaverage5.
        points[:10242] = np.split(fsaverage5().points, 2)[side == "R"]
    return points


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
