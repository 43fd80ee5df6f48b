"""Run a notebook's cells as a reader would who pastes them elsewhere."""

import ast
from types import SimpleNamespace

import matplotlib.pyplot as plt
import nbformat

from gcbook.parameters import defaults
from gcbook.paths import notebook_path


def code_cells(chapter):
    cells = nbformat.read(notebook_path(chapter), as_version=4).cells
    return [cell for cell in cells if cell.cell_type == "code"]


def paste(chapter, *markers, **variables):
    """Run the chapter's import lines, then the one cell that holds each marker, on `variables`.

    There is no report and no parameters cell. Returns the variables afterwards.
    """
    plt.switch_backend("agg")
    cells = code_cells(chapter)
    setup = ast.parse(next(c.source for c in cells if "imports" in c.metadata.get("tags", [])))
    imports = [line for line in setup.body if isinstance(line, ast.Import | ast.ImportFrom)]
    exec(compile(ast.Module(imports, []), "imports", "exec"), variables)
    for marker in markers:
        (cell,) = (cell for cell in cells if marker in cell.source)
        exec(cell.source.replace("plt.show()", "plt.gcf().canvas.draw()"), variables)
    plt.close("all")
    return variables


def functions(chapter, *names, **variables):
    """The chapter's functions of these names, with its default parameters and `variables`."""
    variables = paste(chapter, **defaults(chapter) | variables)
    statements = [line for cell in code_cells(chapter) for line in ast.parse(cell.source).body]
    wanted = [line for line in statements if getattr(line, "name", None) in names]
    assert len(wanted) == len(names)
    exec(compile(ast.Module(wanted, []), "cells", "exec"), variables)
    return SimpleNamespace(**variables)
