"""Find what spoils a lagged regression: constant or collinear regions, and low-pass filtering."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.series import Series, is_flat, unit_columns

# A unit-length region this near to others repeats them, up to the rounding of a saved table.
_ROUNDING = 1e-4
_EXACT = 1e-7
_FEW_REGIONS = 8
# Filtered series have less than this share of the power that their autocorrelation implies.
_STOP_BAND = 0.02
_TOP_BAND = 0.85
_N_FREQUENCIES = 33
_SAMPLED = 32  # variables
_SHORTEST = 24  # volumes in a row that show a spectrum


def check_varying(table: pd.DataFrame, source: str) -> None:
    """Refuse constant regions."""
    if flat := list(table.columns[is_flat(table.to_numpy())]):
        raise InputError(
            f"Region {listing(flat)} is constant in {source}, so it carries no signal. Leave it "
            "out with `exclude_regions`."
        )


def check_independent(runs: Sequence[pd.DataFrame], source: str) -> None:
    """Refuse a region that is a copy or a sum of others.

    Rank that is lost to short runs or to filtering is spread over many regions, and is no error.
    """
    centred = [run.to_numpy() - run.to_numpy().mean(axis=0) for run in runs]
    unit = unit_columns(np.concatenate(centred))
    columns = _copies(unit) or _combination(unit)
    if columns:
        *others, last = runs[0].columns[columns]
        raise InputError(
            f"Region {last!r} of {source} is collinear with {listing(others)}: it repeats their "
            "signal. Leave one of them out with `exclude_regions`."
        )


def _copies(unit: np.ndarray) -> list[int]:
    """Copies have the same projection on any direction, so sorting makes them neighbours."""
    order = np.argsort(np.abs(np.sin(np.arange(len(unit)) ** 2.0) @ unit))
    likeness = np.abs(np.einsum("ti,ti->i", unit[:, order[1:]], unit[:, order[:-1]]))
    pairs = np.flatnonzero(1 - likeness < _ROUNDING**2 / 2)
    return sorted(order[pairs[0] : pairs[0] + 2].tolist()) if len(pairs) else []


def _combination(unit: np.ndarray) -> list[int]:
    n_volumes, n_regions = unit.shape
    triangle = np.asarray(np.linalg.qr(unit[:, : n_volumes // 2], mode="r"))
    left = np.abs(np.diag(triangle))
    dependent = np.flatnonzero(left < _ROUNDING)
    if not len(dependent):
        return []
    column = int(dependent[0])
    weights = np.linalg.solve(triangle[:column, :column], triangle[:column, column])
    others = np.flatnonzero(np.abs(weights) > 10 * _ROUNDING).tolist()
    is_lone = len(dependent) <= 2 and left[column] < _EXACT and len(left) == n_regions
    return [*others, column] if len(others) <= _FEW_REGIONS or is_lone else []


def spectrum(runs: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The median region's power from 0 to the Nyquist frequency, and that power over AR(1)'s.

    Each region's power has mean 1. Its AR(1) spectrum has the same lag-1 autocorrelation.
    """
    length = 2 * (_N_FREQUENCIES - 1)
    units = (unit_columns(run - run.mean(axis=0)) for run in runs)
    power = np.sum([len(run) * _welch(run, length) for run in units], axis=0)
    power = power[:, power.any(axis=0)]
    power /= power.mean(axis=0)
    cosine = np.cos(2 * np.pi * np.arange(length) / length)[:, None]
    correlation = (power * cosine).mean(axis=0)
    expected = (1 - correlation**2) / (1 - 2 * correlation * cosine + correlation**2)
    one_side = slice(_N_FREQUENCIES)
    return np.median(power[one_side], axis=1), np.median((power / expected)[one_side], axis=1)


def _welch(run: np.ndarray, length: int) -> np.ndarray:
    """Two-sided power, as by scipy.signal, which takes longer to load than most analyses take."""
    size = min(length, len(run))
    window = np.hanning(size + 1)[:-1]
    segments = np.lib.stride_tricks.sliding_window_view(run, size, axis=0)[:: size - size // 2]
    spectra = np.fft.fft((segments - segments.mean(axis=2, keepdims=True)) * window, length)
    return (np.abs(spectra) ** 2).mean(axis=0).T / (window @ window)


def is_low_passed(series: Series) -> bool:
    """Whether a filter has emptied the top of the spectrum, in a sample of the variables."""
    step, stretches = -(-series.n_variables // _SAMPLED), []
    for run, mask in zip(series.runs, series.keep, strict=True):
        ends = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
        stretches += [run[start:stop, ::step] for start, stop in ends if stop - start >= _SHORTEST]
    varying = [stretch for stretch in stretches if not is_flat(stretch).all()]
    return bool(varying) and stop_frequency(spectrum(varying)[1], 1.0) is not None


def stop_frequency(excess: np.ndarray, tr: float) -> float | None:
    """The frequency in Hz above which a filter has removed the power, or None if none has.

    `excess` is the second result of `spectrum`.
    """
    frequencies = np.linspace(0, 0.5 / tr, len(excess))
    if np.median(excess[frequencies >= _TOP_BAND * frequencies[-1]]) >= _STOP_BAND:
        return None
    peak = int(np.argmax(excess))
    return float(frequencies[peak + np.argmax(excess[peak:] < _STOP_BAND)])
