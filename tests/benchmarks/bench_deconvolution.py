"""Blind deconvolution against the authors' rsHRF toolbox, and at whole-brain size."""

import os
from unittest.mock import patch

import numpy as np
from scipy import signal, stats

from gcbook import deconvolve
from gcbook.simulate.bold import random_events, regional_hrfs, to_bold
from tests.benchmarks.harness import Measurement, best_time, isolated, one_thread_time

TR, N_VOLUMES, N_REGIONS, N_VOXELS = 2.0, 225, 90, 43_413
RSHRF_SETTINGS = {"lag_range": (4, 8), "oversampling": 3, "noise": "ar1", "wiener": 0.1}


def bold(n_series):
    events = random_events(N_VOLUMES, n_series, TR, rate=0.1, seed=0)
    return to_bold(events, regional_hrfs(TR), snr=2, seed=1)


def with_rshrf(x):
    """rsHRF's default steps for each series, without its file handling, filter or worker pool."""
    from rsHRF.basis_functions.basis_functions import get_basis_function
    from rsHRF.parameters import get_parameters
    from rsHRF.utils.default_parameters import default_parameters
    from rsHRF.utils.hrf_estimation import estimate_hrf

    settings = default_parameters | {"TR": TR, "dt": TR / 3, "localK": 1, "lag": np.arange(6, 13)}
    basis, x = get_basis_function(x.shape, settings), stats.zscore(x, ddof=1)
    for column in range(x.shape[1]):
        coefficients, _ = estimate_hrf(x, column, settings, len(x), basis)
        hrf = basis @ coefficients[: basis.shape[1]]
        get_parameters(hrf, settings["dt"])
        transfer = np.fft.fft(signal.resample_poly(hrf, 1, 3), len(x))
        power = np.abs(transfer) ** 2
        np.fft.ifft(transfer.conj() * np.fft.fft(x[:, column]) / (power + 0.1 * power.mean()))


def against_rshrf(x, theirs, description, options, at_least):
    deconvolve(x, TR, **options)
    with patch.dict(os.environ, GCBOOK_THREADS="1"):
        ours = best_time(lambda: deconvolve(x, TR, **options), repeats=20)
    return Measurement(
        f"Deconvolution of {N_REGIONS} series × {N_VOLUMES} volumes, {description}",
        theirs / ours,
        "× faster",
        "rsHRF",
        f"One core each, HRF fit, shape indices and filter: {1e6 * ours / N_REGIONS:.0f} µs a "
        f"series against {1e3 * theirs / N_REGIONS:.1f} ms for rsHRF at its defaults.",
        at_least=at_least,
    )


def whole_brain_seconds():
    x = np.tile(bold(N_VOXELS // 29), 29)
    deconvolve(x[:, :2], TR)
    return best_time(lambda: deconvolve(x, TR))


def run():
    x = bold(N_REGIONS)
    theirs = one_thread_time(lambda: with_rshrf(x))
    seconds, memory = isolated(whole_brain_seconds)
    task = f"Deconvolution of {N_VOXELS:,} voxels × {N_VOLUMES} volumes"
    return [
        against_rshrf(x, theirs, "the paper's algorithm", {}, 100),
        against_rshrf(x, theirs, "rsHRF's settings (TR/3 grid, AR(1))", RSHRF_SETTINGS, 30),
        Measurement(task, seconds, "s", "", "On all cores."),
        Measurement("The same, memory", memory, "GiB", "", "With its input."),
    ]
