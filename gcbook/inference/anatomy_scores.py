"""Score a method against one brain's anatomy, with intervals that count like regions once.

Pairs that share a region err together, and so do neighbours, whose rows of `places` are close. So a
jackknife leaves out whole blocks of regions, each with every pair that touches it. Maps smoother
than a block defeat that, so a score of direction is also never worth more trials than it would be
if the signs of its spatial patterns were tossed, as in Bartlett's count of effective volumes.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import special, stats
from scipy.cluster import hierarchy
from scipy.spatial.distance import cdist

from gcbook.inference.rates import wilson

_BLOCKS, _STRONGEST, _BAND_MM, _ROUNDING = 8, 0.05, 5, 1e-9
# A share from 0 to 1 and its number of trials, among the regions that are kept.
Share = Callable[[np.ndarray], tuple[float, int]]


def link_scores(
    matrix: np.ndarray, connected: np.ndarray, places: np.ndarray, distance: np.ndarray | None
) -> dict[str, dict[str, float]]:
    """How well the sum of a pair's two directions picks out the connected pairs."""
    a, b = np.nonzero(np.triu(np.isfinite(matrix + matrix.T + connected), 1))
    strength, truth = _sum(matrix, matrix.T)[a, b], connected[a, b] == 1
    if len(np.unique(strength)) < 2:
        return {}

    def ranking(bands: np.ndarray) -> Share:
        return lambda kept: _auc(*(own[kept[a] & kept[b]] for own in (strength, truth, bands)))

    top = (strength >= np.quantile(strength, 1 - _STRONGEST)) & (strength > strength.min())
    shares = {"links": ranking(0 * a), "strongest": _mean(truth[top], a[top], b[top])}
    if distance is not None:
        shares["links at equal distance"] = ranking((distance[a, b] // _BAND_MM).astype(int))
    return {name: _interval(share, places) for name, share in shares.items()}


def direction_scores(
    matrix: np.ndarray, one_way: np.ndarray, places: np.ndarray, arrival: np.ndarray | None
) -> dict[str, dict[str, float]]:
    """How often the larger of a pair's two directions is the true one, and how like blood it is."""
    net, patterns = _sum(matrix, -matrix.T), _patterns(places)
    calls = np.nan_to_num(np.sign(net))
    scored = one_way & (calls != 0)
    a, b = np.nonzero(scored)

    def agreement(signs: np.ndarray, least: float) -> dict[str, float]:
        terms = (patterns.T @ signs @ patterns) * (patterns.T @ (1 * scored - scored.T) @ patterns)
        worth = 2 * len(a) ** 2 / ((terms**2).sum() or np.nan)
        return _interval(_mean((1 + signs[a, b]) / 2, a, b), places, worth, least)

    scores = {"direction": agreement(calls, 0)}
    if arrival is None or not len(a):
        return scores
    blood = np.sign(arrival - arrival[:, None]) * np.abs(calls)
    scores["direction over blood"] = agreement((calls - blood) / 2, -100)
    if np.isfinite(net).all() and np.ptp(outflow := net.sum(axis=1)) > 0:

        def timing(kept: np.ndarray) -> tuple[float, int]:
            return (1 + stats.spearmanr(outflow[kept], -arrival[kept]).statistic) / 2, kept.sum()

        ours, theirs = stats.zscore(stats.rankdata([outflow, arrival], axis=1), axis=1) @ patterns
        worth = len(net) ** 2 / ((ours * theirs) ** 2).sum()
        scores["timing like blood"] = _interval(timing, places, worth, -1, 1)
    return scores


def _sum(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """0 where only rounding keeps the two from cancelling, as in the halves of np.corrcoef."""
    return np.where(np.abs(first + second) <= _ROUNDING * np.abs(first), 0, first + second)


def _patterns(places: np.ndarray) -> np.ndarray:
    """Orthogonal maps in columns, from rough to smooth; one is constant."""
    apart, centre = cdist(places, places), np.eye(len(places)) - 1 / len(places)
    return np.linalg.eigh(centre @ np.exp(-apart / apart.mean()) @ centre).eigenvectors


def _mean(outcomes: np.ndarray, a: np.ndarray, b: np.ndarray) -> Share:
    def share(kept: np.ndarray) -> tuple[float, int]:
        own = outcomes[kept[a] & kept[b]]
        return own.sum() / (len(own) or np.nan), len(own)

    return share


def _auc(strength: np.ndarray, truth: np.ndarray, bands: np.ndarray) -> tuple[float, int]:
    """How often a connected pair outranks another of its band; a tie counts half."""
    ranks = pd.Series(strength).groupby(bands).rank().to_numpy()
    yes, no = np.bincount(bands, truth), np.bincount(bands, ~truth)
    wins = ranks[truth].sum() - yes @ (yes + 1) / 2
    return wins / (yes @ no or np.nan), int(np.minimum(yes, no).sum())


def _interval(
    share: Share, places: np.ndarray, worth: float = np.inf, least: float = 0, most: float = 100
) -> dict[str, float]:
    """Wilson's interval, on the fewest trials that the share may be worth, from least to most."""
    blocks = hierarchy.fcluster(hierarchy.ward(places), _BLOCKS, "maxclust")
    rate, n = share(blocks > 0)
    without = np.array([share(blocks != block)[0] for block in np.unique(blocks)])
    low, high = (0.0, 1.0) if n else (np.nan, np.nan)
    if np.isfinite(without).all():  # or else one block holds all the evidence
        spread = (len(without) - 1) * without.var()
        spread *= (special.stdtrit(len(without) - 1, 0.975) / special.ndtri(0.975)) ** 2
        low, high = wilson(rate, np.nanmin([n, worth, rate * (1 - rate) / (spread or np.nan)]))
    values = least + (most - least) * np.array([rate, low, high])
    return dict(zip(("score", "low", "high", "n"), (*values, n), strict=True))
