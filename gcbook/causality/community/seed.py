"""Granger causality from a seed region to every other voxel."""

from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.causality.community.model import (
    community_drivers,
    gc_rows,
    lagged_voxels,
    pairwise_drivers,
)
from gcbook.causality.community.partition import Partition, as_partition
from gcbook.causality.information import rank_for_driver
from gcbook.causality.lagged import f_test, lagged, residual_dof
from gcbook.errors import InputError, listing
from gcbook.series import Series, as_series


def seed_granger(
    x: Any, region: Any, modules: Any = None, submodules: Any = None, order: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """GC from the mean of the columns `region` to each voxel, and its p: 0 and 1 inside the seed.

    It is pairwise, or PCGC-t given modules. For PCGC-t the seed belongs to the module that holds
    most of it, and all its voxels are left out of the community means.
    """
    series = as_series(x, flat_ok=True)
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
    return gc, f_test(gc, voxels.order, groups[0].dof)[1]


def seed_informative(
    x: Any, region: Any, order: int = 1, n: int = 10
) -> tuple[np.ndarray, np.ndarray]:
    """The columns outside the seed that say most about it, and their cumulative information."""
    series = as_series(x, flat_ok=True)
    inside = _inside(region, series.n_variables)
    design = lagged(_merged(series, inside), order)
    indices, information = rank_for_driver(design, design.n_variables - 1, check_count(n, "n"))
    return np.flatnonzero(~inside)[indices], information


def _inside(region: Any, n_variables: int) -> np.ndarray:
    """One boolean a column, from just that or from column numbers."""
    columns = np.atleast_1d(region)
    if columns.dtype == bool and columns.shape == (n_variables,):
        columns = np.flatnonzero(columns)
    if columns.size == 0:
        raise InputError(f"The seed selects none of the {n_variables} variables. Make it larger.")
    is_numbers = columns.ndim == 1 and columns.dtype.kind in "iu"
    if not is_numbers or columns.min() < 0 or columns.max() >= n_variables:
        raise InputError(
            f"The seed must be column numbers from 0 to {n_variables - 1}, or one boolean for each "
            f"of the {n_variables} variables, not {listing(columns.ravel().tolist())}."
        )
    inside = np.isin(np.arange(n_variables), columns)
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
