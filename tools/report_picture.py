"""Draw the README's picture: the top of the network chapter's report on the example data.

Usage: python tools/report_picture.py   (needs Chromium or Chrome on the PATH)
"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from gcbook.paths import resource
from gcbook.runner.run import run

PICTURE = resource("book") / "_static" / "report.png"

with tempfile.TemporaryDirectory() as folder:
    report = run("network", Path(folder, "out"), {"simulations": False})
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("google-chrome")
        page = playwright.chromium.launch(executable_path=program).new_page(offline=True)
        page.set_viewport_size({"width": 1000, "height": 2000})
        page.goto(report.as_uri())
        figure = page.locator("img").first.bounding_box()
        end = figure["y"] + figure["height"]
        page.screenshot(path=PICTURE, clip={"x": 0, "y": 0, "width": 1000, "height": end})
