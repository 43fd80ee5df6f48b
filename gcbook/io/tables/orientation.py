"""Tell which way time runs in a table or an array, and ask when the evidence is unclear."""

import re
from pathlib import Path

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.tables.columns import are_volume_labels, is_time_name, split_header, text_columns
from gcbook.io.tables.rectangle import Grid

# Names that programs make up for columns, whatever those hold.
_DEFAULT_NAME = re.compile(r"(v|x|var|col|column)?[ _.]?[\d.,]*", re.IGNORECASE)
# An axis is clearly the longest with this many times more entries than another.
TALL = 1.25
# Fewer values show no smoothness, and are hardly a run.
_SHORT = 30
_NO_RUN = 10


def grid_has_regions_in_rows(grid: Grid) -> bool:
    names, body = split_header(grid)
    is_label = text_columns(body)
    values = body.values[:, ~is_label] if is_label.any() else body.values
    header = [name for name, label in zip(names or [], is_label, strict=False) if not label]
    names_columns = not (
        all(map(_DEFAULT_NAME.fullmatch, header[1:] or header))
        or are_volume_labels(np.array(header[1:] or header))
    )
    names_rows = any(
        len(set(cells)) == len(cells) and not are_volume_labels(cells)
        for cells in body.cells[:, is_label].T
    )
    if names and is_time_name(names[0]) and not names_rows:
        return False
    if names_rows and not names_columns and values.shape[1] >= len(values):
        return named_rows_are_regions(values, grid.path)
    if names_rows and not (names_columns and len(values) > TALL * values.shape[1]):
        raise _ask(grid.path, values.shape)
    return not names_columns and unnamed_rows_are_regions(values, grid.path)


def named_rows_are_regions(values: np.ndarray, path: Path) -> bool:
    """Accept that each name has a row for its series, unless time seems to run down the rows."""
    if is_smoother(values, 0, 1):
        raise _ask(path, values.shape)
    return True


def unnamed_rows_are_regions(values: np.ndarray, path: Path) -> bool:
    """Go by the shape, unless the values run more smoothly the other way."""
    rows, columns = values.shape
    if rows == columns > 2 and np.allclose(values, values.T, equal_nan=True):
        raise InputError(f"{path} is symmetric, like a connectivity matrix. Give time series.")
    # A column of label numbers would hide the smoothness of the series beside it.
    is_labelled = columns > 1 and bool((np.diff(values[:, 0]) > 0).all())
    sideways = is_smoother(values[:, int(is_labelled) :], 1, 0)
    is_wide = rows < _SHORT <= columns and columns > 4 * rows and not is_labelled
    if is_wide and (sideways or rows < _NO_RUN):
        return True
    if rows <= (2 if sideways else TALL) * columns or (sideways and is_labelled):
        raise _ask(path, values.shape)
    if sideways:
        caution(
            f"{path} was read as {rows} volumes of {columns} regions, but its values are smoother "
            "along the rows. If each row is a region, set regions_in_rows to true."
        )
    return False


def measure_sides(matrix: np.ndarray) -> np.ndarray:
    """Of the rows and of the columns: their number, whether all have mean 0, their smoothness."""
    matrix = np.nan_to_num(matrix, posinf=0, neginf=0)
    centred = np.array([np.abs(matrix.mean(axis)).max() for axis in (1, 0)]) < 1e-3 * matrix.std()
    return np.array([matrix.shape, centred, [_smoothness(matrix, axis) for axis in (1, 0)]])


def shared_orientation(measured: list[np.ndarray], n_regions: int | None) -> bool | None:
    """Whether a study's unnamed tables have regions in rows, if their `measure_sides` all agree."""
    shapes, centred, smoothness = np.stack(measured, axis=1)
    sizes, smooth = [set(own) for own in shapes.T], smoothness.mean(axis=0)
    # Each clue says whether it holds of the rows, and whether of the columns.
    clues = {
        "only their number is the same in every file": [len(own) == 1 for own in sizes],
        "there are as many as there are names": [own == {n_regions} for own in sizes],
        "each has a mean of 0": centred.all(axis=0),
        "the values run more smoothly along them": [
            smooth[axis] > max(smooth[1 - axis], 0) + 0.1 for axis in (0, 1)
        ],
    }
    told = {reason: bool(rows) for reason, (rows, columns) in clues.items() if rows != columns}
    lengths, count, *_ = (reason in told for reason in clues)
    is_tall = min(sizes[0]) > TALL * max(sizes[1])
    if len(set(told.values())) != 1 or not (len(told) > 1 or count or (lengths and not is_tall)):
        return None
    in_rows = all(told.values())
    if in_rows or not is_tall:
        caution(
            f"The {'rows' if in_rows else 'columns'} of the tables were read as regions: "
            f"{'; '.join(told)}. If not, set regions_in_rows to {str(not in_rows).lower()}."
        )
    return in_rows


def is_smoother(values: np.ndarray, axis: int, other: int) -> bool:
    """Whether neighbours along `axis` are clearly more alike than those along `other`."""
    if values.shape[axis] < _SHORT or not values.size:
        return False
    values = np.nan_to_num(values, posinf=0, neginf=0)
    return _smoothness(values, axis) > max(_smoothness(values, other), 0.1) + 0.2


def _smoothness(values: np.ndarray, axis: int) -> float:
    scaled = np.moveaxis(values, axis, 0) / (np.abs(values).max() or 1)
    centred = scaled - scaled.mean(axis=0)
    return float(np.sum(centred[1:] * centred[:-1]) / (np.sum(centred**2) or 1))


def _ask(path: Path, shape: tuple[int, ...]) -> InputError:
    return InputError(
        f"The orientation of {path} is ambiguous: it has {shape[0]} rows and {shape[1]} columns, "
        "and either could be time. Set regions_in_rows to true if each row is a region, or to "
        "false if each row is a volume."
    )
