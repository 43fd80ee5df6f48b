"""What a report needs of the running kernel: the cells' outputs, and which cells to skip."""

import base64
import difflib
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from IPython import get_ipython
from nbformat.v4 import new_code_cell, new_output

from gcbook.report.cells import assigned, condition

_INJECTED = "# Parameters\n"  # how papermill's cell starts


class Outputs:
    """Each executed cell with what it displayed, in `cells`. A cell run again starts afresh."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._current = new_code_cell()
        self.cells = {"": self._current}

    def start(self, info: Any) -> None:
        key = info.cell_id or info.raw_cell
        self.cells.pop(key, None)
        self._current = self.cells[key] = new_code_cell(info.raw_cell)
        self._current.id = info.cell_id

    def displayed(self, data: Any, metadata: Any = None) -> None:
        self._current.outputs.append(new_output("display_data", data, metadata=metadata or {}))

    def printed(self, text: str) -> None:
        outputs = self._current.outputs
        if not (outputs and outputs[-1].output_type == "stream"):
            outputs.append(new_output("stream", name="stdout", text=""))
        outputs[-1].text += text

    def holds(self, html: str) -> bool:
        """Whether some cell shows this."""
        shown = (o for cell in self.cells.values() for o in cell.outputs)
        return any(output.get("data", {}).get("text/html") == html for output in shown)


def attach() -> Outputs:
    """Start a new record of the kernel's outputs. Outside a kernel it stays empty."""
    outputs = _listen(get_ipython()) if get_ipython() else Outputs()
    outputs.clear()
    return outputs


@cache
def _listen(shell: Any) -> Outputs:
    outputs = Outputs()
    publish, write_result = shell.display_pub.publish, shell.displayhook.write_format_data

    def on_display(data: Any, metadata: Any = None, *rest: Any, **more: Any) -> None:
        outputs.displayed(_as_sent(data), metadata)
        publish(data, metadata, *rest, **more)

    def on_result(data: Any, metadata: Any = None) -> None:
        outputs.displayed(_as_sent(data), metadata)
        write_result(data, metadata)

    shell.display_pub.publish, shell.displayhook.write_format_data = on_display, on_result
    sys.stdout = _Tee(sys.stdout, outputs)
    shell.events.register("pre_run_cell", outputs.start)
    shell.input_transformers_post.append(_guarded)
    return outputs


class _Tee:
    def __init__(self, stream: Any, outputs: Outputs) -> None:
        self._stream, self._outputs = stream, outputs

    def write(self, text: str) -> int:
        self._outputs.printed(text)
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _as_sent(data: Mapping[str, Any]) -> dict[str, Any]:
    return {
        kind: base64.b64encode(value).decode() if isinstance(value, bytes) else value
        for kind, value in data.items()
    }


def _guarded(lines: list[str]) -> list[str]:
    """Replace a cell whose condition is false by a note that says so."""
    needed = condition("".join(lines))
    if needed is None or eval(needed, {"data": None} | get_ipython().user_ns):
        return lines
    note = {"text/plain": f"Skipped. This cell runs if: {needed}"}
    facts = {"gcbook": {"skipped": needed}}
    return [f"get_ipython().display_pub.publish({note!r}, {facts!r})\n"]


def injected_names(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """What papermill set that no earlier cell has, which is how a misspelt parameter looks."""
    earlier: set[str] = set()
    for source in namespace.get("In", []):
        if source.startswith(_INJECTED) and "output_dir" in earlier:
            new = [name for name in assigned(source) if name not in earlier]
            return {name: namespace[name] for name in new if not name.startswith("PAPERMILL_")}
        earlier |= set(assigned(source))
    return {}


def misspelt_names(namespace: Mapping[str, Any], known: Iterable[str]) -> dict[str, str]:
    """Variables of the parameters cell that are nearly a parameter, with the one they resemble."""
    cells = [assigned(source) for source in namespace.get("In", [])]
    names = next((cell for cell in reversed(cells) if {"output_dir", "seed"} <= set(cell)), {})
    close = {name: difflib.get_close_matches(name, list(known), 1, 0.85) for name in names}
    return {name: like[0] for name, like in close.items() if like and like[0] != name}
