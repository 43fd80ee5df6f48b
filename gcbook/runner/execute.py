"""Execute one notebook with papermill, and say which cell failed and why."""

import os
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from gcbook.errors import InputError, NotebookError
from gcbook.parallel import progress_style
from gcbook.paths import atomic_file, cache_dir
from gcbook.report.cells import with_conditions, without_condition

_INLINE = "module://matplotlib_inline.backend_inline"


class _ThisPython(AsyncKernelManager):
    """Starts the Python that gcbook runs in, whatever kernels are installed under its name."""

    @property
    def kernel_spec(self) -> KernelSpec:
        script = str(Path(__file__).with_name("launch.py"))
        return KernelSpec(argv=[sys.executable, script, "-f", "{connection_file}"])


def execute(notebook: NotebookNode, name: str, parameters: Mapping[str, Any]) -> NotebookNode:
    """Run the notebook in a new kernel, and return it without times or paths."""
    bar = {"desc": f"{name} cells", "unit": "cell", **progress_style(sys.stderr)}
    arguments = ["--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
    # Notebooks that run side by side would draw their bars over one another.
    if threading.current_thread() is threading.main_thread() or not sys.stderr.isatty():
        arguments.append("--progress")
    with tempfile.TemporaryDirectory() as scratch:
        source, executed = Path(scratch, "source.ipynb"), Path(scratch, "executed.ipynb")
        nbformat.write(_ready(notebook), source)
        try:
            papermill.execute_notebook(
                source,
                executed,
                dict(parameters),
                kernel_name="python3",
                kernel_manager_class=_ThisPython,
                language="python",
                progress_bar=bar,
                request_save_on_cell_execute=False,
                extra_arguments=arguments,
            )
        except papermill.PapermillExecutionError as error:
            raise _explain(error, name, executed) from None
        except RuntimeError as error:  # the kernel died, or never started
            raise NotebookError(
                f"The {name} notebook stopped: {error}. It may have run out of memory."
            ) from None
        return _cleaned(nbformat.read(executed, as_version=4))


def _ready(notebook: NotebookNode) -> NotebookNode:
    """A copy that holds no result of an earlier run, and whose cells obey their tags."""
    copy = nbformat.from_dict(notebook)
    for cell in copy.cells:
        if cell.cell_type == "code":
            cell.source, cell.outputs, cell.execution_count = with_conditions(cell), [], None
    return copy


def _explain(error: papermill.PapermillExecutionError, name: str, executed: Path) -> Exception:
    first_line = without_condition(error.source).strip().partition("\n")[0]
    place = f"The {name} notebook stopped in cell [{error.exec_count}], `{first_line}`"
    if error.ename == InputError.__name__:
        return InputError(f"{error.evalue}\n({place}.)")
    kept = cache_dir() / "failed" / f"{name}.ipynb"
    with atomic_file(kept) as scratch:
        scratch.write_bytes(executed.read_bytes())
    return NotebookError(f"{place}.\n{error.ename}: {error.evalue}\nThe traceback is in {kept}.")


def _cleaned(notebook: NotebookNode) -> NotebookNode:
    notebook.metadata = nbformat.from_dict(
        {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python", "pygments_lexer": "ipython3"},
        }
    )
    for cell in notebook.cells:
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if "injected-parameters" in (tags or []):
            cell.id = "injected-parameters"
    return notebook


@contextmanager
def kernel_environment(variables: Mapping[str, str]) -> Iterator[None]:
    """Set variables for the kernels started in this block."""
    variables = {"MPLBACKEND": _INLINE, **variables}
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
