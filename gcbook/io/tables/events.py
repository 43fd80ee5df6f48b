"""Read a run's events: BIDS tables, other tables with a header, and FSL's and PyHRF's columns."""

import csv
from contextlib import suppress
from pathlib import Path

import pandas as pd

from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.tables.metadata import find_column, numeric_columns, one_spelling, read_records
from gcbook.io.tables.numbers import is_number
from gcbook.io.tables.text import read_text

_ONSET = ["onset", "onsets"]


def read_events(path: Path) -> pd.DataFrame:
    """Events in order of time: onset and duration in seconds, and trial_type."""
    table = _bids_records(path)
    table = read_records(path, _ONSET) if table is None else table
    if list(table.columns) == [0, 1, 2] and is_number(table.iat[0, 2]):
        table.columns = ["onset", "duration", "weight"]
    elif list(table.columns) == [0, 1, 2, 3, 4] and is_number(table.iat[0, 2]):
        table.columns = ["session", "trial_type", "onset", "duration", "weight"]
    onset = find_column(table, _ONSET)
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
    if len(bad := events.index[events.duration < 0]):
        raise InputError(
            f"The event on line {bad[0]} of {path} has a negative duration. Repair or remove it."
        )
    if events.onset.isna().any():
        caution(f"{path.name.rpartition('_')[2]} has events without an onset, which are skipped.")
    return events.dropna().sort_values("onset", kind="stable", ignore_index=True)


def _bids_records(path: Path) -> pd.DataFrame | None:
    """The cells by line, if the file follows BIDS, so that nothing needs to be guessed."""
    if not path.name.endswith("events.tsv") or not path.is_file():
        return None
    lines = read_text(path).strip().splitlines() or ["onset\tduration"]
    names = [name.strip() for name in lines[0].split("\t")]
    if not {"onset", "duration"} <= set(names):
        return None
    for quoting in csv.QUOTE_MINIMAL, csv.QUOTE_NONE:
        reader = csv.reader(lines[1:], delimiter="\t", quoting=quoting, strict=True)
        with suppress(csv.Error):
            rows = {line: row for line, row in enumerate(reader, 2) if "".join(row).strip()}
            break
    cells = [
        [cell.strip() for cell in (row + [""] * len(names))[: len(names)]] for row in rows.values()
    ]
    table = pd.DataFrame(cells, list(rows), names, dtype=object)
    return table.loc[:, ~table.columns.duplicated()]
