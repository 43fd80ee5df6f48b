"""A linear model of per-subject values, with family-wise p-values by permutation."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from gcbook.causality.results import fdr
from gcbook.checks import check_count
from gcbook.errors import InputError, counted, listing
from gcbook.inference.design import Design, build_design, centred, means_by
from gcbook.parallel import generator, thread_map, tiles
from gcbook.series import Labels

_FLAT = 1e-10  # a value whose residuals are this small beside it does not vary
_EXACT = 1e-15
_COLUMNS, _PERMUTATIONS = 512, 256  # a tile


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
) -> GroupResult:
    """Test one term of a linear model at every value: links, leads, nodes or voxels.

    The residuals of the covariates' model are permuted (Freedman and Lane; Winkler et al., 2014):
    among subjects, or within each if the term varies within subjects. For a mean their signs are
    flipped, so it takes six subjects to reach a family-wise p of 0.05. The model assumes that the
    groups vary alike, which matters when their sizes differ.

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

    Returns
    -------
    GroupResult
    """
    check_count(n_permutations, "n_permutations")
    rows, table = _checked(values, design)
    names = [covariates] if isinstance(covariates, str) else list(covariates or ())
    model = build_design(table, test, names, subject)
    y = means_by(rows.reshape(len(rows), -1), model.cells)
    known = ~np.isnan(y[0])
    found = np.full((7, y.shape[1]), np.nan)
    found[:, known] = _fit(y[:, known], model, n_permutations, generator(seed))
    effect, low, high, statistic, p, p_fdr, p_fwe = found.reshape(7, *rows.shape[1:])
    labels = tuple(values.columns) if isinstance(values, pd.DataFrame) else None
    return GroupResult(effect, low, high, statistic, p, p_fdr, p_fwe, model.dof, model.term, labels)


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


def _fit(y: np.ndarray, model: Design, n_permutations: int, rng: np.random.Generator) -> np.ndarray:
    """The seven arrays of a result, for the columns of `y`."""
    n_tested, size = model.tested.shape[1], np.linalg.norm(y, axis=0)
    basis, triangle = np.linalg.qr(np.column_stack([model.covariates, model.tested]))
    nuisance, tested = basis[:, :-n_tested], basis[:, -n_tested:]
    left = y if model.blocks is None else centred(y, model.blocks)
    left = left - nuisance @ (nuisance.T @ left)
    along, length = tested.T @ left, np.linalg.norm(left, axis=0)
    varies = (length > _FLAT * size) & (np.ptp(y, axis=0) > _FLAT * size)
    variance = (
        np.maximum(((left - tested @ along) ** 2).sum(axis=0), _EXACT * length**2) / model.dof
    )
    f = np.divide((along**2).sum(axis=0) / n_tested, variance, np.zeros(len(size)), where=varies)
    effect, spread = _effect(along, np.linalg.inv(triangle[-n_tested:, -n_tested:]))
    margin = spread * np.sqrt(variance * n_tested * special.fdtri(n_tested, model.dof, 0.95))
    p = special.fdtrc(n_tested, model.dof, f)
    p_fdr, p_fwe = np.ones((2, len(p)))
    if varies.any():
        p_fdr[varies] = fdr(p[varies])
        orders = _rearranged(basis, model.blocks, n_permutations, rng)
        largest = np.sort(_largest_shares(left[:, varies] / length[varies], orders, n_tested))
        share = (along[:, varies] ** 2).sum(axis=0) / length[varies] ** 2
        reached = n_permutations - np.searchsorted(largest, share - 1e-9)
        p_fwe[varies] = (1 + reached) / (1 + n_permutations)
    statistic = f if n_tested > 1 else np.copysign(np.sqrt(f), effect)
    return np.array([effect, effect - margin, effect + margin, statistic, p, p_fdr, p_fwe])


def _effect(along: np.ndarray, inverse: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The coefficient, or the widest difference of levels, and its error over the residuals' SD."""
    levels = np.vstack([np.zeros(len(inverse)), inverse])
    contrasts = np.array([later - first for first, later in combinations(levels, 2)])
    differences = contrasts @ along
    widest = np.abs(differences).argmax(axis=0)
    effect = np.take_along_axis(differences, widest[None], axis=0)[0]
    return np.abs(effect) if len(inverse) > 1 else effect, np.linalg.norm(contrasts, axis=1)[widest]


def _rearranged(
    basis: np.ndarray, blocks: np.ndarray | None, n: int, rng: np.random.Generator
) -> np.ndarray:
    """The model's columns with random signs, or shuffled within blocks: (draw, column, row)."""
    if blocks is None:
        return rng.choice((-1.0, 1.0), (n, 1, len(basis))) * basis.T
    orders = np.argsort(blocks + rng.random((n, len(blocks))), axis=1)
    places = np.argsort(np.argsort(blocks, kind="stable"))
    return np.ascontiguousarray(basis[orders[:, places]].swapaxes(1, 2))


def _largest_shares(unit: np.ndarray, orders: np.ndarray, n_tested: int) -> np.ndarray:
    """For each draw, the most that the term explains of any column's remainder. F rises with it."""

    def largest(columns: slice) -> np.ndarray:
        values, found = np.ascontiguousarray(unit[:, columns]), np.empty(len(orders))
        for draws in tiles(len(orders), _PERMUTATIONS):
            squares = orders[draws].reshape(-1, len(unit)) @ values
            squares = np.square(squares, out=squares).reshape(-1, orders.shape[1], values.shape[1])
            shares = squares[:, -1] if n_tested == 1 else squares[:, -n_tested:].sum(axis=1)
            if orders.shape[1] > n_tested:
                shares /= np.maximum(1 - squares[:, :-n_tested].sum(axis=1), _FLAT)
            found[draws] = shares.max(axis=1)
        return found

    return np.max(thread_map(largest, tiles(unit.shape[1], _COLUMNS), "Permutations"), axis=0)
