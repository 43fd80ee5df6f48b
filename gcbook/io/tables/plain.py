"""Read a table of plain decimals below at most one header, at the speed of pandas."""

import csv
import io
import re
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gcbook.io.files import collected_cautions
from gcbook.io.tables.columns import may_be_no_region
from gcbook.io.tables.rectangle import Grid
from gcbook.io.tables.text import WORKBOOKS, read_text

_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?", re.ASCII)
_NAME = re.compile(r"(?!(?i:inf|nan?|null|none)$)([A-Za-z]|\d+[A-Za-z_]{2})[\w .+()-]*", re.ASCII)


def plain_grid(path: Path) -> Grid | None:
    """None for any other table. Only the cells that could be labels are kept as text."""
    if path.suffix.lower() in WORKBOOKS:
        return None
    with collected_cautions() as cautions:
        text = read_text(path)
    lines = text.split("\n")[: -1 if text.endswith("\n") else None]
    if cautions or len(lines) < 4:
        return None
    separator = next((sign for sign in "\t," if sign in lines[0]), None)
    first, second = ([cell.strip() for cell in line.split(separator)] for line in lines[:2])
    names = [cell for cell in first if not _NUMBER.fullmatch(cell)]
    if (
        len(first) < 3
        or (names and separator is None)
        or not all(map(_NAME.fullmatch, names))
        or any(may_be_no_region(name) for name in names if name != first[0])
        or (separator and any(line.count(separator) != len(first) - 1 for line in lines))
        or not all(cell == "n/a" or _NUMBER.fullmatch(cell) for cell in second)
    ):
        return None
    try:
        body = _parse(text, separator, **_exactly())
    except (ValueError, OverflowError):
        return None
    if body.dtype != float or body.size != (len(lines) - 1) * len(first):
        return None
    body = body.reshape(-1, len(first))
    gaps = ~np.isfinite(body)
    if gaps.any() and gaps.sum() != text.count("n/a"):
        return None
    if not all((np.abs(part) % 1 > 0).any() for part in (body[0], body[:, 1])):
        return None  # Whole numbers may be a second header.
    cells = np.empty((len(lines), len(first)), dtype=object)
    cells.fill("0")
    cells[0] = first
    cells[1:, :2] = [[cell.strip() for cell in line.split(separator, 2)[:2]] for line in lines[1:]]
    cells[1:][gaps] = "n/a"
    top = [float(cell) if _NUMBER.fullmatch(cell) else np.nan for cell in first]
    numbers = np.broadcast_to(np.arange(1, len(lines) + 1)[:, None], cells.shape)
    return Grid(path, cells, np.vstack([top, body]), numbers)


def _parse(text: str, separator: str | None, **how: Any) -> np.ndarray:
    """The lines below the first. pandas is slower if it is given `skiprows` or `dtype`."""
    strict = {"quoting": csv.QUOTE_NONE, "keep_default_na": False, "na_values": ["n/a"]}
    content = text.encode().partition(b"\n")[2]
    if separator:  # One long column is read much faster than hundreds of short ones.
        content = content.translate(bytes.maketrans(separator.encode(), b"\n"))
    how |= {"sep": separator or r"\s+", "header": None, "low_memory": False}
    return pd.read_csv(io.BytesIO(content), **strict, **how).to_numpy()


@cache
def _exactly() -> dict[str, str]:
    """Older versions of pandas round the last digits, unless they are told not to."""
    digits = "0.00012345678901234567"
    is_exact = _parse(f"name\n{digits}", ",")[0, 0] == float(digits)
    return {} if is_exact else {"float_precision": "round_trip"}
