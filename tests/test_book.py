"""The rendered book, opened from disk in a real browser."""

import os
import re
import shutil
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from gcbook.parameters import CHAPTERS
from gcbook.paths import notebook_path
from gcbook.runner.book import render, saved_notebooks

CLIPPED_TABLES = """[...document.querySelectorAll('.gcbook-table')]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.innerText.slice(0, 60))"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    """Each page of the book, parsed, by its path."""
    html = tmp_path_factory.mktemp("book") / "html"
    render(saved_notebooks(), html)
    paths = [path for path in html.rglob("*.html") if "_static" not in path.parts]
    return {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}


def named(pages, name):
    return next(soup for path, soup in pages.items() if path.as_posix().endswith(name))


def test_every_local_link_and_anchor_resolves(pages):
    checked = 0
    for path, soup in pages.items():
        for element in soup.select("[href], [src]"):
            link = urlsplit(element.get("href") or element.get("src") or "")
            if link.scheme:
                continue
            target = (path.parent / url2pathname(link.path)).resolve() if link.path else path
            assert target.exists(), f"{path.name} links to {link.path}"
            if link.fragment and target in pages:
                assert pages[target].find(id=unquote(link.fragment)), (path.name, link.geturl())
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


@pytest.mark.parametrize("width", [1280, 390])
def test_maths_renders_pages_fit_and_nothing_comes_from_the_network(pages, width):
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program and not os.environ.get("CI"):
        pytest.skip("needs Chromium or Chrome on the PATH")
    formulas, problems = 0, []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
        for path, soup in pages.items():
            page.goto(path.as_uri())
            if soup.select(".math"):
                page.wait_for_function("!document.querySelector('.math:not(:has(mjx-container))')")
                assert page.locator("mjx-merror").count() == 0, path.name
                formulas += page.locator("mjx-container").count()
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path.name
            assert width < 1000 or page.evaluate(CLIPPED_TABLES) == [], path.name
        browser.close()
    assert problems == []
    assert formulas > 50
