"""Progress in logs and on terminals, from a script and from a notebook's kernel."""

import io
import os
import re
import subprocess
import sys
import time

import pytest

from gcbook import parallel

WORK = """
import time
import beside_the_notebook
from gcbook import parallel
parallel._SECONDS_A_LINE = 0.05
for _ in parallel.progress(range(3), "Waiting"):
    time.sleep({})
"""
RUN = """
from nbformat.v4 import new_code_cell, new_notebook
from gcbook.runner.execute import execute
print(execute(new_notebook(cells=[new_code_cell({!r})]), "toy", {{}}).cells[0].outputs)
"""


@pytest.fixture
def run_notebook(tmp_path):
    def run(pause, stderr):
        (tmp_path / "beside_the_notebook.py").touch()
        command = [sys.executable, "-c", RUN.format(WORK.format(pause))]
        paths = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        done = subprocess.run(command, cwd=tmp_path, env=paths, stdout=-1, stderr=stderr)
        assert done.stdout.strip() == b"[]"  # the notebook itself holds no progress

    return run


def test_a_log_gets_plain_lines_from_long_work_only(monkeypatch):
    monkeypatch.setattr(sys, "stderr", log := io.StringIO())
    assert list(parallel.progress(range(3), "Quick")) == [0, 1, 2]
    monkeypatch.setattr(parallel, "_SECONDS_A_LINE", 0.01)
    for _ in parallel.progress(range(2), "Outer"):
        for _ in parallel.progress(range(1), "Inner"):
            time.sleep(0.03)
    lines = ["Inner: 1 of 1", "Outer: 1 of 2", "Inner: 1 of 1", "Outer: 2 of 2"]
    assert re.sub(r" after \d\d:\d\d", "", log.getvalue()) == "\n".join(lines) + "\n"


def test_a_kernel_s_progress_reaches_the_log_of_the_command(run_notebook, tmp_path):
    with (tmp_path / "log").open("w") as log:
        print("earlier", file=log, flush=True)
        run_notebook(0.1, log)
    text = (tmp_path / "log").read_bytes().decode()
    assert text.startswith("earlier\n") and "\r" not in text
    assert re.findall(r"^Waiting: (\d) of 3 after", text, re.M) == ["1", "2", "3"]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_kernel_s_progress_is_a_bar_on_a_terminal(run_notebook):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    run_notebook(0.8, terminal)
    os.write(terminal, b"end")
    assert b"\rWaiting: 100%|" in os.read(screen, 10_000)
    os.close(screen), os.close(terminal)
