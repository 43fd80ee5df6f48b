"""Define regions by an atlas or by spheres, and average the locations in each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import nibabel as nib
import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.errors import InputError
from gcbook.io import images
from gcbook.io.files import caution
from gcbook.io.images.atlases import aal_atlas, label_numbers, read_surface_atlas, read_volume
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.io.tables.labels import name_labels
from gcbook.prepare.masking import on_grid


@dataclass(frozen=True, eq=False)
class Regions:
    """Named sets of locations. A row of `members` (region × location) may be empty."""

    names: list[str]
    members: sparse.csr_array

    @property
    def sizes(self) -> np.ndarray:
        return np.diff(self.members.indptr)

    def means(self, values: np.ndarray) -> np.ndarray:
        """Average row × location into row × region."""
        return (self.members @ values.T).T / np.maximum(self.sizes, 1)

    def select(self, names: Sequence[str]) -> "Regions":
        row = {name: index for index, name in enumerate(self.names)}
        return Regions(list(names), self.members[[row[name] for name in names]])


def atlas_labels(
    space: Space, atlas: str | Path | None = None, region_names: str | Path | None = None
) -> tuple[np.ndarray, dict[int, str]]:
    """Each location's label (0 for none), and the names by label. The default is AAL-90."""
    if atlas is None:
        if not (isinstance(space, VolumeSpace) and space.is_mni):
            raise InputError(
                "The images are not known to be volumes in MNI space, so the AAL atlas does not "
                "fit them. Set atlas to a label image in their space, or, if they are MNI volumes "
                "whatever their header says, set space to MNI."
            )
        image, names = aal_atlas()
        labels = on_grid(np.asarray(image.dataobj), image.affine, space)
    else:
        labels, names = _user_atlas(Path(atlas), space)
    if region_names is not None:
        names = name_labels(Path(region_names), sorted(names), "the atlas")
    inside = labels[space.mask].astype(int)
    if not inside.any():
        raise InputError(
            f"No label of {atlas or 'the AAL atlas'} lies where the data have signal. Give an "
            "atlas in the data's space."
        )
    return inside, names


def _user_atlas(path: Path, space: Space) -> tuple[np.ndarray, dict[int, str]]:
    if not isinstance(space, VolumeSpace):
        return read_surface_atlas(path, space.hemispheres)
    values, affine = read_volume(path)
    if space.is_mni and images.marked_space(images.load_image(path)) == "Talairach":
        caution(f"The header of {path} says Talairach space, but the data are in MNI space.")
    # Labels are listed before resampling, which may lose a small one.
    names = {number: str(number) for number in label_numbers(values, path)}
    return np.round(on_grid(values, affine, space)).clip(min=0), names


def labelled_regions(labels: np.ndarray, names: Mapping[int, str]) -> Regions:
    """The regions of one label a location, in the order of `names`."""
    rows = pd.Index(list(names)).get_indexer(labels)
    columns = np.flatnonzero(rows >= 0)
    entries = np.ones(len(columns)), (rows[columns], columns)
    return Regions(list(names.values()), sparse.csr_array(entries, shape=(len(names), len(labels))))


def sphere_regions(
    space: VolumeSpace, centres: Mapping[str, Sequence[float]], radius: float
) -> Regions:
    """The voxels within `radius` mm of each centre, and always the voxel that holds it."""
    coordinates, voxels = space.coordinates, np.argwhere(space.mask)
    members = []
    for centre in centres.values():
        holder = np.round(nib.affines.apply_affine(np.linalg.inv(space.affine), centre))
        near = np.linalg.norm(coordinates - centre, axis=1) <= radius
        members.append(near | (voxels == holder).all(axis=1))
    return Regions(list(centres), sparse.csr_array(np.array(members), dtype=float))
