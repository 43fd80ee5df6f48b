"""Check adjacency matrices, and make them from weights."""

from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_choice, check_fraction
from gcbook.errors import InputError

DIRECTIONS = ("both", "incoming", "outgoing")
_MOST_NODES = 20_000


def threshold(weights: Any, cost: float) -> np.ndarray:
    """Keep the strongest links, so that graphs to be compared have equally many edges.

    Parameters
    ----------
    weights
        A [source, target] matrix, such as ``granger(x).gc``. The diagonal is ignored.
    cost
        The share of the N(N − 1) possible edges to keep, between 0 and 1.

    Returns
    -------
    numpy.ndarray
        Boolean adjacency. Links that tie with the weakest kept link are kept too, and a zero
        weight never is, so the result does not depend on the order of the nodes.
    """
    values = as_matrix(weights)
    links = values[~np.eye(len(values), dtype=bool)]
    n_edges = round(check_fraction(cost, "cost") * len(links))
    if n_edges == 0:
        return np.zeros(values.shape, dtype=bool)
    return as_edges(values) & (values >= np.partition(links, -n_edges)[-n_edges])


def as_matrix(a: Any) -> np.ndarray:
    """Check a square real matrix: an array, a DataFrame or a SciPy sparse matrix."""
    if isinstance(a, pd.DataFrame) and a.index.is_unique and set(a.index) == set(a.columns):
        a = a[a.index]
    try:
        shape = np.shape(a)
    except ValueError:
        raise InputError("The rows of the adjacency matrix differ in length.") from None
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 2:
        raise InputError(
            f"An adjacency matrix is square, with at least 2 nodes, but this has shape {shape}. "
            "Give one [source, target] matrix."
        )
    if shape[0] > _MOST_NODES:
        raise InputError(
            f"The graph has {shape[0]:,} nodes, but these measures take at most {_MOST_NODES:,}. "
            "Average into parcels, or use the voxel-wise chapter."
        )
    values = np.asarray(a.toarray() if hasattr(a, "toarray") else a)
    if values.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix holds booleans or real numbers, not {values.dtype}.")
    unknown = ~np.isfinite(values)
    np.fill_diagonal(unknown, False)
    if unknown.any():
        source, target = np.argwhere(unknown)[0]
        raise InputError(
            f"The link from node {source} to node {target} is {values[source, target]}. "
            "Use 0 where there is no edge."
        )
    return values


def as_edges(a: Any) -> np.ndarray:
    """A new boolean matrix of the edges, without self-loops."""
    edges = np.ascontiguousarray(as_matrix(a) != 0)
    np.fill_diagonal(edges, False)
    return edges


def neighbours(edges: np.ndarray, direction: str) -> np.ndarray:
    """Count, for each (node, other node), the edges between them that go in `direction`."""
    incoming = edges.T * np.float32(check_choice(direction, "direction", DIRECTIONS) != "outgoing")
    return incoming + edges * np.float32(direction != "incoming")
