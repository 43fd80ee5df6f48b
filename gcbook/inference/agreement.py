"""How far subjects agree in their maps and in their networks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from gcbook.errors import InputError


@dataclass(frozen=True, eq=False)
class FirstComponent:
    """The pattern that subjects share most, for each kind of map.

    Attributes
    ----------
    pattern
        Location × kind, in standard deviations, signed like the mean map.
    share, uncentred_share
        The per cent of the variance that it holds, with each map's mean removed and left in.
    r
        Its correlation with the mean map; NaN if that is flat or has under three locations.
    """

    pattern: pd.DataFrame
    share: np.ndarray
    uncentred_share: np.ndarray
    r: np.ndarray

    def to_frame(self) -> pd.DataFrame:
        """One row a kind of map: share, uncentred_share and r."""
        names = ("share", "uncentred_share", "r")
        return pd.DataFrame({name: getattr(self, name) for name in names}, self.pattern.columns)


def first_component(maps: Any, labels: Sequence[str] | None = None) -> FirstComponent:
    """Find the first principal component of subjects' maps.

    `maps` is (subject, location) or (subject, location, kind), and `labels` names the kinds. A NaN
    counts as the other subjects' mean. A location that no subject has stays NaN.
    """
    maps = np.atleast_3d(maps)
    mean = pd.DataFrame(np.ma.masked_invalid(maps).mean(axis=0).filled(np.nan), columns=labels)
    pattern, shares = mean * np.nan, []
    for kind, values in zip(mean, np.moveaxis(maps, 2, 0), strict=True):
        known = mean[kind].notna()
        filled = np.where(np.isfinite(values), values, mean[kind])[:, known]
        centred = filled - filled.mean(axis=1, keepdims=True)
        leading, share = _leading(centred)
        pattern.loc[known, kind] = leading * np.sign(leading @ centred.sum(axis=0))
        shares.append((share, _leading(filled)[1]))
    with np.errstate(invalid="ignore", divide="ignore"):
        r = pattern.corrwith(mean).where(mean.count() > 2).to_numpy()
    centred_share, uncentred_share = np.transpose(shares)
    return FirstComponent(pattern, centred_share, uncentred_share, r)


def compare_variance(before: Iterable[Any], after: Iterable[Any]) -> pd.Series:
    """Compare how much two versions of the same subjects' networks vary across subjects.

    Each subject's links are z-scored, so their mean variance is one minus the mean correlation
    between two subjects (Wu et al., 2013a, who give the sum over links).

    Parameters
    ----------
    before, after
        For each subject, in the same order, a result of `granger` or a [source, target] matrix.
        Generators save memory.

    Returns
    -------
    pandas.Series
        n_links, before, after, their change, and its 95% jackknife interval, low and high.
    """
    (first, n_links), (second, _) = _squares(before), _squares(after)
    n = len(first)
    if n < 3 or len(second) != n:
        raise InputError(
            f"There are {n} networks before and {len(second)} after. Give the same subjects "
            "twice, and at least 3 of them."
        )
    change = (second - first).sum() / (n - 1)
    left_out = (second - first) * n / ((n - 1) * (n - 2))  # what leaving a subject out takes away
    margin = special.stdtrit(n - 1, 0.975) * np.sqrt((n - 1) * left_out.var())
    row = {"n_links": n_links, "before": first.sum() / (n - 1), "after": second.sum() / (n - 1)}
    return pd.Series(row | {"change": change, "low": change - margin, "high": change + margin})


def _leading(maps: np.ndarray) -> tuple[np.ndarray, float]:
    _, singular, patterns = np.linalg.svd(maps, full_matrices=False)
    return patterns[0] * np.sqrt(maps.shape[1]), 100 * singular[0] ** 2 / (singular @ singular or 1)


def _squares(networks: Iterable[Any]) -> tuple[np.ndarray, int]:
    """Each subject's mean squared distance from the group's z-scored links, and their number."""
    matrices = (np.asarray(getattr(network, "gc", network)) for network in networks)
    links = (gc[~np.eye(len(gc), dtype=bool)] for gc in matrices)
    scores = np.array([((gc - gc.mean()) / gc.std()).astype(np.float32) for gc in links], ndmin=2)
    mean = scores.mean(axis=0, dtype=float)
    return np.array([np.square(row - mean).mean() for row in scores]), len(mean)
