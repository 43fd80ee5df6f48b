"""The activity of a linear circuit, given what drives it."""

from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.simulate.var import run_var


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
