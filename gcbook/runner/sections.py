"""The outputs of the cells that only the full build runs, kept so that every build shows them."""

import base64
import hashlib
import io
import json
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from PIL import Image

from gcbook.paths import resource
from gcbook.report.cells import facts, without_condition
from gcbook.report.claims import recorded_path

_NOTE = (
    ":::{note}\nThis section needs data that only the full build fetches, so its results were "
    "recorded there. `gcbook build --full` computes them again.\n:::"
)


def record(chapter: str, notebook: NotebookNode) -> None:
    """Keep what the full build's own cells showed, and the front page's figure of them."""
    cells = {
        cell.id: {"code": code_hash(cell), "outputs": list(map(_small, _shown(cell)))}
        for cell in notebook.cells
        if cell.cell_type == "code" and is_full(cell)
    }
    text = json.dumps(cells, ensure_ascii=False, indent=1, sort_keys=True)
    _path(chapter).write_text(text + "\n", encoding="utf-8")
    publish(notebook, "front-page", "anatomy.png")


def publish(notebook: NotebookNode, tag: str, name: str) -> None:
    """Copy the figure of the cell with this tag to the book's static files."""
    for cell in (cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])):
        (png,) = (o.data["image/png"] for o in cell.outputs if "image/png" in o.get("data", {}))
        (resource("book") / "_static" / name).write_bytes(base64.b64decode(packed(png)))


def recorded(chapter: str) -> dict[str, Any]:
    """By cell ID, the hash of the code that ran, and its outputs."""
    return json.loads(_path(chapter).read_bytes()) if _path(chapter).exists() else {}


def with_recorded(chapter: str, notebook: NotebookNode) -> NotebookNode:
    """A default build's notebook with those outputs in place, each section under a note."""
    kept, cells, inside = recorded(chapter), [], False
    for cell in nbformat.from_dict(notebook).cells:
        full = bool(kept) and is_full(cell)
        if full:
            cell.metadata.tags.remove("full")
            if cell.cell_type == "code":
                cell.outputs = nbformat.from_dict(kept.get(cell.id, {}).get("outputs", []))
            text = without_condition(cell.source)
            if cell.cell_type == "markdown" and text.startswith("#"):
                heading, _, rest = text.partition("\n")
                cell.source = f"{heading}\n\n{_NOTE}\n{rest}"
            elif not inside:
                cells.append(nbformat.v4.new_markdown_cell(_NOTE))
        cells.append(cell)
        inside = full
    return nbformat.from_dict({**notebook, "cells": cells})


def is_full(cell: NotebookNode) -> bool:
    return "full" in cell.metadata.get("tags", [])


def code_hash(cell: NotebookNode) -> str:
    return hashlib.sha256(cell.source.encode()).hexdigest()[:12]


def packed(png: str) -> str:
    """The image with a palette of 256 colours, which is a third the size and looks the same."""
    image, smaller = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(smaller, "png", optimize=True)
    return base64.b64encode(smaller.getvalue()).decode()


def _shown(cell: NotebookNode) -> list[NotebookNode]:
    return [
        o for o in cell.outputs if facts(o).get("role") != "values" and o.get("name") != "stderr"
    ]


def _small(output: NotebookNode) -> dict[str, Any]:
    data = dict(output.get("data", {}))
    if "image/png" in data:
        data["image/png"] = packed(data["image/png"])
    if "text/html" in data:
        data.pop("text/plain", None)
    return {**output, "data": data} if data else dict(output)


def _path(chapter: str) -> Path:
    return recorded_path(chapter).with_suffix(".sections.json")
