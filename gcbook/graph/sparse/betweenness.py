"""Betweenness on sparse directed graphs with millions of edges, exact or from sampled sources."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gcbook.checks import check_count
from gcbook.graph.sparse import N_PARTS, adjacency, as_sparse
from gcbook.graph.sparse.search import by_length, by_steps
from gcbook.parallel import generator, thread_map


@dataclass(frozen=True, eq=False)
class Betweenness:
    """Each node's betweenness, and its standard error from sampling sources: 0 if exact."""

    values: np.ndarray
    standard_error: np.ndarray
    n_sources: int


def sparse_betweenness(
    graph: Any, *, weighted: bool = False, n_sources: int | None = None, seed: Any = None
) -> Betweenness:
    """The shortest paths through each node, each pair's paths sharing one count (Brandes, 2001).

    If `weighted`, an edge's length is 1 / weight. With `n_sources` below the number of nodes, the
    estimate is unbiased, from that many random sources. A graph and its transpose have the same
    betweenness, so there is no incoming or outgoing version.
    """
    matrix = as_sparse(graph, weighted)
    n_nodes = matrix.shape[0]
    sources = np.arange(n_nodes)
    if n_sources is not None and check_count(n_sources, "n_sources", minimum=2) < n_nodes:
        sources = generator(seed).choice(n_nodes, n_sources, replace=False)
    dependencies = _search(matrix, weighted)

    def moments(part: int) -> np.ndarray:
        sums = np.zeros((2, n_nodes))
        for source in sources[part::N_PARTS]:
            dependency = dependencies(source)
            sums[0] += dependency
            sums[1] += dependency**2
        return sums

    n = len(sources)
    total, squares = np.sum(thread_map(moments, range(N_PARTS), "Betweenness"), axis=0)
    variance = np.maximum(squares - total**2 / n, 0) / max(n - 1, 1)
    return Betweenness(total * (n_nodes / n), np.sqrt(n_nodes * (n_nodes - n) * variance / n), n)


def _search(matrix: sparse.csr_array, weighted: bool) -> Callable[[int], np.ndarray]:
    """A function from a source to each node's share in the shortest paths that leave it."""
    forward = adjacency(matrix)
    if weighted:
        lengths = 1 / matrix.data
        return lambda source: by_length(*forward, lengths, source)
    backward = adjacency(matrix.T.tocsr())
    return lambda source: by_steps(forward, backward, source)
