"""Collect what a run saves, and write it out in one step."""

import os
import platform
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from nbformat import NotebookNode

from gcbook.errors import InputError
from gcbook.io import results
from gcbook.parallel import in_background
from gcbook.parameters.common import Parameters
from gcbook.paths import clear_scratch, notebook_path, scratch_folder, sha256
from gcbook.report.page import render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Set by `gcbook run`, which saves the run itself once the last cell is done.
STAGING_VARIABLE = "GCBOOK_STAGING"

_PACKAGES = (
    *("bctpy", "gcbook", "matplotlib", "nibabel", "nilearn", "numba", "numpy", "pandas"),
    *("papermill", "scipy", "seaborn"),
)


@contextmanager
def staged(folder: Path, overwrite: bool, *more_names: str) -> Iterator[Path]:
    """Yield an empty folder to fill. It becomes `folder` only if the block succeeds."""
    results.check_destination(folder, overwrite, *more_names)
    with ExitStack() as stack:
        try:
            clear_scratch(folder)  # from a run that started before the folder existed
            place = folder / "run" if folder.exists() else folder
            scratch = stack.enter_context(scratch_folder(place))
        except OSError as error:
            message = f"Cannot write to {folder} ({error}). Choose another folder."
            raise InputError(message) from None
        yield scratch
        results.check_destination(folder, overwrite, *more_names)  # another run may have finished
        results.publish(scratch, folder)


@dataclass
class Products:
    """A run's tables, figure files and maps by name, and the hashes of its inputs by path."""

    chapter: str
    parameters: Parameters
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    figures: dict[str, Callable[[], dict[str, bytes]]] = field(default_factory=dict)
    maps: dict[str, Any] = field(default_factory=dict)
    graphs: dict[str, bytes] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)
    saved: bool = False

    def __post_init__(self) -> None:
        if STAGING_VARIABLE in os.environ:
            from gcbook.report.figures import show_prints

            show_prints()

    def add_inputs(self, paths: Iterable[Path]) -> None:
        """Hash the files that the run read."""
        if self.parameters.output_dir:
            new = {str(path.absolute()) for path in paths} - set(self.inputs)
            self.inputs |= {path: sha256(Path(path)) for path in sorted(new)}

    def add_figure(self, name: str, figure: "Figure") -> None:
        """Render for print. In `gcbook run`, another core makes the files while the cells go on."""
        if self.parameters.output_dir:
            from gcbook.report.figures import drawn, print_files  # loads pyplot

            work = partial(print_files, figure, *drawn(figure))
            for earlier in self.figures.values():
                earlier()  # one process at a time
            self.figures[name] = in_background(work, fork=STAGING_VARIABLE in os.environ)

    def save_notebook(self, executed: Iterable[NotebookNode], methods: str) -> None:
        """Save a run in Jupyter or plain papermill. Saving it again replaces its own files."""
        if self.parameters.output_dir and STAGING_VARIABLE not in os.environ:
            from gcbook.report.live import running_notebook  # loads IPython

            notebook = running_notebook(list(executed), notebook_path(self.chapter))
            overwrite = self.parameters.overwrite or self.saved
            with staged(Path(self.parameters.output_dir), overwrite) as folder:
                self.write(folder, methods)
                add_page(folder, notebook)
            self.saved = True

    def write(self, folder: Path, methods: str) -> None:
        """Write the results and their record into an empty folder."""

        def place(kind: str, name: str) -> Path:
            (folder / kind).mkdir(exist_ok=True)
            return folder / kind / name

        types = {
            name: results.write_table(place("tables", f"{name}.tsv"), frame)
            for name, frame in self.tables.items()
        }
        for name, content in self.graphs.items():
            place("tables", name).write_bytes(content)
        for name, image in self.maps.items():
            image.to_filename(place("maps", name))
        for name, files in self.figures.items():
            for suffix, content in files().items():
                place("figures", f"{name}.{suffix}").write_bytes(content)
        parameters = self.parameters.model_dump(mode="json", exclude={"output_dir", "overwrite"})
        record = {
            "chapter": self.chapter,
            "parameters": parameters,
            "seed": self.parameters.seed,
            "inputs": self.inputs,
            "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
            "methods": methods,
            "tables": types,
        }
        results.write_record(folder, record)


def add_page(folder: Path, notebook: NotebookNode, /, **more: Any) -> None:
    """Add the HTML report of an executed notebook to its results, and `more` to their record."""
    record = results.read_record(folder / results.RECORD) | more
    (folder / results.REPORT).write_text(render(notebook, record["parameters"]), encoding="utf-8")
    results.write_record(folder, record)
