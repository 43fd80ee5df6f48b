"""What `gcbook run` costs when there is almost nothing to compute."""

import resource
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.harness import Measurement, best_time, environment, in_turns
from tests.studies import save_tables

LIBRARIES = "import ipykernel.kernelapp, matplotlib.pyplot, numba, papermill, pandas, seaborn"
RUN = "-m gcbook run deconvolution -p data sub-* -p tr 2 -p simulations false -o out --overwrite"


def times(arguments, folder):
    """The wall and processor seconds of a Python command."""
    options = {"cwd": folder, "env": environment(), "capture_output": True}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    wall = best_time(lambda: subprocess.run([sys.executable, *arguments], check=True, **options), 1)
    return wall, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def run():
    with tempfile.TemporaryDirectory() as name:
        save_tables(Path(name), [f"sub-{number}.csv" for number in range(3)], 150, list("abcde"))
        small_run = partial(times, RUN.split(), name)
        small_run()
        (_, floor), (wall, ours) = in_turns(partial(times, ["-c", LIBRARIES], name), small_run)
    return [
        Measurement(
            "`gcbook run deconvolution` on three tables of 5 regions × 150 volumes",
            ours / floor,
            "× the peer's time",
            "importing a kernel, papermill, pandas, matplotlib, seaborn and numba",
            f"Processor time: {ours:.1f} s against {floor:.1f} s. The wait is {wall:.1f} s.",
        )
    ]
