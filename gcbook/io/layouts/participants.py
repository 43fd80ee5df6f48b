"""Match a study's subjects with their groups and covariates."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution
from gcbook.io.tables import covariates
from gcbook.io.tables.metadata import (
    SESSION_COLUMNS,
    SUBJECT_COLUMNS,
    column_key,
    find_column,
    level_key,
    one_spelling,
    subject_key,
    typed,
)
from gcbook.io.tables.numbers import is_missing


@dataclass(frozen=True, eq=False)
class Subjects:
    """One row a subject. `problem` says why there are no groups, if there should be some.

    `missing_codes` holds, by column and subject, the codes that were read as missing values.
    `varying` names the columns that were left out because they differ between a subject's rows.
    """

    table: pd.DataFrame
    groups: dict[str, str] = field(default_factory=dict)
    problem: str | None = None
    missing_codes: dict[str, dict[str, float]] = field(default_factory=dict)
    varying: tuple[str, ...] = ()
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


def by_session(table: pd.DataFrame, rows: Mapping[str, tuple[str, set[str]]]) -> pd.DataFrame:
    """A table of people, or of their sessions, indexed by the names of `rows`.

    `rows` gives each name's person, and the sessions that it holds, if they are known.
    """
    people = list(dict.fromkeys(person for person, _ in rows.values()))
    matches = match_subjects(people, table.index.unique())
    for name in SUBJECT_COLUMNS:  # Of several ID columns, the one that matches most people counts.
        if len(matches) < len(people) and (column := find_column(table, [name])):
            other = match_subjects(people, table[column].unique())
            if len(other) > len(matches):
                table, matches = table.set_index(column), other
    column = find_column(table, SESSION_COLUMNS)
    sessions = table[column].map(_session_key).to_numpy() if column else np.full(len(table), "")
    lines = pd.Series(range(len(table))).groupby(table.index.to_numpy()).indices
    chosen = [
        (name, line)
        for name, (person, own) in rows.items()
        for line in lines.get(matches.get(person), [])
        if not own or sessions[line] in {"", *map(_session_key, own)}
    ]
    return table.iloc[[line for _, line in chosen]].set_axis([name for name, _ in chosen])


def _session_key(label: str) -> str:
    return "" if is_missing(label) else subject_key(label.removeprefix("ses-"))


def describe_subjects(
    subjects: list[str],
    tables: dict[Path, pd.DataFrame],
    group_column: str | None,
    categorical: Sequence[str] = (),
    required: Sequence[str] = (),
    complete: Collection[Path] = (),
) -> Subjects:
    """Groups and covariates from the tables that `by_session` gives. Earlier tables prevail.

    A later table fills in the subjects whom an earlier one does not list, unless that one is
    `complete`. The columns `categorical` hold categories, and those `required` must exist.
    """
    cells, sources, varying = _merged(tables, complete)
    column = find_column(pd.DataFrame(columns=[*cells, *varying]), [group_column or ""])
    columns, codes, problem = {}, {}, None
    if column in cells and (given := _groups(cells.pop(column))).notna().any():
        columns[str(group_column)] = given = given.reindex(subjects)
        if given.isna().any():
            problem = (
                f"{sources[column]} gives no group for {listing(given.index[given.isna()])}. Give "
                "each subject one, name the column of IDs in `id_column`, leave them out with "
                "`exclude_subjects`, or set group_column to null."
            )
    elif column in varying:
        problem = (
            f"{sources[column]} gives more than one group for {listing(varying[column])}. Give "
            "each subject one, choose a `session`, or set group_column to null."
        )
    groups = {} if problem or not columns else columns[str(group_column)].to_dict()
    declared = set(map(column_key, categorical))
    for name, own in cells.items():
        values = typed(own, sources[name])
        if pd.api.types.is_numeric_dtype(values):
            if (is_code := covariates.missing_codes(values)).any():
                codes[name], values = values[is_code].to_dict(), values.mask(is_code)
            if column_key(name) in declared or covariates.is_numbered_category(name, values):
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
    table = pd.DataFrame(columns, index=pd.Index(subjects, name="subject"))
    return Subjects(
        table, groups, problem, codes, tuple(name for name in varying if name not in table)
    )


def _merged(
    tables: dict[Path, pd.DataFrame], complete: Collection[Path]
) -> tuple[dict[str, pd.Series], dict[str, Path], dict[str, list[str]]]:
    """By column: each subject's cell, the first file that has it, and whose rows disagree in it."""
    cells: dict[str, pd.Series] = {}
    sources: dict[str, Path] = {}
    spelling: dict[str, str] = {}
    varying: dict[str, list[str]] = {}
    for path, table in tables.items():
        table = table.drop(columns=find_column(table, SESSION_COLUMNS) or [])
        for written, own in table.items():
            name = spelling.setdefault(written.casefold(), written)
            known = own[own != ""]
            if not table.index.is_unique:  # What differs between a subject's rows is not theirs.
                known = known.sort_values(key=lambda own: own.map(is_missing), kind="stable")
                levels = known[~known.map(is_missing).astype(bool)].map(level_key)
                if (differs := levels.groupby(level=0, sort=False).nunique() > 1).any():
                    varying.setdefault(name, list(differs.index[differs]))
                    sources.setdefault(name, path)
                    continue
            first = known[~known.index.duplicated()].rename(name)
            own = first.reindex(table.index.unique(), fill_value="")
            if name not in cells or (cells[name] == "").all():
                cells[name], sources[name] = own, path
            elif sources[name] not in complete:
                cells[name] = cells[name].combine_first(own)
    return cells, sources, varying


def _groups(cells: pd.Series) -> pd.Series:
    is_blank = cells.map(is_missing).astype(bool) & (cells.str.lower() != "none")
    given = cells[~(is_blank | cells.str.fullmatch(r"-999+(\.0)?"))]
    return pd.Series(one_spelling(given, level_key), given.index, object).reindex(cells.index)
