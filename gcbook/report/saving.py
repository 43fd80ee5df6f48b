"""Collect what a run saves, and write it out in one step."""

import io
import os
import platform
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from gcbook.errors import InputError
from gcbook.io import results
from gcbook.parameters import Parameters
from gcbook.paths import scratch_beside

# Set by `gcbook run`, which adds the executed notebook and then moves the folder into place.
STAGING_VARIABLE = "GCBOOK_STAGING"

_PACKAGES = "gcbook matplotlib nibabel nilearn numba numpy pandas papermill scipy".split()  # noqa: SIM905


@contextmanager
def staged(folder: Path, overwrite: bool, *more_names: str) -> Iterator[Path]:
    """Yield an empty folder to fill. It becomes `folder` only if the block succeeds."""
    results.check_destination(folder, overwrite, *more_names)
    try:
        scratch = scratch_beside(folder / "run" if folder.exists() else folder)
        scratch.mkdir()
    except OSError as error:
        raise InputError(f"Cannot write to {folder} ({error}). Choose another folder.") from None
    try:
        yield scratch
        results.check_destination(folder, overwrite, *more_names)  # another run may have finished
        results.publish(scratch, folder)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@dataclass
class Products:
    """A run's tables, figure files and maps by name, and the hashes of its inputs by path."""

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    figures: dict[str, bytes] = field(default_factory=dict)
    maps: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)

    def add_figure(self, name: str, figure: Figure, png: bytes) -> None:
        """Keep the PNG that was shown, and a PDF for print."""
        pdf = io.BytesIO()
        figure.savefig(
            pdf, format="pdf", dpi=300, bbox_inches="tight", metadata={"CreationDate": None}
        )
        self.figures |= {f"{name}.png": png, f"{name}.pdf": pdf.getvalue()}

    def save(self, chapter: str, parameters: Parameters, report: str, methods: str) -> None:
        """Write everything to the run's output folder."""
        record = {
            "chapter": chapter,
            "parameters": parameters.model_dump(mode="json", exclude={"output_dir", "overwrite"}),
            "seed": parameters.seed,
            "inputs": self.inputs,
            "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
            "methods": methods,
        }
        if STAGING_VARIABLE in os.environ:
            self._write(Path(os.environ[STAGING_VARIABLE]), record, report)
            return
        with staged(Path(str(parameters.output_dir)), parameters.overwrite) as folder:
            self._write(folder, record, report)

    def _write(self, folder: Path, record: dict[str, Any], report: str) -> None:
        def place(kind: str, name: str) -> Path:
            (folder / kind).mkdir(exist_ok=True)
            return folder / kind / name

        types = {
            name: results.write_table(place("tables", f"{name}.tsv"), frame)
            for name, frame in self.tables.items()
        }
        for name, content in self.figures.items():
            place("figures", name).write_bytes(content)
        for name, image in self.maps.items():
            image.to_filename(place("maps", name))
        (folder / results.REPORT).write_text(report, encoding="utf-8")
        results.write_record(folder, {**record, "tables": types})
