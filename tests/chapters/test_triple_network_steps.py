from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gcbook.chapters.study_cohort import RegionCohort
from gcbook.chapters.triple_network import experiments, show_study
from gcbook.chapters.triple_network.cohort import plan_study
from gcbook.chapters.triple_network.comparison import compare_groups
from gcbook.chapters.triple_network.effect_sizes import show_effect_sizes
from gcbook.errors import InputError, InputWarning
from gcbook.inference.rates import rate_interval
from gcbook.parameters.triple_network import ChapterParameters
from gcbook.simulate.toy_models import TOY_MODELS
from gcbook.simulate.var import simulate_var
from tests.studies import RecordingChapter

NO_LINKS = 0.4 * np.eye(3)


def cohort(groups="ab" * 6, coefs=NO_LINKS, n_volumes=100):
    rng, ids = np.random.default_rng(0), [f"s{i}" for i in range(len(groups))]
    tables = {
        s: pd.DataFrame(simulate_var(coefs, n_volumes, seed=rng)).add_prefix("r") for s in ids
    }
    covariates = pd.DataFrame({"age": rng.normal(40, 9, len(ids)), "site": "x"}, index=ids)
    covariates["arm"] = list(groups)
    covariates["iq"] = covariates.age.mask(covariates.index == "s3")
    covariates["dose"] = ["high", *map(str, range(1, len(ids)))]
    groups = dict(zip(ids, groups, strict=True))
    return RegionCohort.from_tables(tables, 2, groups, covariates=covariates)


def plan(subjects, **parameters):
    return plan_study(subjects, ChapterParameters(**parameters), "own")


def test_groups_are_chosen_and_their_covariates_follow_them():
    subjects = cohort("abc" * 6)
    study = plan(subjects, groups="C,a", covariates="age")
    assert list(study.groups) == ["c", "a"]
    assert study.cohort.ids[:2] == ("s2", "s5")
    ranks = subjects.covariates.age[list(study.cohort.ids)].rank()
    assert study.design[:, -1] @ ranks == pytest.approx(0, abs=1e-9)
    assert study.design[6:, -1].sum() > 0


def test_a_study_without_groups_is_one_group():
    assert not plan(replace(cohort(), groups={})).has_two_groups


@pytest.mark.parametrize(("coefs", "order"), [(np.zeros((3, 3)), 1), (TOY_MODELS["Model 1"], 3)])
def test_bic_finds_the_order(coefs, order):
    assert plan(cohort("aaa", coefs, 1000)).order == order


@pytest.mark.parametrize(
    ("groups", "parameters", "message"),
    [
        ("abc" * 4, {}, "3 groups.*Name them in `groups`"),
        ("ab" * 6, {"groups": "a,z"}, "groups names 'z'"),
        ("aaaaaabb", {}, "Group 'b' has 2 subject"),
        ("ab" * 6, {"covariates": "agee"}, "Did you mean 'age'"),
        ("ab" * 6, {"covariates": "iq"}, "'iq' is missing for 's3'"),
        ("ab" * 6, {"covariates": "site"}, "same for every subject"),
        ("ab" * 6, {"covariates": "dose"}, "mixes numbers with text"),
        ("ab" * 6, {"covariates": "arm"}, "tell the groups apart"),
        ("a" * 6, {"covariates": "age"}, "the study has one"),
        ("ab" * 6, {"order": 25}, "Subject s0: Too few volumes: 75 usable rows"),
    ],
)
def test_a_study_that_cannot_be_analysed_is_refused(groups, parameters, message):
    with pytest.raises(InputError, match=message):
        plan(cohort(groups), **parameters)


def test_a_whole_atlas_is_refused():
    with pytest.raises(InputError, match="90 region.*`regions`"):
        plan(cohort("aaa", 0.1 * np.eye(90)))


def test_groups_too_small_for_the_correction_are_warned_of():
    with pytest.warns(InputWarning, match="With 3 and 3 subjects"):
        plan(cohort("ab" * 3))


def test_unequal_motion_and_lengths_are_warned_of():
    subjects, chapter = cohort(), RecordingChapter()
    motion = pd.DataFrame({"mean_fd": np.tile([0.1, 0.4], 6) + np.arange(12) / 200}, subjects.ids)
    keep = {s: [np.arange(100) < (70 if g == "b" else 100)] for s, g in subjects.groups.items()}
    show_study.show_design(chapter, plan(replace(subjects, motion=motion, keep=keep)))
    assert "differ in motion" in chapter.warned[0]
    assert "are 99 and 69" in chapter.warned[1]


def test_an_unstable_subject_has_no_state_space_gc():
    subjects, chapter = cohort("aaa"), RecordingChapter()
    subjects.series["s1"][0]["r0"] += 1.08 ** np.arange(100)
    show_effect_sizes(chapter, plan(subjects, order=1))
    table = chapter.tables["subject_links"]
    assert set(table.subject[table.conditional_gc.isna()]) == {"s1"}
    assert "'s1' are unstable" in chapter.warned[0]


def test_groups_that_do_not_differ_are_rarely_told_apart():
    rng, errors = np.random.default_rng(0), []
    coefs = NO_LINKS + 0.2 * np.eye(3, k=1)
    for _ in range(150):
        groups = {g: [simulate_var(coefs, 60, seed=rng) for _ in range(9)] for g in "ab"}
        result = compare_groups(groups, 2, 1, experiments.coarse_grid(2))
        errors.append([result.p_fdr_time.min() <= 0.05, result.p_fdr_frequency.min() <= 0.05])
    assert all(rate_interval(count, 150)[0] <= 0.05 for count in np.sum(errors, axis=0))


def test_unlinked_cohorts_take_each_region_from_another_person():
    study = plan(cohort("a" * 5), order=1)
    subjects = study.groups["a"]
    owners = {x.runs[0][0, v]: s for s, x in enumerate(subjects) for v in range(3)}
    mixed = experiments.unlinked_cohort(subjects, np.random.default_rng(0))
    assert [len({owners[value] for value in x[0]}) for x in mixed] == [3] * 5
    assert len({value for x in mixed for value in x[0]}) == 15
