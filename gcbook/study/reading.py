"""Make runs of one file: its series or header, its timing, and the files that accompany it."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gcbook.errors import InputError
from gcbook.io import images
from gcbook.io.files import caution
from gcbook.io.layouts import bids, timing
from gcbook.io.layouts.discovery import Entry
from gcbook.io.layouts.upstream import (
    USUALLY_REMOVED,
    check_deleted,
    dummy_scans,
    read_history,
    read_upstream,
)
from gcbook.io.runs import Part, Run
from gcbook.io.tables import read_parts, toolboxes
from gcbook.io.tables.confounds import read_confounds
from gcbook.io.tables.events import read_events
from gcbook.prepare.motion import blank_volumes
from gcbook.study.options import StudyOptions
from gcbook.study.problems import Problems


def entry_parts(entry: Entry, options: StudyOptions) -> list[Part]:
    """The tables of an entry's files; none if they are images."""
    if images.is_image(entry.files[0]):
        return []
    how = options.regions_in_rows, options.variable, options.array_axes
    parts = [part for file in entry.files for part in read_parts(file, *how)]
    return [toolboxes.side_by_side(entry.files, parts)] if len(entry.files) > 1 else parts


def read_runs(
    entry: Entry,
    parts: list[Part],
    options: StudyOptions,
    companions: bids.Companions,
    problems: Problems,
) -> list[Run]:
    """The entry's runs. After a fault in its timing or confounds, they come without those."""
    first, tr, confounds = entry.files[0], math.nan, None
    header = None if parts else joint_header(entry.files)
    sidecar, sidecars = companions.sidecar(first)
    with problems.noted():
        timed = images.read_header(first) if first.name.endswith(".ptseries.nii") else header
        stated = {"the parameter": options.tr, "the table": entry.tr}
        stated["the sidecar"] = timing.stated_tr(sidecar, first)
        tr = timing.settle_tr(first, stated, timed)
    timing.check_slices(sidecar)
    if first.name.endswith(".dtseries.nii"):
        caution("Of CIFTI data only the cortex is analysed, not the subcortical voxels.")
    lengths = [header.n_volumes] if header else [len(part.table) for part in parts]
    upstream = read_upstream(first, lengths, entry.record, companions)
    rows = upstream.rows
    program, removed = read_history(first, sidecar, companions)
    if options.denoised is not None:
        removed = (*USUALLY_REMOVED, *removed) if options.denoised else ()
    confounds_file = entry.confounds or companions.confounds(first)
    with problems.noted():
        if confounds_file:
            confounds = _confounds(confounds_file, options, first, rows)
    seems_raw = options.denoised is None and "motion" not in removed
    if seems_raw and confounds_file and options.confounds:
        _check_raw(first, program, sidecar)
    events_file = entry.events or companions.events(first)
    mask = companions.brain_mask(first) if header and header.kind == "volume" else None
    others = [*images.other_halves(first), *sidecars, *upstream.files]
    n_dummies = dummy_scans(first, len(rows), program, sidecar, companions) if events_file else 0
    runs = []
    for number, span in enumerate(np.split(np.arange(len(rows)), upstream.cuts)):
        usable, skipped = upstream.usable[span], 0
        part = parts[min(number, len(parts) - 1)] if parts else None
        if part and part.chosen is not None and len(part.chosen) == len(span):
            skipped, last = int(part.chosen.argmax()), len(span) - part.chosen[::-1].argmax()
            span, usable = span[skipped:last], (usable & part.chosen)[skipped:last]
        table = None
        if part:
            before = sum(lengths[:number]) if len(parts) > 1 else 0
            table = part.table.reindex(rows[span] - before).reset_index(drop=True)
            blank = blank_volumes(table.to_numpy())
            if (blank & usable).any():
                caution("Volumes that are blank in every region are censored.")
            usable = usable & ~blank
        if usable.all() and not (entry.record or upstream.files):
            check_deleted(first, sidecar, companions)
        events, events_problem = None, None
        try:
            start = timing.start_time(sidecar, first) + (n_dummies + skipped) * np.nan_to_num(tr)
            events = events_file and _events(events_file, first, start, len(span) * tr)
        except InputError as error:
            events_problem = str(error)
        own_confounds = None if confounds is None else confounds.iloc[span].reset_index(drop=True)
        runs.append(
            Run(
                subject=entry.subject,
                files=entry.files,
                kind=header.kind if header else "table",
                n_volumes=len(span),
                tr=tr,
                session=_session(entry, part),
                task=entry.task or bids.task(first),
                is_mni=bool(header and _is_mni(first, header, options.space)),
                table=table,
                confounds=own_confounds,
                events=events,
                brain_mask=mask,
                companions=tuple(filter(None, [*others, confounds_file, events_file, mask])),
                part=_part_name(part, number, bool(upstream.cuts)),
                usable=None if usable.all() else usable,
                rows=rows[span] if header and (upstream.cuts or rows.min() < 0) else None,
                positions=part and part.positions,
                made_by=program,
                removed=removed,
                head_radius=options.head_radius,
                events_problem=events_problem,
            )
        )
    return runs


def joint_header(files: Sequence[Path]) -> images.Header:
    headers = [images.read_header(path) for path in files]
    if headers[0].n_volumes != headers[-1].n_volumes:
        raise InputError(
            f"{files[0]} has {headers[0].n_volumes} volumes, and its other hemisphere "
            f"{files[-1]} has {headers[-1].n_volumes}. Give the two halves of one run."
        )
    return headers[0]


def _session(entry: Entry, part: Part | None) -> str | None:
    return "-".join(filter(None, [entry.session, part.session if part else None])) or None


def _part_name(part: Part | None, number: int, is_one_of_several: bool) -> str:
    if part and part.place:
        return "entry " + ", ".join(str(index + 1) for index in part.place)
    if part and part.session:
        return f"session {part.session}"
    return f"run {number + 1}" if is_one_of_several else ""


def _check_raw(path: Path, program: str | None, sidecar: dict[str, Any]) -> None:
    """Warn before raw confounds are regressed out of a run that may have been cleaned."""
    named = not program and re.search("(?i)denois|clean|regress|resid|nwmrda|_condition", path.name)
    if named or sidecar.get("SoftwareFilters") not in (None, "n/a"):
        caution(
            f"By its {'name' if named else 'sidecar'} it was cleaned or filtered before, so "
            "regressing out its confounds may put noise back. Set denoised to true to skip that, "
            "or to false to confirm it."
        )


def _is_mni(path: Path, header: images.Header, declared: str | None) -> bool:
    space = bids.entities(path).get("space") or declared
    return space.upper().startswith(("MNI", "IXI549")) if space else header.is_mni


def _confounds(path: Path, options: StudyOptions, run: Path, rows: np.ndarray) -> pd.DataFrame:
    """One row a scanned volume. One that was deleted from this file too repeats the last."""
    table = read_confounds(path, options.motion_format)
    if len(table) not in (len(rows), rows.max() + 1):
        raise InputError(
            f"{path} has {len(table)} rows, but {run} has {len(rows)} volumes. Give this run's "
            "own confounds, one row a volume; drop_volumes then shortens both. If volumes were "
            "deleted from the run, name their record in a table of files, under kept or censored."
        )
    return table if len(table) == len(rows) else table.iloc[np.maximum.accumulate(rows).clip(0)]


def _events(path: Path, run: Path, start: float, duration: float) -> pd.DataFrame:
    """Onsets in seconds from the moment that the first volume stands for."""
    events = read_events(path)
    if (events.onset >= start + duration).sum() > len(events) / 2:
        raise InputError(
            f"Most events in {path} start after {run} ends: the last at {events.onset.max():g} s, "
            f"in a run of {duration:g} s. Give onsets in seconds, and check tr."
        )
    return events.assign(onset=events.onset - start)
