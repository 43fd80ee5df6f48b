import numpy as np
import pytest

from gcbook.chapters.validity import conditions, real
from gcbook.chapters.validity.conditions import Condition
from gcbook.chapters.validity.methods import Verdicts
from gcbook.chapters.validity.scoring import score
from gcbook.parameters import validate
from gcbook.simulate.circuit import EDGES, UNRELATED, Scan, simulate_circuit


def rates(strength, p):
    verdicts = Verdicts("method", np.array([strength], float), np.array([p], float))
    return score([[verdicts]], EDGES, UNRELATED).set_index("measure").rate.to_dict()


def test_an_oracle_scores_perfectly_and_its_transpose_does_not():
    assert rates(EDGES, ~EDGES) == {
        "false positives": 0,
        "power": 100,
        "reversed": 0,
        "direction": 100,
    }
    assert rates(EDGES.T, ~EDGES.T) == {
        "false positives": 0,
        "power": 0,
        "reversed": 100,
        "direction": 0,
    }


def test_a_tie_is_chance_and_untested_pairs_do_not_count():
    found = rates(np.ones((5, 5)), np.where(UNRELATED, np.nan, 0))
    assert found == {"power": 100, "reversed": 100, "direction": 50}


def test_unlinked_subjects_mix_five_people_and_reuse_no_series():
    subjects = [np.tile(100 * person + np.arange(12), (3, 1)) for person in range(7)]
    made = np.array(real.unlinked_cohorts(subjects, seed=0))[:, :, 0].reshape(-1, 5)
    assert all(len(set(subject // 100)) == 5 for subject in made)
    assert len(np.unique(made)) == made.size == 7 * 10


@pytest.mark.parametrize(("vascular_lag", "sign"), [(0, 1), (2, -1)])
def test_a_vascular_lag_overturns_the_neural_order(vascular_lag, sign):
    scan = Scan(tr=0.25, n_volumes=20_000, vascular_lag=vascular_lag)
    x = simulate_circuit(scan, np.random.default_rng(0))
    lags = np.arange(-20, 21)
    delay = lags[np.argmax([np.corrcoef(x[:, 0], np.roll(x[:, 1], -lag))[0, 1] for lag in lags])]
    assert np.sign(delay) == sign
    assert np.abs(np.corrcoef(x.T)[UNRELATED]).max() < 0.15


def test_scores_do_not_depend_on_the_number_of_workers(monkeypatch):
    parameters = validate("validity", {"n_cohorts": 2, "n_subjects": 5})
    tables = []
    for workers in "12":
        monkeypatch.setenv("GCBOOK_THREADS", workers)
        tables.append(conditions.score_conditions({"Baseline": Condition()}, parameters))
    assert tables[0].equals(tables[1])
