from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gcbook.errors import InputError, InputWarning
from gcbook.study.cohort import Cohort
from gcbook.study.two_groups import choose_groups


def cohort(groups="ab" * 6):
    rng, names = np.random.default_rng(0), [f"s{number}" for number in range(len(groups))]
    series = {name: rng.standard_normal((30, 2)) for name in names}
    made = Cohort.from_series(series, 2, groups=dict(zip(names, groups, strict=True)))
    people = made.participants.assign(age=rng.normal(40, 9, len(names)), site="x", arm=list(groups))
    people["iq"] = people.age.mask(people.index == "s3")
    people["dose"] = ["high", *map(str, range(1, len(names)))]
    motion = pd.DataFrame({"mean_fd": rng.uniform(size=len(names))}, names)
    return replace(made, participants=people, motion=motion)


def test_groups_are_chosen_and_their_covariates_follow_them():
    everyone = cohort("abc" * 6)
    chosen = choose_groups(everyone, ["C", "a"], ["AGE", "mean_fd"])
    assert list(chosen.by_group()) == ["c", "a"]
    assert chosen.subjects[:2] == ["s2", "s5"] and len(chosen) == 12
    assert chosen.participants.AGE["s5"] == everyone.participants.age["s5"]
    assert chosen.participants.mean_fd["s5"] == everyone.motion.mean_fd["s5"]


def test_a_subject_without_a_covariate_is_left_out():
    with pytest.warns(InputWarning, match="have no iq: s3"):
        assert "s3" not in choose_groups(cohort(), covariates="iq").subjects


def test_groups_come_in_alphabetical_order_and_none_is_one():
    assert list(choose_groups(cohort("Ba" * 3)).by_group()) == ["a", "B"]
    assert list(choose_groups(replace(cohort(), groups={})).by_group()) == ["all subjects"]
    with pytest.raises(InputError, match="has no groups"):
        choose_groups(replace(cohort(), groups={}), ["a"])


@pytest.mark.parametrize(
    ("groups", "options", "message"),
    [
        ("abc" * 4, {}, "3 groups.*Name them in `groups`"),
        ("ab" * 6, {"groups": ["a", "z"]}, "groups names 'z'"),
        ("aaaaaabb", {}, "Group 'b' has 2 subject"),
        ("ab" * 6, {"covariates": "agee"}, "Did you mean 'age'"),
        ("ab" * 6, {"covariates": "site"}, "same in every row"),
        ("ab" * 6, {"covariates": "dose"}, "mixes numbers with text"),
        ("ab" * 6, {"covariates": "arm"}, "confounded with 'arm'"),
        ("a" * 6, {"covariates": "age"}, "the study has one"),
    ],
)
def test_a_comparison_that_cannot_be_made_is_refused(groups, options, message):
    with pytest.raises(InputError, match=message):
        choose_groups(cohort(groups), **options)
