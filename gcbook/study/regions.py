"""Give every run of a study the same regions, matched by name."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import caution, matching
from gcbook.io.images.atlases import NAMED, atlas_name, atlas_regions, holds_maps
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.io.runs import Run
from gcbook.io.tables.columns import only_counts
from gcbook.io.tables.labels import name_columns, name_key, name_labels, region_facts, rename_labels
from gcbook.prepare.extraction import Regions, atlas_labels, labelled_regions, sphere_regions
from gcbook.study.options import TRIPLE_NETWORK, StudyOptions

Spheres = Mapping[str, Sequence[float]] | str | Path
# A label number as a header, as it is or as 3dROIstats writes it.
_LABEL = re.compile(r"(?:(?:NZ)?Mean_)?(\d+)")
_AXES = list("xyz")


def matched_tables(runs: Sequence[Run], options: StudyOptions) -> dict[Run, pd.DataFrame]:
    """Take each run's table, with the chosen regions in the first run's order and spelling."""
    tables = {run: run.take_table() for run in runs}
    _check_unnamed(tables)
    names = _given_names(tables, options)
    synonyms = _synonyms(runs)
    if synonyms:
        caution(
            f"{len(synonyms)} names were matched by their position, because their atlas is spelt "
            "in several ways: {!r} is {!r}, for one.".format(*next(iter(synonyms.items())))
        )
    spelling: dict[str, str] = {}
    named = cache(lambda *header: _named(header, names | synonyms, spelling))  # Most share one.
    for table in tables.values():
        table.columns = named(*table.columns.tolist())
    known = dict.fromkeys(name for table in tables.values() for name in table.columns.tolist())
    chosen = pd.Index(chosen_regions(list(known), options))
    absent: dict[str, str] = {}
    for run, table in tables.items():
        for name in chosen.difference(table.columns, sort=False):
            absent.setdefault(name, f"is not in {run.name}")
    if 2 * len(absent) > len(chosen) and options.regions is None:
        name, reason = next(iter(absent.items()))
        raise InputError(
            f"The runs share only {len(chosen) - len(absent)} of {len(chosen)} region names: "
            f"{name!r}, for one, {reason}. Give every table the same names."
        )
    for run, table in tables.items():
        empty = table.columns[~(np.abs(table.to_numpy()) > 0).any(axis=0)]
        absent |= {n: f"is empty in {run.name}" for n in empty if n in chosen and n not in absent}
    shared = pd.Index(_without(absent, list(chosen), options.regions or []))
    return {run: tables.pop(run)[shared] for run in runs}


def _check_unnamed(tables: dict[Run, pd.DataFrame]) -> None:
    """Without names a region is known only by its place, so all tables must be alike."""
    first, *others = tables
    for run in others:
        if tables[run].columns.equals(tables[first].columns):
            continue
        pair = tables[first].columns, tables[run].columns
        unnamed = list(map(only_counts, pair))
        if any(unnamed) and not (all(unnamed) and len(pair[0]) == len(pair[1])):
            kinds = ["unnamed" if flag else "named" for flag in unnamed]
            raise InputError(
                f"{first.name} has {len(pair[0])} {kinds[0]} regions and {run.name} has "
                f"{len(pair[1])} {kinds[1]} ones, so they cannot be matched. Give every table a "
                "header with the regions' names, or, if each row is a region, set regions_in_rows."
            )


def _given_names(tables: dict[Run, pd.DataFrame], options: StudyOptions) -> dict[str | int, str]:
    """What `atlas` and `region_names` call each column."""
    run, first = next(iter(tables.items()))
    columns = {column for table in tables.values() for column in table.columns.tolist()}
    labels = {c: int(mark[1]) for c in columns if (mark := _LABEL.fullmatch(str(c)))}
    labels = labels if 2 * len(labels) > len(columns) else {}  # A few areas are named by number.
    is_unnamed, path = only_counts(first.columns), Path(options.region_names or "")
    if labels and options.atlas:
        known = _atlas(options).name
        if not is_unnamed and set(labels.values()) <= set(known.index):
            if unused := list(known.drop(list(labels.values()))):
                caution(f"The tables lack the atlas's {listing(unused)}. Check that it is theirs.")
            return {column: known[label] for column, label in labels.items()}
        if len(known) != len(numbers := sorted(set(labels.values()))):
            raise InputError(
                f"{run.name} has {len(numbers)} regions, which do not fit the {len(known)} labels "
                f"of {Path(options.atlas).name}. Give the atlas that made the tables (by name, "
                f"{listing(NAMED)}), or else `region_names`; and check regions_in_rows."
            )
        if not is_unnamed:
            caution("The tables' labels are not the atlas's, so they took its names in order.")
        names = dict(zip(numbers, known, strict=True))
    elif labels and options.region_names and is_unnamed:
        names = dict(enumerate(name_columns(path, first.shape[1], run.name)))
    elif labels and options.region_names:
        names = name_labels(path, sorted(set(labels.values())), run.name)
    else:
        if len(labels) > 10 and options.data:
            caution("The regions have only numbers. `atlas` or `region_names` gives them names.")
        return {}
    return {column: names[label] for column, label in labels.items()}


def _atlas(options: StudyOptions) -> pd.DataFrame:
    regions = atlas_regions(str(options.atlas), (options.space or "").upper().startswith("MNI"))
    if options.region_names:
        regions["name"] = rename_labels(Path(options.region_names), regions.name.to_dict())
    return regions


def region_places(
    regions: Sequence[str], own: pd.DataFrame | None, runs: Sequence[Run], options: StudyOptions
) -> tuple[pd.DataFrame | None, pd.Series | None]:
    """Positions and networks, by name: from `region_names`, the data's `own`, or the atlas."""
    stored = [run.positions for run in runs if run.positions is not None]
    sources = {"": pd.concat(stored).groupby(level=0).mean() if own is None and stored else own}
    if options.region_names:
        sources = {options.region_names: region_facts(Path(options.region_names))} | sources
    if options.atlas and runs[0].kind != "volume":
        sources[options.atlas] = _atlas(options).set_index("name")
    table = pd.DataFrame(index=list(regions), columns=[*_AXES, "network"], dtype=object)
    for path, facts in sources.items():
        if facts is not None:
            spelt = {name_key(name): name for name in facts.index}
            rows = [name if name in facts.index else spelt.get(name_key(name)) for name in regions]
            facts = facts[~facts.index.duplicated()].reindex(rows, columns=table.columns)
            table = table.where(table.notna(), facts.to_numpy())
            if path and runs[0].kind == "table" and not any(rows):
                caution(f"{Path(path).name} has none of the regions' names, and is not used.")
    unplaced = table.index[table[_AXES].isna().any(axis=1)]
    if len(unplaced) and (
        len(unplaced) < len(table) or (options.atlas and runs[0].kind == "table")
    ):
        caution(
            f"No brain is drawn, because {listing(unplaced, 3)} have no position. Give them one "
            "in `region_names`, in the columns x, y and z."
        )
    networks = table.network.fillna("other").astype(str) if table.network.notna().any() else None
    return None if len(unplaced) else table[_AXES].astype(float), networks


def atlas_words(atlas: str | None) -> str:
    """The atlas, as the methods name it."""
    name = atlas_name(atlas) if atlas else "AAL"
    source = "rolls2015" if "AAL2" in str(name) else "tzourio2002"
    return f"the {name} atlas [@{source}]" if name else Path(str(atlas)).name


def check_spheres(spheres: Spheres | None, kind: str, options: StudyOptions) -> None:
    """Warn if the user's spheres have no effect."""
    is_own = spheres and not (isinstance(spheres, Mapping) and set(spheres) == set(TRIPLE_NETWORK))
    if is_own and (options.atlas or kind != "volume"):
        caution("`spheres` is not used. It needs volume images, and no `atlas`.")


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


def _named(
    header: Sequence[str | int], names: dict[str | int, str], spelling: dict[str, str]
) -> pd.Index:
    labels = [names.get(c, c if isinstance(c, str) else str(c + 1)) for c in header]
    if len({label.casefold() for label in labels}) == len(labels):
        labels = [spelling.setdefault(label.casefold(), label) for label in labels]
    return pd.Index([label.partition("_hash-")[0] for label in labels])  # XCP-D's


def image_regions(
    space: Space, options: StudyOptions, spheres: Spheres | None, radius: float
) -> tuple[Regions, str]:
    """The chosen regions that the space covers, and a sentence on how they are defined."""
    how, required = "averaged within", list(options.regions or ())
    if spheres and options.atlas is None and isinstance(space, VolumeSpace):
        if not space.is_mni:
            caution("The images are not known to be in MNI space. Check that the spheres fit them.")
        centres = spheres if isinstance(spheres, Mapping) else _read_centres(Path(spheres))
        regions, source = sphere_regions(space, centres, radius), f"spheres of radius {radius:g} mm"
        required += list(centres) if centres is spheres else []
    else:
        regions = labelled_regions(*atlas_labels(space, options.atlas, options.region_names))
        source = f"regions of {atlas_words(options.atlas)}"
        if options.atlas and isinstance(space, VolumeSpace) and holds_maps(options.atlas):
            regions = regions.with_maps(Path(options.atlas), space)
            how = "fitted by least squares to the probabilistic maps of"
    chosen = chosen_regions(regions.names, options)
    empty = compress(chosen, regions.select(chosen).sizes == 0)
    absent = dict.fromkeys(empty, "lies outside the part of the brain that all runs cover")
    shared = _without(absent, chosen, required)
    return regions.select(shared), f"Series were {how} {len(shared)} {source}."


def _read_centres(path: Path) -> dict[str, Sequence[float]]:
    centres = region_facts(path).reindex(columns=_AXES)
    if centres.isna().any(axis=None):
        raise InputError(f"{path} lacks a sphere's centre. Give the columns name, x, y and z.")
    return centres.T.to_dict("list")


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
