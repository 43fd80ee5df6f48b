"""A linear model of per-subject values, with family-wise p-values by permutation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count, check_fraction
from gcbook.errors import InputError, counted, listing
from gcbook.inference import permutation
from gcbook.inference.coding import refuse_stray_text
from gcbook.inference.components import neighbour_joints
from gcbook.inference.estimates import estimates, remainder
from gcbook.inference.model_matrix import ModelMatrix, means_by, model_matrix
from gcbook.parallel import generator, tiles
from gcbook.series import Labels, unit_columns


@dataclass(frozen=True, repr=False, eq=False)
class GroupResult:
    """The tested term at each value. Each array is shaped like one row of the values.

    Attributes
    ----------
    effect, low, high
        The mean, the later level minus the first, or the slope, with its 95% interval. For three
        levels or more, the widest difference between two, with Scheffé's interval.
    statistic
        t, or F for three levels or more.
    p, p_fdr
        Two-sided and parametric: uncorrected, and adjusted for the false discovery rate.
    p_fwe
        Corrected for the family of all values, by the largest statistic of each permutation.
    dof
        The residual degrees of freedom.
    term
        What `effect` is, in words, such as "group: patient − control".
    labels
        The columns of the values, if they were a DataFrame.
    clusters, p_cluster
        From a test with `neighbours`, and else None: each value's cluster, numbered from 1 by
        size, or 0 outside them all; and the family-wise p of that cluster's size.
    """

    effect: np.ndarray
    low: np.ndarray
    high: np.ndarray
    statistic: np.ndarray
    p: np.ndarray
    p_fdr: np.ndarray
    p_fwe: np.ndarray
    dof: int
    term: str
    labels: Labels | None
    clusters: np.ndarray | None = None
    p_cluster: np.ndarray | None = None

    @property
    def p_either(self) -> np.ndarray:
        """The better of `p_fwe` and any `p_cluster`, corrected for having looked at both."""
        if self.p_cluster is None:
            return self.p_fwe
        return np.minimum(2 * np.minimum(self.p_fwe, self.p_cluster), 1)

    def to_frame(self) -> pd.DataFrame:
        """One row a value, indexed by its label or its position."""
        names = ("effect", "low", "high", "statistic", "p", "p_fdr", "p_fwe")
        places = list(np.ndindex(self.p.shape)) if self.p.ndim > 1 else range(self.p.size)
        index = pd.Index(list(self.labels or places))
        return pd.DataFrame({name: getattr(self, name).ravel() for name in names}, index)

    def __repr__(self) -> str:
        found, n = np.count_nonzero(self.p_fwe < 0.05), np.count_nonzero(~np.isnan(self.p))
        return f"GroupResult({self.term}; {found} of {n} values at family-wise p < 0.05)"


def group_model(
    values: Any,
    design: pd.DataFrame | None,
    test: str | None,
    covariates: Sequence[str] = (),
    subject: str | None = None,
    n_permutations: int = 5000,
    seed: Any = None,
    *,
    neighbours: Any = None,
    forming_p: float = 0.01,
) -> GroupResult:
    """Test one term of a linear model at every value: links, leads, nodes or voxels.

    The residuals of the covariates' model are permuted (Freedman and Lane; Winkler et al., 2014):
    among subjects, or within each if the term varies within subjects. For a mean their signs are
    flipped, so it takes six subjects to reach a family-wise p of 0.05. The model assumes that the
    groups vary alike, which matters when their sizes differ; `study_model` does not assume it.

    Parameters
    ----------
    values
        One row for each row of `design`, of any shape. A value that is NaN in every row stays NaN,
        and one that does not vary gets a statistic of 0; neither counts in the corrections.
    design
        One row a subject, or a visit. None will do for a plain mean.
    test
        The column to test, or None for the mean. Numbers give a slope. Text and categories give
        levels: in a pandas category's order, or else sorted, so that "post" comes before "pre".
    covariates
        Columns to adjust for, coded in the same way. The mean is that at their average.
    subject
        The column that says whose each row is, if subjects have several. Each subject then has its
        own intercept where `test` varies within subjects, and covariates that do not vary cancel.
        A subject's rows with the same value of `test` are averaged.
    n_permutations, seed
        Of the family-wise p-values, none of which is below 1 / (n_permutations + 1).
    neighbours, forming_p
        A sparse matrix that says which values touch, such as voxels. Those of one sign with p
        under `forming_p` then form clusters, which are tested by size as in `StudyModel.fit`.

    Returns
    -------
    GroupResult
    """
    check_count(n_permutations, "n_permutations")
    rows, table = _checked(values, design)
    names = [covariates] if isinstance(covariates, str) else list(covariates or ())
    terms = [] if test is None else [test]
    for _, column in table.filter([*terms, *names]).items():
        refuse_stray_text(column)
    model = model_matrix(table, terms, names, subject)
    y, found, varies = fitted(rows, model, robust=False)
    if varies.any():
        found[-1, varies] = _freedman_lane(y, model, n_permutations, generator(seed))
    if neighbours is None:
        return _result(values, rows, found, model)
    by_size = robust_model(values, table, model, n_permutations, seed, neighbours, forming_p)
    return _result(values, rows, found, model, by_size.clusters, by_size.p_cluster)


def robust_model(
    values: Any,
    table: pd.DataFrame,
    model: ModelMatrix,
    n_permutations: int,
    seed: Any,
    neighbours: Any,
    forming_p: float,
) -> GroupResult:
    """`group_model` for people who differ in variance or are related, with clusters of values."""
    draws = permutation.draw_rows(
        model, check_count(n_permutations, "n_permutations"), generator(seed)
    )
    rows, forming_p = _checked(values, table)[0], check_fraction(forming_p, "forming_p")
    if neighbours is not None and neighbours.shape != (rows[0].size,) * 2:
        raise InputError(
            f"neighbours has shape {neighbours.shape}, but a row has {rows[0].size} values. Give "
            "a square matrix that says which values touch."
        )
    y, found, varies = fitted(rows, model)
    clusters, p_cluster = np.zeros(len(varies), int), np.ones(len(varies))
    if varies.any():
        joints = None if neighbours is None else neighbour_joints(neighbours)[varies]
        own = permutation.scan(y, model, draws, joints, forming_p)
        found[-1, varies], clusters[varies] = own.single.p(own.single.observed), own.labels
        p_cluster = np.append(1, own.components.p(own.components.observed))[clusters]
    more = () if neighbours is None else (clusters, p_cluster)
    return _result(values, rows, found, model, *(own.reshape(rows.shape[1:]) for own in more))


def fitted(
    rows: np.ndarray, model: ModelMatrix, robust: bool = True
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The model's rows of the values that vary, a result's seven arrays, and which values vary.

    The last array, of family-wise p-values, is left at 1.
    """
    y = means_by(rows.reshape(len(rows), -1), model.cells)
    known, robust = ~np.isnan(y[0]), robust and (model.compares_people or model.has_families)
    found, varies = np.full((7, y.shape[1]), np.nan), known.copy()
    found[:-1, known], varies[known] = estimates(y if known.all() else y[:, known], model, robust)
    found[-1, known] = 1
    return y if varies.all() else y[:, varies], found, varies


def _result(
    values: Any, rows: np.ndarray, found: np.ndarray, model: ModelMatrix, *clusters: Any
) -> GroupResult:
    effect, low, high, statistic, p, p_fdr, p_fwe = found.reshape(7, *rows.shape[1:])
    labels = tuple(values.columns) if isinstance(values, pd.DataFrame) else None
    about = model.dof, model.term, labels
    return GroupResult(effect, low, high, statistic, p, p_fdr, p_fwe, *about, *clusters)


def _checked(values: Any, design: pd.DataFrame | None) -> tuple[np.ndarray, pd.DataFrame]:
    try:
        rows = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"values must be numbers, the same count in each row ({error}).") from None
    table = pd.DataFrame(index=range(len(rows))) if design is None else pd.DataFrame(design)
    if len(rows) != len(table) or not rows.size:
        raise InputError(
            f"values has {counted(len(rows), 'row')} and design {len(table)}. Give one row of "
            "values for each row of the design."
        )
    index = values.index if isinstance(values, pd.DataFrame | pd.Series) else table.index
    if not index.equals(table.index) and set(index) == set(table.index):
        raise InputError("values and design list their rows in different orders. Sort them alike.")
    flat = rows.reshape(len(rows), -1)
    bad = ~np.isfinite(flat) & ~np.isnan(flat).all(axis=0)
    if bad.any():
        raise InputError(
            f"The values of {listing(table.index[bad.any(axis=1)])} are NaN or infinite where "
            "other rows' are not. Leave those rows out, or make that value NaN in every row."
        )
    return rows, table


def _freedman_lane(
    y: np.ndarray, model: ModelMatrix, n: int, rng: np.random.Generator
) -> np.ndarray:
    """Family-wise p-values, from the model's columns with random signs or shuffled in blocks."""
    n_tested, blocks = model.tested.shape[1], model.blocks
    left, basis, _ = remainder(y, model)
    basis = basis[:, -n_tested - model.covariates.shape[1] :]  # no shuffle moves the intercept
    if blocks is None:
        drawn = rng.choice((-1.0, 1.0), (n, 1, len(basis))) * basis.T
    else:
        orders = np.argsort(blocks + rng.random((n, len(blocks))), axis=1)
        drawn = np.ascontiguousarray(basis[orders].swapaxes(1, 2))
    unit = unit_columns(left)
    parts = [unit[:, at].copy() for at in tiles(unit.shape[1], permutation.COLUMNS)]
    largest = np.sort(permutation.explained(parts, drawn, n_tested)[0])
    share = ((basis[:, -n_tested:].T @ unit) ** 2).sum(axis=0)
    return (1 + n - np.searchsorted(largest, share - 1e-9)) / (1 + n)
