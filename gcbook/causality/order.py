"""Choose the number of lags by BIC, AIC or leave-one-out prediction."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_choice, check_count
from gcbook.causality.bases import check_stochastic, collinear_error, own_bases
from gcbook.causality.lagged import Design, affordable_order, lagged
from gcbook.errors import InputError
from gcbook.series import COLLINEAR, Labels, as_series

_BATCH_VALUES = 2_000_000


@dataclass(frozen=True, repr=False, eq=False)
class OrderSelection:
    """A criterion at orders 1, 2, …; lower is better.

    Attributes
    ----------
    scores
        The criterion at each order, averaged over the models fitted.
    by_variable
        Each variable's best order, over the models that hold it.
    labels
        The variables' names, or their column numbers.
    criterion
        "bic", "aic" or "loo".
    """

    scores: np.ndarray
    by_variable: np.ndarray
    labels: Labels
    criterion: str

    @property
    def order(self) -> int:
        """The best order, at least 1."""
        return int(np.argmin(self.scores)) + 1

    def to_frame(self) -> pd.DataFrame:
        """One row an order, with its score."""
        return pd.DataFrame({"order": range(1, len(self.scores) + 1), self.criterion: self.scores})

    def __repr__(self) -> str:
        return f"OrderSelection(order {self.order} of 1 to {len(self.scores)} by {self.criterion})"


def select_order(
    x: Any,
    max_order: int = 8,
    criterion: str = "bic",
    conditioning: str = "full",
    *,
    keep: Any = None,
) -> OrderSelection:
    """Compare autoregressions of order 1 to `max_order` on the same rows.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs.
    max_order
        The highest order tried. Orders above 1 that need more than one coefficient for every two
        rows are left out, because AIC and BIC fail there.
    criterion
        "bic", "aic", or "loo" for the mean log of the leave-one-out squared prediction error.
    conditioning
        "full" for one model of all variables, "none" for one of each pair, "own" for one of each
        variable alone.
    keep
        One boolean a volume, False where it is censored.
    """
    check_choice(criterion, "criterion", ("bic", "aic", "loo"))
    check_choice(conditioning, "conditioning", ("full", "none", "own"))
    series = as_series(x, keep, min_variables=2 if conditioning == "none" else 1)
    width = {"full": series.n_variables, "none": 2, "own": 1}[conditioning]
    highest = affordable_order(series, check_count(max_order, "max_order"), width, rows_each=2)
    design = lagged(series, highest)
    if design.residual_dof(width) < width and criterion != "loo":
        raise InputError(
            f"Too few volumes: {criterion.upper()} for {width} variables needs {2 * width + 1} "
            f"usable rows, but there are {design.n_rows}. Use conditioning='none' to choose the "
            "order, and partial conditioning for the analysis."
        )
    first_lag = Design(design.present, design.past[:, :, :1], design.labels)
    check_stochastic(first_lag, own_bases(first_lag))
    models = np.array(list(combinations(range(series.n_variables), width)))
    batches = -(-models.size * design.order * design.n_rows // _BATCH_VALUES)
    unit = design.normalised()
    scores = np.concatenate(
        [_scores(unit, batch, criterion) for batch in np.array_split(models, batches) if len(batch)]
    )
    totals = np.zeros((series.n_variables, design.order))
    np.add.at(totals, models, scores[:, None])
    return OrderSelection(scores.mean(axis=0), totals.argmin(axis=1) + 1, series.labels, criterion)


def _scores(design: Design, models: np.ndarray, criterion: str) -> np.ndarray:
    """The criterion, (model, order). With columns sorted by lag, one QR fits every order."""
    rows, width = design.n_rows, models.shape[1]
    q, r = np.linalg.qr(design.past[:, models].transpose(1, 0, 3, 2).reshape(len(models), rows, -1))
    repeated = np.diagonal(r, axis1=1, axis2=2) ** 2 <= COLLINEAR
    for model in models[repeated[:, :width].any(axis=1)][:1]:
        raise collinear_error(Design(design.present, design.past[:, :, :1], design.labels), model)
    residual = design.present[:, models].transpose(1, 0, 2).copy()
    leverage = np.full((len(models), rows, 1), 1 / rows)
    scores = np.empty((len(models), design.order))
    for lag in range(design.order):
        block = q[:, :, lag * width : (lag + 1) * width]
        residual -= block @ (block.mT @ residual)
        if criterion == "loo":
            leverage += (block**2).sum(axis=2, keepdims=True)
            press = ((residual / np.maximum(1 - leverage, COLLINEAR)) ** 2).sum(axis=1)
            scores[:, lag] = np.log(press).mean(axis=1)
        else:
            penalty = np.log(rows) if criterion == "bic" else 2
            coefficients = width * (width * (lag + 1) + 1)
            fit = np.linalg.slogdet(residual.mT @ residual)[1]
            scores[:, lag] = fit + penalty * coefficients / rows
        scores[repeated[:, : (lag + 1) * width].any(axis=1), lag] = np.inf
    return scores
