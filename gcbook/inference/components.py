"""Connected components of the values that pass a threshold: edges of a network, or voxels.

Two values are connected if they share a joint. An edge's joints are its two regions, and a voxel's
are its faces.
"""

from typing import Any

import numpy as np
from scipy import sparse

from gcbook.jit import kernel


def edge_joints(sources: np.ndarray, targets: np.ndarray) -> sparse.csr_array:
    """Value × joint, for edges between numbered nodes."""
    ends = np.column_stack([sources, targets]).ravel()
    return sparse.csr_array((np.ones(len(ends), bool), ends, np.arange(0, len(ends) + 1, 2)))


def neighbour_joints(neighbours: Any) -> sparse.csr_array:
    """Value × joint, for locations with this adjacency matrix."""
    touching = sparse.coo_array(neighbours)
    pairs = sparse.triu(abs(touching) + abs(touching.T), 1).tocoo()
    places = np.concatenate([pairs.row, pairs.col]), np.tile(np.arange(pairs.nnz), 2)
    return sparse.csr_array((np.ones(2 * pairs.nnz, bool), places), (pairs.shape[0], pairs.nnz))


def label_components(sides: np.ndarray, joints: sparse.csr_array) -> np.ndarray:
    """Number the components from 1, the largest first.

    `sides` is 1 or −1 where a value passes, and else 0. Only values of one side connect.
    """
    roots = _largest(np.array([sides], np.int8), *_arrays(joints))[1][sides != 0]
    _, numbers, sizes = np.unique(roots, return_inverse=True, return_counts=True)
    labels = np.zeros(len(sides), int)
    labels[sides != 0] = 1 + np.argsort(np.argsort(-sizes, kind="stable"))[numbers]
    return labels


def largest_components(sides: np.ndarray, joints: sparse.csr_array) -> np.ndarray:
    """The size of the largest component in each row of `sides`."""
    return _largest(sides, *_arrays(joints))[0]


def _arrays(joints: sparse.csr_array) -> tuple[np.ndarray, np.ndarray, int]:
    return joints.indptr.astype(np.int64), joints.indices.astype(np.int64), int(joints.shape[1])


@kernel()
def _root(parent: np.ndarray, value: int) -> int:
    while parent[value] != value:
        parent[value] = parent[parent[value]]
        value = parent[value]
    return value


@kernel()
def _largest(
    sides: np.ndarray, starts: np.ndarray, joints: np.ndarray, n_joints: int
) -> tuple[np.ndarray, np.ndarray]:
    """Union-find. Also returns each value's root in the last row."""
    n_rows, n_values = sides.shape
    largest = np.zeros(n_rows, np.int64)
    parent, size = np.arange(n_values), np.ones(n_values, np.int64)
    holder = np.zeros(2 * n_joints, np.int64)  # a value at each side of each joint
    held_in = np.zeros(2 * n_joints, np.int64)  # the row, from 1, in which it was put there
    for row in range(n_rows):
        for value in range(n_values):
            if sides[row, value] == 0:
                continue
            parent[value], size[value] = value, 1
            for at in range(starts[value], starts[value + 1]):
                joint = 2 * joints[at] + (sides[row, value] > 0)
                if held_in[joint] != row + 1:
                    holder[joint], held_in[joint] = value, row + 1
                old, new = _root(parent, holder[joint]), _root(parent, value)
                if old != new:
                    parent[new] = old
                    size[old] += size[new]
            largest[row] = max(largest[row], size[_root(parent, value)])
    for value in range(n_values):
        parent[value] = _root(parent, value)
    return largest, parent
