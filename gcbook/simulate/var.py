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
    x = x * noise_sd
    run_var(coefs, x)
    if not np.abs(x[-1]).max() < 1e9 * np.max(noise_sd):
        raise InputError("These coefficients make the series explode. Shrink them.")
    return x[BURN_IN:]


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
