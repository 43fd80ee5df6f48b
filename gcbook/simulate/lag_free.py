"""Series like the given ones in everything but their lags."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import fft

from gcbook.parallel import generator
from gcbook.series import Runs, as_series, is_run_list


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
    for run, mask, given in zip(
        series.runs, series.keep, x if is_run_list(x) else [x], strict=True
    ):
        cosines = fft.dct(_interpolated(run, mask), axis=0, norm="ortho")
        cosines[1:] *= rng.choice((-1.0, 1.0), (len(run) - 1, 1))
        values = fft.idct(cosines, axis=0, norm="ortho", overwrite_x=True)
        if isinstance(given, pd.DataFrame):
            made.append(pd.DataFrame(values, given.index, list(series.labels)))
        else:
            made.append(values.reshape(np.shape(given)))
    return Runs(made, series.keep) if is_run_list(x) else made[0]


def _interpolated(run: np.ndarray, mask: np.ndarray) -> np.ndarray:
    if mask.all() or not mask.any():
        return np.nan_to_num(run)
    kept = np.flatnonzero(mask)
    place = np.interp(np.arange(len(run)), kept, np.arange(len(kept)))
    before, after, share = kept[place.astype(int)], kept[np.ceil(place).astype(int)], place % 1
    return run[before] + share[:, None] * (run[after] - run[before])
