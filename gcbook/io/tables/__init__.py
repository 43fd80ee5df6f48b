"""Read region series from a file, with time down the rows."""

import os
import re
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError
from gcbook.io.files import MOST_REGIONS, MOST_VOLUMES, caution, check_size, existing_file, reading
from gcbook.io.tables import arrays
from gcbook.io.tables.columns import (
    are_volume_labels,
    checked_names,
    is_time_name,
    region_table,
    split_header,
    text_columns,
)
from gcbook.io.tables.rectangle import Grid, read_grid

# Names that programs make up for columns, whatever those hold.
_DEFAULT_NAME = re.compile(r"(v|x|var|col|column)?[ _.]?[\d.,]*", re.IGNORECASE)
# A table is clearly tall with this many times more rows than columns.
_TALL = 1.25


def read_timeseries(
    path: str | os.PathLike[str],
    *,
    regions_in_rows: bool | None = None,
    variable: str | None = None,
) -> pd.DataFrame:
    """Read one run of region series.

    The encoding, separator and decimal mark are detected. Titles, comments, empty rows and index
    or time columns are left out.

    Parameters
    ----------
    path : str or path
        A text table (CSV, TSV, AFNI ``.1D``, also gzipped), or an ``.xlsx``, ``.npy``, ``.npz``,
        ``.mat`` (up to v7.3) or CIFTI ``.ptseries.nii`` file.
    regions_in_rows : bool, optional
        Whether each row of the file is a region. It is needed only if neither names nor a
        clearly tall shape tell.
    variable : str, optional
        The variable or sheet to read, if the file holds several.

    Returns
    -------
    pandas.DataFrame
        Finite float64 values, time × region. Unnamed regions are numbered from 0.

    Raises
    ------
    InputError
        If a value is missing or not a number, or the file can be read in more than one way.
    """
    file = existing_file(path)
    if regions_in_rows not in (None, True, False):
        raise InputError(f"regions_in_rows must be True or False, not {regions_in_rows!r}.")
    if file.name.lower().endswith(".ptseries.nii"):
        table = _from_parcels(file)
    elif file.suffix.lower() in arrays.SUFFIXES:
        table = _from_matrix(file, *arrays.read_matrix(file, variable), regions_in_rows)
    else:
        grid = read_grid(file, variable)
        if regions_in_rows is None:
            regions_in_rows = _has_regions_in_rows(grid)
        table = region_table(grid.transposed() if regions_in_rows else grid)
    check_size(file, table.shape[1], MOST_REGIONS, "regions", "Give voxels as images.")
    check_size(file, len(table), MOST_VOLUMES, "volumes", "Give one file a run.")
    return table


def _from_parcels(path: Path) -> pd.DataFrame:
    import nibabel as nib

    with reading(path, "a CIFTI parcel series"):
        image = nib.Cifti2Image.from_filename(path)
        names = [str(name) for name in image.header.get_axis(1).name]
        return _from_matrix(path, image.get_fdata(), names, regions_in_rows=False)


def _from_matrix(
    path: Path, matrix: np.ndarray, names: list[str] | None, regions_in_rows: bool | None
) -> pd.DataFrame:
    if regions_in_rows is None:
        if len(matrix) == 1 or (names and len(matrix) != matrix.shape[1]):
            regions_in_rows = len(matrix) == len(names or [""])
        else:
            _require_time_in_rows(matrix, path)
    matrix = matrix.T if regions_in_rows else matrix
    names = checked_names(names, path) if names and len(names) == matrix.shape[1] else None
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise InputError(
            f"Region {names[column] if names else int(column) + 1!r} of {path} is "
            f"{matrix[row, column]} at volume {row + 1}. Repair or remove NaN and infinite values."
        )
    steps = np.diff(matrix[:, [0, -1]], axis=0)
    is_even = np.ptp(steps, axis=0) < 1e-4 * steps[0] if len(steps) > 2 else [False, False]
    if is_even[0] and not is_even[1]:
        caution(f"The first column of {path} rises in even steps, and is left out as time.")
        matrix, names = matrix[:, 1:], names and names[1:]
    return pd.DataFrame(np.ascontiguousarray(matrix), columns=names)


def _has_regions_in_rows(grid: Grid) -> bool:
    names, body = split_header(grid)
    is_label = text_columns(body)
    values = body.values[:, ~is_label]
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
        return True
    if names_rows and not (names_columns and len(values) > _TALL * values.shape[1]):
        raise _ask_orientation(grid.path, values.shape)
    if not names_columns:
        _require_time_in_rows(values, grid.path)
    return False


def _require_time_in_rows(values: np.ndarray, path: Path) -> None:
    """Accept unnamed series by their shape, unless they run more smoothly along the rows."""
    rows, columns = values.shape
    sideways = (
        columns >= 30
        and np.isfinite(values).all()
        and _smoothness(values.T) > max(_smoothness(values), 0.1) + 0.2
    )
    if rows <= (2 if sideways else _TALL) * columns:
        raise _ask_orientation(path, values.shape)
    if sideways:
        caution(
            f"{path} was read as {rows} volumes of {columns} regions, but its values are smoother "
            "along the rows. If each row is a region, set regions_in_rows to true."
        )


def _smoothness(values: np.ndarray) -> float:
    """The correlation between successive rows."""
    scaled = values / (np.abs(values).max() or 1)
    centred = scaled - scaled.mean(axis=0)
    return float(np.sum(centred[1:] * centred[:-1]) / (np.sum(centred**2) or 1))


def _ask_orientation(path: Path, shape: tuple[int, ...]) -> InputError:
    return InputError(
        f"The orientation of {path} is ambiguous: it has {shape[0]} rows and {shape[1]} columns, "
        "and either could be time. Set regions_in_rows to true if each row is a region, or to "
        "false if each row is a volume."
    )
