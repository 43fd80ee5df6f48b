"""What must hold of the saved notebooks, beside nbval's comparison of their outputs."""

import pkgutil
import re
import subprocess
import symtable
import sys

import nbformat
import pytest

from gcbook.parameters import CHAPTERS, defaults, validate
from gcbook.paths import notebook_path, resource
from gcbook.report.cells import with_conditions
from gcbook.runner.execute import execute
from gcbook.runner.parameter_files import read_parameters
from tests.cells import code_cells
from tests.release.snapshot import documented
from tools.refresh_notebooks import parameters_cell, with_tables


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_parameters_cell_holds_the_defaults_and_no_other_cell_changes_one(chapter):
    first, *others = code_cells(chapter)
    assert first.metadata.tags == ["parameters"] and first.source == parameters_cell(chapter)
    for cell in others:
        table = symtable.symtable(cell.source, "cell", "exec")
        bound = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
        assert bound.isdisjoint(defaults(chapter)), cell.source
        assert cell.source == with_conditions(cell)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_cells_use_only_documented_names(chapter):
    code, public = "\n".join(cell.source for cell in code_cells(chapter)), set(documented())
    assert set(re.findall(r"(?:from|import) gcbook\b.*", code)) == {"import gcbook"}
    names = re.findall(r"\bgcbook\.(?:(?:datasets|graph|plot|simulate|voxels)\.)?\w+", code)
    assert len(names) > 10 and set(names) <= public
    assert all(pkgutil.resolve_name(name).__doc__ for name in names)


def test_the_guides_are_plain_markdown_with_current_tables_of_parameters():
    pages = [path.read_text(encoding="utf-8") for path in (resource("book") / "guide").glob("*.md")]
    assert all(
        page == with_tables(page) and not re.search(r"```\{|\{[\w:]+\}`", page) for page in pages
    )
    assert set(re.findall(r"<!-- parameters: (\w+)", "".join(pages))) == {"study", *CHAPTERS}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_saved_notebooks_are_executed_small_and_free_of_warnings(chapter):
    cells = code_cells(chapter)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    kinds = {output.get("name", output.output_type) for cell in cells for output in cell.outputs}
    assert {"display_data"} <= kinds <= {"display_data", "execute_result", "stdout"}
    assert notebook_path(chapter).stat().st_size < 2_000_000


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_full_parameters_are_valid(chapter):
    values = read_parameters(notebook_path(chapter).with_suffix(".full.yml"), chapter)
    assert validate(chapter, values).full


FIGURE = """
import gcbook
import matplotlib.pyplot as plt

report = gcbook.Report("validity", globals())
gc = gcbook.granger(gcbook.simulate.simulate_var([[0.5, 0.40], [0, 0.5]], 500, seed=0)).gc
report.figure(plt.subplots()[0], "gc", "A caption.", kind="simulated", numbers={"gc": gc[0, 1]})
"""


def test_nbval_fails_when_the_numbers_behind_a_figure_change(tmp_path):
    def nbval(notebook):
        nbformat.write(notebook, tmp_path / "figure.ipynb")
        command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    cells = [nbformat.v4.new_code_cell(FIGURE)]
    notebook = execute(nbformat.v4.new_notebook(cells=cells), "figure", {})
    assert nbval(notebook).returncode == 0
    notebook.cells[0].source = FIGURE.replace("0.40", "0.42")
    changed = nbval(notebook)
    assert changed.returncode == 1 and "mismatch 'text/plain'" in changed.stdout
