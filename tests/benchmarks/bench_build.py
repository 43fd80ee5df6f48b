"""The default build, with the data fetched but nothing compiled or computed, and then again."""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nbformat

from tests.benchmarks.harness import ROOT, Measurement, best_time, environment, fresh_cache


def build_times(edited):
    """Seconds to build a copy of the book, and again once a chapter is `edited`."""
    with tempfile.TemporaryDirectory() as name:
        copy, cache = Path(name, "copy"), fresh_cache(Path(name, "cache"), ["data"])
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "_build", "tests"))
        command = [sys.executable, "-m", "gcbook", "build"]
        options = {"cwd": copy, "env": environment(copy, GCBOOK_CACHE=cache)}
        build = partial(subprocess.run, command, check=True, capture_output=True, **options)
        whole = best_time(build, 1)
        path = copy / "notebooks" / f"{edited}.ipynb"
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell("pass"))
        nbformat.write(notebook, path)
        return whole, best_time(build, 1)


def run():
    subprocess.run([sys.executable, "-m", "gcbook", "data", "fetch"], check=True)
    whole, again = build_times("network")
    cold = "With the data fetched and an otherwise empty cache, so with compiling."
    changed = "A cell added to the network chapter, which is executed before the book is rendered."
    return [
        Measurement("`gcbook build`, six chapters", whole, "s", "", cold),
        Measurement("The same after one chapter changed", again, "s", "", changed),
    ]
