from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gcbook
from gcbook import Cohort, InputError, InputWarning, datasets

KEEP = np.arange(120) % 17 > 0


@pytest.fixture
def cohort():
    draws = np.random.default_rng(0).normal(size=(4, 120, 3))
    series = {
        name: pd.DataFrame(x, columns=list("abc")) for name, x in zip("wxyz", draws, strict=True)
    }
    return Cohort.from_series(
        series, 2, groups=dict(zip("wxyz", "qppq", strict=True)), keep=[KEEP] * 4
    )


def test_a_subjects_runs_carry_their_censoring_through_every_step(cohort):
    runs = cohort.series["x"]
    censored = gcbook.granger(runs[0], keep=KEEP).gc
    np.testing.assert_array_equal(gcbook.granger(runs).gc, censored)
    assert not np.allclose(gcbook.granger(runs[0]).gc, censored)
    np.testing.assert_array_equal(gcbook.deconvolve(runs, 2).neural.keep, [KEEP])
    np.testing.assert_array_equal(cohort.map(np.square).keep["x"], [KEEP])
    listed = gcbook.direction_test(
        [x[0] for x in cohort.series.values()], 1, "time_reversal", keep=[KEEP] * 4
    )
    np.testing.assert_array_equal(gcbook.direction_test(cohort, 1, "time_reversal").p, listed.p)


def test_selecting_keeps_everything_about_a_subject_or_region_together(cohort):
    places = pd.DataFrame(np.eye(3), list("abc"), list("xyz"))
    whole = replace(cohort, coordinates=places, truth=np.triu(np.ones((3, 3), bool), 1))
    part = whole.select(["z", "x"], {"c": "last", "a": "first"})
    assert part.groups == part.participants.group.to_dict() == {"z": "q", "x": "p"}
    np.testing.assert_array_equal(part.series["z"][0]["last"], cohort.series["z"][0]["c"])
    assert part.coordinates.loc["last", "z"] == 1 and part.truth.tolist() == [[0, 0], [1, 0]]
    assert {g: own.subjects for g, own in whole.by_group().items()} == {
        "q": ["w", "z"],
        "p": ["x", "y"],
    }
    with pytest.raises(InputError, match="no region 'A'. Did you mean 'a'"):
        whole.select(regions=["A"])


def test_resampling_changes_the_tr_and_keeps_the_sampled_values(cohort):
    slow = cohort.decimate(3)
    restored = slow.interpolate(3)
    assert (slow.tr, restored.tr) == (6, 2)
    np.testing.assert_array_equal(slow.keep["w"][0], KEEP[::3])
    np.testing.assert_allclose(restored.series["w"][0][::3], cohort.series["w"][0][::3])


def test_example_data_are_cleaned_exactly_as_the_same_tables_would_be(tmp_path):
    chosen = {"subjects": ["101309"], "regions": ["Insula_R", "Precuneus_L"]}
    cleaning = {"low_pass": 0.08, "drop_volumes": 4}
    raw = datasets.hcp(detrend=False, **chosen)
    raw.series["101309"][0].to_csv(tmp_path / "sub-1.csv", index=False)
    own = gcbook.load_study(tmp_path, tr=raw.tr, **cleaning).series["sub-1"][0]
    example = datasets.hcp(**chosen, **cleaning)
    np.testing.assert_allclose(example.series["101309"][0], own, atol=1e-8)
    assert gcbook.check_quality(example).table.low_passed.all()
    assert example.coordinates.x.gt(0).to_dict() == {"Insula_R": True, "Precuneus_L": False}
    with pytest.warns(InputWarning, match="no use for 'tr'"):
        assert datasets.hcp(tr=2, **chosen).tr == 0.72
