"""HTML for a chapter's sentences, tables and captions. Everything passed in stays plain text."""

import re
from collections.abc import Mapping
from html import escape
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

KINDS = {
    "simulated": "Simulated",
    "stand-in": "Real stand-in data",
    "published": "Quoted from the paper",
    "own": "Your data",
}
VERDICTS = ("held", "partly held", "did not hold", "unstable", "uninformative", "not tested")
_WHY = {
    "unstable": ", because other random seeds give another outcome. In this run",
    "uninformative": ", because data with nothing to find pass too. In this run",
}

_UNBROKEN = 15  # characters; a cell this short stays on one line
_ACRONYMS = {"fd", "fdr", "fwe", "fwhm", "gc", "hrf", "pdc", "sd", "tr"}

# MathJax leaves these classes alone, so a label with dollar signs is not typeset.
_CLASSES = "gcbook tex2jax_ignore mathjax_ignore"


def tidy(data: Any) -> pd.DataFrame:
    """A frame with text column names and any meaningful index moved into columns."""
    if isinstance(data, Mapping):
        data = pd.Series(dict(data), dtype=object, name="value").rename_axis("name")
    frame = pd.DataFrame(data)
    frame.columns = [
        " ".join(str(part) for part in name).strip() if isinstance(name, tuple) else str(name)
        for name in frame.columns
    ]
    counts_rows = frame.index.names == [None] and frame.index.dtype.kind == "i"
    if not counts_rows and frame.index.names == [None]:
        frame = frame.rename_axis("name")
    return frame.reset_index(drop=counts_rows, allow_duplicates=True)


def rounded(value: Any) -> str:
    """Three significant digits, which is what nbval compares."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, np.ndarray | pd.Series | list | tuple):
        return ", ".join(rounded(item) for item in np.ravel(np.asarray(value, dtype=object)))
    if pd.isna(value):
        return "–"
    if isinstance(value, Integral):
        return f"{int(value):,}" if abs(int(value)) > 9999 else str(value)
    if isinstance(value, Real):
        number = float(value) + 0.0  # no negative zero
        text = rounded(round(number)) if 999 < abs(number) < 1e9 else f"{number:.3g}"
        return text.replace("-", "−")
    return str(value)


def as_text(frame: pd.DataFrame) -> str:
    """The rounded table as tab-separated lines."""
    return "\n".join("\t".join(row) for row in [list(frame.columns), *_rows(frame)])


def _rows(frame: pd.DataFrame) -> list[list[str]]:
    columns = [_aligned(column) for _, column in frame.items()]
    return [list(row) for row in zip(*columns, strict=True)]


def _aligned(column: pd.Series) -> list[str]:
    """Give a column of numbers the same decimals, but keep the digits of a tiny p-value."""
    largest = column.abs().max() if column.dtype.kind == "f" else np.nan
    if not 1e-3 < largest < 1000:
        return [rounded(value) for value in column]
    decimals = 3 - int(np.ceil(np.log10(largest)))
    while decimals and column.round(decimals - 1).equals(column):
        decimals -= 1

    def text(value: float) -> str:
        if pd.isna(value):
            return rounded(value)
        tiny = 0 < value < 10.0**-decimals and not (column < 0).any()
        return (f"{value:.2g}" if tiny else f"{value:z.{decimals}f}").replace("-", "−")

    return [text(value) for value in column]


def _prose(text: str) -> str:
    return re.sub(r"`([\w -]+)`", r"<code>\1</code>", escape(text))


def paragraph(text: str, role: str = "text") -> str:
    """`role` is "text" or "warning"."""
    return f'<p class="{_CLASSES} gcbook-{role}">{_prose(text)}</p>'


def caption(title: str, text: str, kind: str | None) -> str:
    """For example: Figure 2. [Simulated] Text."""
    label = f' <span class="gcbook-kind gcbook-{kind}">{KINDS[kind]}</span>' if kind else ""
    return f'<p class="{_CLASSES} gcbook-caption"><b>{title}.</b>{label} {_prose(text)}</p>'


def table(frame: pd.DataFrame) -> str:
    """A rounded table that scrolls sideways on a narrow screen."""
    classes = [' class="number"' if dtype.kind in "iuf" else "" for dtype in frame.dtypes]

    def row(tag: str, cells: list[str]) -> str:
        pairs = zip(classes, cells, strict=True)
        return "<tr>" + "".join(f"<{tag}{c}>{_cell(text)}</{tag}>" for c, text in pairs) + "</tr>"

    head = row("th", [_heading(name) for name in frame.columns])
    body = "\n".join(row("td", cells) for cells in _rows(frame))
    return (
        f'<div class="{_CLASSES} gcbook-table"><table>\n<thead>{head}</thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )


def _heading(name: str) -> str:
    """Write a column name such as partial_gc as Partial GC."""
    if not name.islower():
        return name
    first, *rest = [w.upper() if w in _ACRONYMS else w for w in re.split("[_ ]", name)]
    is_word = re.match("[a-z]{2}", first)  # not a symbol such as p or r
    return " ".join([first.capitalize() if is_word else first, *rest])


def _cell(text: str) -> str:
    if text in VERDICTS:
        return f'<span class="gcbook-verdict gcbook-{text.replace(" ", "-")}">{text}</span>'
    short = len(text) <= _UNBROKEN and " " in text
    return f'<span class="gcbook-short">{escape(text)}</span>' if short else escape(text)


def claim(row: Mapping[str, str], title: str) -> str:
    """One claim in sentences, to stand beside its evidence."""
    verdict, why = row["verdict"], _WHY.get(row["verdict"], "")
    verb = "This" if "held" in verdict or "hold" in verdict else "This is"
    evidence = f"{row['ours'].rstrip('.')} (the paper: {row['published'].rstrip('.')})."
    return (
        f'<p class="{_CLASSES} gcbook-claim"><b>{title}.</b> {_prose(row["claim"].rstrip("."))}. '
        f"{verb} {_cell(verdict)}{why}: {_prose(evidence)}</p>"
    )


def methods(text: str, references: list[str]) -> str:
    """The methods paragraph and its reference list."""
    items = "".join(f"<li>{escape(reference)}</li>" for reference in references)
    return f'<div class="{_CLASSES} gcbook-methods"><p>{escape(text)}</p><ul>{items}</ul></div>'
