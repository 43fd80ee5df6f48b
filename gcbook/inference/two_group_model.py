"""The model of two groups and their covariates, and the refusal of one that cannot be fitted."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from gcbook.errors import InputError, counted, listing
from gcbook.inference.coding import as_term, model_columns
from gcbook.series import COLLINEAR, unit_columns

SMALLEST_GROUP = 3


def check_group_sizes(sizes: Mapping[str, int]) -> None:
    """Refuse a group that is too small to compare."""
    for group, size in sizes.items():
        if size < SMALLEST_GROUP:
            raise InputError(
                f"Group {group!r} has {counted(size, 'subject')}, but a comparison needs at least "
                f"{SMALLEST_GROUP}. Add subjects, or analyse the other group alone."
            )


def group_design(n_first: int, covariates: pd.DataFrame) -> np.ndarray:
    """`adjusted_design` of a table whose first rows are those of the reference group."""
    columns = [_covariate_columns(values) for _, values in covariates.items()]
    return adjusted_design((np.arange(len(covariates)) >= n_first) * 1.0, np.hstack(columns))


def _covariate_columns(values: pd.Series) -> np.ndarray:
    values = as_term(values)
    if values.isna().any():
        raise InputError(
            f"Covariate {values.name!r} is missing for {listing(values.index[values.isna()])}. "
            "Fill it in, or leave them out."
        )
    if values.nunique() < 2:
        raise InputError(f"Covariate {values.name!r} is the same for every subject. Leave it out.")
    return model_columns(values)


def adjusted_design(in_second: np.ndarray, covariates: np.ndarray) -> np.ndarray:
    """Orthonormal columns for the intercept, the covariates and, last, what is left of group.

    Covariates are ranked like the values, or a skewed one, such as motion, would go on confounding.
    """
    ranks = pd.DataFrame(covariates).rank().to_numpy()
    basis, sizes, _ = np.linalg.svd(np.column_stack([np.ones(len(ranks)), ranks]), False)
    nuisance = basis[:, sizes > 1e-9 * sizes[0]]
    if len(in_second) < nuisance.shape[1] + 3:
        raise InputError(
            f"{len(in_second)} subjects are too few for a group effect with {covariates.shape[1]} "
            f"covariate column(s), which needs {nuisance.shape[1] + 3}. Use fewer covariates."
        )
    group = in_second - nuisance @ (nuisance.T @ in_second)
    if group @ group < COLLINEAR * len(group):
        raise InputError(
            "The covariates tell the groups apart exactly, so no group effect is left to test. "
            "Leave out the covariate that repeats the group."
        )
    return np.column_stack([nuisance, unit_columns(group)])
