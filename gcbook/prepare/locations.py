"""The voxels or vertices of a study, with their positions, neighbours and region names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse, spatial

from gcbook.errors import InputError, listing
from gcbook.io.files import caution
from gcbook.io.images.atlases import aal_atlas
from gcbook.io.images.meshes import Mesh, edge_lengths, fsaverage5, joined_mesh
from gcbook.io.images.spaces import Space, SurfaceSpace, VolumeSpace
from gcbook.prepare.extraction import atlas_labels
from gcbook.prepare.parcellation import subdivide

# A seed may lie between the hemispheres, or between coarse voxels, but no further out than this.
_SEED_REACH_MM = 10.0
# An atlas with fewer regions is too coarse a scale, and is divided into as many parcels as AAL has.
_MIN_REGIONS, _AAL_REGIONS = 20, 90


@dataclass(frozen=True, repr=False, eq=False)
class Anatomy:
    """The voxels or vertices to analyse. Each array has one entry a location.

    Attributes
    ----------
    space
        Where the locations lie in the images, for reading, drawing and saving maps.
    coordinates
        Positions in mm, (location, 3).
    neighbours
        A sparse matrix of the distances in mm between locations that touch.
    regions
        The number of the atlas region, or else of the hemisphere. No parcel spans two.
    names
        The name of the region.
    has_aal_names
        Whether those names are AAL's.
    """

    space: Space
    coordinates: np.ndarray
    neighbours: sparse.csr_array
    regions: np.ndarray
    names: np.ndarray
    has_aal_names: bool

    @property
    def size(self) -> int:
        """The number of locations."""
        return self.space.n_locations

    @property
    def unit(self) -> str:
        """Whether the locations are "voxels" or "vertices"."""
        return "voxels" if isinstance(self.space, VolumeSpace) else "vertices"

    def parcels(self, n_parcels: int, seed: Any = None) -> np.ndarray:
        """Divide the regions into contiguous parcels of like size, labelled from 0."""
        return subdivide(self.regions, self.neighbours, self.coordinates, n_parcels, seed) - 1

    def scales(self, wanted: Sequence[int]) -> list[int]:
        """Rising numbers of parcels: the atlas's own, and those `wanted` that fit. Others warn."""
        n_regions, most = len(np.unique(self.regions)), self.size // 2
        coarsest = n_regions if n_regions >= _MIN_REGIONS else min(_AAL_REGIONS, most, *wanted)
        scales = sorted({max(coarsest, n_regions), *(n for n in wanted if n_regions <= n <= most)})
        if skipped := sorted(set(wanted) - set(scales)):
            caution(
                f"{self.size} {self.unit} in {n_regions} region(s) cannot usefully be divided "
                f"into {listing(skipped)} parcels, so the finest scale has {scales[-1]}."
            )
        return scales

    def seed_region(self, centre: Sequence[float], radius: float) -> np.ndarray | None:
        """Flag the locations within `radius` mm, or else the nearest. None if all are far."""
        distance = np.linalg.norm(self.coordinates - centre, axis=1)
        region = distance <= max(radius, min(distance.min(), _SEED_REACH_MM)) + 1e-6
        if region.mean() > 0.5:
            raise InputError(
                f"A seed_radius of {radius:g} mm takes in {region.sum()} of the {self.size} "
                f"{self.unit}. Give a smaller one."
            )
        if region.any():
            return region
        caution(
            f"The seed at {tuple(centre)} mm lies outside the analysed {self.unit}, so there are "
            "no seed maps. Move it with seed_centre."
        )
        return None


def describe_space(
    space: Space,
    atlas: str | None = None,
    region_names: str | None = None,
    mesh_files: Sequence[str] | None = None,
) -> Anatomy:
    """Label a space, and drop the locations that its atlas leaves out.

    Without an atlas, MNI volumes use AAL-90, other volumes are one region, and a surface has one
    region a hemisphere and takes its names from the nearest AAL voxel.
    """
    is_volume = isinstance(space, VolumeSpace)
    use_aal = atlas is None and (not isinstance(space, VolumeSpace) or space.is_mni)
    regions, names = np.ones(space.n_locations, dtype=int), {1: "mask"}
    if atlas is not None or (use_aal and is_volume):
        regions, names = atlas_labels(space, atlas, region_names)
        space, regions = space.restrict(regions > 0), regions[regions > 0]
    labels = np.array([names[region] for region in regions])
    if isinstance(space, VolumeSpace):
        return Anatomy(space, space.coordinates, voxel_neighbours(space), regions, labels, use_aal)
    mesh = _mesh(space, mesh_files)
    vertices = np.flatnonzero(space.mask) + (0 if "L" in space.hemispheres else mesh.n_left)
    points, neighbours = mesh.points[vertices], mesh.neighbours()[vertices][:, vertices]
    if use_aal:
        regions = mesh.hemisphere[vertices]
        labels = _nearest_aal_names(points, regions)
    return Anatomy(replace(space, mesh=mesh), points, neighbours, regions, labels, use_aal)


def voxel_neighbours(space: VolumeSpace) -> sparse.csr_array:
    """The distance in mm between voxels that share a face, an edge or a corner."""
    pairs = spatial.KDTree(np.argwhere(space.mask)).query_pairs(1, p=np.inf, output_type="ndarray")
    return edge_lengths(pairs, space.coordinates)


def _mesh(space: SurfaceSpace, files: Sequence[str] | None) -> Mesh:
    if files is None and space.template:
        raise InputError(
            f"The data lie on the mesh {space.template}, and not on fsaverage5. Set `mesh` to its "
            "left and right surface file (such as midthickness.surf.gii)."
        )
    mesh = fsaverage5() if files is None else _read_mesh(files)
    sizes = {"L": mesh.n_left, "R": len(mesh.points) - mesh.n_left}
    for side, size in space.hemispheres.items():
        if size != sizes[side]:
            raise InputError(
                f"The data have {size} vertices in hemisphere {side}, but "
                f"{'fsaverage5' if files is None else 'the mesh'} has {sizes[side]}. Set `mesh` to "
                "the left and the right surface file (such as midthickness.surf.gii) of the data."
            )
    return mesh


def _read_mesh(files: Sequence[str]) -> Mesh:
    from nilearn.surface import load_surf_mesh

    halves = []
    for file in files:
        try:
            halves.append(load_surf_mesh(file))
        except Exception as error:  # each format's reader fails in its own way
            raise InputError(
                f"Cannot read {Path(file).name} as a surface ({error}). Give `mesh` two GIFTI or "
                "FreeSurfer files that hold vertices and triangles."
            ) from None
    return joined_mesh(*halves)


def _nearest_aal_names(points: np.ndarray, hemisphere: np.ndarray) -> np.ndarray:
    image, names = aal_atlas()
    labels = np.asarray(image.dataobj)[::2, ::2, ::2]
    voxels = VolumeSpace(labels > 0, image.affine @ np.diag([2, 2, 2, 1])).coordinates
    labels, nearest = labels[labels > 0], np.zeros(len(points), dtype=int)
    for side in (1, 2):
        own = labels % 2 == side % 2  # AAL gives the left hemisphere the odd labels
        found = spatial.KDTree(voxels[own]).query(points[hemisphere == side])[1]
        nearest[hemisphere == side] = labels[own][found]
    return np.array([names[label] for label in nearest])
