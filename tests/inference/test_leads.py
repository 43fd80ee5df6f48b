import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal, stats

from gcbook import InputError, lead_map, lead_test
from gcbook.series import Runs
from gcbook.simulate import without_lags
from tests.community_cases import filtered

BAND = [0.04, 0.32]
PAIRS = np.triu_indices(6, 1)


def red(rng, *shape):
    return signal.lfilter([1], [1, -0.7], rng.normal(size=shape), axis=0)


def mixed(rng, n_volumes=200):
    """Six views of two signals at the same instant, under unequal noise."""
    weights = np.array([[1, 1, 1, 0.5, 0, 0], [0, 0, 0.5, 1, 1, -1]])
    return red(rng, n_volumes, 2) @ weights + rng.normal(size=(n_volumes, 6)) * np.tile(
        [0.2, 1, 2], 2
    )


def linked(rng, weight=0.3, n_volumes=200):
    x = red(rng, n_volumes, 3)
    x[:, 1] += signal.lfilter([0, weight], [1, -0.7], x[:, 2])
    return pd.DataFrame(x, columns=list("abc"))


@pytest.mark.parametrize("n_subjects", [1, 6])
@pytest.mark.parametrize("form", ["raw", "band-passed", "censored"])
def test_it_holds_its_level_where_signals_are_shared_without_a_lag(form, n_subjects):
    rng, p = np.random.default_rng(0), []
    for _ in range(200 if n_subjects == 1 else 120):
        cohort = np.hstack([mixed(rng) for _ in range(n_subjects)])
        cohort = np.hsplit(cohort if form == "raw" else filtered(cohort, BAND), n_subjects)
        keep = rng.random((n_subjects, 200)) > (0.1 if form == "censored" else 0)
        result = lead_test(cohort, keep=keep)
        p.append(np.column_stack([result.p[PAIRS], result.p_fdr[PAIRS]]))
    assert 0.025 < np.mean(np.array(p)[..., 0] < 0.05) < 0.07
    assert np.mean(np.array(p)[..., 1].min(axis=1) < 0.05) <= 0.1


@pytest.mark.parametrize("weight", [0.3, -0.3])
@pytest.mark.parametrize(("n_subjects", "n_volumes"), [(1, 1500), (12, 200)])
def test_it_names_the_leader_of_a_band_passed_link_of_either_sign(weight, n_subjects, n_volumes):
    rng = np.random.default_rng(1)
    cohort = [linked(rng, weight, n_volumes).apply(filtered, band=BAND) for _ in range(n_subjects)]
    result = lead_test(cohort)
    assert np.argwhere(result.supported(0.01)).tolist() == [[2, 1]]
    table = result.to_frame()
    assert table.loc[0, ["source", "target"]].tolist() == ["c", "b"] and len(table) == 3
    assert table.p.is_monotonic_increasing and (table.lead > 0).all()
    assert_allclose(lead_test([x[::-1] for x in cohort]).lead, -result.lead, atol=1e-12)


def test_a_white_source_leads_although_the_pair_is_uncorrelated():
    for seed in range(10):
        x = np.random.default_rng(seed).normal(size=(300, 2))
        x[1:, 0] += 0.6 * x[:-1, 1]
        assert lead_test([x]).supported()[1, 0]


def test_it_is_a_t_test_of_the_subjects_lagged_products():
    rng = np.random.default_rng(2)
    cohort = [stats.zscore(linked(rng).to_numpy()) for _ in range(6)]
    leads = [np.mean(x[:-2, 2] * x[2:, 1] - x[:-2, 1] * x[2:, 2]) for x in cohort]
    result = lead_test(cohort, lag=2)
    assert_allclose(result.by_subject[:, 2, 1], leads)
    assert result.p[1, 2] == pytest.approx(stats.ttest_1samp(leads, 0).pvalue)


def test_copies_of_one_subject_and_short_runs_are_refused():
    x = linked(np.random.default_rng(0))
    with pytest.raises(InputError, match="the same data"):
        lead_test([x, x, x])
    with pytest.raises(InputError, match="Subject 2: Too few volumes"):
        lead_test([x, x[:6]])


@given(st.sampled_from([5, 90]), st.integers(1, 3), st.integers(0, 99))
def test_the_map_is_the_mean_of_lead_times_correlation(n_variables, lag, seed):
    rng = np.random.default_rng(seed)
    runs = [red(rng, 30, n_variables) * 5 + 100, red(rng, 25, n_variables)]
    keep = [np.arange(30) != 12, np.ones(25, bool)]
    runs[0][12] = np.nan
    z = [(run - np.nanmean(run, axis=0)) / np.nanstd(run, axis=0) for run in runs]
    stretches = [z[0][:12], z[0][13:], z[1]]
    past, now = (np.vstack([s[part] for s in stretches]) for part in (np.s_[:-lag], np.s_[lag:]))
    lead = (past.T @ now - now.T @ past) / len(now)
    expected = (lead * np.corrcoef(np.vstack(stretches).T)).sum(axis=1) / (n_variables - 1)
    assert_allclose(lead_map(runs, lag=lag, keep=keep), expected, atol=1e-12)
    backwards = Runs([run[::-1] for run in runs], [mask[::-1] for mask in keep])
    assert_allclose(lead_map(backwards, lag=lag), -expected, atol=1e-12)


def test_the_map_is_positive_at_a_sender_negative_at_a_receiver_and_zero_where_flat():
    values = lead_map(linked(np.random.default_rng(0), n_volumes=2000).assign(flat=7.0))
    assert values[2] > 10 * abs(values[0]) and values[1] < -10 * abs(values[0]) and values[3] == 0


def test_the_lag_free_null_keeps_correlations_and_spectra_and_loses_the_lead():
    rng = np.random.default_rng(3)
    cohort = [linked(rng, 0.6, 400).apply(filtered, band=0.4) + 9 for _ in range(12)]
    null = [without_lags(x, rng) for x in cohort]
    assert_allclose(null[0].cov(), cohort[0].cov())
    assert_allclose(null[0].mean(), cohort[0].mean())
    before, after = (
        signal.welch(np.array(c), nperseg=32, axis=1)[1].mean(axis=0) for c in (cohort, null)
    )
    assert_allclose(after[:7], before[:7], rtol=0.15)
    assert after[-1].max() < 1e-4 * after.max()  # an emptied band stays empty
    assert lead_test(cohort).supported().any() and not lead_test(null).supported().any()
    assert list(null[0].columns) == list("abc")


def test_the_null_keeps_runs_and_their_censoring():
    x = red(np.random.default_rng(0), 50, 2)
    x[7] = np.nan
    null = without_lags(Runs([x[:20], x[20:]], np.arange(50) != 7), seed=0)
    assert [run.shape for run in null] == [(20, 2), (30, 2)] and not null.keep[0][7]
    assert np.isfinite(null[0]).all()
