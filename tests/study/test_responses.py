from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gcbook import Cohort, InputError, InputWarning, mean_response, response_shape
from gcbook.simulate import task_chain, task_onsets


@pytest.fixture(scope="module")
def cohort():
    """Events of type a evoke a response of 1, which is 0.5 s later in the second region."""
    series, events = {}, {}
    for number in range(4):
        onsets = task_onsets(seed=number)["left"]
        series[f"s{number}"] = task_chain(onsets, (0, 0.5), thermal=0.1, seed=number)
        events[f"s{number}"] = [
            pd.DataFrame({"onset": [*a, *(240 - a)], "trial_type": np.repeat(["a", "b"], len(a))})
            for a in onsets
        ]
    return Cohort.from_series(series, 0.1, events=events)


def test_the_mean_response_starts_from_zero_and_has_the_true_delay(cohort):
    bold = mean_response(cohort, ["a"])
    np.testing.assert_allclose(bold.loc[:0].mean(), 0, atol=1e-12)
    np.testing.assert_allclose(response_shape(bold, bold.index).time_to_half, [1.7, 2.2], atol=0.1)


def test_other_trial_types_are_modelled_beside_the_chosen_ones(cohort):
    heights = [mean_response(cohort, kinds).max(axis=None) for kinds in ("a", None, ["b"])]
    np.testing.assert_allclose(heights, [1, 0.5, 0], atol=0.12)


def test_a_subject_without_usable_events_is_named_and_left_out(cohort):
    events = cohort.events | {"s2": [run.iloc[:0] for run in cohort.events["s2"]]}
    with pytest.warns(InputWarning, match="leave out s2"):
        bold = mean_response(replace(cohort, events=events), ["a"])
    pd.testing.assert_frame_equal(bold, mean_response(cohort.select(["s0", "s1", "s3"]), ["a"]))


def test_without_events_there_is_no_response_and_an_unknown_type_is_refused(cohort):
    assert mean_response(replace(cohort, events={})) is None
    with pytest.raises(InputError, match="holds 'c', but the events have a, b"):
        mean_response(cohort, ["a", "c"])
    with pytest.raises(InputError, match="the events have no types"):
        mean_response(replace(cohort, events={}), ["a"])
