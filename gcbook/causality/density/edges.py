"""Where streamed edges go: counted on the spot, held above a cut, or held if strongest."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gcbook.causality.density.significance import EffectiveTest
from gcbook.jit import kernel

# Strengths add up as whole multiples of this, so their sum does not depend on the order of tiles.
_UNIT = 2.0**-36


class Edges(NamedTuple):
    """Directed edges: int32 ends and a float64 weight."""

    source: np.ndarray
    target: np.ndarray
    weight: np.ndarray

    def select(self, chosen: np.ndarray) -> "Edges":
        return Edges(*(values[chosen] for values in self))


def joined(parts: list[Edges]) -> Edges:
    """All the parts as one."""
    nothing = Edges(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))
    return Edges(*map(np.concatenate, zip(nothing, *parts, strict=True)))


def edges_above(
    tile: np.ndarray, floors: np.ndarray, sources: np.ndarray, first_target: int
) -> Edges:
    """The entries of a (source, target) tile that exceed their source's floor, loops left out."""
    return Edges(*_gather(tile, np.flatnonzero(tile > floors[:, None]), sources, first_target))


class Sink:
    """Counts the edges above their source's cut. With a `test`, it is given only those that passed.

    It holds them too, if they are to make a `graph` or only the `wanted` strongest are to count.
    """

    def __init__(
        self, cuts: np.ndarray, test: EffectiveTest | None, wanted: int | None, graph: bool
    ) -> None:
        self.cuts, self.test, self.wanted, self.n_held = cuts, test, wanted, 0
        self.holds, self._graph = graph or wanted is not None, graph
        self._totals = np.zeros((len(cuts), 2, 2), np.int64)
        self._parts: list[Edges] = []
        self._weakest = -np.inf

    def add(self, edges: Edges) -> None:
        if not self.holds:
            _count(*edges, self.cuts, self._totals)
            return
        passed = (edges.weight > self.cuts[edges.source]) & (edges.weight >= self._weakest)
        self._parts.append(edges.select(np.flatnonzero(passed)))  # faster than by the mask
        self.n_held += len(self._parts[-1].weight)
        if self.wanted is not None and self.n_held > 2 * self.wanted:
            self._parts = [self._take()]

    def finish(self) -> tuple:
        """Incoming and outgoing degree, the same two strengths, the cut, and any graph."""
        edges, n_nodes, graph = self._take(), len(self.cuts), None
        _count(*edges, self.cuts, self._totals)
        if self._graph:
            graph = sparse.csr_array((edges.weight, edges[:2]), shape=(n_nodes, n_nodes))
        degree, units = self._totals.T.copy()
        cut = self.test.typical if self.test else float(self.cuts.max())
        return *degree, *(units * _UNIT), max(cut, self._weakest), graph

    def _take(self) -> Edges:
        edges, self._parts = joined(self._parts), []
        if self.wanted is not None and self.n_held >= self.wanted:
            edges = _strongest(edges, self.wanted)
            self.n_held, self._weakest = self.wanted, float(edges.weight.min())
        return edges


def _strongest(edges: Edges, wanted: int) -> Edges:
    """Exactly `wanted` edges. Among equal weights, the lowest source and target come first."""
    weakest = np.partition(edges.weight, -wanted)[-wanted]
    chosen = edges.weight > weakest
    tied = np.flatnonzero(edges.weight == weakest)
    tied = tied[np.lexsort((edges.target[tied], edges.source[tied]))]
    chosen[tied[: wanted - np.count_nonzero(chosen)]] = True
    return edges.select(chosen)


@kernel()
def _count(
    source: np.ndarray, target: np.ndarray, weight: np.ndarray, cuts: np.ndarray, totals: np.ndarray
) -> None:
    passed, n_passed = np.empty(len(weight), np.uint64), 0
    for edge in range(len(weight)):  # a branch here would be hard to predict
        passed[np.uint64(n_passed)] = edge
        n_passed += weight[edge] > cuts[np.uint32(source[edge])]
    for link in passed[:n_passed]:
        start, end = np.uint32(source[link]), np.uint32(target[link])
        units = np.int64(weight[link] * (1 / _UNIT) + 0.5)
        totals[end, 0, 0] += 1
        totals[end, 0, 1] += units
        totals[start, 1, 0] += 1
        totals[start, 1, 1] += units


@kernel()
def _gather(
    tile: np.ndarray, entries: np.ndarray, sources: np.ndarray, first_target: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size, width, found = len(entries), np.uint32(tile.shape[1]), 0
    source, target, weight = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)
    for entry in entries:
        row, column = divmod(np.uint32(entry), width)
        source[found], target[found] = sources[row], first_target + column
        weight[found] = tile[row, column]
        found += source[found] != target[found]
    return source[:found], target[:found], weight[:found]
