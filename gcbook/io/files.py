"""What every reader checks before it opens a file, and the limits on size."""

import os
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from gcbook.errors import InputError, InputWarning, suggest

MOST_TABLE_BYTES = 500_000_000
MOST_TABLE_VALUES = 100_000_000
MOST_VOLUMES = 100_000
MOST_GRID_VOXELS = 100_000_000
MOST_RUN_VALUES = 2_000_000_000
MOST_REGIONS = 20_000
MOST_RUNS = 100_000


def existing_file(path: str | os.PathLike[str]) -> Path:
    """Accept the path of a file that is there and not empty."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path of a file, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    if file.is_dir():
        raise InputError(f"{file} is a folder. Give one file.")
    if file.is_symlink() and not file.exists():
        raise InputError(f"{file} is a link to nothing. Fetch its content (`datalad get`).")
    if not file.is_file():
        beside = [other.name for other in file.parent.iterdir()] if file.parent.is_dir() else []
        raise InputError(
            f"There is no file {file}.{suggest(file.name, beside) or ' Check the path.'}"
        )
    if file.stat().st_size == 0:
        raise InputError(f"{file} is empty. Export or copy it again.")
    return file


def natural_order(name: object) -> list[int | str]:
    """A sorting key that puts run 2 before run 10."""
    return [int(part) if part.isdecimal() else part for part in re.split(r"(\d+)", str(name))]


def matching(pattern: str, names: Iterable[str]) -> list[str]:
    """The name that is `pattern`, or else those that fit its * and ?, in any letter case."""
    names = list(names)
    if pattern in names:
        return [pattern]
    literal = pattern.casefold() if "*" in pattern else pattern.casefold().replace("[", "[[]")
    return [name for name in names if fnmatchcase(name.casefold(), literal)]


def check_size(source: object, size: int, limit: int, unit: str, remedy: str) -> None:
    if size > limit:
        raise InputError(f"{source} has {size:,} {unit}, and the limit is {limit:,}. {remedy}")


def check_table_bytes(path: Path, size: int) -> None:
    check_size(path, size, MOST_TABLE_BYTES, "bytes", "Give one file a run, and voxels as images.")


def check_archive(path: Path) -> None:
    """Refuse a zipped file (.xlsx, .npz) that is too large once unpacked."""
    with zipfile.ZipFile(path) as archive:
        check_table_bytes(path, sum(member.file_size for member in archive.infolist()))


@contextmanager
def reading(path: Path, kind: str) -> Iterator[None]:
    """Name the file when a library fails to parse it, which each does with errors of its own."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"Cannot read {path} as {kind} ({error}). It may be truncated, damaged or of another "
            "format: export or copy it again."
        ) from error


def caution(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


@contextmanager
def collected_cautions() -> Iterator[list[str]]:
    """Gather the block's input warnings in a list. Other warnings take their usual course."""
    cautions: list[str] = []
    usual = warnings.showwarning

    def gather(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
        if not issubclass(category, InputWarning):
            usual(message, category, *rest, **more)
        elif str(message) not in cautions:
            cautions.append(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = gather
        yield cautions
