"""Stability and frequency response of VAR coefficients, which are (lag, source, target)."""

from typing import Any

import numpy as np

from gcbook.arguments import check_tr
from gcbook.errors import InputError

# Wei et al. (2016) go up to 0.167 Hz at TR 3 s, which is the Nyquist frequency rounded up.
_ROUNDING_HZ = 0.001


def companion(coefs: np.ndarray) -> np.ndarray:
    """The matrix that advances the stacked past [x(t−1), …, x(t−m)], a column, by one volume."""
    *batch, order, n, _ = coefs.shape
    matrix = np.zeros((*batch, order * n, order * n))
    matrix[..., :n, :] = coefs.reshape(*batch, order * n, n).swapaxes(-1, -2)
    matrix[..., n:, :-n] = np.eye((order - 1) * n)
    return matrix


def spectral_radius(coefs: np.ndarray) -> np.ndarray:
    """The largest modulus among the model's poles. The model is stable when it is below 1."""
    return np.abs(np.linalg.eigvals(companion(coefs))).max(axis=-1)


def angles(freqs: Any, tr: float) -> np.ndarray:
    """Check frequencies in Hz, and convert them to radians a volume."""
    nyquist = 0.5 / check_tr(tr)
    try:
        hertz = np.atleast_1d(np.asarray(freqs, dtype=float))
    except (TypeError, ValueError):
        raise InputError(f"freqs must be a list of frequencies in Hz, not {freqs!r}.") from None
    if hertz.ndim != 1 or hertz.size == 0:
        raise InputError(f"freqs has shape {hertz.shape}. Give a flat list of frequencies in Hz.")
    if not (hertz.min() >= 0 and hertz.max() <= nyquist + _ROUNDING_HZ):
        raise InputError(
            f"freqs runs from {hertz.min():g} to {hertz.max():g} Hz, but at TR {tr:g} s they "
            f"must lie between 0 and the Nyquist frequency, {nyquist:.4g} Hz."
        )
    return np.pi * hertz / nyquist


def lag_polynomial(coefs: np.ndarray, radians: np.ndarray) -> np.ndarray:
    """I − Σ A(k) exp(−ikω), as (frequency, source, target). Its inverse is the transfer matrix."""
    phases = np.exp(-1j * np.outer(radians, np.arange(1, len(coefs) + 1)))
    return np.eye(coefs.shape[1]) - np.tensordot(phases, coefs, axes=1)


def in_units(coefs: np.ndarray, units: np.ndarray) -> np.ndarray:
    """The coefficients of the same system once each variable is divided by its entry of `units`."""
    return coefs * units[:, None] / units


def directed_coherence(coefs: np.ndarray, radians: np.ndarray) -> np.ndarray:
    """Partial directed coherence, unsquared, as (frequency, source, target)."""
    magnitude = np.abs(lag_polynomial(coefs, radians))
    return magnitude / np.linalg.norm(magnitude, axis=2, keepdims=True)
