import io
import os
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

from gcbook.io.results import write_record
from gcbook.parallel import in_background
from gcbook.parameters import validate
from gcbook.report.figures import drawn
from gcbook.report.saving import Products, staged

HOLD = """
import pathlib, sys
from gcbook.report.saving import staged
with staged(pathlib.Path(sys.argv[1]), True) as scratch:
    (scratch / "half.tsv").touch()
    print(flush=True)
    input()
"""


@pytest.mark.skipif(os.name != "posix", reason="needs file locks")
@pytest.mark.parametrize("exists", [False, True])
def test_a_killed_run_s_folder_is_cleared_and_a_live_one_s_is_not(tmp_path, exists):
    def run():
        with staged(output, True) as scratch:
            write_record(scratch, {})
        (output / "record.json").unlink()
        return len(list(tmp_path.rglob(".partial-*")))

    output = tmp_path / "out[1]"
    (tmp_path / ".partial-0123abcd-other").mkdir()
    if exists:
        output.mkdir()
    with subprocess.Popen([sys.executable, "-c", HOLD, output], stdin=-1, stdout=-1) as other:
        other.stdout.readline()
        assert run() == 2
        other.kill()
    assert run() == 1
    assert (tmp_path / ".partial-0123abcd-other").is_dir()


@pytest.mark.parametrize("layout", ["constrained", "tight", None])
def test_a_figure_is_saved_as_savefig_would_and_keeps_its_settings(layout):
    def draw():
        figure = Figure((3, 2), layout=layout)
        axes = figure.subplots()
        axes.plot([0, 1], label="outside")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return figure

    figure, expected = draw(), io.BytesIO()
    settings = figure.dpi, figure.get_layout_engine()
    products = Products("validity", validate("validity", {"output_dir": "unused"}))
    products.add_figure("line", figure)
    files = products.figures["line"]()
    draw().savefig(expected, format="png", dpi=300, bbox_inches="tight")
    saved, usual = (imread(io.BytesIO(b)) for b in (files["png"], expected.getvalue()))
    np.testing.assert_array_equal(saved, usual)
    assert files["pdf"].startswith(b"%PDF")
    assert (figure.dpi, figure.get_layout_engine()) == settings


@pytest.mark.parametrize(
    "change",
    [
        lambda axes: axes.axhline(0.5),
        lambda axes: axes.lines[0].remove(),
        lambda axes: axes.xaxis.label.set_color("red"),
        lambda axes: axes.get_xticklabels()[1].set_rotation(45),
        lambda axes: axes.figure.set_size_inches(2, 1),
    ],
)
def test_a_figure_that_changed_since_it_was_shown_is_drawn_again(change):
    axes = Figure((1, 1)).add_subplot(xlabel="time")
    axes.plot([0, 1])
    shown = drawn(axes.figure)[0]
    change(axes)
    assert drawn(axes.figure)[0].tobytes() != shown.tobytes()


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_background_work_gives_its_result_or_its_error(monkeypatch):
    monkeypatch.setenv("GCBOOK_THREADS", "2")
    result = in_background(os.getppid, fork=True)
    assert result() == result() == os.getpid()
    with pytest.raises(ZeroDivisionError):
        in_background(lambda: 1 / 0, fork=True)()
