"""The PCGC-t regressions, with each module's conditioning set projected out once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.causality.bases import orthonormalise
from gcbook.causality.community.kernels import ratios
from gcbook.causality.community.partition import Partition
from gcbook.causality.effective import Rows
from gcbook.causality.lagged import centred, lagged, residual_dof, usable_rows
from gcbook.parallel import thread_map, tiles
from gcbook.series import Series


@dataclass(frozen=True)
class Voxels:
    """Each variable's centred lags, then its present: (variable, order + 1, row)."""

    values: np.ndarray
    lengths: np.ndarray

    @property
    def order(self) -> int:
        return self.values.shape[1] - 1

    @property
    def n_rows(self) -> int:
        return self.values.shape[2]

    def project(
        self, variables: Any, basis: np.ndarray, columns: slice = slice(None)
    ) -> tuple[np.ndarray, np.ndarray]:
        """`orthonormalise` some variables' columns, with `basis` projected out."""
        chosen = variables, columns
        return orthonormalise(self.values[chosen], basis, self.lengths[chosen])


@dataclass(frozen=True)
class Targets:
    """Y, (target, order + 1, row), and WᵀY, in the terms of `kernels`."""

    vectors: np.ndarray
    shared: np.ndarray

    def stacked(self, dtype: type) -> np.ndarray:
        """Y as one side of the tile products: (column × target, row)."""
        by_column: np.ndarray = self.vectors.swapaxes(0, 1).astype(dtype, order="C")
        return by_column.reshape(-1, self.vectors.shape[2])


@dataclass(frozen=True)
class Drivers:
    """Drivers that share a conditioning set, in the terms of `kernels`."""

    basis: np.ndarray  # the orthonormal conditioning set, (axis, row)
    directions: np.ndarray  # W on those axes, (submodule, lag, axis)
    variables: np.ndarray  # the drivers' column numbers; the fields below follow them
    submodule: np.ndarray
    vectors: np.ndarray  # U, (driver, lag, row)
    mix: np.ndarray
    dof: np.ndarray

    def targets(self, voxels: Voxels, variables: Any) -> Targets:
        """Project this conditioning set out of some targets."""
        vectors, along = voxels.project(variables, self.basis)
        return Targets(vectors, np.tensordot(self.directions, along.T, 1))

    def tested_pasts(self, chosen: slice) -> np.ndarray:
        """The orthonormal directions that each restricted model lacks, (driver, lag, row)."""
        own = (self.directions @ self.basis)[self.submodule[chosen]]
        return self.mix[chosen] @ np.concatenate([own, self.vectors[chosen]], axis=1)

    def ratios(self, targets: Targets, chosen: Any = slice(None)) -> np.ndarray:
        """RSS restricted / RSS full in double precision, (chosen driver, target)."""
        stacked = targets.stacked(np.float64)
        rows = np.arange(len(self.variables))[chosen]
        result = np.empty((len(rows), len(targets.vectors)))
        for tile in tiles(len(rows)):
            part = rows[tile]
            products = self.vectors[part].reshape(-1, stacked.shape[1]) @ stacked.T
            products = products.reshape(len(part), *targets.shared.shape[1:])
            result[tile] = ratios(products, self.mix[part], self.submodule[part], targets.shared)
        return result


def lagged_voxels(series: Series, order: int) -> Voxels:
    """The lagged design, built a tile at a time so that it is held only once."""
    order = check_count(order, "order")
    values = np.empty((series.n_variables, order + 1, len(usable_rows(series.keep, order))))
    lengths = np.empty(values.shape[:2])

    def fill(tile: slice) -> None:
        runs = tuple(run[:, tile] for run in series.runs)
        design = lagged(Series(runs, series.labels[tile], series.keep), order)
        values[tile, :-1] = design.past.transpose(1, 2, 0)
        values[tile, -1] = design.present.T
        lengths[tile] = np.sqrt(np.einsum("vcr,vcr->vc", values[tile], values[tile]))

    thread_map(fill, tiles(series.n_variables))
    return Voxels(values, lengths)


def centred_volumes(series: Series) -> np.ndarray:
    """The kept volumes of all runs, centred, with flat variables at exactly zero."""
    runs = [run[kept] for run, kept in zip(series.runs, series.keep, strict=True)]
    return centred(runs[0] if len(runs) == 1 else np.concatenate(runs))


def community_drivers(
    voxels: Voxels, partition: Partition, exclude_driver: bool, chosen: np.ndarray | None = None
) -> list[Drivers]:
    """The `chosen` drivers, by default all, grouped by module."""
    fewer = "use fewer modules or submodules, whose means are among those variables"
    residual_dof(voxels.n_rows, partition.most_signals() + 2, voxels.order, fewer)
    means = Voxels(partition.means(voxels.values), partition.means(voxels.lengths))
    variables = np.arange(len(voxels.values)) if chosen is None else np.unique(chosen)
    module = partition.module[variables]
    return thread_map(
        lambda number: _module_drivers(
            voxels, partition, means, variables[module == number], exclude_driver
        ),
        np.unique(module).tolist(),
    )


def pairwise_drivers(voxels: Voxels, variables: np.ndarray) -> Drivers:
    """Drivers with an empty conditioning set."""
    order, n_rows = voxels.order, voxels.n_rows
    basis = np.empty((0, n_rows))
    vectors, _ = voxels.project(variables, basis, slice(order))
    dof = np.full(len(variables), n_rows - 1 - 2 * order)
    mix = _drivers_alone(len(variables), order)
    return Drivers(basis, np.empty((1, order, 0)), variables, variables * 0, vectors, mix, dof)


def gc_rows(voxels: Voxels, groups: list[Drivers]) -> np.ndarray:
    """GC from the groups' drivers, in column order, to every variable."""
    variables = np.sort(np.concatenate([drivers.variables for drivers in groups]))
    gc = np.empty((len(variables), len(voxels.values)))

    def fill(tile: slice) -> None:
        for drivers in groups:
            rows = np.searchsorted(variables, drivers.variables)
            gc[rows, tile] = np.log(drivers.ratios(drivers.targets(voxels, tile)))

    thread_map(fill, tiles(gc.shape[1]), "Granger causality")
    gc[np.arange(len(variables)), variables] = 0
    return gc


def residual_dofs(groups: list[Drivers]) -> np.ndarray:
    """The F-test's residual degrees of freedom for the groups' drivers, in column order."""
    variables = np.concatenate([drivers.variables for drivers in groups])
    return np.concatenate([drivers.dof for drivers in groups])[np.argsort(variables)]


def autocorrelations(
    voxels: Voxels, groups: list[Drivers], rows: Rows
) -> tuple[np.ndarray, np.ndarray]:
    """The effective test's b for the groups' drivers, in column order, and a for every variable."""
    nothing = np.empty((0, voxels.n_rows))
    parts = [(drivers, tile) for drivers in groups for tile in tiles(len(drivers.variables))]
    b = thread_map(lambda part: rows.of_sources(part[0].tested_pasts(part[1])), parts)
    a = thread_map(
        lambda tile: rows.of_targets(voxels.project(tile, nothing)[0][:, -1]),
        tiles(len(voxels.values)),
    )
    variables = np.concatenate([drivers.variables for drivers in groups])
    return np.concatenate(b)[np.argsort(variables)], np.concatenate(a)


def _module_drivers(
    voxels: Voxels, partition: Partition, means: Voxels, variables: np.ndarray, exclude_driver: bool
) -> Drivers:
    order, n_rows = voxels.order, voxels.n_rows
    module = partition.module[variables[0]]
    own = np.flatnonzero(partition.parent == module)
    submodule = np.searchsorted(own, partition.submodule[variables])
    # A mean is scaled by its members' length, so one that cancels out counts as no signal.
    signals = _scaled(
        partition.conditioning(means.values[:, :order], module),
        partition.conditioning(means.lengths[:, :order], module),
    )
    basis = orthonormalise(signals.reshape(1, -1, n_rows))[0][0]
    basis = basis[basis.any(axis=1)]
    directions = _own_directions(signals @ basis.T, len(own))
    vectors, _ = voxels.project(variables, basis, slice(order))
    mix = _drivers_alone(len(variables), order)
    rank = np.full(len(variables), len(basis))
    if exclude_driver:
        for number in np.unique(submodule):
            members = submodule == number
            size = np.count_nonzero(partition.submodule == own[number])
            shares = _scaled(
                voxels.values[variables[members], :order], size * means.lengths[own[number], :order]
            )
            mix[members], lost = _leave_out(
                signals[number], shares, directions[number] @ basis, vectors[members]
            )
            rank[members] -= lost
    dof = n_rows - 1 - 2 * order - rank
    return Drivers(basis, directions, variables, submodule, vectors, mix, dof)


def _own_directions(signals: np.ndarray, n_own: int) -> np.ndarray:
    """What each of the first `n_own` (signal, lag, axis) adds to all the other signals."""
    n_signals, order, n_axes = signals.shape
    own_last = np.stack([np.roll(signals, -1 - number, axis=0) for number in range(n_own)])
    own_last = own_last.reshape(n_own, n_signals * order, n_axes)
    return orthonormalise(own_last)[0][:, -order:]


def _leave_out(
    mean: np.ndarray, shares: np.ndarray, own: np.ndarray, vectors: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """What each driver adds to the mean without its share, and the dimensions that mean loses."""
    order = len(mean)
    # Everything below is on the 2 × order axes of W, then U.
    driver = np.concatenate([shares @ own.T, np.einsum("dlr,dkr->dlk", shares, vectors)], axis=2)
    rest = np.pad(mean @ own.T, ((0, 0), (0, order))) - driver
    lengths = np.sqrt(np.einsum("dlr,dlr->dl", shares, shares))
    both, _ = orthonormalise(np.concatenate([rest, _scaled(driver, lengths)], axis=1))
    return both[:, order:], own.any(axis=1).sum() - both[:, :order].any(axis=2).sum(axis=1)


def _drivers_alone(n_drivers: int, order: int) -> np.ndarray:
    """The mix with which a restricted model lacks just the driver's own past."""
    return np.tile(np.eye(order, 2 * order, order), (n_drivers, 1, 1))


def _scaled(vectors: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    return vectors / np.where(lengths > 0, lengths, 1)[..., None]
