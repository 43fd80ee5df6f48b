"""The sampling chapter's cells, pasted elsewhere and run on known truths."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gcbook
from gcbook import InputError, InputWarning
from gcbook.parameters import defaults
from tests import cells

functions = partial(cells.functions, "sampling")
METHOD = ("def slowed", "def link_table", "def mean_response", "def simulate_study")


def paste(*markers, **variables):
    return cells.paste("sampling", *METHOD, *markers, **defaults("sampling") | variables)


def noise_cohort(n_volumes, tr, n_regions=2):
    return gcbook.Cohort.from_series(
        np.random.default_rng(0).normal(size=(2, n_volumes, n_regions)), tr
    )


@pytest.fixture(scope="module")
def left():
    return paste()["simulate_study"](4, thermal=0.1)["left"]


def test_the_section_on_leaders_runs_on_plain_arrays_and_finds_a_one_way_link():
    series = [gcbook.simulate.simulate_var([[0.5, 0.4], [0, 0.5]], 200, seed=n) for n in range(6)]
    cohort = gcbook.Cohort.from_series(series, 1.0)
    found = paste("null_leads =", cohort=cohort, study={"": cohort}, steps=[1], n_surrogates=20)
    assert found["leads"]["", 1].supported().tolist() == [[False, True], [False, False]]
    assert found["results"]["pairwise", "", 1].p_pooled[0, 1] < 0.05
    assert not found["null_leads"]["", 1].supported().any()


@pytest.mark.parametrize("seed", range(3))
def test_orders_are_those_of_select_order(seed):
    coefs = np.array([np.diag(lag) for lag in ([0, 0.4, 0.2], [0, -0.3, 0], [0, 0, 0.15])])
    runs = [gcbook.simulate.simulate_var(coefs, n, seed=seed + n) for n in (300, 200)]
    expected = gcbook.select_order(runs, 8, "bic", "own").by_variable
    found = gcbook.direction_test([runs], "bic", n_surrogates=2, max_order=8).orders[0].diagonal()
    assert found.tolist() == expected.tolist() and expected[:2].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("tr", "slower", "steps"),
    [
        (0.1, None, [1, 5, 10, 20]),
        (0.72, None, [1, 2, 3, 4]),
        (2, None, [1, 2]),
        (3, None, [1]),
        (0.72, [2, 1.5, 1.4], [1, 2, 3]),
        (0.1, [], [1]),
    ],
)
def test_steps_suit_any_tr(tr, slower, steps):
    assert (
        functions("fewest_rows", "sampling_steps").sampling_steps(noise_cohort(400, tr), slower)
        == steps
    )


def test_impossible_trs_are_refused_if_asked_for_and_otherwise_dropped():
    steps = functions("fewest_rows", "sampling_steps").sampling_steps
    with pytest.raises(InputError, match=r"holds 1 s.*gives 4 s or more"):
        steps(noise_cohort(100, 2), [1])
    with pytest.raises(InputError, match=r"4 usable rows.*needs 9.*Take 20 out"):
        steps(noise_cohort(50, 2), [20])
    with pytest.raises(InputError, match=r"7 usable rows.*longer runs"):
        steps(noise_cohort(8, 2), None)
    assert steps(noise_cohort(30, 1), None) == [1, 2, 3]


def test_a_conditional_model_too_large_is_left_out_with_both_numbers():
    run_tests = paste(max_order=1)["run_tests"]
    with pytest.warns(InputWarning, match="29 usable rows .* 41 coefficients.*partial"):
        assert run_tests({("", 2): noise_cohort(30, 2, 40)}, 20, ["conditional"]) == {}


def test_neural_estimates_recover_the_latencies(left):
    found = paste()
    neural = found["neural_response"](found["mean_response"](left))
    peaks = gcbook.response_shape(neural, neural.index).time_to_peak
    np.testing.assert_allclose(peaks - peaks[0], found["delays"]["left"], atol=0.06)


def test_other_trial_types_are_modelled_beside_the_chosen_ones(left):
    def with_others(run):
        return pd.concat(
            [run.assign(trial_type="a"), run.assign(onset=240 - run.onset, trial_type="b")]
        )

    mixed = replace(left, events={s: [*map(with_others, runs)] for s, runs in left.events.items()})
    heights = [
        paste()["mean_response"](mixed, kinds).max(axis=None) for kinds in (["a"], None, ["b"])
    ]
    np.testing.assert_allclose(heights, [1, 0.5, 0], atol=0.12)


def test_a_subject_without_usable_events_is_named_and_left_out(left):
    events = left.events | {"02": [run.iloc[:0] for run in left.events["02"]]}
    with pytest.warns(InputWarning, match="leave out 02"):
        assert paste()["mean_response"](replace(left, events=events)).max(axis=None) > 0.8


def test_the_sweep_counts_each_leader_on_its_own_side():
    given = paste(power_studies=2, power_subjects=6, paper_steps=[1], TRS=[0.1])
    repeat = functions("simulate_pair", "one_study", "repeat_studies", **given).repeat_studies
    for delays, counts in {(0, 0.6): [2, 0], (0.6, 0): [0, 2]}.items():
        table = repeat(({"delays": delays, "thermal": 0.1}, np.random.default_rng(0)))
        assert table[["forward", "backward"]].to_numpy().tolist() == [counts] * 4


def test_the_sample_size_gives_the_power_it_promises():
    needed = functions("subjects_needed").subjects_needed
    p = stats.ttest_1samp(np.random.default_rng(0).normal(0.5, 1, (needed(0.5), 20_000)), 0).pvalue
    assert np.mean(p < 0.05) == pytest.approx(0.8, abs=0.02)
    assert needed(-0.5) == np.inf
