"""One subject's result on disk: plain arrays in an .npz file, never a pickle."""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.paths import atomic_file

_RESULT = "result."


@dataclass(frozen=True)
class Entry:
    """A subject's arrays, and the cautions raised while they were computed."""

    arrays: dict[str, np.ndarray]
    cautions: list[str]


def write_entry(path: Path, entry: Entry) -> None:
    """Write so that the file is either whole or absent."""
    members: dict[str, Any] = {_RESULT + name: array for name, array in entry.arrays.items()}
    # These come last, so an archive whose index was cut short lacks them.
    members["cautions"] = np.array(entry.cautions, dtype=str)
    with atomic_file(path) as scratch:
        np.savez(scratch, **members)


def read_entry(path: Path) -> Entry | None:
    """The entry, or None if it is missing or damaged."""
    try:
        with zipfile.ZipFile(path) as archive:
            # Reading a member whole checks its CRC, which np.load on the archive may not reach.
            stored = {
                name.removesuffix(".npy"): np.load(
                    io.BytesIO(archive.read(name)), allow_pickle=False
                )
                for name in archive.namelist()
            }
        cautions = stored.pop("cautions").tolist()
        return Entry({name.removeprefix(_RESULT): a[()] for name, a in stored.items()}, cautions)
    except (OSError, EOFError, KeyError, ValueError, RuntimeError, zipfile.BadZipFile):
        return None


class StoredResults(Mapping[str, Any]):
    """Subjects' arrays, read on each access so that a large cohort is never in memory at once."""

    def __init__(self, paths: dict[str, Path], convert: Callable[[Any], Any] = dict) -> None:
        self._paths, self._convert = paths, convert

    def converted(self, convert: Callable[[Any], Any]) -> "StoredResults":
        """The same subjects, each giving what `convert` makes of its arrays."""
        return StoredResults(self._paths, convert)

    def __getitem__(self, subject: str) -> Any:
        entry = read_entry(self._paths[subject])
        if entry is None:
            raise InputError(
                f"The cached result of {subject} ({self._paths[subject]}) was deleted or damaged "
                "during this run. Run again, and it will be recomputed."
            )
        return self._convert(entry.arrays)

    def __contains__(self, subject: object) -> bool:
        return subject in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)
