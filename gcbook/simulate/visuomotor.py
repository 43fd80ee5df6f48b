"""An event-related task with a known order of activation, after that of Lin et al. (2014)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import signal

from gcbook.arguments import check_count, check_positive, check_tr
from gcbook.errors import InputError
from gcbook.parallel import generator
from gcbook.simulate.bold import regional_hrfs, to_bold

_STIMULUS_SECONDS = 0.5
# With the stimulus, this response peaks at 3.6 s and is 4.6 s wide, as V does in their Table 1.
_TIME_TO_PEAK, _DISPERSION = 3.35, 1.15
_CARDIAC_HZ, _RESPIRATORY_HZ = (0.9, 1.3), (0.2, 0.35)
_PHASE_DRIFT = 0.3  # radians in a second: neither rhythm is a pure tone


def task_onsets(
    n_runs: int = 4, intervals: tuple[float, float] = (3, 16), seed: Any = None
) -> dict[str, list[np.ndarray]]:
    """Stimuli for the "left" and "right" hemisphere: one array of onsets for each 240 s run.

    They follow each other at random `intervals`, in seconds, and half go to each hemisphere.
    """
    if not 0 < intervals[0] <= intervals[1]:
        raise InputError(f"intervals must be a shortest and a longest time, not {intervals}.")
    rng = generator(seed)
    stimuli: dict[str, list[np.ndarray]] = {"left": [], "right": []}
    for _ in range(check_count(n_runs, "n_runs")):
        onsets = rng.uniform(*intervals, int(240 / intervals[0])).cumsum()
        onsets = rng.permutation(np.round(onsets[onsets < 240 - intervals[0]], 1))
        for runs, dealt in zip(stimuli.values(), np.array_split(onsets, 2), strict=True):
            runs.append(np.sort(dealt))
    return stimuli


def task_chain(
    onsets: Sequence[Any],
    delays: Sequence[float],
    *,
    thermal: Any = 0.3,
    cardiac: float = 0.0,
    respiratory: float = 0.0,
    vascular_delay: Any = 0.0,
    vascular_spread: float = 0.0,
    size_variation: float = 0.2,
    timing_variation: float = 0.05,
    tr: float = 0.1,
    run_seconds: float = 240.0,
    seed: Any = None,
) -> list[np.ndarray]:
    """One subject's BOLD runs, in which each 0.5 s stimulus passes along a chain of regions.

    Every region adds its own variation to the size and the timing that it inherits, so influence
    runs only down the chain.

    Parameters
    ----------
    onsets
        One array a run, of the stimuli's times in seconds.
    delays
        For each region, the seconds from a stimulus to its neural activity.
    thermal, cardiac, respiratory
        The standard deviations of white noise, which may be one a region, and of two rhythms,
        which reach each region at a random phase. One response has a peak of 1.
    vascular_delay, vascular_spread
        The seconds by which the vessels respond late, as one value or one a region, and the
        standard deviation of each region's delay between subjects.
    size_variation, timing_variation
        The standard deviations that each region adds to each trial: a share of the mean size,
        and seconds.
    tr, run_seconds
        The time step, and the length of a run. Keep the step well under a second, and discard
        volumes for a slower scan.
    seed
        A whole number or a generator.

    Returns
    -------
    list
        One array a run, time × region, with its mean and linear drift removed.
    """
    rng, tr, n_regions = generator(seed), check_tr(tr), len(delays)
    n_volumes = round(check_positive(run_seconds, "run_seconds") / tr)
    if not len(onsets) or any(np.ndim(times) != 1 for times in onsets):
        raise InputError("onsets must hold one array of times a run. For one run, pass [times].")
    if not {np.size(thermal), np.size(vascular_delay)} <= {1, n_regions}:
        raise InputError(f"Give thermal and vascular_delay one value, or {n_regions} like delays.")
    # No response may start before its stimulus, so a spread delays all regions alike.
    spread = vascular_spread * rng.standard_normal(n_regions)
    shift = np.add(vascular_delay, spread - spread.min())
    hrfs = regional_hrfs(tr, _TIME_TO_PEAK, _DISPERSION, shift)
    clean = []
    for times in onsets:
        sizes, jitters = rng.standard_normal((2, len(times), n_regions)).cumsum(axis=2)
        starts = np.add.outer(times, delays) + timing_variation * jitters
        clean.append(to_bold(_activity(starts, 1 + size_variation * sizes, tr, n_volumes), hrfs))
    runs = np.array(clean)
    runs += np.multiply(thermal, rng.standard_normal(runs.shape))
    runs += cardiac * _rhythm(_CARDIAC_HZ, runs.shape, tr, rng)
    runs += respiratory * _rhythm(_RESPIRATORY_HZ, runs.shape, tr, rng)
    return list(signal.detrend(runs, axis=1))


def _activity(starts: np.ndarray, areas: np.ndarray, tr: float, n_volumes: int) -> np.ndarray:
    """Boxcars, (volume, region), from (trial, region). They may start between two volumes."""
    n_regions, sizes = starts.shape[1], areas * tr / _STIMULUS_SECONDS
    steps = np.zeros((n_volumes + 2, n_regions))
    for edges, change in ((starts, sizes), (starts + _STIMULUS_SECONDS, -sizes)):
        late, volume = np.modf(np.clip(edges / tr, 0, n_volumes))
        np.add.at(steps, (volume.astype(int), np.arange(n_regions)), change * (1 - late))
        np.add.at(steps, (volume.astype(int) + 1, np.arange(n_regions)), change * late)
    return steps[:n_volumes].cumsum(axis=0)


def _rhythm(
    band: tuple[float, float], shape: tuple[int, ...], tr: float, rng: np.random.Generator
) -> np.ndarray:
    """One drifting oscillation of unit variance, which reaches each region at a random phase."""
    n_runs, n_volumes, n_regions = shape
    drift = _PHASE_DRIFT * np.sqrt(tr) * rng.standard_normal((n_runs, n_volumes, 1))
    phase = (2 * np.pi * rng.uniform(*band) * tr + drift).cumsum(axis=1)
    return np.sqrt(2) * np.cos(phase + rng.uniform(0, 2 * np.pi, n_regions))
