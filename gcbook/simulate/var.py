"""Vector autoregressions with known coefficients."""

from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.errors import InputError
from gcbook.jit import kernel
from gcbook.parallel import generator
from gcbook.series import COLLINEAR

BURN_IN = 500


def simulate_var(
    coefs: Any,
    n_volumes: int,
    noise_sd: float | np.ndarray = 1.0,
    seed: Any = None,
    *,
    correlation: Any = None,
) -> np.ndarray:
    """Draw time × variable from coefficients (lag, source, target), after a burn-in.

    `correlation`, variable × variable, is that of the noise: input that the variables share.
    """
    coefs = np.array(coefs, dtype=float, ndmin=3)
    shape = (BURN_IN + check_count(n_volumes, "n_volumes"), coefs.shape[1])
    x = generator(seed).standard_normal(shape)
    if correlation is not None:
        x = x @ _cholesky(np.asarray(correlation, dtype=float), shape[1]).T
    return drive_var(coefs, x * noise_sd)[BURN_IN:]


def drive_var(coefs: Any, inputs: Any) -> np.ndarray:
    """Pass time × variable `inputs`, such as `random_events`, through a VAR.

    `coefs` is (lag, source, target). Each row of the result is that row of `inputs` plus the
    weighted rows before it. The first `len(coefs)` rows are starting values, and stay as given.
    """
    coefs, x = np.array(coefs, dtype=float, ndmin=3), np.array(inputs, dtype=float, order="C")
    if x.ndim != 2 or coefs.shape[1:] != (x.shape[1], x.shape[1]):
        raise InputError(
            f"coefs has shape {coefs.shape} and inputs {x.shape}. Give (lag, source, target) "
            "and time × variable, with the same number of variables."
        )
    largest = np.abs(x).max(initial=0)
    run_var(coefs, x)
    if not np.abs(x).max(initial=0) <= 1e9 * largest < np.inf:
        raise InputError("The series explode. Shrink the coefficients, and give finite inputs.")
    return x


def _cholesky(correlation: np.ndarray, size: int) -> np.ndarray:
    symmetric = correlation.shape == (size, size) and np.allclose(correlation, correlation.T)
    if not symmetric or np.linalg.eigvalsh(correlation)[0] <= COLLINEAR:
        raise InputError(
            f"correlation must be a symmetric, positive definite {size} × {size} matrix. Check "
            f"its shape, which is {correlation.shape}, or weaken the correlations."
        )
    return np.linalg.cholesky(correlation)


@kernel()
def run_var(coefs: np.ndarray, x: np.ndarray) -> None:
    """Turn innovations into the series in place. The first `order` rows are starting values."""
    order, size, _ = coefs.shape
    for time in range(order, len(x)):
        for lag in range(order):
            for source in range(size):
                for target in range(size):
                    x[time, target] += coefs[lag, source, target] * x[time - lag - 1, source]
