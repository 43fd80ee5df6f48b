"""Paired tests of many measures at once."""

import numpy as np
import pandas as pd
from scipy import special

from gcbook.causality.results import fdr

# A difference this far below the values compared is rounding error.
_ROUNDING = 1e-12


def paired_tests(first: np.ndarray, second: np.ndarray) -> pd.DataFrame:
    """Two-sided paired t-tests of `second` − `first`, each (subject, measure), one row a measure.

    `z` is the normal score with the same p and sign as `t`, and `p_fdr` is adjusted over the
    measures. A measure whose difference is the same in all subjects cannot be tested: its p is 1.
    """
    differences = second - first
    mean, spread = differences.mean(axis=0), differences.std(axis=0, ddof=1)
    varies = spread > _ROUNDING * np.abs(first).max(axis=0)
    t = np.divide(mean * np.sqrt(len(first)), spread, out=np.zeros(len(mean)), where=varies)
    tail = np.maximum(special.stdtr(len(first) - 1, -np.abs(t)), np.finfo(float).tiny)
    z = np.sign(t) * np.abs(special.ndtri(tail))
    return pd.DataFrame({"difference": mean, "t": t, "z": z, "p": 2 * tail, "p_fdr": fdr(2 * tail)})
