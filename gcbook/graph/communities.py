"""Best-of-N Louvain communities (Blondel et al. 2008), and the submodules inside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.errors import InputError
from gcbook.jit import kernel
from gcbook.parallel import generator, streams, thread_map

# A move must raise modularity by more than rounding error can, or sweeps might never end.
_LEAST_GAIN = 1e-12
_RUNS_A_TASK = 25


@dataclass(frozen=True, eq=False)
class Communities:
    """A partition at two levels.

    Attributes
    ----------
    modules, submodules
        Each node's module, and its submodule within that. Both count from 0, largest first.
    modularity
        The modules' Q, from 0 (no better than chance) towards 1.
    """

    modules: np.ndarray
    submodules: np.ndarray
    modularity: float

    @property
    def n_modules(self) -> int:
        """The number of modules."""
        return int(self.modules.max()) + 1

    @property
    def groups(self) -> np.ndarray:
        """One label a submodule, counted across all modules."""
        pairs = self.modules * (self.submodules.max() + 1) + self.submodules
        return np.unique(pairs, return_inverse=True)[1]


def find_communities(weights: Any, n_runs: int = 100, seed: Any = None) -> Communities:
    """Find modules by the Louvain algorithm (Blondel et al., 2008), and submodules within each.

    Parameters
    ----------
    weights
        A dense [source, target] matrix, such as correlations. Signs and the diagonal are ignored.
        An asymmetric one gets the directed modularity of Leicht and Newman (2008).
    n_runs
        The number of runs, each in a random order of nodes, of which the best is kept.
    seed
        The seed of those orders.
    """
    weights, rng = np.abs(np.asarray(weights, dtype=float)), generator(seed)
    modules, modularity = louvain(weights, n_runs, rng)
    submodules = np.zeros_like(modules)
    for module in np.unique(modules):
        members = np.flatnonzero(modules == module)
        submodules[members] = louvain(weights[np.ix_(members, members)], n_runs, rng)[0]
    return Communities(modules, submodules, modularity)


def louvain(weights: np.ndarray, n_runs: int, seed: Any = None) -> tuple[np.ndarray, float]:
    """The labels (largest community first) and modularity of the best of `n_runs` runs.

    `weights` is a dense [source, target] matrix whose diagonal is ignored. An asymmetric one gets
    the directed modularity of Leicht and Newman (2008). Unlinked nodes stay alone.
    bctpy's Louvain is interpreted, and too slow for thousands of runs on 1,024 nodes.
    """
    n_runs = check_count(n_runs, "the number of Louvain runs")
    gains = _modularity_matrix(weights)
    rngs = streams(seed, n_runs)

    def best_of(start: int) -> tuple[np.ndarray, float]:
        scratch = np.empty_like(gains)
        runs = (_run(gains, scratch, rng) for rng in rngs[start : start + _RUNS_A_TASK])
        return max(runs, key=_score)

    labels, modularity = max(
        thread_map(best_of, range(0, n_runs, _RUNS_A_TASK), "Louvain"), key=_score
    )
    return _largest_first(labels), modularity


def _score(run: tuple[np.ndarray, float]) -> float:
    return round(run[1], 12)


def _modularity_matrix(weights: np.ndarray) -> np.ndarray:
    """The symmetric matrix whose sum within communities is their modularity."""
    links = np.array(weights, dtype=float)
    if links.ndim != 2 or links.shape[0] != links.shape[1]:
        raise InputError(f"The weights have shape {links.shape}. Give a square matrix.")
    np.fill_diagonal(links, 0)
    if not (np.isfinite(links) & (links >= 0)).all():
        raise InputError("Louvain needs finite weights of at least 0. Use 0 for a missing link.")
    links /= links.sum() or 1
    links -= np.outer(links.sum(axis=1), links.sum(axis=0))
    return np.ascontiguousarray((links + links.T) / 2)


def _run(
    gains: np.ndarray, scratch: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, float]:
    labels, ties = np.arange(len(gains)), scratch
    np.copyto(ties, gains)
    while True:
        moved = _move_nodes(gains, ties, rng.permutation(len(gains)))
        kept, moved = np.unique(moved, return_inverse=True)
        if len(kept) == len(gains):
            return labels, float(np.trace(gains))
        labels, gains = moved[labels], _merge(ties, kept, moved)
        ties = gains.copy()


@kernel()
def _move_nodes(gains: np.ndarray, ties: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Move nodes to their best community until none gains, keeping ties[community, node] true."""
    n = len(gains)
    labels, sizes = np.arange(n), np.ones(n, dtype=np.int64)
    alive, n_alive = np.arange(n), n
    improved = True
    while improved:
        improved = False
        for node in order:
            old = new = labels[node]
            best = ties[old, node] - gains[node, node] + _LEAST_GAIN
            for community in alive[:n_alive]:
                if community != old and ties[community, node] > best:
                    new, best = community, ties[community, node]
            if new == old:
                continue
            improved, labels[node] = True, new
            sizes[old] -= 1
            sizes[new] += 1
            for other in range(n):
                ties[new, other] += gains[node, other]
            if sizes[old]:
                for other in range(n):
                    ties[old, other] -= gains[node, other]
            else:
                n_alive -= 1
                for place in range(np.searchsorted(alive[:n_alive], old), n_alive):
                    alive[place] = alive[place + 1]
    return labels


@kernel()
def _merge(ties: np.ndarray, kept: np.ndarray, labels: np.ndarray) -> np.ndarray:
    merged = np.zeros((len(kept), len(kept)))
    for row, community in enumerate(kept):
        for node, column in enumerate(labels):
            merged[row, column] += ties[community, node]
    return merged


def _largest_first(labels: np.ndarray) -> np.ndarray:
    _, first, sizes = np.unique(labels, return_index=True, return_counts=True)
    return np.argsort(np.lexsort((first, -sizes)))[labels]
