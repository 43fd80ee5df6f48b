from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats
from statsmodels.tsa.stattools import grangercausalitytests

import gcbook
from gcbook.simulate.var import simulate_var
from tests.oracles import least_squares_gc

KINDS = ["none", "full", "informative"]


def chain(n_volumes=400, size=6, seed=0):
    return simulate_var(0.4 * np.eye(size) + 0.45 * np.eye(size, k=1), n_volumes, seed=seed)


def assert_equals_least_squares(x, runs, order, conditioning, **options):
    result = gcbook.granger(x, order, conditioning, 2, **options)
    ranked = gcbook.informative_variables(x, order, 3, **options).indices
    for source, target in permutations(range(len(ranked)), 2):
        others = {
            "none": [],
            "full": [k for k in range(len(ranked)) if k not in (source, target)],
            "informative": [k for k in ranked[source] if k != target][:2],
        }[conditioning]
        expected = least_squares_gc(runs, source, target, others, order)
        found = result.gc[source, target], result.p[source, target]
        np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("conditioning", KINDS)
@pytest.mark.parametrize("order", [1, 2, 4])
def test_equals_least_squares_on_raw_intensities(order, conditioning):
    x = chain() * np.geomspace(1, 100, 6) + 10_000
    assert_equals_least_squares(x, [x], order, conditioning)


@pytest.mark.parametrize("conditioning", KINDS)
def test_equals_least_squares_on_low_passed_series(conditioning):
    x = signal.filtfilt(*signal.butter(4, 0.3), chain(), axis=0)
    assert_equals_least_squares(x, [x], 4, conditioning)


@pytest.mark.parametrize("conditioning", KINDS)
def test_equals_least_squares_on_real_series_with_a_scanners_mean(conditioning):
    x = 10_000 + next(iter(gcbook.datasets.hcp().series.values()))[0].to_numpy()[:, :6]
    assert_equals_least_squares(x, [x], 3, conditioning)


@pytest.mark.parametrize("order", [1, 3])
def test_pairwise_equals_statsmodels(order):
    x = 50 * chain(size=3) + 10_000
    result = gcbook.granger(x, order)
    for source, target in permutations(range(3), 2):
        f, p, *_ = grangercausalitytests(x[:, [target, source]], [order])[order][0]["ssr_ftest"]
        assert result.f[source, target] == pytest.approx(f, rel=1e-7)
        assert result.p[source, target] == pytest.approx(p, rel=1e-7)


@pytest.mark.parametrize("order", [1, 2, 5])
def test_hundreds_of_regions_equal_least_squares_and_a_copy_is_refused(order):
    rng = np.random.default_rng(0)
    x = rng.standard_normal((120, 530))
    x[1:, ::-1] += 0.5 * x[:-1]
    result = gcbook.granger(x, order)
    for source, target in [(0, 529), (529, 528), *rng.permutation(530).reshape(-1, 2)[:60]]:
        found = result.gc[source, target], result.p[source, target]
        np.testing.assert_allclose(found, least_squares_gc([x], source, target, [], order), 1e-7)
    x[:, 400] = x[:, 3]
    with pytest.raises(gcbook.InputError, match="3.*400"):
        gcbook.granger(x, order)


@pytest.mark.parametrize("conditioning", KINDS)
def test_no_lag_spans_a_run_boundary_or_a_censored_volume(conditioning):
    x = chain()
    x[250] = np.nan
    pieces = [x[:100], x[100:250], x[251:]]
    keep = np.arange(400) != 250
    assert_equals_least_squares([x[:100], x[100:]], pieces, 2, conditioning, keep=keep)


@pytest.mark.parametrize("order", [1, 2])
def test_equals_the_reference_pcgc_and_its_choice_of_variables(mirror, order):
    reference = np.load(mirror / f"pcgc_reference/pcgc_n12_t300_order{order}_nd3.npz")
    chosen = gcbook.informative_variables(reference["data"], order, int(reference["ndmax"]))
    np.testing.assert_array_equal(chosen.indices, reference["ind"])
    np.testing.assert_allclose(chosen.information, reference["info"], atol=1e-9)
    result = gcbook.granger(reference["data"], order, "informative", int(reference["nd"]))
    np.testing.assert_allclose(result.gc, reference["pcgc_exact"], atol=1e-9)


def test_conditioning_keeps_direct_links_and_removes_the_mediated_one():
    x = chain(3000, size=4)
    assert gcbook.granger(x).p[0, 2] < 1e-4
    for conditioning in ["full", "informative"]:
        found = gcbook.granger(x, 1, conditioning, 2).p < 1e-4
        np.testing.assert_array_equal(found, np.eye(4, k=1))


@pytest.mark.parametrize("conditioning", KINDS)
def test_p_values_are_uniform_without_links(conditioning):
    rng = np.random.default_rng(1)
    draws = [simulate_var(0.3 * np.eye(8), 300, seed=rng) for _ in range(300)]
    p = np.array([gcbook.granger(x, 2, conditioning, 3).p for x in draws])
    assert stats.kstest(p[:, 0, 1], "uniform").pvalue > 0.01
    assert 0.04 < (p[:, ~np.eye(8, dtype=bool)] < 0.05).mean() < 0.06


def test_fdr_holds_the_chance_of_any_discovery_without_links():
    rng = np.random.default_rng(2)
    hits = [gcbook.granger(rng.normal(size=(100, 6))).p_fdr.min() < 0.05 for _ in range(1000)]
    assert 0.03 < np.mean(hits) < 0.07


@given(st.integers(0, 10_000), st.integers(1, 3), st.sampled_from(KINDS))
def test_result_ignores_units_and_column_order_and_leaves_input_alone(seed, order, conditioning):
    rng = np.random.default_rng(seed)
    x, shuffle = chain(120, seed=rng), rng.permutation(6)
    changed = (x[:, shuffle] + rng.normal(0, 100, 6)) * 10.0 ** rng.integers(-12, 12, 6)
    before = changed.copy()
    expected = gcbook.granger(x, order, conditioning, 2).gc[np.ix_(shuffle, shuffle)]
    result = gcbook.granger(changed, order, conditioning, 2)
    np.testing.assert_allclose(result.gc, expected, atol=1e-9)
    np.testing.assert_array_equal(changed, before)
    assert (result.gc >= 0).all() and (np.diag(result.p) == 1).all()


def test_runs_are_matched_by_name_and_labels_reach_the_table():
    frame = pd.DataFrame(chain(size=3), columns=["V1", "IPS", "M1"])
    result = gcbook.granger([frame[:200], frame[200:][["M1", "V1", "IPS"]]])
    np.testing.assert_allclose(result.gc, gcbook.granger([frame[:200], frame[200:]]).gc)
    links = result.to_frame().set_index(["source", "target"])
    assert links.p["V1", "IPS"] == result.p[0, 1] < 1e-10


def test_runs_with_different_baselines_are_pointed_out():
    with pytest.warns(gcbook.InputWarning, match="Subtract each run's mean"):
        gcbook.granger([chain(), chain(seed=1) + 50])


@pytest.mark.parametrize("conditioning", KINDS)
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda f: f.assign(c=7.0), "'c' is constant"),
        (lambda f: f.assign(c=2 * f.a + 1), "'a', 'c' are collinear"),
        (lambda f: f.assign(c=f.c.where(f.index != 9)), "'c' .* nan at volume 9"),
        (lambda f: f.assign(c=np.inf), "'c' .* inf"),
        (lambda f: f.assign(c="x"), "'c' .* not numeric"),
        (lambda f: f.assign(c=f.index * 2.0), "'c' .* time index"),
        (lambda f: f[:4], "3 usable rows for a model with"),
        (lambda f: f.a, "1 variable"),
    ],
)
def test_bad_series_are_refused_by_name(spoil, message, conditioning):
    frame = pd.DataFrame(chain(), columns=list("abcdef"))
    with pytest.raises(gcbook.InputError, match=message):
        gcbook.granger(spoil(frame), 1, conditioning, 2)


def test_a_model_too_large_suggests_partial_conditioning():
    x = np.random.default_rng(0).normal(size=(60, 90))
    with pytest.raises(gcbook.InputError, match="59 usable rows .* 91 coeff.*partial conditioning"):
        gcbook.granger(x, conditioning="full")
    assert np.isfinite(gcbook.granger(x, conditioning="informative").gc).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 0}, "order must be a whole number"),
        ({"order": 1.5}, "order must be a whole number"),
        ({"conditioning": "ful"}, "Did you mean 'full'"),
        ({"keep": np.ones(10, bool)}, "10 entries, but the series has 400"),
        ({"keep": np.arange(400)}, "not volume numbers"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(gcbook.InputError, match=message):
        gcbook.granger(chain(), **options)
