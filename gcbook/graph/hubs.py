"""The cluster-size rule for hubs, on volumes and surfaces."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gcbook.arguments import check_count
from gcbook.errors import InputError


def large_clusters(selected: Any, neighbours: sparse.csr_array, min_size: int) -> np.ndarray:
    """Keep the selected nodes that lie in a contiguous cluster of at least `min_size`.

    `selected` and the result have one boolean a node. `neighbours` is a sparse square matrix that
    is not 0 where two nodes touch.
    """
    min_size = check_count(min_size, "The cluster size")
    if np.shape(selected) != neighbours.shape[:1]:
        raise InputError(
            f"The map has shape {np.shape(selected)}, but the neighbour graph has "
            f"{neighbours.shape[0]} nodes. Build both from the same mask."
        )
    nodes = np.flatnonzero(selected)
    _, cluster = connected_components(neighbours[nodes][:, nodes], directed=False)
    kept = np.zeros(len(selected), dtype=bool)
    kept[nodes] = np.bincount(cluster)[cluster] >= min_size
    return kept
