"""Read tables of participants, events and region names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io.files import existing_file
from gcbook.io.tables.columns import checked_names, plain_words
from gcbook.io.tables.numbers import is_missing, is_number, is_text, to_numbers
from gcbook.io.tables.text import SPACES, Row, read_sheet

SUBJECT_COLUMNS = (
    *("participant_id", "subject", "subject_id", "participant", "subj", "subj_id", "sub"),
    *("sub_id", "id"),
)
SESSION_COLUMNS = ("session", "session_id", "ses")
_NAME_COLUMNS = ("name", "region", "region_name", "label_name", "roi_name", "label", "roi")
_INDEX_COLUMNS = ("index", "id", "number", "value", "roi_label", "label")


def column_key(name: str) -> str:
    """A column's name without case, punctuation or a unit of seconds."""
    return plain_words(re.sub(r"[(\[](s|sec|seconds)[)\]]", "", name)).replace(" ", "")


def find_column(table: pd.DataFrame, names: Sequence[str]) -> str | None:
    """The table's spelling of the first of `names` that it has."""
    spelt = {column_key(str(column)): column for column in table.columns}
    return next((spelt[column_key(name)] for name in names if column_key(name) in spelt), None)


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
    if repeated := [key for key, n in Counter(map(column_key, names)).items() if key and n > 1]:
        raise InputError(f"{path} has more than one column {listing(repeated)}. Rename them.")
    return _frame(body, names).loc[:, [bool(name) for name in names]]


def _frame(rows: list[Row], names: Sequence[str] | range) -> pd.DataFrame:
    cells = [row.cells + [""] * (len(names) - len(row.cells)) for row in rows]
    return pd.DataFrame(cells, index=[row.line for row in rows], columns=names, dtype=object)


def numeric_columns(table: pd.DataFrame, path: Path) -> pd.DataFrame:
    """Convert records to numbers, with NaN for missing cells. Text is refused."""
    cells = table.to_numpy(dtype=object)
    values = to_numbers(cells, path)
    for row, column in np.argwhere(~np.isfinite(values)):
        if not is_missing(cells[row, column]):
            raise InputError(
                f"Column {table.columns[column]!r} holds {cells[row, column]!r} on line "
                f"{table.index[row]} of {path}. Give a finite number."
            )
    return pd.DataFrame(values, index=table.index, columns=table.columns)


def one_spelling(labels: Iterable[str]) -> list[str]:
    """Write labels that differ only in letter case as the first of them is written."""
    spelling: dict[str, str] = {}
    return [spelling.setdefault(label.casefold(), label) for label in labels]


def subject_key(label: str) -> str:
    """What is left of an ID without "sub-", leading zeros and case, so that 1 matches sub-01."""
    bare = re.sub(r"^(sub[-_]|(sub|subj|subject)[-_ ]?(?=\d))", "", label.strip().casefold())
    return re.sub(r"^0*(\d+?)(\.0)?$", r"\1", bare)


def read_participants(path: Path) -> pd.DataFrame:
    """Text cells indexed by each subject's ID as it is written."""
    table = read_records(path, SUBJECT_COLUMNS)
    column = find_column(table, SUBJECT_COLUMNS)
    if column is None:
        raise InputError(f"{path} has no column of subjects. Name one participant_id or subject.")
    table = table[table[column] != ""].drop_duplicates().set_index(column)
    if table.index.has_duplicates and not find_column(table, SESSION_COLUMNS):
        raise InputError(
            f"{path} has rows that differ for subject "
            f"{listing(table.index[table.index.duplicated()].unique())}. Keep one row a subject."
        )
    return table


def typed(table: pd.DataFrame, path: Path) -> pd.DataFrame:
    """Records with numeric columns as numbers, and NaN for missing cells."""
    columns = {
        name: table[name].mask(table[name].map(is_missing))
        if any(map(is_text, table[name]))
        else numeric_columns(table[[name]], path)[name]
        for name in table.columns
    }
    return pd.DataFrame(columns, index=table.index)


def read_events(path: Path) -> pd.DataFrame:
    """Events in order of time: onset and duration in seconds, and trial_type.

    Besides BIDS tables, this takes FSL's three columns and PyHRF's five, which have no header.
    """
    table = read_records(path, ["onset", "onsets"])
    if list(table.columns) == [0, 1, 2] and is_number(table.iat[0, 2]):
        table.columns = ["onset", "duration", "weight"]
    elif list(table.columns) == [0, 1, 2, 3, 4] and is_number(table.iat[0, 2]):
        table.columns = ["session", "trial_type", "onset", "duration", "weight"]
    onset = find_column(table, ["onset", "onsets"])
    if onset is None:
        raise InputError(
            f"{path} has no column onset. Name the columns onset, duration, trial_type."
        )
    duration = find_column(table, ["duration", "durations"])
    kind = find_column(table, ["trial_type", "condition", "event_type", "type"])
    times = numeric_columns(table[[onset, duration] if duration else [onset]], path)
    events = pd.DataFrame(
        {
            "onset": times[onset],
            "duration": times[duration].fillna(0) if duration else 0.0,
            "trial_type": one_spelling(table[kind].replace("", "n/a")) if kind else "event",
        }
    )
    if len(bad := events.index[events.onset.isna() | (events.duration < 0)]):
        raise InputError(
            f"The event on line {bad[0]} of {path} has no onset, or a negative duration. "
            "Repair or remove it."
        )
    return events.sort_values("onset", kind="stable", ignore_index=True)


def read_region_names(path: Path) -> dict[int, str]:
    """Names by label number. A bare list of names counts from 1."""
    table = _spaced_names(path)
    table = read_records(path, _NAME_COLUMNS) if table is None else table
    if table.empty:
        raise InputError(f"{path} holds no region names. Give a label number and a name a line.")
    whole = [c for c in table.columns if all(re.fullmatch(r"\d+", cell) for cell in table[c])]
    text = table.drop(columns=whole)
    if text.columns.empty:
        raise InputError(f"{path} holds only numbers. Give a label number and a name a line.")
    names = list(text[find_column(text, _NAME_COLUMNS) or text.columns[0]])
    if not whole:
        return dict(enumerate(checked_names(names, path), start=1))
    numbers = [int(cell) for cell in table[find_column(table[whole], _INDEX_COLUMNS) or whole[0]]]
    if len(set(numbers)) < len(numbers):
        raise InputError(f"{path} names a label number twice. Give each label one line.")
    return dict(zip(numbers, checked_names(names, path), strict=True))


def _spaced_names(path: Path) -> pd.DataFrame | None:
    """Lines of a name that may hold spaces, each perhaps after its number and before colours."""
    sheet = read_sheet(existing_file(path))
    rows = [row.cells for row in sheet.rows if row.cells and not row.is_comment]
    headings = set(map(column_key, _NAME_COLUMNS + _INDEX_COLUMNS))
    if sheet.separator != SPACES or not rows or set(map(column_key, rows[0][:2])) <= headings:
        return None
    if not all(cells[0].isdecimal() for cells in rows):
        return pd.DataFrame([" ".join(cells) for cells in rows])
    words = [" ".join(filter(is_text, cells[1:])) for cells in rows]
    names = words if len(set(words)) == len(words) else [" ".join(cells[1:]) for cells in rows]
    return pd.DataFrame({"index": [cells[0] for cells in rows], "name": names})
