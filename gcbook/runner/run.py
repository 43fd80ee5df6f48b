"""`gcbook run`: one chapter, one set of parameters, one output folder."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat

from gcbook.io import results
from gcbook.parallel import TERMINAL_VARIABLE
from gcbook.parameters import Parameters, validate
from gcbook.report.notebook import read_notebook
from gcbook.report.saving import STAGING_VARIABLE, staged
from gcbook.runner.execute import execute, kernel_environment
from gcbook.runner.parameter_files import read_parameters


def run(
    chapter: str, output: Path, given: Mapping[str, Any], parameter_file: Path | None = None
) -> Path:
    """Execute the chapter and return its report. `given` overrides the parameter file."""
    output = Path(output).expanduser().resolve()
    parameters = _combine(chapter, {**given, "output_dir": str(output)}, parameter_file)
    values = parameters.model_dump(mode="json", exclude_unset=True)
    name = f"{chapter}.ipynb"
    with staged(output, parameters.overwrite, name) as scratch:
        with kernel_environment({STAGING_VARIABLE: str(scratch), TERMINAL_VARIABLE: _terminal()}):
            executed = execute(read_notebook(chapter, parameters), chapter, values)
        nbformat.write(executed, scratch / name)
        results.write_record(scratch, results.read_record(scratch / results.RECORD))
    return output / results.REPORT


def _terminal() -> str:
    return os.ttyname(sys.stderr.fileno()) if sys.stderr.isatty() and os.name == "posix" else ""


def _combine(chapter: str, given: Mapping[str, Any], file: Path | None) -> Parameters:
    """A path in the file is relative to the file; one in `given`, to the working folder."""
    if file is None:
        return validate(chapter, given)
    values = {**read_parameters(Path(file), chapter), **given}
    from_here = validate(chapter, values).model_dump(include=set(given))
    return validate(chapter, values | from_here, Path(file).parent)
