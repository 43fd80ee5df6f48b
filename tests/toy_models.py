"""The two toy systems of Wei et al. (2016), as coefficients (lag, source, target)."""

import numpy as np

ROOT_2 = np.sqrt(2)
OSCILLATOR = {(1, 1, 1): 0.95 * ROOT_2, (2, 1, 1): -0.9025, (2, 1, 2): 0.5}
LOOP = {(1, 4, 4): 1, (1, 5, 4): 1, (1, 4, 5): -1, (1, 5, 5): 1}


def coefficients(size, terms):
    """`terms` maps (lag, source, target), each counted from 1 as printed, to its weight."""
    coefs = np.zeros((3, size, size))
    for (lag, source, target), weight in terms.items():
        coefs[lag - 1, source - 1, target - 1] = weight
    coefs.flags.writeable = False
    return coefs


def true_links(coefs):
    return (coefs != 0).any(axis=0) & ~np.eye(coefs.shape[1], dtype=bool)


TOY_MODELS = {
    "Model 1": coefficients(4, OSCILLATOR | {(3, 4, 3): -0.4, (2, 4, 4): 0.35}),
    "Model 2": coefficients(
        5,
        OSCILLATOR
        | {(3, 1, 3): -0.4, (2, 1, 4): -0.5}
        | {term: sign * 0.25 * ROOT_2 for term, sign in LOOP.items()},
    ),
}
