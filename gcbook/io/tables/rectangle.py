"""Find the rectangle of a table among titles, comments and notes."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.tables.numbers import is_number, is_text, to_numbers
from gcbook.io.tables.text import SPACES, Row, read_sheet

_SMALL_WORDS = {"and", "at", "by", "data", "for", "from", "in", "of", "on", "series", "the", "with"}


@dataclass(frozen=True)
class Grid:
    """A table with its header rows, as `cells` and as `values` (NaN where not a number).

    `lines` gives each cell's line in the file.
    """

    path: Path
    cells: np.ndarray
    values: np.ndarray
    lines: np.ndarray

    def transposed(self) -> "Grid":
        return Grid(self.path, self.cells.T, self.values.T, self.lines.T)

    def __getitem__(self, part: slice | np.ndarray | tuple[slice, list[int]]) -> "Grid":
        return Grid(self.path, self.cells[part], self.values[part], self.lines[part])


def read_grid(path: Path, sheet_name: str | None = None, gaps: bool = False) -> Grid:
    """Read the block of numbers in a file, with the header above it.

    With `gaps`, rows of empty cells within the block are kept.
    """
    sheet = read_sheet(path, sheet_name)
    content = [row for row in sheet.rows if row.cells and not row.is_comment]
    body = _body(content, path)
    width = _common_width(body, path)
    if sheet.separator == ",":
        _check_commas(body, path)
    above = [row for row in sheet.rows if row.cells and row.line < body[0].line]
    header = _header(above, body, width, sheet.separator, path)
    body = _with_empty_rows(sheet.rows, body, path, gaps)
    rows = header + body
    cells = np.array([row.cells + [""] * (width - len(row.cells)) for row in rows], dtype=object)
    lines = np.broadcast_to(np.array([[row.line] for row in rows]), cells.shape)
    filled = (cells != "").any(axis=0)
    # Without a header, an empty column among the others may be a region that is missing.
    columns = filled if len(rows) > len(body) else np.cumsum(filled) > 0
    if not columns[0] and len(rows) == len(body) and sheet.separator in (",", ";"):
        caution(f"{path}: the first column is empty, and is not counted as a region.")
    return Grid(path, cells[:, columns], to_numbers(cells[:, columns], path), lines[:, columns])


def _body(content: list[Row], path: Path) -> list[Row]:
    """The rows from the first to the last that holds data."""
    sample = content[len(content) // 4 :][:: max(1, len(content) // 8)]
    counts = [sum(map(is_number, row.cells)) for row in sample]
    usual = int(np.median([count for count in counts if count] or [0]))
    if not usual:
        raise InputError(
            f"{path} holds no table of numbers. Give one column a region and one row a volume, "
            "separated by commas, semicolons, tabs or spaces."
        )

    def holds_data(row: Row) -> bool:
        texts = sum(map(is_text, row.cells))
        return texts == 0 or 2 * (sum(map(bool, row.cells)) - texts) > usual

    def is_note(row: Row) -> bool:
        return not holds_data(row) and is_text(next(cell for cell in row.cells if cell))

    width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    first = next(
        (
            index
            for index, row in enumerate(content)
            if holds_data(row) and (len(row.cells) == width or not is_text(row.cells[0]))
        ),
        0,
    )
    last = len(content)
    while is_note(content[last - 1]) and len(content[last - 1].cells) != width and last > first + 1:
        last -= 1
    if last < len(content):
        caution(f"{path}: the text from line {content[last].line} on was skipped as a note.")
    return content[first:last]


def _common_width(body: list[Row], path: Path) -> int:
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    for row in body:
        if len(row.cells) > width:
            raise InputError(
                f"Line {row.line} of {path} has {len(row.cells)} values, but most lines have "
                f"{width}. Repair the line."
            )
    return width


def _check_commas(body: list[Row], path: Path) -> None:
    cells = (cell for row in body for cell in row.cells)
    if all(re.fullmatch(r"-?\d+", cell) for cell in cells) and any(
        re.fullmatch(r"0\d+|-0", cell) for row in body for cell in row.cells[1:]
    ):
        raise InputError(
            f"The commas in {path} seem to be decimal marks, and cannot also separate columns. "
            "Save it with decimal points, or with semicolons between the columns."
        )


def _header(
    above: list[Row], body: list[Row], width: int, separator: str | None, path: Path
) -> list[Row]:
    """The rows above the body that have a cell for each column."""
    plain = [row for row in above if not row.is_comment]
    if width == 1 and plain:
        return [Row(plain[-1].line, [" ".join(plain[-1].cells)])]
    indexed = _has_row_labels(body)
    full = [
        Row(row.line, [""] * (width - len(row.cells)) + row.cells)
        for row in plain
        if width - indexed <= len(row.cells) <= width
        and 2 * sum(map(bool, row.cells)) >= width
        and not (separator == SPACES and _is_prose(row.cells))
    ]
    if full:
        return full
    for row in reversed(above):
        if row.is_comment and (names := _commented_names(row, body[0])):
            return [Row(row.line, names)]
    if plain and len(plain[-1].cells) > 1:
        row = plain[-1]
        if separator != SPACES and 2 * len(row.cells) >= width and not _is_title(row):
            raise InputError(
                f"The header on line {row.line} of {path} has {len(row.cells)} names, but the "
                f"rows have {width} values. Give each column one name, and remove empty columns."
            )
        caution(
            f"{path}: line {row.line} has {len(row.cells)} words for {width} columns, so it was "
            "skipped as a title and the columns are unnamed. Put names with spaces in quotes."
        )
    return []


def _is_prose(words: list[str]) -> bool:
    """Tell a sentence from a header, when it happens to have a word for each column."""
    has_stray_number = 0 < sum(map(is_number, words)) < len(words) - 1
    return has_stray_number or any(
        word in _SMALL_WORDS or word.endswith((":", "=", ",")) for word in words
    )


def _is_title(row: Row) -> bool:
    return len(row.cells) == 2 and any(" " in cell or is_number(cell) for cell in row.cells)


def _has_row_labels(body: list[Row]) -> bool:
    """R writes no name above its row labels."""
    first = [row.cells[0] for row in body]
    counts = [[str(n) for n in range(start, start + len(first))] for start in (0, 1)]
    return first in counts or all(map(is_text, first))


def _commented_names(row: Row, first: Row) -> list[str]:
    """Names that NumPy or AFNI wrote as a comment, as opposed to prose or a disabled row."""
    values = [cell for cell in first.cells if cell]
    names = row.cells[len(row.cells) - len(values) :] if "Sub-brick" in row.cells else row.cells
    numbers = [name for name in names if is_number(name)]
    is_data = not all(map(str.isdigit, numbers)) or (numbers and all(map(str.isdigit, values)))
    if len(names) != len(values) or len(names) < 2 or is_data or _is_prose(names):
        return []
    return [""] * (len(first.cells) - len(names)) + names


def _with_empty_rows(rows: list[Row], body: list[Row], path: Path, gaps: bool) -> list[Row]:
    inside = [row for row in rows if body[0].line < row.line < body[-1].line]
    empty = [row for row in inside if not row.cells and not row.is_comment]
    if gaps and 2 * len(empty) < len(body):  # More than that only space the others out.
        return sorted(body + empty, key=lambda row: row.line)
    if empty:
        caution(
            f"{path}: {len(empty)} row(s) of empty cells were skipped, the first on line "
            f"{empty[0].line}. If they are missing volumes, fill them in."
        )
    return body
