"""The runner's own behaviour, on a small notebook that stands in for a chapter."""

import base64
import io
import json
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from gcbook import cli, load_results
from gcbook.runner import book, run
from tests.executing import execute_here
from tools.refresh_notebooks import parameters_cell

LABEL = "<script>alert(1)</script> $x_{ \"'); print('"
START = f"""
import warnings
import matplotlib.pyplot as plt
import numpy as np
import gcbook
report = gcbook.Report("validity", globals())
label = {LABEL!r}
"""
WORK = """
from dataclasses import replace
from pathlib import Path
figure, axes = plt.subplots(figsize=(2, 1))
axes.set(title=label, yscale="log")
report.figure(figure, "plot", label, kind="own", numbers={"a": 1})
draws = np.random.default_rng(seed).random(2)
report.table({label: draws[0], "007": draws[1]}, "draws", label, kind="own")
warnings.warn("Mind " + label, gcbook.InputWarning)
cohort = gcbook.Cohort.from_series([np.eye(3)], 2)
report.describe(replace(cohort, files=(Path("input.csv"),)))
report.method("We used Granger causality [@granger1969].")
report.finish()
"""
DRAW = """
figure, axes = plt.subplots(figsize=(2, 1), dpi=100, layout="constrained")
log = open("drawn", "w", buffering=1)
figure.canvas.mpl_connect("draw_event", lambda event: print(type(event.renderer), file=log));
"""
RECORD = "report.figure(figure, 'empty', 'Empty.')\nfigure.clear()"
TELL = "import sys\nreport.say(output_dir)\nreport.say(sys.executable)"
AWKWARD_NAME = "é{seed}\"+str(1)+'"


def use_toy(folder, monkeypatch):
    """Work in the folder. Returns a function that puts cells in the place of every chapter."""
    monkeypatch.chdir(folder)
    monkeypatch.setenv("GCBOOK_CACHE", str(folder / "cache"))
    (folder / "input.csv").write_text("1\n")
    for module in book, run:
        monkeypatch.setattr(module, "notebook_path", lambda chapter: folder / "toy.ipynb")

    def write(*sources):
        cells = [
            new_markdown_cell("# Toy"),
            new_code_cell(parameters_cell("validity"), metadata={"tags": ["parameters"]}),
            *map(new_code_cell, sources),
            new_code_cell("report.say('Simulating')", metadata={"tags": ["simulation"]}),
        ]
        kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
        nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), "toy.ipynb")

    return write


@pytest.fixture
def toy(tmp_path, monkeypatch):
    return use_toy(tmp_path, monkeypatch)


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(run, "execute", partial(execute_here, save_figures=True))


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """The results of one run in a real kernel, with two cores and a decoy for its Python."""
    folder = tmp_path_factory.mktemp("first")
    other = folder / "jupyter/kernels/python3/kernel.json"
    other.parent.mkdir(parents=True)
    other.write_text(json.dumps({"argv": ["false"], "display_name": "x", "language": "python"}))
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.setenv("JUPYTER_PATH", str(folder / "jupyter"))
        monkeypatch.setenv("GCBOOK_THREADS", "2")
        use_toy(folder, monkeypatch)(START, DRAW, RECORD, TELL, WORK)
        result = gcbook(f"run validity -p seed 7 -p simulations false -o {AWKWARD_NAME}")
    assert result.exit_code == 0, result.output
    return load_results(folder / AWKWARD_NAME)


def gcbook(line):
    return CliRunner().invoke(cli.main, line.split())


def shown_by(source, results):
    cells = nbformat.read(results.folder / "validity.ipynb", as_version=4).cells
    (cell,) = (cell for cell in cells if cell.source == source)
    return [output.data for output in cell.outputs]


def test_a_run_is_saved_as_text(first):
    report = first.report.read_text()
    assert "<script" not in report and "Mind &lt;script&gt;" in report
    assert "Simulating" not in report and "(Granger, 1969)" in report
    assert list(first.tables["draws"].name) == [LABEL, "007"]
    assert set(first.figures) == {"plot.png", "plot.pdf", "empty.png", "empty.pdf"}
    assert first.record["seed"] == 7 and "validity.ipynb" in first.record["outputs"]


def test_a_parameter_reaches_the_notebook_as_text(first):
    assert shown_by(TELL, first)[0]["text/plain"] == str(first.folder.with_name(AWKWARD_NAME))


def test_another_python3_kernel_is_not_used(first):
    assert shown_by(TELL, first)[1]["text/plain"] == sys.executable


def test_a_figure_is_drawn_once_for_each_format_and_the_page_shows_the_png(first):
    assert len(first.folder.with_name("drawn").read_text().splitlines()) == 2
    assert b"/FontFile2" in first.figures["empty.pdf"].read_bytes()  # as it was when recorded
    (shown,) = shown_by(DRAW, first)
    page = io.BytesIO(base64.b64decode(shown["image/png"]))
    with Image.open(page) as small, Image.open(first.figures["empty.png"]) as large:
        assert small.width == round(large.width / 3)
    assert shown["text/plain"] == "<Figure size 200x100 with 1 Axes>"


def test_a_run_repeats_from_its_record_until_an_input_changes(first, toy, no_kernel):
    toy(START, WORK)
    shutil.copy(first.folder / "record.json", ".")
    assert gcbook("run validity -f record.json -o again").exit_code == 0
    assert load_results("again").tables["draws"].equals(first.tables["draws"])
    first.folder.with_name("input.csv").write_text("2\n")
    assert "input.csv' changed" in gcbook("run validity -f record.json -o no").output


def test_earlier_results_are_replaced_only_when_asked_and_other_files_never(toy, no_kernel):
    toy(START, WORK)
    gcbook("run validity -o out")
    Path("out/notes.txt").write_text("mine")
    refused = gcbook("run validity -p seed 1 -o out")
    assert refused.exit_code == 1 and "--overwrite" in refused.output
    toy(START, "1 / 0")
    assert gcbook("run validity -p seed 1 -o out --overwrite").exit_code == 1
    assert "draws" in load_results("out").tables
    toy(START, "report.finish()")
    assert gcbook("run validity -p seed 1 -o out --overwrite").exit_code == 0
    assert json.loads(Path("out/record.json").read_text())["seed"] == 1
    left = {path.name for path in Path("out").rglob("*") if path.is_file()}
    assert left == {"notes.txt", "record.json", "report.html", "validity.ipynb"}


def test_a_failed_run_names_the_cell_and_cause_and_leaves_no_folder(toy, tmp_path):
    toy("share = 1 / 0")
    result = gcbook("run validity -o out")
    assert result.exit_code == 1
    assert "`share = 1 / 0`" in result.output and "ZeroDivisionError" in result.output
    assert {path.name for path in tmp_path.iterdir()} == {"cache", "input.csv", "toy.ipynb"}


def test_a_failed_build_leaves_the_last_book(toy, tmp_path, monkeypatch):
    toy("share = 1 / 0")
    monkeypatch.setattr(book, "in_checkout", lambda: False)
    monkeypatch.setattr(book, "CHAPTERS", ["validity"])
    monkeypatch.setattr(book.downloads, "needed", lambda full: [])
    page = tmp_path / "gcbook_build/html/index.html"
    page.parent.mkdir(parents=True)
    page.write_text("the last good book")
    result = gcbook("build")
    assert result.exit_code == 1 and "validity notebook stopped in cell" in result.output
    monkeypatch.setattr(book, "resource", lambda name: tmp_path / name)
    Path("book").mkdir()
    Path("book/_config.yml").write_text("only_build_toc_files: true")
    Path("book/_toc.yml").write_text("format: jb-book\nroot: index")
    Path("book/index.md").write_text("# A book\n\nSphinx only warns of [this](nowhere.md).")
    result = gcbook("build --no-execute")
    assert result.exit_code == 1 and re.search("(?s)could not render.*nowhere", result.output)
    assert page.read_text() == "the last good book"
    assert list(page.parent.parent.iterdir()) == [page.parent]


@pytest.mark.parametrize(
    ("at_start", "said", "printed"),
    [
        ("import sys; sys.modules['ipykernel'] = None", "exited with code 1", "'ipykernel"),
        ("import os; os.kill(os.getpid(), 4)", "Illegal instruction", ""),
        ("import os; os.kill(os.getpid(), 9)", "lack of memory", ""),
        ("import time; time.sleep(60)", "set GCBOOK_WAIT", ""),
    ],
)
def test_a_kernel_that_does_not_start_says_why(toy, monkeypatch, capfd, at_start, said, printed):
    toy()
    Path("sitecustomize.py").write_text(at_start)
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()))
    monkeypatch.setenv("GCBOOK_WAIT", "1" if "sleep" in at_start else "")
    result = gcbook("run validity -o out")
    assert result.exit_code == 1 and said in result.output
    assert ("memory" in result.output) == ("memory" in said)
    assert printed in capfd.readouterr().err


def test_plain_papermill_refuses_a_misspelt_parameter(toy):
    toy('import gcbook\ngcbook.Report("validity", globals())')
    command = [sys.executable, "-m", "papermill", "toy.ipynb", "done.ipynb", "-p", "sead", "3"]
    failed = subprocess.run(command, capture_output=True, text=True)
    assert failed.returncode != 0 and "Did you mean 'seed'" in failed.stderr
