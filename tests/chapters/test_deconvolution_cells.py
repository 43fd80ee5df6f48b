"""The deconvolution chapter's cells, pasted elsewhere and run on known truths."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gcbook
from gcbook.parameters import defaults, validate
from tests import cells
from tests.cells import paste
from tests.studies import red_noise

CHAPTER = "deconvolution"
METHOD, SIGNALS = "pcgc = partial(", ["BOLD", "Deconvolved"]
LOADING = ("entry.items()", "def clean_both_ways", "def add_data_set", "for step in steps")


def run(*markers, **variables):
    return SimpleNamespace(**paste(CHAPTER, *markers, **defaults(CHAPTER) | variables))


functions = partial(cells.functions, CHAPTER)


def noise_tables(n_volumes=120, n_regions=24):
    values = np.random.default_rng(0).normal(size=(3, n_volumes, n_regions))
    return [pd.DataFrame(x, columns=[f"region{n}" for n in range(n_regions)]) for x in values]


@pytest.fixture
def load(tmp_path):
    """Write each data set's tables to a folder, and run the cells that load them."""

    def write(tables):
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        folder.mkdir()
        for number, table in enumerate(tables):
            table.to_csv(folder / f"sub-{number}.csv", index=False)
        return str(folder)

    def load_tables(tables, *more_cells, other=None, other_tr=1.0, **parameters):
        if other is not None:
            parameters["other_data"] = [{"data": write(other), "tr": other_tr}]
        values = validate(CHAPTER, {"data": write(tables), "tr": 2.0} | parameters)
        report = SimpleNamespace(study_options={"tr": values.tr, "confounds": values.confounds})
        return run(*LOADING, *more_cells, report=report, **values.model_dump(mode="json"))

    return load_tables


def test_the_variance_section_tells_a_shared_network_from_none():
    coefs = 0.3 * np.eye(8) + 0.5 * np.eye(8, k=1)
    rng = np.random.default_rng(0)
    signals = {
        ("chain", "BOLD"): [red_noise(rng, 400, 8) for _ in range(8)],
        ("chain", "Deconvolved"): [
            gcbook.simulate.simulate_var(coefs, 400, seed=rng) for _ in range(8)
        ],
    }
    cells = run(
        "def link_variance",
        "variances, failures =",
        "right.errorbar",
        SIGNALS=SIGNALS,
        groups=["chain"],
        orders={"chain": 1},
        signals=signals,
        networks={key: [*map(gcbook.granger, series)] for key, series in signals.items()},
        parcel_series={},
    )
    row = cells.variance.loc["chain", "Full"]
    assert row["BOLD"] == pytest.approx(1, abs=0.1)
    assert row["Deconvolved"] < 0.1 and row["high"] < -0.7


def test_the_variance_is_the_papers_index_over_the_links_with_a_jackknife_interval():
    rng = np.random.default_rng(0)
    common = rng.random((12, 12))
    matrices = [[common + sd * rng.random((12, 12)) for _ in range(6)] for sd in (3, 1)]
    networks = ([SimpleNamespace(gc=gc) for gc in subjects] for subjects in matrices)
    result = run("def link_variance").compare_variance(*networks)
    bold, neural = stats.zscore(np.array(matrices)[..., ~np.eye(12, dtype=bool)], axis=2)
    assert result["BOLD"] * 132 == pytest.approx(bold.var(axis=0, ddof=1).sum(), rel=1e-5)
    assert result["BOLD"] == pytest.approx(1 - np.corrcoef(bold)[np.triu_indices(6, 1)].mean())
    left_out = [
        np.mean(np.delete(neural, s, 0).var(0, ddof=1) - np.delete(bold, s, 0).var(0, ddof=1))
        for s in range(6)
    ]
    margin = 2.5706 * np.sqrt(5 * np.var(left_out))
    assert result["high"] - result["Change"] == pytest.approx(margin, rel=1e-3)


def test_deconvolution_raises_sensitivity_on_netsim(mirror):
    means = run(METHOD, "def score_network").netsim_means
    assert means.loc["Sensitivity", "Deconvolved"] >= 27
    assert means.loc["Sensitivity", "Change"] >= 8
    assert means.loc["Specificity", "Deconvolved"] >= 92


def test_a_one_way_system_gets_perfect_scores():
    x = np.random.default_rng(0).normal(size=(500, 2))
    x[1:, 1] += x[:-1, 0]
    score = functions("score_network", alpha=1e-4).score_network
    assert list(score(gcbook.granger(x), [[0, 1], [0, 0]]).values()) == [100, 100, 0, 100]


def test_the_correlated_cohort_has_no_granger_causality():
    cohort = run(METHOD, "def link_variance", "modules = np.repeat").unlinked["BOLD"]
    assert np.mean([np.corrcoef(x.T)[0, 1] for x in cohort]) == pytest.approx(0.5, abs=0.03)
    p = np.concatenate([gcbook.granger(x, 1, "full").to_frame().p for x in cohort])
    assert (p < 0.05).mean() == pytest.approx(0.05, abs=0.01)


def test_only_the_centred_component_tells_shared_maps_from_unrelated_ones():
    indices = {"height": "Height", "time_to_peak": "Time to peak", "fwhm": "FWHM"}
    cells = functions(
        "mean_map", "agreement", "leading_pattern", "first_component", INDICES=indices
    )
    rng = np.random.default_rng(0)
    pattern, unrelated = rng.normal(size=(200, 3)), 10 + rng.normal(size=(10, 200, 3))
    shared = unrelated + 5 * pattern
    shared[0, :5] = np.nan
    component, table = cells.first_component(shared)
    assert np.corrcoef(component["Time to peak"], pattern[:, 1])[0, 1] > 0.99
    assert table["Variance (%)"].min() > 90
    table = cells.first_component(unrelated)[1]
    assert table["Variance (%)"].max() < 20 < 98 < table["Uncentred (%)"].min()


def test_regressing_the_cleaned_mean_equals_one_joint_regression():
    rng = np.random.default_rng(0)
    voxels, confounds = rng.normal(size=(80, 30)), np.c_[np.ones(80), rng.normal(size=(80, 3))]

    def residual(design):
        return voxels - design @ np.linalg.lstsq(design, voxels)[0]

    cleaned, joint = residual(confounds), residual(np.c_[confounds, voxels.mean(axis=1)])
    np.testing.assert_allclose(functions("regress_mean").regress_mean(cleaned), joint, atol=1e-12)


def test_the_graph_measures_equal_the_packages_and_swap_when_links_are_reversed():
    cells = run("def measure_graph")
    edges = gcbook.graph.threshold(np.random.default_rng(0).random((30, 30)), 0.2)
    whole = cells.measure_graph(edges, 3, np.random.default_rng(1))
    world = gcbook.graph.small_world(edges, direction="outgoing", n_nulls=3, seed=1)
    assert whole["Sigma", "outgoing"] == pytest.approx(world.sigma)
    assert whole.iloc[-1] == pytest.approx(gcbook.graph.global_efficiency(edges))
    forward, backward = cells.measure_nodes(edges), cells.measure_nodes(edges.T)
    np.testing.assert_array_equal(forward["Degree", "outgoing"], edges.sum(axis=1))
    np.testing.assert_allclose(forward.xs("incoming", 1, 1), backward.xs("outgoing", 1, 1))


def test_the_paired_tests_equal_scipy_and_ignore_rounding_error():
    paired_tests = functions("paired_tests").paired_tests
    before, after = map(pd.DataFrame, np.random.default_rng(0).normal(size=(2, 9, 30)))
    np.testing.assert_allclose(paired_tests(before, after).p, stats.ttest_rel(after, before).pvalue)
    assert (paired_tests(before, before * (1 + 1e-15)).p == 1).all()


def test_results_do_not_depend_on_units_or_column_order(load):
    def results(tables):
        cells = load(tables, METHOD, "def fit_subjects")
        cohort, controls = cells.cohorts["TR 2 s"], cells.controls["TR 2 s"]
        sweep = functions("sweep_costs", **vars(run("def measure_graph", costs=[0.2, 0.3])))
        subject = cohort.subjects[0]
        network = gcbook.granger(cells.fits["TR 2 s"][subject].neural)
        curves, areas = sweep.sweep_costs((network, np.random.default_rng(0)))
        widths = [fits[subject].to_frame().sort_index().fwhm for fits in controls.values()]
        return np.concatenate([np.ravel(curves), np.ravel(areas.sort_index()), *widths])

    tables = noise_tables()
    changed = [(table * np.logspace(-3, 3, 24)).iloc[:, ::-1] for table in tables]
    np.testing.assert_allclose(results(changed), results(tables), atol=1e-4)


def test_data_sets_are_sorted_by_tr_and_matched_by_region_name(load):
    tables = noise_tables()
    cells = load(tables, other=[table.iloc[:, ::-1] for table in tables], decimation=[2])
    assert cells.names == ["TR 1 s", "TR 2 s", "TR 4 s"]
    fast, first, slow = (next(iter(c.series.values()))[0] for c in cells.cohorts.values())
    np.testing.assert_allclose(fast, first, atol=1e-6)
    np.testing.assert_array_equal(slow, first[::2])


def test_the_example_data_are_filtered_when_asked():
    def low_passed(**options):
        options |= {"confounds": ["global_signal"], "subjects": ["101309"]}
        cells = run("left_out =", *LOADING[1:], report=SimpleNamespace(study_options=options))
        return gcbook.check_quality(cells.cohorts["TR 0.72 s"]).table["low_passed"].all()

    assert not low_passed()
    with pytest.warns(gcbook.InputWarning, match="low-pass"):
        assert low_passed(low_pass=0.08)


def test_the_global_signal_is_kept_where_a_few_regions_sum_to_it():
    clean = run("def clean_both_ways").clean_both_ways
    regions = partial(gcbook.datasets.hcp, subjects=["101309"], confounds=["global_signal"])
    cohort = regions(regions=["Insula_L", "Insula_R", "Precuneus_L"])
    assert clean(lambda **_: cohort)[1] == "Global signal regressed"
    summing = cohort.map(lambda run: run.sub(run.mean(axis=1), axis=0))
    assert clean(lambda **_: summing)[1] == "Global signal kept"


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"other": noise_tables(), "other_tr": 2.0}, "2 data sets have TR 2 s"),
        ({"other": noise_tables(n_regions=23)}, "only one has 'region23'"),
        ({"tr": 0.2}, "Subject .* at TR 0.2 s: .* 120 usable volumes"),
        ({"order": 12}, "at TR 2 s: .*Too few volumes"),
        ({"decimation": [4]}, "at TR 8 s: .*at most 7.5 s"),
        ({"costs": [0.2, 0.1]}, "rising"),
        ({"lag_range": [8, 4]}, "shortest and longest"),
        ({"data": None, "other": noise_tables()}, "other_data adds to data"),
    ],
)
def test_bad_input_is_refused(load, parameters, message):
    with pytest.raises(gcbook.InputError, match=message):
        load(noise_tables(), METHOD, "def fit_subjects", **parameters)
