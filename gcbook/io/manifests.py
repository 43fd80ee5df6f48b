"""The manifests in data_manifests/, which describe every data set the book uses."""

from pathlib import Path, PurePosixPath
from typing import Annotated, Literal

import yaml
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from gcbook.arguments import check_choice
from gcbook.errors import InputError
from gcbook.paths import resource


def _inside(name: str) -> str:
    if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
        raise ValueError("a file name must stay inside the data set's folder")
    return name


Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class File(_Strict):
    """`source` is a pinned URL or, for a data set in a wheel, the path inside the wheel."""

    sha256: Digest
    source: str


class Wheel(_Strict):
    requirement: str
    sha256: Digest


class Manifest(_Strict):
    """One data set. `use` says what needs it; a "manual" one says how to `obtain` it."""

    format_version: Literal[1]
    name: str
    title: str
    use: Literal["default", "full", "tests", "manual"]
    shape: str
    tr: float | None = None
    filtering: str | None = None
    terms: str
    credit: str
    obtain: str | None = None
    wheel: Wheel | None = None
    files: dict[Annotated[str, AfterValidator(_inside)], File] = {}


def read_manifest(path: Path) -> Manifest:
    """Read one manifest; the file's name is the data set's."""
    try:
        return Manifest(name=path.stem, **yaml.safe_load(path.read_text(encoding="utf-8")))
    except (yaml.YAMLError, ValidationError, TypeError) as error:
        raise InputError(f"{path} is not a valid manifest. Correct it: {error}") from None


def dataset_names() -> list[str]:
    """Every data set that has a manifest."""
    return sorted(path.stem for path in resource("data_manifests").glob("*.yml"))


def manifest(name: str) -> Manifest:
    """The manifest of a named data set."""
    check_choice(name, "The data set", dataset_names())
    return read_manifest(resource("data_manifests") / f"{name}.yml")
