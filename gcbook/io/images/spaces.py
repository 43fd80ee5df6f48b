"""Where the columns of a time × location array lie, and how maps are written back."""

from dataclasses import dataclass, replace
from typing import Any, Self

import nibabel as nib
import numpy as np

from gcbook.io.images.meshes import Mesh

_STRUCTURES = {"L": "CortexLeft", "R": "CortexRight"}


@dataclass(frozen=True, eq=False)
class _Masked:
    mask: np.ndarray
    """True at each location that is used."""

    @property
    def n_locations(self) -> int:
        """The number of voxels or vertices."""
        return int(np.count_nonzero(self.mask))

    def restrict(self, keep: np.ndarray) -> Self:
        """The same space with only the locations flagged in `keep`."""
        return replace(self, mask=self.unmask(np.asarray(keep, dtype=bool)))

    def unmask(self, values: np.ndarray, fill: float = 0) -> np.ndarray:
        """Spread one value (or one row) a location over the whole grid or mesh."""
        values = np.asarray(values)
        whole = np.full(self.mask.shape + values.shape[1:], fill, dtype=values.dtype)
        whole[self.mask] = values
        return whole


@dataclass(frozen=True, eq=False)
class VolumeSpace(_Masked):
    """The voxels of a 3-D boolean `mask`, in the order of `volume[mask]`."""

    affine: np.ndarray
    is_mni: bool = False

    @property
    def coordinates(self) -> np.ndarray:
        """Each voxel's centre in mm, (location, 3)."""
        return nib.affines.apply_affine(self.affine, np.argwhere(self.mask))

    def has_grid(self, shape: tuple[int, ...], affine: np.ndarray) -> bool:
        return self.mask.shape == shape[:3] and np.allclose(self.affine, affine, atol=1e-3)

    def to_image(self, values: np.ndarray) -> nib.Nifti1Image:
        """One value a voxel as a NIfTI image, with 0 outside the mask."""
        image = nib.Nifti1Image(self.unmask(_storable(values)), self.affine)
        image.set_sform(self.affine, code="mni" if self.is_mni else "aligned")
        image.header.set_xyzt_units("mm")
        return image

    def to_images(self, name: str, values: np.ndarray) -> dict[str, Any]:
        """The map as images, by file name."""
        return {f"{name}.nii.gz": self.to_image(values)}


@dataclass(frozen=True, eq=False)
class SurfaceSpace(_Masked):
    """The vertices of a boolean `mask` that runs over the hemispheres, left first.

    `hemispheres` gives the size of the whole mesh for "L", "R" or both. `mesh` is the surface, if
    one was given, and `template` the name of one that the files say is not fsaverage.
    """

    hemispheres: dict[str, int]
    mesh: Mesh | None = None
    template: str | None = None

    def split(self, values: np.ndarray, fill: float = 0) -> dict[str, np.ndarray]:
        """Spread one value a location over each hemisphere's whole mesh."""
        ends = np.cumsum(list(self.hemispheres.values()))[:-1]
        return dict(zip(self.hemispheres, np.split(self.unmask(values, fill), ends), strict=True))

    def to_images(self, name: str, values: np.ndarray) -> dict[str, Any]:
        """The map as images, by file name."""
        return {
            f"{name}_hemi-{side}.func.gii": nib.GiftiImage(
                meta=nib.gifti.GiftiMetaData(AnatomicalStructurePrimary=_STRUCTURES[side]),
                darrays=[nib.gifti.GiftiDataArray(row) for row in np.atleast_2d(part.T)],
            )
            for side, part in self.split(_storable(values)).items()
        }


Space = VolumeSpace | SurfaceSpace


def _storable(values: np.ndarray) -> np.ndarray:
    values = np.asarray(values)
    return values.astype(np.float32 if values.dtype.kind == "f" else np.int32)
