"""Which of a notebook's cells apply to a run.

A tag ties a cell to a kind of run. A kernel cannot see tags, so a code cell also states its
condition in its first line. Prose can follow any such condition, in an HTML comment.
"""

import ast
import re
from collections.abc import Mapping
from typing import Any

import nbformat
from nbformat import NotebookNode

MODES = {
    "simulation": "simulations",
    "lesson": "data is None",
    "stand-in": "data is None",
    "own-data": "data is not None",
    "full": "full",
    "not-full": "not full",
}
_CONDITION = re.compile(r"(?:#|<!--) run if: (.+?)(?: -->)? *(?:\n|$)")


def condition(source: str) -> str | None:
    """The condition in a cell's first line."""
    found = _CONDITION.match(source)
    return found[1] if found else None


def _tag_conditions(cell: NotebookNode) -> list[str]:
    return list(dict.fromkeys(MODES[t] for t in cell.metadata.get("tags", []) if t in MODES))


def with_conditions(cell: NotebookNode) -> str:
    """A code cell's source, with its tags' conditions in the first line."""
    needed = condition(cell.source)
    lacking = [part for part in _tag_conditions(cell) if part not in (needed or "").split(" and ")]
    if not lacking:
        return cell.source
    own = [f"({needed})" if " or " in needed else needed] if needed else []
    return f"# run if: {' and '.join(lacking + own)}\n{without_condition(cell.source)}"


def without_condition(source: str) -> str:
    """A cell's source without that first line."""
    return source.partition("\n")[2] if condition(source) else source


def assigned(source: str) -> dict[str, ast.expr]:
    """The plain assignments of a cell, by name."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return {}
    assignments = [(s.targets, s.value) for s in statements if isinstance(s, ast.Assign)]
    return {
        t.id: value for targets, value in assignments for t in targets if isinstance(t, ast.Name)
    }


def facts(output: NotebookNode) -> dict[str, Any]:
    """What a `Report` noted about an output."""
    return output.get("metadata", {}).get("gcbook", {})


def applicable(notebook: NotebookNode, parameters: Mapping[str, Any]) -> NotebookNode:
    """A copy of an executed notebook without the cells that did not apply to its run."""
    skipped = {facts(o).get("skipped") for cell in notebook.cells for o in cell.get("outputs", [])}

    def applies(cell: NotebookNode) -> bool:
        holds = (eval(part, {"data": None, **parameters}) for part in _tag_conditions(cell))
        if cell.cell_type == "code":
            return all(holds) and not any("skipped" in facts(output) for output in cell.outputs)
        return all(holds) and condition(cell.source) not in skipped - {None}

    copy = nbformat.from_dict(notebook)
    copy.cells = list(filter(applies, copy.cells))
    return copy
