"""Greedy choice of the variables that say most about a driver."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count
from gcbook.causality.bases import check_stochastic, collinear_error, eliminate, extend, own_bases
from gcbook.causality.lagged import Design, lagged
from gcbook.jit import kernel
from gcbook.series import COLLINEAR, Labels, as_series

# Each lag of the driver adds at most this, in nats, when the chosen variables reproduce it.
_CEILING = -0.5 * np.log(COLLINEAR)


@dataclass(frozen=True, repr=False, eq=False)
class InformativeVariables:
    """For each source, the other variables in order of what they add about its past.

    Attributes
    ----------
    indices
        Zero-based column numbers, (source, n).
    information
        Mutual information in nats between the source and the first 1 to n of them, (source, n).
    labels
        The variables' names, or their column numbers.
    """

    indices: np.ndarray
    information: np.ndarray
    labels: Labels

    @property
    def gain(self) -> np.ndarray:
        """The information that each variable adds to those before it, (source, n)."""
        return np.diff(self.information, axis=1, prepend=0)

    @property
    def knee(self) -> int:
        """The number of variables at which the mean gain curve bends most."""
        gain = self.gain.mean(axis=0)
        chord = np.linspace(gain[0], gain[-1], len(gain))
        return int(np.argmax(chord - gain)) + 1

    def to_frame(self) -> pd.DataFrame:
        """One row a choice: source, rank, variable, information and gain."""
        source, rank = np.indices(self.indices.shape).reshape(2, -1)
        names = pd.Index(self.labels, tupleize_cols=False)
        return pd.DataFrame(
            {
                "source": names[source],
                "rank": rank + 1,
                "variable": names[self.indices.ravel()],
                "information": self.information.ravel(),
                "gain": self.gain.ravel(),
            }
        )

    def __repr__(self) -> str:
        sources, n = self.indices.shape
        return f"InformativeVariables({n} for each of {sources} sources; knee at {self.knee})"


def informative_variables(
    x: Any, order: int = 1, n: int = 10, *, keep: Any = None
) -> InformativeVariables:
    """Rank, for each source, the variables whose pasts share most information with its past.

    Each step adds the variable with the largest gain in Gaussian mutual information
    (Marinazzo et al., 2012).

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs.
    order
        The number of lags that make up a past.
    n
        How many to rank; all the others if there are fewer.
    keep
        One boolean a volume, False where it is censored.
    """
    design = lagged(as_series(x, keep), order)
    n = min(check_count(n, "n"), design.n_variables - 1)
    design.residual_dof(n + 1)
    bases = own_bases(design)
    check_stochastic(design, bases)
    result = InformativeVariables(*rank_variables(bases[:-1], n), design.labels)
    for source, rank in np.argwhere(result.gain >= _CEILING)[:1]:
        raise collinear_error(design, np.append(result.indices[source, : rank + 1], source))
    return result


def rank_for_driver(design: Design, driver: int, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Indices and cumulative information for one driver, in memory linear in the variables.

    Flat variables, and copies of a chosen one, add nothing and so rank last.
    """
    design.residual_dof(n + 1)
    pasts = own_bases(design)[:-1].reshape(-1, design.n_rows)
    n = min(n, design.n_variables - 1)
    return _rank(pasts, np.empty((0, 0)), design.order, driver, n)


def rank_variables(pasts: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Indices and cumulative information for every driver, from (lag, variable, row) bases."""
    order, n_variables, n_rows = pasts.shape
    flat = pasts.reshape(-1, n_rows)
    gram = flat @ flat.T
    ranked = [_rank(flat, gram, order, driver, n) for driver in range(n_variables)]
    indices, information = zip(*ranked, strict=True)
    return np.array(indices), np.array(information)


@kernel()
def _products(pasts: np.ndarray, gram: np.ndarray, column: int) -> np.ndarray:
    return gram[column].copy() if len(gram) else pasts @ pasts[column]


@kernel()
def _rank(
    pasts: np.ndarray, gram: np.ndarray, order: int, driver: int, n: int
) -> tuple[np.ndarray, np.ndarray]:
    # Column lag * size + v holds that lag of variable v. `own` and `cross` are each variable's
    # inner products with itself and with the driver, given the variables chosen so far.
    size = len(pasts) // order
    own = np.zeros((order, order, size))
    cross = np.empty((order, order, size))
    for a in range(order):
        own[a, a] = 1  # too high for a flat variable, whose gain is zero all the same
        for column, product in enumerate(_products(pasts, gram, a * size + driver)):
            cross[a, column // size, column % size] = product
    factor = np.empty((n * order, len(pasts)))
    free = np.ones(size, np.bool_)
    free[driver] = False
    indices, gains = np.empty(n, np.int64), np.empty(n)
    for step in range(n):
        best, gains[step] = _best_candidate(own, cross, driver, free)
        indices[step], free[best] = best, False
        gains[step] += gains[step - 1] if step else 0.0
        for lag in range(order):
            column, row = lag * size + best, step * order + lag
            extend(factor, row, column, _products(pasts, gram, column))
            added = factor[row].reshape(order, size)
            for a in range(order):
                for b in range(order):
                    for v in range(size):
                        own[a, b, v] -= added[a, v] * added[b, v]
                        cross[a, b, v] -= added[a, driver] * added[b, v]
    return indices, gains


@kernel()
def _best_candidate(
    own: np.ndarray, cross: np.ndarray, driver: int, free: np.ndarray
) -> tuple[int, float]:
    order, _, size = own.shape
    joint, scratch = np.empty((2 * order, 2 * order, size)), np.empty(size)
    alone = own[:, :, driver : driver + 1].copy()
    eliminate(alone, scratch)
    before = 1.0
    for a in range(order):
        before *= alone[a, a, 0] if alone[a, a, 0] > COLLINEAR else 1.0
        for b in range(order):
            for candidate in range(size):
                joint[a, b, candidate] = own[a, b, candidate]
                joint[order + a, b, candidate] = cross[a, b, candidate]
                joint[order + a, order + b, candidate] = own[a, b, driver]
    eliminate(joint, scratch)
    best, least = -1, np.inf
    for candidate in range(size):
        if not free[candidate]:
            continue
        after = 1.0  # the determinant of what the candidate leaves of the driver's past
        for lag in range(order):
            left = joint[order + lag, order + lag, candidate]
            if left > COLLINEAR:
                after *= left
            elif alone[lag, lag, 0] > COLLINEAR:
                after *= alone[lag, lag, 0] * COLLINEAR / 2
        if after < least:
            best, least = candidate, after
    return best, max(0.5 * np.log(before / least), 0.0)
