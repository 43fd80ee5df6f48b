"""Run the benchmarks: `python -m tests.benchmarks [AREA ...]`.

Each area rewrites its section of the book's performance page. The long areas run only by name.
"""

import os
import platform
import re
import sys
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import psutil

from gcbook.parallel import n_workers
from gcbook.paths import cache_dir
from tests.benchmarks.harness import ROOT, isolated

TABLE = ROOT / "book" / "benchmarks.md"
AREAS = {
    "granger": "Granger causality between regions",
    "voxelwise": "The voxel-wise connectome",
    "deconvolution": "Blind deconvolution",
    "communities": "Communities",
    "sampling": "Surrogate tests",
    "triple_network": "The group bootstrap",
    "inputs": "Reading and cleaning",
    "startup": "A small run",
    "groups": "Group tests",
    "network": "The directed network",
    "cohorts": "The network of a large study",
    "studies": "Larger studies",
    "build": "Building the book",
}
LONG = ("network", "cohorts", "studies", "build")


def as_users_have_it():
    """Let the processes that are measured use all cores, and keep their compiled Python."""
    for name in ("GCBOOK_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.pop(name, None)
    if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
        os.environ.setdefault("PYTHONPYCACHEPREFIX", str(cache_dir() / "benchmarks" / "bytecode"))


def hardware():
    details = Path("/proc/cpuinfo")
    text = details.read_text() if details.exists() else ""
    model = re.search(r"cpu family\s*: (\d+)[^@]*?model name\s*: (.*)", text)
    # A virtual machine may give several generations of processor one name.
    processor = f"{model[2]}, family {model[1]}" if model else platform.machine()
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba"))
    return (
        f"Measured on {n_workers()} cores ({processor}) with "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, under {platform.system()}; "
        f"Python {platform.python_version()}, {packages}."
    )


def amount(value, unit):
    number = f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
    return number + unit if unit.startswith(("×", "%")) else f"{number} {unit}"


def section(title, measurements):
    lines = ["| Task | Result | Peer | Method |", "|---|---|---|---|"]
    for one in measurements:
        cells = one.task, f"**{amount(one.value, one.unit)}**", one.peer or "–", one.method
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join([f"## {title}\n", *lines])


def rewrite(title, text):
    """Replace one section of the page. One from another machine is labelled as such."""
    machine, *parts = re.split(r"\n+(?=## )", TABLE.read_text(encoding="utf-8").strip())
    sections = {part.partition("\n")[0].removeprefix("## "): part for part in parts}
    for name, part in sections.items():
        if machine != hardware() and "\nMeasured on" not in part:
            sections[name] = f"{part}\n\n{machine}"
    sections[title] = text
    kept = [sections[name] for name in AREAS.values() if name in sections]
    TABLE.write_text("\n\n".join([hardware(), *kept]) + "\n", encoding="utf-8")


def main(chosen):
    if not set(chosen) <= set(AREAS):
        sys.exit(f"The areas are {', '.join(AREAS)}.")
    as_users_have_it()
    for area in chosen or [area for area in AREAS if area not in LONG]:
        start = time.perf_counter()
        measurements = isolated(import_module(f"tests.benchmarks.bench_{area}").run)[0]
        text = section(AREAS[area], measurements)
        rewrite(AREAS[area], text)
        print(text, f"\n{area} took {time.perf_counter() - start:.0f} s.", sep="\n")
        short = [f"Short of its aim: {one.task}" for one in measurements if not one.met]
        print(*short, "", sep="\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
