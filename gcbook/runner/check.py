"""`gcbook check`: say what a study holds and list all its faults, without starting a kernel."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from gcbook.errors import counted, listing, suggest
from gcbook.io.files import collected_cautions
from gcbook.parameters import CHAPTERS, parameter_model
from gcbook.prepare.masking import group_space
from gcbook.prepare.regressors import listed_columns, signals_to_measure
from gcbook.runner.parameter_files import chapter_of, combine, read_parameters
from gcbook.study import loading
from gcbook.study.cohort import Cohort
from gcbook.study.inventory import find_study
from gcbook.study.methods import history, skipped_steps
from gcbook.study.options import StudyOptions
from gcbook.study.problems import Problems
from gcbook.study.regions import check_spheres, image_regions, matched_tables, region_places


def check(
    chapter: str | None, given: Mapping[str, Any], file: Path | None, say: Callable[[str], Any]
) -> None:
    """Without a chapter, only the study's own parameters are checked."""
    chapter = chapter or (chapter_of(file) if file else None)
    stored, given = read_parameters(file, chapter or "") if file else {}, dict(given)
    fields = (parameter_model(chapter) if chapter else StudyOptions).model_fields
    known = {
        n for c in ([chapter] if chapter else CHAPTERS) for n in parameter_model(c).model_fields
    }
    problems = Problems()
    for name in sorted(set(stored | given) - known - {"format_version"}, key=str):
        problems.add(f"There is no parameter {name!r}.{suggest(name, known)}")
    stored, given = ({n: v for n, v in d.items() if n in fields} for d in (stored, given))
    with problems.noted():
        parameters = combine(chapter, given, stored, file)
        if chapter and getattr(parameters, "data", None) is None:
            say("There is no `data`, so the chapter runs on the book's own.")
        else:
            check_study(chapter, parameters, say, problems)
    problems.refuse()


def check_study(
    chapter: str | None, parameters: Any, say: Callable[[str], Any], problems: Problems
) -> None:
    """Say what each of the chapter's data sets holds, and note its faults."""
    values = parameters.model_dump(include=set(StudyOptions.model_fields))
    studies = [values]
    for other in getattr(parameters, "other_data", []):
        studies.append(
            values | {"tr": None} | other.model_dump(exclude={"order"}, exclude_none=True)
        )
    outlines: list[Cohort] = []
    for study in studies:
        with problems.noted(), collected_cautions() as cautions:
            outlines += _inspect(chapter, parameters, StudyOptions(**study), say, problems)
        for caution in cautions:
            say(f"Warning: {caution}")
    if chapter and len(outlines) == len(studies):
        with problems.noted(), collected_cautions() as cautions:
            parameters.require(*outlines)
            if model := parameters.group_model(outlines[0]):
                say(f"Model: {model.words}")
        for caution in cautions:
            say(f"Warning: {caution}")


def _inspect(
    chapter: str | None,
    parameters: Any,
    options: StudyOptions,
    say: Callable[[str], Any],
    problems: Problems,
) -> list[Cohort]:
    """Say what a data set holds. Returns its outline, if it is sound enough to have one."""
    split = {name: getattr(parameters, name, False) for name in ("split_sessions", "split_tasks")}
    how = split | {"voxels": chapter == "voxelwise", "for_network": chapter == "network"}
    cohort = find_study(options, chapter in (None, "network"), **how, problems=problems)
    outlines: list[Cohort] = []
    with problems.noted():
        cohort = loading.screened(cohort, "", problems)
    can_be_cleaned = not problems.found
    runs = cohort.all_runs
    say(f"Subjects: {len(cohort)} ({listing(cohort.subjects, 6)})")
    say(f"Runs: {len(runs)} {cohort.kind} run(s); volumes {_tally(r.n_volumes for r in runs)}")
    say(f"Files: like {', '.join(filter(None, [str(runs[0].files[0]), history(cohort)]))}")
    say("TRs: " + _tally("unknown" if math.isnan(r.tr) else f"{r.tr:g} s" for r in runs))
    say(f"Groups: {_tally(cohort.groups.values()) or 'none'}")
    with problems.noted():
        names, described = _regions(chapter, parameters, cohort, problems)
        say(f"Regions: {described}")
        outlines += [loading.outline(cohort, names)] if can_be_cleaned else []
    with problems.noted():
        cleaning, columns = options.cleaning(), runs[0].confounds
        used = [*listed_columns(runs[0], cleaning), *signals_to_measure(runs[0], cleaning)]
        available = "no file" if columns is None else counted(columns.shape[1], "column")
        say(f"Confounds: {available}; regressed out: {', '.join(used) or 'none'}")
        if skipped := skipped_steps(cohort, used):
            say(f"Skipped: {'; '.join(skipped)}")
    timed = sum(run.has_events for run in runs)
    if timed or chapter in (None, "sampling"):
        fate = "regressed out" if options.regress_task else "left in"
        say(f"Events: for {counted(timed, 'run')}" + (f"; the response is {fate}" if timed else ""))
    for run in runs:
        if run.events_problem and chapter == "sampling":
            problems.add(run.events_problem)
        elif run.events_problem and chapter is None:
            say(f"Warning: the sampling chapter will refuse this. {run.events_problem}")
    return outlines


def _regions(
    chapter: str | None, parameters: Any, cohort: Cohort, problems: Problems
) -> tuple[list[str], str]:
    """Their names, and a line on them. Of images only the first run's first volumes are opened."""
    options, first = cohort.options, cohort.all_runs[0]
    spheres, more = getattr(parameters, "spheres", None), ""
    check_spheres(spheres, cohort.kind, options)
    if cohort.kind == "table" and chapter != "voxelwise":
        tables = matched_tables(cohort.all_runs, options)
        for runs in cohort.runs.values():
            with problems.noted():
                loading.check_tables({run: tables[run] for run in runs}, options.drop_volumes)
        names = list(tables[first].columns)
        positions, networks = region_places(names, None, cohort.all_runs, options)
        more = f", {'without' if positions is None else 'with'} positions"
        more += "" if networks is None else f", in {counted(networks.nunique(), 'network')}"
    elif chapter == "voxelwise":
        from gcbook.voxels.reading import read_anatomy

        alone = replace(cohort, runs={first.subject: (first,)})
        anatomy = read_anatomy(alone, parameters.voxel_size, parameters.mesh)
        return ["any"], f"{anatomy.size:,} {anatomy.unit} in the first run"
    else:
        space = group_space([first], mask=options.mask)
        if not (chapter or options.atlas):
            places = f"{space.n_locations:,} places of the first run"
            return ["any"], f"each chapter's own, within {places}"
        names = image_regions(space, options, spheres, getattr(parameters, "radius", 8.0))[0].names
    return list(names), f"{len(names)} ({listing(names, 6)}){more}"


def _tally(values: Iterable[Any]) -> str:
    counts = Counter(values).most_common()
    rest = f" and {len(counts) - 6} more" if len(counts) > 6 else ""
    return ", ".join(f"{value} (×{count})" for value, count in counts[:6]) + rest
