"""Random graphs with the same degrees, and small-world indices measured against them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.graph.adjacency import as_edges, as_matrix
from gcbook.graph.measures import clustering, path_length
from gcbook.jit import kernel
from gcbook.parallel import generator

_SWAPS_AN_EDGE = 10


@dataclass(frozen=True, eq=False)
class SmallWorld:
    """A graph's clustering and path length as multiples of those of its null graphs.

    Attributes
    ----------
    gamma
        Mean clustering over that of the nulls; NaN if no null has any. A float, or an array with
        one value for each of several directions.
    lambda_
        Characteristic path length over that of the nulls.
    """

    gamma: Any
    lambda_: float

    @property
    def sigma(self) -> Any:
        """Small-worldness, gamma / lambda. It is near 1 for a random graph."""
        return self.gamma / self.lambda_

    def __repr__(self) -> str:
        gamma, sigma = ("/".join(f"{v:.2f}" for v in np.ravel(x)) for x in (self.gamma, self.sigma))
        return f"SmallWorld(gamma {gamma}, lambda {self.lambda_:.2f}, sigma {sigma})"


def rewire(a: Any, seed: Any = None) -> np.ndarray:
    """Shuffle the edges, keeping every node's in-degree and out-degree.

    Random pairs of edges exchange their targets, ten tries an edge, unless that would make a
    self-loop or a double edge. Reciprocal edges are not kept as pairs.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    seed
        A whole number or a NumPy generator, for a repeatable result.

    Returns
    -------
    numpy.ndarray
        Of the shape and type of `a`. A weight stays with its source; the diagonal is unchanged.
    """
    # bctpy 0.6.1's randmio_dir does not keep in-degrees.
    values = as_matrix(a)
    edges = as_edges(values)
    sources, targets = np.nonzero(edges)
    moved = targets.copy()
    tries = generator(seed).integers(len(sources), size=(_SWAPS_AN_EDGE * len(sources), 2))
    _swap_targets(edges, sources, moved, tries)
    rewired = np.diag(np.diag(values))
    rewired[sources, moved] = values[sources, targets]
    return rewired


def small_world(
    a: Any, *, direction: str | Sequence[str] = "both", n_nulls: int = 100, seed: Any = None
) -> SmallWorld:
    """Compare clustering and path length with those of graphs from `rewire`.

    Parameters
    ----------
    a
        Adjacency, [source, target].
    direction
        The neighbours that `clustering` uses. A list of directions shares the null graphs.
    n_nulls
        The number of null graphs.
    seed
        A whole number or a NumPy generator, for a repeatable result.

    Returns
    -------
    SmallWorld
    """
    sides: Any = direction if isinstance(direction, list | tuple) else [direction]

    def measure(graph: np.ndarray) -> list[float]:
        return [*(clustering(graph, direction=side).mean() for side in sides), path_length(graph)]

    edges, random, n_nulls = as_edges(a), generator(seed), check_count(n_nulls, "n_nulls")
    observed = measure(edges)
    expected = np.mean([measure(rewire(edges, random)) for _ in range(n_nulls)], axis=0)
    defined = (expected > 0) & np.isfinite(expected)
    ratios = np.divide(observed, expected, np.full(len(observed), np.nan), where=defined)
    return SmallWorld(ratios[:-1] if sides is direction else float(ratios[0]), float(ratios[-1]))


@kernel()
def _swap_targets(
    edges: np.ndarray, sources: np.ndarray, targets: np.ndarray, tries: np.ndarray
) -> None:
    for attempt in range(len(tries)):
        one, other = tries[attempt, 0], tries[attempt, 1]
        a, b, c, d = sources[one], targets[one], sources[other], targets[other]
        if a != d and c != b and not edges[a, d] and not edges[c, b]:
            edges[a, b] = edges[c, d] = False
            edges[a, d] = edges[c, b] = True
            targets[one], targets[other] = d, b
