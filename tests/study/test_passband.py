import numpy as np
import pytest
from scipy import signal

from gcbook import Cohort, InputWarning, check_quality

NOISE = np.random.default_rng(0).normal(size=(4, 400, 3))


def test_unfiltered_series_keep_every_frequency_above_the_lowest():
    quality = check_quality(Cohort.from_series(list(NOISE), 2))
    assert quality.passband() is None
    assert quality.passband(0.01)[[0, -1]] == pytest.approx([0.01, 0.25])


def test_the_band_ends_at_the_cut_off_if_most_subjects_are_filtered():
    filtered = signal.sosfiltfilt(signal.butter(8, 0.08, fs=0.5, output="sos"), NOISE, axis=1)
    with pytest.warns(InputWarning, match="low-pass"):
        most, one = (
            check_quality(Cohort.from_series([*filtered[:n], *NOISE[n:]], 2)) for n in (3, 1)
        )
    assert most.passband()[[0, -1]] == pytest.approx([0, 0.08], abs=0.01)
    assert one.passband() is None
