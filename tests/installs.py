"""Install the package as users do, into a folder of its own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def python(*words, **options):
    done = subprocess.run(
        [sys.executable, *map(str, words)], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, site, *flags):
    """Returns the environment in which Python finds it."""
    flags = "--no-deps", "--no-build-isolation", *flags
    python("-m", "pip", "install", *flags, "-t", site, requirement)
    return {**os.environ, "PYTHONPATH": str(site)}
