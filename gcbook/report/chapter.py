"""The object through which a notebook takes its parameters and shows and saves its results."""

import base64
import re
import warnings
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from gcbook.checks import check_choice
from gcbook.errors import InputWarning
from gcbook.io.results import check_destination
from gcbook.parameters import parameter_model, validate
from gcbook.paths import sha256
from gcbook.plot.style import to_png, use_style
from gcbook.report import markup, page
from gcbook.report.citations import cite
from gcbook.report.notebook import read_notebook
from gcbook.report.saving import Products

MOST_ROWS = 20
_NOT_PARAMETERS = re.compile(r"_.*|In|Out|PAPERMILL_\w+")


class Chapter:
    """One run of a chapter. What it shows reaches the book, the report and the saved results.

    `namespace` is the notebook's `globals()`, just after its parameters were set.
    """

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        self.name = name
        self.parameters: Any = validate(name, _given(name, namespace))
        if self.parameters.output_dir:
            check_destination(Path(self.parameters.output_dir), self.parameters.overwrite)
        self._history: list[str] = namespace.get("In", [""])
        self._shown: dict[str, list[str]] = {}
        self._execution = 0
        self._numbers: dict[str, dict[str, int]] = {"Figure": {}, "Table": {}}
        self._claims: dict[tuple[str, str], dict[str, str]] = {}
        self._methods: dict[str, None] = {}
        self._warned: set[str] = set()
        self._products = Products()
        use_style()
        self._show_input_warnings()

    @property
    def own_data(self) -> bool:
        """Whether the user gave data."""
        return bool(self.parameters.own_data)

    @property
    def data_kind(self) -> str:
        """The `kind` of a result on real data."""
        return "own" if self.own_data else "stand-in"

    def say(self, text: str) -> None:
        """Show a paragraph."""
        self._show(markup.paragraph(text), text)

    def warn(self, text: str) -> None:
        """Show a caution, once."""
        if text not in self._warned:
            self._warned.add(text)
            self._show(markup.paragraph(text, "warning"), text)

    def table(self, frame: Any, name: str, caption: str, *, kind: str | None) -> None:
        """Show a table's first rows, rounded, and save all of it."""
        self.save_table(frame, name)
        frame = markup.tidy(frame)
        if len(frame) > MOST_ROWS:
            caption += f" The first {MOST_ROWS} of {len(frame):,} rows; {name}.tsv has all."
        head = frame.head(MOST_ROWS)
        html = self._caption("Table", name, caption, kind) + markup.table(head)
        self._show(html, markup.as_text(head))

    def figure(
        self, figure: Figure, name: str, caption: str, *, kind: str | None, numbers: Any
    ) -> None:
        """Show and save a figure. nbval compares `numbers`, a small frame or dict, in its place."""
        png = to_png(figure)
        if self.parameters.output_dir:
            self._products.add_figure(_file_name(name), figure, png)
        encoded = base64.b64encode(png).decode()
        display(
            {"image/png": encoded, "text/plain": markup.as_text(markup.tidy(numbers))},
            metadata={"image/png": {"alt": caption}},
            raw=True,
        )
        self._keep(f'<img src="data:image/png;base64,{encoded}" alt="{escape(caption)}">')
        self._show(self._caption("Figure", name, caption, kind), caption)

    def save_table(self, frame: Any, name: str) -> None:
        """Save a table as tables/NAME.tsv."""
        self._products.tables[_file_name(name)] = markup.tidy(frame)

    def save_map(self, name: str, image: Any) -> None:
        """Save a nibabel image as maps/NAME."""
        if self.parameters.output_dir:
            self._products.maps[_file_name(name)] = image

    def add_inputs(self, paths: Iterable[str | Path]) -> None:
        """Record the hashes of files that the run read."""
        if self.parameters.output_dir:
            inputs = self._products.inputs
            new = {str(Path(path).absolute()) for path in paths} - set(inputs)
            inputs |= {path: sha256(Path(path)) for path in sorted(new)}

    def method(self, sentence: str) -> None:
        """Add a sentence to the methods paragraph. [@key] cites the bibliography."""
        self._methods[sentence] = None

    def claim(self, claim: str, *, published: str, ours: str, kind: str, verdict: Any) -> None:
        """Record a claim of the paper. `verdict` is True, False, "partly", or None if untested."""
        self._claims[claim, kind] = {
            "Claim": claim,
            "Published": published,
            "Ours": ours,
            "Data": "–" if kind == "published" else markup.KINDS[kind],
            "Verdict": markup.VERDICTS[verdict],
        }

    def show_claims(self) -> None:
        """Show the table of claims. The front page's scorecard reads the output's metadata."""
        claims = list(self._claims.values())
        if not claims:
            self.say("This run tests none of the paper's claims.")
            return
        frame = pd.DataFrame(claims)
        self.save_table(frame.rename(columns=str.lower), "claims")
        caption = self._caption("Table", "claims", "The paper's claims beside this run.", None)
        self._show(caption + markup.table(frame), markup.as_text(frame), {"claims": claims})

    def finish(self) -> None:
        """Show the methods paragraph, and save everything if there is an output folder."""
        methods, references = cite(" ".join(self._methods))
        if methods:
            self._show(markup.methods(methods, references), methods)
        if self.parameters.output_dir:
            cells = read_notebook(self.name, self.parameters).cells
            report = page.render(cells, self._shown)
            self._products.save(self.name, self.parameters, report, methods)

    def _caption(self, title: str, name: str, text: str, kind: str | None) -> str:
        if kind is not None:
            check_choice(kind, "kind", list(markup.KINDS))
        numbers = self._numbers[title]
        return markup.caption(f"{title} {numbers.setdefault(name, len(numbers) + 1)}", text, kind)

    def _show(self, html: str, text: str, metadata: dict[str, Any] | None = None) -> None:
        display({"text/html": html, "text/plain": text}, metadata=metadata, raw=True)
        self._keep(html)

    def _keep(self, html: str) -> None:
        source = self._history[-1].strip()
        if self._execution != len(self._history):  # a cell that is run again starts afresh
            self._execution, self._shown[source] = len(self._history), []
        self._shown[source].append(html)

    def _show_input_warnings(self) -> None:
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
            if issubclass(category, InputWarning):
                self.warn(str(message))
            else:
                usual(message, category, *rest, **more)

        warnings.showwarning = show
        warnings.simplefilter("always", InputWarning)


def _given(chapter: str, namespace: Mapping[str, Any]) -> dict[str, Any]:
    """In a fresh kernel every plain variable is a parameter, so a misspelt one is caught."""
    if any(isinstance(value, Chapter) for value in namespace.values()):
        return {k: v for k, v in namespace.items() if k in parameter_model(chapter).model_fields}
    return {
        name: value
        for name, value in namespace.items()
        if not (_NOT_PARAMETERS.fullmatch(name) or callable(value) or isinstance(value, ModuleType))
    }


def _file_name(name: str) -> str:
    return re.sub(r"[^\w.+-]", "_", name)
