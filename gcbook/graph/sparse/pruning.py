"""Find the few edges that can lie on a shortest path from some sources.

A search that reads every edge for every source waits on memory. Here the distances from many
sources are found at once, in lengths rounded up to 16-bit integers (Bellman-Ford). The exact
search then needs only the edges that the rounding leaves in doubt.
"""

import numpy as np
from scipy import sparse

from gcbook.graph.sparse import adjacency, subgraph
from gcbook.jit import kernel

N_SOURCES = 64

_LONGEST = 2048
_LARGEST = np.iinfo(np.uint16).max
_UNREACHED = _LARGEST - _LONGEST - 1


class Pruner:
    """Prunes a [source, target] graph whose edges have the length 1 / weight."""

    def __init__(self, graph: sparse.csr_array) -> None:
        self._graph, self._back = graph, graph.T.tocsr()
        lengths = _LONGEST * (graph.data.min() / self._back.data)
        # Rounding stretches no edge, and so no path, by more than this factor.
        self._stretch = 1 + 1e-6 + 1 / max(lengths.min(), 1 / _LARGEST)
        rounded = np.ceil(lengths, out=lengths).astype(np.uint16).clip(1)
        self._edges = *adjacency(self._back), rounded

    def for_sources(self, sources: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
        """A subgraph with all shortest paths from up to `N_SOURCES`, and their rough distances."""
        distance = np.full((self._graph.shape[0], N_SOURCES), _UNREACHED, np.uint16)
        distance[sources, np.arange(len(sources))] = 0
        _relax(*self._edges, distance, (distance == 0).any(axis=1).astype(np.int64))
        distance_reached = np.where(distance < _UNREACHED, distance, 0)
        if distance_reached.max() >= _UNREACHED - _LONGEST:  # farther nodes would seem unreached
            return self._graph, distance.T
        limit = np.minimum(distance_reached * self._stretch, _LARGEST).astype(np.uint16)
        return subgraph(self._back, _within(*self._edges, distance, limit)).T.tocsr(), distance.T


@kernel()
def _relax(
    starts: np.ndarray,
    origins: np.ndarray,
    lengths: np.ndarray,
    distance: np.ndarray,
    changed: np.ndarray,
) -> None:
    """Shorten (node, source) distances until none falls. `changed` is when a node's last did."""
    best, sweep, falling = np.empty(N_SOURCES, np.uint16), 1, True
    while falling:
        sweep, falling = sweep + 1, False
        for node in range(len(distance)):
            for source in range(N_SOURCES):
                best[source] = distance[node, source]
            for edge in range(starts[node], starts[node + 1]):
                origin, length = origins[edge], lengths[edge]
                if changed[origin] >= sweep - 1:
                    for source in range(N_SOURCES):
                        through = np.uint16(distance[origin, source] + length)
                        best[source] = through if through < best[source] else best[source]
            for source in range(N_SOURCES):
                if best[source] < distance[node, source]:
                    distance[node, source], changed[node], falling = best[source], sweep, True


@kernel()
def _within(
    starts: np.ndarray,
    origins: np.ndarray,
    lengths: np.ndarray,
    distance: np.ndarray,
    limit: np.ndarray,
) -> np.ndarray:
    """Flag the edges by which some source reaches their end within its limit."""
    flags = np.empty(len(origins), np.bool_)
    for node in range(len(distance)):
        for edge in range(starts[node], starts[node + 1]):
            origin, length, useful = origins[edge], lengths[edge], False
            for source in range(N_SOURCES):
                useful |= np.uint16(distance[origin, source] + length) <= limit[node, source]
            flags[edge] = useful
    return flags
