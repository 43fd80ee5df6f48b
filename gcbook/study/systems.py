"""Group regions into brain networks, and average pairs' values within and between those."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from gcbook.graph import find_communities

# How Schaefer's and Yeo's, CONN's and Gordon's atlases write a region's network into its name.
_NAMED = (
    r"(?:\d+Networks_)?[LR]H_([A-Za-z]+)_.*",
    r"networks\.([A-Za-z]+)\..*",
    r"[LR]_([A-Za-z]+)_\d+",
)


def named_networks(regions: Sequence[Any]) -> list[str] | None:
    """Each region's network, if most names tell it. The rest, such as nuclei, are "other"."""
    for pattern in _NAMED:
        found = [re.fullmatch(pattern, str(name)) for name in regions]
        names = [match[1] if match else "other" for match in found]
        if sum(map(bool, found)) > len(regions) / 2 and 1 < len(set(names)) <= len(regions) / 2:
            return names
    return None


def correlation_communities(correlations: pd.DataFrame, n_regions: int, seed: Any) -> Any:
    """The communities of the mean of subjects' Fisher z, which has a column for each pair."""
    mean = np.zeros((n_regions, n_regions))
    mean[np.triu_indices(n_regions, 1)] = np.tanh(correlations.to_numpy().mean(axis=0, dtype=float))
    return find_communities((mean + mean.T).clip(1e-6), n_runs=20, seed=seed)


def block_means(pairs: pd.DataFrame, networks: pd.Series, directed: bool) -> pd.DataFrame:
    """Each subject's mean over the pairs that join two networks, or lie within one.

    A `directed` value changes sign when its pair is turned round, so it has no mean within a
    network. A block of one pair is left out, because it is that pair.
    """
    codes, names = pd.factorize(networks, sort=True)
    source, target = (codes[ends] for ends in np.triu_indices(len(codes), 1))
    signs = np.sign(target - source) if directed else np.ones(len(source))
    blocks = np.minimum(source, target) * len(names) + np.maximum(source, target)
    sizes = np.bincount(blocks, signs != 0)
    kept = np.flatnonzero(sizes > 1)
    sums = np.array([np.bincount(blocks, signs * row) for row in pairs.to_numpy()])
    columns = pd.MultiIndex([names, names], np.divmod(kept, len(names)), names=["source", "target"])
    return pd.DataFrame(sums[:, kept] / sizes[kept], pairs.index, columns)
