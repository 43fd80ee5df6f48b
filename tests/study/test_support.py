from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

from gcbook import Cohort, InputError, bootstrap_false_positives, group_bootstrap, supported_arrows
from gcbook.simulate import simulate_var

FREQS = np.linspace(0, 0.25, 11)


def cohort(coefs, n_subjects=6):
    rng = np.random.default_rng(0)
    return Cohort.from_series([simulate_var(coefs, 150, seed=rng) for _ in range(n_subjects)], 2)


def test_a_known_link_is_supported_in_its_own_direction_and_group():
    coefs = 0.3 * np.eye(3)
    coefs[2, 0] = 0.5
    groups = {"a": cohort(coefs), "b": cohort(coefs.T)}
    arrows = supported_arrows(groups, n_boot=200, seed=0, freqs=FREQS)
    assert np.argwhere(arrows["a"].supported).tolist() == [[2, 0]]
    assert np.argwhere(arrows["b"].supported).tolist() == [[0, 2]]
    (row,) = arrows["a"].to_frame().query("supported").itertuples()
    assert (row.source, row.target, row.dominant) == (2, 0, True) and row.lead > 0.3


def test_a_shared_signal_passes_the_papers_test_but_is_not_supported():
    rng = np.random.default_rng(0)
    noise = rng.normal(size=(8, 300, 2)) * [0.5, 2]
    shared = Cohort.from_series([simulate_var([[0.8]], 300, seed=rng) + x for x in noise], 2)
    found = supported_arrows({"all": shared}, n_boot=100, seed=0, freqs=FREQS)["all"]
    assert found.graph.significant[0, 1] and not found.supported.any()
    calibration = pd.DataFrame({"rate": [40.2], "too_many": [True]}, ["Both"])
    assert found.failed_checks(calibration) == [
        "2 links without any lag",
        "40% of links between different people",
    ]
    assert found.failed_checks(calibration.assign(too_many=False)) == found.failed_checks()


def test_groups_share_the_level_of_the_leads():
    one = cohort([[0.3, 0.5], [0, 0.3]], n_subjects=2)
    p = supported_arrows({"a": one}, n_boot=40, seed=0, freqs=FREQS)["a"].leads.p[0, 1]
    options = {"n_boot": 400, "alpha": 1.5 * p, "seed": 0, "freqs": FREQS}
    assert supported_arrows({"a": one}, **options)["a"].supported[0, 1]
    assert not supported_arrows({"a": one, "b": one}, **options)["a"].supported[0, 1]


@pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
@pytest.mark.parametrize(("n_boot", "drawn"), [(3, 30), (20, 40), (50, 50)])
def test_more_repetitions_are_drawn_where_a_lone_link_needs_them(n_boot, drawn):
    groups = {"all": cohort([[0.3, 0.5], [0, 0.3]])}
    graph = supported_arrows(groups, n_boot=n_boot, seed=0, freqs=FREQS)["all"].graph
    assert graph.p_time[0, 1] == pytest.approx(1 / (drawn + 1))


@pytest.mark.parametrize("groups", [{}, {"a": [np.ones((9, 2))]}, cohort(np.zeros((2, 2)))])
def test_anything_but_named_cohorts_is_refused(groups):
    with pytest.raises(InputError, match="cohorts by name"):
        supported_arrows(groups)


def test_false_positives_are_counted_among_the_absent_links_before_correction():
    graph = group_bootstrap(cohort(np.zeros((3, 3))), 2, n_boot=119, seed=0, freqs=FREQS)
    graph.p_time[:] = [[1, 0.05, 0.01], [0.01, 1, 0.06], [1, 1, 1]]
    graph.p_frequency[:] = [[1, 0.01, 1], [1, 1, 0.01], [1, 1, 1]]
    rates = bootstrap_false_positives([graph] * 4)
    assert rates["count"].to_dict() == {"Time": 12, "Frequency": 8, "Both": 4}
    assert set(rates.trials) == {24} and rates.too_many.all()
    rates = bootstrap_false_positives([graph] * 4, absent=np.tri(3))
    assert list(rates["count"]) == [4, 0, 0] and list(rates.too_many) == [True, False, False]


def test_false_positives_need_graphs_and_a_mask_of_their_shape():
    with pytest.raises(InputError, match="no graphs"):
        bootstrap_false_positives([])
    with pytest.raises(InputError, match="absent has shape"):
        bootstrap_false_positives([Mock(labels="abc")], absent=np.ones((2, 2)))
