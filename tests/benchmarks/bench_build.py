"""The default build, with the data fetched but nothing compiled or computed."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.harness import (
    RELEASE,
    ROOT,
    Measurement,
    best_time,
    environment,
    fresh_cache,
    in_turns,
    release,
)


def cold_time(checkout):
    """Seconds to build a copy of that folder's book."""
    with tempfile.TemporaryDirectory() as name:
        copy, cache = Path(name, "copy"), fresh_cache(Path(name, "cache"), ["data"])
        shutil.copytree(checkout, copy, ignore=shutil.ignore_patterns(".*", "_build", "tests"))
        command = [sys.executable, "-m", "gcbook", "build"]
        options = {"cwd": copy, "env": environment(copy, GCBOOK_CACHE=cache)}
        return best_time(
            lambda: subprocess.run(command, check=True, capture_output=True, **options), 1
        )


def run():
    subprocess.run([sys.executable, "-m", "gcbook", "data", "fetch"], check=True)
    (earlier,), (ours,) = in_turns(
        lambda: [cold_time(release())], lambda: [cold_time(ROOT)], rounds=2
    )
    return [
        Measurement(
            "`gcbook build`, six chapters",
            ours,
            "s",
            "",
            "Two rounds, with the data fetched and an otherwise empty cache, so with compiling. "
            f"The five chapters of {RELEASE} took {earlier:.0f} s.",
            over_release=earlier / ours,
        )
    ]
