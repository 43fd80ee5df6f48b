"""Run the benchmarks: `python -m tests.benchmarks [AREA ...]`.

With no area, all run and the table of the book's performance page is rewritten.
"""

import platform
import re
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import psutil

from gcbook.parallel import n_workers

HERE = Path(__file__).parent
TABLE = HERE.parents[1] / "book" / "benchmarks.md"
AREAS = {
    "granger": "Granger causality between regions",
    "deconvolution": "Blind deconvolution",
    "voxelwise": "The voxel-wise connectome",
    "communities": "Communities",
    "sampling": "Surrogate tests",
    "triple_network": "The group bootstrap",
    "network": "The directed network",
    "inputs": "Cleaning images",
    "studies": "Ten times the subjects",
}


def hardware():
    details = Path("/proc/cpuinfo")
    model = re.search("model name.*: (.*)", details.read_text()) if details.exists() else None
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "statsmodels"))
    return (
        f"Measured on {n_workers()} cores ({model[1] if model else platform.machine()}) with "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, under {platform.system()}; "
        f"Python {platform.python_version()}, {packages}."
    )


def amount(value, unit):
    number = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return number + unit if unit.startswith("×") else f"{number} {unit}"


def row(measured):
    bounds = {"≥": measured.at_least, "≤": measured.at_most}
    target = ", ".join(f"{sign} {bound:,g}" for sign, bound in bounds.items() if bound is not None)
    verdict = f"{target}: {'met' if measured.met else '**missed**'}" if target else "–"
    peer = f" Peer: {measured.peer}." if measured.peer else ""
    result = amount(measured.value, measured.unit)
    return f"| {measured.task} | **{result}** | {verdict} | {measured.method}{peer} |"


def main(chosen):
    if not set(chosen) <= set(AREAS):
        sys.exit(f"The areas are {', '.join(AREAS)}.")
    sections, all_met = [hardware()], True
    for area in chosen or AREAS:
        measurements = import_module(f"tests.benchmarks.bench_{area}").run()
        header = [f"## {AREAS[area]}\n", "| Task | Result | Target | Method |", "|---|---|---|---|"]
        sections.append("\n".join([*header, *map(row, measurements)]))
        print(sections[-1], end="\n\n", flush=True)
        all_met &= all(measured.met for measured in measurements)
    if not chosen:
        TABLE.write_text("\n\n".join(sections) + "\n", encoding="utf-8")
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
