"""Match a study's subjects with their groups and covariates."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution
from gcbook.io.tables import covariates
from gcbook.io.tables.metadata import (
    SESSION_COLUMNS,
    SUBJECT_COLUMNS,
    find_column,
    one_spelling,
    subject_key,
    typed,
)
from gcbook.io.tables.numbers import is_missing


@dataclass(frozen=True, eq=False)
class Subjects:
    """One row a subject. `problem` says why there are no groups, if there should be some.

    `missing_codes` holds, by column and subject, the codes that were read as missing values.
    """

    table: pd.DataFrame
    groups: dict[str, str] = field(default_factory=dict)
    problem: str | None = None
    missing_codes: dict[str, dict[str, float]] = field(default_factory=dict)
    files: tuple[Path, ...] = ()

    @classmethod
    def without_facts(cls, subjects: list[str]) -> "Subjects":
        return cls(pd.DataFrame(index=pd.Index(subjects, name="subject")))


def match_subjects(wanted: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """Each wanted ID's spelling among the known ones, where it has one."""
    wanted, known = list(wanted), list(known)
    by_key: dict[str, list[str]] = {}
    by_number: dict[str, list[str]] = {}
    for name in known:
        by_key.setdefault(subject_key(name), []).append(name)
        by_number.setdefault(_long_number(name), []).append(name)
    keys, numbers = Counter(map(subject_key, wanted)), Counter(map(_long_number, wanted))
    matches = {}
    for name in wanted:
        candidates = by_key.get(subject_key(name), [])
        if not candidates and (number := _long_number(name)) and numbers[number] == 1:
            alike = by_number.get(number, [])  # such as 50003 and Pitt_0050003
            candidates = [c for c in alike if number in (subject_key(c), subject_key(name))]
        exact = [c for c in candidates if c.removeprefix("sub-") == name.removeprefix("sub-")]
        if len(exact or candidates) > 1:
            raise InputError(
                f"Subject {name!r} could be any of {listing(candidates)}. Give each subject one ID."
            )
        if exact or (candidates and keys[subject_key(name)] == 1):
            matches[name] = (exact or candidates)[0]
    return matches


def _long_number(name: str) -> str:
    found = re.findall(r"\d{5,}", name)
    return subject_key(found[0]) if len(found) == 1 else ""


def by_session(table: pd.DataFrame, rows: Mapping[str, tuple[str, str | None]]) -> pd.DataFrame:
    """A table of people, or of their sessions, indexed by the names of `rows`.

    `rows` gives each name's person and session.
    """
    table, matches = _indexed(table, list(dict.fromkeys(person for person, _ in rows.values())))
    column = find_column(table, SESSION_COLUMNS)
    sessions = table[column].map(_session_key) if column else pd.Series("", index=table.index)
    parts = [
        part.set_axis([name] * len(part))
        for name, (person, session) in rows.items()
        for fits in [sessions.isin(["", _session_key(session)]) if session else True]
        for part in [table[(table.index == matches.get(person)) & fits]]
    ]
    return pd.concat(parts)


def _session_key(label: str) -> str:
    return "" if is_missing(label) else subject_key(label.removeprefix("ses-"))


def _indexed(table: pd.DataFrame, subjects: list[str]) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table under whichever of its ID columns matches most subjects, and those matches."""
    matches = match_subjects(subjects, table.index.unique())
    for name in SUBJECT_COLUMNS:
        if len(matches) < len(subjects) and (column := find_column(table, [name])):
            other = match_subjects(subjects, table[column].unique())
            if len(other) > len(matches):
                table, matches = table.set_index(column), other
    return table, matches


def describe_subjects(
    subjects: list[str],
    tables: dict[Path, pd.DataFrame],
    group_column: str | None,
    categorical: Sequence[str] = (),
    required: Sequence[str] = (),
) -> Subjects:
    """Groups and covariates from tables of text indexed by ID. Earlier tables prevail.

    The columns `categorical` hold categories, and those `required` must exist.
    """
    groups: dict[str, str] = {}
    columns: dict[str, pd.Series] = {}
    codes, problem = {}, None
    for path, table in tables.items():
        table, matches = _indexed(table, subjects)
        column = find_column(table, [group_column] if group_column else [])
        if column and not groups:
            try:
                groups = _groups(subjects, matches, table[column], path)
            except InputError as error:
                problem = problem or str(error)
        table = table[table.index.isin(list(matches.values()))]
        # A column that differs between a subject's runs does not describe the subject.
        filled = table.mask(table == "").groupby(level=0)
        rows = filled.first().fillna("").loc[list(matches.values()), filled.nunique().max() <= 1]
        unwanted = [column, find_column(table, SESSION_COLUMNS), *columns]
        declared = {find_column(table, [name]) for name in categorical}
        for name, cells in rows.drop(columns=unwanted, errors="ignore").items():
            values = typed(cells.set_axis(list(matches)), path)
            if pd.api.types.is_numeric_dtype(values):
                if (is_code := covariates.missing_codes(values)).any():
                    codes[name], values = values[is_code].to_dict(), values.mask(is_code)
                if name in declared or covariates.is_numbered_category(name, values):
                    values = covariates.as_categories(values)
            columns[name] = values
    known = pd.concat([pd.DataFrame(), *(table.iloc[:0] for table in tables.values())])
    named = [("categorical", name) for name in required]
    for parameter, name in [*named, ("group_column", group_column or "group")]:
        if name != "group" and not find_column(known, [name]):
            raise InputError(
                f"{parameter} is {name!r}, but "
                + (f"the columns are {listing(known, 10)}." if tables else "no table gives groups.")
                + (suggest(name, known) or " Give a `participants` table with that column.")
            )
    if codes:
        found = [f"{c} ({min(own.values()):g} for {listing(own, 2)})" for c, own in codes.items()]
        rest = f" and {len(found) - 3} more columns" if len(found) > 3 else ""
        caution(f"Codes for a missing value were read as missing, in {', '.join(found[:3])}{rest}.")
    columns = ({str(group_column): pd.Series(groups)} if groups else {}) | columns
    table = pd.DataFrame(columns, index=pd.Index(subjects, name="subject"))
    return Subjects(table, groups, None if groups else problem, codes)


def _groups(
    subjects: list[str], matches: dict[str, str], cells: pd.Series, path: Path
) -> dict[str, str]:
    given: dict[str, set[str]] = {}
    for name, cell in zip(cells.index, one_spelling(cells), strict=True):
        is_code = re.fullmatch(r"-999+(\.0)?", cell)
        if not (is_missing(cell) or is_code) or cell.lower() == "none":
            given.setdefault(str(name), set()).add(cell)
    if not given:
        return {}
    found = {subject: given.get(matches.get(subject, ""), set()) for subject in subjects}
    if unclear := [subject for subject, names in found.items() if len(names) != 1]:
        raise InputError(
            f"{path} gives no group, or more than one, for {listing(unclear)}. Give each subject "
            "one group, name the column of IDs in `id_column`, leave them out with "
            "`exclude_subjects`, or set group_column to null."
        )
    return {subject: next(iter(names)) for subject, names in found.items()}
