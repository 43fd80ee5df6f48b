"""What must hold of the saved notebooks, beside nbval's comparison of their outputs."""

import ast
import subprocess
import sys

import nbformat
import pytest
from gcbook.report.notebook import notebook_path

from gcbook.parameters import CHAPTERS, defaults, validate
from gcbook.runner.execute import execute
from gcbook.runner.parameter_files import read_parameters


def code_cells(chapter):
    cells = nbformat.read(notebook_path(chapter), as_version=4).cells
    return [cell for cell in cells if cell.cell_type == "code"]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_parameters_cell_holds_the_defaults(chapter):
    cell = code_cells(chapter)[0]
    assert cell.metadata.tags == ["parameters"]
    assigned = {n.targets[0].id: ast.literal_eval(n.value) for n in ast.parse(cell.source).body}
    assert assigned == defaults(chapter)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_saved_notebooks_are_executed_small_and_free_of_warnings(chapter):
    cells = code_cells(chapter)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert {output.output_type for cell in cells for output in cell.outputs} == {"display_data"}
    assert notebook_path(chapter).stat().st_size < 2_000_000


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_full_parameters_are_valid(chapter):
    values = read_parameters(notebook_path(chapter).with_suffix(".full.yml"), chapter)
    assert validate(chapter, values).full


FIGURE = """
import gcbook
from gcbook.plot.style import panels
from gcbook.report.chapter import Chapter
from gcbook.simulate.var import simulate_var

chapter = Chapter("validity", globals())
gc = gcbook.granger(simulate_var([[0.5, 0.40], [0, 0.5]], 500, seed=0)).gc
chapter.figure(panels()[0], "gc", "A caption.", kind="simulated", numbers={"gc": gc[0, 1]})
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
