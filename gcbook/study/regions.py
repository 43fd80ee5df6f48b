"""Give every run of a study the same regions, matched by name."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution, matching
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.io.runs import Run
from gcbook.io.tables.labels import name_columns, name_labels
from gcbook.prepare.extraction import Regions, atlas_labels, labelled_regions, sphere_regions
from gcbook.study.options import StudyOptions

Spheres = Mapping[str, Sequence[float]]
# A label number as a header, as it is or as 3dROIstats writes it.
_LABEL = re.compile(r"(?:(?:NZ)?Mean_)?(\d+)")


def matched_tables(runs: Sequence[Run], options: StudyOptions) -> dict[Run, pd.DataFrame]:
    """Each run's table with the chosen regions, in the first run's order and spelling."""
    tables = {run: run.table for run in runs if run.table is not None}
    _check_unnamed(tables)
    names = _given_names(tables, options.region_names)
    synonyms = _synonyms(runs)
    if synonyms:
        caution(
            f"{len(synonyms)} names were matched by their position, because their atlas is spelt "
            "in several ways: {!r} is {!r}, for one.".format(*next(iter(synonyms.items())))
        )
    spelling: dict[str, str] = {}
    tables = {run: _named(table, names | synonyms, spelling) for run, table in tables.items()}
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
    for run, table in tables.items():
        empty = table.columns[~np.nan_to_num(table.to_numpy(), posinf=1, neginf=1).any(axis=0)]
        absent |= {n: f"is empty in {run.name}" for n in empty if n in chosen and n not in absent}
    shared = _without(absent, chosen, options.regions or [])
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


def _given_names(tables: dict[Run, pd.DataFrame], path: str | None) -> dict[str | int, str]:
    """What `region_names` calls each column."""
    run, first = next(iter(tables.items()))
    if path is None:
        return {}
    if isinstance(first.columns, pd.RangeIndex):
        return dict(enumerate(name_columns(Path(path), first.shape[1], run.name)))
    columns = {column for table in tables.values() for column in table.columns}
    labels = {column: int(mark[1]) for column in columns if (mark := _LABEL.fullmatch(column))}
    if not labels:
        caution(f"The tables name their own regions, so {Path(path).name} is not used.")
        return {}
    names = name_labels(Path(path), sorted(set(labels.values())), run.name)
    return {column: names[label] for column, label in labels.items()}


def _synonyms(runs: Sequence[Run]) -> dict[str | int, str]:
    """CONN calls a region ATLAS.NAME, and projects may call one atlas differently."""
    first: dict[tuple[object, ...], str] = {}
    synonyms: dict[str | int, str] = {}
    for places in (run.positions for run in runs if run.positions is not None):
        own = set(places.index)
        for name, place in zip(places.index, places.to_numpy().round(1).tolist(), strict=True):
            if "." in name:
                earlier = first.setdefault((name.partition(".")[2], *place), name)
                synonyms |= {} if earlier in own else {name: earlier}
    return synonyms


def stored_positions(runs: Sequence[Run]) -> pd.DataFrame | None:
    """Each region's mean position over the files that give one."""
    known = [run.positions for run in runs if run.positions is not None]
    return pd.concat(known).groupby(level=0).mean().dropna() if known else None


def _named(
    table: pd.DataFrame, names: dict[str | int, str], spelling: dict[str, str]
) -> pd.DataFrame:
    labels = [names.get(c, c if isinstance(c, str) else str(c + 1)) for c in table.columns]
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
    shared = _without(absent, chosen, [*(spheres or ()), *(options.regions or ())])
    return regions.select(shared), f"Series were averaged within {len(shared)} {source}."


def chosen_regions(known: list[str], options: StudyOptions) -> list[str]:
    """The known regions that `regions` and `exclude_regions` leave, as the data spell them."""
    wanted = known if options.regions is None else _spelt(options.regions, known, "regions")
    unwanted = set(_spelt(options.exclude_regions or [], known, "exclude_regions"))
    return [name for name in dict.fromkeys(wanted) if name not in unwanted]


def _spelt(names: list[str], known: list[str], parameter: str) -> list[str]:
    spelt = []
    for name in names:
        if not (found := matching(name, known) or matching(f"Mean_{name}", known)):
            raise InputError(
                f"`{parameter}` names {name!r}, but the data's regions are {listing(known, 8)}."
                + (suggest(name, known) or " Use these names, or give `region_names`.")
            )
        spelt += found
    return spelt


def _without(absent: dict[str, str], chosen: list[str], required: list[str]) -> list[str]:
    """Leave out for everyone the regions that someone lacks. `absent` gives each one's reason."""
    shared = [name for name in chosen if name not in absent]
    if absent:
        named = [name for name in absent if name.casefold() in map(str.casefold, required)]
        name = [*named, *absent][0]
        reason = absent[name]
        if named:
            raise InputError(
                f"Region {name!r} {reason}. Leave it out with `exclude_regions`, or leave out the "
                "subject who lacks it with `exclude_subjects`."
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
