"""Read parameters from a YAML file, a run record or the command line."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from gcbook.errors import InputError, listing
from gcbook.io.results import FORMAT, read_record
from gcbook.parameters import validate
from gcbook.paths import sha256
from gcbook.study.options import StudyOptions
from gcbook.yaml_text import Loader


def read_parameters(path: Path, chapter: str, copy: Path | None = None) -> dict[str, Any]:
    """The parameters in a YAML or JSON file, or those that a record.json ran with."""
    try:
        values = yaml.load(path.read_bytes(), Loader)
    except OSError as error:
        raise InputError(f"Cannot read the parameter file {path}: {error.strerror}.") from None
    except yaml.YAMLError as error:
        raise InputError(
            f"{path} is not valid YAML: {error}\nSave it as UTF-8 with one `name: value` a line, "
            "and put single quotes around a path that starts with * or holds a backslash."
        ) from None
    if not isinstance(values, dict | None):
        raise InputError(f"{path} holds no parameters. Write one `name: value` a line.")
    if values and values.get("format") == FORMAT:
        return _recorded(path, chapter, copy)
    return values or {}


def chapter_of(path: Path) -> str | None:
    """The chapter, if the file is the record of a run."""
    with suppress(InputError):
        return read_record(path)["chapter"] if path.suffix == ".json" else None
    return None


def combine(
    chapter: str | None, given: dict[str, Any], stored: dict[str, Any], file: Path | None
) -> Any:
    """A path in the file is relative to the file; one in `given`, to the working folder."""

    def checked(values: dict[str, Any], folder: Path | None = None) -> Any:
        if chapter:
            return validate(chapter, values, folder)
        return StudyOptions.checked(values, "A study", folder)

    if file is None:
        return checked(given)
    from_here = checked(stored | given).model_dump(include=set(given))
    return checked(stored | given | from_here, Path(file).parent)


def _recorded(path: Path, chapter: str, copy: Path | None) -> dict[str, Any]:
    record = read_record(path)
    if record["chapter"] != chapter:
        raise InputError(f"{path} records a {record['chapter']} run. Run that chapter with it.")
    if "notebook" in record and copy is None:
        raise InputError(
            f"{path} records a run of the copy {record['notebook']['path']}. Give that file, or "
            f"the {chapter}.ipynb beside the record, in place of the chapter's name."
        )
    changed = [
        name
        for name, digest in record["inputs"].items()
        if Path(name).is_file() and sha256(Path(name)) != digest
    ]
    if changed:
        raise InputError(
            f"{listing(changed)} changed since the run that {path} records, so it cannot be "
            "repeated. Restore the input, or start a new run from a parameter file."
        )
    return record["parameters"]
