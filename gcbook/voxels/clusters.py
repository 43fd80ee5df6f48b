"""The contiguous clusters of a tested map."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from gcbook.arguments import check_fraction
from gcbook.errors import InputError
from gcbook.prepare.locations import Anatomy

_COLUMNS = ["effect", "size", "region", "x", "y", "z", "statistic", "p_fwe"]


def cluster_table(
    statistic: Any,
    p: Any,
    anatomy: Anatomy,
    words: tuple[str, str] = ("positive", "negative"),
    *,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """One row for each contiguous cluster of one sign with `p` below `alpha`, the largest first.

    `statistic` and the family-wise `p` have one value a location. A row holds the `effect` (which
    of the `words` names its sign) and the `size`; and, at the largest absolute statistic, the
    `region`, `x`, `y` and `z` in mm, `statistic` and `p_fwe`.
    """
    statistic, p = np.asarray(statistic, dtype=float), np.asarray(p, dtype=float)
    if not statistic.shape == p.shape == (anatomy.size,):
        raise InputError(
            f"The statistic has shape {statistic.shape} and p has {p.shape}. Give each one value "
            f"for all {anatomy.size} {anatomy.unit}."
        )
    check_fraction(alpha, "alpha")
    rows = []
    for word, sign in zip(words, (1, -1), strict=True):
        inside = np.flatnonzero((p < alpha) & (sign * statistic > 0))
        _, labels = connected_components(anatomy.neighbours[inside][:, inside], directed=False)
        for label in np.unique(labels):
            members = inside[labels == label]
            peak = members[abs(statistic[members]).argmax()]
            place = anatomy.names[peak], *anatomy.coordinates[peak].round()
            rows.append((word, len(members), *place, statistic[peak], p[peak]))
    table = pd.DataFrame(rows, columns=_COLUMNS)
    return table.sort_values("size", ascending=False, kind="stable", ignore_index=True)
