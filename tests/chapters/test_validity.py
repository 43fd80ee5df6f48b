"""The validity chapter's cells, pasted elsewhere and run on known truths."""

import base64

import numpy as np
import pytest

from gcbook import datasets
from gcbook.parameters import defaults
from gcbook.paths import resource
from gcbook.runner.sections import recorded
from tests.cells import code_cells, functions, paste
from tests.executing import excerpt

METHODS = ("def subject_methods", "def group_methods", "def apply_all", "def bursts", "def scan")


@pytest.fixture(scope="module")
def cells():
    return paste("validity", *METHODS, **defaults("validity"))


def rates(cells, strength, p):
    verdicts = {"method": (np.array(strength, float), np.array(p, float))}
    return cells["score"]([[verdicts]], cells["edges"], cells["unrelated"]).rate["method"].tolist()


def test_an_oracle_scores_perfectly_and_its_transpose_does_not(cells):
    edges = cells["edges"]  # false positives, power, reversed and direction
    assert rates(cells, edges, ~edges) == [0, 100, 0, 100]
    assert rates(cells, edges.T, ~edges.T) == [0, 0, 100, 0]


def test_a_tie_is_chance_and_untested_pairs_do_not_count(cells):
    assert rates(cells, np.ones((5, 5)), np.where(cells["unrelated"], np.nan, 0)) == [100, 100, 50]


def test_every_method_runs_on_plain_arrays_and_orients_a_one_way_system(cells):
    rng = np.random.default_rng(0)
    cohort = [cells["scan"](rng) for _ in range(6)]
    scores = cells["score"](
        [cells["apply_all"](cohort, 1, rng)], cells["edges"], cells["unrelated"]
    )
    direction = scores.rate.xs("direction", level="measure")
    assert len(direction) > 20 and direction.drop("Group: drives").min() > 60


@pytest.mark.parametrize(("vascular_lag", "sign"), [(0, 1), (2, -1)])
def test_a_vascular_lag_overturns_the_neural_order(cells, vascular_lag, sign):
    x = cells["scan"](np.random.default_rng(0), 0.25, 20_000, vascular_lag)
    lags = np.arange(-20, 21)
    delay = lags[np.argmax([np.corrcoef(x[:, 0], np.roll(x[:, 1], -lag))[0, 1] for lag in lags])]
    assert np.sign(delay) == sign
    assert np.abs(np.corrcoef(x.T)[cells["unrelated"]]).max() < 0.15


def test_the_lesson_needs_only_the_imports_and_agrees_with_the_package(capsys):
    shown = [cell for cell in code_cells("validity") if cell.metadata.get("tags") == ["lesson"]]
    lesson = paste("validity", *(cell.source for cell in shown))
    assert "The same as gcbook's: True" in capsys.readouterr().out
    f_test, effective = (lesson["share_flagged"](lesson["smooth"], t) for t in ("f", "effective"))
    assert f_test > 0.2 and 0.04 < effective < 0.06
    assert lesson["by_hand"] == pytest.approx(lesson["tested"].lead[0, 1], abs=0.002)
    original, copy = (lesson["describe"](lesson[name]) for name in ("delayed", "copy"))
    assert original["lead"] < -0.2 and abs(copy["lead"]) < 0.04
    assert original["influence difference"] < 0 < copy["influence difference"]
    assert copy["correlation"] == pytest.approx(original["correlation"])


def test_the_full_build_orients_netsim_by_skewness_and_not_by_lags(mirror, run_chapter, shrink):
    shrink("netsim", n_subjects=25)
    cells = excerpt("validity", "scoring", "netsim", "netsim-figure")
    results = run_chapter(cells, full=True, n_resamples=39)
    rates = results.tables["netsim_scores"].set_index(["condition", "method", "measure"]).rate
    bold = rates["BOLD"].unstack()
    assert (
        bold.direction["Group: skewness"] > 90 and 45 < bold.direction["Pairwise GC, F-test"] < 60
    )
    assert bold.power["Group: drives"] > 50 and bold.reversed["Group: drives"] < 5
    assert bold.power["Group: linked"] > 90 and bold["false positives"]["Group: linked"] < 1


@pytest.mark.filterwarnings("ignore:The series look low-pass")
def test_every_method_on_real_anatomy_orients_a_one_way_system(cells):
    names = ("subject_values", "bootstrapped", "group_values", "deconvolved", "net")
    chapter, rng = functions("validity", *names), np.random.default_rng(0)
    series, edges = [cells["scan"](rng, n_volumes=600) for _ in range(8)], cells["edges"]
    cohort, depth = chapter.gcbook.Cohort.from_series(series, 1), cells["depth"]
    arrival = np.array([0, 1, 0, 1, 0]) - 0.2 * depth
    known = np.where(edges | edges.T, 1, np.nan), edges, np.eye(5), np.ones((5, 5)), arrival
    parts = chapter.gcbook.graph.find_communities(np.corrcoef(series[0].T), 1, rng)
    each = [chapter.subject_values((x, 1, parts, rng)) for x in series]
    values = {name: np.mean([own[name] for own in each], axis=0) for name in each[0]}
    values |= chapter.group_values(datasets.Anatomy(cohort, edges, *known), rng)
    no_direction = ("orrelation", "Control", "beyond", "both domains", "linked", "Near", "Blood")
    directed = {k: v for k, v in values.items() if not any(word in k for word in no_direction)}
    assert len(directed) == 24
    for name, value in directed.items():
        value = value if value.ndim == 2 else value[:, None] - value
        assert (value - value.T)[edges].sum() > 0, name


def test_the_readers_cell_runs_alone(mirror):
    (cell,) = (cell for cell in code_cells("validity") if cell.id == "anatomy-own")
    definition, _, call = cell.source.rpartition("\n")
    variables = paste("validity")
    exec(definition, variables)
    scores = eval(call.replace("human", "macaque"), variables)
    assert scores.low["links"] > 70 and scores.n["direction"] == 221


def test_the_front_page_shows_the_recorded_figure():
    png = recorded("validity")["anatomy-summary"]["outputs"][0]["data"]["image/png"]
    assert (resource("book") / "_static/anatomy.png").read_bytes() == base64.b64decode(png)
