import numpy as np
import pandas as pd
import pytest

from gcbook import Cohort, InputError, granger
from gcbook.series import Runs
from gcbook.simulate import random_phases, simulate_var, unlinked


def stamped(n_people, n_regions, lengths=None):
    """Series whose values spell out their person, region and volume."""
    return [
        10_000 * person + 100 * np.arange(n_regions) + np.arange(length)[:, None]
        for person, length in enumerate(lengths or [20] * n_people)
    ]


@pytest.mark.parametrize(("n_people", "n_regions"), [(7, 5), (4, 4), (3, 8)])
def test_each_region_comes_from_another_person_and_no_series_recurs(n_people, n_regions):
    starts = np.array(unlinked(stamped(n_people, n_regions), seed=0))[:, 0]
    assert starts.shape == (n_people, min(n_people, n_regions))
    assert all(len(set(people)) == len(people) for people in starts // 10_000)
    assert (starts % 10_000 == starts[0] % 10_000).all()  # a column is one region throughout
    assert len(np.unique(starts)) == starts.size


def test_a_subject_is_as_long_as_its_shortest_donor():
    lengths = [20, 30, 40, 50]
    for x in unlinked(stamped(4, 2, lengths), seed=0):
        assert len(x) == min(lengths[int(person)] for person in x[0] // 10_000)


def test_runs_are_joined_without_their_censored_volumes():
    runs = [[x[:10], x[10:]] for x in stamped(3, 2)]
    cohort = Cohort.from_series(runs, tr=1, keep=[np.arange(20) != 4] * 3)
    for x in unlinked(cohort, seed=0):
        np.testing.assert_array_equal(x[:, 0] % 100, np.delete(np.arange(20), 4))


def test_a_strong_link_is_gone():
    cohort = [simulate_var([[0.5, 0.6], [0, 0.5]], 200, seed=seed) for seed in range(100)]

    def found(subjects):
        return np.mean([granger(x).p <= 0.05 for x in subjects], axis=0).max()

    assert found(cohort) == 1 and found(unlinked(cohort, seed=0)) < 0.12


def test_the_seed_fixes_the_draw():
    first, again, other = (unlinked(stamped(7, 5), seed) for seed in (0, 0, 1))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


def test_one_person_is_too_few():
    with pytest.raises(InputError, match="2"):
        unlinked(stamped(1, 5))


def test_copies_keep_their_spectrum_and_censoring_but_not_their_ties():
    values = np.random.default_rng(0).normal(size=(2000, 1)).repeat(2, axis=1) + 5
    keep = np.arange(2000) != 7
    copies = random_phases(Runs([values], [keep]), seed=0)
    np.testing.assert_allclose(
        np.abs(np.fft.rfft(copies[0], axis=0)), np.abs(np.fft.rfft(values, axis=0))
    )
    assert abs(copies[0].corr().iloc[0, 1]) < 0.1
    np.testing.assert_array_equal(copies.keep[0], keep)


def test_the_order_of_named_columns_does_not_matter():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(50, 3)), columns=list("bca"))
    (one,), (other,) = (random_phases(x, seed=1) for x in (table, table.iloc[:, ::-1]))
    pd.testing.assert_frame_equal(one, other[one.columns])
