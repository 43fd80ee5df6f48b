"""Cortical surfaces: where vertices lie, and which of them touch."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse


@dataclass(frozen=True, eq=False)
class Mesh:
    """Both hemispheres, left first: (vertex, 3) `points` in mm and (triangle, 3) `faces`.

    `inflated` holds the points to draw.
    """

    points: np.ndarray
    inflated: np.ndarray
    faces: np.ndarray
    n_left: int

    @property
    def hemisphere(self) -> np.ndarray:
        """1 for each left vertex and 2 for each right one."""
        return np.where(np.arange(len(self.points)) < self.n_left, 1, 2)

    def neighbours(self) -> sparse.csr_array:
        """The length in mm of each mesh edge, as a symmetric matrix."""
        sides = self.faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
        return edge_lengths(np.unique(np.sort(sides, axis=1), axis=0), self.points)


def joined_mesh(left: Any, right: Any) -> Mesh:
    """One mesh of nilearn's two hemispheres."""
    points = np.vstack([left.coordinates, right.coordinates]).astype(float)
    faces = np.vstack([left.faces, right.faces + left.n_vertices]).astype(np.int64)
    return Mesh(points, points, faces, left.n_vertices)


@cache
def fsaverage5() -> Mesh:
    """The fsaverage5 mid-thickness surface that nilearn ships: 10,242 vertices a hemisphere."""
    from nilearn.datasets import load_fsaverage

    meshes, kinds = load_fsaverage("fsaverage5"), ("pial", "white_matter", "inflated")
    pial, white, inflated = (joined_mesh(**meshes[kind].parts) for kind in kinds)
    return replace(pial, points=(pial.points + white.points) / 2, inflated=inflated.points)


def edge_lengths(pairs: np.ndarray, points: np.ndarray) -> sparse.csr_array:
    first, second = pairs.T.astype(np.int32)
    # A sparse matrix would read a length of zero as no edge.
    length = np.maximum(np.linalg.norm(points[first] - points[second], axis=1), 1e-6)
    upper = sparse.csr_array((length, (first, second)), shape=(len(points), len(points)))
    return sparse.csr_array(upper + upper.T)
