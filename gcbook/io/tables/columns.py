"""Tell a table's header from its data, and its regions from its index and time columns."""

import re
from collections import Counter
from functools import lru_cache

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io.files import caution
from gcbook.io.tables.numbers import is_missing, is_text
from gcbook.io.tables.rectangle import Grid

_TIME = r"t|trs?|time ?(point|stamp|step)?s?|tp|sec(ond)?s?|vol(ume)?s?|frames?|scans?|samples?"
_TIME_NAME = re.compile(rf"({_TIME}|onset|sub brick)( (s|ms|sec|seconds|index|number|no))?")
_INDEX_NAME = re.compile(r"|index|idx|row|n|no|nr|unnamed \d+|level \d+")
_RUN_NAME = re.compile(
    r"(sub|subj|subject|participant|ses|session|run|file|group|task)( id)?|id|tr"
)
_VOLUME_LABEL = re.compile(rf"({_TIME})? ?\d[\d tz]*(s|sec|days[\d ]+)?|\d+\[.*\]")


@lru_cache(2**15)
def plain_words(name: str) -> str:
    """A name in lower case, with single spaces for its punctuation."""
    return re.sub(r"[\W_]+", " ", name).strip().casefold()


def is_time_name(name: str) -> bool:
    return _TIME_NAME.fullmatch(plain_words(name)) is not None


@lru_cache(2**15)
def may_be_no_region(name: str) -> bool:
    """Whether a column of this name may count the volumes, or say whose run they are."""
    return any(kind.fullmatch(plain_words(name)) for kind in (_TIME_NAME, _INDEX_NAME, _RUN_NAME))


def are_volume_labels(cells: np.ndarray) -> bool:
    """Recognise labels such as vol_001, 00:00:02 and AFNI's 0[?]."""
    return all(_VOLUME_LABEL.fullmatch(c) or _VOLUME_LABEL.fullmatch(plain_words(c)) for c in cells)


def text_columns(grid: Grid) -> np.ndarray:
    """Flag the columns that hold more text than numbers."""
    flags = 2 * np.isnan(grid.values).sum(axis=0) > len(grid.values)
    for column in np.flatnonzero(flags):
        flags[column] = 2 * sum(map(is_text, grid.cells[:, column])) > len(grid.cells)
    return flags


def split_header(grid: Grid) -> tuple[list[str] | None, Grid]:
    """The column names, if there are any, and the rows below them."""
    numeric = ~text_columns(grid)
    count = 0
    while count < len(grid.cells) - 1 and _is_header(grid[count:], numeric):
        count += 1
    if not count:
        return None, grid
    # Of several header rows, one may hold units or label numbers.
    names = max(
        reversed(grid.cells[:count].tolist()),
        key=lambda row: (len(set(row)), sum(map(is_text, row))),
    )
    return list(map(_as_name, names)), grid[count:]


@lru_cache(2**15)
def _as_name(cell: str) -> str:
    return re.sub(r"^(\d+)\.0+$", r"\1", cell.strip("'"))


def _is_header(grid: Grid, numeric: np.ndarray) -> bool:
    cells, first = grid.cells[0, numeric], grid.values[0, numeric]
    known = ~np.isnan(first)
    if 2 * sum(map(is_text, cells[~known])) >= max(len(cells), 1):
        return True
    labels = first[known]
    if len(grid.cells[0]) < 2 or len(grid.cells) < 3 or not _are_label_numbers(labels):
        return False
    below = grid.values[1:, numeric][:, known]
    if np.prod((below == np.round(below)).mean(axis=0)) < 1e-4:
        return True
    # The data are whole numbers too, so labels must give themselves away.
    counting = labels[0] <= 1 and (np.diff(labels) == 1).all()
    if counting and (np.diff(below[0]) != 1).any() and len(cells) > 2:
        return True
    remote = np.abs(labels - below.mean(axis=0)) > 10 * below.std(axis=0)
    # A first volume may be far brighter than the rest, but not far darker, nor sorted.
    unlike_a_volume = (np.diff(labels) > 0).all() or (labels < below.min(axis=0)).all()
    if len(labels) > 1 and unlike_a_volume and remote.mean() > 0.5:
        caution(f"{grid.path}: {listing(cells)} were read as region labels, not as a volume.")
        return True
    return False


def _are_label_numbers(numbers: np.ndarray) -> bool:
    whole = np.isfinite(numbers) & (numbers >= 0) & (numbers == np.round(numbers))
    return bool(whole.all()) and 0 < len(numbers) == len(set(numbers))


def region_table(grid: Grid, gaps: bool = False) -> pd.DataFrame:
    """The regions of a grid that has time down its rows, checked and without other columns."""
    names, body = split_header(grid)
    is_label = text_columns(body) & np.isnan(body.values).all(axis=0)
    regions: list[int] = []
    filled = body[(body.cells != "").any(axis=1)] if np.isnan(body.values).any() else body
    for column in range(body.cells.shape[1]):
        name = names[column] if names else ""
        if regions and not is_label[column] and not (name and may_be_no_region(name)):
            regions.append(column)
            continue
        if name and _RUN_NAME.fullmatch(plain_words(name)) and _is_run_column(filled, column, name):
            continue
        if is_label[column]:
            if not are_volume_labels(filled.cells[:, column]):
                caution(
                    f"Column {name or column + 1!r} of {grid.path} holds text, such as "
                    f"{body.cells[-1, column]!r}, and is left out."
                )
        elif not _counts_volumes(filled, column, name, is_leading=not regions):
            regions.append(column)
    if not regions:
        raise InputError(f"{grid.path} holds no region series. Give one column a region.")
    body = body if len(regions) == body.cells.shape[1] else body[:, regions]
    labels = None if names is None else checked_names([names[c] for c in regions], grid.path)
    _check_finite(body, labels, gaps)
    return pd.DataFrame(body.values, columns=labels)


def _is_run_column(body: Grid, column: int, name: str) -> bool:
    """A column that says whose run this is. Several runs in one table are refused."""
    kinds = list(dict.fromkeys(body.cells[:, column]))
    if 1 < len(kinds) <= len(body.cells) // 3 and plain_words(name) != "task":
        raise InputError(
            f"Column {name!r} of {body.path} holds {listing(kinds)}, so the table joins several "
            "runs. Save one file a run."
        )
    return len(kinds) == 1


def _counts_volumes(body: Grid, column: int, name: str, is_leading: bool) -> bool:
    """Recognise an index or time column by its even steps, so a region may be called T."""
    hinted = is_time_name(name) or bool(name and _INDEX_NAME.fullmatch(plain_words(name)))
    if len(body.values) < 3 or not (hinted or is_leading):
        return False
    with np.errstate(invalid="ignore"):
        steps = np.diff(body.values[:, column])
        step = np.sort(steps)[len(steps) // 2]
        even = np.abs(steps - step) < (0.3 if hinted else 0.02) * np.abs(step)
    if even.mean() < 0.8 or not (hinted or np.ptp(np.diff(body.values[:, -1])) != 0):
        return False
    if step < 0 or not even.all():
        row = int(np.argmin(even))
        raise InputError(
            f"Column {name or column + 1!r} of {body.path} counts time, but goes from "
            f"{body.cells[row, column]!r} to {body.cells[row + 1, column]!r} on line "
            f"{body.lines[row + 1, column]}. Give one run a file, in order and with no volume "
            "left out."
        )
    if name and not hinted:
        caution(f"Column {name!r} of {body.path} rises in even steps, and is left out as time.")
    return True


def only_counts(columns: pd.Index) -> bool:
    """Whether there is no header, or the 0, 1, 2… that pandas writes in place of one."""
    return list(map(str, columns)) == list(map(str, range(len(columns))))


def checked_names(names: list[str], source: object) -> list[str]:
    """Accept one distinct name a region."""
    if "" in names:
        raise InputError(
            f"Region {names.index('') + 1} of {source} has no name. Name it, or remove it."
        )
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{source} has more than one region {listing(repeated)}. Rename them.")
    return names


def _check_finite(body: Grid, names: list[str] | None, gaps: bool) -> None:
    if np.isfinite(body.values).all():
        return
    bad = np.argwhere(~np.isfinite(body.values))
    if gaps:
        bad = bad[[not is_missing(body.cells[row, column]) for row, column in bad]]
    if not len(bad):
        return
    row, column = bad[0]
    cell = body.cells[row, column]
    problem = (
        "not a number" if is_text(cell) else "missing (NaN)" if is_missing(cell) else "infinite"
    )
    raise InputError(
        f"Region {names[column] if names else int(column) + 1!r} is {problem} on line "
        f"{body.lines[row, column]} of {body.path}, which holds {cell!r}. Repair or remove the "
        f"{len(bad)} cell(s) that are not finite numbers, and check that the file is not truncated."
    )
