"""Where voxels lie, and which of them touch."""

import numpy as np
from scipy import sparse, spatial

from gcbook.io.images.meshes import edge_lengths


def voxel_coordinates(mask: np.ndarray, affine: np.ndarray) -> np.ndarray:
    """The (voxel, 3) positions in mm of a mask's voxels, in the order of `values[mask]`."""
    return np.argwhere(mask) @ affine[:3, :3].T + affine[:3, 3]


def voxel_neighbours(mask: np.ndarray, affine: np.ndarray) -> sparse.csr_array:
    """The distance in mm between voxels that share a face, an edge or a corner."""
    pairs = spatial.KDTree(np.argwhere(mask)).query_pairs(1, p=np.inf, output_type="ndarray")
    return edge_lengths(pairs, voxel_coordinates(mask, affine))


def sample_volume(values: np.ndarray, affine: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Read the voxel nearest each (..., 3) position in mm. Positions outside give NaN."""
    inverse = np.linalg.inv(affine)
    index = np.floor(points @ inverse[:3, :3].T + inverse[:3, 3] + 0.5).astype(int)
    inside = ((index >= 0) & (index < values.shape[:3])).all(axis=-1)
    sampled = np.full(points.shape[:-1], np.nan)
    sampled[inside] = values[tuple(index[inside].T)]
    return sampled
