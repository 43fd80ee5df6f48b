"""Degree, clustering, path length and efficiency of binary directed graphs.

The definitions are those of Rubinov and Sporns (2010). bctpy 0.6.1 does not serve here: its
directed local efficiency is wrong (0 for a 3-cycle, not 0.5), its path length is infinite once a
pair is unreachable, and it has no incoming or outgoing versions.
"""

from typing import Any

import numpy as np

from gcbook.arguments import check_choice
from gcbook.graph.adjacency import DIRECTIONS, as_edges, neighbours
from gcbook.jit import kernel


def degree(a: Any, *, direction: str = "both") -> np.ndarray:
    """Count each node's edges.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    direction
        ``"incoming"``, ``"outgoing"`` or ``"both"``, their sum.

    Returns
    -------
    numpy.ndarray
        One whole number a node.
    """
    return neighbours(as_edges(a), direction).sum(axis=1).astype(int)


def clustering(a: Any, *, direction: str = "both") -> np.ndarray:
    """The share of the possible edges among each node's neighbours that exist.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    direction
        The neighbours: a node's sources (``"incoming"``), its targets (``"outgoing"``) or
        ``"both"``, which gives the directed coefficient of Rubinov and Sporns (2010).

    Returns
    -------
    numpy.ndarray
        One value a node, from 0 to 1; 0 with fewer than two neighbours.
    """
    edges = as_edges(a)
    ties = neighbours(edges, direction)
    return _per_pair((ties @ edges.astype(np.float32) * ties).sum(axis=1, dtype=float), ties)


def local_efficiency(a: Any, *, direction: str = "both") -> np.ndarray:
    """The mean inverse distance among each node's neighbours, by paths that stay among them.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    direction
        The neighbours, as for `clustering`. ``"both"`` gives the directed local efficiency of
        Rubinov and Sporns (2010).

    Returns
    -------
    numpy.ndarray
        One value a node, from 0 to 1; 0 with fewer than two neighbours.
    """
    edges = as_edges(a)
    ties = neighbours(edges, direction)
    return _per_pair(_closeness_of_neighbours(edges, ties), ties)


def nodal_efficiency(a: Any, *, direction: str = "both") -> np.ndarray:
    """The mean inverse distance between each node and all others; no path counts as 0.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    direction
        Paths to the node (``"incoming"``), from it (``"outgoing"``) or the mean of ``"both"``.

    Returns
    -------
    numpy.ndarray
        One value a node, from 0 to 1.
    """
    check_choice(direction, "direction", DIRECTIONS)
    steps = _distances(as_edges(a))
    closeness = np.divide(1 / (len(steps) - 1), steps, out=np.zeros(steps.shape), where=steps > 0)
    incoming, outgoing = closeness.sum(axis=0), closeness.sum(axis=1)
    by_direction = {"incoming": incoming, "outgoing": outgoing, "both": (incoming + outgoing) / 2}
    return by_direction[direction]


def global_efficiency(a: Any) -> float:
    """The mean inverse distance over all ordered pairs; no path counts as 0.

    Parameters
    ----------
    a
        Adjacency, [source, target]. Reversing every edge changes nothing, so there is no
        incoming or outgoing version.

    Returns
    -------
    float
        From 0 to 1.
    """
    return float(nodal_efficiency(a).mean())


def path_length(a: Any) -> float:
    """The characteristic path length: the mean distance over the ordered pairs that have a path.

    Parameters
    ----------
    a
        Adjacency, [source, target]. Reversing every edge changes nothing. A graph in pieces can
        have short paths, so read this beside `global_efficiency`.

    Returns
    -------
    float
        In edges, at least 1; infinite for a graph with no edge.
    """
    steps = _distances(as_edges(a))
    joined = np.count_nonzero(steps)
    return float(steps.sum() / joined) if joined else np.inf


def _per_pair(total: np.ndarray, ties: np.ndarray) -> np.ndarray:
    """Divide by each node's ordered pairs of edges that lead to two different neighbours."""
    pairs = ties.sum(axis=1, dtype=float) ** 2 - np.square(ties).sum(axis=1)
    return np.divide(total, pairs, out=np.zeros(len(ties)), where=pairs > 0)


@kernel()
def _distances(edges: np.ndarray) -> np.ndarray:
    """Edges on the shortest path, [source, target], by breadth-first search; 0 if there is none."""
    n_nodes = len(edges)
    sources, targets = np.nonzero(edges)
    first_edge = np.searchsorted(sources, np.arange(n_nodes + 1))
    steps = np.zeros((n_nodes, n_nodes), dtype=np.int16)
    queue = np.empty(n_nodes, dtype=np.int64)
    for source in range(n_nodes):
        queue[0], done, found = source, 0, 1
        while done < found < n_nodes:
            node = queue[done]
            done += 1
            for edge in range(first_edge[node], first_edge[node + 1]):
                target = targets[edge]
                if steps[source, target] == 0 and target != source:
                    steps[source, target] = steps[source, node] + 1
                    queue[found] = target
                    found += 1
    return steps


@kernel()
def _closeness_of_neighbours(edges: np.ndarray, ties: np.ndarray) -> np.ndarray:
    total = np.zeros(len(edges))
    for node in range(len(edges)):
        members = np.flatnonzero(ties[node])
        among = np.empty((len(members), len(members)), dtype=np.bool_)
        for i, source in enumerate(members):
            for j, target in enumerate(members):
                among[i, j] = edges[source, target]
        steps = _distances(among)
        for i, source in enumerate(members):
            for j, target in enumerate(members):
                if steps[i, j] > 0:
                    total[node] += np.float64(ties[node, source] * ties[node, target]) / steps[i, j]
    return total
