import numpy as np
import pytest
from scipy import stats

from gcbook import InputError, direction_test, granger
from gcbook.inference import direction
from gcbook.simulate.var import simulate_var
from gcbook.simulate.visuomotor import task_chain

ONE_WAY = np.array([[[0.5, 0.3], [0, 0.5]]])


def var_cohort(coefs, n_subjects=10, n_volumes=200, seed=0):
    rng = np.random.default_rng(seed)
    return [simulate_var(coefs, n_volumes, seed=rng) for _ in range(n_subjects)]


def fast_cohort(rng, delays, thermal=0.3):
    onsets = (np.sort(rng.uniform(5, 220, (1, 24))) for _ in range(12))
    return [task_chain(own, delays, thermal=thermal, seed=rng) for own in onsets]


@pytest.mark.parametrize("method", direction.METHODS)
def test_source_leads_in_a_one_way_system(method):
    result = direction_test(var_cohort(ONE_WAY), method=method, n_surrogates=50, seed=0)
    assert result.difference[0, 1] == -result.difference[1, 0] > 0
    assert 0 < result.p[0, 1] < 0.001
    assert result.p[1, 0] == pytest.approx(1 - result.p[0, 1])
    assert (np.diag(result.p) == 1).all()
    assert ("p_pooled" in result.to_frame()) == (method != "time_reversal")


@pytest.mark.parametrize("conditioning", ["none", "full"])
def test_time_reversal_is_a_t_test_of_refitted_differences(conditioning):
    cohort = var_cohort(np.array([[[0.5, 0.1, 0], [0, 0.4, 0.1], [0, 0, 0.3]]]))
    keep = np.random.default_rng(0).random((10, 200)) > 0.05
    net = []
    for x, mask in zip(cohort, keep, strict=True):
        forward = granger(x, 2, conditioning, keep=mask).gc
        backward = granger(x[::-1], 2, conditioning, keep=mask[::-1]).gc
        net.append(forward - forward.T - (backward - backward.T))
    result = direction_test(cohort, 2, "time_reversal", conditioning=conditioning, keep=keep)
    np.testing.assert_allclose(result.by_subject, net, atol=1e-9)
    expected = stats.ttest_1samp(np.array(net)[:, 0, 1], 0, alternative="greater").pvalue
    assert result.p[0, 1] == pytest.approx(expected)


def test_pooled_p_stays_at_the_subjects_mean_while_random_effects_p_shrinks():
    cohort = var_cohort(np.array([[[0.5, 0.08], [0, 0.5]]]), 60)
    single = [direction_test([x], n_surrogates=200, seed=0).p[0, 1] for x in cohort]
    group = direction_test(cohort, n_surrogates=200, seed=0)
    assert group.p_pooled[0, 1] == pytest.approx(np.mean(single), abs=0.015)
    assert group.p[0, 1] < 0.01 < 0.1 < group.p_pooled[0, 1]


@pytest.mark.parametrize("method", ["aaft", "time_reversal"])
def test_p_is_uniform_without_a_link(method):
    coefs = np.diag(np.linspace(0.2, 0.8, 24))[None]
    p = direction_test(var_cohort(coefs, 12), method=method, n_surrogates=20, seed=0).p
    assert stats.kstest(p[np.triu_indices(24, 1)], "uniform").pvalue > 0.01


def test_time_reversal_resists_unequal_noise_and_finds_a_delay():
    def p_values(n_studies, *circuit):
        rng = np.random.default_rng(0)
        cohorts = (fast_cohort(rng, *circuit) for _ in range(n_studies))
        return np.array([direction_test(c, 10, "time_reversal").p[0, 1] for c in cohorts])

    unequal = p_values(60, (0, 0), (0.15, 0.6))
    assert np.mean((unequal < 0.05) | (unequal > 0.95)) <= 0.15
    assert np.mean(p_values(20, (0, 0.4)) < 0.05) >= 0.9


def test_surrogates_take_the_quieter_region_for_the_leader():
    cohort = fast_cohort(np.random.default_rng(0), (0, 0), (0.15, 0.6))
    assert direction_test(cohort, 10, n_surrogates=20, seed=0).p_pooled[0, 1] < 0.01


def test_result_does_not_depend_on_threads(monkeypatch):
    results = []
    for threads in "13":
        monkeypatch.setenv("GCBOOK_THREADS", threads)
        results.append(direction_test(var_cohort(ONE_WAY), n_surrogates=20, seed=3).to_frame())
    assert results[0].equals(results[1])


def test_surrogates_drawn_in_pieces_are_all_counted(monkeypatch):
    monkeypatch.setattr(direction, "_HELD", 28)
    result = direction_test(var_cohort(ONE_WAY, 2, 2000), n_surrogates=30, seed=0)
    np.testing.assert_allclose(result.p_pooled, [[1, 1 / 61], [1, 1]])


def test_bad_cohorts_are_refused():
    x, y = var_cohort(ONE_WAY, 2)
    with pytest.raises(InputError, match=r"1 subject.*at least 2"):
        direction_test([x], method="time_reversal")
    with pytest.raises(InputError, match="Subject 2: Too few volumes"):
        direction_test([x, y[:6]], order=2)
    with pytest.raises(InputError, match="hold the same data"):
        direction_test([x, x, x], n_surrogates=5)
    with pytest.raises(InputError, match="Did you mean 'time_reversal'"):
        direction_test([x, y], method="time-reversal")
