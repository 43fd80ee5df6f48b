"""The parts of the book that are written from its notebooks and manifests."""

from collections import Counter
from collections.abc import Mapping

import pandas as pd
from nbformat import NotebookNode

from gcbook.io.manifests import Manifest, dataset_names, manifest
from gcbook.report import markup
from gcbook.report.cells import facts

PAPERS = {
    "deconvolution": "Wu et al. (2013a), blind deconvolution",
    "voxelwise": "Wu et al. (2013b), the voxel-wise connectome",
    "sampling": "Lin et al. (2014), fast sampling",
    "triple_network": "Wei et al. (2016), the triple network",
}
_USES = {
    "default": "Used by the default build",
    "full": "Added by the full build",
    "tests": "Used by tests only",
    "manual": "The papers' own public cohorts",
}


def pages(notebooks: Mapping[str, NotebookNode]) -> dict[str, str]:
    """MyST text by file name, for the book's pages to include."""
    return {
        "scorecard.md": scorecard(notebooks),
        "datasets.md": _datasets(),
    }


def scorecard(notebooks: Mapping[str, NotebookNode]) -> str:
    """A count of verdicts for each paper, then each paper's table of claims."""
    claims = {name: _claims(notebooks[name]) for name in PAPERS if name in notebooks}
    counts = []
    for name, rows in claims.items():
        count = Counter(row["Verdict"] for row in rows)
        verdicts = {v.capitalize(): count[v] for v in markup.VERDICTS.values()}
        counts.append({"Paper": PAPERS[name], **verdicts})
    parts = [markup.table(pd.DataFrame(counts))]
    for name, rows in claims.items():
        parts += [f"### [{PAPERS[name]}](notebooks/{name}.ipynb)", markup.table(pd.DataFrame(rows))]
    return "\n\n".join(parts) + "\n"


def _claims(notebook: NotebookNode) -> list[dict[str, str]]:
    columns = ("Claim", "Published", "Ours", "Data", "Verdict")  # a saved notebook sorts its keys
    return [
        {column: claim[column] for column in columns}
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for claim in facts(output).get("claims", [])
    ]


def _datasets() -> str:
    datasets = [manifest(name) for name in dataset_names()]
    parts = []
    for use, heading in _USES.items():
        parts += [f"## {heading}", *(_describe(d) for d in datasets if d.use == use)]
    return "\n\n".join(parts) + "\n"


def _describe(dataset: Manifest) -> str:
    facts = [dataset.shape, f"TR {dataset.tr:g} s" if dataset.tr else None, dataset.filtering]
    lines = {
        "Contents": "; ".join(fact for fact in facts if fact) + ".",
        "Source": dataset.obtain
        or (f"The PyPI wheel `{dataset.wheel.requirement}`." if dataset.wheel else "Pinned URLs."),
        "Terms": dataset.terms,
        "Credit": dataset.credit,
    }
    items = "\n".join(f"- {name}: {text}" for name, text in lines.items())
    return f"**`{dataset.name}`: {dataset.title}**\n\n{items}"
