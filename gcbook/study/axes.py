"""Tell what the axes of a study's files stand for: time and regions, and runs or subjects."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from gcbook.errors import InputError
from gcbook.io import images
from gcbook.io.files import caution, collected_cautions
from gcbook.io.images.atlases import atlas_regions
from gcbook.io.layouts.discovery import Entry
from gcbook.io.runs import Part
from gcbook.io.tables import read_parts
from gcbook.io.tables.columns import only_counts
from gcbook.io.tables.labels import region_facts
from gcbook.io.tables.orientation import measure_sides, shared_orientation
from gcbook.study.options import StudyOptions

# More matrices than this in one file are hardly one person's runs.
_MOST_RUNS = 8

# An entry with its tables, if they were read already.
Source = tuple[Entry, list[Part] | None]


def oriented(entries: list[Entry], options: StudyOptions) -> StudyOptions:
    """The options with `regions_in_rows`, if unnamed tables show it when they are compared."""
    files = [entry.files[0] for entry in entries]
    is_known = any(f.suffix == ".netts" or f.name.lower().endswith(images.SUFFIXES) for f in files)
    if is_known or options.regions_in_rows is not None or options.array_axes:
        return options
    measured, count = [], None
    with collected_cautions() as doubts:
        for file in files:
            with suppress(InputError):  # It is met again when the runs are read.
                part = read_parts(file, False, options.variable)[0]
                if part.place or doubts or not only_counts(part.table.columns):
                    return options
                measured.append(measure_sides(part.table.to_numpy()))
        with suppress(InputError):
            if options.atlas:
                count = len(atlas_regions(options.atlas))
            elif options.region_names:
                count = len(region_facts(Path(options.region_names)))
    in_rows = shared_orientation(measured, count) if measured else None
    return options.model_copy(update={"regions_in_rows": in_rows})


def split_subjects(sources: list[Source], axes: list[str] | None) -> list[Source]:
    """Give each subject of a stack an entry. Files of one name hold the same subjects' runs."""
    stacks = [(entry, parts) for entry, parts in sources if parts and parts[0].place]
    if not stacks:
        return sources
    several_names = len({entry.subject for entry, _ in sources}) > 1
    if not _are_subjects(stacks, axes, several_names):
        return sources
    split: list[Source] = []
    first_of_name: dict[str, tuple[Entry, int]] = {}
    for entry, parts in sources:
        if not (parts and parts[0].place):
            split.append((entry, parts))
            continue
        count = parts[-1].place[0] + 1
        first, expected = first_of_name.setdefault(entry.subject, (entry, count))
        if count != expected and not parts[0].subject:
            raise InputError(
                f"{first.files[0]} holds {expected} subjects and {entry.files[0]} holds {count}, "
                "so they cannot be matched by their order. Save a list of IDs named subjects in "
                "each."
            )
        own: dict[str, list[Part]] = {}
        for part in parts:
            number = f"{part.place[0] + 1:0{max(len(str(count)), 2)}}"
            name = part.subject or (f"{entry.subject}/{number}" if several_names else number)
            own.setdefault(name, []).append(part)
        split += [(replace(entry, subject=name), runs) for name, runs in own.items()]
    return split


def _are_subjects(
    stacks: list[tuple[Entry, list[Part]]], axes: list[str] | None, several_names: bool
) -> bool:
    if axes and len(axes) == 3:
        return "subject" in axes
    if all(entry.is_named for entry, _ in stacks):
        return False
    entry, parts = max(stacks, key=lambda stack: len(stack[1]))
    if parts[0].subject:
        return True
    count = parts[-1].place[0] + 1
    are_subjects = count > (_MOST_RUNS if several_names else 2)
    are_subjects |= len(parts[0].place) > 1 and not several_names
    taken, other = ("subjects", "run") if are_subjects else ("runs of one subject", "subject")
    caution(
        f"The {count} entries of {entry.files[0].name} were read as {taken}, with "
        f"{len(parts[0].table)} volumes of {parts[0].table.shape[1]} regions. If that is wrong, "
        f"name the file's axes in `array_axes`, such as [time, region, {other}]."
    )
    return are_subjects
