"""A chapter's notebook: its cells for a given run, and its parameters cell."""

import pprint
import textwrap
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from gcbook.parameters import Parameters, defaults, parameter_model
from gcbook.paths import resource


def notebook_path(chapter: str) -> Path:
    """Where the chapter's notebook is."""
    return resource("notebooks") / f"{chapter}.ipynb"


def read_notebook(chapter: str, parameters: Parameters) -> NotebookNode:
    """The notebook without the cells, marked by tags, that do not apply to this run."""
    dropped = {"stand-in" if parameters.own_data else "own-data"}
    if not parameters.simulations:
        dropped.add("simulation")
    notebook = nbformat.read(notebook_path(chapter), as_version=4)
    notebook.cells = [c for c in notebook.cells if dropped.isdisjoint(c.metadata.get("tags", []))]
    return notebook


def parameters_source(chapter: str) -> str:
    """The source of the cell tagged `parameters`: each default under its description."""
    fields = parameter_model(chapter).model_fields
    lines = []
    for name, value in defaults(chapter).items():
        lines += textwrap.wrap(
            fields[name].description or "", 96, initial_indent="# ", subsequent_indent="# "
        )
        lines.append(f"{name} = {pprint.pformat(value, sort_dicts=False)}")
    return "\n".join(lines)
