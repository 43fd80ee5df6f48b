import numpy as np
import pytest

import gcbook
from gcbook.causality.information import InformativeVariables, rank_for_driver
from gcbook.causality.lagged import lagged
from gcbook.series import as_series
from tests.oracles import lag_rows


def mixed(size=7):
    rng = np.random.default_rng(0)
    return rng.normal(size=(200, size)) @ rng.normal(size=(size, size))


@pytest.mark.parametrize("order", [1, 3])
def test_each_choice_maximises_mutual_information_from_determinants(order):
    past = lag_rows([mixed()], order)[1]

    def entropy(variables):
        covariance = np.cov(past[:, variables].reshape(len(past), -1).T)
        return 0.5 * np.linalg.slogdet(np.atleast_2d(covariance))[1]

    result = gcbook.informative_variables(mixed(), order, 4)
    for source, step in np.ndindex(7, 4):
        chosen = list(result.indices[source, :step])
        information = {
            k: entropy([source]) + entropy([*chosen, k]) - entropy([source, *chosen, k])
            for k in set(range(7)) - {source, *chosen}
        }
        assert result.indices[source, step] == max(information, key=information.get)
        assert result.information[source, step] == pytest.approx(max(information.values()))


def test_one_driver_gets_the_same_ranking_despite_flat_and_copied_variables():
    x = mixed()
    expected = gcbook.informative_variables(x, 2, 4)
    padded = np.column_stack([x, np.zeros(200), x[:, expected.indices[0, 0]]])
    _, information = rank_for_driver(lagged(as_series(padded, flat_ok=True), 2), 0, 4)
    np.testing.assert_allclose(information, expected.information[0])


def test_knee_is_where_the_curve_flattens():
    information = np.cumsum([[1.0, 0.7, 0.4, 0.1, 0.09, 0.08, 0.07, 0.06]], axis=1)
    assert InformativeVariables(np.arange(1, 9)[None], information, tuple(range(9))).knee == 4


def test_a_sum_of_other_columns_is_refused():
    x = mixed(4)
    x[:, 3] = x[:, 0] - x[:, 1]
    with pytest.raises(gcbook.InputError, match="0, 1, 3 are collinear"):
        gcbook.informative_variables(x)
