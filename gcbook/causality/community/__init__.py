"""Granger causality conditioned on community means (PCGC-t), as dense matrices."""

from typing import Any

import numpy as np

from gcbook.causality.community.model import (
    autocorrelations,
    centred_volumes,
    community_drivers,
    gc_rows,
    lagged_voxels,
    residual_dofs,
)
from gcbook.causality.community.partition import as_partition
from gcbook.causality.effective import Rows, effective_dof, inflation, is_effective, warn_of_f_test
from gcbook.causality.results import GrangerResult, tested
from gcbook.errors import InputError
from gcbook.memory import GIB, available_memory
from gcbook.series import as_series, unit_columns

_BYTES_A_PAIR = 48  # gc, f, p, the degrees of freedom and two temporaries


def community_granger(
    x: Any,
    modules: Any,
    submodules: Any,
    order: int = 1,
    exclude_driver: bool = True,
    *,
    test: str = "f",
    keep: Any = None,
) -> GrangerResult:
    """Granger causality of every pair, conditioned on community means (PCGC-t).

    Each driver is conditioned on the submodule means of its own module, and on one signal for
    each other module: the mean of its submodule means (Wu et al., 2013b, PLoS ONE 8:e73670). The
    target's own past is always in the model. Means are taken of the values as given, so
    standardise variables that differ in units.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs. Flat variables, and pairs that
        duplicate each other, get a GC of 0.
    modules, submodules
        One integer label a column in each. A submodule label counts within its module.
    order
        The number of lags.
    exclude_driver
        Leave the driver out of its submodule's mean; a submodule that holds only the driver is
        then dropped. False leaves it in (PCGC-ti), which suits large submodules only: a driver
        alone in its submodule is conditioned on itself, and gets 0.
    test, keep
        As for `granger`.

    Returns
    -------
    GrangerResult
        `gc`, `f` and `p`, each [source, target]. Community means that repeat one another count
        once in the degrees of freedom; the driver and the target always count. For a whole brain,
        use `granger_density`.
    """
    series = as_series(x, keep, flat_ok=True)
    partition = as_partition(modules, submodules, series.labels)
    _check_fits(series.n_variables)
    voxels = lagged_voxels(series, order)
    groups = community_drivers(voxels, partition, exclude_driver)
    dof = residual_dofs(groups)[:, None]
    if is_effective(test):
        b, a = autocorrelations(voxels, groups, Rows(series, voxels.order))
        dof = effective_dof(inflation(b, a), voxels.n_rows, dof)
    else:
        warn_of_f_test(series)
    gc = gc_rows(voxels, groups)
    return tested(gc, dof, series.labels, voxels.order, method_name(exclude_driver), test)


def driver_rows(
    x: Any, modules: Any, submodules: Any, drivers: np.ndarray, order: int, exclude_driver: bool
) -> np.ndarray:
    """The rows `drivers` of `community_granger(...).gc`, without the others."""
    series = as_series(x, flat_ok=True)
    partition = as_partition(modules, submodules, series.labels)
    chosen, rows = np.unique(drivers, return_inverse=True)
    voxels = lagged_voxels(series, order)
    return gc_rows(voxels, community_drivers(voxels, partition, exclude_driver, chosen))[rows]


def most_typical(x: Any, modules: Any, submodules: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each submodule's column closest to its mean, and each column's correlation with its mean."""
    series = as_series(x, flat_ok=True)
    partition = as_partition(modules, submodules, series.labels)
    values = centred_volumes(series)
    means = unit_columns(partition.means(values.T).T)
    r = np.einsum("tv,tv->v", unit_columns(values), means[:, partition.submodule])
    ranked = np.argsort(-r, kind="stable")
    return ranked[np.unique(partition.submodule[ranked], return_index=True)[1]], r


def method_name(exclude_driver: bool) -> str:
    """The paper's name for the variant."""
    return "PCGC-t" if exclude_driver else "PCGC-ti"


def _check_fits(n_variables: int) -> None:
    needed, free = _BYTES_A_PAIR * n_variables**2, available_memory()
    if needed > free:
        raise InputError(
            f"The matrices of {n_variables:,} variables need {needed / GIB:.3g} GiB, but "
            f"{free / GIB:.3g} GiB is free. Use granger_density, which never holds them."
        )
