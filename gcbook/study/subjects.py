"""Choose a study's subjects, and find the tables that describe them."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution, matching
from gcbook.io.layouts import bids
from gcbook.io.layouts.discovery import Listing, expand
from gcbook.io.layouts.participants import Subjects, by_session, describe_subjects, match_subjects
from gcbook.io.runs import Run
from gcbook.io.tables.metadata import (
    SESSION_COLUMNS,
    SUBJECT_COLUMNS,
    column_key,
    find_column,
    read_participants,
    read_records,
)
from gcbook.study.options import StudyOptions

# ABIDE's, ADHD-200's and the HCP's tables.
_PHENOTYPES = ("*[Pp]henotyp*.[ct]sv", "unrestricted_*.csv", "RESTRICTED_*.csv")


def chosen_subjects(known: list[str], options: StudyOptions) -> list[str]:
    """The known subjects that `subjects` and `exclude_subjects` leave."""
    wanted = set(known) if options.subjects is None else _named(options.subjects, known, "subjects")
    wanted -= _named(options.exclude_subjects or [], known, "exclude_subjects")
    if not wanted:
        raise InputError("`subjects` and `exclude_subjects` leave no subject. Correct the lists.")
    return [subject for subject in known if subject in wanted]


def _named(names: list[str], known: list[str], parameter: str) -> set[str]:
    found = {name: [own] for name, own in match_subjects(names, known).items()}
    found |= {name: own for name in names if "*" in name and (own := matching(name, known))}
    if absent := [name for name in names if name not in found]:
        raise InputError(
            f"`{parameter}` names {listing(absent)}, but the study has {listing(known)}."
            + (suggest(absent[0], known) or " Correct the list.")
        )
    return {subject for own in found.values() for subject in own}


def describe(
    found: Listing,
    runs: Sequence[Run],
    options: StudyOptions,
    sessions_apart: bool,
    tasks_apart: bool,
) -> Subjects:
    """What the study's tables say of the subjects of `runs`, or of their sessions or tasks."""
    tables: dict[Path, pd.DataFrame] = {}
    named = expand(Path(options.participants)) if options.participants else []
    if named:
        tables[named[0]] = _joined([read_participants(p, options.id_column) for p in named])
    if found.table:
        tables[found.table] = found.facts
    files, unread, complete = list(named), None, list(tables)
    others: dict[Path, pd.DataFrame] = {}
    for paths in _found_tables(runs, str(options.data)):
        try:
            if paths := [path for path in paths if path not in (*files, found.table)]:
                others[paths[0]] = _joined(
                    [read_participants(p, None if named else options.id_column) for p in paths]
                )
                files += paths
        except InputError as error:
            unread = None if named else str(error)
    sessions, others = _session_tables(runs), _told_apart(others)
    of_visits = {path: own for path, own in others.items() if find_column(own, SESSION_COLUMNS)}
    # What is said of a session prevails over what is said of the person.
    if sessions:
        tables = {min(sessions): _joined([*sessions.values()])} | tables
    tables = tables | of_visits | others
    rows: dict[str, tuple[str, set[str]]] = {}
    for run in runs:
        _, visits = rows.setdefault(run.subject, (run.person or run.subject, set()))
        visits.update(filter(None, [run.session]))
    categorical = [*(options.categorical or []), *(n for path in files for n in _with_levels(path))]
    tables = {path: by_session(table, rows) for path, table in tables.items()}
    tasks = pd.Series({run.subject: run.task for run in runs})
    for path, table in tables.items():
        if tasks_apart and (column := find_column(table, ["task"])):
            is_own = table[column].to_numpy() == tasks[table.index].to_numpy()
            tables[path] = (table[is_own] if is_own.any() else table).drop(columns=column)
    subjects = describe_subjects(
        list(rows),
        tables,
        options.group_column,
        categorical,
        required=options.categorical or (),
        complete=complete,
    )
    apart = {
        "person": sessions_apart or tasks_apart,
        "session": sessions_apart,
        "task": tasks_apart,
    }
    for name in filter(apart.get, apart):
        subjects.table[name] = pd.Series({run.subject: getattr(run, name) for run in runs})
    problem = subjects.problem or unread
    if problem and options.group_column not in subjects.table:
        caution(f"{'Groups are not used' if subjects.problem else 'A table is ignored'}. {problem}")
    elif problem:
        caution(problem if subjects.problem else f"A table is ignored. {problem}")
    files += [*sessions, *filter(None, [found.table])]
    is_needed = options.group_column and not subjects.groups
    return replace(subjects, files=tuple(files), problem=problem if is_needed else None)


def _told_apart(tables: dict[Path, pd.DataFrame]) -> dict[Path, pd.DataFrame]:
    """A name that several files of phenotype/ share, such as total, gets its file's in front."""
    instruments = {path: own for path, own in tables.items() if path.parent.name == "phenotype"}
    counts = Counter(name for table in instruments.values() for name in table)
    ids = set(map(column_key, (*SESSION_COLUMNS, *SUBJECT_COLUMNS)))
    shared = {name for name, count in counts.items() if count > 1 and column_key(name) not in ids}
    return tables | {
        path: table.rename(columns={name: f"{path.stem}_{name}" for name in shared})
        for path, table in instruments.items()
    }


def _joined(tables: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables).fillna("")


def _found_tables(runs: Sequence[Run], data: str) -> list[list[Path]]:
    """Participants and phenotype tables. Those of several sites are listed together."""
    roots = dict.fromkeys(bids.dataset_root(run.files[0]) for run in runs)
    related = dict.fromkeys(other for root in roots for other in bids.related_roots(root))
    top = next(folder for folder in [Path(data), *Path(data).parents] if folder.is_dir())
    above = [f for root in roots for f in root.parents if f.is_relative_to(top)]
    above += [f for f in top.parents[:3] if any(n in f.name.upper() for n in ("ABIDE", "ADHD"))]
    folders = dict.fromkeys([*roots, top, *above])
    paths = (f / f"participants.{kind}" for f in (*related, top) for kind in ("tsv", "csv"))
    present = [path for path in dict.fromkeys(paths) if path.is_file()]
    own = [[path for path in present if path.parent in roots], *([path] for path in present)]
    own += [sorted(p for f in folders for p in f.glob(pattern)) for pattern in _PHENOTYPES]
    return own + [
        [p] for f in dict.fromkeys([*related, top]) for p in sorted(f.glob("phenotype/*.tsv"))
    ]


def _session_tables(runs: Sequence[Run]) -> dict[Path, pd.DataFrame]:
    """The people's BIDS sessions files."""
    tables, related_roots = {}, cache(bids.related_roots)
    for person, run in {run.person or run.subject: run for run in runs}.items():
        label = f"sub-{bids.entities(run.files[0]).get('sub')}"
        for root in related_roots(bids.dataset_root(run.files[0])):
            if (path := root / label / f"{label}_sessions.tsv").is_file():
                table = read_records(path, SESSION_COLUMNS)
                tables[path] = table.set_axis([person] * len(table))
    return tables


def _with_levels(table: Path) -> list[str]:
    """The columns that the table's BIDS sidecar declares to be categories."""
    with suppress(InputError):
        columns = bids.read_json(table.with_suffix(".json")).items()
        return [name for name, about in columns if isinstance(about, dict) and "Levels" in about]
    return []
