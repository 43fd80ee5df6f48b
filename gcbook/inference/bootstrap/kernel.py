"""Simulate a VAR from resampled residuals and refit it, for many repetitions at once.

The last axis of every array is the repetition, so that each innermost loop runs on the
processor's vector units. Moments are centred cross-products of [x(t), x(t−1), …, x(t−m)], with
variable `v` at lag `k` in position `k * n + v`; only their upper triangle is kept.
"""

from itertools import permutations

import numpy as np

from gcbook.jit import kernel

# Repetitions side by side. A batch is always filled up, or its last few would not run on vectors.
BATCH = 64
# Time points that are added up in registers. As many rows of zeros follow a simulated series.
_TIMES = 8


def null_statistics(
    null_coefs: np.ndarray,
    source: int,
    targets: np.ndarray,
    start: np.ndarray,
    residuals: np.ndarray,
    picks: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Refit the null model of each of one source's links. `picks` is (row, repetition).

    Returns partial GC (target, repetition) and the cosine series of the link's squared frequency
    response (target, lag, repetition).
    """
    (_, order, n, _), noise = null_coefs.shape, _resample(residuals, picks)
    x = np.zeros((order + len(picks) + _TIMES, n, BATCH))
    partial, series = np.empty((len(targets), BATCH)), np.zeros((len(targets), order, BATCH))
    for link, target in enumerate(targets.tolist()):
        moments = _refit(null_coefs[link], start, noise, x)
        _response_series(moments, n, source, target, series[link])
        _partial_gc(moments, n, source, target, partial[link])
    return partial[..., : picks.shape[1]], series[..., : picks.shape[1]]


def refitted(
    coefs: np.ndarray, start: np.ndarray, residuals: np.ndarray, picks: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Refit one model, with no coefficient zeroed.

    Returns partial GC (source, target, repetition) and the coefficients (lag, source, target,
    repetition).
    """
    (order, n, _), size = coefs.shape, picks.shape[1]
    x = np.zeros((order + len(picks) + _TIMES, n, BATCH))
    moments, partial = _refit(coefs, start, _resample(residuals, picks), x), np.zeros((n, n, BATCH))
    for source, target in permutations(range(n), 2):
        _partial_gc(moments.copy(), n, source, target, partial[source, target])
    return partial[..., :size], moments[:n, n:, :size].swapaxes(0, 1).reshape(order, n, n, size)


@kernel()
def squared_coherence(series: np.ndarray, cosines: np.ndarray, elsewhere: np.ndarray) -> np.ndarray:
    """Squared PDC, (repetition, frequency, subject), from series (repetition, lag, subject).

    `elsewhere` (frequency, subject) is the source's squared response in all other targets.
    """
    n_repetitions, n_lags, n_subjects = series.shape
    squared = np.empty((n_repetitions, len(cosines), n_subjects), np.float32)
    response = np.empty(n_subjects)
    for r in range(n_repetitions):
        for f in range(len(cosines)):
            for s in range(n_subjects):
                response[s] = series[r, 0, s]
            for lag in range(1, n_lags):
                weight = 2 * cosines[f, lag]
                for s in range(n_subjects):
                    response[s] += weight * series[r, lag, s]
            for s in range(n_subjects):
                own = np.float32(abs(response[s]))
                squared[r, f, s] = own / (own + np.float32(elsewhere[f, s]))
    return squared


@kernel()
def _resample(residuals: np.ndarray, picks: np.ndarray) -> np.ndarray:
    """A batch that is not full is filled with its last repetition."""
    noise = np.empty((len(picks), residuals.shape[1], BATCH))
    for t in range(len(picks)):
        for r in range(BATCH):
            pick = picks[t, min(r, picks.shape[1] - 1)]
            for v in range(residuals.shape[1]):
                noise[t, v, r] = residuals[pick, v]
    return noise


def _refit(coefs: np.ndarray, start: np.ndarray, noise: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Leave the residual cross-products in [:n, :n], and the coefficients in [:n, n:]."""
    _simulate(coefs, start, noise, x)
    moments = _moments(x, len(coefs))
    _sweep_from(moments, len(coefs[0]), 1)
    return moments


@kernel(fastmath={"contract"})
def _simulate(coefs: np.ndarray, start: np.ndarray, noise: np.ndarray, x: np.ndarray) -> None:
    order, n, _ = coefs.shape
    width = x.shape[2]
    for t in range(order):
        for v in range(n):
            for r in range(width):
                x[t, v, r] = start[t, v]
    now = np.empty(width)
    for t in range(order, order + len(noise)):
        for target in range(n):
            for r in range(width):
                now[r] = noise[t - order, target, r]
            for lag in range(order):
                for source in range(n):
                    weight = coefs[lag, source, target]
                    for r in range(width):
                        now[r] += weight * x[t - lag - 1, source, r]
            for r in range(width):
                x[t, target, r] = now[r]


@kernel(fastmath={"contract"})
def _moments(x: np.ndarray, order: int) -> np.ndarray:
    end, n, width = len(x) - _TIMES, x.shape[1], BATCH
    size, flat, step = n * (order + 1), x.reshape(-1), np.uint64(n * BATCH)
    moments, sums = np.zeros((size, size, width)), np.zeros((size, width))
    for t in range(order, end, _TIMES):
        for a in range(n):
            now = np.uint64((t * n + a) * BATCH)
            for r in range(np.uint64(BATCH)):
                total = 0.0
                for k in range(np.uint64(_TIMES)):
                    total += flat[now + k * step + r]
                sums[a, r] += total
            for column in range(a, size):
                then = np.uint64(((t - column // n) * n + column % n) * BATCH)
                for r in range(np.uint64(BATCH)):
                    total = 0.0
                    for k in range(np.uint64(_TIMES)):
                        total += flat[now + k * step + r] * flat[then + k * step + r]
                    moments[a, column, r] += total
    # One lag further back, a sum gains its first term and loses its last.
    for i in range(n, size):
        first, last, a = order - i // n, end - i // n, i % n
        for r in range(width):
            sums[i, r] = sums[i - n, r] + x[first, a, r] - x[last, a, r]
        for j in range(i, size):
            lag, b = j // n - i // n, j % n
            for r in range(width):
                gained = x[first, a, r] * x[first - lag, b, r]
                lost = x[last, a, r] * x[last - lag, b, r]
                moments[i, j, r] = moments[i - n, j - n, r] + gained - lost
    share = 1 / (end - order)
    for i in range(size):
        for j in range(i, size):
            for r in range(width):
                moments[i, j, r] -= sums[i, r] * sums[j, r] * share
    return moments


@kernel(fastmath={"contract"})
def _sweep(moments: np.ndarray, pivot: int) -> None:
    """Add a regressor to every regression, or remove it again (the sweep operator).

    A second sweep leaves the pivot's cross-products with their sign flipped, and all else as
    it was before the first.
    """
    size, _, width = moments.shape
    column, scaled = np.empty((size, width)), np.empty((size, width))
    inverse = np.empty(width)
    for r in range(width):
        inverse[r] = 1 / moments[pivot, pivot, r]
    for i in range(size):
        low, high = min(i, pivot), max(i, pivot)
        for r in range(width):
            column[i, r] = moments[low, high, r]
            scaled[i, r] = moments[low, high, r] * inverse[r]
    for i in range(size):
        for j in range(i, size):
            for r in range(width):
                moments[i, j, r] -= column[i, r] * scaled[j, r]
    for i in range(size):
        low, high = min(i, pivot), max(i, pivot)
        for r in range(width):
            moments[low, high, r] = -inverse[r] if i == pivot else scaled[i, r]


@kernel()
def _sweep_from(moments: np.ndarray, first: int, step: int) -> None:
    for position in range(first, len(moments), step):
        _sweep(moments, position)


@kernel()
def _partial_gc(moments: np.ndarray, n: int, source: int, target: int, gc: np.ndarray) -> None:
    """Consume moments that `_refit` has swept."""
    for other in range(n):
        if other != source and other != target:
            _sweep(moments, other)
    for r in range(len(gc)):
        gc[r] = moments[target, target, r]
    _sweep_from(moments, n + source, n)
    for r in range(len(gc)):
        gc[r] = np.log(moments[target, target, r] / gc[r])


@kernel()
def _response_series(
    moments: np.ndarray, n: int, source: int, target: int, series: np.ndarray
) -> None:
    """The squared modulus of a lag polynomial is the cosine series of its autocorrelation."""
    order, width = series.shape
    for shift in range(order):
        for lag in range(1, order + 1 - shift):
            first, second = lag * n + source, (lag + shift) * n + source
            for r in range(width):
                series[shift, r] += moments[target, first, r] * moments[target, second, r]
