"""The model of two groups and their covariates, and the refusal of one that cannot be fitted."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gcbook.causality.lagged import COLLINEAR
from gcbook.errors import InputError, counted, listing
from gcbook.io.tables.covariates import is_numbered_category, missing_codes
from gcbook.series import unit_columns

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
    columns = [_covariate_columns(name, values) for name, values in covariates.items()]
    return adjusted_design((np.arange(len(covariates)) >= n_first) * 1.0, np.hstack(columns))


def missing_code(name: Any, codes: Mapping[Any, float]) -> InputError:
    """The refusal of a covariate that holds these codes, by subject."""
    return InputError(
        f"Covariate {name!r} is {min(codes.values()):g} for {listing(codes)}, which is a code for "
        "a missing value. Fill it in, or leave them out with `exclude_subjects`. If it is a real "
        "score, add 0.001 to it."
    )


def _covariate_columns(name: Any, values: pd.Series) -> np.ndarray:
    """One column for a number, and one for each level but the first of a category."""
    missing = values.isna() | values.isin([np.inf, -np.inf])
    if missing.any():
        raise InputError(
            f"Covariate {name!r} is missing for {listing(values.index[missing])}. Fill it in, or "
            "leave them out with `exclude_subjects`."
        )
    if values.nunique() < 2:
        raise InputError(f"Covariate {name!r} is the same for every subject. Leave it out.")
    if pd.api.types.is_numeric_dtype(values):
        if (is_code := missing_codes(values.astype(float))).any():
            raise missing_code(name, values[is_code].to_dict())
        if not is_numbered_category(name, values):
            return values.to_numpy(dtype=float)[:, None]
    is_text = pd.to_numeric(values, errors="coerce").isna()
    if 0 < is_text.mean() < 0.5:
        raise InputError(
            f"Covariate {name!r} mixes numbers with text ({listing(values[is_text].unique())}). "
            "Make it all numbers, or all names of categories."
        )
    return pd.get_dummies(values.astype(str).str.casefold(), drop_first=True).to_numpy(dtype=float)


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
