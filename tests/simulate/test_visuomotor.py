import numpy as np
import pandas as pd
import pytest
from scipy import signal

from gcbook import InputError, event_response, response_shape
from gcbook.simulate import task_chain, task_onsets

TR, CLEAN = 0.1, {"delays": (0, 0), "size_variation": 0, "timing_variation": 0, "thermal": 0}
ONSETS = task_onsets(seed=0)["left"]


def recorded(**settings):
    return task_chain(ONSETS, **CLEAN | settings, seed=1)


def test_stimuli_follow_the_papers_design():
    stimuli = task_onsets(50, seed=0)
    runs = [np.sort(np.concatenate(run)) for run in zip(*stimuli.values(), strict=True)]
    intervals = np.concatenate([np.diff(run) for run in runs])
    assert 2.9 < intervals.min() < intervals.max() < 16.1
    assert np.mean([len(run) for run in runs]) == pytest.approx(24, abs=1)
    with pytest.raises(InputError, match="a shortest and a longest"):
        task_onsets(intervals=(16, 3))


def test_responses_have_the_timing_of_the_papers_table():
    series = recorded(delays=(0, 0.2, 0.2, 0.5, 0.7))
    assert [run.shape for run in series] == [(2400, 5)] * 4
    fit = event_response(
        series, [pd.DataFrame({"onset": run, "duration": 0}) for run in ONSETS], TR
    )
    shape = response_shape(fit.response, fit.times)
    np.testing.assert_allclose(shape.time_to_half, [1.7, 1.9, 1.9, 2.2, 2.4], atol=0.1)
    np.testing.assert_allclose([shape.time_to_peak[0], shape.fwhm[0]], [3.6, 4.6], atol=0.1)
    np.testing.assert_allclose(shape.height, 1, atol=0.02)


def test_neural_and_vascular_delays_give_the_same_bold_signal():
    neural, vascular = recorded(delays=(0, 0.25)), recorded(vascular_delay=(0, 0.25))
    np.testing.assert_allclose(neural, vascular, atol=0.003)
    assert np.abs(np.diff(neural)).max() > 0.05


@pytest.mark.parametrize("setting", ["size_variation", "timing_variation", "vascular_spread"])
def test_each_kind_of_variation_alone_makes_regions_differ(setting):
    assert np.abs(np.diff(recorded())).max() < 1e-9
    assert np.abs(np.diff(recorded(**{setting: 0.2}))).max() > 0.01


@pytest.mark.parametrize(
    ("source", "band", "share"),
    [("thermal", (0, 2.5), 0.5), ("cardiac", (0.8, 1.4), 1), ("respiratory", (0.1, 0.45), 1)],
)
def test_each_noise_has_its_size_and_its_band(source, band, share):
    noise = np.subtract(recorded(**{source: 0.4}), recorded())
    assert noise.std() == pytest.approx(0.4, rel=0.02)
    hertz, power = signal.periodogram(noise, 1 / TR, axis=1)
    within = power[:, (hertz >= band[0]) & (hertz <= band[1])].sum() / power.sum()
    assert within == pytest.approx(share, abs=0.06)
