import numpy as np
import pytest

from gcbook import InputError
from gcbook.simulate.circuit import drive_var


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
