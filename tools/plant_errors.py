"""Check that nbval notices errors of direction or sign, by planting each in a copy of the project.

The errors are listed in tools/planted_errors/CHAPTER.yml, and numbered from 1.

Usage: python tools/plant_errors.py [CHAPTER [NUMBER ...]]
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
import yaml

ROOT = Path(__file__).resolve().parent.parent
LISTS = ROOT / "tools" / "planted_errors"


def errors_of(chapter: str) -> list[dict[str, str]]:
    """Each has `what` it is, the `file`, and the `old` and `new` text."""
    return yaml.safe_load((LISTS / f"{chapter}.yml").read_bytes())


def planted(error: dict[str, str]) -> str:
    """The text of the error's file with the error in it."""
    text = (ROOT / error["file"]).read_text(encoding="utf-8")
    notebook = nbformat.reads(text, 4) if error["file"].endswith(".ipynb") else None
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"] if notebook else []
    code = "\n".join(cell.source for cell in cells) or text
    if code.count(error["old"]) != 1:
        raise ValueError(f"{error['old']!r} must occur once in {error['file']}.")
    for cell in cells:
        cell.source = cell.source.replace(error["old"], error["new"])
    return nbformat.writes(notebook) if notebook else text.replace(error["old"], error["new"])


def outcome(chapter: str, error: dict[str, str]) -> str:
    """Only outputs that differ count. A cell that crashes shows nothing of the guard."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("gcbook", "notebooks", "book", "data_manifests"):
            shutil.copytree(
                ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("_build")
            )
        Path(folder, error["file"]).write_text(planted(error), encoding="utf-8")
        command = f"-m pytest --nbval --nbval-current-env -x -q notebooks/{chapter}.ipynb"
        done = subprocess.run(
            [sys.executable, *command.split()],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": folder},
            capture_output=True,
            text=True,
        )
    if done.returncode == 0:
        return "MISSED"
    if "Cell outputs differ" not in done.stdout:
        return f"CRASHED\n{done.stdout[-2000:]}"
    return f"noticed in code cell {re.findall(r'::Cell ([0-9]+)', done.stdout)[-1]}"


if __name__ == "__main__":
    outcomes = []
    for name in sys.argv[1:2] or sorted(path.stem for path in LISTS.glob("*.yml")):
        for number, error in enumerate(errors_of(name), start=1):
            if str(number) in sys.argv[2:] or not sys.argv[2:]:
                outcomes.append(outcome(name, error))
                print(f"{name} {number}, {error['what']}: {outcomes[-1]}", flush=True)
    sys.exit(not all(text.startswith("noticed") for text in outcomes))
