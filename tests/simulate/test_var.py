import numpy as np
import pytest

from gcbook.errors import InputError
from gcbook.simulate.var import simulate_var


def test_the_noise_has_the_given_deviations_and_correlation():
    coefs, correlation = np.array([[0.5, 0.3], [0, 0.2]]), [[1, 0.6], [0.6, 1]]
    x = simulate_var(coefs, 20_000, np.array([1, 2]), seed=0, correlation=correlation)
    np.testing.assert_allclose(np.cov((x[1:] - x[:-1] @ coefs).T), [[1, 1.2], [1.2, 4]], rtol=0.05)


@pytest.mark.parametrize("correlation", [0.5, np.eye(3), np.ones((2, 2)), [[1, 0.5], [0, 1]]])
def test_an_impossible_correlation_is_refused(correlation):
    with pytest.raises(InputError, match="positive definite 2 × 2"):
        simulate_var(0.5 * np.eye(2), 10, correlation=correlation)
