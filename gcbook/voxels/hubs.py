"""The hub rule of Wu et al. (2013b). It describes a map, and is not a test."""

from itertools import product

import pandas as pd
from scipy import sparse

from gcbook.errors import InputError, listing
from gcbook.graph.hubs import large_clusters

_ROUNDING = 1e-12  # a map whose SD is below this share of its size is flat


def stands_out(maps: pd.DataFrame, neighbours: sparse.csr_array, min_size: int) -> pd.DataFrame:
    """Where each column of `maps` exceeds its mean by one SD, in a cluster of `min_size` or more.

    `maps` has one row a location, and `neighbours` is an `Anatomy`'s. This has no error rate.
    """
    high = (maps > maps.mean() + maps.std()) & (maps.std() > _ROUNDING * maps.abs().max())
    return high.apply(lambda column: large_clusters(column.to_numpy(), neighbours, min_size))


def hub_scores(high: pd.DataFrame) -> pd.DataFrame:
    """On how many of degree, clustering and betweenness each location stands out: 0 to 3.

    `high` is `stands_out` of maps named as in `VoxelMaps`. The result has one column for each
    (weighting, direction), such as ("binary", "incoming"). The paper's hubs score 2 or 3.
    """
    scores = {}
    for w, d in product(("binary", "weighted"), ("incoming", "outgoing")):
        names = [f"degree_{d}_{w}", f"clustering_{d}_{w}", f"betweenness_{w}"]
        if lacking := [name for name in names if name not in high.select_dtypes(bool)]:
            raise InputError(
                f"There is no boolean column {listing(lacking)}. Give what stands_out returns for "
                "a cohort's maps."
            )
        scores[w, d] = high[names].sum(axis=1)
    return pd.DataFrame(scores)
