"""Degree and clustering on sparse directed graphs with millions of edges."""

from typing import Any

import numpy as np
from scipy import sparse

from gcbook.errors import InputError
from gcbook.jit import kernel
from gcbook.parallel import thread_map, tiles

# Triangles are counted for this many last nodes at a time, whose edges then stay in the cache.
_BLOCK = 2048


def as_sparse(graph: Any, weighted: bool) -> sparse.csr_array:
    """A checked [source, target] copy without loops or zeros; of ones unless `weighted`."""
    shape = np.shape(graph)
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise InputError(f"A graph is a square [source, target] matrix, not of shape {shape}.")
    matrix = sparse.csr_array(graph, dtype=np.float64, copy=True)
    matrix.sum_duplicates()
    if not (np.isfinite(matrix.data).all() and (matrix.data >= 0).all()):
        raise InputError("Edge weights must be finite and at least 0. Threshold the graph first.")
    sources = np.repeat(np.arange(shape[0], dtype=np.int32), np.diff(matrix.indptr))
    matrix.data[sources == matrix.indices] = 0
    matrix.eliminate_zeros()
    if not weighted:
        matrix.data[:] = 1
    return matrix


def adjacency(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Row starts and neighbours. They are unsigned, which spares compiled code a test an index."""
    return matrix.indptr.astype(np.uint64), np.asarray(matrix.indices, np.int32).view(np.uint32)


def strongest(graph: sparse.csr_array, n_links: int) -> sparse.csr_array:
    """The graph of the `n_links` largest weights, and of any that tie with the last."""
    if n_links >= graph.nnz:
        return graph
    weakest = np.partition(graph.data, -max(n_links, 1))[-max(n_links, 1)]
    return subgraph(graph, graph.data >= weakest)


def subgraph(graph: sparse.csr_array, chosen: np.ndarray) -> sparse.csr_array:
    """The graph of the `chosen` edges, given one boolean for each that is stored."""
    kept = np.flatnonzero(chosen)
    starts = np.searchsorted(kept, graph.indptr).astype(graph.indptr.dtype)
    return sparse.csr_array((graph.data[kept], graph.indices[kept], starts), graph.shape)


def degrees(graph: Any, *, weighted: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Incoming and outgoing degree, or strength if `weighted`."""
    matrix = as_sparse(graph, weighted)
    return matrix.sum(axis=0), matrix.sum(axis=1)


def neighbour_clustering(graph: Any) -> np.ndarray:
    """The share of possible edges present among each node's in-neighbours and out-neighbours.

    These are the "in" and "out" coefficients of Fagiolo (2007), as (binary or weighted, incoming
    or outgoing, node). If weighted, a triangle counts as the geometric mean of its weights over
    the largest weight in the graph. A node with fewer than two such neighbours gets 0.
    """
    matrix = as_sparse(graph, weighted=True)
    n_nodes = matrix.shape[0]
    matrix.data /= matrix.data.max(initial=0)
    np.cbrt(matrix.data, out=matrix.data)
    neighbours = np.stack([np.bincount(matrix.indices, minlength=n_nodes), np.diff(matrix.indptr)])
    edges, unit = (*adjacency(matrix), matrix.data), 2.0 * neighbours[1].max()

    def count(last: slice) -> tuple[np.ndarray, np.ndarray]:
        block = matrix[:, last]
        return _triangles(edges, (*adjacency(block), block.data), block.shape[1], unit)

    incoming, outgoing = zip(*thread_map(count, tiles(n_nodes, _BLOCK), "Clustering"), strict=True)
    triangles = np.stack([np.hstack(incoming), sum(outgoing)], axis=1)
    return triangles / np.maximum(neighbours * (neighbours - 1.0), 1)


@kernel(fastmath={"contract"})
def _triangles(
    edges: tuple, block: tuple, width: int, unit: float
) -> tuple[np.ndarray, np.ndarray]:
    """A path i → j → k beside an edge i → k is an in-triangle of k and an out-triangle of i.

    `block` is the edges into some k. Each path adds its weight and one `unit`, which is more than
    all the weights can come to. So one sum holds both the number of paths and their weight.
    """
    (starts, middles, firsts), (rows, ends, roots) = edges, block
    incoming, outgoing, paths = np.zeros((2, width)), np.zeros((2, len(rows) - 1)), np.zeros(width)
    for source in range(len(rows) - 1):
        if rows[source] == rows[source + 1]:
            continue
        own = range(rows[source], rows[source + 1])
        for edge in own:  # only these entries are read, so the others may hold anything
            paths[ends[edge]] = 0
        for edge in range(starts[source], starts[source + 1]):
            middle, first = middles[edge], firsts[edge]
            for onward in range(rows[middle], rows[middle + np.uint32(1)]):
                paths[ends[onward]] += first * roots[onward] + unit
        for edge in own:
            count = np.floor(paths[ends[edge]] / unit + 0.25)
            weight = (paths[ends[edge]] - count * unit) * roots[edge]
            for weighting, closed in enumerate((count, weight)):
                incoming[weighting, ends[edge]] += closed
                outgoing[weighting, source] += closed
    return incoming, outgoing
