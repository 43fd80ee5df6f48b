import numpy as np
import pytest

from gcbook import Cohort, InputError, sampling_steps


def noise_cohort(n_volumes, tr, **options):
    return Cohort.from_series(
        np.random.default_rng(0).normal(size=(2, n_volumes, 2)), tr, **options
    )


@pytest.mark.parametrize(
    ("tr", "slower", "steps"),
    [
        (0.1, None, [1, 5, 10, 20]),
        (0.72, None, [1, 2, 3, 4]),
        (2, None, [1, 2]),
        (3, None, [1]),
        (0.72, [2, 1.5, 1.4], [1, 2, 3]),
        (0.1, [], [1]),
    ],
)
def test_steps_suit_any_tr(tr, slower, steps):
    assert sampling_steps(noise_cohort(400, tr), slower) == steps


def test_impossible_trs_are_refused_if_asked_for_and_otherwise_dropped():
    with pytest.raises(InputError, match=r"holds 1 s.*gives 4 s or more"):
        sampling_steps(noise_cohort(100, 2), [1])
    with pytest.raises(InputError, match="above 0, not nan"):
        sampling_steps(noise_cohort(100, 2), [np.nan])
    with pytest.raises(InputError, match=r"4 usable rows.*needs 9.*Take 20 out"):
        sampling_steps(noise_cohort(50, 2), [20])
    with pytest.raises(InputError, match=r"7 usable rows.*longer runs"):
        sampling_steps(noise_cohort(8, 2))
    assert sampling_steps(noise_cohort(30, 1)) == [1, 2, 3]


def test_one_subjects_censoring_counts_as_it_does_after_decimation():
    cohort = noise_cohort(200, 1, keep=[np.ones(200, bool), np.arange(200) % 6 != 0])
    rows = [cohort.decimate(step).usable_volumes(1).min() for step in (2, 3, 4)]
    assert rows[1] == 0 and min(rows[0], rows[2]) >= 9
    assert sampling_steps(cohort) == [1, 2, 4]
