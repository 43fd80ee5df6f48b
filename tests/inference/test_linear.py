import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.anova import anova_lm

from gcbook import InputError, InputWarning, group_model


def people(rng, n=24):
    table = pd.DataFrame({"id": [f"s{i}" for i in range(n)], "group": np.resize(["b", "a"], n)})
    return table.assign(
        site=rng.permutation(np.resize(["x", "y", "z"], n)),
        age=rng.exponential(10, n) + 6 * (table.group == "b"),
        score=rng.normal(size=n),
    )


def visits(rng, n=10, levels=("v1", "v2")):
    table = people(rng, n).merge(pd.DataFrame({"visit": levels}), how="cross")
    table["motion"] = rng.random(len(table)) + 0.3 * (table.visit == "v2")
    return table.sample(frac=1, random_state=0, ignore_index=True)


@pytest.mark.parametrize(
    ("test", "name", "formula"),
    [
        ("group", "group[T.b]", "group + age + site"),
        ("score", "score", "score + age + site"),
        (None, "Intercept", "center(age) + center(1 * (site == 'y')) + center(1 * (site == 'z'))"),
    ],
)
def test_it_equals_least_squares(test, name, formula):
    rng = np.random.default_rng(0)
    design, values = people(rng), rng.normal(size=(24, 2, 3)) + 0.3
    found = group_model(values, design, test, ["age", "site"], n_permutations=10)
    fit = smf.ols(f"y ~ {formula}", design.assign(y=values[:, 1, 2])).fit()
    ours = [getattr(found, part)[1, 2] for part in ("effect", "statistic", "p", "low", "high")]
    assert_allclose(
        ours, [fit.params[name], fit.tvalues[name], fit.pvalues[name], *fit.conf_int().loc[name]]
    )
    assert_allclose(found.p_fdr.ravel(), stats.false_discovery_control(found.p.ravel()))
    assert found.to_frame().loc[(1, 2), "p"] == found.p[1, 2]


@pytest.mark.parametrize("subject", [None, "id"])
def test_three_levels_give_the_f_of_an_analysis_of_variance(subject):
    rng = np.random.default_rng(1)
    design = visits(rng, levels=("v1", "v2", "v10")).iloc[1:]  # one visit is missing
    y = rng.normal(size=len(design))
    found = group_model(y, design, "visit", ["motion"], subject, 10)
    fit = smf.ols(f"y ~ visit + motion + {subject or 1}", design.assign(y=y)).fit()
    assert_allclose([found.statistic, found.p], anova_lm(fit, typ=2).loc["visit", ["F", "PR(>F)"]])
    assert found.effect == pytest.approx(np.ptp([0, *fit.params.filter(like="visit")]))
    assert (found.low > 0) == (found.p < 0.05) and found.term.endswith("v1, v2, v10")


def test_two_visits_give_the_paired_t_test_and_what_is_fixed_cancels():
    rng = np.random.default_rng(2)
    design = visits(rng)
    y = pd.Series(rng.normal(size=20) + design.age)
    wide = design.assign(y=y).pivot(index="id", columns="visit", values="y")
    found, expected = (
        group_model(y, design, "visit", ["age", "site"], "id", 10),
        stats.ttest_rel(wide.v2, wide.v1),
    )
    assert_allclose([found.statistic, found.p], [expected.statistic, expected.pvalue])
    design["visit"] = pd.Categorical(design.visit, ["v2", "v1"])
    assert group_model(y, design, "visit", subject="id").effect == pytest.approx(-found.effect)


def test_a_subjects_visits_count_once_between_groups():
    rng = np.random.default_rng(3)
    design, y = visits(rng), rng.normal(size=20)
    means = design.assign(y=y).groupby(["group", "id"]).y.mean()
    assert group_model(y, design, "group", subject="id").p == pytest.approx(
        stats.ttest_ind(means["a"], means["b"]).pvalue
    )
    assert group_model(y, design, None, subject="id").dof == 9


@pytest.mark.parametrize(
    ("test", "covariates", "subject"),
    [
        (None, ["score"], "id"),
        ("group", ["age"], "id"),
        ("site", ["age"], "id"),
        ("visit", ["motion"], "id"),
    ],
)
def test_it_holds_its_family_wise_rate_and_finds_an_effect(test, covariates, subject):
    rng, false, found = np.random.default_rng(4), [], []
    design = visits(rng, 15)
    owner, nuisance = pd.factorize(design.id)[0], stats.zscore(design[covariates].to_numpy())
    signal = 1 if test is None else (design[test] == design[test].max()).to_numpy()
    for _ in range(800):
        noise = (
            rng.normal(size=(30, 20)) + rng.normal(size=(15, 20))[owner] + rng.normal(size=(30, 1))
        )
        values = noise + 2 * nuisance
        false.append(
            group_model(values, design, test, covariates, subject, 99, rng).p_fwe.min() <= 0.05
        )
    for _ in range(10):
        values = rng.normal(size=(30, 20)) + 2 * nuisance
        values[:, 0] += 3 * signal
        found.append(
            group_model(values, design, test, covariates, subject, 99, rng).p_fwe[0] <= 0.05
        )
    assert 0.02 < np.mean(false) < 0.075 and np.mean(found) >= 0.8


def test_five_subjects_cannot_reach_the_level_by_sign_flips():
    found = group_model(np.arange(5.0) + 100, None, None, seed=0)
    assert found.p < 1e-6 and found.p_fwe == pytest.approx(1 / 16, abs=0.01)


def test_constant_and_absent_values_are_not_tested():
    values = np.random.default_rng(0).normal(1, 1, (12, 4))
    values[:, 0], values[:, 1], values[:, 2] = 0, 1, np.nan
    found = group_model(pd.DataFrame(values, columns=list("abcd")), None, None, seed=0).to_frame()
    assert (found.loc[["a", "b"], ["p", "p_fwe"]] == 1).all(axis=None) and found.loc[
        "c"
    ].isna().all()
    assert found.p_fdr["d"] == found.p["d"]


@pytest.mark.parametrize(
    ("change", "covariates", "message"),
    [
        (
            {"scanner": lambda t: t.group + "!"},
            ["age", "scanner"],
            "'group' is confounded with 'scanner',",
        ),
        (
            {"months": lambda t: 12 * t.age + 1},
            ["age", "site", "months"],
            "'months' repeats 'age' ",
        ),
        ({"age": lambda t: t.age.mask(t.index == 3)}, ["age"], "'age' has no value for 3"),
        ({"age": 5}, ["age"], "'age' is the same in every row"),
        ({"group": "a"}, [], "'group' is the same in every row"),
        ({}, ["Age"], "Did you mean 'age'"),
        ({}, ["id"], "too few"),
    ],
)
def test_a_design_that_cannot_be_fitted_names_its_columns(change, covariates, message):
    design = people(np.random.default_rng(0)).assign(**change)
    with pytest.raises(InputError, match=message):
        group_model(np.arange(24.0) ** 2, design, "group", covariates)


def test_near_confounding_warns_and_mismatched_values_are_refused():
    design = people(np.random.default_rng(0))
    design["tr"] = (design.group == "a") + 0.1 * design.score
    with pytest.warns(InputWarning, match="'group' is largely confounded with 'tr':"):
        group_model(design.age, design, "group", ["site", "tr"], n_permutations=10)
    for values, message in [
        (np.ones(5), "5 rows and design 24"),
        (design.age[::-1], "orders"),
        (design.age.mask(design.index == 2), "values of 2"),
    ]:
        with pytest.raises(InputError, match=message):
            group_model(values, design, "group")
