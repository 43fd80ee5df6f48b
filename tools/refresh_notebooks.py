"""Execute notebooks at their defaults, and rewrite those whose results changed.

Usage: python tools/refresh_notebooks.py [CHAPTER ...]
"""

import base64
import subprocess
import sys

import nbformat

from gcbook.parameters import CHAPTERS
from gcbook.paths import resource
from gcbook.report.notebook import notebook_path, parameters_source
from gcbook.runner.execute import execute


def formatted(source: str) -> str:
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", "cell.py"]
    return subprocess.check_output(command, input=source, text=True).strip()


def refresh(chapter: str) -> bool:
    """Bring the parameters cell and the outputs up to date. True if the file changed."""
    path = notebook_path(chapter)
    saved, notebook = nbformat.read(path, as_version=4), nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if "parameters" in cell.metadata.get("tags", []):
            cell.source = formatted(parameters_source(chapter))
    executed = execute(notebook, chapter, {})
    if executed != saved:
        nbformat.write(executed, path)
    return executed != saved


def export_readme_figure() -> None:
    """The README shows the validity chapter's direction sweeps."""
    cells = nbformat.read(notebook_path("validity"), as_version=4).cells
    cell = next(cell for cell in cells if "plot.sweeps(" in cell.source)
    png = base64.b64decode(cell.outputs[0].data["image/png"])
    (resource("book") / "_static" / "direction.png").write_bytes(png)


if __name__ == "__main__":
    for name in sys.argv[1:] or CHAPTERS:
        print(f"{name}: {'refreshed' if refresh(name) else 'unchanged'}")
    export_readme_figure()
