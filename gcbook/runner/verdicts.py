"""The full build's verdicts, kept in book/recorded so that the default build can show them."""

from pathlib import Path

import pandas as pd
from nbformat import NotebookNode

from gcbook.io.results import read_table, write_table
from gcbook.paths import resource
from gcbook.report import claims
from gcbook.report.cells import facts


def of(notebook: NotebookNode) -> list[claims.Row]:
    """The rows of an executed notebook's table of claims."""
    return [row for output in _tables(notebook) for row in facts(output)["claims"]]


def record(chapter: str, notebook: NotebookNode) -> None:
    """Keep the rows of a chapter's full build, if it has any."""
    if rows := of(notebook):
        _path(chapter).parent.mkdir(exist_ok=True)
        write_table(_path(chapter), pd.DataFrame(rows, columns=claims.COLUMNS))


def with_recorded(chapter: str, notebook: NotebookNode) -> NotebookNode:
    """The notebook of a default build, with the recorded rows added to its table of claims."""
    for output in _tables(notebook) if _path(chapter).exists() else ():
        recorded = read_table(_path(chapter), ["text"] * len(claims.COLUMNS)).fillna("")
        noted = facts(output)
        noted["claims"] = claims.with_recorded(noted["claims"], recorded.to_dict("records"))
        output.data["text/html"] = noted["caption"] + claims.tables(noted["claims"])
    return notebook


def _tables(notebook: NotebookNode) -> list[NotebookNode]:
    return [o for cell in notebook.cells for o in cell.get("outputs", []) if "claims" in facts(o)]


def _path(chapter: str) -> Path:
    return resource("book") / "recorded" / f"{chapter}.tsv"
