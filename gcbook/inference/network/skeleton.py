"""Which pairs are linked: a PC-stable search (Colombo and Maathuis, 2014) over a whole group.

A pair stays linked while no small set of its neighbours explains its correlation away. That needs
no inverse of the whole matrix, so regions may outnumber volumes.
"""

from itertools import combinations

import numpy as np
from scipy import special

from gcbook.causality.results import link_fdr
from gcbook.jit import kernel
from gcbook.parallel import thread_map, tiles

# These were tuned on simulations, so the links have a measured precision, not a guaranteed one.
LARGEST_SET = 3
_STRONGEST = (0, 32, 8, 8)  # the neighbours of either end from which sets of each size are drawn
_NOISE = 0.15  # of a region's unshared variance; conditioning on a noisy region leaks
_WEAKEST = 0.1  # Fisher z; without it, a large group makes every leak significant
_PRIOR = 4  # subjects' worth of weight for the variance that sampling alone gives
_SCREEN = 4  # the false discovery rate of the survivors' largest p, in units of alpha
_PIVOT = 1e-3


def skeleton(r: np.ndarray, lengths: np.ndarray, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    """From correlations (region, region, subject): each link's weight and conditioning set.

    The weight is the weakest partial correlation that any set left, and 0 without a link. The
    sets are (region, region, member) in the upper triangle, padded with −1.
    """
    n, dof = len(r), len(lengths) + _PRIOR - 1 if len(lengths) > 1 else np.inf
    allowance, critical = noise_allowance(r), special.stdtrit(dof, 1 - alpha / 2)
    pairs, strength = np.column_stack(np.triu_indices(n, 1)), np.ones((n, n))
    found = np.full((len(pairs), 2 + LARGEST_SET), -1.0)  # weakest z, smallest t, that z's set
    found[:, :2] = np.inf
    for size in range(LARGEST_SET + 1):
        ranked = np.argsort(-strength, axis=1, kind="stable")
        ranked[np.take_along_axis(strength, ranked, axis=1) == 0] = -1
        choices = range(min(_STRONGEST[size], n))
        sets = list(combinations(choices, size))
        places = np.array(sets, np.int64).reshape(len(sets), size)
        sampling = np.mean(1 / np.maximum(lengths - size - 3, 1))
        fixed = (r, allowance, ranked, places, sampling, critical)
        tasks = [(*fixed, pairs[rows], found[rows]) for rows in tiles(len(pairs), 512)]
        thread_map(lambda task: _search(*task), tasks)
        pairs, found = pairs[found[:, 0] != 0], found[found[:, 0] != 0]
        strength = np.abs(_symmetric(n, pairs, found[:, 0], 0))
    p = _symmetric(n, pairs, 2 * special.stdtr(dof, -found[:, 1]), 1)
    kept = link_fdr(p)[tuple(pairs.T)] < _SCREEN * alpha
    weight = _symmetric(n, pairs[kept], np.tanh(found[kept, 0]), 0)
    given = np.full((n, n, LARGEST_SET), -1)
    given[*pairs[kept].T] = found[kept, 2:]
    return weight, given


def noise_allowance(r: np.ndarray) -> np.ndarray:
    """What is taken off a region's variance when it is conditioned on."""
    shared = r.mean(axis=2, dtype=float) ** 2
    np.fill_diagonal(shared, 0)
    return _NOISE * (1 - shared.max(axis=1))


def link_values(r: np.ndarray, linked: np.ndarray, sets: np.ndarray) -> np.ndarray:
    """Each subject's Fisher z of each link, given the link's set: (subject, link)."""
    allowance, work = noise_allowance(r), np.empty((LARGEST_SET + 2, LARGEST_SET + 2, r.shape[2]))
    pairs = np.argwhere(np.triu(linked))
    values = np.empty((len(pairs), r.shape[2]))
    for z, pair, given in zip(values, pairs, sets[*pairs.T], strict=True):
        _partial(r, allowance, np.concatenate([given[given >= 0], pair]), work, z)
    return values.T


def _symmetric(n: int, pairs: np.ndarray, values: np.ndarray, elsewhere: float) -> np.ndarray:
    matrix = np.full((n, n), float(elsewhere))
    matrix[pairs[:, 0], pairs[:, 1]] = matrix[pairs[:, 1], pairs[:, 0]] = values
    return matrix


@kernel(fastmath=True, inline="always")
def _atanh(x: float) -> float:
    """Good to 12 digits up to 0.999. Unlike a logarithm, it runs on several subjects at once."""
    ratio, halved = (1 + abs(x)) / (1 - abs(x)), 0.0
    for step in range(5):  # Take out powers of 2, until the ratio is under √2.
        power = 8 / (1 << step)
        if ratio > 2**power:
            ratio, halved = ratio * 2**-power, halved + power
    u, series = (ratio - 1) / (ratio + 1), 0.0
    for term in range(8):
        series = series * u * u + 1 / (15 - 2 * term)
    return np.copysign(u * series + halved * np.log(2) / 2, x)


@kernel(fastmath=True)
def _moments(z: np.ndarray) -> tuple[float, float]:
    """The mean, and the sum of squares about it."""
    total, squares = 0.0, 0.0
    for s in range(len(z)):
        total, squares = total + z[s], squares + z[s] ** 2
    return total / len(z), squares - total**2 / len(z)


@kernel(fastmath=True)
def _partial(
    r: np.ndarray, allowance: np.ndarray, nodes: np.ndarray, work: np.ndarray, z: np.ndarray
) -> None:
    """Fill `z` with each subject's Fisher z of the last two nodes, given the others."""
    m, n = len(nodes), len(z)  # Each inner loop is over plain rows, so that it is vectorised.
    for a in range(m):
        for b in range(a, m):
            given, row = r[nodes[a], nodes[b]], work[a, b]
            for s in range(n):
                row[s] = given[s]
    for k in range(m - 2):
        pivot, noise = work[k, k], allowance[nodes[k]]
        for s in range(n):
            z[s] = 1 / max(pivot[s] - noise, _PIVOT)
        for a in range(k + 1, m):
            for b in range(a, m):
                row, first, second = work[a, b], work[k, a], work[k, b]
                for s in range(n):
                    row[s] -= first[s] * second[s] * z[s]
    first, row, second = work[m - 2, m - 2], work[m - 2, m - 1], work[m - 1, m - 1]
    for s in range(n):
        scale = np.sqrt(max(first[s], _PIVOT) * max(second[s], _PIVOT))
        z[s] = _atanh(min(max(row[s] / scale, _PIVOT - 1), 1 - _PIVOT))


@kernel()
def _search(
    r: np.ndarray,
    allowance: np.ndarray,
    ranked: np.ndarray,
    places: np.ndarray,
    sampling: float,
    critical: float,
    pairs: np.ndarray,
    found: np.ndarray,
) -> None:
    """Test each pair given the sets at `places` among either end's `ranked` neighbours."""
    n, size = r.shape[2], places.shape[1]
    nodes, work, z = np.empty(size + 2, np.int64), np.empty((size + 2, size + 2, n)), np.empty(n)
    trials = np.arange(2 * len(places) if size else 1)
    for link in range(len(pairs)):
        nodes[size], nodes[size + 1] = pairs[link, 0], pairs[link, 1]
        for turn, trial in enumerate(trials):
            end, usable = trial % 2, True
            for k in range(size):
                nodes[k] = ranked[pairs[link, end], places[trial // 2, k]]
                usable = usable and nodes[k] >= 0 and nodes[k] != pairs[link, 1 - end]
            if not usable:
                continue
            _partial(r, allowance, nodes, work, z)
            mean, squares = _moments(z)
            t = abs(mean) / np.sqrt((squares + _PRIOR * sampling) / ((n + _PRIOR - 1) * n))
            if t <= critical or abs(mean) <= _WEAKEST or (size and mean * found[link, 0] < 0):
                found[link, 0] = 0
                for later in range(turn, 0, -1):  # This set is likely to explain the next pair too.
                    trials[later] = trials[later - 1]
                trials[0] = trial
                break
            found[link, 1] = min(found[link, 1], t)
            if abs(mean) < abs(found[link, 0]):
                found[link, 0] = mean
                for k in range(size):
                    found[link, 2 + k] = nodes[k]
