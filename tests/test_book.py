"""The book as an installed wheel renders it, opened from disk in a real browser."""

import os
import re
import shutil
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from gcbook import load_results
from gcbook.parameters import CHAPTERS
from gcbook.paths import notebook_path
from tests.executing import excerpt
from tests.installs import ROOT, install, python
from tests.studies import save_tables

CLIPPED_TABLES = """[...document.querySelectorAll('.gcbook-table')]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.innerText.slice(0, 60))"""
SETTLED_WIDTH = """() => {
    document.getAnimations().forEach(transition => transition.finish());
    return document.documentElement.scrollWidth}"""


def files(folder):
    return {path.relative_to(folder): path.stat().st_mtime_ns for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Where it is installed, its files at first, a working folder, and its command."""
    site, work = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("work")
    python("-m", "hatchling", "build", "-t", "wheel", "-d", work, cwd=ROOT)
    environment = install(next(work.glob("*.whl")), site)

    def gcbook(line):
        python("-m", "gcbook", *line.split(), cwd=work, env=environment)

    return SimpleNamespace(site=site, files=files(site), work=work, gcbook=gcbook)


@pytest.fixture(scope="module")
def pages(wheel):
    """Each page of the book, parsed, by its path."""
    wheel.gcbook("build --no-execute")
    html = wheel.work / "gcbook_build/html"
    paths = [path for path in html.rglob("*.html") if "_static" not in path.parts]
    return {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}


def named(pages, name):
    return next(soup for path, soup in pages.items() if path.as_posix().endswith(name))


def test_a_wheel_holds_the_whole_package_and_no_built_book(wheel):
    package = [path for path in ROOT.glob("gcbook/**/*.*") if "__pycache__" not in path.parts]
    assert {path.relative_to(ROOT) for path in package} <= set(wheel.files)
    assert not any("_build" in path.parts for path in wheel.files)


def test_a_wheel_builds_the_book_and_runs_a_study_without_touching_its_own_files(wheel, pages):
    assert "scorecard" in str(named(pages, "html/index.html"))
    save_tables(wheel.work, [f"sub-{number}.csv" for number in range(4)])
    notebook = excerpt("sampling", "load-own", "steps", "describe", "finish")
    compiles = "gcbook.simulate.simulate_var([[0.5]], 9)"  # numba would cache it in the package
    notebook.cells.append(nbformat.v4.new_code_cell(compiles))
    nbformat.write(notebook, wheel.work / "mine.ipynb")
    wheel.gcbook("run mine.ipynb -p data sub-*.csv -p tr 2 -o out")
    assert len(load_results(wheel.work / "out").record["inputs"]) == 4
    assert files(wheel.site) == wheel.files


def test_every_local_link_and_anchor_resolves(pages):
    anchors = {path: {tag["id"] for tag in soup.find_all(id=True)} for path, soup in pages.items()}
    checked = 0
    for path, soup in pages.items():
        for element in soup.select("[href], [src]"):
            link = urlsplit(element.get("href") or element.get("src") or "")
            if link.scheme:
                continue
            target = (path.parent / url2pathname(link.path)).resolve() if link.path else path
            assert target.exists(), f"{path.name} links to {link.path}"
            if link.fragment and target in pages:
                assert unquote(link.fragment) in anchors[target], (path.name, link.geturl())
            checked += 1
    assert checked > 500


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_page_hands_out_its_whole_notebook_and_shows_its_recorded_sections(pages, chapter):
    ((path, soup),) = (i for i in pages.items() if i[0].match(f"notebooks/{chapter}.html"))
    download = path.parent / soup.select_one("a.btn-download-source-button")["href"]
    assert download.read_bytes() == notebook_path(chapter).read_bytes()
    note = next(n for n in soup.select(".note") if "recorded there" in n.get_text())
    assert note.find_parent("section").select(".gcbook-caption")
    numbers = re.findall(r"<b>Figure (\d+)\.</b>", str(soup))
    assert numbers == [str(number + 1) for number in range(len(numbers))]
    assert "Skipped. This cell" not in soup.get_text()


def test_the_scorecard_holds_every_chapters_claims(pages):
    front = [row.get_text("|") for row in named(pages, "html/scorecard.html").select("tr")]
    for chapter in set(CHAPTERS) - {"validity", "network"}:
        verdicts = named(pages, f"notebooks/{chapter}.html").select("td .gcbook-verdict")
        assert len(verdicts) >= 5
        assert all(verdict.find_parent("tr").get_text("|") in front for verdict in verdicts)


def test_maths_renders_pages_fit_and_nothing_comes_from_the_network(pages):
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program and not os.environ.get("CI"):
        pytest.skip("needs Chromium or Chrome on the PATH")
    formulas, problems = 0, []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(offline=True)
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
        for path, soup in pages.items():
            page.set_viewport_size({"width": 1280, "height": 900})
            page.goto(path.as_uri())
            if soup.select(".math"):
                page.wait_for_function("!document.querySelector('.math:not(:has(mjx-container))')")
                assert page.locator("mjx-merror").count() == 0, path.name
                formulas += page.locator("mjx-container").count()
            assert page.evaluate("document.documentElement.scrollWidth") <= 1280, path.name
            assert page.evaluate(CLIPPED_TABLES) == [], path.name
            page.set_viewport_size({"width": 390, "height": 900})
            assert page.evaluate(SETTLED_WIDTH) <= 390, path.name
        browser.close()
    assert problems == []
    assert formulas > 50
