"""What a benchmark reports, and how it takes time and memory."""

import multiprocessing
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from gcbook.paths import cache_dir

ROOT = Path(__file__).resolve().parents[2]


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


def environment(checkout=None, **variables):
    """The environment of a command that runs gcbook from that folder, by default this one."""
    return os.environ | {"PYTHONPATH": str(checkout or ROOT), **variables}


def command_cost(arguments, folder, **variables):
    """Run gcbook there. Returns the seconds, the peak GiB summed over its processes, and stderr."""
    command, env = [sys.executable, "-m", "gcbook", *arguments.split()], environment(**variables)
    with tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, cwd=folder, env=env, stdout=subprocess.DEVNULL, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.1)
        seconds = time.perf_counter() - start
        log.seek(0)
        return seconds, peak / 2**30, log.read()


def fresh_cache(folder, shared=("data", "numba")):
    """A cache without subjects' results, but by default with the data and compiled kernels."""
    folder.mkdir()
    for kept in shared:
        (cache_dir() / kept).mkdir(parents=True, exist_ok=True)
        (folder / kept).symlink_to(cache_dir() / kept)
    return str(folder)


def _with_peak(function, arguments):
    result = function(*arguments)
    if sys.platform == "linux":  # there, ru_maxrss starts from the parent's peak
        status = Path("/proc/self/status").read_text()
        return result, int(re.search(r"VmHWM:\s+(\d+)", status)[1]) / 2**20
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**30
