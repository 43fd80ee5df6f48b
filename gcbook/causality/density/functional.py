"""Functional connectivity density: the degrees of the voxel-wise correlation network."""

from typing import Any

import numpy as np

from gcbook.causality.community.model import centred_volumes
from gcbook.causality.density.tiles import LEFT_OUT, MARGIN, principal_axes, tails
from gcbook.causality.lagged import critical_gc
from gcbook.errors import InputError
from gcbook.jit import kernel
from gcbook.parallel import thread_map, tiles
from gcbook.series import as_series, unit_columns

_TILE = 512
_PARTS = 32


def functional_density(x: Any, alpha: float) -> np.ndarray:
    """Count each voxel's positive correlations whose two-sided p is below `alpha`."""
    volumes = centred_volumes(as_series(x, flat_ok=True))
    if len(volumes) < 3:
        raise InputError(f"Too few volumes: a correlation needs 3, and there are {len(volumes)}.")
    # Regressing one voxel on another gives ln(RSS restricted / RSS full) = −ln(1 − r²).
    cut = np.sqrt(-np.expm1(-critical_gc(alpha, 1, len(volumes) - 2)))
    unit = np.ascontiguousarray(unit_columns(volumes).T)
    axes, blocks = principal_axes(unit), tiles(len(unit), _TILE)
    single = (unit if axes is None else unit @ axes).astype(np.float32)
    single = single[:, : np.count_nonzero(tails(single) ** 2 > LEFT_OUT)]

    def count(part: int) -> np.ndarray:
        degree = np.zeros(len(unit), np.int64)
        for columns in blocks[part::_PARTS]:
            for rows in tiles(columns.stop, _TILE):
                r = single[rows] @ single[columns].T
                r = np.triu(r, 1) if rows == columns else r
                _count(r, cut, unit[rows], unit[columns], degree[rows], degree[columns])
        return degree

    return np.sum(thread_map(count, range(_PARTS), "Functional density"), axis=0)


@kernel(fastmath={"contract", "reassoc"})
def _count(
    r: np.ndarray,
    cut: float,
    rows: np.ndarray,
    columns: np.ndarray,
    by_row: np.ndarray,
    by_column: np.ndarray,
) -> None:
    """Add up a single-precision tile's r above the cut. Those near it are computed again."""
    low, high = np.float32(max(cut - MARGIN, 0)), np.float32(cut + MARGIN)
    for row in range(len(rows)):
        sure = possible = 0
        for column in range(len(columns)):
            by_column[column] += r[row, column] > high
            sure += r[row, column] > high
            possible += r[row, column] > low
        by_row[row] += sure
        for column in range(len(columns) if possible > sure else 0):
            if low < r[row, column] <= high:
                exact = 0.0
                for volume in range(rows.shape[1]):
                    exact += rows[row, volume] * columns[column, volume]
                by_row[row] += exact > cut
                by_column[column] += exact > cut
