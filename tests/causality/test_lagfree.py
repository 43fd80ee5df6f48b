import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gcbook
from gcbook.simulate.var import simulate_var


def test_partial_correlation_is_the_correlation_of_residuals():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(200, 5)) @ rng.normal(size=(5, 5)) + 9000
    design = np.column_stack([np.ones(200), x[:, 2:]])
    residuals = x[:, :2] - design @ np.linalg.lstsq(design, x[:, :2])[0]
    assert gcbook.partial_correlation(x).r[0, 1] == pytest.approx(np.corrcoef(residuals.T)[0, 1])


@pytest.mark.parametrize("memory", [0, 0.9])
def test_partial_correlation_holds_its_error_rate_on_autocorrelated_series(memory):
    rng = np.random.default_rng(1)
    draws = [simulate_var(memory * np.eye(5), 400, seed=rng) for _ in range(400)]
    p = np.array([gcbook.partial_correlation(x).p[np.triu_indices(5, 1)] for x in draws])
    assert 0.03 < (p < 0.05).mean() < 0.07


def test_the_skeleton_of_a_chain_has_no_shortcut():
    x = np.random.default_rng(0).normal(size=(1000, 3)).cumsum(axis=1)
    found = gcbook.partial_correlation(x).p < 0.001
    np.testing.assert_array_equal(found, np.eye(3, k=1) + np.eye(3, k=-1))


@pytest.mark.parametrize("weight", [0.6, -0.6])
def test_skewness_orients_upward_bursts_and_is_fooled_by_downward_ones(weight):
    x = np.random.default_rng(0).exponential(size=(5000, 2)) @ [[1, weight], [0, 1]]
    assert gcbook.skew_direction(x)[0, 1] > 0 > gcbook.skew_direction(-x)[0, 1]
    a, b = stats.zscore(x).T
    expected = np.mean(a * b) * np.mean(a * a * b - a * b * b)
    assert gcbook.skew_direction(x)[0, 1] == pytest.approx(expected)


def test_pooled_skewness_orients_netsim(mirror):
    cohort = gcbook.datasets.netsim(detrend=False)
    series, edges = cohort.series.values(), cohort.truth
    assert (np.mean([gcbook.skew_direction(x) for x in series], axis=0)[edges] > 0).mean() > 0.95


@given(st.integers(0, 10_000))
def test_units_run_baselines_and_censored_values_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    x, keep = rng.exponential(size=(120, 4)), rng.random(120) > 0.1
    spoilt = np.where(keep[:, None], x * 10.0 ** rng.integers(-6, 6, 4), np.nan)
    runs, changed = [x[:60], x[60:]], [spoilt[:60], spoilt[60:] + spoilt[keep][0]]
    for measure in (gcbook.skew_direction, lambda *a, **k: gcbook.partial_correlation(*a, **k).p):
        np.testing.assert_allclose(measure(changed, keep=keep), measure(runs, keep=keep), atol=1e-9)


def test_partial_correlation_refuses_what_it_cannot_invert():
    x = np.random.default_rng(0).normal(size=(20, 30))
    with pytest.raises(gcbook.InputError, match="needs more than 31, but there are 20"):
        gcbook.partial_correlation(x)
    with pytest.raises(gcbook.InputError, match="0, 2 are collinear"):
        gcbook.partial_correlation(x[:, [0, 1, 0]])
