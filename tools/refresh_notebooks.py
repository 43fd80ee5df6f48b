"""Execute notebooks at their defaults, and rewrite those whose results changed.

Each notebook's parameters cell and its guide's table of parameters are written from the model.

With --record, run one chapter's full build into a folder, and record its verdicts and the outputs
of its `full` cells, with the front page's figure of them. --full audits the chapter first.

Usage: python tools/refresh_notebooks.py [CHAPTER ...]
       python tools/refresh_notebooks.py --record|--full CHAPTER FOLDER
"""

import json
import pprint
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import nbformat

from gcbook.parameters import CHAPTERS, parameter_model, sections
from gcbook.parameters.common import StudyParameters
from gcbook.paths import notebook_path, resource
from gcbook.runner import sections as full_sections
from gcbook.runner import verdicts
from gcbook.runner.book import audit
from gcbook.runner.execute import execute
from gcbook.runner.run import run

TABLE = re.compile(r"(<!-- parameters: (\w+) -->\n).*?(<!-- end -->)", re.S)


def parameters_cell(chapter: str) -> str:
    """Each default under its description, and each group under its heading."""
    fields, lines = parameter_model(chapter).model_fields, []
    for heading, values in sections(chapter).items():
        lines += ["", f"# ---- {heading} ----"]
        for name, value in values.items():
            lines += [f"# {line}" for line in textwrap.wrap(fields[name].description, 94)]
            lines.append(f"{name} = {pprint.pformat(value, sort_dicts=False)}")
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", "cell.py"]
    return subprocess.check_output(command, input="\n".join(lines), text=True).strip()


def parameter_table(chapter: str) -> str:
    """A chapter's own parameters and the defaults it changes, or for "study" the shared ones."""
    model = StudyParameters if chapter == "study" else parameter_model(chapter)
    shared = {} if chapter == "study" else StudyParameters().model_dump(mode="json")
    values = model().model_dump(mode="json")
    lines = ["| Parameter | Meaning, and any default |", "|---|---|"]
    for name in sorted(values, key=lambda name: name in shared):
        if name not in shared or shared[name] != values[name]:
            meaning = model.model_fields[name].description.replace("|", "\\|").replace("*", "\\*")
            if values[name] is not None:
                meaning += f" Default: `{json.dumps(values[name], ensure_ascii=False)}`."
            lines.append(f"| `{name}` | {meaning} |")
    return "\n".join(lines)


def with_tables(page: str, only: str | None = None) -> str:
    """A guide's text with its tables of parameters up to date."""

    def table(found: re.Match[str]) -> str:
        if only not in (None, found[2]):
            return found[0]
        return f"{found[1]}\n{parameter_table(found[2])}\n\n{found[3]}"

    return TABLE.sub(table, page)


def refresh(chapter: str) -> bool:
    """Bring the parameters cell and the outputs up to date. True if the file changed."""
    path = notebook_path(chapter)
    saved, notebook = nbformat.read(path, as_version=4), nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if "parameters" in cell.metadata.get("tags", []):
            cell.source = parameters_cell(chapter)
    executed = execute(notebook, chapter, {})
    full_sections.publish(executed, "readme", "direction.png")
    for cell in executed.cells:
        for part in [cell, *cell.get("outputs", [])]:
            if "execution_count" in part:  # or one new cell would change every cell after it
                part["execution_count"] = 1
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "image/png" in data:
                data["image/png"] = full_sections.packed(data["image/png"])
    if executed != saved:
        nbformat.write(executed, path)
    return executed != saved


def record_full(chapter: str, folder: str) -> None:
    """Record for one chapter what `gcbook build --full` records for all."""
    full_file = notebook_path(chapter).with_suffix(".full.yml")
    report = run(chapter, Path(folder), {"overwrite": True}, full_file)
    executed = nbformat.read(report.with_name(f"{chapter}.ipynb"), as_version=4)
    verdicts.record(chapter, executed)
    full_sections.record(chapter, executed)


if __name__ == "__main__" and sys.argv[1:2] in (["--full"], ["--record"]):
    if sys.argv[1] == "--full":
        audit(sys.argv[2])
    record_full(*sys.argv[2:])
elif __name__ == "__main__":
    for name in sys.argv[1:] or ["study", *CHAPTERS]:
        for guide in (resource("book") / "guide").glob("*.md"):
            text = guide.read_text(encoding="utf-8")
            if with_tables(text, name) != text:
                guide.write_text(with_tables(text, name), encoding="utf-8")
        if name != "study":
            print(f"{name}: {'refreshed' if refresh(name) else 'unchanged'}")
