"""The effective test of streamed edges, where each pair has its own critical GC."""

import numpy as np

from gcbook.causality.effective import LEAST_INFLATION, effective_dof, inflation
from gcbook.causality.lagged import critical_gc, f_test
from gcbook.jit import kernel
from gcbook.parallel import tiles

_TABLE = 4096
# Interpolation and single precision move a critical value by far less than this share.
_SLACK = 1e-3
_SAMPLE = 200
# The share of a's sum of squares that the floors may bound instead of computing.
_TAIL = 1e-3


class EffectiveTest:
    """Judges edges at level `alpha`, from each source's b and `dof` and each target's a."""

    def __init__(
        self, alpha: float, b: np.ndarray, a: np.ndarray, dof: np.ndarray, n_rows: int, order: int
    ) -> None:
        self._alpha, self._dof, self._n_rows, self._order = alpha, dof, n_rows, order
        self._b, self._a = np.ascontiguousarray(b), np.ascontiguousarray(a)
        self._b_short, self._a_short = _shortened(b, a)
        self._dofs = np.geomspace(1, n_rows / LEAST_INFLATION, _TABLE)
        self._cuts = critical_gc(alpha, order, self._dofs)
        some = slice(None, None, max(len(b) // _SAMPLE, 1))
        left = effective_dof(inflation(b[some], a[some]), n_rows, dof[some, None])
        self.typical = float(np.median(self._critical(left)))

    def floors(self, targets: slice) -> np.ndarray:
        """For each source, a GC under which none of its edges into `targets` passes."""
        a = self._a_short[targets]
        products = [(a @ self._b_short[tile].T).min(axis=0) for tile in tiles(len(self._b))]
        least = 1 + 2 * np.concatenate(products)
        return (1 - _SLACK) * self._critical(effective_dof(least, self._n_rows, self._dof))

    def passes(
        self, source: np.ndarray, target: np.ndarray, gc: np.ndarray, floors: np.ndarray
    ) -> np.ndarray:
        """The positions of the edges whose p is below alpha."""
        open_ = np.flatnonzero(gc > floors[source])
        source, target, gc = source[open_], target[open_], gc[open_]
        inflated = 1 + 2 * _products(self._b, self._a, source, target)
        left = effective_dof(inflated, self._n_rows, self._dof[source])
        excess = gc / self._critical(left) - 1
        passed, close = excess > 0, np.abs(excess) < _SLACK
        passed[close] = f_test(gc[close], self._order, left[close])[1] < self._alpha
        return open_[passed]

    def _critical(self, dof: np.ndarray) -> np.ndarray:
        return np.interp(dof, self._dofs, self._cuts)


def _shortened(b: np.ndarray, a: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rows whose inner products are a little below b's with a's: few columns, if series are smooth.

    They hold a's principal axes, and a last column that bounds all the others (Cauchy-Schwarz).
    """
    squares, axes = np.linalg.eigh(a.T @ a)
    n_tail = np.searchsorted(np.cumsum(squares), _TAIL * squares.sum())
    b, a = (
        np.column_stack([side[:, n_tail:], sign * np.linalg.norm(side[:, :n_tail], axis=1)])
        for side, sign in ((b @ axes, 1), (a @ axes, -1))
    )
    return b.astype(np.float32), a.astype(np.float32)


@kernel(fastmath={"contract", "reassoc"})
def _products(b: np.ndarray, a: np.ndarray, source: np.ndarray, target: np.ndarray) -> np.ndarray:
    products = np.empty(len(source))
    for edge in range(len(source)):
        total = 0.0
        for lag in range(b.shape[1]):
            total += b[source[edge], lag] * a[target[edge], lag]
        products[edge] = total
    return products
