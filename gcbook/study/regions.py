"""Give every run of a study the same regions, matched by name."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.io.runs import Run
from gcbook.io.tables.metadata import read_region_names
from gcbook.prepare.extraction import Regions, atlas_labels, labelled_regions, sphere_regions
from gcbook.study.options import StudyOptions

Spheres = Mapping[str, Sequence[float]]


def matched_tables(runs: Sequence[Run], options: StudyOptions) -> dict[Run, pd.DataFrame]:
    """Each run's table with the chosen regions, in the first run's order and spelling."""
    names = read_region_names(Path(options.region_names)) if options.region_names else {}
    tables = {run: run.table for run in runs if run.table is not None}
    _check_unnamed(tables)
    spelling: dict[str, str] = {}
    tables = {run: _named(table, names, spelling, run) for run, table in tables.items()}
    known = list(dict.fromkeys(name for table in tables.values() for name in table.columns))
    chosen = chosen_regions(known, options)
    absent: dict[str, str] = {}
    for run, table in tables.items():
        absent |= {
            n: f"is not in {run.name}" for n in chosen if n not in table.columns and n not in absent
        }
    if 2 * len(absent) > len(chosen) and options.regions is None:
        name, reason = next(iter(absent.items()))
        raise InputError(
            f"The runs share only {len(chosen) - len(absent)} of {len(chosen)} region names: "
            f"{name!r}, for one, {reason}. Give every table the same names."
        )
    shared = _without(absent, chosen, required=options.regions is not None)
    return {run: table[shared] for run, table in tables.items()}


def _check_unnamed(tables: dict[Run, pd.DataFrame]) -> None:
    """Without names a region is known only by its place, so all tables must be alike."""
    first, *others = tables
    for run in others:
        pair = tables[first].columns, tables[run].columns
        unnamed = [isinstance(columns, pd.RangeIndex) for columns in pair]
        if any(unnamed) and not (all(unnamed) and len(pair[0]) == len(pair[1])):
            kinds = ["unnamed" if flag else "named" for flag in unnamed]
            raise InputError(
                f"{first.name} has {len(pair[0])} {kinds[0]} regions and {run.name} has "
                f"{len(pair[1])} {kinds[1]} ones, so they cannot be matched. Give every table a "
                "header with the regions' names."
            )


def _named(
    table: pd.DataFrame, names: dict[int, str], spelling: dict[str, str], run: Run
) -> pd.DataFrame:
    if isinstance(table.columns, pd.RangeIndex):
        ordered = [
            names[number] for number in sorted(names) if number or len(names) == table.shape[1]
        ]
        if names and len(ordered) != table.shape[1]:
            raise InputError(
                f"region_names has {len(ordered)} names, but {run.name} has {table.shape[1]} "
                "regions. Give one name a region."
            )
        labels = ordered or [str(column + 1) for column in table.columns]
    else:
        labels = [names.get(int(c), c) if c.isdecimal() else c for c in table.columns]
    if len({label.casefold() for label in labels}) == len(labels):
        labels = [spelling.setdefault(label.casefold(), label) for label in labels]
    return table.set_axis(labels, axis=1)


def image_regions(
    space: Space, options: StudyOptions, spheres: Spheres | None, radius: float
) -> tuple[Regions, str]:
    """The chosen regions that the space covers, and a sentence on how they are defined."""
    if spheres and options.atlas is None and isinstance(space, VolumeSpace):
        if not space.is_mni:
            caution("The images are not known to be in MNI space. Check that the spheres fit them.")
        regions, source = sphere_regions(space, spheres, radius), f"spheres of radius {radius:g} mm"
    else:
        regions = labelled_regions(*atlas_labels(space, options.atlas, options.region_names))
        atlas = options.atlas
        source = (
            f"regions of {Path(atlas).name}" if atlas else "regions of the AAL atlas [@tzourio2002]"
        )
        spheres = None
    chosen = chosen_regions(regions.names, options)
    empty = [
        name for name, size in zip(chosen, regions.select(chosen).sizes, strict=True) if not size
    ]
    absent = dict.fromkeys(empty, "lies outside the part of the brain that all runs cover")
    shared = _without(absent, chosen, required=bool(spheres or options.regions))
    return regions.select(shared), f"Series were averaged within {len(shared)} {source}."


def chosen_regions(known: list[str], options: StudyOptions) -> list[str]:
    """The known regions that `regions` and `exclude_regions` leave, as the data spell them."""
    wanted = known if options.regions is None else _spelt(options.regions, known, "regions")
    unwanted = set(_spelt(options.exclude_regions or [], known, "exclude_regions"))
    return [name for name in dict.fromkeys(wanted) if name not in unwanted]


def _spelt(names: list[str], known: list[str], parameter: str) -> list[str]:
    spelling = {name.casefold(): name for name in known} | {name: name for name in known}
    for name in names:
        if name.casefold() not in spelling:
            raise InputError(
                f"`{parameter}` names {name!r}, but the data's regions are {listing(known, 8)}."
                + (suggest(name, known) or " Use these names, or give `region_names`.")
            )
    return [spelling.get(name, spelling[name.casefold()]) for name in names]


def _without(absent: dict[str, str], chosen: list[str], required: bool) -> list[str]:
    """Leave out for everyone the regions that someone lacks. `absent` gives each one's reason."""
    shared = [name for name in chosen if name not in absent]
    if absent:
        name, reason = next(iter(absent.items()))
        if required:
            raise InputError(
                f"Region {name!r} {reason}. Leave it out with `exclude_regions`, or leave out the "
                "subject who lacks it with `subjects`."
            )
        caution(
            f"{len(absent)} region(s) are left out for every subject: {listing(absent, 20)}. "
            f"{name!r} {reason}."
        )
    if len(shared) < 2:
        raise InputError(
            f"{len(shared)} region(s) remain, but a link needs 2. Check `regions`, "
            "`exclude_regions` and `atlas`, and that each column of a table is a region."
        )
    return shared
