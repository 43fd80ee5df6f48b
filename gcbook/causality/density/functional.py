"""Functional connectivity density: the degrees of the voxel-wise correlation network."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np

from gcbook.causality.community.model import centred_volumes, tiles
from gcbook.causality.density.edges import Edges, edges_above, joined
from gcbook.causality.density.stream import Threshold, apply_thresholds
from gcbook.causality.density.tiles import DRIVERS_A_TILE, MARGIN, needs_precision
from gcbook.causality.lagged import critical_gc
from gcbook.errors import InputError
from gcbook.jit import kernel
from gcbook.series import as_series, unit_columns


@dataclass(frozen=True, eq=False)
class FunctionalDensity:
    """Each voxel's number of correlations from `min_r` up, and their sum."""

    degree: np.ndarray
    strength: np.ndarray
    min_r: float


def functional_density(x: Any, threshold: Threshold, *, keep: Any = None) -> FunctionalDensity:
    """Count positive correlations in tiles. A "value" is an r, and an "alpha" a two-sided p."""
    if threshold.kind == "value" and threshold.value >= 1:
        raise InputError(f"No correlation exceeds {threshold.value:g}. Give an r below 1.")
    volumes = centred_volumes(as_series(x, keep, flat_ok=True))
    if len(volumes) < 3:
        raise InputError(f"Too few volumes: a correlation needs 3, and there are {len(volumes)}.")
    (tally,) = apply_thresholds(_CorrelationNetwork(volumes), [replace(threshold, graph=False)])
    return FunctionalDensity(tally.degree.sum(axis=0), tally.strength.sum(axis=0), tally.cut)


class _CorrelationNetwork:
    """The `Network` of correlations, each as one edge from the lower to the higher column."""

    title = "Functional density"
    value_name = "r"

    def __init__(self, volumes: np.ndarray) -> None:
        self._unit = np.ascontiguousarray(unit_columns(volumes).T)
        self._single = self._unit.astype(np.float32)
        self.n_nodes = len(self._unit)
        self.n_pairs = self.n_nodes * (self.n_nodes - 1) // 2

    def critical(self, alpha: float) -> np.ndarray:
        # Regressing one voxel on another gives ln(RSS restricted / RSS full) = −ln(1 − r²).
        log_ratio = critical_gc(alpha, 1, self._unit.shape[1] - 2)
        return np.full(self.n_nodes, np.sqrt(-np.expm1(-log_ratio)))

    def effective(self, alpha: float) -> NoReturn:
        raise InputError('The effective test is for Granger causality. Threshold r by "alpha".')

    def weights(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return (self._unit[sources] @ self._unit[targets].T)[sources[:, None] != targets]

    def edges(self, targets: slice, cuts: np.ndarray, precise: np.ndarray) -> Iterator[Edges]:
        parts, nodes = [], np.arange(targets.stop)
        floors = (cuts.min(axis=0) - MARGIN).astype(np.float32)
        for tile in tiles(targets.stop, DRIVERS_A_TILE):
            r = self._single[tile] @ self._single[targets].T
            if tile.stop > targets.start:
                r[nodes[tile, None] >= nodes[targets]] = -1
            parts.append(edges_above(r, floors[tile], nodes[tile], targets.start))
        edges = joined(parts)
        _refine(*edges, self._unit, cuts, precise)
        yield edges


@kernel(fastmath={"contract", "reassoc"})
def _refine(
    source: np.ndarray,
    target: np.ndarray,
    r: np.ndarray,
    unit: np.ndarray,
    cuts: np.ndarray,
    precise: np.ndarray,
) -> None:
    for edge in range(len(r)):
        if needs_precision(r[edge], source[edge], cuts, precise):
            total = 0.0
            for row in range(unit.shape[1]):
                total += unit[source[edge], row] * unit[target[edge], row]
            r[edge] = total
