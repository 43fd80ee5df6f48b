import math

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.power import TTestPower

from gcbook import InputError, subjects_needed


def test_the_sample_size_gives_the_power_it_promises():
    samples = np.random.default_rng(0).normal(0.5, 1, (subjects_needed(0.5), 20_000))
    assert np.mean(stats.ttest_1samp(samples, 0).pvalue < 0.05) == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize(("effect", "alpha", "power"), [(0.3, 0.05, 0.8), (0.8, 0.01, 0.95)])
def test_it_agrees_with_statsmodels(effect, alpha, power):
    expected = TTestPower().solve_power(effect, alpha=alpha, power=power)
    assert subjects_needed(effect, alpha, power) == math.ceil(expected)


def test_the_ends_of_the_range():
    assert [subjects_needed(effect) for effect in (-0.5, 0.05, 50)] == [math.inf, math.inf, 3]
    with pytest.raises(InputError, match="power must lie between 0 and 1"):
        subjects_needed(0.5, power=80)
