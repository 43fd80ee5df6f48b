"""Divide the regions of an atlas, or a surface, into contiguous parcels of like size."""

import heapq
from typing import Any

import numpy as np
from scipy import sparse, spatial
from scipy.sparse import csgraph

from gcbook.arguments import check_count
from gcbook.errors import InputError, counted
from gcbook.parallel import generator

# Edge lengths are stretched at random by up to this share, so that each seed cuts differently.
_JITTER = 0.5


def subdivide(
    regions: np.ndarray,
    neighbours: sparse.csr_array,
    coordinates: np.ndarray,
    n_parcels: int,
    seed: Any = None,
) -> np.ndarray:
    """Label each location from 1 to `n_parcels`. No parcel crosses a region's border.

    Parcels are contiguous, except that a detached scrap of a region, too small to be a parcel,
    joins the nearest parcel of that region.
    """
    n_parcels = check_count(n_parcels, "n_parcels")
    n_regions = len(np.unique(regions))
    if not n_regions <= n_parcels <= len(regions):
        raise InputError(
            f"Cannot divide {counted(n_regions, 'region')} with {len(regions)} voxels or vertices "
            f"into {n_parcels} parcels. Ask for between {n_regions} and {len(regions)} parcels."
        )
    rng = generator(seed)
    graph = _within_regions(neighbours, regions, rng)
    pieces = _members(csgraph.connected_components(graph, directed=False)[1])
    shares = _apportion(
        np.array([len(piece) for piece in pieces]),
        np.array([regions[piece[0]] for piece in pieces]),
        n_parcels,
    )
    parcels = np.zeros(len(regions), dtype=np.int32)
    found = (
        parcel
        for piece, share in zip(pieces, shares, strict=True)
        if share
        for parcel in _divide(graph[piece][:, piece], piece, share, rng)
    )
    for number, members in enumerate(found, start=1):
        parcels[members] = number
    _adopt_scraps(parcels, regions, coordinates)
    return parcels


def parcel_means(values: np.ndarray, parcels: np.ndarray) -> np.ndarray:
    """Average the columns of a time × location array by label, in ascending order of label."""
    _, index, sizes = np.unique(parcels, return_inverse=True, return_counts=True)
    weights = sparse.csr_array((1 / sizes[index], (index, np.arange(len(index)))))
    return np.asarray(weights @ values.T).T


def _members(labels: np.ndarray) -> list[np.ndarray]:
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])


def _within_regions(
    neighbours: sparse.csr_array, regions: np.ndarray, rng: np.random.Generator
) -> sparse.csr_array:
    edges = sparse.triu(neighbours, format="coo")
    inside = regions[edges.row] == regions[edges.col]
    lengths = edges.data[inside] * rng.uniform(1, 1 + _JITTER, inside.sum())
    upper = sparse.csr_array((lengths, (edges.row[inside], edges.col[inside])), shape=edges.shape)
    return sparse.csr_array(upper + upper.T)


def _apportion(sizes: np.ndarray, regions: np.ndarray, n_parcels: int) -> np.ndarray:
    """Give each region's largest piece a parcel, and share the rest by Webster's method."""
    shares = np.zeros(len(sizes), dtype=int)
    by_size = np.argsort(-sizes, kind="stable")
    shares[by_size[np.unique(regions[by_size], return_index=True)[1]]] = 1
    queue = [(-size / (shares[piece] + 0.5), piece) for piece, size in enumerate(sizes)]
    heapq.heapify(queue)
    for _ in range(n_parcels - shares.sum()):
        _, piece = heapq.heappop(queue)
        shares[piece] += 1
        heapq.heappush(queue, (-sizes[piece] / (shares[piece] + 0.5), piece))
    return shares


def _divide(
    graph: sparse.csr_array, members: np.ndarray, n_parcels: int, rng: np.random.Generator
) -> list[np.ndarray]:
    if n_parcels == 1:
        return [members]
    side = _bisect(graph, round(len(members) * (n_parcels // 2) / n_parcels), rng)
    fewest, most = max(1, n_parcels - (~side).sum()), min(n_parcels - 1, side.sum())
    share = int(np.clip(round(n_parcels * side.mean()), fewest, most))
    return [
        parcel
        for half, count in ((side, share), (~side, n_parcels - share))
        for parcel in _divide(graph[half][:, half], members[half], count, rng)
    ]


def _bisect(graph: sparse.csr_array, size: int, rng: np.random.Generator) -> np.ndarray:
    """Cut a connected graph across its long axis into two connected sides, one of about `size`."""
    first = csgraph.dijkstra(graph, indices=rng.integers(graph.shape[0])).argmax()
    from_first = csgraph.dijkstra(graph, indices=first)
    second = from_first.argmax()
    lead = np.round(from_first - csgraph.dijkstra(graph, indices=second), 9)
    side = np.zeros(len(lead), dtype=bool)
    side[np.lexsort((from_first, lead))[:size]] = True
    side[first], side[second] = True, False
    # Only ties in `lead` can strand part of the second side; such a part goes to the first.
    rest = np.flatnonzero(~side)
    pieces = csgraph.connected_components(graph[rest][:, rest], directed=False)[1]
    side[rest[pieces != pieces[np.searchsorted(rest, second)]]] = True
    return side


def _adopt_scraps(parcels: np.ndarray, regions: np.ndarray, coordinates: np.ndarray) -> None:
    for region in np.unique(regions[parcels == 0]):
        scraps, placed = (regions == region) & (parcels == 0), (regions == region) & (parcels > 0)
        nearest = spatial.KDTree(coordinates[placed]).query(coordinates[scraps])[1]
        parcels[scraps] = parcels[placed][nearest]
