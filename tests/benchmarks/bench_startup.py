"""What `gcbook run` costs when there is almost nothing to compute."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.harness import RELEASE, Measurement, best_time, environment, release
from tests.studies import save_tables

LIBRARIES = "import ipykernel.kernelapp, matplotlib.pyplot, numba, papermill, pandas, seaborn"
RUN = "-m gcbook run deconvolution -p data sub-* -p tr 2 -p simulations false -o out --overwrite"


def warm_times(arguments, folder, checkout=None):
    """The least wall and processor seconds of three runs of a Python command."""

    def command():
        options = {"cwd": folder, "env": environment(checkout), "capture_output": True}
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, *arguments], check=True, **options)
        used.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)

    used = []
    return best_time(command), min(used)


def run():
    with tempfile.TemporaryDirectory() as name:
        save_tables(Path(name), [f"sub-{number}.csv" for number in range(3)], 150, list("abcde"))
        _, floor = warm_times(["-c", LIBRARIES], name)
        _, earlier = warm_times(RUN.split(), name, release())
        wall, ours = warm_times(RUN.split(), name)
    return [
        Measurement(
            "`gcbook run deconvolution` on three tables of 5 regions × 150 volumes",
            ours / floor,
            "× the peer's time",
            "importing a kernel, papermill, pandas, matplotlib, seaborn and numba",
            f"Processor time, best of three: {ours:.1f} s against {floor:.1f} s, and "
            f"{earlier:.1f} s in {RELEASE}. The wait is {wall:.1f} s.",
            over_release=earlier / ours,
        )
    ]
