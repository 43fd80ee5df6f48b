"""The F-test's p for millions of pairs, from a table: within one part in 10⁷ of SciPy's.

With z² = dof × GC, what is left of log p after −z² / 2 is smooth in z and in log dof.
"""

import numpy as np
from scipy import special

from gcbook.jit import kernel
from gcbook.parallel import thread_map, tiles

_STEP = 0.015  # of z, and of log dof
_LARGEST_Z = 36.0  # p underflows soon after
_PAIRS_A_TILE = 2**16


def interpolated_p(gc: np.ndarray, order: int, dof: int | np.ndarray) -> np.ndarray | None:
    """p for a GC matrix, with NaN where the table ends; None if a table would save no time."""
    dofs = np.broadcast_to(np.asarray(dof, float), gc.shape)
    least, most = float(np.min(dof)), float(np.max(dof))
    z = np.arange(0, np.fmin(np.sqrt(gc.max() * most), _LARGEST_Z) + 4 * _STEP, _STEP)
    nodes = least * np.exp(np.arange(0, np.log(most / least) + 3.5 * _STEP, _STEP))[:, None]
    if 2 * z.size * nodes.size > gc.size:
        return None
    with np.errstate(over="ignore"):
        p = special.fdtrc(order, nodes, np.expm1(z**2 / nodes) * nodes / order)
    table, result = np.log(np.where(p > 1e-290, p, np.nan)) + z**2 / 2, np.empty(gc.shape)

    def fill(rows: slice) -> None:
        np.exp(_log_p(gc[rows], dofs[rows], least, table), out=result[rows])

    thread_map(fill, tiles(len(gc), max(_PAIRS_A_TILE // gc.shape[1], 1)))
    return result


@kernel(fastmath={"contract"})
def _log_p(gc: np.ndarray, dof: np.ndarray, least: float, table: np.ndarray) -> np.ndarray:
    log_p = np.full(gc.shape, np.nan)
    known, (row, down) = least, _cubic(0.0)
    for source in range(gc.shape[0]):
        for target in range(gc.shape[1]):
            if dof[source, target] != known:
                known = dof[source, target]
                row, down = _cubic(np.log(known / least) * (1 / _STEP))
            squared = gc[source, target] * known
            if 0 <= squared < _LARGEST_Z**2:
                column, across = _cubic(np.sqrt(squared) * (1 / _STEP))
                total = -squared / 2
                for i in range(1 if known == least else 4):
                    for j in range(4):
                        total += down[i] * across[j] * table[row + i, column + j]
                log_p[source, target] = 0.0 if total > 0 else total
    return log_p


@kernel()
def _cubic(position: float) -> tuple[int, tuple[float, float, float, float]]:
    """The first of the four nodes around a position, and their Lagrange weights."""
    first = max(int(position) - 1, 0)
    a = position - first
    b, c, d = a - 1, a - 2, a - 3
    return first, (b * c * d * (-1 / 6), a * c * d * 0.5, a * b * d * -0.5, a * b * c * (1 / 6))
