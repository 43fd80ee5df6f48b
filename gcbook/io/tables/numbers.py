"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import caution

_MISSING = {"", "na", "n/a", "nan", "-nan", "#n/a", "<na>", "null", "none", ".", "-", "?"}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("+"), ord("9") + 1)}
_SPELLING = _FULL_WIDTH | str.maketrans("−–dDE’\xa0\u202f", "--eee'  ")
_NUMBER = re.compile(
    r"""[+-]?(
        \d+([.,]\d+|\.)? | [.,]\d+
        | [1-9]\d{0,2} (?P<group>[., ']) \d{3} ((?P=group)\d{3})* ((?!(?P=group))[.,]\d+)?
    )(e[+-]?\d+)? | [+-]?(?i:inf|infinity)""",
    re.VERBOSE,
)
# 1,234 and 1.234 are a thousand in one country and about one in the next.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.translate(_SPELLING)) is not None


@lru_cache(2**15)
def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def to_numbers(cells: np.ndarray, path: Path, point: bool = False) -> np.ndarray:
    """Convert a 2-D array of strings. Cells that are not numbers give NaN.

    With `point`, as in BIDS, a point is the decimal mark unless some cell has a comma.
    """
    values = np.full(cells.shape, np.nan)
    point = point and not any("," in cell for cell in cells.flat)
    usual = "." if point else _first_mark(cells[::-1].flat) or _unproven_mark(cells, path)
    left = [row for row in range(len(cells)) if usual != "." or not _fill(values[row], cells[row])]
    for column, texts in enumerate(cells.T if left else []):
        mark = _first_mark(texts[::-1]) or usual
        values[left, column] = [_to_number(text, mark) for text in texts[left]]
    return values


def _fill(values: np.ndarray, cells: np.ndarray) -> bool:
    """Convert a row at once, if it is all in Python's notation."""
    try:
        values[:] = cells
    except ValueError:
        return False
    return "_" not in "".join(cells)  # Python reads the label 1_2 as twelve.


def _to_number(cell: str, mark: str) -> float:
    text = cell.translate(_SPELLING)
    if not _NUMBER.fullmatch(text):
        return np.nan
    for grouping in " '" + ("," if (_mark_shown(text) or mark) == "." else "."):
        text = text.replace(grouping, "")
    return float(text.replace(",", "."))


def _first_mark(cells: Iterable[str]) -> str | None:
    marks = (_mark_shown(cell.translate(_SPELLING)) for cell in cells if is_number(cell))
    return next(filter(None, marks), None)


def _mark_shown(number: str) -> str | None:
    """The decimal mark that this number proves, if it proves one."""
    marks = [sign for sign in number if sign in ".,"]
    if not marks or _EITHER.fullmatch(number):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1]


def _unproven_mark(cells: np.ndarray, path: Path) -> str:
    example = None
    for column in cells.T:
        numbers = [cell.translate(_SPELLING) for cell in column[1:] if is_number(cell)]
        doubtful = [number for number in numbers if _EITHER.fullmatch(number)]
        whole = [number for number in numbers if re.fullmatch(r"[+-]?\d{3}", number)]
        if doubtful and whole:
            raise InputError(
                f"{path} holds {doubtful[0]!r} beside {whole[0]!r}, so the mark may separate "
                "thousands or decimals. Save it without thousands separators."
            )
        example = doubtful[0] if doubtful else example
    if example and "," in example:
        caution(f"{path}: commas before three digits were read as decimal marks.")
        return ","
    return "."
