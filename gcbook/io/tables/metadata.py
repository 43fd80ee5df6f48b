"""Read tables of records with a header, such as a table of participants."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io.files import existing_file
from gcbook.io.tables.columns import plain_words
from gcbook.io.tables.numbers import is_missing, is_text, to_numbers
from gcbook.io.tables.text import SPACES, Row, read_sheet

SUBJECT_COLUMNS = (
    *("participant_id", "subject", "subject_id", "participant", "subj", "subj_id", "sub"),
    *("sub_id", "id", "file_id", "scandir_id", "src_subject_id"),
)
SESSION_COLUMNS = ("session", "session_id", "ses")
_INITIALS = {"female": "f", "male": "m", "yes": "y", "no": "n", "left": "l", "right": "r"}


def column_key(name: str) -> str:
    """A column's name without case, punctuation or a unit of seconds."""
    return plain_words(re.sub(r"[(\[](s|sec|seconds)[)\]]", "", name)).replace(" ", "")


def find_column(table: pd.DataFrame, names: Sequence[str]) -> str | None:
    """The table's spelling of the first of `names` that it has."""
    spelt = {column_key(str(column)): column for column in reversed(table.columns)}
    found = (name if name in table else spelt.get(column_key(name)) for name in names)
    return next(filter(None, found), None)


def read_records(path: Path, marks: Sequence[str]) -> pd.DataFrame:
    """Read text cells, indexed by line. The header is the row that holds one of `marks`.

    Without such a row the columns are numbered.
    """
    sheet = read_sheet(existing_file(path))
    rows = [row for row in sheet.rows if row.cells]
    content = [row for row in rows if not row.is_comment]
    if not content:
        raise InputError(f"{path} holds no table. Export it again.")
    width = Counter(len(row.cells) for row in content).most_common(1)[0][0]
    wanted = set(map(column_key, marks))
    marked = [row for row in rows[:50] if wanted & set(map(column_key, row.cells))]
    # A title may hold one of the marks too, but fits the table's width less well.
    header = min(
        marked,
        key=lambda r: (len(r.cells) < width, r.is_comment, len(r.cells) != width, -len(r.cells)),
        default=None,
    )
    if header is None:
        start = next(row.line for row in content if len(row.cells) >= width)
        body = [row for row in content if row.line >= start]
        return _frame(body, range(max(len(row.cells) for row in body)))
    names = header.cells
    body = [row for row in content if row.line > header.line]
    if body and all(len(row.cells) == len(names) + 1 and row.cells[0].isdigit() for row in body):
        names = ["", *names]  # R writes no name above its row numbers.
    for row in body:
        if len(row.cells) > len(names) or (
            sheet.separator == SPACES and len(row.cells) < len(names)
        ):
            raise InputError(
                f"Line {row.line} of {path} has {len(row.cells)} cells under {len(names)} column "
                "names. Repair the line, and put quotes around text that holds the separator."
            )
    if repeated := [key for key, n in Counter(names).items() if key and n > 1]:
        raise InputError(f"{path} has more than one column {listing(repeated)}. Rename them.")
    return _frame(body, names).loc[:, [bool(name) for name in names]]


def _frame(rows: list[Row], names: Sequence[str] | range) -> pd.DataFrame:
    cells = [row.cells + [""] * (len(names) - len(row.cells)) for row in rows]
    return pd.DataFrame(cells, index=[row.line for row in rows], columns=names, dtype=object)


def numeric_columns(table: pd.DataFrame, path: Path) -> pd.DataFrame:
    """Convert records to numbers, with NaN for missing cells. Text is refused."""
    cells = table.to_numpy(dtype=object)
    values = to_numbers(cells, path, point=path.suffix == ".tsv")
    for row, column in np.argwhere(~np.isfinite(values)):
        if not is_missing(cells[row, column]):
            raise InputError(
                f"Column {table.columns[column]!r} holds {cells[row, column]!r} on line "
                f"{table.index[row]} of {path}. Give a finite number."
            )
    return pd.DataFrame(values, index=table.index, columns=table.columns)


def one_spelling(labels: Iterable[str], key: Callable[[str], str] = str.casefold) -> list[str]:
    """Write labels that differ only in letter case, or share a `key`, as the first is written."""
    spelling: dict[str, str] = {}
    return [spelling.setdefault(key(label), label) for label in labels]


def level_key(label: str) -> str:
    """What is left of a level without case, spacing or a plural, so that F matches females."""
    text = str(label).strip().casefold()
    if re.fullmatch(r"-?\d+\.0+", text):
        return text.partition(".")[0]
    text = re.sub(r"(?<=[^\W\d_])([\s_]+(?=\d)|[\s_-]+(?=[^\W\d_]))", "", text)
    text = re.sub(r"(?<=[a-z]{3}[^\Wsiu\d])s$", "", text)
    return _INITIALS.get(text, text)


def subject_key(label: str) -> str:
    """What is left of an ID without "sub-", leading zeros and case, so that 1 matches sub-01."""
    bare = re.sub(r"^(sub[-_]|(sub|subj|subject)[-_ ]?(?=\d))", "", label.strip().casefold())
    return re.sub(r"^0*(\d+?)(\.0)?$", r"\1", bare)


def read_participants(path: Path, id_column: str | None = None) -> pd.DataFrame:
    """Text cells indexed by each subject's ID as it is written. Other ID columns are kept."""
    marks = [id_column] if id_column else SUBJECT_COLUMNS
    table = read_records(path, marks)
    column = find_column(table, marks)
    if column is None:
        raise InputError(
            f"{path} has no column {repr(id_column) if id_column else 'of subjects'}. Name the "
            "column that holds their IDs in `id_column`."
        )
    return table[table[column] != ""].drop_duplicates().set_index(column)


def typed(column: pd.Series, path: Path) -> pd.Series:
    """A column of records as numbers if it holds no text, with NaN for missing cells."""
    if not any(map(is_text, column)):
        with suppress(InputError):  # It may never be used.
            return numeric_columns(column.to_frame(), path).iloc[:, 0]
    return column.mask(column.map(is_missing))
