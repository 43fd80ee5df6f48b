"""A user's edited copy of a notebook, under `gcbook run`, plain papermill and a live kernel."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from click.testing import CliRunner
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from gcbook import InputError, Report, cli, datasets, load_results, load_study
from tests.studies import save_tables
from tools.refresh_notebooks import parameters_cell

SETUP = """
import matplotlib.pyplot as plt
import pandas as pd
import gcbook
gcbook.plot.use_style()
report = gcbook.Report("sampling", globals())
"""
DRAW = """
fig, ax = plt.subplots(figsize=(2, 1))
ax.imshow([[0, 1]])
plt.show()
"""
RECORD = """
report.figure(fig, "mine", "My caption.", main=True)
report.finding(f"Level {alpha}, cut {my_cut}, {regions}, {plt.get_cmap().name}.")
report.warn("Take care.")
"""


def tagged(cell, tag):
    cell.metadata.tags = [tag]
    return cell


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parameters = parameters_cell("sampling").replace("alpha = 0.05", "alpha = 0.01")
    parameters = parameters.replace("simulations = True", "simulations = False")
    cells = [
        new_markdown_cell("# My study\n\nMy own words."),
        new_code_cell("import matplotlib\nmatplotlib.rcParams['image.cmap'] = 'magma'\nmine = 3"),
        tagged(new_code_cell(f"{parameters}\nmy_cut = 1\nregions = 'a,b'"), "parameters"),
        new_code_cell(SETUP),
        new_markdown_cell("## First"),
        new_code_cell("print('<printed>')\npd.DataFrame({'shown': [41]})"),
        tagged(new_markdown_cell("## Simulated"), "simulation"),
        tagged(new_code_cell("# run if: simulations\n1 / 0"), "simulation"),
        new_markdown_cell("<!-- run if: my_cut > 99 -->\n## Never"),
        new_code_cell("# run if: my_cut > 99\n1 / 0"),
        new_markdown_cell("## Second"),
        new_code_cell(DRAW),
        new_code_cell(RECORD),
        new_code_cell("report.finish()"),
    ]
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, "mine.ipynb")
    return notebook


def gcbook(line):
    return CliRunner().invoke(cli.main, line.split())


def check_report(folder, cut, printed="<printed>"):
    results = load_results(folder)
    page = BeautifulSoup(results.report.read_text(encoding="utf-8"), "html.parser")
    finding, text = f"Level 0.01, cut {cut}, ['a', 'b'], magma.", page.body.get_text()
    summary = page.find(id="summary")
    assert finding in summary.get_text() and "Take care." in summary.get_text()
    assert summary.img["alt"] == "My caption." and "Figure 1." in summary.figure.get_text()
    headings = ["About this analysis", "First", "Second"]
    assert [link.get_text() for link in page.nav.select("a")] == headings
    order = ["Summary", "Contents", "My own words", "First", printed, "41", "Second", finding]
    assert sorted(order, key=text.rindex) == order
    assert "Skipped" not in text
    assert results.parameters["alpha"] == 0.01
    assert Image.open(results.figures["mine.png"]).info["dpi"][0] == pytest.approx(300, abs=0.1)
    return results


def test_gcbook_run_takes_a_copy_with_its_own_parameters_and_later_cells(copy):
    copy.cells.append(tagged(new_code_cell("1 / 0"), "own-data"))
    copy.cells.append(new_code_cell("report.table({'late': 1}, 'late', 'After the end.')"))
    nbformat.write(copy, "mine.ipynb")
    assert gcbook("run mine.ipynb -p my_cut 2 -o out").exit_code == 0
    results = check_report("out", 2)
    assert "late" in results.tables and "After the end." in results.report.read_text()
    kept = nbformat.read("out/sampling.ipynb", as_version=4).cells
    assert [c.id for c in kept if c.id != "injected-parameters"] == [c.id for c in copy.cells]
    assert "mine.ipynb" in gcbook("run sampling -f out/record.json -o no").output
    assert gcbook("run out/sampling.ipynb -f out/record.json -o again").exit_code == 0
    check_report("again", 2)
    assert "Did you mean 'alpha'" in gcbook("run mine.ipynb -p alhpa 0.1 -o no").output


def test_plain_papermill_reports_the_copys_prose(copy, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "mine.ipynb").rename("elsewhere/mine.ipynb")
    words = "-m papermill elsewhere/mine.ipynb elsewhere/done.ipynb -p output_dir out -p my_cut 5"
    words += " -p regions [a,b] -p slower_trs [1,2.5] -p group_column null"
    subprocess.run([sys.executable, *words.split()], check=True, capture_output=True)
    given = check_report("out", 5).parameters
    assert (given["slower_trs"], given["group_column"]) == ([1, 2.5], None)


def test_a_live_kernel_keeps_an_unsaved_edit_under_its_heading_and_the_last_run_of_a_cell(copy):
    copy.cells[2].source += "\noutput_dir = 'out'\nlow_pas = 0.1"
    copy.cells[5].source = copy.cells[5].source.replace("<printed>", "<edited>")
    copy.cells += [new_code_cell(cell.source) for cell in copy.cells[-3:]]
    NotebookClient(copy).execute()
    text = check_report("out", 1, "<edited>").report.read_text()
    assert text.count("Take care.") == text.count("<figure>") == 2  # in the summary, and in place
    assert "Did you mean <code>low_pass</code>" in text


def test_a_copy_of_the_first_release_gets_one_clear_message(copy):
    copy.cells[3].source = "from gcbook.chapters.study import load_regions"
    nbformat.write(copy, "mine.ipynb")
    assert "Copy the chapter again" in gcbook("run mine.ipynb -o out").output
    with pytest.raises(ImportError, match="Copy the chapter again"):
        exec(copy.cells[3].source)
    nbformat.write(new_notebook(), "empty.ipynb")
    assert "needs a cell tagged `parameters`" in gcbook("run empty.ipynb -o out").output


def test_a_copy_that_lost_its_own_data_cell_is_refused(copy, monkeypatch):
    loads = tagged(new_code_cell("cohort = gcbook.datasets.hcp()"), "stand-in")
    copy.cells = [*copy.cells[:4], loads, new_code_cell("report.describe(cohort)"), copy.cells[-1]]
    nbformat.write(copy, "mine.ipynb")
    assert "has no cell that reads it" in gcbook("run mine.ipynb -p data study -o out").output
    monkeypatch.setattr(Report, "latest", None)
    report = Report("sampling", {"data": "study", "output_dir": "out"})  # as under plain papermill
    report.describe(datasets.hcp())
    with pytest.raises(InputError, match="has no cell that reads it"):
        report.finish()
    assert not Path("out").exists()


def test_example_data_are_never_labelled_as_the_users(tmp_path, capsys, monkeypatch):
    def label():
        capsys.readouterr()
        report.table({"a": 1}, "table", "A caption.")
        return re.search("gcbook-kind gcbook-([a-z-]+)", capsys.readouterr().out)[1]

    monkeypatch.setattr(Report, "latest", None)
    save_tables(tmp_path, ["a.csv"])
    report = Report("network", {"data": str(tmp_path)})
    example = datasets.hcp()
    assert label() == "stand-in"
    load_study(tmp_path, tr=2)
    assert label() == "own"
    report.describe(example.select(example.subjects[:2]))
    assert "not your data" in capsys.readouterr().out and label() == "stand-in"
