"""Execute one notebook with papermill, and say which cell failed and why."""

import os
import signal
import sys
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from subprocess import Popen
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from gcbook.errors import InputError, NotebookError
from gcbook.parallel import patience, progress_style
from gcbook.paths import atomic_file, cache_dir
from gcbook.report.cells import with_conditions, without_condition

_INLINE = "module://matplotlib_inline.backend_inline"
_START_SECONDS = 600  # A cluster's shared disk can take minutes to load Python.


def _this_python(variables: Mapping[str, str], started: list[Popen]) -> type[AsyncKernelManager]:
    """Starts the Python that gcbook runs in, whatever kernels are installed under its name."""

    class ThisPython(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            script = str(Path(__file__).with_name("launch.py"))
            return KernelSpec(argv=[sys.executable, script, "-f", "{connection_file}"])

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            environment = {**os.environ, "MPLBACKEND": _INLINE, **variables}
            await super().start_kernel(env=environment, **options)
            started.append(self.provisioner.process)  # type: ignore[union-attr]

    return ThisPython


def execute(
    notebook: NotebookNode, name: str, parameters: Mapping[str, Any], **variables: str
) -> NotebookNode:
    """Run the notebook in a new kernel that has these variables. Leave out times and paths."""
    bar = {"desc": f"{name} cells", "unit": "cell", **progress_style(sys.stderr)}
    arguments = ["--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
    # Notebooks that run side by side would draw their bars over one another.
    if threading.current_thread() is threading.main_thread() or not sys.stderr.isatty():
        arguments.append("--progress")
    started: list[Popen] = []
    with tempfile.TemporaryDirectory() as scratch:
        source, executed = Path(scratch, "source.ipynb"), Path(scratch, "executed.ipynb")
        nbformat.write(_ready(notebook), source)
        try:
            papermill.execute_notebook(
                source,
                executed,
                dict(parameters),
                kernel_name="python3",
                kernel_manager_class=_this_python(variables, started),
                start_timeout=patience(_START_SECONDS),
                language="python",
                progress_bar=bar,
                request_save_on_cell_execute=False,
                extra_arguments=arguments,
            )
        except papermill.PapermillExecutionError as error:
            raise _explain(error, name, executed) from None
        except RuntimeError as error:  # the kernel died, or never started
            cause = _cause(error, started[-1].poll() if started else None)
            raise NotebookError(f"The {name} notebook stopped: {error}. {cause}") from None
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


def _cause(error: RuntimeError, code: int | None) -> str:
    if "didn't respond" in str(error):
        return (
            "If Python loads slowly here, as from a shared disk, set GCBOOK_WAIT to more seconds."
        )
    if code == -9:
        return "It was killed, usually for lack of memory or at a job's time limit."
    how = f"was ended by a signal ({signal.strsignal(-code)})" if code and code < 0 else ""
    return (
        f"{sys.executable} {how or f'exited with code {code}'}. Any error that it gave is above. "
        "If that names a library, install gcbook and its requirements again in that Python."
    )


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
        if cell.cell_type == "code":
            cell.outputs = _joined(cell.outputs)
    return notebook


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """The kernel sends printed text on a timer, which can cut it anywhere."""
    whole: list[NotebookNode] = []
    for output in outputs:
        if whole and output.output_type == "stream" and whole[-1].get("name") == output.name:
            whole[-1].text += output.text
        else:
            whole.append(output)
    return whole
