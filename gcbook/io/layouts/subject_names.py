"""Tell from their paths whose runs some files are."""

import re
from collections.abc import Sequence
from pathlib import Path

from gcbook.errors import InputError, listing
from gcbook.io.files import caution
from gcbook.io.images import is_image, without_hemisphere
from gcbook.io.layouts.bids import stem
from gcbook.io.tables.metadata import one_spelling

_SUBJECT = re.compile(r"(?<![a-z])(sub-[a-z0-9]+|(sub|subj|subject)[-_]?\d+)", re.IGNORECASE)
_RUN = re.compile(r"[_.-]?(?<![a-z])(run|ses|session)[-_]?\d+", re.IGNORECASE)
# What may differ between the names of one subject's runs.
_REPEAT = re.compile(r"_(ses|run|dir)-[^_.]+|\d+|LR|RL|AP|PA")
_SPM_PREFIX = re.compile(r"[aruws]{1,5}")


def name_subjects(files: list[Path]) -> list[str]:
    """Each file's subject: the "sub-" in its path, or else the part of the path that varies."""
    _check_stages(files)
    marks = [_SUBJECT.search("/".join(reversed(path.parts[-4:]))) for path in files]
    if all(marks):
        names = one_spelling(mark[0] for mark in marks if mark)
        above = [_above(path, name) for path, name in zip(files, names, strict=True)]
        return _told_apart(names, _varying(above, "/"))
    stems = [_RUN.sub("", stem(without_hemisphere(path))).strip("_.") for path in files]
    names = _varying([re.split(r"([_.])", name) for name in stems], "")
    folders = _varying([_folders(path) for path in files], "/")
    if not any(names):
        return [folder or stems[0] or "subject" for folder in folders]
    return _told_apart([name or whole for name, whole in zip(names, stems, strict=True)], folders)


def _folders(path: Path) -> list[str]:
    return [part for part in path.parent.parts if not _RUN.fullmatch(part)]


def _above(path: Path, subject: str) -> list[str]:
    """The folders above the first one that is named after the subject."""
    folders = _folders(path)
    own = [index for index, part in enumerate(folders) if subject.casefold() in part.casefold()]
    return folders[: own[0]] if own else folders


def _varying(names: list[list[str]], joint: str) -> list[str]:
    """Join each name's parts, without the leading and trailing parts that all names share."""
    for end in 0, -1:
        while all(names) and len({name[end] for name in names}) == 1:
            names = [name[1:] if end == 0 else name[:-1] for name in names]
    return [joint.join(name).strip("_.") for name in names]


def _told_apart(names: list[str], folders: list[str]) -> list[str]:
    """One name in two folders, such as patients/s1 and controls/s1, is two subjects."""
    if len(set(zip(names, folders, strict=True))) == len(set(names)):
        return names
    whole = [f"{folder}/{name}".lstrip("/") for folder, name in zip(folders, names, strict=True)]
    caution(
        f"The same names occur in several folders, and were taken for different subjects: "
        f"{listing(dict.fromkeys(whole))}. If some are one person, list the files in a table."
    )
    return whole


def _check_stages(files: list[Path]) -> None:
    """SPM keeps every stage of preprocessing in one folder, each with one more prefix."""
    present = set(filter(is_image, files))
    for path in sorted(present, key=lambda path: (-len(path.name), path)):
        prefix = _SPM_PREFIX.match(path.name)
        for length in range(1, len(prefix[0]) + 1 if prefix else 0):
            if (earlier := path.parent / path.name[length:]) in present:
                raise InputError(
                    f"{path} and {earlier.name} look like stages of one run. Give `data` as a "
                    f"glob that matches the last stage only, such as '{path.name[:length]}*'."
                )


def pooling_note(subjects: Sequence[str], files: Sequence[Path]) -> str | None:
    """A caution if a subject's files differ in more than their run or session."""
    kinds: dict[str, dict[str, str]] = {}
    for subject, path in zip(subjects, files, strict=True):
        kinds.setdefault(subject, {})[_REPEAT.sub("", without_hemisphere(path).name)] = path.name
    for subject, names in kinds.items():
        if len(names) > 1:
            return (
                f"{listing(names.values())} are pooled as runs of {subject}. If they are not "
                "repeats of one scan, give `data` as a narrower glob."
            )
    return None
