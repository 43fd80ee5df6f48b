"""The folder that a run leaves: its format, how it appears, and how it loads back.

record.json lists every other file with its sha256, and is the last to appear.
"""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from gcbook.arguments import check_version
from gcbook.errors import InputError, listing
from gcbook.paths import sha256

FORMAT = "gcbook-run"
FORMAT_VERSION = 1
RECORD = "record.json"
REPORT = "report.html"
_OWN_NAMES = (RECORD, REPORT, "tables", "figures", "maps")
_MISSING = "n/a"

# Text that a spreadsheet would run as a formula, or that reads as missing, gets a leading quote.
_NEEDS_QUOTE = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """What a run saved.

    Attributes
    ----------
    folder
        Where it is.
    record
        The contents of record.json: parameters, input hashes, package versions and more.
    tables
        Each table by name.
    figures, maps
        Each file's path by its name. nibabel opens the maps.
    """

    folder: Path
    record: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    figures: dict[str, Path]
    maps: dict[str, Path]

    @property
    def parameters(self) -> dict[str, Any]:
        """Every parameter of the run, defaults included."""
        return self.record["parameters"]

    @property
    def report(self) -> Path:
        """The HTML report."""
        return self.folder / REPORT

    def __repr__(self) -> str:
        return f"Results({self.record['chapter']}; tables: {', '.join(self.tables)})"


def load_results(folder: str | Path) -> Results:
    """Open the output folder of `gcbook run`, checking that its tables and maps are as saved."""
    folder = Path(folder)
    if folder.name == RECORD:
        folder = folder.parent
    record = read_record(folder / RECORD)
    files: dict[str, dict[str, Path]] = {"tables": {}, "figures": {}, "maps": {}}
    for name, digest in record["outputs"].items():
        kind, path = name.partition("/")[0], folder / name
        if kind in ("tables", "maps") and not (path.is_file() and sha256(path) == digest):
            raise InputError(
                f"{path} is missing or was changed after the run. Restore it, or repeat the run "
                f"with `gcbook run {record['chapter']} -f {folder / RECORD} -o NEW_FOLDER`."
            )
        if kind in files:
            files[kind][path.name] = path
    tables = {
        name: read_table(folder / "tables" / f"{name}.tsv", types)
        for name, types in record["tables"].items()
    }
    return Results(folder, record, tables, files["figures"], files["maps"])


def read_record(path: Path) -> dict[str, Any]:
    """Read record.json, of this format version or an earlier one."""
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(
            f"Cannot read {path} ({error}). Give the output folder of a finished run."
        ) from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(f"{path} is not a gcbook run record. Give the output folder of a run.")
    check_version(record.get("format_version"), FORMAT_VERSION, str(path))
    return record


def write_record(folder: Path, record: dict[str, Any]) -> None:
    """Write record.json for the files now in `folder`."""
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    outputs = {path.relative_to(folder).as_posix(): sha256(path) for path in files}
    whole = {"format": FORMAT, "format_version": FORMAT_VERSION, **record, "outputs": outputs}
    text = json.dumps(whole, indent=1, ensure_ascii=False)
    (folder / RECORD).write_text(text + "\n", encoding="utf-8")


def write_table(path: Path, frame: pd.DataFrame) -> list[str]:
    """Write a TSV at full precision. Returns each column's type, which `read_table` needs."""
    frame = frame.infer_objects()
    names = {"b": "boolean", "i": "integer", "u": "integer", "f": "number"}
    types = [names.get(dtype.kind, "text") for dtype in frame.dtypes]
    for number, kind in enumerate(types):
        if kind == "text":
            frame.isetitem(number, frame.iloc[:, number].map(_quote, na_action="ignore"))
    header = [_quote(name) for name in frame.columns]
    frame.to_csv(path, sep="\t", index=False, header=header, na_rep=_MISSING, lineterminator="\n")
    return types


def read_table(path: Path, types: list[str]) -> pd.DataFrame:
    """Undo `write_table`."""
    frame = pd.read_csv(
        path,
        sep="\t",
        dtype={number: str for number, kind in enumerate(types) if kind in ("text", "number")},
        keep_default_na=False,
        na_values=[_MISSING],
        skip_blank_lines=False,
    )
    for name, kind in zip(frame.columns, types, strict=True):
        if kind == "text":
            frame[name] = frame[name].str.removeprefix("'")
        elif kind == "number":
            frame[name] = frame[name].astype(float)  # exact, which read_csv's own parser is not
    return frame.rename(columns=lambda name: name.removeprefix("'"))


def _quote(value: object) -> str:
    text = str(value)
    return "'" + text if text.startswith(_NEEDS_QUOTE) or text == _MISSING else text


def check_destination(folder: Path, overwrite: bool, *more_names: str) -> None:
    """Refuse a folder that cannot take results, or whose files would be replaced unasked."""
    blocker = next(path for path in (folder, *folder.parents) if path.exists())
    if not blocker.is_dir():
        raise InputError(f"{blocker} is a file, so it cannot hold results. Choose a folder.")
    taken = [name for name in (*_OWN_NAMES, *more_names) if (folder / name).exists()]
    if taken and not overwrite:
        raise InputError(
            f"{folder} already holds {listing(taken)}. Choose another folder, or replace the "
            "earlier results with --overwrite (overwrite: true)."
        )


def publish(finished: Path, folder: Path) -> None:
    """Move a finished run into place. Only files that an earlier run recorded are removed."""
    if not folder.exists():
        finished.rename(folder)
        return
    if (folder / RECORD).exists():
        earlier = read_record(folder / RECORD)["outputs"]
        (folder / RECORD).unlink()
        for path in (folder / name for name in earlier):
            if path.resolve().is_relative_to(folder.resolve()):
                path.unlink(missing_ok=True)
    for name in [*read_record(finished / RECORD)["outputs"], RECORD]:
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.move(finished / name, folder / name)
