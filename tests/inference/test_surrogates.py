import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

from gcbook import InputError, granger, surrogate_test
from gcbook.datasets import adhd
from gcbook.inference.surrogates.causality import SubjectModels
from gcbook.inference.surrogates.draws import SURROGATES, surrogates_of, tapered_if_leaking
from gcbook.inference.surrogates.lagged_products import LaggedProducts
from gcbook.series import as_series
from gcbook.simulate.var import simulate_var

CHAIN = np.array([[[0.5, 0.4, 0], [0, 0.5, 0.4], [0, 0, 0.5]]])


def refitted_gc(source, target, given_series, order):
    """GC by two least-squares fits on explicit lag matrices."""

    def rss(*series):
        lags = [s[order - k : len(s) - k] for s in series for k in range(1, order + 1)]
        design = np.column_stack([np.ones(len(target) - order), *lags])
        basis = np.linalg.qr(design)[0]
        return np.sum((target[order:] - basis @ (basis.T @ target[order:])) ** 2)

    return np.log(rss(target, *given_series) / rss(source, target, *given_series))


def false_positive_rate(pairs, order, **options):
    p = [surrogate_test(x, order, seed=seed, **options).p for seed, x in enumerate(pairs)]
    return np.mean(np.array(p)[:, [0, 1], [1, 0]] <= 0.05)


@given(st.integers(1, 4), st.sampled_from(["none", "full"]), st.integers(0, 99))
def test_gc_equals_granger_across_runs_and_censored_volumes(order, conditioning, seed):
    rng = np.random.default_rng(seed)
    runs = [simulate_var(CHAIN, n, seed=rng) for n in (90, 3, 71)]
    keep = [rng.random(len(run)) > 0.08 for run in runs]
    for run, mask in zip(runs, keep, strict=True):
        run[~mask] = np.nan
    ours = surrogate_test(runs, order, 1, conditioning=conditioning, keep=keep)
    np.testing.assert_allclose(ours.gc, granger(runs, order, conditioning, keep=keep).gc, atol=1e-9)


@pytest.mark.parametrize("kind", SURROGATES)
@pytest.mark.parametrize("conditioning", ["none", "full"])
def test_each_surrogate_gc_equals_a_refit(kind, conditioning):
    x = simulate_var(CHAIN, 151, seed=0)
    series = as_series(x)
    null = SubjectModels(series, 3, conditioning).null(0, kind, 5, np.random.default_rng(1))
    sources = surrogates_of([LaggedProducts(series, 3).values[0]], kind)(
        5, np.random.default_rng(1)
    )
    others = [x[:, 1]] if conditioning == "full" else []
    refits = [refitted_gc(source, x[:, 2], others, 3) for source in sources]
    np.testing.assert_allclose(null[:, 2], refits, atol=1e-9)


def test_each_pair_can_take_its_own_order():
    x = simulate_var(CHAIN, 200, seed=0)
    orders = np.array([[1, 1, 3], [1, 1, 2], [3, 2, 1]])
    gc = SubjectModels(as_series(x), orders, "none").observed
    for source, target in [(0, 1), (0, 2), (2, 1)]:
        order = orders[source, target]
        rows = x[3 - order :]
        assert gc[source, target] == pytest.approx(
            refitted_gc(rows[:, source], rows[:, target], [], order), abs=1e-9
        )


@pytest.mark.parametrize("length", [64, 65])
def test_surrogates_keep_what_they_promise(length):
    rng = np.random.default_rng(0)
    run = rng.exponential(size=length)
    phase, aaft, shift = (SURROGATES[kind](run)(20, rng) for kind in ("phase", "aaft", "shift"))
    assert np.allclose(np.abs(np.fft.rfft(phase)), np.abs(np.fft.rfft(run)))
    assert (np.sort(aaft) == np.sort(run)).all()
    allowed = {tuple(np.roll(run, k)) for k in range(7, length - 6)}
    assert {tuple(row) for row in shift} <= allowed
    for surrogates in (phase, aaft, shift):
        assert abs(np.corrcoef(run, surrogates)[0, 1:].mean()) < 0.15


def test_aaft_keeps_autocorrelation():
    run = np.exp(signal.lfilter([0.3], [1, -0.8], np.random.default_rng(0).normal(size=2000)))
    surrogate = SURROGATES["aaft"](run)(1, np.random.default_rng(1))[0]
    lag_one = [np.corrcoef(s[1:], s[:-1])[0, 1] for s in (run, surrogate)]
    assert lag_one[1] == pytest.approx(lag_one[0], abs=0.04)


def test_only_a_leaking_run_is_tapered():
    noise = np.random.default_rng(0).normal(size=900)
    smooth = signal.sosfiltfilt(signal.butter(4, 0.2, output="sos"), noise)[300:600]
    assert tapered_if_leaking(noise) is noise
    stop_band = [np.abs(np.fft.rfft(s))[100:].mean() for s in (smooth, tapered_if_leaking(smooth))]
    assert stop_band[1] < stop_band[0] / 10


@pytest.mark.parametrize("kind", SURROGATES)
def test_finds_a_one_way_chain_and_conditioning_removes_its_shortcut(kind):
    x = simulate_var(CHAIN, 1500, seed=0)
    pairwise = surrogate_test(x, 1, 199, 0, surrogate=kind).p
    conditional = surrogate_test(x, 1, 199, 0, surrogate=kind, conditioning="full").p
    assert pairwise[0, 1] == pairwise[1, 2] == pairwise[0, 2] == 1 / 200
    assert ((conditional < 0.01) == (CHAIN[0] * (1 - np.eye(3)) > 0)).all()
    assert (np.diag(pairwise) == 1).all()


@pytest.mark.parametrize("kind", SURROGATES)
def test_p_is_uniform_for_unlinked_series(kind):
    x = simulate_var(0.6 * np.eye(20)[None], 300, seed=0)
    p = surrogate_test(x, 2, 199, 0, surrogate=kind).to_frame()["p"]
    assert stats.kstest(p, "uniform").pvalue > 0.01


def test_phase_surrogates_hold_the_error_rate_on_different_children(mirror):
    children = [runs[0].to_numpy() for runs in adhd(detrend=False).series.values()]
    rng = np.random.default_rng(0)
    pairs = []
    for first, second in zip(children, children[1:] + children[:1], strict=True):
        n = min(len(first), len(second))
        pairs.append(np.column_stack([first[:n, rng.integers(90)], second[:n, rng.integers(90)]]))
    for order in (1, 3):
        assert 0.02 <= false_positive_rate(pairs, order, n_surrogates=99) <= 0.085
        assert np.mean([granger(x, order).p[0, 1] < 0.05 for x in pairs]) > 0.12


def test_holds_the_error_rate_after_a_butterworth_filter():
    band = signal.butter(4, [0.01, 0.08], "band", fs=0.5, output="sos")
    pairs = signal.sosfiltfilt(band, np.random.default_rng(0).normal(size=(200, 200, 2)), axis=1)
    assert 0.02 <= false_positive_rate(pairs, 5, n_surrogates=39) <= 0.085


@pytest.mark.parametrize("conditioning", ["none", "full"])
def test_interpolated_series_give_stable_values_at_order_20(conditioning):
    x = signal.resample(simulate_var(CHAIN, 120, seed=0), 2400)
    first, second = (
        surrogate_test(values, 20, 19, 0, conditioning=conditioning)
        for values in (x, x * [3, 1e-7, 1e5] + [1, 0, 7])
    )
    assert first.gc[0, 1] > first.gc[1, 0] >= 0
    np.testing.assert_allclose(first.gc, second.gc, atol=0.005)


def test_nearly_singular_series_match_an_orthogonal_refit():
    x = signal.resample(simulate_var(CHAIN, 120, seed=0), 2400)
    x += 1e-4 * np.random.default_rng(0).normal(size=x.shape)
    refit = refitted_gc(x[:, 0], x[:, 1], [], 20)
    assert surrogate_test(x, 20, 1).gc[0, 1] == pytest.approx(refit, rel=1e-3)


@pytest.mark.parametrize("kind", SURROGATES)
def test_seed_fixes_p_whatever_the_threads_units_or_column_order(kind, monkeypatch):
    x = pd.DataFrame(simulate_var(CHAIN / 4, 120, seed=0), columns=list("abc"))
    before = x.copy()
    tables = []
    for threads, given_x in (("1", x), ("3", (x * [1e-6, 5, 1e4] + 3)[list("cab")])):
        monkeypatch.setenv("GCBOOK_THREADS", threads)
        result = surrogate_test(given_x, 2, 99, 7, surrogate=kind)
        tables.append(result.to_frame().set_index(["source", "target"]).sort_index())
    pd.testing.assert_frame_equal(*tables, atol=1e-7)
    pd.testing.assert_frame_equal(x, before)
    assert (surrogate_test(x, 2, 99, 8).p != surrogate_test(x, 2, 99, 7).p).any()


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda x: x, {"surrogate": "aft"}, "Did you mean 'aaft'"),
        (lambda x: x, {"n_surrogates": 0}, "n_surrogates must be a whole number"),
        (lambda x: x, {"conditioning": "informative"}, "conditioning must be one of"),
        (lambda x: x[:9], {"order": 3}, "6 usable rows for a model with 7 coefficients"),
        (lambda x: x[:, [0, 1, 0]], {}, "Columns 0, 2 are collinear"),
        (lambda x: np.c_[x, x[:, 0] - x[:, 1]], {"conditioning": "full"}, "0, 1, 3 are collinear"),
        (lambda x: np.tile(x, 2001), {}, "6003 variables .* past the limit"),
    ],
)
def test_bad_input_is_refused(change, options, message):
    with pytest.raises(InputError, match=message):
        surrogate_test(change(simulate_var(CHAIN, 50, seed=0)), **options)
