"""How many subjects a t-test needs."""

import math

import numpy as np
from scipy import stats

from gcbook.arguments import check_fraction


def subjects_needed(effect: float, alpha: float = 0.05, power: float = 0.8) -> float:
    """The fewest subjects, from 3, with which a two-sided t-test finds a mean above zero.

    `effect` is the subjects' mean over their standard deviation. The result is infinite if 500
    do not reach `power`, as with any negative effect.
    """
    n = np.arange(3, 501)
    critical = stats.t.isf(check_fraction(alpha, "alpha") / 2, n - 1)
    shift = np.clip(effect * np.sqrt(n), 0, 20)  # SciPy's noncentral t fails far into its tail
    enough = stats.nct.sf(critical, n - 1, shift) >= check_fraction(power, "power")
    return int(n[enough.argmax()]) if enough.any() else math.inf
