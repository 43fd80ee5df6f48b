"""Rebuild the notebook that a kernel is running, from its file and the recorded outputs.

A kernel is not told which file it runs, so the one whose cells match best is taken.
"""

import difflib
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
from IPython import get_ipython
from nbformat import NotebookNode

_PATH_VARIABLES = ("PAPERMILL_INPUT_PATH", "__session__", "__vsc_ipynb_file__")
_ALIKE = 0.5


def running_notebook(executed: Sequence[NotebookNode], fallback: Path) -> NotebookNode:
    """The saved notebook, with the outputs of the `executed` cells in place of its own."""
    sources = {cell.source.strip() for cell in executed}
    notebook = max(
        _readable([*_candidates(), fallback]),
        key=lambda found: len(sources & {cell.source.strip() for cell in found.cells}),
    )
    cells = notebook.cells
    unused = [cell for cell in cells if cell.cell_type == "code"]
    for cell in unused:
        cell.outputs = []
    last = next((cell for cell in unused if "Report(" in cell.source), cells[0])
    for run in executed:
        match = _match(run, unused, sources)
        if match is None:
            cells.insert(next(n for n, cell in enumerate(cells) if cell is last) + 1, run)
        else:
            match.outputs = run.outputs
        last = run if match is None else match
    return notebook


def _candidates() -> Iterator[Path]:
    """Files that the front end names, then those on its command line, then those at hand."""
    variables = get_ipython().user_ns if get_ipython() else {}
    names = [*map(variables.get, _PATH_VARIABLES), os.environ.get("JPY_SESSION_NAME")]
    with suppress(psutil.Error):
        parent = psutil.Process(os.getppid())
        names += [Path(parent.cwd(), word) for word in parent.cmdline() if word.endswith(".ipynb")]
    yield from (
        path for name in filter(None, names) for path in (Path(name), Path(Path(name).name))
    )
    yield from sorted(Path().glob("*.ipynb"), key=lambda path: -path.lstat().st_mtime)


def _readable(paths: Sequence[Path]) -> Iterator[NotebookNode]:
    for path in paths:
        with suppress(OSError, ValueError, AttributeError, nbformat.ValidationError):
            yield nbformat.read(path, as_version=4)


def _match(run: NotebookNode, cells: list[NotebookNode], sources: set[str]) -> NotebookNode | None:
    """The saved cell with this one's id or source, or else the one it is an edit of."""
    same = [cell for cell in cells if run.id and cell.get("id") == run.id]
    same = same or [cell for cell in cells if cell.source.strip() == run.source.strip()]
    edited = {cell.source: cell for cell in cells if cell.source.strip() not in sources}
    close = [] if same else difflib.get_close_matches(run.source, edited, 1, _ALIKE)
    return same[0] if same else edited[close[0]] if close else None
