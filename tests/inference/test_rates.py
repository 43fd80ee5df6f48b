import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import proportion_confint

from gcbook import InputError, dice, pooled_rate, score_links
from gcbook.causality.results import link_fdr

CHAIN = np.eye(4, k=1, dtype=bool)  # 0 → 1 → 2 → 3


def test_link_fdr_equals_statsmodels_and_ignores_the_diagonal():
    p, links = np.random.default_rng(0).random((6, 6)) ** 4, ~np.eye(6, dtype=bool)
    np.testing.assert_allclose(link_fdr(p)[links], multipletests(p[links], method="fdr_bh")[1])
    assert (np.diag(link_fdr(p)) == 1).all()


@pytest.mark.parametrize("count", [0, 3, 40])
def test_independent_trials_get_wilsons_interval(count):
    low, high = 100 * np.array(proportion_confint(count, 40, method="wilson"))
    expected = {"rate": 2.5 * count, "low": low, "high": high, "count": count, "trials": 40}
    assert pooled_rate(np.arange(40) < count) == pytest.approx(expected, abs=1e-9)


def test_rows_that_err_together_are_covered_where_wilsons_interval_fails():
    rng = np.random.default_rng(0)
    studies = rng.random((400, 15, 12)) < rng.beta(0.6, 1.4, (400, 15, 1))  # rows vary about 30%

    def coverage(rates):
        return np.mean([rate["low"] <= 30 <= rate["high"] for rate in rates])

    assert 0.92 < coverage(pooled_rate(study) for study in studies) < 0.99
    assert coverage(pooled_rate(study.ravel()) for study in studies) < 0.8


def test_trials_that_were_not_made_change_nothing():
    made = np.array([[1, 1, 1], [0, 0, 0], [1, 0, 0], [0, 0, 0]], dtype=float)
    assert pooled_rate(np.pad(made, 1, constant_values=np.nan)) == pooled_rate(made)


@pytest.mark.parametrize("outcomes", [[], [np.nan], [0, 2], [-1], True, np.ones((2, 2, 2))])
def test_pooled_rate_refuses_what_is_not_a_set_of_trials(outcomes):
    with pytest.raises(InputError, match="true or false for each trial"):
        pooled_rate(outcomes)


def test_an_oracle_scores_perfectly_and_its_transpose_does_not():
    right, wrong = (score_links(CHAIN, found, found).rate for found in (CHAIN, CHAIN.T))
    assert dict(right) == {"false positives": 0, "power": 100, "reversed": 0, "direction": 100}
    assert list(wrong) == pytest.approx([100 * 3 / 9, 0, 100, 0])


def test_only_the_absent_links_count_as_false_positives():
    unconnected = ~(CHAIN | CHAIN.T | np.eye(4, dtype=bool))
    scores = score_links(CHAIN, [CHAIN.T, np.ones((4, 4))], absent=unconnected)
    assert list(scores.loc["false positives", ["count", "trials"]]) == [6, 12]


def test_a_tie_is_chance_and_unexamined_pairs_do_not_count():
    found = np.where(CHAIN, 1, np.nan)
    assert dict(score_links(CHAIN, found, np.ones((4, 4))).rate) == {"power": 100, "direction": 50}


def test_a_two_way_link_has_no_reverse_and_no_direction():
    truth = CHAIN.copy()
    truth[1, 0] = True
    trials = score_links(truth, truth, truth).trials
    assert dict(trials) == {"false positives": 8, "power": 4, "reversed": 2, "direction": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"truth": CHAIN, "found": np.ones((3, 3))}, r"found has shape \(3, 3\)"),
        ({"truth": CHAIN, "found": np.full((4, 4), 0.03)}, "p <= 0.05"),
        ({"truth": CHAIN, "found": CHAIN, "absent": np.ones((3, 3))}, "absent has shape"),
        ({"truth": CHAIN[:3], "found": CHAIN[:3]}, "square"),
        ({"truth": CHAIN}, "found, strength or both"),
    ],
)
def test_score_links_names_what_is_wrong(arguments, message):
    with pytest.raises(InputError, match=message):
        score_links(**arguments)


def test_dice_is_twice_the_overlap_over_the_sizes():
    assert dice([1, 1, 1, 0], [0, 0, 1, 1]) == 0.4
    assert np.isnan(dice([0, 0], [0, 0]))
    with pytest.raises(InputError, match="shapes"):
        dice([1, 0], [[1], [0]])
