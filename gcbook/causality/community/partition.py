"""Modules and their submodules, as checked and numbered labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.errors import InputError, listing
from gcbook.series import Labels


@dataclass(frozen=True)
class Partition:
    """`submodule` numbers each variable's submodule across modules; `parent` gives its module."""

    submodule: np.ndarray
    parent: np.ndarray

    @property
    def module(self) -> np.ndarray:
        return self.parent[self.submodule]

    @property
    def n_modules(self) -> int:
        return int(self.parent[-1]) + 1

    def means(self, values: np.ndarray) -> np.ndarray:
        """Average the variables, along the first axis, within each submodule."""
        return _group_means(values, self.submodule)

    def conditioning(self, means: np.ndarray, module: int) -> np.ndarray:
        """The module's submodule means, then each other module's mean of submodule means."""
        others = np.delete(_group_means(means, self.parent), module, axis=0)
        return np.concatenate([means[self.parent == module], others])

    def most_signals(self) -> int:
        """The size of the largest conditioning set."""
        return int(np.bincount(self.parent).max()) + self.n_modules - 1


def as_partition(modules: Any, submodules: Any, labels: Labels) -> Partition:
    """Check one integer label a variable in each array. A submodule counts within its module."""
    module = _numbered(modules, "modules", labels)
    within = _numbered(submodules, "submodules", labels)
    _, first, submodule = np.unique(
        module * len(labels) + within, return_index=True, return_inverse=True
    )
    return Partition(submodule, module[first])


def as_columns(chosen: Any, name: str, n_variables: int) -> np.ndarray:
    """Column numbers, from column numbers or from one boolean a column."""
    columns = np.atleast_1d(chosen)
    if columns.dtype == bool and columns.shape == (n_variables,):
        columns = np.flatnonzero(columns)
    if columns.size == 0:
        raise InputError(
            f"{name} selects none of the {n_variables} variables. Choose at least one."
        )
    is_numbers = columns.ndim == 1 and columns.dtype.kind in "iu"
    if not is_numbers or columns.min() < 0 or columns.max() >= n_variables:
        raise InputError(
            f"{name} must be column numbers from 0 to {n_variables - 1}, or one boolean for each "
            f"of the {n_variables} variables, not {listing(columns.ravel().tolist())}."
        )
    return columns


def _numbered(given: Any, name: str, labels: Labels) -> np.ndarray:
    if isinstance(given, pd.Series) and given.index.is_unique and set(given.index) == set(labels):
        given = given.loc[list(labels)]
    values = np.asarray(given)
    if values.shape != (len(labels),):
        raise InputError(
            f"{name} has shape {values.shape}, but the series has {len(labels)} variables. Give "
            "one integer label a column, and check that time runs down the rows."
        )
    whole = values.dtype.kind in "biu" or (
        values.dtype.kind == "f" and np.isfinite(values).all() and (values % 1 == 0).all()
    )
    if not whole:
        raise InputError(
            f"{name} must hold integer labels, but it holds {listing(pd.unique(values).tolist())}. "
            "Number the groups, and resample an atlas by nearest neighbour."
        )
    return np.unique(values, return_inverse=True)[1]


def _group_means(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    weights = 1 / np.bincount(groups)[groups]
    averaging = sparse.csr_array((weights, (groups, np.arange(len(groups)))))
    return (averaging @ values.reshape(len(values), -1)).reshape(-1, *values.shape[1:])
