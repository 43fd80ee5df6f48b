"""The object through which a notebook checks its parameters and records its results."""

import re
import warnings
from collections.abc import Iterable, MutableMapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from IPython.display import display

from gcbook.arguments import check_choice
from gcbook.errors import PARTIAL_COPY, InputError, InputWarning, counted
from gcbook.io.results import check_destination
from gcbook.parameters import defaults, validate
from gcbook.parameters.common import Parameters
from gcbook.report import claims, kernel, markup, sentences, signatures
from gcbook.report.citations import cite
from gcbook.report.graphml import graphml
from gcbook.report.saving import Products
from gcbook.study import origins
from gcbook.study.options import StudyOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gcbook.io.images.spaces import Space
    from gcbook.study.cohort import Cohort
    from gcbook.study.model import StudyModel
    from gcbook.study.quality import Quality

MAX_ROWS = 20
_UNSEEN = "<span hidden></span>"


class Report:
    """One run of a chapter. It saves what the cells record, when there is an `output_dir`.

    The HTML report is the notebook's prose and all that its cells display, under a summary. Once
    there is a report, a cell that starts with `# run if: CONDITION` runs only if that is true.

    Text is plain, but for `code` in backticks. A result's `kind` is "simulated", "stand-in",
    "published" or "own". By default it is "own" if the run has `data`, unless the cohort that was
    last loaded or described is one of the book's examples, and else "stand-in".

    Each table, map and figure also leaves its highest and lowest values in the cell's output,
    unseen, for nbval to compare.

    Parameters
    ----------
    chapter
        The chapter whose parameters the notebook has.
    namespace
        The notebook's `globals()`. The parameters in it are checked and put in their standard
        form, such as a list for "a,b". Other variables are left alone.
    """

    latest: ClassVar["Report | None"] = None

    def __init__(self, chapter: str, namespace: MutableMapping[str, Any]) -> None:
        known = defaults(chapter)
        given = {name: namespace[name] for name in known if name in namespace}
        injected = kernel.injected_names(namespace)
        self._parameters = validate(chapter, injected | given)
        if self._parameters.output_dir:
            check_destination(Path(self._parameters.output_dir), self._parameters.overwrite)
        namespace.update(self._parameters.model_dump(mode="json"))
        self._namespace = namespace
        self._numbers: dict[str, dict[str, int]] = {"Figure": {}, "Table": {}}
        self._claims: dict[tuple[str, str], dict[str, str]] = {}
        self._audit, self._subjects = claims.recorded(f"{chapter}.audit", claims.AUDIT_COLUMNS), 0
        self._methods: dict[str, None] = {}
        self._products = Products(chapter, self._parameters)
        self._outputs = kernel.attach()
        origins.seen.clear()
        Report.latest = self
        _show_input_warnings()
        if control := getattr(self._parameters, "control", None):
            self.warn(f"`control` is {control}, so these are not the results of the data.")
        for typo, name in kernel.misspelt_names(namespace, known).items():
            self.warn(f"`{typo}` is not a parameter, and has no effect. Did you mean `{name}`?")

    @property
    def study_options(self) -> dict[str, Any]:
        """The notebook's present values of the options of `load_study`, without `data`."""
        names = [name for name in StudyOptions.model_fields if name != "data"]
        return {n: self._namespace[n] for n in names if n in type(self._parameters).model_fields}

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse data sets that the chapter cannot analyse, in the words of `gcbook check`."""
        self._present().require(*cohorts)

    def model(self, cohort: "Cohort") -> "StudyModel | None":
        """The `study_model` that the parameters ask for, as `gcbook check` states it, if any."""
        return self._present().group_model(cohort)

    def _present(self) -> Parameters:
        present = {name: self._namespace[name] for name in defaults(self._products.chapter)}
        return validate(self._products.chapter, present)

    @staticmethod
    def listed(values: Any, spec: str = ".2f") -> str:
        """Numbers for a sentence: joined by commas, with real minus signs. `spec` is a float's."""
        return ", ".join(f"{value:z{spec}}" for value in np.ravel(values)).replace("-", "−")

    def say(self, text: str) -> None:
        """Show a paragraph."""
        _show(markup.paragraph(text), text)

    def finding(self, text: str) -> None:
        """Show a main finding, which the report's summary repeats."""
        _show(markup.paragraph(text), text, role="finding")

    def warn(self, text: str) -> None:
        """Show a warning, once. Every `InputWarning` comes here."""
        html = markup.paragraph(text, "warning")
        if not self._outputs.holds(html):
            _show(html, text, role="warning")

    def describe(self, cohort: "Cohort", title: str = "") -> None:
        """Say what is analysed, and from which files, and record it."""
        origins.seen.append(cohort.example)
        if cohort.example and getattr(self._parameters, "data", None):
            title = f"{title or 'Analysed'} (the book's example, not your data)"
        text = sentences.on_cohort(cohort, title)
        self._subjects = self._subjects or len(cohort)
        _show(markup.paragraph(text), text, role="data")
        if cohort.skipped:
            self.say(f"Skipped, because the data do not allow it: {'; '.join(cohort.skipped)}.")
        self.method(" ".join(cohort.methods))
        self._products.add_inputs(cohort.files)
        if cohort.options.data and cohort.runs:
            files = sentences.file_table(cohort)
            html = f"<summary>The files of each subject</summary>{markup.table(files)}"
            _show(f"<details>{html}</details>", f"The files of {counted(len(files), 'run')}.")
            earlier = self._products.tables.get("subject_files")
            self.save_table(pd.concat([earlier, files]).drop_duplicates(), "subject_files")
        if any(str(name).count("$") > 1 for name in (*cohort.regions, *cohort.groups.values())):
            from matplotlib import rcParams

            rcParams["text.parse_math"] = False  # or matplotlib would typeset such a name

    def quality(self, quality: "Quality", name: str = "quality") -> None:
        """Show what `check_quality` found, and save it as NAME and NAME_details."""
        table = quality.table
        shown = "group volumes usable mean_fd low_passed stable white stationary".split()  # noqa: SIM905
        self.table(
            table[[column for column in shown if column in table]],
            name,
            f"Data quality. Usable volumes have an unbroken past at order {quality.order}"
            + ("; FD is framewise displacement, in mm" if "mean_fd" in table else "")
            + ". The last three columns are checks of the model and its residuals.",
        )
        self.save_table(table, f"{name}_details")
        self.say(sentences.on_quality(table, quality.order))

    def table(
        self, frame: Any, name: str, caption: str, *, kind: str | None = None, shown: Any = None
    ) -> None:
        """Save a table, and show its first rows rounded, or else the smaller table `shown`."""
        self.save_table(frame, name)
        head = markup.tidy(frame if shown is None else shown)
        if len(head) > MAX_ROWS:
            caption += f" The first {MAX_ROWS} of {counted(len(head), 'row')}; {name}.tsv has all."
            head = head.head(MAX_ROWS)
        html = self._caption("Table", name, caption, self._kind(kind)) + markup.table(head)
        _show(html, markup.as_text(head))

    def save_table(self, frame: Any, name: str) -> None:
        """Save a table as tables/NAME.tsv. A named index becomes its first columns."""
        table = self._products.tables[_file_name(name)] = markup.tidy(frame)
        _show(_UNSEEN, signatures.of_table(name, table), role="values")

    def figure(
        self,
        figure: "Figure",
        name: str,
        caption: str,
        *,
        kind: str | None = None,
        numbers: Any = None,
        main: bool = False,
    ) -> None:
        """Caption the figure just shown, and save it as a PNG at 300 dpi and as a PDF.

        nbval cannot compare images, so it compares the extremes of what is drawn, and `numbers`, a
        small frame or dict, rounded. The first `main` figure also stands in the report's summary.
        """
        import matplotlib.pyplot as plt

        if figure.canvas.manager and figure.canvas.manager.num in plt.get_fignums():
            plt.show()
        self._products.add_figure(_file_name(name), figure)
        text = "" if numbers is None else "\n" + markup.as_text(markup.tidy(numbers))
        text += "\n" + signatures.of_figure(figure)
        html = self._caption("Figure", name, caption, self._kind(kind))
        _show(html, caption + text, role="main figure" if main else "figure", alt=caption)

    def save_map(self, values: Any, name: str, space: "Space") -> None:
        """Save one value a voxel as maps/NAME.nii.gz, or one a vertex as a GIFTI a hemisphere."""
        _show(_UNSEEN, signatures.of_map(name, values), role="values")
        if self._parameters.output_dir:
            self._products.maps |= space.to_images(_file_name(name), values)

    def save_graph(self, nodes: pd.DataFrame, links: pd.DataFrame, name: str) -> None:
        """Save tables/NAME.graphml. `nodes` is indexed by name; `links` has source and target."""
        if self._parameters.output_dir:
            self._products.graphs[f"{_file_name(name)}.graphml"] = graphml(nodes, links)

    def method(self, sentence: str) -> None:
        """Add a sentence to the methods paragraph. [@key] cites the book's bibliography."""
        self._methods[sentence] = None

    def claim(
        self,
        claim: str,
        *,
        published: str,
        ours: str,
        verdict: Any,
        kind: str | None = None,
        subjects: int | None = None,
        null: Iterable[Any] = (),
        directed: bool = False,
        check: bool = False,
    ) -> None:
        """Show a claim of the paper, or our `check` of an assumption, beside this run's result.

        `verdict` is True, False, "partly" or None for not tested. A list of outcomes holds if
        all do, and partly if some do. `subjects` is by default the described cohort's number.

        A criterion that more than a fifth of null data sets pass is "uninformative". `null` lists
        such verdicts. The full build records those of the book's claims on white noise and, for a
        `directed` claim, on copies without lags. It also records which are "unstable" over seeds.
        """
        kind = self._kind(kind)
        row = {
            "claim": claim,
            "published": published,
            "ours": ours,
            "data": "–" if kind == "published" else markup.KINDS[kind],
            "source": "our check" if check else "paper",
            "subjects": str(subjects or (kind in ("own", "stand-in") and self._subjects) or ""),
            "outcome": claims.outcome(verdict),
        }
        # That a test keeps its level on noise is no fault of a check that it keeps it on data.
        audit = self._audit[self._audit.run == "seed"] if check and not directed else self._audit
        row = self._claims[claim, kind] = claims.judged(row, null, audit, directed)
        text = "\t".join(claims.shown(row).values())
        _show(markup.claim(row, "Our check" if check else "Claim"), text)

    def show_claims(self) -> None:
        """Show and save the table of all claims so far."""
        rows = list(self._claims.values())
        if not rows:
            self.say("This run tests none of the paper's claims.")
            return
        frame = pd.DataFrame(rows, columns=claims.COLUMNS)
        self.save_table(frame.assign(subjects=pd.to_numeric(frame.subjects)), "claims")
        caption = self._caption("Table", "claims", "The paper beside this run.", None)
        text = markup.as_text(frame[["claim", "data", "verdict"]])
        _show(caption + claims.tables(rows), text, claims=rows, caption=caption)

    def finish(self) -> None:
        """Show the methods paragraph, and write the report and results to `output_dir`."""
        self._require_own_data()
        methods, references = cite(" ".join(self._methods))
        if methods:
            _show(markup.methods(methods, references), methods)
        self._products.save_notebook(self._outputs.cells.values(), methods)

    def stage(self, folder: str) -> None:
        # `gcbook run` calls this after the last cell, and then adds the page and the notebook.
        self._require_own_data()
        self._products.write(Path(folder), cite(" ".join(self._methods))[0])

    def _require_own_data(self) -> None:
        if getattr(self._parameters, "data", None) and origins.seen and all(origins.seen):
            raise InputError(PARTIAL_COPY)

    def _kind(self, kind: str | None) -> str:
        is_own = getattr(self._parameters, "data", None) and not any(origins.seen[-1:])
        usual = "own" if is_own else "stand-in"
        return check_choice(kind or usual, "kind", list(markup.KINDS))

    def _caption(self, title: str, name: str, text: str, kind: str | None) -> str:
        numbers = self._numbers[title]
        return markup.caption(f"{title} {numbers.setdefault(name, len(numbers) + 1)}", text, kind)


def _show(html: str, text: str, **facts: Any) -> None:
    metadata = {"gcbook": facts} if facts else None
    display({"text/html": html, "text/plain": text}, metadata=metadata, raw=True)


def _show_input_warnings() -> None:
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
        if issubclass(category, InputWarning) and Report.latest:
            Report.latest.warn(str(message))
        else:
            usual(message, category, *rest, **more)

    warnings.showwarning = show
    warnings.simplefilter("always", InputWarning)


def _file_name(name: str) -> str:
    return re.sub(r"[^\w.+-]", "_", name)
