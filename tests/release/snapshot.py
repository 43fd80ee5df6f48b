"""Write down what a release promises: `python -m tests.release.snapshot`, once a release."""

import ast
import dataclasses
import inspect
import json
import pkgutil
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click
import nbformat

import gcbook
from gcbook import cli
from gcbook.paths import resource
from tests.guides import save_example
from tests.studies import write_fmriprep

HERE = Path(__file__).parent
RELEASES = [json.loads(path.read_bytes()) for path in sorted(HERE.glob("v*.json"))]
REFERENCE = (resource("book") / "api.md").read_text(encoding="utf-8")
GROUPS = ("patient", "control")

# For each guide's example, a study that reaches all the chapter's saved results: how to write each
# of its folders, and parameters that make it quick.
STUDIES = {
    "deconvolution": (
        {"fast": {"n_volumes": 120, "tr": 1.0}, "slow": {"runs": 2, "seed": 1}},
        "-p n_nulls 2 -p n_parcels 120 -p costs [0.05,0.1]",
    ),
    "voxelwise": (
        {"fmriprep": {"n_subjects": 2, "n_volumes": 60, "groups": GROUPS, "runs": 2}},
        "-p louvain_runs 5 -p betweenness_sources 50",
    ),
    "sampling": (
        {"fmriprep": {"n_volumes": 300, "tr": 0.5, "events": True, "groups": GROUPS}},
        "-p n_surrogates 20 -p slower_trs [1,1.5,2]",  # each TR has its promised columns
    ),
    "triple_network": (
        {"fmriprep": {"n_subjects": 8, "n_volumes": 60, "groups": GROUPS}},
        "-p n_boot 128 -p n_calibrations 1 -p n_permutations 600",
    ),
    "network": (
        {"fmriprep": {"n_subjects": 8, "n_volumes": 60, "groups": GROUPS}},
        "-p n_permutations 1000",
    ),
}


def described(thing):
    """A function's parameters, or a class's attributes with those of its methods."""
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        ours = [base for base in thing.__mro__ if base.__module__.startswith("gcbook")]
        own = [name for base in ours for name in vars(base) if not name.startswith("_")]
        members = {name: described(getattr(thing, name)) for name in own}
        return members | {field.name: None for field in fields}
    if not inspect.isfunction(thing):
        return None
    parameters = inspect.signature(thing).parameters.values()
    return [[p.name, p.kind.name, repr(p.default)] for p in parameters]


def promised(name):
    """`described`, without the members of a class that the Python reference leaves out."""
    thing = pkgutil.resolve_name(name)
    if not inspect.isclass(thing):
        return described(thing)
    if chosen := re.search(rf"{name}\(\)\n +:members: (.+)", REFERENCE):
        words = chosen[1].split(", ")
    else:
        words = re.findall(r"\w+", inspect.getdoc(thing) or "")
        words += [
            key
            for key, member in inspect.getmembers(thing)
            if (inspect.isroutine(member) or isinstance(member, property)) and member.__doc__
        ]
    return {key: value for key, value in described(thing).items() if key in words}


def documented():
    """Every dotted name in the Python reference."""
    for directive, name in re.findall(r"\.\. auto(\w+):: ([\w.]+)", REFERENCE):
        members = pkgutil.resolve_name(name).__all__ if directive == "module" else []
        yield from [f"{name}.{member}" for member in members] or [name]


def commands(command=cli.main, name="gcbook"):
    """Each command's flags and arguments."""
    found = {name: [[*p.opts, p.nargs, p.required] for p in command.params]}
    for word, child in command.commands.items() if isinstance(command, click.Group) else ():
        found |= commands(child, f"{name} {word}")
    return found


def notebook_defaults(chapter):
    cells = nbformat.read(resource("notebooks") / f"{chapter}.ipynb", as_version=4).cells
    source = next(cell.source for cell in cells if "parameters" in cell.metadata.get("tags", []))
    return {line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(source).body}


def run_study(chapter, folder, papermill=False):
    """Run a copy of the chapter on its guide's example, as a user would, and open the results."""
    trees, quick = STUDIES[chapter]
    (folder / "derivatives").mkdir()
    for name, design in trees.items():
        tree = write_fmriprep(folder / "derivatives" / name, **design)
    shutil.copy(tree / "participants.tsv", folder)
    shutil.copy(resource("notebooks") / f"{chapter}.ipynb", folder / "mine.ipynb")
    command = "gcbook run mine.ipynb -o out"
    if papermill:
        command = "papermill mine.ipynb done.ipynb -p output_dir out"
    command += f" -f {save_example(chapter, folder).name} {quick}"
    subprocess.run([sys.executable, "-m", *command.split()], check=True, cwd=folder)
    return gcbook.load_results(folder / "out")


def saved(results):
    return {
        "tables": {name: list(table.columns) for name, table in results.tables.items()},
        "maps": sorted(results.maps),
        "record": sorted(results.record),
    }


def snapshot(folder):
    chapters = sorted(path.stem for path in resource("notebooks").glob("*.ipynb"))
    for chapter in STUDIES:
        (folder / chapter).mkdir(parents=True)
    return {
        "python": {name: promised(name) for name in documented()},
        "commands": commands(),
        "parameters": {chapter: notebook_defaults(chapter) for chapter in chapters},
        "saved": {chapter: saved(run_study(chapter, folder / chapter)) for chapter in STUDIES},
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        text = json.dumps(snapshot(Path(scratch)), ensure_ascii=False, indent=1)
    one_line_lists = re.sub(r"\[[^][{}]*\]", lambda found: re.sub(r"\n *", "", found[0]), text)
    (HERE / f"v{gcbook.__version__}.json").write_text(one_line_lists + "\n", encoding="utf-8")
