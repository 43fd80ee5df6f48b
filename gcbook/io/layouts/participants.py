"""Match a study's subjects with their groups and covariates."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.tables.metadata import SESSION_COLUMNS, find_column, one_spelling, subject_key, typed
from gcbook.io.tables.numbers import is_missing


def match_subjects(wanted: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """Each wanted ID's spelling among the known ones, where it has one."""
    by_key: dict[str, list[str]] = {}
    for name in known:
        by_key.setdefault(subject_key(name), []).append(name)
    matches = {}
    for name in wanted:
        candidates = by_key.get(subject_key(name), [])
        exact = [c for c in candidates if c.removeprefix("sub-") == name.removeprefix("sub-")]
        if len(exact or candidates) > 1:
            raise InputError(
                f"Subject {name!r} could be any of {listing(candidates)}. Give each subject one ID."
            )
        if candidates:
            matches[name] = (exact or candidates)[0]
    return matches


def by_session(table: pd.DataFrame, rows: dict[str, tuple[str, str | None]]) -> pd.DataFrame:
    """A table of people, or of their sessions, indexed by the names of `rows`.

    `rows` gives each name's person and session.
    """
    matches = match_subjects({person for person, _ in rows.values()}, table.index.unique())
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


def describe_subjects(
    subjects: list[str], tables: dict[Path, pd.DataFrame], group_column: str | None
) -> tuple[dict[str, str], pd.DataFrame]:
    """Groups and covariates from tables of text indexed by ID. Earlier tables prevail."""
    groups: dict[str, str] = {}
    covariates = pd.DataFrame(index=pd.Index(subjects, name="subject"))
    for path, table in tables.items():
        column = find_column(table, [group_column] if group_column else [])
        session = find_column(table, SESSION_COLUMNS)
        matches = match_subjects(subjects, table.index.unique())
        if column and not groups:
            groups = _groups(subjects, matches, table[column], path)
        # A column that differs between a subject's runs does not describe the subject.
        steady = [c for c in table if table[c].groupby(level=0).nunique().max() == 1]
        rows = table.loc[~table.index.duplicated(), steady].loc[list(matches.values())]
        rows = rows.drop(columns=[column, session, *covariates.columns], errors="ignore")
        covariates = covariates.join(typed(rows, path).set_axis(list(matches)))
    if group_column and not groups and group_column != "group":
        known = [str(column) for table in tables.values() for column in table.columns]
        raise InputError(
            f"group_column is {group_column!r}, but "
            + (f"the columns are {listing(known, 10)}." if known else "no table gives groups.")
            + (suggest(group_column, known) or " Give a `participants` table with that column.")
        )
    return groups, covariates


def _groups(
    subjects: list[str], matches: dict[str, str], cells: pd.Series, path: Path
) -> dict[str, str]:
    given: dict[str, set[str]] = {}
    for name, cell in zip(cells.index, one_spelling(cells), strict=True):
        if not is_missing(cell) or cell.lower() == "none":
            given.setdefault(str(name), set()).add(cell)
    if not given:
        return {}
    found = {subject: given.get(matches.get(subject, ""), set()) for subject in subjects}
    if unclear := [subject for subject, names in found.items() if len(names) != 1]:
        raise InputError(
            f"{path} gives no group, or more than one, for {listing(unclear)}. Give each subject "
            "one group, choose the others with `subjects`, or set group_column to null."
        )
    return {subject: next(iter(names)) for subject, names in found.items()}
