"""Blind deconvolution of resting-state BOLD series (Wu et al., 2013a)."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import fft

from gcbook.arguments import check_choice, check_count, check_positive, check_tr
from gcbook.errors import InputError
from gcbook.hrf.basis import DURATION, canonical_basis, fir_basis, response_times
from gcbook.hrf.events import pseudo_events, standardise
from gcbook.hrf.lag_search import search_lags
from gcbook.hrf.shape import response_shape
from gcbook.parallel import thread_map, tiles
from gcbook.series import Labels, Runs, Series, as_series, is_run_list

_LONGEST_TR = 7.5  # leaves three samples after the onset, one for each canonical function
_FINEST_GRID = 100
_SHAPE_TIMES = response_times(0.2)
_BLOCK_VALUES = 2**16  # a block of series this large stays in the processor's cache
_LEAST_NOISE = 1e-12


@dataclass(frozen=True, repr=False, eq=False)
class DeconvolutionResult:
    """Estimated neural series and haemodynamic responses, with one value a variable.

    Attributes
    ----------
    neural
        The deconvolved series, in the shape and container of the input. It does not depend on
        the input's units.
    hrf
        The responses, (time, variable), in standard deviations of the detrended series.
    times
        The seconds since the response's onset of each row of `hrf`.
    lag
        Seconds from the response's onset to the BOLD peaks that served as events.
    height
        The response's largest deflection, in the units of `hrf`.
    time_to_peak, fwhm
        Seconds from onset to peak, and the full width at half maximum in seconds.
    n_events
        The number of pseudo-events.
    valid
        False where a series is flat or has no event. Its response and indices are then 0, and
        `neural` holds the detrended, z-scored series, not deconvolved.
    labels
        The variables' names, or their column numbers.
    """

    neural: Any
    hrf: np.ndarray
    times: np.ndarray
    lag: np.ndarray
    height: np.ndarray
    time_to_peak: np.ndarray
    fwhm: np.ndarray
    n_events: np.ndarray
    valid: np.ndarray
    labels: Labels

    def to_frame(self) -> pd.DataFrame:
        """One row a variable: lag, height, time_to_peak, fwhm, n_events and valid."""
        names = ("lag", "height", "time_to_peak", "fwhm", "n_events", "valid")
        index = pd.Index(self.labels, name="variable", tupleize_cols=False)
        return pd.DataFrame({name: getattr(self, name) for name in names}, index=index)

    def __repr__(self) -> str:
        text = f"{len(self.valid)} series, {int((~self.valid).sum())} flat or without events"
        if self.valid.any():
            text += f"; median time to peak {np.median(self.time_to_peak[self.valid]):.1f} s"
        return f"DeconvolutionResult({text})"


@dataclass(frozen=True)
class _Model:
    """Checked options, with the basis sampled for the fit and, finely, for the shape indices."""

    step: float
    lags: tuple[int, int]
    basis: np.ndarray
    fine_basis: np.ndarray
    threshold: float
    ar1: bool
    wiener: float | None


def deconvolve(
    x: Any,
    tr: float,
    *,
    keep: Any = None,
    threshold: float = 1.0,
    lag_range: tuple[float, float] = (0.0, 10.0),
    oversampling: int = 1,
    noise: str = "white",
    basis: str = "canonical",
    wiener: float | None = None,
) -> DeconvolutionResult:
    """Estimate each series' haemodynamic response from its own peaks, and remove it.

    Each series is detrended and z-scored, and its strict local maxima above `threshold` are
    taken as responses to events some lag earlier. A 30 s response is fitted at every lag, the
    lag with the least residual variance is kept, and a circular Wiener filter inverts the
    response. The defaults are the algorithm of Wu et al. (2013a). Later versions of the authors'
    rsHRF toolbox use ``lag_range=(4, 8), oversampling=3, noise="ar1", wiener=0.1``, though they
    choose the lag by another rule.

    The events come from the BOLD peaks themselves, so a pure delay of the response cannot be
    seen and is not removed. The response also absorbs any autocorrelation of the neural signal.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame, one 1-D series or a list of runs. Runs share
        each variable's response, but are standardised and filtered separately.
    tr
        The repetition time in seconds.
    keep
        One boolean a volume. Censored volumes give no event and are not fitted; the filter
        bridges them with straight lines, so censor them in later steps too.
    threshold
        The least height of a pseudo-event, in standard deviations.
    lag_range
        The shortest and longest lag to try, in seconds.
    oversampling
        Lags are tried in steps of ``tr / oversampling``.
    noise
        ``"white"``, or ``"ar1"`` to fit with first-order autoregressive noise.
    basis
        ``"canonical"``: the double gamma with its time and dispersion derivatives. ``"fir"``:
        one free value a volume (a second, if the TR is shorter). A free shape fits about as well
        at any long lag, so set the lag with `lag_range`.
    wiener
        The filter's noise term, as a fraction of the response's mean spectral power. By default
        it is the fit's residual variance.

    Returns
    -------
    DeconvolutionResult

    References
    ----------
    Wu, Liao, Stramaglia, Ding, Chen and Marinazzo (2013). Medical Image Analysis 17, 365–374.
    """
    tr = check_tr(tr)
    model = _model(tr, threshold, lag_range, oversampling, noise, basis, wiener)
    series = as_series(x, keep, min_variables=1, flat_ok=True)
    weights = _fitted_volumes(series, model, tr)
    neural = [np.empty(run.shape) for run in series.runs]
    width = max(_BLOCK_VALUES // series.n_volumes, 1)
    blocks = tiles(series.n_variables, width)
    work = partial(_deconvolve_block, series, model, weights, neural)
    parts = thread_map(work, blocks, "Deconvolving")
    fields = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
    return DeconvolutionResult(
        _like(x, neural, series), times=response_times(tr), labels=series.labels, **fields
    )


def check_runs(
    x: Any, tr: float, lag_range: Any, oversampling: int, noise: str, basis: str
) -> None:
    """Refuse what `deconvolve` would refuse with these options, without fitting anything."""
    model = _model(tr, 1.0, lag_range, oversampling, noise, basis, None)
    _fitted_volumes(as_series(x, min_variables=1, flat_ok=True), model, tr)


def _model(
    tr: float,
    threshold: Any,
    lag_range: Any,
    oversampling: Any,
    noise: Any,
    basis: Any,
    wiener: Any,
) -> _Model:
    if tr > _LONGEST_TR:
        raise InputError(
            f"A tr of {tr:g} s samples the response too sparsely to fit it. "
            f"Deconvolution needs a tr of at most {_LONGEST_TR:g} s."
        )
    if check_count(oversampling, "oversampling") > _FINEST_GRID:
        raise InputError(f"oversampling is {oversampling}, but at most {_FINEST_GRID}. Try 3.")
    is_fir = check_choice(basis, "basis", ("canonical", "fir")) == "fir"
    functions = partial(fir_basis, tr=tr) if is_fir else canonical_basis
    step = tr / oversampling
    phases = [functions(response_times(tr) - phase * step).T for phase in range(oversampling)]
    return _Model(
        step=step,
        lags=_lag_steps(lag_range, step),
        basis=np.ascontiguousarray(phases),
        fine_basis=functions(_SHAPE_TIMES).T,
        threshold=check_positive(threshold, "threshold"),
        ar1=check_choice(noise, "noise", ("white", "ar1")) == "ar1",
        wiener=None if wiener is None else check_positive(wiener, "wiener"),
    )


def _lag_steps(lag_range: Any, step: float) -> tuple[int, int]:
    try:
        shortest, longest = (float(lag) for lag in lag_range)
    except (TypeError, ValueError):
        shortest = longest = math.nan
    if not 0 <= shortest <= longest < DURATION:
        raise InputError(
            f"lag_range must be the shortest and longest lag in seconds, from 0 to under "
            f"{DURATION:g}, such as (4, 8), not {lag_range!r}."
        )
    first, last = math.ceil(shortest / step - 1e-6), math.floor(longest / step + 1e-6)
    if first > last:
        raise InputError(
            f"No multiple of the {step:g} s lag step lies between {shortest:g} and {longest:g} s. "
            "Widen lag_range or raise oversampling."
        )
    return first, last


def _fitted_volumes(series: Series, model: _Model, tr: float) -> np.ndarray:
    """Weigh the volumes that enter the fit by 1. With AR(1) noise each needs the one before."""
    _, n_functions, length = model.basis.shape
    needed = max(length, 2 * (n_functions + 1))
    masks = [keep & np.append(False, keep[:-1]) if model.ar1 else keep for keep in series.keep]
    for number, mask in enumerate(masks, start=1):
        if mask.sum() < needed:
            name = f"Run {number}" if len(masks) > 1 else "The series"
            raise InputError(
                f"{name} has {mask.sum()} usable volumes, but fitting a {DURATION:g} s response "
                f"at a tr of {tr:g} s needs at least {needed}. Use a longer run, and check that "
                "time runs down the rows and that tr is in seconds."
            )
    return np.concatenate(masks).astype(float)


def _deconvolve_block(
    series: Series, model: _Model, weights: np.ndarray, neural: list[np.ndarray], columns: slice
) -> dict[str, np.ndarray]:
    """Write some columns of `neural`, and return their fields of the result."""
    runs, peaks = [], []
    for run, keep in zip(series.runs, series.keep, strict=True):
        runs.append(standardise(run[:, columns].T, keep))
        peaks.append(pseudo_events(runs[-1], keep, model.threshold))
    joined, events = np.ascontiguousarray(np.hstack(runs)), np.hstack(peaks)
    bounds = np.cumsum([0, *(run.shape[1] for run in runs)])
    lag, coefficients, residual = search_lags(
        joined, events, model.basis, model.lags, weights, bounds, model.ar1
    )
    valid = coefficients.any(axis=1) & np.all([run.any(axis=1) for run in runs], axis=0)
    coefficients[~valid] = 0
    hrf = coefficients @ model.basis[0]
    if model.wiener is None:
        noise = residual / (weights.sum() - len(runs))
    else:
        noise = model.wiener * np.square(hrf).sum(axis=1)  # the mean of |H|², by Parseval
    for run, out in zip(runs, neural, strict=True):
        filtered = wiener_filter(run, hrf, noise)
        filtered[~valid] = run[~valid]
        out[:, columns] = filtered.T
    shape = response_shape((coefficients @ model.fine_basis).T, _SHAPE_TIMES)
    return {
        "hrf": hrf.T,
        "lag": lag * model.step * valid,
        "height": shape.height,
        "time_to_peak": shape.time_to_peak,
        "fwhm": shape.fwhm,
        "n_events": events.sum(axis=1),
        "valid": valid,
    }


def wiener_filter(series: np.ndarray, hrf: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Filter each row circularly by H* / (|H|² + noise), given its response and its noise term."""
    n_volumes = series.shape[1]
    transfer = fft.rfft(hrf, n_volumes)
    power = transfer.real**2 + transfer.imag**2 + np.maximum(noise, _LEAST_NOISE)[:, None]
    spectrum = fft.rfft(series)
    spectrum *= np.conjugate(transfer, out=transfer)
    spectrum *= np.reciprocal(power, out=power)
    return fft.irfft(spectrum, n_volumes, overwrite_x=True)


def _like(x: Any, runs: list[np.ndarray], series: Series) -> Any:
    """Put the runs in the container, and the column order, that `x` came in."""
    if isinstance(x, Series):
        return replace(series, runs=tuple(runs))
    if is_run_list(x):
        like = [_run_like(given, run, series.labels) for given, run in zip(x, runs, strict=True)]
        return Runs(like, series.keep) if isinstance(x, Runs) else like
    return _run_like(x, runs[0], series.labels)


def _run_like(given: Any, values: np.ndarray, labels: Labels) -> Any:
    if isinstance(given, pd.DataFrame):
        if tuple(given.columns) != labels:
            values = values[:, pd.Index(labels, tupleize_cols=False).get_indexer(given.columns)]
        return pd.DataFrame(values, given.index, given.columns, copy=False)
    if isinstance(given, pd.Series):
        return pd.Series(values[:, 0], given.index, name=given.name)
    return values[:, 0] if np.ndim(given) == 1 else values
