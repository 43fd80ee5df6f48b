import numpy as np
import pytest

from gcbook.hrf.basis import response_times
from gcbook.hrf.shape import response_shape
from gcbook.simulate.bold import random_events, regional_hrfs, to_bold


def test_responses_peak_when_asked():
    hrfs = regional_hrfs(0.1, [4, 7, 5], [1, 1, 1.5], shift=[0, 0, 2])
    shape = response_shape(hrfs, response_times(0.1))
    np.testing.assert_allclose(shape.time_to_peak, [4, 7, 7], atol=0.02)
    np.testing.assert_allclose(shape.height, 1, atol=1e-3)


def test_bold_is_the_sampled_convolution_plus_noise_of_the_asked_size():
    events, hrfs = random_events(20000, 2, 0.5, 0.1, seed=0), regional_hrfs(0.5, [4, 6])
    assert events.sum() == pytest.approx(2000, rel=0.07)
    clean = to_bold(events, hrfs, every=4)
    expected = np.convolve(events[:, 1], hrfs[:, 1])[:20000:4]
    np.testing.assert_allclose(clean[:, 1], expected, atol=1e-12)
    noise = to_bold(events, hrfs, every=4, snr=[1, 4], seed=1) - clean
    np.testing.assert_allclose(clean.std(axis=0) / noise.std(axis=0), [1, 4], rtol=0.04)
