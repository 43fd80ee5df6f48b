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
from tests.study.test_data_sets import noise_tables, saved

CHAPTER = "deconvolution"
METHOD, SIGNALS = "pcgc = partial(", ["BOLD", "Deconvolved"]
LOADING = ("steps = data,", "gcbook.load_data_sets")


def run(*markers, **variables):
    return SimpleNamespace(**paste(CHAPTER, *markers, **defaults(CHAPTER) | variables))


functions = partial(cells.functions, CHAPTER)


def report_with(**options):
    return SimpleNamespace(
        study_options=options, require=validate(CHAPTER, {"decimation": []}).require
    )


@pytest.fixture
def load(tmp_path):
    """Write the tables to a folder, and run the cells that load them."""

    def load_tables(tables, *more_cells):
        folder = saved(tmp_path / str(len(list(tmp_path.iterdir()))), tables)
        return run(*LOADING, *more_cells, report=report_with(tr=2.0), data=folder)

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
        "variances, full_gc =",
        "is_lowered =",
        SIGNALS=SIGNALS,
        groups=["chain"],
        orders={"chain": 1},
        signals=signals,
        networks={key: [*map(gcbook.granger, series)] for key, series in signals.items()},
        parcel_series={},
        at_least=functions("at_least").at_least,
    )
    row = cells.variance.loc["chain", "Full"]
    assert row["BOLD"] == pytest.approx(1, abs=0.1)
    assert row["Deconvolved"] < 0.1 and row["high"] < -0.7
    assert cells.is_lowered["chain"]


def test_a_one_way_system_gets_perfect_scores():
    x = np.random.default_rng(0).normal(size=(500, 2))
    x[1:, 1] += x[:-1, 0]
    score = functions("score_network", alpha=1e-4, pcgc=gcbook.granger).score_network
    assert list(score(x, [[0, 1], [0, 0]]).values()) == [100, 100, 0, 100]


def test_the_correlated_cohort_has_no_granger_causality():
    seen, pcgc = [], run(METHOD).pcgc

    def watched(x, order):
        seen.append(x)
        return pcgc(x, order)

    run("modules = np.repeat", **vars(run(METHOD)) | {"pcgc": watched})
    cohort = seen[::2]  # each subject's BOLD comes before its deconvolved series
    assert np.mean([np.corrcoef(x.T)[0, 1] for x in cohort]) == pytest.approx(0.5, abs=0.03)
    p = np.concatenate([gcbook.granger(x, 1, "full").to_frame().p for x in cohort])
    assert (p < 0.05).mean() == pytest.approx(0.05, abs=0.01)


def test_the_graph_measures_equal_the_packages_and_swap_when_links_are_reversed():
    cells = run("def measure(", n_nulls=3)
    edges = gcbook.graph.threshold(np.random.default_rng(0).random((30, 30)), 0.2)
    whole, forward = cells.measure(edges, np.random.default_rng(1))
    world = gcbook.graph.small_world(edges, direction="outgoing", n_nulls=3, seed=1)
    assert whole["Sigma", "outgoing"] == pytest.approx(world.sigma)
    assert whole.iloc[-1] == pytest.approx(gcbook.graph.global_efficiency(edges))
    backward = cells.measure(edges.T, np.random.default_rng(1))[1]
    np.testing.assert_array_equal(forward["Degree", "outgoing"], edges.sum(axis=1))
    np.testing.assert_allclose(forward.xs("incoming", 1, 1), backward.xs("outgoing", 1, 1))


def test_the_paired_tests_equal_scipy_and_ignore_rounding_error():
    paired_tests = functions("paired_tests").paired_tests
    before, after = map(pd.DataFrame, np.random.default_rng(0).normal(size=(2, 9, 30)))
    found = paired_tests(pd.concat([before, after], keys=SIGNALS))
    np.testing.assert_allclose(found[["t", "p"]].T, tuple(stats.ttest_rel(after, before)))
    assert (paired_tests(pd.concat([before, before * (1 + 1e-15)], keys=SIGNALS)).p == 1).all()


@pytest.mark.filterwarnings("error::DeprecationWarning", "error::FutureWarning")
def test_the_order_is_the_true_one_of_each_signal_or_else_1():
    def chosen(*lengths, order=None):
        coefs = {"BOLD": [0.5 * np.eye(4)], "Deconvolved": [0 * np.eye(4), 0.7 * np.eye(4)]}
        signals = {
            ("x", kind): [gcbook.simulate.simulate_var(a, n, seed=s) for s, n in enumerate(lengths)]
            for kind, a in coefs.items()
        }
        known = {"SIGNALS": SIGNALS, "data_sets": {"x": SimpleNamespace(order=order)}}
        return functions("choose_order", signals=signals, **known).choose_order("x")

    assert chosen(500, 500, 500) == {"Highest tried": 5, "BOLD": 1, "Deconvolved": 2, "Order": 2}
    assert chosen(500, 500, 32)["Highest tried"] == 3  # what the shortest run allows
    assert chosen(500, 500, 500, order=4)["Order"] == 4
    assert chosen(5, 5, 5) == {"Highest tried": 0, "Order": 1}


def test_results_do_not_depend_on_units_or_column_order(load):
    def results(tables):
        cells = load(tables, METHOD, "def fit_subjects")
        cohort, controls = cells.cohorts["TR 2 s"], cells.variants["TR 2 s"]
        sweep = functions("sweep_costs", **vars(run("def measure(", costs=[0.2, 0.3])))
        subject = cohort.subjects[0]
        network = gcbook.granger(cells.fits["TR 2 s"][subject].neural)
        curves, areas = sweep.sweep_costs((network, np.random.default_rng(0)))
        widths = [fits[subject].to_frame().sort_index().fwhm for fits in controls.values()]
        return np.concatenate([np.ravel(curves), np.ravel(areas.sort_index()), *widths])

    tables = noise_tables()
    changed = [(table * np.logspace(-3, 3, 24)).iloc[:, ::-1] for table in tables]
    np.testing.assert_allclose(results(changed), results(tables), atol=1e-4)


def test_the_example_data_are_filtered_when_asked():
    def low_passed(**options):
        options |= {"confounds": ["global_signal"], "subjects": ["101309"]}
        cells = run("left_out =", *LOADING[1:], report=report_with(**options))
        return gcbook.check_quality(cells.cohorts["TR 0.72 s"]).table["low_passed"].all()

    assert not low_passed()
    with pytest.warns(gcbook.InputWarning, match="low-pass"):
        assert low_passed(low_pass=0.08)
