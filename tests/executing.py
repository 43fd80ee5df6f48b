"""Execute a notebook in the test's own process, for tests that look at no figure.

Most of a real run's time goes on starting a kernel and drawing figures for print. Here `gcbook run`
does everything else, and the cells still make their figures, so a fault in that code still shows.
"""

import re
import warnings
from ast import FunctionDef, parse, unparse
from functools import partial

import matplotlib.pyplot as plt
import nbformat
import pytest

import gcbook
from gcbook.report import figures, report, saving
from gcbook.report.cells import condition, with_conditions
from gcbook.runner.run import open_chapter


def execute_here(notebook, name, parameters, save_figures=False, **environment):
    """Stands in for `gcbook.runner.execute.execute`. It keeps only what cells `display`."""

    def display(shown, metadata=None, raw=False):
        data = shown if raw else {"text/html": shown._repr_html_()}
        output = {"output_type": "display_data", "data": data, "metadata": metadata or {}}
        cell.outputs.append(nbformat.from_dict(output))

    notebook, variables = nbformat.from_dict(notebook), {}
    plt.switch_backend("agg")
    with pytest.MonkeyPatch.context() as patch, plt.rc_context(), warnings.catch_warnings():
        for kind in DeprecationWarning, FutureWarning:  # which a page would show
            warnings.filterwarnings("error", category=kind, module="<string>|gcbook")
        for variable, value in {**environment, "GCBOOK_THREADS": "1"}.items():
            patch.setenv(variable, value)
        patch.setattr(gcbook.Report, "latest", None)
        patch.setattr(report, "display", display)
        patch.setattr("IPython.display.display", display)
        patch.setattr(figures, "show_prints", lambda: None)
        patch.setattr(plt, "show", partial(plt.close, "all"))
        if not save_figures:
            patch.setattr(saving.Products, "add_figure", lambda *_: None)
            for slow in "brain_map", "region_map":
                patch.setattr(gcbook.plot, slow, _first_only(getattr(gcbook.plot, slow)))
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            cell.source, cell.outputs = with_conditions(cell), []
            needed = condition(cell.source)
            if needed and not eval(needed, {"data": None} | variables):
                display({}, {"gcbook": {"skipped": needed}}, raw=True)
                continue
            exec(compile(cell.source, f"{name}, cell {cell.id}", "exec"), variables)
            if "parameters" in cell.metadata.get("tags", []):
                variables |= parameters
            plt.close("all")
    return notebook


def _first_only(draw):
    """Draw a run's first brain of each kind, and leave the axes of the others empty."""
    drawn = set()

    def draw_once(*values, ax, **style):
        if (kind := style.get("glass", False)) not in drawn:
            drawn.add(kind)
            draw(*values, ax=ax, **style)
        return ax

    return draw_once


def excerpt(chapter, *wanted):
    """The chapter's set-up, its cells with these IDs or tags, and the functions that they need."""
    notebook = open_chapter(chapter)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    names = {cell.id: {cell.id, *cell.metadata.get("tags", [])} for cell in cells}
    assert set(wanted) <= set().union(*names.values())
    notebook.cells, words = [], set()
    for cell in reversed(cells):
        if names[cell.id].isdisjoint({"parameters", "imports", *wanted}):
            needed = []
            for line in reversed(parse(cell.source).body):
                if isinstance(line, FunctionDef) and line.name in words:
                    needed.insert(0, unparse(line))
                    words.update(re.findall(r"\w+", needed[0]))
            cell.source = "\n".join(needed)
        if cell.source:
            notebook.cells.insert(0, cell)
            words.update(re.findall(r"\w+", cell.source))
    return notebook
