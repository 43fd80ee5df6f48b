"""Whose BOLD comes first, by statistics that change sign when time is reversed.

A pair's lead is the mean of x(t − lag) y(t) − y(t − lag) x(t). Whatever two series share at the
same instant cancels in it, however unequal their noise.
"""

from typing import Any

import numpy as np
from scipy import fft

from gcbook.arguments import check_count
from gcbook.causality.lagged import usable_rows
from gcbook.errors import InputError, counted
from gcbook.series import COLLINEAR, Series, as_series, is_flat

_LEAST_PAIRS = 8


def lead_map(x: Any, *, lag: int = 1, keep: Any = None) -> np.ndarray:
    """How far each variable's signal comes before that of the variables it correlates with.

    The value is the mean, over all other variables, of the pair's lead times its correlation. It
    changes sign when time is reversed, so `group_model` can test subjects' maps against zero. A
    faster vascular response or an earlier slice leads too: this does not show that one drives.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs. Each run is standardised.
    lag
        In volumes.
    keep
        One boolean a volume, False where it is censored.

    Returns
    -------
    numpy.ndarray
        One value a variable: positive where it leads the rest, and 0 if it is flat.
    """
    series = as_series(x, keep, flat_ok=True)
    values, now = standardised(series), paired_rows(series, lag)
    if series.n_variables <= len(values):
        products = values[now - lag].T @ values[now]
        total = ((products - products.T) * (values.T @ values)).sum(axis=1)
    else:  # through the inner products of the volumes, which are then the fewer
        gram, turned = values @ values.T, np.zeros((len(values), len(values)))
        turned[now - lag] += gram[now]
        turned[now] -= gram[now - lag]
        total = np.einsum("tv,tv->v", values, turned @ values)
    return total / (len(now) * np.concatenate(series.keep).sum() * (series.n_variables - 1))


def standardised(series: Series) -> np.ndarray:
    """The joined runs, each with mean 0 and variance 1, and 0 where it is censored or flat."""
    values, start = np.zeros((series.n_volumes, series.n_variables)), 0
    for run, mask in zip(series.runs, series.keep, strict=True):
        if mask.any():
            kept = run[mask]
            varies = ~is_flat(kept)
            kept -= kept.mean(axis=0)
            spread = np.sqrt(np.einsum("tv,tv->v", kept, kept) / len(kept))
            kept *= varies / np.where(spread > 0, spread, 1)
            values[start + np.flatnonzero(mask)] = kept
        start += len(run)
    return values


def effective_lengths(series: Series, pooled: bool = False) -> np.ndarray:
    """How many independent volumes each pair's correlation is worth (Bartlett, 1946).

    With `pooled`, one number, from the variables' mean spectrum.
    """
    n_kept = int(np.concatenate(series.keep).sum())
    n_lags, total = int(2 * np.sqrt(n_kept)), np.zeros((1, 1))
    for run in series.by_run(standardised(series)):
        size = fft.next_fast_len(len(run) + n_lags + 1, real=True)
        power = np.abs(fft.rfft(run, size, axis=0)) ** 2
        power = power.mean(axis=1, keepdims=True) if pooled else power
        total = total + fft.irfft(power, size, axis=0)[1 : n_lags + 1] / n_kept
    return n_kept / (1 + 2 * (total.T @ total).clip(0))


def paired_rows(series: Series, lag: int) -> np.ndarray:
    """Index, in the joined runs, each volume that has `lag` kept volumes of its run before it."""
    rows = usable_rows(series.keep, check_count(lag, "lag"))
    if len(rows) < _LEAST_PAIRS:
        raise InputError(
            f"Too few volumes: {len(rows)} have an unbroken past of {counted(lag, 'volume')}, and "
            f"a lead needs {_LEAST_PAIRS}. Lower the lag or add volumes, and check that time runs "
            "down the rows."
        )
    return rows


def lagged_correlations(series: Series, lag: int) -> tuple[np.ndarray, np.ndarray]:
    """The correlation at the same instant, and that of each source's past with each target."""
    values = standardised(series)
    instant = values.T @ values / np.concatenate(series.keep).sum()
    if lag == 0:
        return instant, instant
    now = paired_rows(series, lag)
    return instant, values[now - lag].T @ values[now] / len(now)


def lead_score(series: Series, lag: int) -> np.ndarray:
    """One subject's leads as z-scores, [source, target].

    A lead is a sum over frequencies, and without a lag each term is as likely to have either
    sign. So the sum is divided by the root of its terms' squares.
    """
    values, now = standardised(series), paired_rows(series, lag)
    spectra, weights = [], []
    for rows in np.split(now, np.flatnonzero(np.diff(now) > 1) + 1):
        stretch = values[rows[0] - lag : rows[-1] + 1]
        spectra.append(fft.rfft(stretch, axis=0, norm="ortho"))
        weights.append(np.sin(2 * np.pi * lag * fft.rfftfreq(len(stretch))))
    spectrum, weight = np.concatenate(spectra), np.concatenate(weights)[:, None]
    real, imaginary = weight * spectrum.real, spectrum.imag
    terms, both = imaginary.T @ real, real * imaginary
    squares = (imaginary**2).T @ real**2 - both.T @ both
    return (terms - terms.T) / np.sqrt(np.maximum(squares + squares.T, COLLINEAR * len(values)))
