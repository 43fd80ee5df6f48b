"""From a participants table and a question to the model that is fitted, and its words."""

import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gcbook import Cohort, InputError, InputWarning, study_model

pytestmark = pytest.mark.filterwarnings("ignore::gcbook.InputWarning")


def people(n=24, seed=0):
    rng = np.random.default_rng(seed)
    return (
        pd.DataFrame(
            {
                "person": [f"s{number:02}" for number in range(n)],
                "group": np.resize(["control", "control", "patient"], n),
                "sex": np.resize(["f", "m"], n),
                "site": np.resize([1, 1, 2, 2, 3], n),
                "age": rng.normal(40, 9, n).round(1),
                "kin": np.arange(n) // 2,
            }
        )
        .set_index("person", drop=False)
        .rename_axis(None)
    )


def visits(n=24, sessions=("pre", "post")):
    table = pd.concat(people(n).assign(session=name) for name in sessions)
    table.index = table.person + "/" + table.session
    return table.assign(score=np.random.default_rng(1).normal(size=len(table))).sort_index()


def model_of(table, *test, **options):
    series = np.random.default_rng(0).normal(size=(len(table), 20, 2))
    return study_model(Cohort.from_series(series, 2, participants=table), *test, **options)


def with_y(table, seed=2):
    return table.assign(y=np.random.default_rng(seed).normal(size=len(table)))


POST = "C(session, Treatment('pre'))"


@pytest.mark.parametrize(
    ("table", "test", "options", "formula"),
    [
        (people(), None, {}, "group"),
        (people(), "group", {"covariates": ["age", "site"]}, "age + C(site) + group"),
        (people(), "age", {"covariates": "sex"}, "sex + age"),
        (people(), "group:age", {}, "group * age"),
        (people(), "group*sex", {"covariates": "age"}, "age + group * sex"),
        (people(), "group", {"cluster": "kin"}, "group"),
        (visits(), "score", {"covariates": "session"}, "person + session + score"),
        (visits(), "score", {"cluster": "person"}, "score"),
        (visits(), "session", {"levels": ["pre", "post"], "cluster": "kin"}, f"person + {POST}"),
        (visits(), "session:group", {"levels": ["pre", "post"]}, f"person + {POST} + later"),
    ],
)
def test_coefficients_equal_statsmodels(table, test, options, formula):
    table = with_y(table)
    later = 1.0 * ((table.get("session") == "post") & (table.group == "patient"))
    theirs = smf.ols(f"y ~ {formula}", table.assign(later=later)).fit()
    last = [name for name in theirs.params.index if ":" in name or formula[-3:] in name][-1]
    ours = model_of(table, test, **options).fit(table[["y"]], 9)
    assert ours.effect[0] == pytest.approx(theirs.params[last])


@given(st.integers(0, 1000))
def test_errors_between_people_are_statsmodels_hc2_and_for_two_groups_welchs(seed):
    table = with_y(people(seed=seed), seed)
    theirs = smf.ols("y ~ age + group", table).fit(cov_type="HC2").tvalues["group[T.patient]"]
    assert model_of(table, covariates="age").fit(table[["y"]], 1).statistic == pytest.approx(theirs)
    control, patient = (own for _, own in table.groupby("group").y)
    welch = stats.ttest_ind(patient, control, equal_var=False).statistic
    assert model_of(table).fit(table[["y"]], 1).statistic == pytest.approx(welch)


def test_twins_of_one_group_give_the_test_of_their_family_means():
    table = with_y(people()).assign(group=lambda t: np.where(t.kin % 2, "b", "a"))
    means = table.groupby(["group", "kin"]).y.mean()
    theirs, model = stats.ttest_ind(means.b, means.a), model_of(table, cluster="kin")
    ours = model.fit(table[["y"]], 1)
    assert (ours.statistic[0], ours.p[0]) == pytest.approx(theirs)
    assert ours.low[0] == pytest.approx(theirs.confidence_interval().low)
    assert "24 people in 12 clusters by kin" in model.words


def test_three_groups_of_unequal_variance_keep_their_level():
    table = people(42).assign(group=np.repeat(list("abc"), [24, 10, 8]))
    scale = table.group.map({"a": 1, "b": 1, "c": 3}).to_numpy()[:, None]
    y = pd.DataFrame(np.random.default_rng(0).normal(size=(42, 4000)) * scale, table.index)
    assert 0.025 < (model_of(table).fit(y, 1).p < 0.05).mean() < 0.065


def test_a_score_with_change_is_the_first_visits_unless_its_change_is_asked_for():
    table = with_y(visits())
    wide = table.pivot(index="person", columns="session", values=["y", "score"])
    moved = wide.xs("post", axis=1, level=1) - wide.xs("pre", axis=1, level=1)
    for test, x in {"score": wide.score.pre, "score_change": moved.score}.items():
        model = model_of(table, test, change=["pre", "post"])
        assert model.fit(table[["y"]], 1).effect == pytest.approx(
            stats.linregress(x, moved.y).slope
        )
        assert any("write score_change" in note for note in model.notes) == (test == "score")


def test_a_few_converters_do_not_make_a_test_within_subjects():
    table = visits()
    table.loc[["s00/post", "s01/post"], "group"] = "patient"
    across, within = model_of(table), model_of(table, covariates="person")
    assert "between subjects, and rests on 24 people (48 scans)" in across.words
    assert "varies within 2 of the 24 people" in across.notes[0]
    assert "within subjects, and rests on 2 people (4 scans)" in within.words


def test_a_covariate_that_cancels_is_not_claimed():
    table = visits().assign(
        drug=lambda t: np.where((t.session == "pre") ^ (t.sex == "f"), "a", "b")
    )
    model = model_of(table, "drug", covariates=["age", "score"])
    assert model.covariates == ("score",) and "adjusted for score." in model.words
    assert "age is not adjusted for" in model.notes[0] and "put session in" in model.notes[0]


def changed(column, **cells):
    table = people().astype({column: object})
    table.loc[list(cells), column] = list(cells.values())
    return table


def test_spellings_of_one_level_are_one_and_a_slip_is_named():
    table = changed("sex", s00="Female", s02=" F", s01="MALE", s03="males")
    assert "sex as 2 categories (Female: 12, MALE: 12)" in model_of(table, "sex").words
    table = changed("group", s01="Controls", s05="Patient ")
    assert "(control: 16, patient: 8)" in model_of(table, levels=["CONTROL", "patients"]).words
    for options in {}, {"levels": ["control", "patient"]}:
        with pytest.warns(InputWarning, match="'contrl' for 's03'.*means 'control'"):
            model_of(changed("group", s03="contrl"), **options)


@pytest.mark.parametrize("column", ["group", "age"])
def test_a_person_without_a_value_is_left_out_by_name(column):
    model = model_of(changed(column, s04=None), covariates="age")
    assert model.notes == (f"Left out, because they have no {column}: s04.",)
    assert "rests on 23 people" in model.words


@pytest.mark.parametrize(("column", "warns"), [("Family_ID", True), ("family_history", False)])
def test_a_column_that_looks_like_families_is_pointed_out(column, warns):
    table = people().rename(columns={"kin": column})
    assert bool(model_of(table).notes) == warns
    with warnings.catch_warnings(action="error"):
        model_of(table, cluster=column)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (changed("age", s07="89+"), {"test": "age"}, r"89\+ for s07"),
        (changed("age", s07="89+"), {"covariates": "age"}, r"89\+ for s07"),
        (changed("age", s07=-9999), {"covariates": "age"}, "-9999 for 's07'"),
        (people(), {"test": "agee"}, "Did you mean 'age'"),
        (people(), {"levels": ["control", "other"]}, "the study has 'control', 'patient'"),
        (people(), {"test": "a:b:c"}, "names 'a'"),
        (people(), {"cluster": "sex"}, "only 2 values"),
        (people(), {"covariates": "person"}, "does not vary within anyone"),
        (people(), {"change": ["pre", "post"]}, "split_sessions"),
        (people().drop(columns="group"), {"covariates": "age"}, "need something to test"),
        (visits(), {"test": "session", "change": ["pre", "post"]}, "already compares"),
        (
            people().assign(duration=lambda t: t.age.where(t.group == "patient")),
            {"covariates": "duration"},
            "'duration' is missing for everyone whose group is 'control'",
        ),
    ],
)
def test_a_design_that_cannot_be_fitted_is_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        model_of(table, **options)
