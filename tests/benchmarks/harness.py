"""What a benchmark reports, and how it takes time and memory."""

import io
import multiprocessing
import os
import re
import resource
import subprocess
import sys
import tarfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

import gcbook
from gcbook.paths import cache_dir

ROOT = Path(__file__).resolve().parents[2]
RELEASE, COMMIT = "v0.1.0", "77b85f2"


@dataclass(frozen=True)
class Measurement:
    """One row of the performance page."""

    task: str  # what was computed, with its size
    value: float
    unit: str  # "× faster", "× the peer's time", "s" or "GiB"
    peer: str  # what the ratio is to; "" for a plain time or memory figure
    method: str  # one sentence: how it was measured, with the raw times behind a ratio
    at_least: float | None = None  # a value out of bounds is pointed out, but not on the page
    at_most: float | None = None
    over_release: float | None = None  # the release's time over ours

    @property
    def met(self):
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def best_time(function, repeats=3):
    """The shortest wall time of `repeats` calls, in seconds. Warm up compiled code first."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def one_thread_time(function, repeats=3):
    """`best_time` for a loop of small fits, which more BLAS threads would only slow down."""
    with threadpool_limits(1):
        return best_time(function, repeats)


def in_turns(*measures, rounds=3):
    """The median of each function's figures, over rounds that call all of them in turn.

    A shared machine's speed drifts, so the two sides of a ratio must be measured side by side.
    """
    figures = [[np.hstack(measure()) for measure in measures] for _ in range(rounds)]
    for number, own in enumerate(figures, 1):
        print(f"Round {number}:", *(figure.round(3) for figure in own), flush=True)
    return [np.median(own, axis=0) for own in zip(*figures, strict=True)]


def isolated(function, *arguments):
    """Call a module-level function in a new process. Returns its result and peak memory in GiB."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, arguments).result()


def release():
    """The folder of the release's files, which are taken from git on first use."""
    folder = cache_dir() / "benchmarks" / RELEASE
    if not folder.exists():
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
        if archive.returncode:
            raise RuntimeError(f"The benchmarks need commit {COMMIT}. Run `git fetch --unshallow`.")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            wanted = [file for file in files if not file.name.startswith("tests")]
            files.extractall(folder.with_name("unfinished"), wanted, filter="data")
        folder.with_name("unfinished").rename(folder)
    return folder


def in_release(function, *arguments):
    """`isolated`, in a process whose `gcbook` is the release."""
    with patch.object(sys, "path", [str(release()), *sys.path]):
        return isolated(_from, release(), function, *arguments)


def environment(checkout=None, **variables):
    """The environment of a command that runs gcbook from that folder, by default this one."""
    return os.environ | {"PYTHONPATH": str(checkout or ROOT), **variables}


def fresh_cache(folder, shared=("data", "numba")):
    """A cache without subjects' results, but by default with the data and compiled kernels."""
    folder.mkdir()
    for kept in shared:
        (cache_dir() / kept).mkdir(parents=True, exist_ok=True)
        (folder / kept).symlink_to(cache_dir() / kept)
    return str(folder)


def _from(checkout, function, *arguments):
    assert Path(gcbook.__file__).is_relative_to(checkout), gcbook.__file__
    return function(*arguments)


def _with_peak(function, arguments):
    result = function(*arguments)
    if sys.platform == "linux":  # there, ru_maxrss starts from the parent's peak
        status = Path("/proc/self/status").read_text()
        return result, int(re.search(r"VmHWM:\s+(\d+)", status)[1]) / 2**20
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**30
