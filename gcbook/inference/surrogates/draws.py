"""Random series that keep a signal's own dynamics and lose its ties to every other signal."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft, special

from gcbook.jit import kernel

# Draws (surrogate, volume) from a generator.
Draw = Callable[[int, np.random.Generator], np.ndarray]

# Looking a phase up is far faster than a sine and a cosine, and 256 of them are as good as uniform.
_PHASES = np.exp(2j * np.pi * np.arange(256) / 256)

# A smaller shift, as a share of the run, would leave a lagged link partly in place.
_LEAST_SHIFT = 0.1

# The share of a run that the taper bends, at each end.
_TAPERED = 0.1


def phase_randomised(run: np.ndarray) -> Draw:
    """Keep the mean and the amplitude spectrum, and draw new phases (Theiler et al., 1992)."""
    spectrum = fft.rfft(run)
    phases = _PHASES.astype(spectrum.dtype)

    def draw(n: int, rng: np.random.Generator) -> np.ndarray:
        turns = phases.take(rng.integers(len(phases), size=(n, len(spectrum)), dtype=np.uint8))
        turns[:, 0] = 1
        if len(run) % 2 == 0:  # The Nyquist term is real: only its sign is free.
            turns[:, -1] = rng.choice((-1, 1), n)
        turns *= spectrum
        return fft.irfft(turns, len(run), overwrite_x=True)

    return draw


def tapered_if_leaking(run: np.ndarray) -> np.ndarray:
    """Taper the ends of a run whose spectrum is distorted by the jump between them.

    The jump leaks power into the bands that a filter has emptied. Surrogates would then be
    rougher than the run, and the test too liberal. A run counts as leaking if the taper halves the
    geometric mean of its power.
    """
    volumes = np.arange(len(run)) + 0.5
    from_end = np.minimum(volumes, volumes[::-1]) / len(run)
    taper = np.sin(np.pi / 2 * np.minimum(from_end / _TAPERED, 1)) ** 2
    tapered = (run - run.mean()) * taper / np.sqrt(np.mean(taper**2))
    tapered += run.mean() - tapered.mean()
    power = np.abs(fft.rfft([run, tapered])[:, 1:]) ** 2
    before, after = np.log2(power + np.finfo(float).tiny).sum(axis=1)
    return tapered if before - after > power.shape[1] else run


def amplitude_adjusted(run: np.ndarray) -> Draw:
    """AAFT: reorder the run's own values like a phase surrogate of its normal scores."""
    ranking = np.argsort(run, kind="stable")
    scores = np.empty(len(run), dtype=np.float32)  # Only their ranks are used.
    scores[ranking] = special.ndtri((np.arange(len(run)) + 0.5) / len(run))
    gaussian, ascending = phase_randomised(scores), run[ranking]
    return lambda n, rng: _reordered(ascending, gaussian(n, rng))


def circularly_shifted(run: np.ndarray) -> Draw:
    """Rotate the run by at least a tenth of its length."""
    least = min(int(np.ceil(_LEAST_SHIFT * len(run))), len(run) // 2)
    rotations = np.lib.stride_tricks.sliding_window_view(np.tile(run, 2), len(run))
    return lambda n, rng: rotations[rng.integers(least, len(run) - least, n, endpoint=True)]


SURROGATES: dict[str, Callable[[np.ndarray], Draw]] = {
    "phase": lambda run: phase_randomised(tapered_if_leaking(run)),
    "aaft": amplitude_adjusted,
    "shift": circularly_shifted,
}


def surrogates_of(runs: Sequence[np.ndarray], kind: str) -> Draw:
    """Draw each run's surrogates separately, and join them in time."""
    draws = [SURROGATES[kind](run) for run in runs]
    return lambda n, rng: np.concatenate([draw(n, rng) for draw in draws], axis=1)


@kernel()
def _reordered(ascending: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Arrange `ascending` in the rank order of each row of standard normal `scores`.

    Their known distribution spreads the scores evenly over buckets, so this sorts in linear time.
    """
    length = len(ascending)
    surrogates = np.empty(scores.shape)
    buckets, ranking = np.empty(length, np.int64), np.empty(length, np.int64)
    for surrogate, row in zip(surrogates, scores):  # noqa: B905  (numba has no strict zip)
        starts = np.zeros(2 * length + 2, np.int32)
        for volume in range(length):
            # A cheap rising curve from 0 to 2, roughly twice the normal distribution function.
            buckets[volume] = int(length * (1 + row[volume] / np.sqrt(1.5 + row[volume] ** 2)))
            starts[buckets[volume] + 1] += 1
        starts = np.cumsum(starts)
        for volume in range(length):
            ranking[starts[buckets[volume]]] = volume
            starts[buckets[volume]] += 1
        for rank in range(1, length):  # An insertion sort finishes each bucket.
            volume, place = ranking[rank], rank
            while place > 0 and row[ranking[place - 1]] > row[volume]:
                ranking[place] = ranking[place - 1]
                place -= 1
            ranking[place] = volume
        for rank in range(length):
            surrogate[ranking[rank]] = ascending[rank]
    return surrogates
