"""Betweenness on sparse directed graphs with millions of edges, exact or from sampled sources."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from scipy import sparse

from gcbook.arguments import check_count
from gcbook.graph.sparse import adjacency, as_sparse
from gcbook.graph.sparse.pruning import N_SOURCES, Pruner
from gcbook.graph.sparse.search import by_length, by_steps
from gcbook.parallel import generator, thread_map

# Work is dealt into this many parts whatever the cores, so that sums do not depend on them.
N_PARTS = 32
# With fewer edges a node, most would lie on the shortest paths from a batch of sources.
_WORTH_PRUNING = 50


def sparse_betweenness(
    graph: Any, *, weighted: bool = False, n_sources: int | None = None, seed: Any = None
) -> tuple[np.ndarray, np.ndarray]:
    """The shortest paths through each node, each pair's paths sharing one count (Brandes, 2001).

    If `weighted`, an edge's length is 1 / weight. With `n_sources` below the number of nodes, the
    estimate is unbiased, from that many random sources. Also returns its standard error: 0 if it is
    exact. A graph and its transpose have the same betweenness, so there is no incoming version.
    """
    matrix = as_sparse(graph, weighted)
    n_nodes = matrix.shape[0]
    sources = np.arange(n_nodes)
    if n_sources is not None and check_count(n_sources, "n_sources", minimum=2) < n_nodes:
        sources = generator(seed).choice(n_nodes, n_sources, replace=False)
    dependencies, n = _search(matrix, weighted), len(sources)
    batches = np.array_split(sources, math.ceil(n / N_SOURCES))

    def moments(part: int) -> np.ndarray:
        sums = np.zeros((2, n_nodes))
        for batch in batches[part::N_PARTS]:
            for dependency in dependencies(batch):
                sums[0] += dependency
                sums[1] += dependency**2
        return sums

    parts = thread_map(moments, range(min(N_PARTS, len(batches))), "Betweenness")
    total, squares = np.sum(parts, axis=0)
    variance = np.maximum(squares - total**2 / n, 0) / max(n - 1, 1)
    return total * (n_nodes / n), np.sqrt(n_nodes * (n_nodes - n) * variance / n)


def _search(matrix: sparse.csr_array, weighted: bool) -> Callable[[Any], Iterator[np.ndarray]]:
    """A function from sources to each node's share in the shortest paths that leave each."""
    if not weighted:
        forward, backward = adjacency(matrix), adjacency(matrix.astype(bool).T.tocsr())
        return lambda sources: (by_steps(forward, backward, source) for source in sources)
    pruner = Pruner(matrix) if matrix.nnz > _WORTH_PRUNING * matrix.shape[0] else None

    def search(sources: np.ndarray) -> Iterator[np.ndarray]:
        graph, guesses = pruner.for_sources(sources) if pruner else (matrix, repeat(None))
        return map(partial(by_length, adjacency(graph), 1 / graph.data), sources, guesses)

    return search
