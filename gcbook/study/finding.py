"""Find a study's runs and check them all, before any long work starts."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io import images
from gcbook.io.files import collected_cautions
from gcbook.io.layouts import bids
from gcbook.io.layouts.discovery import Entry, Listing, join_hemispheres, list_runs
from gcbook.io.layouts.participants import by_session, describe_subjects, match_subjects
from gcbook.io.layouts.subject_names import pooling_note
from gcbook.io.layouts.timing import same_tr, settle_tr
from gcbook.io.runs import Run
from gcbook.io.tables import read_timeseries
from gcbook.io.tables.confounds import read_confounds
from gcbook.io.tables.metadata import SESSION_COLUMNS, read_events, read_participants, read_records
from gcbook.parallel import progress
from gcbook.study.cohort import Cohort
from gcbook.study.options import StudyOptions

_MNI_SPACES = ("MNI152", "MNI305", "MNIColin", "IXI549")


def find_study(
    options: StudyOptions, mixed_trs: bool = False, split_sessions: bool = False
) -> Cohort:
    """Read tables, headers and companion files. Image data are left for later."""
    if options.data is None:
        raise InputError("Set the parameter data to your study's folder, table or files.")
    named = options.participants, options.atlas, options.mask, options.region_names
    found = list_runs(options.data, {Path(name) for name in named if name})
    entries, notes = _chosen(found, options)
    all_runs, run_notes = _read_runs(entries, options)
    if split_sessions:
        all_runs = [_as_session(run) for run in all_runs]
    _check_alike(all_runs, mixed_trs)
    runs: dict[str, tuple[Run, ...]] = {}
    for run in all_runs:
        runs[run.subject] = (*runs.get(run.subject, ()), run)
    if len(runs) > 1 and any(run.kind == "volume" and not run.is_mni for run in all_runs):
        notes.append(
            "The images are not known to be in MNI space. One mask and one set of regions serve "
            "all subjects, so check that they were normalised to a common space."
        )
    tables = _subject_tables(found, options)
    if split_sessions:
        rows = {run.subject: (str(run.person), run.session) for run in all_runs}
        tables = {p: by_session(t, rows) for p, t in tables.items()}
        if sessions := _session_tables(all_runs):
            joined = by_session(pd.concat(sessions.values()).fillna(""), rows)
            tables = dict.fromkeys(sessions, joined.iloc[:, :0]) | {min(sessions): joined} | tables
    groups, covariates = describe_subjects(list(runs), tables, options.group_column)
    if split_sessions:
        covariates["person"], covariates["session"] = zip(*rows.values(), strict=True)
    trs = {subject: own[0].tr for subject, own in runs.items()}
    differ = not same_tr(min(trs.values()), max(trs.values()))
    if groups:
        covariates.insert(0, options.group_column, pd.Series(groups))
    of_runs = [path for run in all_runs for path in run.files + run.companions]
    maps = options.atlas, options.mask, options.region_names
    files = [file for name in maps if name for file in images.both_hemispheres(Path(name))]
    return Cohort(
        series={},
        tr=median(trs.values()) if differ else all_runs[0].tr,
        own_trs=trs if differ else {},
        participants=covariates,
        groups=groups,
        runs=runs,
        options=options,
        files=tuple(dict.fromkeys([*files, *tables, *of_runs])),
        notes=(*notes, *run_notes),
    )


def image_run(subject: str, files: Sequence[Path], tr: float) -> Run:
    """A run of images whose TR is known, without companion files."""
    header = _joint_header(files)
    return Run(subject, tuple(files), header.kind, header.n_volumes, tr, is_mni=header.is_mni)


def chosen_subjects(known: list[str], options: StudyOptions) -> list[str]:
    """The known subjects that `subjects` leaves."""
    if options.subjects is None:
        return known
    matches = match_subjects(options.subjects, known)
    if not matches or len(matches) < len(set(options.subjects)):
        absent = [name for name in options.subjects if name not in matches] or [""]
        raise InputError(
            f"`subjects` names {listing(absent)}, but the study has {listing(known)}."
            + (suggest(absent[0], known) or " Correct the list.")
        )
    return [subject for subject in known if subject in matches.values()]


def _chosen(found: Listing, options: StudyOptions) -> tuple[list[Entry], list[str]]:
    """The runs that the options select, and notes on that choice."""
    wanted = set(chosen_subjects(list(dict.fromkeys(e.subject for e in found.entries)), options))
    entries = [entry for entry in found.entries if entry.subject in wanted]
    everyone = dict.fromkeys(entry.subject for entry in entries)
    sessions = {entry.files[0]: entry.session for entry in entries}
    files = set(bids.select(sessions, options.task, options.session, options.space))
    entries = join_hemispheres([entry for entry in entries if entry.files[0] in files])
    present = {entry.subject for entry in entries}
    notes = []
    if lacking := [subject for subject in everyone if subject not in present]:
        notes.append(f"No run of the chosen task, session and space for {listing(lacking)}.")
    pooling = pooling_note([e.subject for e in entries], [e.files[0] for e in entries])
    return entries, [*notes, pooling] if pooling and not found.table else notes


def _read_runs(entries: list[Entry], options: StudyOptions) -> tuple[list[Run], list[str]]:
    """The runs, and one note for each caution, however many files it concerns."""
    companions, runs = bids.Companions(), []
    files_by_note: dict[str, list[str]] = {}
    for entry in progress(entries, "Checking runs"):
        with collected_cautions() as cautions:
            run, notes = _read_run(entry, options, companions)
        path = str(entry.files[0])
        notes += [text.removeprefix(f"{path}: ").replace(path, "the file") for text in cautions]
        for note in notes:
            files_by_note.setdefault(note.rstrip("."), []).append(run.name)
        runs.append(run)
    return runs, [f"{listing(files, 2)}: {note}." for note, files in files_by_note.items()]


def _read_run(
    entry: Entry, options: StudyOptions, companions: bids.Companions
) -> tuple[Run, list[str]]:
    first = entry.files[0]
    header = _joint_header(entry.files) if images.is_image(first) else None
    if header is None:
        table = read_timeseries(
            first, regions_in_rows=options.regions_in_rows, variable=options.variable
        )
        n_volumes = len(table)
    else:
        table, n_volumes = None, header.n_volumes
    sidecar_tr, sidecar = companions.repetition_time(first) or (None, None)
    stated = {"the parameter": options.tr, "the table": entry.tr, "the sidecar": sidecar_tr}
    timed = images.read_header(first) if images.is_parcel_series(first) else header
    tr, notes = settle_tr(first, stated, timed)
    if first.name.endswith(".dtseries.nii"):
        notes.append("Of CIFTI data only the cortex is analysed, not the subcortical voxels")
    confounds = entry.confounds or companions.confounds(first)
    events = entry.events or companions.events(first)
    mask = companions.brain_mask(first) if header and header.kind == "volume" else None
    space = bids.entities(first).get("space")
    run = Run(
        subject=entry.subject,
        files=entry.files,
        kind=header.kind if header else "table",
        n_volumes=n_volumes,
        tr=tr,
        session=entry.session,
        is_mni=bool(header and (space.startswith(_MNI_SPACES) if space else header.is_mni)),
        table=table,
        confounds=confounds and _confounds(confounds, options.motion_format, first, n_volumes),
        events=events and _events(events, first, n_volumes * tr),
        brain_mask=mask,
        companions=tuple(filter(None, [sidecar, confounds, events, mask])),
    )
    return run, notes


def _joint_header(files: Sequence[Path]) -> images.Header:
    headers = [images.read_header(path) for path in files]
    if headers[0].n_volumes != headers[-1].n_volumes:
        raise InputError(
            f"{files[0]} has {headers[0].n_volumes} volumes, and its other hemisphere "
            f"{files[-1]} has {headers[-1].n_volumes}. Give the two halves of one run."
        )
    return headers[0]


def _confounds(path: Path, motion_format: str | None, run: Path, n_volumes: int) -> pd.DataFrame:
    table = read_confounds(path, motion_format)
    if len(table) != n_volumes:
        raise InputError(
            f"{path} has {len(table)} rows, but {run} has {n_volumes} volumes. Give this run's "
            "own confounds, one row a volume; drop_volumes then shortens both."
        )
    return table


def _events(path: Path, run: Path, duration: float) -> pd.DataFrame:
    events = read_events(path)
    if (events.onset >= duration).sum() > len(events) / 2:
        raise InputError(
            f"Most events in {path} start after {run} ends: the last at {events.onset.max():g} s, "
            f"in a run of {duration:g} s. Give onsets in seconds, and check tr."
        )
    return events


def _as_session(run: Run) -> Run:
    session = run.session and run.session.removeprefix("ses-")
    name = f"{run.subject}/{session}" if session else run.subject
    return replace(run, subject=name, session=session, person=run.subject)


def _session_tables(runs: list[Run]) -> dict[Path, pd.DataFrame]:
    """The people's BIDS sessions files."""
    tables = {}
    for run in runs:
        label = f"sub-{bids.entities(run.files[0]).get('sub')}"
        for root in bids.related_roots(bids.dataset_root(run.files[0])):
            if (path := root / label / f"{label}_sessions.tsv").is_file():
                table = read_records(path, SESSION_COLUMNS)
                tables[path] = table.set_axis([run.person] * len(table))
    return tables


def _check_alike(runs: list[Run], mixed_trs: bool) -> None:
    first, firsts = runs[0], {run.subject: run for run in reversed(runs)}
    for run in runs:
        if run.kind != first.kind:
            raise InputError(
                f"{first.name} is a {first.kind} and {run.name} is a {run.kind}. Give data of one "
                "kind, with a narrower glob or a table of files."
            )
        other = firsts[run.subject] if mixed_trs else first
        if not same_tr(run.tr, other.tr):
            raise InputError(
                f"{other.name} has a TR of {other.tr:g} s and {run.name} of {run.tr:g} s, so a lag "
                "would not mean the same in both. Analyse each TR on its own."
            )


def _subject_tables(found: Listing, options: StudyOptions) -> dict[Path, pd.DataFrame]:
    """The tables that describe subjects, the most trusted first."""
    tables = {}
    if options.participants:
        tables[Path(options.participants)] = read_participants(Path(options.participants))
    if found.table:
        tables[found.table] = found.facts
    if not options.participants:
        roots = bids.related_roots(bids.dataset_root(found.entries[0].files[0]))
        paths = [root / f"participants.{kind}" for root in roots for kind in ("tsv", "csv")]
        tables |= {p: read_participants(p) for p in paths if p.is_file() and p not in tables}
    return tables
