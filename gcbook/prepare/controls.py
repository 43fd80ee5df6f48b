"""Series like the given ones, on which an analysis should find nothing, or the opposite."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import fft

from gcbook.arguments import check_choice
from gcbook.parallel import generator
from gcbook.prepare.motion import interpolate
from gcbook.series import Runs, as_series, is_run_list

CONTROLS = ("noise", "no_lags", "reversed")


def as_control(x: Any, control: str | None, seed: Any = None) -> Any:
    """What the `control` parameter makes of a series: an array, a DataFrame or a list of runs.

    None leaves it as it is. "noise" is white noise with each variable's mean and variance,
    "no_lags" is `without_lags`, and "reversed" plays each run backwards.
    """
    if control is None:
        return x
    if check_choice(control, "control", CONTROLS) == "no_lags":
        return without_lags(x, seed)
    series, rng = as_series(x, min_variables=1, flat_ok=True), generator(seed)
    if control == "reversed":
        return _like(x, [run[::-1] for run in series.runs], [mask[::-1] for mask in series.keep])
    noise = [rng.normal(run.mean(axis=0), run.std(axis=0), run.shape) for run in series.runs]
    return _like(x, noise, series.keep)


def without_lags(x: Any, seed: Any = None, *, keep: Any = None) -> Any:
    """A random series with each variable's spectrum and all zero-lag correlations, but no lag.

    Each run is split into cosines, and each cosine gets a random sign, the same in all variables.
    That keeps the real part of the cross-spectrum. A direction that a method finds here is false.
    Skew, bursts and responses to events are lost too.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs. For a whole cohort, use
        ``cohort.map(lambda run: without_lags(run, rng))``.
    seed
        A number or a generator.
    keep
        One boolean a volume, False where it is censored. Such volumes are interpolated first.

    Returns
    -------
    The same shape and container as `x`.
    """
    series, rng = as_series(x, keep, min_variables=1, flat_ok=True), generator(seed)
    made = []
    for run, mask in zip(series.runs, series.keep, strict=True):
        filled = interpolate(run, mask) if mask.any() else np.nan_to_num(run)
        cosines = fft.dct(filled, axis=0, norm="ortho")
        cosines[1:] *= rng.choice((-1.0, 1.0), (len(run) - 1, 1))
        made.append(fft.idct(cosines, axis=0, norm="ortho", overwrite_x=True))
    return _like(x, made, series.keep)


def _like(x: Any, runs: list[np.ndarray], keep: Any) -> Any:
    """Put the runs in the container that `x` came in."""
    given = x if is_run_list(x) else [x]
    made = [
        pd.DataFrame(run, old.index, given[0].columns)
        if isinstance(given[0], pd.DataFrame) and isinstance(old, pd.DataFrame)
        else run.reshape(np.shape(old))
        for run, old in zip(runs, given, strict=True)
    ]
    return Runs(made, list(keep)) if is_run_list(x) else made[0]
