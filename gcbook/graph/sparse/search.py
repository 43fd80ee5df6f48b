"""Each node's share in the shortest paths that leave one source (Brandes, 2001).

A graph is its unsigned row starts and neighbours, from `sparse.adjacency`.
"""

import numpy as np

from gcbook.jit import kernel

Adjacency = tuple[np.ndarray, np.ndarray]

# Weighted paths whose lengths differ by less than this share are equally short.
_TIE = 1e-12


def by_steps(forward: Adjacency, backward: Adjacency, source: int) -> np.ndarray:
    """Breadth-first, a level at a time. `backward` is the transposed graph."""
    paths, dependency = np.zeros((2, len(forward[0]) - 1))
    paths[source] = 1
    levels, unseen = [np.array([source])], np.flatnonzero(paths == 0)
    while len(levels[-1]) and len(unseen):
        arrived = _carry(forward, backward, levels[-1], paths[levels[-1]], unseen)
        paths[unseen] = arrived
        levels.append(unseen[arrived > 0])
        unseen = unseen[arrived == 0]
    for far, near in zip(levels[:1:-1], levels[-2:0:-1], strict=True):
        shares = (1 + dependency[far]) / paths[far]
        dependency[near] = paths[near] * _carry(backward, forward, far, shares, near)
    return dependency


@kernel()
def _carry(
    along: Adjacency,
    against: Adjacency,
    senders: np.ndarray,
    values: np.ndarray,
    receivers: np.ndarray,
) -> np.ndarray:
    """Sum the senders' values over their edges to each receiver, from the side with fewer edges."""
    by_node, sums = np.zeros(len(along[0]) - 1), np.empty(len(receivers))
    if _n_edges(along[0], senders) < _n_edges(against[0], receivers):
        starts, ends = along
        for number, sender in enumerate(senders):
            value = values[number]
            for edge in range(starts[sender], starts[sender + 1]):
                by_node[ends[edge]] += value
        for number, receiver in enumerate(receivers):
            sums[number] = by_node[receiver]
        return sums
    starts, ends = against
    for number, sender in enumerate(senders):
        by_node[sender] = values[number]
    for number, receiver in enumerate(receivers):
        total = 0.0
        for edge in range(starts[receiver], starts[receiver + 1]):
            total += by_node[ends[edge]]
        sums[number] = total
    return sums


@kernel()
def _n_edges(starts: np.ndarray, nodes: np.ndarray) -> int:
    count = 0
    for node in nodes:
        count += int(starts[node + 1] - starts[node])
    return count


def by_length(
    graph: Adjacency, lengths: np.ndarray, source: int, guess: np.ndarray | None
) -> np.ndarray:
    """Dijkstra's search. A good `guess` of each node's distance spares it the heap."""
    if guess is not None:
        dependency = _settle(*graph, lengths, source, np.argsort(guess, kind="stable"))
        if len(dependency):
            return dependency
    return _settle(*graph, lengths, source, np.empty(0, np.int64))


@kernel()
def _settle(
    starts: np.ndarray, ends: np.ndarray, lengths: np.ndarray, source: int, order: np.ndarray
) -> np.ndarray:
    """Take the nodes in `order`, or nearest first if it is empty. A wrong order returns nothing."""
    n_nodes, ordered = len(starts) - 1, len(order) > 0
    distance, paths = np.full(n_nodes, np.inf), np.zeros(n_nodes)
    distance[source], paths[source] = 0, 1
    keys, heap, size = np.zeros(n_nodes), np.full(n_nodes, source), 1
    place = np.zeros(n_nodes, np.int64)  # each node's position in the heap; −1 once it is settled
    steps = []  # (from, to, the length reached), for each edge that was best when it was tried
    for turn in range(n_nodes):
        if ordered:
            node = order[turn]
        elif size:
            node, size = heap[0], size - 1
            _sift_down(keys, heap, place, size)
        else:
            break
        place[node], here = -1, distance[node]
        if here == np.inf:
            continue
        for edge in range(starts[node], starts[node + 1]):
            end, length = ends[edge], here + lengths[edge]
            if length * (1 - _TIE) > distance[end]:
                continue
            if place[end] < 0:
                if ordered:
                    return np.empty(0)
                continue
            if length < distance[end] * (1 - _TIE):
                if not ordered:
                    if paths[end] == 0:
                        place[end], size = size, size + 1
                    _sift_up(keys, heap, place, end, length)
                distance[end], paths[end] = length, 0
            paths[end] += paths[node]
            steps.append((node, end, distance[end]))
    dependency = np.zeros(n_nodes)
    while steps:
        node, end, length = steps.pop()
        if length == distance[end] and node != source:
            dependency[node] += paths[node] / paths[end] * (1 + dependency[end])
    return dependency


@kernel(inline="always")
def _sift_up(keys: np.ndarray, heap: np.ndarray, place: np.ndarray, node: int, key: float) -> None:
    """Move a node whose key fell towards the root of the binary heap."""
    position = place[node]
    while position and keys[(position - 1) >> 1] > key:
        parent = (position - 1) >> 1
        keys[position], heap[position], place[heap[parent]] = keys[parent], heap[parent], position
        position = parent
    keys[position], heap[position], place[node] = key, node, position


@kernel(inline="always")
def _sift_down(keys: np.ndarray, heap: np.ndarray, place: np.ndarray, size: int) -> None:
    """Refill the root of a heap of `size` nodes with the node just beyond its end."""
    key, node, position = keys[size], heap[size], 0
    while 2 * position + 1 < size:
        left = 2 * position + 1
        child = left + int(keys[left + 1] < keys[left])
        if keys[child] >= key:
            break
        keys[position], heap[position], place[heap[child]] = keys[child], heap[child], position
        position = child
    keys[position], heap[position], place[node] = key, node, position
