"""Slow a recording down by discarding volumes, and restore its length by sinc interpolation."""

import numpy as np

from gcbook.series import Series


def decimate(series: Series, step: int) -> Series:
    """Keep one volume in `step`. Nothing is filtered first, so fast noise aliases as in a scan."""
    runs = tuple(run[::step] for run in series.runs)
    return Series(runs, series.labels, tuple(mask[::step] for mask in series.keep))


def sinc_interpolate(series: Series, step: int) -> Series:
    """Put `step` - 1 band-limited volumes after each one, taking each run as periodic.

    Censored volumes must hold finite values. A new volume is kept if both its neighbours are.
    """
    from scipy import signal  # takes longer to load than a study takes to check

    runs = tuple(signal.resample(run, len(run) * step) for run in series.runs)
    masks = []
    for mask in series.keep:
        fine = np.repeat(mask & np.append(mask[1:], True), step)
        fine[::step] = mask
        masks.append(fine)
    return Series(runs, series.labels, tuple(masks))
