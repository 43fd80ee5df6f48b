"""Check one subject's autoregressive model: stability, white residuals and stationarity."""

from typing import Any

import numpy as np
from scipy import special

from gcbook.causality.lagged import Design, lagged, usable_rows
from gcbook.causality.spectra import spectral_radius
from gcbook.causality.var import check_residual_rank, fit_design
from gcbook.errors import InputError
from gcbook.series import COLLINEAR, Series, as_series, unit_columns

LEVEL = 0.05
# With fewer rows a coefficient than this, the joint portmanteau test rejects white noise.
ROWS_PER_COEFFICIENT = 8
# From this many, the joint model is still the one whose stability is checked.
ROWS_TO_FIT = 2
EXTRA_LAGS = 9
# The 5% point of the Dickey-Fuller statistic with an intercept, in long series.
DICKEY_FULLER_CRITICAL = -2.86


def check_model(x: Any, order: int = 1) -> dict[str, Any]:
    """Check the joint VAR, or each variable's own autoregression where the VAR is too large.

    Whiteness is a portmanteau test (Hosking's; Ljung and Box's for single variables), change a
    CUSUM test of the residuals and their squares, and unit roots an augmented Dickey-Fuller test.
    p-values of single variables are Bonferroni-corrected.

    The result is one row of a table. `model` says whose residuals were tested. `whiteness_p` is
    small when they are autocorrelated, and `change_p` when their mean or variance changes over
    time. `unit_roots` counts the variables in which a random walk cannot be ruled out.
    """
    series = as_series(x, min_variables=1)
    design = lagged(series, order)
    own_coefs, residuals, dickey_fuller = _own_past_fit(design)
    rows_a_coefficient = design.n_rows / (design.n_variables * design.order + 1)
    joint = False
    if rows_a_coefficient >= ROWS_TO_FIT and _has_full_rank(design):
        model, joint = fit_design(design), rows_a_coefficient >= ROWS_PER_COEFFICIENT
        radius, residuals = model.spectral_radius, model.residuals if joint else residuals
    else:
        radius = float(spectral_radius(own_coefs[:, :, None, None]).max())
    whiteness_p = _whiteness(residuals, _times(series, order), order, joint)
    change_p, unit_roots = _change(residuals), int((dickey_fuller > DICKEY_FULLER_CRITICAL).sum())
    return {
        "model": "joint" if joint else "own past",
        "spectral_radius": radius,
        "whiteness_p": whiteness_p,
        "change_p": change_p,
        "unit_roots": unit_roots,
        "stable": radius < 1,
        "white": whiteness_p >= LEVEL,
        "stationary": change_p >= LEVEL and unit_roots == 0,
    }


def _has_full_rank(design: Design) -> bool:
    try:
        check_residual_rank(design)
    except InputError:
        return False
    return True


def _own_past_fit(design: Design) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each variable's AR coefficients (variable, lag), residuals and Dickey-Fuller statistic."""
    inverse = np.linalg.pinv(
        np.einsum("tvk,tvl->vkl", design.past, design.past), rtol=COLLINEAR, hermitian=True
    )
    coefs = np.einsum("vkl,vl->vk", inverse, np.einsum("tvl,tv->vl", design.past, design.present))
    residuals = design.present - np.einsum("tvk,vk->tv", design.past, coefs)
    variance = (residuals**2).sum(axis=0) / design.residual_dof(1)
    error = np.sqrt(variance * inverse.sum(axis=(1, 2)))
    return coefs, residuals, (coefs.sum(axis=1) - 1) / np.maximum(error, COLLINEAR)


def _times(series: Series, order: int) -> np.ndarray:
    """Each row's time, with the runs set too far apart for any tested lag to span them."""
    rows = usable_rows(series.keep, order)
    run = np.searchsorted(np.cumsum([len(run) for run in series.runs]), rows, side="right")
    return rows + run * (order + EXTRA_LAGS)


def _whiteness(residuals: np.ndarray, times: np.ndarray, order: int, joint: bool) -> float:
    n_rows, n = residuals.shape
    unit = np.linalg.qr(unit_columns(residuals))[0] if joint else unit_columns(residuals)
    statistic, n_lags = np.zeros(1 if joint else n), 0
    for lag in range(1, order + min(EXTRA_LAGS, max(n_rows // 5, 1)) + 1):
        _, now, before = np.intersect1d(times, times + lag, True, return_indices=True)
        if len(now) == 0:
            continue
        n_lags += 1
        if joint:
            statistic += ((unit[now].T @ unit[before]) ** 2).sum() * n_rows**2 / len(now)
        else:
            correlation = (unit[now] * unit[before]).sum(axis=0)
            statistic += correlation**2 * n_rows * (n_rows + 2) / len(now)
    # The fit absorbs the first lags' correlations only as far as rows have their neighbours.
    absorbed = order * np.mean(np.diff(times) == 1)
    dof = max(n_lags - absorbed, 1) * (n * n if joint else 1)
    return _bonferroni(special.chdtrc(dof, statistic))


def _change(residuals: np.ndarray) -> float:
    """Scaled running sums follow a Brownian bridge while the mean and the variance hold still."""
    moments = np.hstack([residuals, unit_columns(residuals) ** 2])
    bridge = np.cumsum(unit_columns(moments - moments.mean(axis=0)), axis=0)
    return _bonferroni(special.kolmogorov(np.abs(bridge).max(axis=0)))


def _bonferroni(p: np.ndarray) -> float:
    return float(min(p.min() * p.size, 1))
