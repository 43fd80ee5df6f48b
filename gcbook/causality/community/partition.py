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

    def means(self, values: np.ndarray) -> np.ndarray:
        """Average the variables, along the first axis, within each submodule."""
        return _group_means(values, self.submodule)

    def conditioning(self, means: np.ndarray, module: int) -> np.ndarray:
        """The module's submodule means, then each other module's mean of submodule means."""
        others = np.delete(_group_means(means, self.parent), module, axis=0)
        return np.concatenate([means[self.parent == module], others])

    def most_signals(self) -> int:
        """The size of the largest conditioning set."""
        n_submodules = np.bincount(self.parent)
        return int(n_submodules.max()) + len(n_submodules) - 1


def as_partition(modules: Any, submodules: Any, labels: Labels) -> Partition:
    """Check one integer label a variable in each array. A submodule counts within its module."""
    module = _numbered(modules, "modules", labels)
    within = _numbered(submodules, "submodules", labels)
    _, first, submodule = np.unique(
        module * len(labels) + within, return_index=True, return_inverse=True
    )
    return Partition(submodule, module[first])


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
