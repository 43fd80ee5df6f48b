"""Find a study's runs and check them all, before any long work starts."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from gcbook.errors import InputError, listing
from gcbook.io import images
from gcbook.io.files import caution, collected_cautions
from gcbook.io.images.atlases import atlas_name
from gcbook.io.layouts import bids
from gcbook.io.layouts.choices import way_to
from gcbook.io.layouts.discovery import Entry, Listing, join_files, list_runs
from gcbook.io.layouts.participants import Subjects
from gcbook.io.layouts.subject_names import check_pooling, run_marks
from gcbook.io.layouts.timing import same_tr
from gcbook.io.runs import Kind, Run
from gcbook.io.tables import arrays
from gcbook.io.tables.metadata import find_column
from gcbook.memory import check_room
from gcbook.parallel import progress
from gcbook.study.axes import Source, oriented, split_subjects
from gcbook.study.cohort import Cohort
from gcbook.study.options import StudyOptions
from gcbook.study.problems import Problems, noting
from gcbook.study.reading import entry_parts, joint_header, read_runs
from gcbook.study.regions import chosen_regions
from gcbook.study.subjects import chosen_subjects, describe

__all__ = ["chosen_subjects", "find_study", "image_run"]

# The site in the paths of ADHD-200 and ABIDE.
_SITE = re.compile(r"([^/]+)/\d+/sf?nwmrda|([^/]+)_\d{7}_rois_")


@noting
def find_study(
    options: StudyOptions,
    mixed_trs: bool = False,
    split_sessions: bool = False,
    *,
    split_tasks: bool = False,
    voxels: bool = False,
    for_network: bool = False,
    problems: Problems | None = None,
) -> Cohort:
    """Read tables, headers and companion files. Image data are left for later.

    With `voxels`, images are preferred to tables. Given `problems`, faults are noted there, and
    the cohort holds what could be read.
    """
    if options.data is None:
        raise InputError("Set the parameter data to your study's folder, table or files.")
    atlas = None if atlas_name(options.atlas) else options.atlas
    faults, maps = problems or Problems(), [atlas, options.mask, options.region_names]
    named = [Path(name) for name in (*maps, options.participants) if name]
    found = list_runs(options.data, set(named), _wanted_kind(options, voxels), options.id_column)
    room = partial(_check_room, found.entries, split_sessions, split_tasks, for_network)
    room(options)
    if (reading := oriented(found.entries, options)) != options:
        room(reading)
    all_runs = _read(found, reading, faults, split_sessions, split_tasks)
    if not all_runs:
        if problems is None:
            faults.refuse()
        raise InputError("No run could be read.")
    split_tasks = split_tasks and len({run.task for run in all_runs}) > 1
    if split_sessions or split_tasks:
        all_runs = [_as_row(run, split_sessions, split_tasks) for run in all_runs]
    runs: dict[str, tuple[Run, ...]] = {}
    for run in all_runs:
        runs[run.subject] = (*runs.get(run.subject, ()), run)
    with faults.noted():
        _check_alike(all_runs, mixed_trs)
    subjects, files = Subjects.without_facts(list(runs)), []
    with faults.noted():
        subjects = describe(found, all_runs, options, split_sessions, split_tasks)
    for name in filter(None, maps):
        with faults.noted():
            halves = images.both_hemispheres(Path(name))
            files += halves + images.other_halves(halves[0])
    if problems is None:
        faults.refuse()
    files += [*subjects.files, *(path for run in all_runs for path in run.files + run.companions)]
    _check_doubts(all_runs)
    _check_sites(all_runs, subjects, options)
    trs = {subject: own[0].tr for subject, own in runs.items()}
    differ = mixed_trs and not same_tr(min(trs.values()), max(trs.values()))
    return Cohort(
        series={},
        tr=median(trs.values()) if differ else all_runs[0].tr,
        own_trs=trs if differ else {},
        participants=subjects.table,
        groups=subjects.groups,
        group_problem=subjects.problem,
        missing_codes=subjects.missing_codes,
        varying=subjects.varying,
        runs=runs,
        options=options,
        files=tuple(dict.fromkeys(files)),
    )


def image_run(subject: str, files: Sequence[Path], tr: float) -> Run:
    """A run of images whose TR is known, without companion files."""
    header = joint_header(files)
    return Run(subject, tuple(files), header.kind, header.n_volumes, tr, is_mni=header.is_mni)


def _wanted_kind(options: StudyOptions, voxels: bool) -> Kind:
    place = options.atlas or options.mask or ""
    if place.endswith((".gii", ".annot", ".dlabel.nii", ".dscalar.nii")):
        return "surface"
    return "volume" if place or voxels else "table"


def _check_room(
    entries: list[Entry], by_session: bool, by_task: bool, network: bool, options: StudyOptions
) -> None:
    """Refuse tables that will not fit in memory, by the first one's shape and the files' sizes.

    Until it is known which way time runs, an unnamed table's shorter side is taken for its regions.
    """
    try:
        with collected_cautions():
            chosen = [e for e, _ in _chosen([(e, None) for e in entries], options, not by_task)]
            way = options.model_copy(update={"regions_in_rows": bool(options.regions_in_rows)})
            tables = [part.table for part in entry_parts(chosen[0], way)]
    except (InputError, IndexError):  # It is met again when the runs are read.
        return
    if not tables:
        return
    n_regions = min(tables[0].shape) if options.regions_in_rows is None else tables[0].shape[1]
    sizes = [sum(f.stat().st_size for f in entry.files if f.exists()) for entry in chosen]
    n_values = sum(table.size for table in tables) * sum(sizes) / sizes[0]
    n_scans = len(
        {
            (e.subject, by_session and e.session, by_task and (e.task or bids.task(e.files[0])))
            for e in chosen
        }
    )
    n_kept = n_regions
    if options.regions or options.exclude_regions:  # Whole tables are read, but matrices shrink.
        try:
            n_kept = min(len(chosen_regions(list(map(str, tables[0].columns)), options)), n_regions)
        except InputError:  # The names are still to come, from an atlas or a list.
            n_kept = 0
    n_volumes = n_values / n_scans / n_regions
    if n_kept < n_regions:
        check_room(n_scans, n_regions, n_volumes, network=False)
    check_room(n_scans, n_kept, n_volumes, network)


def _read(
    found: Listing, options: StudyOptions, faults: Problems, by_session: bool, by_task: bool
) -> list[Run]:
    """The chosen runs. Each warning about one begins with its name."""
    cautions: dict[Path, list[str]] = {}
    sources: list[Source] = []
    for entry in found.entries:
        parts = None
        if entry.files[0].suffix.lower() in arrays.SUFFIXES and _may_stack(entry, options):
            # A fault here is met again below, if the file's subject is chosen.
            with suppress(InputError), collected_cautions() as cautions[entry.files[0]]:
                parts = entry_parts(entry, options)
        sources.append((entry, parts))
    # A table of files may list a task for each session.
    tasks = {(e.subject, e.session, bids.task(e.files[0])) for e in found.entries}
    by_task |= by_session and bool(found.table) and len({own[:2] for own in tasks}) == len(tasks)
    sources = _chosen(split_subjects(sources, options.array_axes), options, not by_task)
    companions, runs = bids.Companions(), []
    for entry, parts in progress(sources, "Checking runs"):
        path = entry.files[0]
        with faults.noted():
            with collected_cautions() as raised:
                parts = parts or entry_parts(entry, options)
                runs += read_runs(entry, parts, options, companions, faults)
            for text in [*cautions.pop(path, []), *raised]:
                note = text.removeprefix(f"{path}: ").replace(str(path), "the file")
                caution(f"{replace(runs[-1], part='').name}: {note}")
    runs = _without_joined(runs)
    if not found.table:
        check_pooling((_as_row(run, False, by_task).subject, run.files[0]) for run in runs)
    if options.session is not None and runs:
        runs = [runs[n] for n in bids.choose("session", options.session, [r.session for r in runs])]
    return runs


def _without_joined(runs: list[Run]) -> list[Run]:
    """Leave out a run that is as long as those together whose names add marks to its own."""
    marks, joined = {run: run_marks(run.files[0]) for run in runs}, []
    alike: dict[object, list[Run]] = {}
    for run in runs:
        alike.setdefault((run.subject, run.task), []).append(run)
    for run in runs:
        finer = [other for other in alike[run.subject, run.task] if marks[other] > marks[run]]
        parts = [one for one in finer if not any(marks[other] > marks[one] for other in finer)]
        is_sum = len(parts) > 1 and sum(part.n_volumes for part in parts) == run.n_volumes
        if is_sum or (parts and run.made_by == "XCP-D"):  # whose parts may since have been culled
            joined.append(run)
    single = [run for run in runs if run not in joined]
    if joined:
        way = way_to([run.files[0] for run in joined], [run.files[0] for run in single])
        caution(
            f"{len(joined)} file(s) like {joined[0].files[0].name} were left out, as the runs "
            f"beside them joined end to end. To read them instead, {way}."
        )
    return single


def _may_stack(entry: Entry, options: StudyOptions) -> bool:
    return not entry.files[0].name.startswith("VOI_") and (
        not entry.is_named or "subject" in (options.array_axes or [])
    )


def _chosen(sources: list[Source], options: StudyOptions, one_task: bool) -> list[Source]:
    """The runs that the options select."""
    everyone = chosen_subjects(list(dict.fromkeys(e.subject for e, _ in sources)), options)
    wanted = set(everyone)
    sources = [(entry, parts) for entry, parts in sources if entry.subject in wanted]
    sessions = {entry.files[0]: entry.session for entry, _ in sources}
    is_inside = any(path.suffix.lower() == ".mat" for path in sessions)  # as in CONN's files
    session = None if is_inside else options.session
    tasks = {entry.files[0]: entry.task for entry, _ in sources if entry.task}
    files = set(bids.select(sessions, tasks, options.task, session, options.space, one_task))
    sources = [(entry, parts) for entry, parts in sources if entry.files[0] in files]
    if not any(parts and parts[0].place for _, parts in sources):
        read = {entry.files: parts for entry, parts in sources}
        sources = [(e, read.get(e.files)) for e in join_files([entry for entry, _ in sources])]
    if lacking := wanted - {entry.subject for entry, _ in sources}:
        names = listing(subject for subject in everyone if subject in lacking)
        caution(f"No run of the chosen task, session and space for {names}.")
    return sources


def _as_row(run: Run, by_session: bool, by_task: bool) -> Run:
    """The run, under a subject's name that holds its session, its task or both."""
    session = run.session and run.session.removeprefix("ses-")
    parts = [run.subject, session if by_session else None, run.task if by_task else None]
    name = "/".join(filter(None, parts))
    return replace(run, subject=name, session=session, person=run.subject)


def _check_alike(runs: list[Run], mixed_trs: bool) -> None:
    first, timed = runs[0], [run for run in runs if not math.isnan(run.tr)]
    firsts = {run.subject: run for run in reversed(timed)}
    for run in runs:
        if run.kind != first.kind:
            raise InputError(
                f"{first.name} is a {first.kind} and {run.name} is a {run.kind}. Give data of one "
                "kind, with a narrower glob or a table of files."
            )
    for run in timed:
        other = firsts[run.subject] if mixed_trs else timed[0]
        if not same_tr(run.tr, other.tr):
            raise InputError(
                f"{other.name} has a TR of {other.tr:g} s and {run.name} of {run.tr:g} s, so a lag "
                "would not mean the same in both. Analyse each TR on its own."
            )


def _check_sites(runs: list[Run], subjects: Subjects, options: StudyOptions) -> None:
    """Warn if one TR, which no file confirms, covers several sites."""
    column = find_column(subjects.table, ["site", "site_id", "site_name", "scanner"])
    sites = set(subjects.table[column].dropna()) if column else set()
    sites = sites or {m[1] or m[2] for run in runs if (m := _SITE.search(run.files[0].as_posix()))}
    is_stated = any(path.suffix == ".json" for path in runs[0].companions)
    if options.tr and len(sites) > 1 and runs[0].kind == "table" and not is_stated:
        caution(
            f"One TR of {options.tr:g} s was given to {len(sites)} sites, but sites often differ, "
            "as those of ABIDE and ADHD-200 do. If these do, leave tr out, and give `data` as "
            "a table of files with a column tr."
        )


def _check_doubts(runs: list[Run]) -> None:
    if len({run.subject for run in runs}) > 1 and any(
        run.kind == "volume" and not run.is_mni for run in runs
    ):
        caution(
            "The images are not known to be in MNI space. One mask and one set of regions serve "
            "all subjects, so check that they were normalised to a common space."
        )
    seen: dict[int, Run] = {}
    for run in runs:
        if run.table is not None:
            earlier = seen.setdefault(hash(run.table.to_numpy().tobytes()), run)
            if earlier is not run:
                caution(f"{run.name} is a copy of {earlier.name}, and counts twice.")
