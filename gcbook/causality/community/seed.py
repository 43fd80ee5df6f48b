"""Granger causality from a seed region to every other voxel."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.causality.community.model import (
    community_drivers,
    gc_rows,
    lagged_voxels,
    pairwise_drivers,
)
from gcbook.causality.community.partition import Partition, as_columns, as_partition
from gcbook.causality.information import rank_for_driver
from gcbook.causality.lagged import f_test, lagged, residual_dof
from gcbook.errors import InputError
from gcbook.series import Series, as_series


@dataclass(frozen=True, eq=False)
class SeedMap:
    """GC from the seed's mean to each voxel, and its p-value: 0 and 1 inside the seed."""

    gc: np.ndarray
    p: np.ndarray


def seed_granger(
    x: Any,
    region: Any,
    modules: Any = None,
    submodules: Any = None,
    order: int = 1,
    *,
    keep: Any = None,
) -> SeedMap:
    """Map the influence of the mean of the columns `region`: pairwise, or PCGC-t given modules.

    For PCGC-t the seed belongs to the module that holds most of it, and all its voxels are left
    out of the community means.
    """
    series = as_series(x, keep, flat_ok=True)
    inside = _inside(region, series.n_variables)
    merged = _merged(series, inside)
    voxels, driver = lagged_voxels(merged, order), np.array([merged.n_variables - 1])
    if modules is None and submodules is None:
        residual_dof(voxels.n_rows, 2, voxels.order)
        groups = [pairwise_drivers(voxels, driver)]
    else:
        partition = _seed_apart(as_partition(modules, submodules, series.labels), inside, merged)
        groups = community_drivers(voxels, partition, True, driver)
    gc = np.zeros(series.n_variables)
    gc[~inside] = gc_rows(voxels, groups)[0, :-1]
    return SeedMap(gc, f_test(gc, voxels.order, groups[0].dof)[1])


def seed_informative(
    x: Any, region: Any, order: int = 1, n: int = 10, *, keep: Any = None
) -> tuple[np.ndarray, np.ndarray]:
    """The columns outside the seed that say most about it, and their cumulative information."""
    series = as_series(x, keep, flat_ok=True)
    inside = _inside(region, series.n_variables)
    design = lagged(_merged(series, inside), order)
    indices, information = rank_for_driver(design, design.n_variables - 1, check_count(n, "n"))
    return np.flatnonzero(~inside)[indices], information


def _inside(region: Any, n_variables: int) -> np.ndarray:
    inside = np.zeros(n_variables, dtype=bool)
    inside[as_columns(region, "The seed", n_variables)] = True
    if inside.all():
        raise InputError(f"The seed covers all {n_variables} variables. Make it smaller.")
    return inside


def _merged(series: Series, inside: np.ndarray) -> Series:
    """The variables outside the seed, then the seed's mean."""
    runs = [np.column_stack([run[:, ~inside], run[:, inside].mean(axis=1)]) for run in series.runs]
    return Series(tuple(runs), tuple(range(runs[0].shape[1])), series.keep)


def _seed_apart(partition: Partition, inside: np.ndarray, merged: Series) -> Partition:
    """Make the seed's mean a submodule of its own, which PCGC-t drops for that driver."""
    modules = np.append(partition.module[~inside], np.bincount(partition.module[inside]).argmax())
    return as_partition(modules, np.append(partition.submodule[~inside], -1), merged.labels)
