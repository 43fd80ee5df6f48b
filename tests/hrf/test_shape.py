import numpy as np
import pytest

from gcbook.errors import InputError
from gcbook.hrf.shape import response_shape


@pytest.mark.parametrize("height", [1e-9, 1.0, -300.0])
def test_a_gaussian_has_its_analytic_indices_at_any_scale(height):
    times = np.arange(-2, 20, 0.25)
    shape = response_shape(height * np.exp(-((times - 6.37) ** 2) / (2 * 2.0**2)), times)
    half, tenth = 2.0 * np.sqrt(2 * np.log([2, 10]))
    assert shape.height == pytest.approx(height, rel=1e-4)
    assert shape.time_to_peak == pytest.approx(6.37, abs=0.002)
    assert shape.fwhm == pytest.approx(2 * half, abs=0.005)
    assert shape.time_to_half == pytest.approx(6.37 - half, abs=0.005)
    assert shape.onset == pytest.approx(6.37 - tenth, abs=0.01)


def test_zero_and_unfinished_responses_are_finite():
    times = np.arange(11.0)
    shape = response_shape(np.column_stack([0 * times, times]), times)
    assert shape.time_to_peak.tolist() == [0, 10]
    assert shape.fwhm.tolist() == [0, 5]


def test_times_must_match():
    with pytest.raises(InputError, match="4 samples for 5 times"):
        response_shape(np.ones((4, 5)), np.arange(5))
