"""Event-related responses of free shape: a general linear model with one regressor a lag."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from gcbook.arguments import check_tr
from gcbook.errors import InputError, counted
from gcbook.series import Labels, as_series

BASELINE = 6.0  # seconds modelled before each event
RESPONSE = 24.0  # and after it
_BRIEF = 1.0  # seconds; an event up to this long is an impulse
# Blocks hold almost no fast changes, so their response is linear between knots this far apart.
_KNOTS = 1.5

# A regressor that keeps less than this share of its squared length repeats the others.
_REPEATED = 1e-8


@dataclass(frozen=True, eq=False)
class EventResponse:
    """One subject's mean response to an event.

    Attributes
    ----------
    times
        Seconds from the event's onset, one TR apart.
    response
        (time, variable), in the units of the series.
    labels
        The variables' names, or their column numbers.
    """

    times: np.ndarray
    response: np.ndarray
    labels: Labels

    def to_frame(self) -> pd.DataFrame:
        """One row for each time and variable, with its response."""
        index = pd.MultiIndex.from_product([self.times, self.labels], names=["time", "variable"])
        return pd.DataFrame({"response": self.response.ravel()}, index).reset_index()


def event_response(
    x: Any,
    events: pd.DataFrame | Sequence[pd.DataFrame],
    tr: float,
    trial_types: Sequence[str] | None = None,
    *,
    keep: Any = None,
) -> EventResponse:
    """Fit a finite impulse response from −6 to 24 s, with a mean and a drift for each run.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs.
    events
        One table a run, as in BIDS: `onset` in seconds from the run's first volume, `duration`
        and perhaps `trial_type`. An event of up to 1 s counts as an impulse at the volume nearest
        its onset. A longer one counts as one such event a second, for as long as it lasts.
    tr
        The repetition time in seconds.
    trial_types
        The events whose common response is returned; by default, all. The rest share a second
        response, which is fitted beside it.
    keep
        One boolean a volume, False where it is censored.
    """
    series, tr = as_series(x, keep, min_variables=1, flat_ok=True), check_tr(tr)
    lags = np.arange(-round(BASELINE / tr), round(RESPONSE / tr))
    conditions = _conditions(events, len(series.runs), trial_types)
    is_block = np.concatenate([_durations(own[0]) > _BRIEF for own in conditions])
    step = int(_KNOTS / tr + 0.5) if 2 * is_block.sum() > len(is_block) else 1
    knots = np.unique([*lags[lags % max(step, 1) == 0], lags[0], lags[-1]])
    basis = sparse.csr_array([np.interp(lags, knots, unit) for unit in np.eye(len(knots))]).T
    regressors = sparse.vstack(
        [
            sparse.hstack([_stimulus(table, tr, lags, len(run)) @ basis for table in tables])
            for tables, run in zip(conditions, series.runs, strict=True)
        ]
    )
    drifts = sparse.block_diag(
        [np.vander(np.linspace(-1, 1, len(mask)), 2) * mask[:, None] for mask in series.keep], "csc"
    )
    drifts = drifts[:, np.repeat([mask.any() for mask in series.keep], 2)]
    kept = np.concatenate(series.keep)
    design = sparse.hstack([regressors, drifts], "csr")[kept]
    gram = (design.T @ design).toarray()
    coefficients = linalg.cho_solve(
        (_factor(gram, int(kept.sum())), True), design.T @ np.concatenate(series.runs)[kept]
    )
    return EventResponse(lags * tr, basis @ coefficients[: len(knots)], series.labels)


def _conditions(events: Any, n_runs: int, trial_types: Any) -> list[list[pd.DataFrame]]:
    """By run: the chosen events, and then the others if any run has some."""
    tables = [events] if isinstance(events, pd.DataFrame) else list(events)
    if len(tables) != n_runs:
        raise InputError(
            f"events has {counted(len(tables), 'table')} for {counted(n_runs, 'run')}. "
            "Give one a run."
        )
    wanted = [trial_types] if isinstance(trial_types, str) else list(trial_types or ())
    conditions = []
    for table in tables:
        for column in ["onset", "trial_type"] if wanted else ["onset"]:
            if column not in getattr(table, "columns", ()):
                raise InputError(f"Give each run's events as a DataFrame with a column {column}.")
        if not np.isfinite(pd.to_numeric(table["onset"], errors="coerce")).all():
            raise InputError("An event's onset is not a number. Give seconds, or drop the event.")
        chosen = np.ones(len(table), dtype=bool)
        if wanted:
            chosen = table["trial_type"].astype(str).isin(map(str, wanted)).to_numpy()
        conditions.append([table[chosen], table[~chosen]])
    has_others = any(len(others) for _, others in conditions)
    return conditions if has_others else [both[:1] for both in conditions]


def _durations(events: pd.DataFrame) -> np.ndarray:
    given = events.get("duration", pd.Series(0.0, events.index))
    return pd.to_numeric(given, errors="coerce").fillna(0).to_numpy(float)


def _stimulus(events: pd.DataFrame, tr: float, lags: np.ndarray, length: int) -> sparse.csr_array:
    """Volume × lag: how much stimulus there was that many volumes earlier."""
    volumes = np.arange(-lags[-1], length - lags[0])
    amount, edges = np.zeros(len(volumes)), (np.append(volumes, volumes[-1] + 1) - 0.5) * tr
    for onset, duration in zip(events["onset"].to_numpy(float), _durations(events), strict=True):
        if duration > _BRIEF:
            amount += np.diff(edges.clip(onset, onset + duration)) / _BRIEF
        else:
            amount += volumes == np.rint(onset / tr)
    return sparse.csr_array(amount[np.arange(length)[:, None] - lags + lags[-1]])


def _factor(gram: np.ndarray, n_rows: int) -> np.ndarray:
    factor, failed = linalg.lapack.dpotrf(gram, lower=True)
    if failed or (np.diag(factor) ** 2 <= _REPEATED * np.diag(gram)).any():
        raise InputError(
            f"The events do not determine a response from -{BASELINE:g} to {RESPONSE:g} s "
            f"({len(gram)} coefficients, {n_rows} volumes). Events must lie within the runs and "
            "come at irregular or long intervals; check that onsets are in seconds."
        )
    return factor
