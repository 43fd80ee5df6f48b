import numpy as np
import pandas as pd
import pytest

from gcbook.causality import spectra
from gcbook.causality.partial import partial_granger
from gcbook.causality.results import link_fdr
from gcbook.causality.var import fit_var
from gcbook.errors import InputError, InputWarning
from gcbook.inference.bootstrap import frequency_grid, group_bootstrap
from gcbook.inference.bootstrap import kernel as bootstrap_kernel
from gcbook.inference.bootstrap.nulls import fit_subject, stabilised
from gcbook.inference.bootstrap_result import frequency_bands
from gcbook.inference.rates import pooled_rate
from gcbook.series import as_series
from gcbook.simulate.var import run_var, simulate_var
from tests.toy_models import TOY_MODELS, true_links

ONE_WAY = np.array([[0.4, 0.35, 0], [0, 0.4, 0], [0, 0, 0.4]])
FEW_FREQS = np.linspace(0, 0.25, 12)


def cohort(coefs, n_subjects=8, seed=0, n_volumes=120):
    rng = np.random.default_rng(seed)
    return [simulate_var(coefs, n_volumes + 5 * i, seed=rng) for i in range(n_subjects)]


def quick(subjects, **options):
    return group_bootstrap(subjects, 2, **{"n_boot": 199, "seed": 0, "freqs": FEW_FREQS, **options})


@pytest.mark.parametrize("order", [1, 3])
def test_the_kernel_equals_a_plain_simulate_and_refit(order):
    fit = fit_subject(as_series(simulate_var(TOY_MODELS["Model 2"], 120, seed=0)), order)
    residuals, source, target = fit.model.residuals, 3, 1
    zeroed = fit.model.coefs.copy()
    zeroed[:, source, target] = 0
    picks = np.random.default_rng(0).integers(len(residuals), size=(len(residuals), 3))
    radians = spectra.angles(FEW_FREQS, 2)
    partial, series = bootstrap_kernel.null_statistics(
        zeroed[None], source, np.array([target]), fit.start, residuals, picks
    )
    every_link, coefs = bootstrap_kernel.refitted(zeroed, fit.start, residuals, picks)
    cosines = np.cos(np.outer(radians, np.arange(order)))
    for repetition in range(3):
        x = np.vstack([fit.start, residuals[picks[:, repetition]]])
        run_var(zeroed, x)
        expected = partial_granger(x, order)
        assert partial[0, repetition] == pytest.approx(expected[source, target], abs=1e-9)
        np.testing.assert_allclose(every_link[..., repetition], expected, atol=1e-9)
        refit = fit_var(x, order)
        np.testing.assert_allclose(coefs[..., repetition], refit.coefs, atol=1e-9)
        outflow = np.abs(spectra.lag_polynomial(refit.coefs, radians)[:, source]) ** 2
        elsewhere = np.delete(outflow, target, axis=1).sum(axis=1, keepdims=True)
        own = series[:, :, repetition, None].copy()
        pdc = np.sqrt(bootstrap_kernel.squared_coherence(own, cosines, elsewhere)).ravel()
        np.testing.assert_allclose(pdc, refit.pdc(FEW_FREQS, 2)[:, source, target], atol=1e-6)


def test_values_are_medians_across_subjects():
    subjects = cohort(ONE_WAY)
    result = quick(subjects)
    partial = np.array([partial_granger(x) for x in subjects])
    pdc = [fit_var(x / x[1:].std(axis=0)).pdc(FEW_FREQS, 2) for x in subjects]
    np.testing.assert_allclose(result.partial_gc, np.median(partial, axis=0))
    np.testing.assert_allclose(result.difference, np.median(partial - partial.mT, axis=0))
    np.testing.assert_allclose(result.pdc, np.median(pdc, axis=0))


def test_a_one_way_link_is_found_with_its_direction_and_band():
    result = quick([pd.DataFrame(x, columns=list("abc")) for x in cohort(ONE_WAY)])
    found = result.to_frame().query("significant")
    assert found[["source", "target", "dominant", "bands_hz"]].to_numpy().tolist() == [
        ["a", "b", True, "0–0.25"]
    ]
    assert "1 of 6 links" in repr(result)


def test_a_balanced_pair_is_rarely_dominant():
    coefs = np.array([[0.3, 0.35], [0.35, 0.3]])
    results = [quick(cohort(coefs, seed=seed)) for seed in range(40)]
    assert all(result.significant.sum() == 2 for result in results)
    assert pooled_rate([result.dominant.any() for result in results])["low"] <= 5


@pytest.mark.parametrize("coefs", TOY_MODELS.values())
def test_toy_graphs_are_recovered(coefs):
    result = group_bootstrap([simulate_var(coefs, 1000, seed=0)], 1, order=3, seed=0)
    np.testing.assert_array_equal(result.significant, true_links(coefs))


def test_error_rates_without_links_are_at_most_nominal():
    mixing = np.linalg.cholesky(0.6 * np.eye(3) + 0.4).T
    results = [
        quick([x @ mixing for x in cohort(0.5 * np.eye(3), 6, seed, 60)], n_boot=119, seed=seed)
        for seed in range(200)
    ]
    for name in ("significant_time", "significant_frequency", "significant"):
        assert pooled_rate([getattr(result, name).any() for result in results])["low"] <= 5
    links = ~np.eye(3, dtype=bool)
    for name in ("p_time", "p_frequency"):
        assert 0.02 < np.mean([getattr(result, name)[links] <= 0.05 for result in results]) < 0.07


@pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
def test_the_frequency_test_keeps_its_level_in_large_groups():
    rng, flagged = np.random.default_rng(0), []
    for _ in range(10):
        subjects = [simulate_var(0.5 * np.eye(6), 155, seed=rng) for _ in range(100)]
        flagged.extend(quick(subjects, n_boot=19, seed=rng).to_frame().p_frequency <= 0.05)
    assert pooled_rate(flagged)["low"] <= 5


@pytest.mark.parametrize("seed", range(5))
def test_thresholds_agree_with_benjamini_hochberg(seed):
    result = quick(cohort(0.3 * np.eye(3) + 0.08, seed=seed), alpha=0.1)
    np.testing.assert_array_equal(result.significant_time, link_fdr(result.p_time) <= 0.1 + 1e-12)
    np.testing.assert_array_equal(
        result.significant_frequency, link_fdr(result.p_frequency) <= 0.1 + 1e-12
    )


def test_threads_units_and_column_order_do_not_matter(monkeypatch):
    subjects, columns = cohort(ONE_WAY), [2, 0, 1]
    monkeypatch.setenv("GCBOOK_THREADS", "1")
    plain = quick(subjects)
    monkeypatch.setenv("GCBOOK_THREADS", "3")
    np.testing.assert_array_equal(quick(subjects).pdc_threshold, plain.pdc_threshold)
    moved = quick([(x * [1e-5, 1, 1e4 * (i + 1)])[:, columns] for i, x in enumerate(subjects)])
    for name in ("partial_gc_threshold", "pdc", "pdc_threshold", "p_time", "p_difference"):
        expected = getattr(plain, name)[..., columns, :][..., columns]
        np.testing.assert_allclose(getattr(moved, name), expected, rtol=1e-5)
    assert not np.array_equal(quick(subjects, seed=1).p_time, plain.p_time)


def test_runs_and_censoring_are_honoured():
    subjects = cohort(ONE_WAY, 3)
    censored = quick(subjects, keep=[np.arange(len(x)) != 50 for x in subjects])
    as_runs = quick([[x[:50], x[51:]] for x in subjects])
    np.testing.assert_array_equal(censored.pdc_threshold, as_runs.pdc_threshold)


def test_too_few_repetitions_warn_and_reach_nothing():
    with pytest.warns(InputWarning, match="n_boot to at least 119"):
        result = quick(cohort(ONE_WAY), n_boot=50)
    assert not result.significant.any()
    assert np.isinf(result.partial_gc_threshold).all()


def test_unstable_null_models_are_reported_and_shrunk():
    held_by_feedback = np.array([[1.15, 0.6], [-0.6, 0.2]])
    with pytest.warns(InputWarning, match="8 of 8 null models.*unstable"):
        result = quick(cohort(held_by_feedback, 4, n_volumes=400))
    np.testing.assert_array_equal(result.unstable, [[0, 4], [4, 0]])
    assert result.significant.sum() == 2
    shrunk, _ = stabilised(np.array([[[1.5]], [[0.4]]]))
    assert spectra.spectral_radius(shrunk) == pytest.approx(0.99)


def test_the_default_grid_is_the_papers():
    np.testing.assert_allclose(frequency_grid(3), np.arange(168) * 0.001)
    assert all(len(spectra.angles(frequency_grid(tr), tr)) <= 251 for tr in (0.1, 0.72, 2, 30))


def test_bands_are_runs_of_flagged_frequencies():
    flagged = np.array([True, True, False, True]).reshape(4, 1, 1)
    assert frequency_bands(np.arange(4) / 10, flagged)[0, 0] == [(0, 0.1), (0.3, 0.3)]


def test_bad_input_is_refused():
    subjects = cohort(ONE_WAY, 2)
    with pytest.raises(InputError, match="Subject 3: Too few volumes"):
        quick([*subjects, subjects[0][:6]])
    with pytest.raises(InputError, match="freqs must increase"):
        quick(subjects, freqs=[0.1, 0.05])
    with pytest.raises(InputError, match="61 variables.*at most 60"):
        quick(cohort(0.1 * np.eye(61), 1))


def test_the_published_null_finds_a_link_and_calls_both_ways_of_a_balanced_pair_dominant():
    coefs, rng = [[0.4, 0.25, 0], [0.25, 0.4, 0], [0, 0, 0.4]], np.random.default_rng(0)
    cohort = [simulate_var(coefs, 200, seed=rng) for _ in range(12)]
    options = {"tr": 2, "n_boot": 239, "seed": 0, "freqs": [0, 0.1, 0.2]}
    published = group_bootstrap(cohort, null="published", **options)
    repaired = group_bootstrap(cohort, **options)
    assert published.dominant[0, 1] and published.dominant[1, 0] and not repaired.dominant.any()
    assert np.array_equal(published.significant, repaired.significant)
    links = ~np.eye(3, dtype=bool)  # where a source has no other outflow, the nulls nearly agree
    assert np.allclose(
        published.pdc_threshold[:, links], repaired.pdc_threshold[:, links], rtol=0.3
    )
