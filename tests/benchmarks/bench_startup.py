"""What `gcbook run` costs when there is almost nothing to compute."""

import resource
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.harness import RELEASE, Measurement, best_time, environment, in_turns, release
from tests.studies import save_tables

LIBRARIES = "import ipykernel.kernelapp, matplotlib.pyplot, numba, papermill, pandas, seaborn"
RUN = "-m gcbook run deconvolution -p data sub-* -p tr 2 -p simulations false -o out --overwrite"


def times(arguments, folder, checkout=None):
    """The wall and processor seconds of a Python command."""
    options = {"cwd": folder, "env": environment(checkout), "capture_output": True}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    wall = best_time(lambda: subprocess.run([sys.executable, *arguments], check=True, **options), 1)
    return wall, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def run():
    with tempfile.TemporaryDirectory() as name:
        save_tables(Path(name), [f"sub-{number}.csv" for number in range(3)], 150, list("abcde"))
        runs = [partial(times, RUN.split(), name, checkout) for checkout in (None, release())]
        for warm_up in runs:
            warm_up()
        (_, floor), (wall, ours), (_, earlier) = in_turns(
            partial(times, ["-c", LIBRARIES], name), *runs
        )
    return [
        Measurement(
            "`gcbook run deconvolution` on three tables of 5 regions × 150 volumes",
            ours / floor,
            "× the peer's time",
            "importing a kernel, papermill, pandas, matplotlib, seaborn and numba",
            f"Processor time: {ours:.1f} s against {floor:.1f} s, and "
            f"{earlier:.1f} s in {RELEASE}. The wait is {wall:.1f} s.",
            over_release=earlier / ours,
        )
    ]
