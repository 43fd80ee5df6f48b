"""`gcbook run`: one notebook, one set of parameters, one output folder."""

import ast
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from gcbook.arguments import check_choice
from gcbook.errors import OLD_COPY, PARTIAL_COPY, InputError
from gcbook.io import results
from gcbook.io.files import existing_file, reading
from gcbook.memory import give_back
from gcbook.parameters import CHAPTERS, defaults
from gcbook.paths import notebook_path, sha256
from gcbook.report.cells import assigned
from gcbook.report.saving import STAGING_VARIABLE, add_page, staged
from gcbook.runner.check import check_study
from gcbook.runner.execute import execute
from gcbook.runner.parameter_files import combine, read_parameters
from gcbook.study.problems import Problems

_LAST_CELL = "import gcbook\ngcbook.Report.latest.stage({!r})"


def run(
    chapter: str, output: Path, given: Mapping[str, Any], parameter_file: Path | None = None
) -> Path:
    """Execute a chapter, or the copy of one at that path, and return its report.

    `given` overrides the parameter file, and both override the notebook's own values.
    """
    output = Path(output).expanduser().resolve()
    copy = existing_file(chapter) if str(chapter).endswith(".ipynb") else None
    chapter, notebook = _open_copy(copy) if copy else (chapter, open_chapter(chapter))
    stored = read_parameters(Path(parameter_file), chapter, copy) if parameter_file else {}
    given, cell = {**given, "output_dir": str(output)}, _parameters_cell(notebook)
    own_names = set(cell) - set(defaults(chapter))
    own = {name: value for name, value in (stored | given).items() if name in own_names}
    edited = {n: v for n, v in _literals(cell).items() if v != defaults(chapter).get(n, v)}
    stored, given = ({n: v for n, v in d.items() if n not in own} for d in (stored, given))
    given = {name: value for name, value in edited.items() if name not in stored} | given
    parameters = combine(chapter, given, stored, parameter_file)
    if copy and getattr(parameters, "data", None) and _reads_only_examples(notebook):
        raise InputError(f"{copy}: {PARTIAL_COPY}")
    if copy is None and getattr(parameters, "data", None):  # A copy may read its data otherwise.
        results.check_destination(output, parameters.overwrite)
        problems = Problems()
        check_study(chapter, parameters, lambda line: None, problems)
        problems.refuse()
        give_back()  # the tables that were read for the check
    values = parameters.model_dump(mode="json", exclude_unset=True) | own
    name = f"{chapter}.ipynb"
    with staged(output, parameters.overwrite, name) as scratch:
        notebook.cells.append(nbformat.v4.new_code_cell(_LAST_CELL.format(str(scratch))))
        executed = execute(notebook, chapter, values, **{STAGING_VARIABLE: "1"})
        executed.cells.pop()
        ran_with = results.read_record(scratch / results.RECORD)["parameters"] | own
        nbformat.write(executed, scratch / name)
        source = (
            {"notebook": {"path": str(copy.absolute()), "sha256": sha256(copy)}} if copy else {}
        )
        add_page(scratch, executed, parameters=ran_with, **source)
    return output / results.REPORT


def open_chapter(chapter: str) -> NotebookNode:
    """One of the book's notebooks."""
    check_choice(chapter, "The chapter, unless it is the path of an .ipynb file,", CHAPTERS)
    return nbformat.read(notebook_path(chapter), as_version=4)


def _open_copy(path: Path) -> tuple[str, NotebookNode]:
    """The notebook, and the chapter that its `Report` names."""
    with reading(path, "a notebook"):
        notebook = nbformat.read(path, as_version=4)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    if "gcbook.chapters" in code:
        raise InputError(f"{path}: {OLD_COPY}")
    named = re.search(r"\bReport\(\s*(?:chapter\s*=\s*)?[\"'](\w+)", code)
    if not named or not any("parameters" in c.metadata.get("tags", []) for c in notebook.cells):
        raise InputError(
            f"{path} needs a cell tagged `parameters`, and after it "
            '`report = gcbook.Report("CHAPTER", globals())`. Start from a copy of a chapter, in '
            f"{notebook_path('any').parent}."
        )
    return named[1], notebook


def _reads_only_examples(notebook: NotebookNode) -> bool:
    """It has cells for the example data, and none for a study in their place."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    tags = {tag for cell in cells for tag in cell.metadata.get("tags", [])}
    reads = any(re.search(r"load_study|\(\s*data\b", cell.source) for cell in cells)
    return "stand-in" in tags and "own-data" not in tags and not reads


def _parameters_cell(notebook: NotebookNode) -> dict[str, ast.expr]:
    tags = {"parameters", "injected-parameters"}
    cells = [cell for cell in notebook.cells if tags & set(cell.metadata.get("tags", []))]
    return assigned("\n".join(cell.source for cell in cells))


def _literals(cell: Mapping[str, ast.expr]) -> dict[str, Any]:
    values = {}
    for name, expression in cell.items():
        with suppress(ValueError):
            values[name] = ast.literal_eval(expression)
    return values
