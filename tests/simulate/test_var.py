import numpy as np
import pytest

from gcbook.errors import InputError
from gcbook.simulate.var import drive_var, simulate_var


def test_the_noise_has_the_given_deviations_and_correlation():
    coefs, correlation = np.array([[0.5, 0.3], [0, 0.2]]), [[1, 0.6], [0.6, 1]]
    x = simulate_var(coefs, 20_000, np.array([1, 2]), seed=0, correlation=correlation)
    np.testing.assert_allclose(np.cov((x[1:] - x[:-1] @ coefs).T), [[1, 1.2], [1.2, 4]], rtol=0.05)


@pytest.mark.parametrize("correlation", [0.5, np.eye(3), np.ones((2, 2)), [[1, 0.5], [0, 1]]])
def test_an_impossible_correlation_is_refused(correlation):
    with pytest.raises(InputError, match="positive definite 2 × 2"):
        simulate_var(0.5 * np.eye(2), 10, correlation=correlation)


@pytest.mark.parametrize("shape", [(3, 2), (2, 3)])
def test_coefficients_that_are_not_square_are_refused(shape):
    with pytest.raises(InputError, match="same number of variables"):
        simulate_var(np.full(shape, 0.1), 10)


def test_an_impulse_decays_and_reaches_its_target_at_the_links_lag():
    inputs = np.zeros((7, 2))
    inputs[2, 0] = 1
    x = drive_var([0.5 * np.eye(2), [[0, 2], [0, 0]]], inputs)
    np.testing.assert_allclose(x[2:].T, [[1, 0.5, 0.25, 0.125, 0.0625], [0, 0, 2, 2, 1.5]])
    assert inputs.sum() == 1


@pytest.mark.parametrize(
    ("coefs", "inputs", "message"),
    [
        (np.eye(3), np.ones((50, 2)), "same number of variables"),
        ([[0.5]], np.ones(50), "time × variable"),
        ([[2]], np.ones((50, 1)), "Shrink"),
        ([[0.5]], np.full((50, 1), np.nan), "finite"),
    ],
)
def test_bad_coefficients_and_inputs_are_refused(coefs, inputs, message):
    with pytest.raises(InputError, match=message):
        drive_var(coefs, inputs)
