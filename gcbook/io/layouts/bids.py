"""BIDS names, and the files that accompany a run."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from gcbook.errors import InputError, listing
from gcbook.io.files import reading
from gcbook.io.layouts.choices import grouped, several_versions
from gcbook.io.tables.text import read_text

_EXTENSION = re.compile(r"(\.(func|dtseries|ptseries)|\+(orig|tlrc))?\.\w+(\.gz)?$", re.IGNORECASE)
_CONFOUNDS = re.compile(r"(desc-confounds_(timeseries|regressors)|bold_confounds)\.tsv$")
# The entities that tell one scan from another.
_SCAN = ("sub", "ses", "task", "acq", "ce", "dir", "run")
# Those that tell one version of a scan from another.
_VERSION = ("desc", "echo", "rec", "part", "atlas", "seg", "proc", "hash", "feature", "setting")
# What is read from sidecars.
_STATED = re.compile(
    "^(RepetitionTime|VolumeTiming|StartTime|SliceTiming|Sources|SoftwareFilters|DummyScans)"
    "|Nuisance|Confound|Nonsteady|(?i:scrub|censor)"
)
_RAW_FOLDERS = ("sourcedata/raw", "sourcedata", "rawdata", "raw", "bids", "BIDS")
_SPM_STEPS = re.compile(r"([aruwdm]|s\d*_?)*")


def stem(path: Path) -> str:
    return _EXTENSION.sub("", path.name)


def entities(path: Path) -> dict[str, str]:
    """The key-value pairs of a BIDS name, such as {"sub": "01", "task": "rest"}."""
    return dict(re.findall(r"(?:^|_)([a-z]+)-([a-zA-Z0-9+]+)", path.name))


def task(path: Path) -> str | None:
    """The task in a BIDS name, or in one of the HCP's, such as tfMRI_WM_LR."""
    hcp = re.match(r"[rt]fMRI_([A-Z]+)", path.name)
    return entities(path).get("task") or (hcp[1] if hcp else None)


def version(path: Path) -> str:
    """A BIDS name without the entities that tell scans or hemispheres apart."""
    return re.sub(rf"(^|_)({'|'.join(_SCAN)}|hemi)-[^_.]+", "", path.name)


def read_json(path: Path) -> dict[str, Any]:
    with reading(path, "JSON"):
        return dict(json.loads(read_text(path)))


def dataset_root(path: Path) -> Path:
    """The folder above the subject's folder, or else the file's own."""
    subject_folders = [parent for parent in path.parents[:4] if parent.name.startswith("sub-")]
    return subject_folders[-1].parent if subject_folders else path.parent


def related_roots(root: Path) -> list[Path]:
    """A data set's folder, then those of the data that it was derived from."""
    roots = [root, *_linked(root)]
    roots += [further for linked in roots[1:] for further in _linked(linked)]
    for own in root, root.resolve():
        above = [
            parent.parent for parent in [own, *own.parents[:2]] if parent.name == "derivatives"
        ]
        is_dataset = (own / "dataset_description.json").is_file()
        bases = [own, *(above or [own.parent] * is_dataset)]
        roots += [*above, *(base / name for base in bases for name in _RAW_FOLDERS)]
    return list({own.resolve(): own for own in reversed(roots) if own.is_dir()}.values())[::-1]


def _linked(root: Path) -> list[Path]:
    """The local data sets that dataset_description.json names."""
    links = []
    with suppress(InputError, AttributeError, TypeError):
        about = read_json(root / "dataset_description.json")
        links += about.get("DatasetLinks", {}).values()
        if before := about.get("DatasetLinks", {}).get("preprocessed"):
            # XCP-D's link is often a path within its container.
            links += [f"../{Path(before).name}", "../fmriprep"] * (not (root / before).is_dir())
        links += [source.get("URL", "") for source in about.get("SourceDatasets", [])]
    names = [unquote(re.sub("^file:(//)?", "", str(link))) for link in links if link]
    return [(root / name).resolve() for name in names if "://" not in name]


class Companions:
    """Finds the files that belong to a run. Each folder is listed once."""

    def __init__(self) -> None:
        self._listed: dict[tuple[Path, str], dict[str | None, list[Path]]] = {}
        self._folders = cache(lambda folder: list(folder.glob("[!.]*")))
        self._roots = cache(related_roots)
        self._owners: dict[Path, Path] = {}

    def sidecar(self, run: Path) -> tuple[dict[str, Any], list[Path]]:
        """What is stated of the run, each value by the most specific sidecar, and those files."""
        own = run.with_name(f"{stem(run)}.json")
        # XCP-D states the timing of a table only beside the images that it came from.
        beside = [path for path in self._of_scan(run, r"_bold\.json$") if path.parent == run.parent]
        if "_bold." in run.name:  # Another version of an image has another history.
            beside = [path for path in beside if f"desc-{entities(path).get('desc')}" in run.name]
        inherited = list(self._inherited(run, r"(^|_)(bold|timeseries)\.json$"))
        nearest = [path for path in inherited if path.parent == run.parent]
        values: dict[str, Any] = {}
        used = []
        for path in dict.fromkeys([*[own] * own.is_file(), *nearest, *beside, *inherited]):
            stated = {k: v for k, v in read_json(path).items() if _STATED.search(k)}
            if new := {k: v for k, v in stated.items() if k not in values and v is not None}:
                values |= new
                used.append(path)
        return values, used

    def confounds(self, run: Path) -> Path | None:
        """The motion or confounds file of XCP-D, fMRIPrep, SPM, FSL, AFNI or the HCP."""
        found = next(self._of_scan(run, r"_motion\.tsv$"), None) or self.fmriprep_confounds(run)
        if found:
            return found
        # SPM puts a letter before the name at each step, and names the motion after an earlier one.
        name = stem(run)
        names = [
            f"rp_{name[start:]}.txt"
            for start in range(len(name))
            if _SPM_STEPS.fullmatch(name[:start])
            and not (start and name[start - 1 : start + 1].isdigit())
        ]
        names += [f"{name}.par", f"{run.name}.par", f"{name}_mcf.par"]
        if name.startswith("filtered_func_data"):
            names.append("mc/prefiltered_func_data_mcf.par")
        if athena := re.search(r"\d+_session_\d+_rest_\d+", name):
            names.append(f"rp_{athena[0]}.1D")
        afni = re.search(r"\.r\d+\.", run.name)
        names += [f"dfile{afni[0]}1D" if afni else "dfile_rall.1D", "Movement_Regressors.txt"]
        found = next((run.parent / name for name in names if (run.parent / name).is_file()), None)
        if found and (owner := self._owners.setdefault(found, run)) != run:
            raise InputError(
                f"{found} could be the motion of {owner.name} or of {run.name}. List each run "
                "with its own motion file in a table, or give `data` as a narrower glob."
            )
        return found

    def fmriprep_confounds(self, run: Path) -> Path | None:
        return next(self._of_scan(run, _CONFOUNDS.pattern), None)

    def beside(self, run: Path, suffix: str) -> Path | None:
        """One of the scan's tables, in the run's own folder."""
        found = self._of_scan(run, rf"_({suffix})\.tsv$")
        return next((path for path in found if path.parent == run.parent), None)

    def events(self, run: Path) -> Path | None:
        return next(self._inherited(run, r"(^|_)events\.tsv$"), None)

    def brain_mask(self, run: Path) -> Path | None:
        masks = self._inherited(run, r"desc-brain_mask\.nii(\.gz)?$", ignore="desc")
        space = entities(run).get("space")
        return next((mask for mask in masks if entities(mask).get("space") == space), None)

    def _inherited(self, run: Path, pattern: str, ignore: str = "") -> Iterator[Path]:
        """Files whose entities the run shares."""
        own = _keys(run).items()
        for path in self._nearby(run, pattern):
            if all(pair in own for pair in _keys(path).items() if pair[0] != ignore):
                yield path

    def _of_scan(self, run: Path, pattern: str) -> Iterator[Path]:
        """Files of this very scan, whatever was then done to it."""
        own = _keys(run)
        for path in self._nearby(run, pattern):
            keys = _keys(path)
            if all(keys.get(key) == own.get(key) for key in _SCAN) and all(
                keys[key] == own.get(key) for key in ("rec", "echo", "proc", "hash") if key in keys
            ):
                yield path

    def _nearby(self, run: Path, pattern: str) -> Iterator[Path]:
        """The subject's files and the shared ones, nearest and most specific first."""
        if (subject := entities(run).get("sub")) is None:
            return
        root = dataset_root(run)
        inside = run.relative_to(root).parents
        for folder in (base / part for base in self._roots(root) for part in inside):
            matches = self.files(folder, subject, pattern)
            yield from sorted(matches, key=lambda path: -len(entities(path)))

    def files(self, folder: Path, subject: str | None, pattern: str) -> list[Path]:
        """The subject's files and the shared ones in a folder, whose names fit the pattern."""
        if (folder, pattern) not in self._listed:
            found = (path for path in self._folders(folder) if re.search(pattern, path.name))
            self._listed[folder, pattern] = grouped(found, lambda path: entities(path).get("sub"))
        owned = self._listed[folder, pattern]
        return [path for owner in dict.fromkeys([subject, None]) for path in owned.get(owner, [])]


def _keys(path: Path) -> dict[str, str]:
    return {k: _unpadded(v) if k in ("run", "echo") else v for k, v in entities(path).items()}


def _unpadded(value: str) -> str:
    """fMRIPrep writes run-1 for the raw data's run-01."""
    return str(int(value)) if value.isdigit() else value


def select(
    sessions: dict[Path, str | None],
    tasks: dict[Path, str],
    task: str | None,
    session: str | None,
    space: str | None,
    one_task: bool = True,
) -> list[Path]:
    """Keep the files (the keys of `sessions`) of one task and space. Ask if there are several.

    `tasks` holds those that a table of files gives, which are pooled unless one is chosen.
    """
    files = list(sessions)
    for parameter, wanted in ("task", task), ("session", session), ("space", space):
        values = [_value(path, parameter, sessions[path]) for path in files]
        if parameter == "task" and wanted is not None:
            values = [tasks.get(path, value) for path, value in zip(files, values, strict=True)]
        # Where no file names its space, the parameter declares it.
        if wanted is not None and (parameter != "space" or set(values) != {"none"}):
            chosen = choose(parameter, wanted, values)
            files, values = [files[n] for n in chosen], [values[n] for n in chosen]
        if len(present := sorted(set(values))) > 1 and parameter in ("space", *["task"] * one_task):
            raise InputError(
                f"The data hold more than one {parameter}. Set the parameter {parameter} to one "
                f"of {listing(present, 10)}."
                + " The network chapter compares them if `test` is task."
                * (parameter == "task")
            )
    if len(versions := grouped(files, lambda p: tuple(map(entities(p).get, _VERSION)))) > 1:
        raise several_versions(versions.values())
    return files


def choose(parameter: str, wanted: str, values: Sequence[str | None]) -> list[int]:
    """The places of the values that the parameter asks for."""
    names = [(value or "none").removeprefix("ses-") for value in values]
    if not (chosen := _matching(wanted, sorted(set(names)))):
        found = sorted(set(names) - {"none"})
        raise InputError(
            f"No run has {parameter} {wanted!r}. "
            + (f"Set {parameter} to one of {listing(found, 10)}." if found else "Leave it out.")
        )
    return [place for place, name in enumerate(names) if name in chosen]


def _value(path: Path, parameter: str, session: str | None) -> str:
    own = entities(path)
    if parameter == "session":
        return (session or "none").removeprefix("ses-")
    if parameter == "task":
        return task(path) or "none"
    details = [f"{key}-{own[key]}" for key in ("cohort", "res", "den") if key in own]
    return "_".join([own.get("space", "none"), *details])


def _matching(wanted: str, present: list[str]) -> list[str]:
    """The values meant by `wanted`, which may carry its key or lack a resolution."""
    bare = _unpadded(re.sub(r"^(task|ses|space)-", "", wanted).replace(":", "_")).casefold()
    exact = [wanted] if wanted in present else []
    exact = exact or [value for value in present if _unpadded(value).casefold() == bare]
    return exact or [value for value in present if value.casefold().startswith(f"{bare}_")]
