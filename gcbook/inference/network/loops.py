"""Two-way links in which one direction inhibits, which correlations alone misread.

The two directions cancel in the pair's correlation, and whatever drives one end looks linked to
the other, whichever regions are held fixed (Richardson, 1996). Third moments show such a loop. If
u excites v by a and v inhibits u by b, then E[u²v] goes with a + b² and E[uv²] with a² − b. A
negative one beside a larger positive one cannot come from a one-way link of either sign.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from gcbook.causality.lead import standardised
from gcbook.causality.results import fdr
from gcbook.inference.leads import t_over_subjects
from gcbook.series import Series, unit_columns


def with_loops(
    subjects: Sequence[Series], weight: np.ndarray, arrows: np.ndarray, r: np.ndarray, alpha: float
) -> np.ndarray:
    """The weights with each loop linked, and without the weaker of a driver's links to its ends.

    Only pairs with a common driver are examined, so nothing changes where there are no arrows.
    """
    pairs = np.argwhere(np.triu(arrows.T.astype(np.float32) @ arrows, 1))
    if not len(pairs) or len(subjects) < 2:
        return weight
    moments = np.array([_coskews(series, pairs, arrows) for series in subjects])
    negative = -t_over_subjects(moments).min(axis=1)
    t = np.minimum(negative, t_over_subjects(moments.sum(axis=2)))
    changed = weight.copy()
    for u, v in pairs[fdr(special.stdtr(len(subjects) - 1, -t)) < alpha]:
        changed[u, v] = changed[v, u] = weight[u, v] or r[u, v]
        for driver in np.flatnonzero(arrows[:, u] & arrows[:, v]):
            far = u if abs(weight[driver, u]) < abs(weight[driver, v]) else v
            changed[driver, far] = changed[far, driver] = 0
    return changed


def _coskews(series: Series, pairs: np.ndarray, arrows: np.ndarray) -> np.ndarray:
    """E[u²v] and E[uv²] of each pair, after its common drivers are regressed out."""
    values, found = standardised(series)[np.concatenate(series.keep)], []
    for pair in pairs:
        basis = np.linalg.qr(values[:, arrows[:, pair].all(axis=1)])[0]
        left = unit_columns(values[:, pair] - basis @ (basis.T @ values[:, pair]))
        found.append(left.prod(axis=1) @ left * np.sqrt(len(left)))
    return np.array(found)
