"""The PCGC-t network, a tile at a time.

At order 1 a tile is two single-precision matrix products and a fused threshold. The few pairs
for which single precision could change the outcome are computed again in double precision.

Turning the rows of a regression onto other axes changes none of its results. On their principal
axes, filtered series are all but zero in many rows, which the products then leave out.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gcbook.causality.community.kernels import first_order_ratio
from gcbook.causality.community.model import (
    Drivers,
    Targets,
    Voxels,
    autocorrelations,
    residual_dofs,
)
from gcbook.causality.density.edges import Edges, edges_above, joined
from gcbook.causality.density.significance import EffectiveTest
from gcbook.causality.effective import Rows
from gcbook.causality.lagged import critical_gc
from gcbook.jit import kernel
from gcbook.parallel import tiles
from gcbook.series import unit_columns

# Where a pair's Gram determinant is at least _CONDITIONED, single precision moves its GC by a few
# millionths at most. MARGIN is several times that.
_CONDITIONED = 0.5
MARGIN = 2e-5
DRIVERS_A_TILE = 1024
# The most by which the rows that are left out may move an inner product of unit vectors.
LEFT_OUT = 5e-7
_SAMPLED = 2000


class GrangerNetwork:
    """The complete graph of GC values, from groups of drivers that together hold every variable."""

    def __init__(self, voxels: Voxels, groups: list[Drivers], rows: Rows) -> None:
        self.n_nodes = len(voxels.values)
        self.n_pairs = self.n_nodes * (self.n_nodes - 1)
        self._in_time = voxels, groups, rows
        axes = principal_axes(voxels.values[:, 0]) if voxels.order == 1 else None
        if axes is not None:
            turned = (voxels.values.reshape(-1, len(axes)) @ axes).reshape(voxels.values.shape)
            voxels = replace(voxels, values=turned)
            groups = [
                replace(own, basis=own.basis @ axes, vectors=(own.vectors[:, 0] @ axes)[:, None])
                for own in groups
            ]
        self._voxels, self._groups = voxels, groups
        self._single = [group.vectors[:, 0].astype(np.float32) for group in groups]
        self._tails = [None if axes is None else tails(own) for own in self._single]

    def critical(self, alpha: float) -> np.ndarray:
        """The GC at which p = alpha, for each source."""
        dofs, source = np.unique(residual_dofs(self._groups), return_inverse=True)
        return np.array([critical_gc(alpha, self._voxels.order, dof) for dof in dofs])[source]

    def effective(self, alpha: float) -> EffectiveTest:
        """The test at that level whose critical GC differs from pair to pair."""
        b, a = autocorrelations(*self._in_time)
        dof = residual_dofs(self._groups)
        return EffectiveTest(alpha, b, a, dof, self._voxels.n_rows, self._voxels.order)

    def weights(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """GC between distinct nodes of two sets, in any order."""
        parts = []
        for drivers in self._groups:
            chosen = np.isin(drivers.variables, sources)
            ratios = drivers.ratios(drivers.targets(self._voxels, targets), chosen)
            parts.append(np.log(ratios[drivers.variables[chosen, None] != targets]))
        return np.concatenate(parts)

    def edges(self, targets: slice, cuts: np.ndarray, precise: np.ndarray) -> Iterator[Edges]:
        """At least the edges into `targets` that exceed one of `cuts`, (threshold, source).

        A weight may be rounded, but not across a cut, nor if it exceeds its source's `precise`.
        """
        with np.errstate(over="ignore"):
            limits = np.exp(np.column_stack([*cuts, precise]))
            lowest = np.exp(cuts.min(axis=0) - MARGIN)
        for drivers, single, tail in zip(self._groups, self._single, self._tails, strict=True):
            floors = lowest[drivers.variables]
            projected = drivers.targets(self._voxels, targets)
            if self._voxels.order == 1:
                edges = _screened(drivers, single, tail, projected, targets.start, floors, limits)
            else:
                ratios = drivers.ratios(projected)
                edges = edges_above(ratios, floors, drivers.variables, targets.start)
            yield edges._replace(weight=np.log(edges.weight))


def principal_axes(vectors: np.ndarray) -> np.ndarray | None:
    """(row, axis), the longest first; None unless a fifth of them hold next to nothing."""
    if len(vectors) < 8 * vectors.shape[1]:  # finding them would cost more than they save
        return None
    sample = unit_columns(vectors[:: max(len(vectors) // _SAMPLED, 1)].T)
    squares, axes = np.linalg.eigh(sample @ sample.T)
    is_thin = squares[: len(squares) // 5].sum() < LEFT_OUT * squares.sum()
    return np.ascontiguousarray(axes[:, ::-1]) if is_thin else None


def tails(vectors: np.ndarray) -> np.ndarray:
    """For each row, a length that no vector exceeds from there on."""
    return np.sqrt(np.cumsum(np.abs(vectors).max(axis=0)[::-1] ** 2)[::-1])


def _screened(
    drivers: Drivers,
    single: np.ndarray,
    tail: np.ndarray | None,
    targets: Targets,
    first_target: int,
    floors: np.ndarray,
    limits: np.ndarray,
) -> Edges:
    stacked = targets.stacked(np.float32)
    if tail is not None:
        needed = np.count_nonzero(tail * tails(stacked) > LEFT_OUT)
        single, stacked = single[:, :needed], stacked[:, :needed]
    buffer = np.empty((DRIVERS_A_TILE, len(stacked)), np.float32)
    shared = np.ascontiguousarray(targets.shared[:, 0])
    shared_single = shared.astype(np.float32)
    excess, parts = floors - 1, []
    for tile in tiles(len(single), DRIVERS_A_TILE):
        products = np.matmul(single[tile], stacked.T, out=buffer[: tile.stop - tile.start])
        products = products.reshape(len(products), 2, -1)
        submodule, mix = drivers.submodule[tile], drivers.mix[tile, 0]
        candidates = np.flatnonzero(_flag(products, submodule, mix, shared_single, excess[tile]))
        if len(candidates):
            driver_side = (drivers.variables[tile], drivers.vectors[tile], submodule, mix)
            target_side = (first_target, targets.vectors, shared)
            parts.append(Edges(*_evaluate(candidates, products, driver_side, target_side, limits)))
    return joined(parts)


@kernel(fastmath={"contract"})
def _flag(
    products: np.ndarray,
    submodule: np.ndarray,
    mix: np.ndarray,
    shared: np.ndarray,
    excess: np.ndarray,
) -> np.ndarray:
    """Flag ill-conditioned pairs, and those whose ratio may exceed 1 + their driver's `excess`.

    This is `first_order_ratio` multiplied out, so that it runs on vectors without a division.
    """
    n_drivers, _, width = products.shape
    flags = np.empty((n_drivers, width), np.bool_)
    for driver in range(n_drivers):
        of_mean, of_driver = np.float32(mix[driver, 0]), np.float32(mix[driver, 1])
        own, least = np.uint64(submodule[driver]), np.float32(excess[driver])
        for target in range(width):
            past, present = products[driver, 0, target], products[driver, 1, target]
            lacking_past = of_mean * shared[own, 0, target] + of_driver * past
            lacking_present = of_mean * shared[own, 1, target] + of_driver * present
            pivot = np.float32(1) - past * past
            determinant = pivot - present * present
            gain = lacking_present * pivot + past * present * lacking_past
            passes = gain * gain >= least * (pivot + lacking_past * lacking_past) * determinant
            flags[driver, target] = passes | (determinant < np.float32(_CONDITIONED))
    return flags


@kernel(fastmath={"contract", "reassoc"})
def _evaluate(
    candidates: np.ndarray,
    products: np.ndarray,
    driver_side: tuple,
    target_side: tuple,
    limits: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The sources, targets and ratios of a tile's flagged pairs; 1 from a node to itself.

    `limits` holds each source's cuts as ratios, and last the ratio above which all are precise.
    Doubtful pairs are computed again in a pass of their own, so the first has no branch.
    """
    variables, vectors, submodule, mix = driver_side
    first_target, targets, shared = target_side
    size, width, n_doubtful = len(candidates), np.uint32(len(targets)), 0
    sources, ends, ratios = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)
    doubtful = np.empty(size, np.uint32)
    for pair in range(size):
        driver, target = divmod(np.uint32(candidates[pair]), width)
        source = np.uint32(variables[driver])
        past = np.float64(products[driver, 0, target])
        present = np.float64(products[driver, 1, target])
        ratio = _ratio(past, present, driver, target, submodule, mix, shared)
        low, high = ratio * (1 - MARGIN), ratio * (1 + MARGIN)
        doubt = (high > limits[source, -1]) | (1 - past**2 - present**2 < _CONDITIONED)
        for cut in range(limits.shape[1] - 1):
            doubt |= (low < limits[source, cut]) & (limits[source, cut] < high)
        sources[pair], ends[pair], ratios[pair] = source, first_target + target, ratio
        doubtful[n_doubtful] = pair
        n_doubtful += doubt
    for again in doubtful[:n_doubtful]:
        driver, target = divmod(np.uint32(candidates[again]), width)
        past = present = np.float64(0)
        for row in range(targets.shape[2]):
            past += vectors[driver, 0, row] * targets[target, 0, row]
            present += vectors[driver, 0, row] * targets[target, 1, row]
        ratios[again] = _ratio(past, present, driver, target, submodule, mix, shared)
    for pair in range(size):
        ratios[pair] = 1.0 if sources[pair] == ends[pair] else ratios[pair]
    return sources, ends, ratios


@kernel(inline="always")
def _ratio(
    past: float,
    present: float,
    driver: np.uint32,
    target: np.uint32,
    submodule: np.ndarray,
    mix: np.ndarray,
    shared: np.ndarray,
) -> float:
    own, of_mean, of_driver = np.uint32(submodule[driver]), mix[driver, 0], mix[driver, 1]
    lacking_past = of_mean * shared[own, 0, target] + of_driver * past
    lacking_present = of_mean * shared[own, 1, target] + of_driver * present
    return first_order_ratio(past, present, lacking_past, lacking_present)
