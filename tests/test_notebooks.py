"""What must hold of the saved notebooks, beside nbval's comparison of their outputs."""

import ast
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
from gcbook.runner import sections
from gcbook.runner.execute import execute
from gcbook.runner.parameter_files import read_parameters
from tests.cells import code_cells
from tests.release.snapshot import documented
from tools import plant_errors, refresh_notebooks
from tools.refresh_notebooks import parameters_cell, with_tables


class AsGenerators(ast.NodeTransformer):
    """From Python 3.12, only a generator's variables are listed apart from those around it."""

    def visit(self, node):
        node = self.generic_visit(node)
        if isinstance(node, ast.DictComp):
            return ast.GeneratorExp(ast.Tuple([node.key, node.value]), node.generators)
        if isinstance(node, ast.ListComp | ast.SetComp):
            return ast.GeneratorExp(node.elt, node.generators)
        return node


def symbols(source):
    return symtable.symtable(ast.unparse(AsGenerators().visit(ast.parse(source))), "cell", "exec")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_parameters_cell_holds_the_defaults_and_no_other_cell_changes_one(chapter):
    first, *others = code_cells(chapter)
    assert first.metadata.tags == ["parameters"] and first.source == parameters_cell(chapter)
    for cell in others:
        table = symbols(cell.source)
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
    assert {cell.execution_count for cell in cells} == {1}
    kinds = {output.get("name", output.output_type) for cell in cells for output in cell.outputs}
    assert {"display_data"} <= kinds <= {"display_data", "execute_result", "stdout"}
    assert notebook_path(chapter).stat().st_size < 2_000_000


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_full_parameters_are_valid(chapter):
    values = read_parameters(notebook_path(chapter).with_suffix(".full.yml"), chapter)
    assert validate(chapter, values).full


def tagged(cell, *tags):
    return bool(set(tags) & set(cell.metadata.get("tags", [])))


def names_of(statement):
    """The notebook's variables that a statement reads, binds, and changes in place."""
    scopes, read = [symbols(ast.unparse(statement))], set()
    bound = {s.get_name() for s in scopes[0].get_symbols() if s.is_assigned() or s.is_imported()}
    for scope in scopes:
        scopes += scope.get_children()
        read |= {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
    changed = set()
    for node in [] if isinstance(statement, ast.FunctionDef) else ast.walk(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            changed |= {node.value.id} if isinstance(node.value, ast.Name) else set()
    is_block = hasattr(statement, "body")  # which may bind a name and then read it
    return read - bound if is_block else read, bound, changed


def leaks(cells, *tags):
    """Variables that a cell with one of the tags leaves, and a cell without them uses."""
    left, found = set(), set()
    for cell in cells:
        for read, bound, changed in map(names_of, ast.parse(cell.source).body):
            if tagged(cell, *tags):
                left |= bound | changed
            else:
                found |= read & left
                left -= bound
    return found


def test_a_leak_is_found_whether_a_variable_is_bound_or_changed():
    sources = ["a = b = c = [0]", "a = 1\nb[0] = 2\nc = 3", "c = 4\nprint(a, [b for _ in c])"]
    sources[1] += "\n[d for d in c], {d: d for d in c}"
    sources[2] += "\nprint(d)"
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    cells[1].metadata.tags = ["record"]
    assert leaks(cells, "record") == {"a", "b"}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_open_cell_needs_a_folded_one_and_no_analysis_needs_the_lesson(chapter):
    cells = code_cells(chapter)
    assert leaks(cells, "record", "figure") == set()
    assert leaks(cells, "lesson") == set()
    assert not any("raise " in cell.source for cell in cells if tagged(cell, "record", "figure"))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_open_cell_of_the_lesson_shows_its_result(chapter):
    cells = [cell for cell in code_cells(chapter) if tagged(cell, "lesson")]
    shown = [cell for cell in cells if not tagged(cell, "record", "figure")]
    assert len(shown) >= 4 and all(cell.outputs for cell in shown)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_recorded_sections_come_from_the_present_code(chapter):
    cells = filter(sections.is_full, code_cells(chapter))
    recorded = {name: cell["code"] for name, cell in sections.recorded(chapter).items()}
    assert recorded == {cell.id: sections.code_hash(cell) for cell in cells} != {}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_listed_errors_can_still_be_planted(chapter):
    errors = plant_errors.errors_of(chapter)
    assert len({plant_errors.planted(error) for error in errors}) == len(errors) >= 3


def test_a_new_cell_changes_no_other_in_the_saved_notebook(tmp_path, monkeypatch):
    path = tmp_path / "toy.ipynb"
    monkeypatch.setattr(refresh_notebooks, "notebook_path", lambda chapter: path)

    def refreshed(cells):
        nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
        refresh_notebooks.refresh("validity")
        return nbformat.read(path, as_version=4).cells

    before = refreshed([nbformat.v4.new_code_cell(source) for source in ("1 + 1", "print(3)")])
    assert refreshed([nbformat.v4.new_code_cell("0"), *before])[1:] == before


FIGURE = """
import gcbook
import matplotlib.pyplot as plt

report = gcbook.Report("validity", globals())
gc = gcbook.granger(gcbook.simulate.simulate_var([[0.5, 0.40], [0, 0.5]], 500, seed=0)).gc
report.figure(plt.subplots()[0], "gc", "A caption.", kind="simulated", numbers={"gc": gc[0, 1]})
"""


def test_nbval_fails_when_the_numbers_behind_a_figure_change(tmp_path):
    cells = [nbformat.v4.new_code_cell(FIGURE) for _ in range(2)]
    notebook = execute(nbformat.v4.new_notebook(cells=cells), "figure", {})
    notebook.cells[1].source = FIGURE.replace("0.40", "0.42")
    nbformat.write(notebook, tmp_path / "figure.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in said and "FAILED figure.ipynb::Cell 1" in said
    assert "mismatch 'text/plain'" in said
