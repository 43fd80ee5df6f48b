import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from gcbook.errors import InputError, InputWarning
from gcbook.inference.groups import (
    compare_groups,
    delta_interval,
    permutation_test,
    rank_test,
)
from gcbook.inference.rates import clustered_interval, pooled_rate
from gcbook.inference.two_group_model import adjusted_design
from gcbook.simulate.var import simulate_var
from gcbook.study.cohort import Cohort

IN_SECOND = np.repeat([0.0, 1.0], [29, 27])
NO_LINKS = 0.4 * np.eye(3)


def test_delta_counts_pairs_and_is_positive_when_the_second_is_higher():
    rng = np.random.default_rng(0)
    first, second = rng.normal(0, 1, (9, 4)), rng.normal(1, 1, (12, 4))
    _, delta = rank_test(first, second)
    np.testing.assert_allclose(delta, np.sign(second[:, None] - first).mean(axis=(0, 1)))
    p, delta = rank_test(np.arange(4.0), np.arange(4.0) + 10)
    assert (p, delta) == pytest.approx((2 / 70, 1))


@pytest.mark.parametrize("shift", [0, 0.8, 2])
def test_the_interval_covers_the_true_delta(shift):
    rng = np.random.default_rng(0)
    _, delta = rank_test(rng.normal(0, 1, (29, 2000)), rng.normal(shift, 1, (27, 2000)))
    low, high = delta_interval(delta, 29, 27)
    truth = 2 * stats.norm.cdf(shift / np.sqrt(2)) - 1
    assert 0.935 < np.mean((low <= truth) & (truth <= high)) < 0.99


def test_fully_separated_groups_keep_an_interval():
    low, high = delta_interval(np.array([-1.0, 1.0]), 5, 5)
    assert (low[0], high[1]) == pytest.approx((-1, 1))
    assert 0 < low[1] == pytest.approx(-high[0])
    assert low[1] < 0.8


def test_the_adjusted_test_agrees_with_a_regression_on_ranks():
    rng = np.random.default_rng(0)
    covariates = rng.normal(size=(56, 2)) * [1e-6, 1e6] + IN_SECOND[:, None] * [1e-6, 0]
    values = rng.normal(size=(56, 3)) + 0.6 * IN_SECOND[:, None]
    p, t = permutation_test(values, adjusted_design(IN_SECOND, covariates), 20_000, rng)
    predictors = sm.add_constant(np.column_stack([stats.rankdata(covariates, axis=0), IN_SECOND]))
    fits = [sm.OLS(stats.rankdata(column), predictors).fit() for column in values.T]
    np.testing.assert_allclose(t, [fit.tvalues[-1] for fit in fits])
    np.testing.assert_allclose(p, [fit.pvalues[-1] for fit in fits], atol=0.015)


def false_positives(confounding, rng):
    motion = np.exp(0.6 * rng.normal(size=(56, 1)) + confounding * IN_SECOND[:, None])
    values = 0.8 * motion + rng.normal(size=(56, 100))
    unadjusted, _ = rank_test(values[:29], values[29:])
    adjusted, _ = permutation_test(values, adjusted_design(IN_SECOND, motion), 199, rng)
    return np.sum(unadjusted <= 0.05), np.sum(adjusted <= 0.05)


def test_both_tests_keep_their_level():
    rng = np.random.default_rng(0)
    for counts in np.transpose([false_positives(0, rng) for _ in range(60)]):
        low, high = clustered_interval(counts, 100)
        assert low <= 0.05
        assert high > 0.04


def test_adjusting_removes_a_confounded_difference():
    rng = np.random.default_rng(0)
    unadjusted, adjusted = np.mean([false_positives(0.7, rng) for _ in range(60)], axis=0) / 100
    assert unadjusted > 0.5
    assert adjusted < 0.065


def test_designs_that_cannot_be_tested_are_refused():
    with pytest.raises(InputError, match="tell the groups apart exactly"):
        adjusted_design(IN_SECOND, 3 * IN_SECOND[:, None])
    with pytest.raises(InputError, match="6 subjects are too few.*needs 7"):
        adjusted_design(IN_SECOND[26:32], np.random.default_rng(0).normal(size=(6, 3)))


def subjects(rng, coefs=NO_LINKS, n_subjects=9, n_volumes=100):
    return [simulate_var(coefs, n_volumes, seed=rng) for _ in range(n_subjects)]


def test_a_planted_difference_is_found_whatever_the_columns_order_and_units():
    rng, linked = np.random.default_rng(0), NO_LINKS.copy()
    linked[0, 1] = 0.5
    controls = [pd.DataFrame(x, columns=list("abc")) for x in subjects(rng)]
    patients = [pd.DataFrame(x, columns=list("abc")) for x in subjects(rng, linked)]
    result = compare_groups({"controls": controls, "patients": patients}, tr=2)
    found = result.to_frame().query("differs")
    assert found[["source", "target", "other"]].to_numpy().tolist() == [["a", "b", "patients"]]
    assert found.delta_low.item() > 0
    rearranged = [x[list("cab")] * [1e3, 1, 1e-3] for x in patients]
    again = compare_groups({"controls": controls, "patients": rearranged}, tr=2)
    np.testing.assert_allclose(again.pdc["patients"], result.pdc["patients"])


def test_groups_that_do_not_differ_are_rarely_told_apart():
    rng, errors = np.random.default_rng(0), []
    coefs = NO_LINKS + 0.2 * np.eye(3, k=1)
    for _ in range(150):
        groups = {group: subjects(rng, coefs, n_volumes=60) for group in "ab"}
        result = compare_groups(groups, 2, freqs=np.linspace(0, 0.25, 25))
        errors.append([result.p_fdr_time.min() <= 0.05, result.p_fdr_frequency.min() <= 0.05])
    assert all(pooled_rate(domain)["low"] <= 5 for domain in np.transpose(errors))


def test_covariates_are_matched_to_a_cohorts_subjects_by_name():
    rng, names = np.random.default_rng(0), [f"s{number}" for number in range(14)]
    series = dict(zip(names, subjects(rng, n_subjects=14), strict=True))
    groups = Cohort.from_series(
        series, 2, groups=dict(zip(names, "ab" * 7, strict=True))
    ).by_group()
    age = pd.Series(rng.normal(size=14), names)
    in_order = np.concatenate([age.iloc[::2], age.iloc[1::2]])
    by_name, by_place, misplaced = (
        compare_groups(groups, 2, covariates=table, n_permutations=200, seed=0).to_frame()
        for table in (age, in_order, age.to_numpy())
    )
    pd.testing.assert_frame_equal(by_name, by_place)
    assert not np.allclose(by_name.t, misplaced.t)
    with pytest.raises(InputError, match="missing for 's0'"):
        compare_groups(groups, 2, covariates=age.iloc[1:])
    with pytest.raises(InputError, match="there are 14 subjects"):
        compare_groups(groups, 2, covariates=in_order[1:])
    with pytest.raises(InputError, match="Subject s0: Too few volumes: 75 usable rows"):
        compare_groups(groups, 2, order=25)


@pytest.mark.parametrize(
    ("sizes", "message"), [((9,), "two cohorts"), ((9, 2), "Group 1 has 2 subjects")]
)
def test_groups_that_cannot_be_compared_are_refused(sizes, message):
    rng = np.random.default_rng(0)
    with pytest.raises(InputError, match=message):
        compare_groups(dict(enumerate(subjects(rng, n_subjects=n) for n in sizes)), 2)


@pytest.mark.parametrize(
    ("second", "options", "message"),
    [
        ({"n_subjects": 3}, {}, "With 9 and 3 subjects"),
        ({"n_volumes": 70}, {}, "are 99 and 69"),
        ({}, {"covariates": np.arange(18) % 4, "n_permutations": 50}, "n_permutations to at least"),
    ],
)
def test_a_weak_or_biased_comparison_is_warned_of(second, options, message):
    rng = np.random.default_rng(0)
    with pytest.warns(InputWarning, match=message):
        compare_groups({"a": subjects(rng), "b": subjects(rng, **second)}, 2, **options)
