"""The full build's verdicts, kept in book/recorded so that every run can show them.

Its audit repeats each paper's chapter on null data and under other seeds.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from nbformat import NotebookNode

from gcbook.io.results import write_table
from gcbook.report import claims
from gcbook.report.cells import facts

# What each audited chapter may shorten without touching a criterion.
_LEAN: dict[str, dict[str, Any]] = {
    "deconvolution": {"n_nulls": 5, "voxel_maps": False},
    "voxelwise": {"louvain_runs": 25, "betweenness_sources": 200},
    "sampling": {"power_studies": 1, "power_delays": [0.4], "power_noise": [0.3]},
    "triple_network": {"n_boot": 600},
}
_RUNS = ("noise", "noise", "no_lags", "seed", "seed", "seed")


def audit_runs(chapter: str) -> list[dict[str, Any]]:
    """The parameters of each repetition."""
    return [
        {**_LEAN[chapter], "seed": seed, "control": None if run == "seed" else run}
        for seed, run in enumerate(_RUNS if chapter in _LEAN else (), start=1)
    ]


def record_audit(chapter: str, runs: list[tuple[Mapping[str, Any], NotebookNode]]) -> None:
    """Keep each claim's outcome in each repetition."""
    rows = [{**row, "run": given["control"] or "seed"} for given, run in runs for row in of(run)]
    _keep(f"{chapter}.audit", pd.DataFrame(rows, columns=claims.AUDIT_COLUMNS))


def record(chapter: str, notebook: NotebookNode) -> None:
    """Keep the rows of a chapter's full build."""
    _keep(chapter, pd.DataFrame(of(notebook), columns=claims.COLUMNS))


def of(notebook: NotebookNode) -> list[claims.Row]:
    """The rows of an executed notebook's table of claims."""
    return [row for output in _tables(notebook) for row in facts(output)["claims"]]


def with_recorded(chapter: str, notebook: NotebookNode) -> NotebookNode:
    """The notebook of a default build, with the recorded rows added to its table of claims."""
    recorded = claims.recorded(chapter, claims.COLUMNS).to_dict("records")
    for output in _tables(notebook):
        noted = facts(output)
        noted["claims"] = claims.with_recorded(noted["claims"], recorded)
        output.data["text/html"] = noted["caption"] + claims.tables(noted["claims"])
    return notebook


def _tables(notebook: NotebookNode) -> list[NotebookNode]:
    return [o for cell in notebook.cells for o in cell.get("outputs", []) if "claims" in facts(o)]


def _keep(name: str, rows: pd.DataFrame) -> None:
    if len(rows):
        claims.recorded_path(name).parent.mkdir(exist_ok=True)
        write_table(
            claims.recorded_path(name),
            rows.sort_values("claim", kind="stable") if "run" in rows else rows,
        )
