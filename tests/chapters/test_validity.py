"""The validity chapter's cells, pasted elsewhere and run on known truths."""

import numpy as np
import pytest

from gcbook.parameters import defaults
from tests.cells import paste

METHODS = ("def subject_methods", "def group_methods", "def apply_all", "def bursts")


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
    cells["scoreboard"](scores.rate.swaplevel(), "Per cent", "Blues").canvas.draw()


@pytest.mark.parametrize(("vascular_lag", "sign"), [(0, 1), (2, -1)])
def test_a_vascular_lag_overturns_the_neural_order(cells, vascular_lag, sign):
    x = cells["scan"](np.random.default_rng(0), 0.25, 20_000, vascular_lag)
    lags = np.arange(-20, 21)
    delay = lags[np.argmax([np.corrcoef(x[:, 0], np.roll(x[:, 1], -lag))[0, 1] for lag in lags])]
    assert np.sign(delay) == sign
    assert np.abs(np.corrcoef(x.T)[cells["unrelated"]]).max() < 0.15
