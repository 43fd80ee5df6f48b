"""BIDS names, and the files that accompany a run."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from gcbook.errors import InputError, listing
from gcbook.io.files import reading
from gcbook.io.tables.text import read_text

_EXTENSION = re.compile(r"(\.(func|dtseries|ptseries))?\.\w+(\.gz)?$", re.IGNORECASE)
_CONFOUNDS = re.compile(r"(desc-confounds_(timeseries|regressors)|bold_confounds)\.tsv$")


def stem(path: Path) -> str:
    return _EXTENSION.sub("", path.name)


def entities(path: Path) -> dict[str, str]:
    """The key-value pairs of a BIDS name, such as {"sub": "01", "task": "rest"}."""
    return dict(re.findall(r"(?:^|_)([a-z]+)-([a-zA-Z0-9+]+)", path.name))


def dataset_root(path: Path) -> Path:
    """The folder above the subject's folder, or else the file's own."""
    subject_folders = [parent for parent in path.parents[:3] if parent.name.startswith("sub-")]
    return subject_folders[-1].parent if subject_folders else path.parent


def related_roots(root: Path) -> list[Path]:
    """A data set's folder, then those where the raw data of such derivatives are kept."""
    above = [parent.parent for parent in [root, *root.parents[:2]] if parent.name == "derivatives"]
    return [root, *above, root / "sourcedata" / "raw", root / "sourcedata"]


class Companions:
    """Finds the files that belong to a run. Each folder is listed once."""

    def __init__(self) -> None:
        self._listed: dict[tuple[Path, str | None], list[Path]] = {}
        self._folders: set[Path] = set()

    def repetition_time(self, run: Path) -> tuple[float, Path] | None:
        """RepetitionTime from the most specific sidecar that has it, and that sidecar."""
        own = run.with_name(f"{stem(run)}.json")
        for sidecar in [own] * own.is_file() + list(self._inherited(run, r"(^|_)bold\.json$")):
            with reading(sidecar, "a JSON sidecar"):
                value = json.loads(read_text(sidecar)).get("RepetitionTime")
                if value is not None:
                    return float(value), sidecar
        return None

    def confounds(self, run: Path) -> Path | None:
        """fMRIPrep's confounds, SPM's rp_*.txt or FSL's .par file."""
        if found := next(self._inherited(run, _CONFOUNDS.pattern, ignore="desc"), None):
            return found
        # SPM puts a letter before the name at each step, and names the motion after an earlier one.
        name = stem(run)
        names = [f"rp_{name[start:]}.txt" for start in range(min(len(name), 8))]
        names += [f"{name}.par", f"{run.name}.par"]
        if name.startswith("filtered_func_data"):
            names.append("mc/prefiltered_func_data_mcf.par")
        return next((run.parent / name for name in names if (run.parent / name).is_file()), None)

    def events(self, run: Path) -> Path | None:
        return next(self._inherited(run, r"(^|_)events\.tsv$"), None)

    def brain_mask(self, run: Path) -> Path | None:
        masks = self._inherited(run, r"desc-brain_mask\.nii(\.gz)?$", ignore="desc")
        space = entities(run).get("space")
        return next((mask for mask in masks if entities(mask).get("space") == space), None)

    def _inherited(self, run: Path, pattern: str, ignore: str = "") -> Iterator[Path]:
        """Files whose entities the run shares, nearest and most specific first."""
        own = {key: _unpadded(value) for key, value in entities(run).items()}
        if "sub" not in own:
            return
        root = dataset_root(run)
        inside = run.relative_to(root).parents
        for folder in (base / part for base in related_roots(root) for part in inside):
            matches = [
                path
                for path in self._files(folder, own["sub"])
                if re.search(pattern, path.name)
                and all(
                    own.get(k) == _unpadded(v) for k, v in entities(path).items() if k != ignore
                )
            ]
            yield from sorted(matches, key=lambda path: -len(entities(path)))

    def _files(self, folder: Path, subject: str) -> list[Path]:
        if folder not in self._folders:
            self._folders.add(folder)
            for path in sorted(folder.iterdir()) if folder.is_dir() else []:
                owner = entities(path).get("sub")
                self._listed.setdefault((folder, owner and _unpadded(owner)), []).append(path)
        return self._listed.get((folder, subject), []) + self._listed.get((folder, None), [])


def _unpadded(value: str) -> str:
    """fMRIPrep writes run-1 for the raw data's run-01."""
    return str(int(value)) if value.isdigit() else value


def select(
    sessions: dict[Path, str | None], task: str | None, session: str | None, space: str | None
) -> list[Path]:
    """Keep the files (the keys of `sessions`) of one task and space. Ask if there are several."""
    files = list(sessions)
    for parameter, wanted in ("task", task), ("session", session), ("space", space):
        values = {path: _value(path, parameter, sessions[path]) for path in files}
        present = sorted(set(values.values()))
        if wanted is not None:
            chosen = _matching(wanted, present)
            if not chosen:
                found = [value for value in present if value != "none"]
                raise InputError(
                    f"No run has {parameter} {wanted!r}. "
                    + (
                        f"Set {parameter} to one of {listing(found, 10)}."
                        if found
                        else "Leave it out."
                    )
                )
            files, present = [path for path in files if values[path] in chosen], chosen
        if len(present) > 1 and parameter != "session":
            raise InputError(
                f"The data hold more than one {parameter}. Set the parameter {parameter} to one "
                f"of {listing(present, 10)}."
            )
    for key in "desc", "echo", "rec", "part", "atlas", "seg":
        if len(present := sorted({entities(path).get(key, "none") for path in files})) > 1:
            raise InputError(
                f"The data hold several versions of a run ({key}: {listing(present)}). Give "
                f"`data` as a glob that picks one, such as '**/*_{key}-{present[-1]}_*'."
            )
    return files


def _value(path: Path, parameter: str, session: str | None) -> str:
    own = entities(path)
    if parameter == "session":
        return (session or "none").removeprefix("ses-")
    if parameter == "task":
        return own.get("task", "none")
    details = [f"{key}-{own[key]}" for key in ("cohort", "res", "den") if key in own]
    return "_".join([own.get("space", "none"), *details])


def _matching(wanted: str, present: list[str]) -> list[str]:
    """The values meant by `wanted`, which may carry its key or lack a resolution."""
    bare = _unpadded(re.sub(r"^(task|ses|space)-", "", wanted).replace(":", "_")).casefold()
    exact = [value for value in present if _unpadded(value).casefold() == bare]
    return exact or [value for value in present if value.casefold().startswith(f"{bare}_")]
