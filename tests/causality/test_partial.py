import numpy as np
import pytest
from statsmodels.tsa.api import VAR

from gcbook.causality.partial import partial_granger
from gcbook.errors import InputError
from gcbook.simulate.var import simulate_var
from tests.toy_models import TOY_MODELS, true_links


def unexplained(covariance, target):
    others = np.arange(len(covariance)) != target
    cross = covariance[target, others]
    shared = cross @ np.linalg.solve(covariance[np.ix_(others, others)], cross)
    return covariance[target, target] - shared


def equation_a11(x, order, source, target):
    full = np.delete(np.delete(VAR(x).fit(order).sigma_u_mle, source, 0), source, 1)
    restricted = VAR(np.delete(x, source, axis=1)).fit(order).sigma_u_mle
    position = target - (target > source)
    return np.log(unexplained(restricted, position) / unexplained(full, position))


@pytest.fixture(scope="module")
def x():
    shared = np.random.default_rng(0).standard_normal((300, 1))
    return simulate_var(TOY_MODELS["Model 2"], 300, seed=1) + shared


@pytest.mark.parametrize("order", [1, 3])
def test_it_equals_the_appendix(x, order):
    expected = np.zeros((5, 5))
    for source, target in np.argwhere(~np.eye(5, dtype=bool)):
        expected[source, target] = equation_a11(x, order, source, target)
    np.testing.assert_allclose(partial_granger(x, order), expected, atol=1e-9)


def test_with_two_variables_it_is_ordinary_gc(x):
    full = VAR(x[:, :2]).fit(1).sigma_u_mle[1, 1]
    restricted = np.polyfit(x[:-1, 1], x[1:, 1], 1, full=True)[1][0] / 299
    assert partial_granger(x[:, :2])[0, 1] == pytest.approx(np.log(restricted / full))


def test_only_direct_links_stand_out():
    coefs = TOY_MODELS["Model 2"]
    gc = partial_granger(simulate_var(coefs, 5000, seed=2), 3)
    np.testing.assert_array_equal(gc > 0.02, true_links(coefs))


def test_units_and_column_order_do_not_matter(x):
    columns = [3, 0, 4, 1, 2]
    moved = partial_granger((x * [1e-7, 1, 5, 1e6, 2] + 3)[:, columns], 2)
    np.testing.assert_allclose(moved, partial_granger(x, 2)[np.ix_(columns, columns)], atol=1e-7)


def test_too_few_volumes_quotes_both_numbers(x):
    with pytest.raises(InputError, match="9 usable rows.*needs 11.*partial conditioning"):
        partial_granger(x[:10])


def test_a_delayed_copy_is_refused(x):
    with pytest.raises(InputError, match="Column 5 is collinear"):
        partial_granger(np.column_stack([x[1:], x[:-1, 0]]))
