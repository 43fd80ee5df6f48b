"""The sampling chapter's cells, pasted elsewhere and run on known truths."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

import gcbook
from gcbook import InputWarning
from gcbook.parameters import defaults
from tests import cells

METHOD = ("def slowed", "def run_tests", "def by_tr", "def simulate_study")


def paste(*markers, **variables):
    return cells.paste("sampling", *METHOD, *markers, **defaults("sampling") | variables)


def test_the_section_on_leaders_runs_on_plain_arrays_and_finds_a_one_way_link():
    series = [gcbook.simulate.simulate_var([[0.5, 0.4], [0, 0.5]], 200, seed=n) for n in range(6)]
    cohort = gcbook.Cohort.from_series(series, 1.0)
    given = {"cohort": cohort, "study": {"": cohort}, "steps": [1], "n_surrogates": 20}
    found = paste("n_links =", "null_results =", **given)
    assert found["leads"]["", 1].supported().tolist() == [[False, True], [False, False]]
    assert found["results"]["pairwise"]["", 1].p_pooled[0, 1] < 0.05
    assert found["by_lead"] == [1, 0]


@pytest.mark.parametrize(("regressed", "stated"), [((), 1), (("global_signal",), 0)])
def test_the_finding_omits_an_anticorrelated_pair_after_global_signal_regression(regressed, stated):
    series = [gcbook.simulate.simulate_var([[0.8, -0.4], [0, 0.5]], 200, seed=n) for n in range(6)]
    scans = {("", 1): replace(gcbook.Cohort.from_series(series, 1.0), regressed=regressed)}
    found = paste("def record_leaders", report=(report := Mock()))
    found["record_leaders"](found["run_tests"](scans, 20), found["find_leads"](scans))
    assert f"leads in {stated} of 1 pairs" in report.finding.call_args.args[0]


@pytest.mark.parametrize("seed", range(3))
def test_orders_are_those_of_select_order(seed):
    coefs = np.array([np.diag(lag) for lag in ([0, 0.4, 0.2], [0, -0.3, 0], [0, 0, 0.15])])
    runs = [gcbook.simulate.simulate_var(coefs, n, seed=seed + n) for n in (300, 200)]
    expected = gcbook.select_order(runs, 8, "bic", "own").by_variable
    found = gcbook.direction_test([runs], "bic", n_surrogates=2, max_order=8).orders[0].diagonal()
    assert found.tolist() == expected.tolist() and expected[:2].tolist() == [1, 2]


def test_a_conditional_model_too_large_is_left_out_with_both_numbers():
    cohort = gcbook.Cohort.from_series(np.random.default_rng(0).normal(size=(2, 30, 40)), 2)
    with pytest.warns(InputWarning, match="29 usable rows .* 41 coefficients.*partial"):
        assert paste(max_order=1)["run_tests"]({("", 2): cohort}, 20, ["conditional"]) == {}


def test_neural_estimates_recover_the_latencies():
    given = paste()
    left = given["simulate_study"](4, thermal=0.1)["left"]
    found = paste("def deconvolved", cohort=left)
    peaks = found["timing"](found["response"]).neural_peak
    np.testing.assert_allclose(peaks - peaks["V"], given["delays"]["left"], atol=0.06)
