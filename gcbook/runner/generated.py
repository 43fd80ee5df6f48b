"""The parts of the book that are written from its notebooks and manifests."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd
from nbformat import NotebookNode

from gcbook.io.manifests import Manifest, dataset_names, manifest
from gcbook.report import claims, markup
from gcbook.runner import verdicts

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
    rows = {name: verdicts.of(notebooks[name]) for name in PAPERS if name in notebooks}
    return {
        "verdicts.md": _counts(rows),
        "scorecard.md": _scorecard(rows),
        "datasets.md": _datasets(),
    }


def _counts(rows: Mapping[str, Sequence[claims.Row]]) -> str:
    """How many of each paper's own claims got each verdict."""
    counts = []
    for name, own in rows.items():
        count = Counter(row["verdict"] for row in own if row["source"] == "paper")
        counts.append({"Paper": PAPERS[name]} | {v.capitalize(): count[v] for v in markup.VERDICTS})
    return markup.table(pd.DataFrame(counts)) + "\n"


def _scorecard(rows: Mapping[str, Sequence[claims.Row]]) -> str:
    return "\n".join(
        f"## [{PAPERS[name]}](notebooks/{name}.ipynb)\n\n{claims.tables(own)}\n"
        for name, own in rows.items()
    )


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
