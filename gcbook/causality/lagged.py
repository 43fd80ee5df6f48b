"""The lagged design and the F-test that every Granger variant shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gcbook.arguments import check_count
from gcbook.errors import InputError, counted
from gcbook.series import Labels, Series, is_flat, unit_columns

# Fewer p-values would not repay compiling the code that interpolates them.
_MANY_PAIRS = 50_000

_FEWER_VARIABLES = (
    "use partial conditioning on fewer variables (conditioning='informative' with a small "
    "n_conditioning)"
)


@dataclass(frozen=True)
class Design:
    """Regression rows, each column centred, which fits the intercept.

    `present` is (row, variable). `past` is (row, variable, lag), with lag 1 first.
    """

    present: np.ndarray
    past: np.ndarray
    labels: Labels

    @property
    def n_rows(self) -> int:
        return self.past.shape[0]

    @property
    def n_variables(self) -> int:
        return self.past.shape[1]

    @property
    def order(self) -> int:
        return self.past.shape[2]

    def normalised(self) -> "Design":
        """Scale each column to unit length (flat ones to zero), which leaves GC unchanged."""
        return Design(unit_columns(self.present), unit_columns(self.past), self.labels)

    def residual_dof(self, n_predictors: int) -> int:
        """Degrees of freedom left by the pasts of `n_predictors` variables and the intercept."""
        return residual_dof(self.n_rows, n_predictors, self.order)


def usable_rows(keep: Sequence[np.ndarray], order: int) -> np.ndarray:
    """Index, in the joined runs, each volume whose last `order` volumes are kept and in its run."""
    rows, start = [], 0
    for mask in keep:
        censored = np.concatenate([[0], np.cumsum(~mask)])
        times = np.arange(order, len(mask))
        rows.append(start + times[censored[times + 1] == censored[times - order]])
        start += len(mask)
    return np.concatenate(rows)


def lagged(series: Series, order: int) -> Design:
    """Build the design. No lag spans a run boundary or a censored volume."""
    order = check_count(order, "order")
    rows = usable_rows(series.keep, order)
    residual_dof(len(rows), 1, order)
    values = series.runs[0] if len(series.runs) == 1 else np.concatenate(series.runs)
    past = np.empty((len(rows), series.n_variables, order))
    for lag in range(order):
        past[:, :, lag] = centred(values[rows - lag - 1])
    return Design(centred(values[rows]), past, series.labels)


def centred(columns: np.ndarray) -> np.ndarray:
    """Remove each column's mean in place, and leave a flat one at exactly zero."""
    flat = is_flat(columns)
    columns -= columns.mean(axis=0)
    columns[:, flat] = 0
    return columns


def residual_dof(n_rows: int, n_predictors: int, order: int, fewer: str = _FEWER_VARIABLES) -> int:
    """Rows minus coefficients, intercept included. Refuses a model that leaves none.

    `fewer` tells the user how to get a model with fewer predictors.
    """
    coefficients = n_predictors * order + 1
    if n_rows <= coefficients:
        remedy = "Lower the order or add volumes" + (f", or {fewer}" if n_predictors > 2 else "")
        raise InputError(
            f"Too few volumes: {n_rows} usable rows for a model with {coefficients} coefficients "
            f"({counted(n_predictors, 'variable')} × order {order}, and an intercept). {remedy}. "
            "Check too that time runs down the rows."
        )
    return n_rows - coefficients


def affordable_order(series: Series, order: int, n_predictors: int, rows_each: int) -> int:
    """The highest order, from 1 to `order`, that leaves `rows_each` rows for each coefficient."""
    for lags in range(min(order, series.n_volumes), 1, -1):
        if len(usable_rows(series.keep, lags)) >= rows_each * (n_predictors * lags + 1):
            return lags
    return 1


def f_test(gc: np.ndarray, order: int, dof: int | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """F and p for gc = ln(RSS restricted / RSS full), on (order, dof) degrees of freedom."""
    f = np.expm1(gc) * (dof / order)
    p = None
    if np.ndim(gc) == 2 and gc.size > _MANY_PAIRS:
        from gcbook.causality.tails import interpolated_p  # loads numba

        p = interpolated_p(gc, order, dof)
    if p is None:
        return f, special.fdtrc(order, dof, f)
    beyond = np.unravel_index(np.flatnonzero(np.isnan(p)), p.shape)
    p[beyond] = special.fdtrc(order, np.broadcast_to(dof, p.shape)[beyond], f[beyond])
    return f, p


def critical_gc(alpha: float, order: int, dof: Any) -> Any:
    """The gc at which the F-test gives p = alpha. Accurate far into the tail."""
    return -np.log(special.betaincinv(dof / 2, order / 2, alpha))
