"""List the runs that `data` points to: a folder, a glob, a table of files or one file."""

import glob
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io import images
from gcbook.io.files import MOST_RUNS, check_size, existing_file
from gcbook.io.layouts import bids
from gcbook.io.layouts.subject_names import name_subjects
from gcbook.io.tables import arrays
from gcbook.io.tables.metadata import (
    SUBJECT_COLUMNS,
    column_key,
    find_column,
    numeric_columns,
    read_records,
    subject_key,
)
from gcbook.io.tables.numbers import is_missing, is_text
from gcbook.io.tables.text import read_sheet

_TEXT = (".csv", ".tsv", ".txt", ".1d", ".dat", ".netts", ".csv.gz", ".tsv.gz", ".xlsx")
_FILE_COLUMNS = ("file", "files", "path", "file_name", "file_path", "bold", "image", "timeseries")
_RUN_COLUMNS = {
    "confounds": ("confounds", "motion", "confounds_file", "motion_file"),
    "events": ("events", "events_file"),
    "tr": ("tr", "repetition_time"),
    "session": ("session", "ses"),
    "run": ("run",),
}
_NOT_A_RUN = re.compile(
    r"^(\.|~\$|rp_|dfile|readme|licen[cs]e|participants|phenotyp|dataset_description)"
    r"|confounds|(^|[_.-])(events|mask|motion|boldref|dseg|probseg|t1w|scans|sessions)\.|\.(json|par|hdr)$",
    re.IGNORECASE,
)
_PREPROCESSED = re.compile(r"(desc-preproc_bold\.nii(\.gz)?|_bold\.(func\.gii|dtseries\.nii))$")


@dataclass(frozen=True)
class Entry:
    """One run, with whatever a table of files says about it."""

    subject: str
    files: tuple[Path, ...]
    session: str | None = None
    confounds: Path | None = None
    events: Path | None = None
    tr: float | None = None


@dataclass(frozen=True)
class Listing:
    """Runs in order. From a table of files come also `table`, and its `facts` on each subject."""

    entries: list[Entry]
    table: Path | None = None
    facts: pd.DataFrame = field(default_factory=pd.DataFrame)


def list_runs(data: str, others: set[Path]) -> Listing:
    """Find the runs, one entry a file. `others` are files that the parameters give another role."""
    path = Path(data)
    files = _in_folder(path, others) if path.is_dir() else _expand(path, others)
    if len(files) == 1 and _lists_files(files[0]):
        return _from_table(files[0])
    check_size(data, len(files), MOST_RUNS, "files", "Give a narrower folder or glob.")
    named = zip(name_subjects(files), files, strict=True)
    return Listing([Entry(name, (file,), bids.entities(file).get("ses")) for name, file in named])


def _expand(pattern: Path, others: set[Path]) -> list[Path]:
    """The one file, or the runs that a glob matches."""
    if pattern.exists() or not glob.has_magic(str(pattern)):
        return [existing_file(pattern)]
    # The folders that exist are taken literally, as their names may hold brackets.
    root = next(folder for folder in pattern.parents if folder.is_dir())
    names = glob.glob(str(pattern.relative_to(root)), root_dir=root, recursive=True)  # noqa: PTH207
    matches = [root / name for name in names if not (root / name).is_dir()]
    files = [path for path in matches if _may_be_run(path, others)] or matches
    if not files:
        raise InputError(f"No file matches {pattern}. Check the pattern; ** matches subfolders.")
    return sorted(files, key=_natural_order)


def _may_be_run(path: Path, others: set[Path]) -> bool:
    is_mean_image = path.name.startswith("mean") and images.is_image(path)
    return not (_NOT_A_RUN.search(path.name) or is_mean_image or path in others)


def _natural_order(path: Path) -> list[int | str]:
    return [int(part) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]


def _in_folder(folder: Path, others: set[Path]) -> list[Path]:
    roots = [
        folder,
        folder / "fmriprep",
        folder / "derivatives" / "fmriprep",
        folder / "derivatives",
    ]
    for root in roots:
        found = [*root.glob("sub-*/**/func/*"), *root.glob("func/*"), *root.glob("ses-*/func/*")]
        if runs := [p for p in found if _PREPROCESSED.search(p.name) and p.name[0] != "."]:
            return sorted(runs, key=_natural_order)
    if any(folder.glob("sub-*/**/func/*_bold.nii*")):
        raise InputError(
            f"{folder} holds BOLD runs, but none named desc-preproc. Give fMRIPrep's output "
            "folder, or, if the runs are realigned and normalised, a glob that matches them."
        )
    for depth in "*", "*/*", "*/*/*", "*/*/*/*":
        files = [
            path
            for path in folder.glob(depth)
            if path.name.lower().endswith(_TEXT + arrays.SUFFIXES + images.SUFFIXES)
            and _may_be_run(path, others)
        ]
        if kinds := sorted({path.suffix.lower() for path in files}):
            if len(kinds) > 1:
                likely = max(files, key=lambda path: path.lstat().st_size)
                raise InputError(
                    f"{folder} holds files of several kinds ({listing(kinds)}). Give `data` as a "
                    f"glob that matches the runs, such as '{folder / depth}{likely.suffix}', or "
                    "as a table that lists them."
                )
            return sorted(files, key=_natural_order)
    raise InputError(
        f"{folder} holds no runs. Give fMRIPrep derivatives, or a folder of images or tables."
    )


def _lists_files(path: Path) -> bool:
    """Tell a table of files from a table of series."""
    if not path.name.lower().endswith(_TEXT) or path.stat().st_size == 0:
        return False
    try:
        rows = read_sheet(path).rows
    except InputError:
        return False  # The reader of series knows which sheet to take, and reports the rest.
    subject_names = set(map(column_key, SUBJECT_COLUMNS))
    suffixes = _TEXT + arrays.SUFFIXES + images.SUFFIXES
    return any(subject_names & set(map(column_key, row.cells)) for row in rows[:50]) and any(
        is_text(cell) and (cell.lower().endswith(suffixes) or "*" in cell)
        for row in rows[:50]
        for cell in row.cells
    )


def _from_table(path: Path) -> Listing:
    table = read_records(path, SUBJECT_COLUMNS)
    subject, file = find_column(table, SUBJECT_COLUMNS), find_column(table, _FILE_COLUMNS)
    if subject is None or file is None:
        raise InputError(
            f"{path} has the columns {listing(table.columns, 10)}, but a table of runs needs "
            "subject and file. Rename its columns."
        )
    check_size(path, len(table), MOST_RUNS, "rows", "Analyse the study in parts.")
    columns = {role: find_column(table, names) for role, names in _RUN_COLUMNS.items()}
    spelling: dict[str, str] = {}
    table[subject] = [spelling.setdefault(subject_key(name), name) for name in table[subject]]
    trs = numeric_columns(table[[columns["tr"]]], path).iloc[:, 0] if columns["tr"] else None
    entries: list[Entry] = []
    lines = []
    for line, row in table.iterrows():
        if not row[subject] or is_missing(row[file]):
            raise InputError(f"Line {line} of {path} lacks a subject or a file. Fill it in.")
        given = {role: row[c] for role, c in columns.items() if c and not is_missing(row[c])}
        tr = None if trs is None or np.isnan(trs[line]) else float(trs[line])
        try:
            entries += _row_entries(Entry(row[subject], (), tr=tr), row[file], given, path.parent)
        except InputError as error:
            raise InputError(f"Line {line} of {path}: {error}") from None
        lines += [line] * (len(entries) - len(lines))
    facts = table.drop(columns=[file, *filter(None, columns.values())]).loc[lines]
    facts["session"] = [entry.session or "" for entry in entries]
    return Listing(entries, path, facts.set_index(subject))


def _row_entries(entry: Entry, cell: str, given: dict[str, str], folder: Path) -> list[Entry]:
    files = _paths(cell, folder)
    runs = list(dict.fromkeys(map(images.without_hemisphere, files)))
    companions: dict[str, list[Path | None]] = {}
    for role in "confounds", "events":
        paths: list[Path | None] = [*_paths(given[role], folder)] if role in given else [None]
        if len(paths) == 1 and (role == "events" or paths == [None]):
            paths *= len(runs)
        if len(paths) != len(runs):
            raise InputError(
                f"it lists {len(runs)} run(s) and {len(paths)} {role} file(s). Give one row a run."
            )
        companions[role] = paths
    return [
        replace(
            entry,
            files=(file,),
            session=given.get("session") or bids.entities(file).get("ses"),
            confounds=companions["confounds"][runs.index(images.without_hemisphere(file))],
            events=companions["events"][runs.index(images.without_hemisphere(file))],
        )
        for file in files
    ]


def _paths(cell: str, folder: Path) -> list[Path]:
    """A cell's files: paths or globs between semicolons, relative to the table."""
    names = [cell] if (folder / cell).exists() else re.split(r"\s*[;|,]\s*", cell)
    patterns = [folder / Path(name.replace("\\", "/")).expanduser() for name in names if name]
    return [path for pattern in patterns for path in _expand(pattern, set())]


def join_hemispheres(entries: list[Entry]) -> list[Entry]:
    """Make one run of each left and right file. A file listed twice is refused."""
    runs: dict[Path, Entry] = {}
    for entry in entries:
        (file,) = entry.files
        key = images.without_hemisphere(file)
        first = runs.get(key)
        if first and (first.subject != entry.subject or file in first.files):
            raise InputError(
                f"{file} is listed twice, for {first.subject} and for {entry.subject}. "
                "List each run once."
            )
        runs[key] = replace(first, files=tuple(sorted([*first.files, file]))) if first else entry
    return list(runs.values())
