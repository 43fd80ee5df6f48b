import pytest

from gcbook import InputError
from gcbook.simulate import repeat_studies


def test_each_leader_is_counted_on_its_own_side():
    scenarios = {
        "first": {"delays": (0, 0.6), "thermal": 0.1},
        "second": {"delays": (0.6, 0), "thermal": 0.1},
    }
    table = repeat_studies(scenarios, n_studies=2, n_subjects=6, seed=0)
    assert len(table) == 2 * 4 * 4 and table.groupby("tr").order.max().is_monotonic_decreasing
    fast = table[table.tr == 0.1].set_index("scenario")
    assert fast.loc["first", ["forward", "backward"]].to_numpy().tolist() == [[2, 0]] * 4
    assert fast.loc["second", ["forward", "backward"]].to_numpy().tolist() == [[0, 2]] * 4
    assert ((fast.effect * fast.delay)[fast.test != "pooled"] > 1).all()


@pytest.mark.parametrize("scenarios", [{}, {"a": {}}, {"a": {"delays": (0, 0.2, 0.4)}}])
def test_a_scenario_needs_two_delays(scenarios):
    with pytest.raises(InputError, match="two delays"):
        repeat_studies(scenarios)
