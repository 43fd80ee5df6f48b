"""A set of subjects: a user's study, the book's example data or a simulation."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count, check_tr
from gcbook.causality.lagged import residual_dof, usable_rows
from gcbook.errors import InputError, counted, listing, suggest
from gcbook.io.runs import Kind, Run
from gcbook.io.tables.metadata import level_key, one_spelling
from gcbook.prepare.resampling import decimate, sinc_interpolate
from gcbook.series import Runs, Series, as_cohort, as_series
from gcbook.study.options import StudyOptions


class Events(Mapping[str, list[pd.DataFrame]]):
    """Each subject's events, or the reason why they are refused when they are asked for."""

    def __init__(self, by_subject: Mapping[str, list[pd.DataFrame] | str]) -> None:
        self.by_subject = by_subject

    def __getitem__(self, subject: str) -> list[pd.DataFrame]:
        if isinstance(events := self.by_subject[subject], str):
            raise InputError(events)
        return events

    def __iter__(self) -> Iterator[str]:
        return iter(self.by_subject)

    def __len__(self) -> int:
        return len(self.by_subject)


@dataclass(frozen=True, repr=False, eq=False)
class Cohort:
    """Subjects with their region series. Every group test takes one in place of a list.

    Attributes
    ----------
    series
        By subject, a list of runs. Each is a time × region DataFrame, with the same columns
        throughout. The list remembers its censoring, so pass it whole to any function.
    tr
        The repetition time in seconds; the median of `trs`, if subjects differ.
    participants
        One row a subject: the group, if there is one, and the covariates.
    groups
        Each subject's group; empty if there are none.
    events
        By subject, one table a run, with onsets in seconds from the first volume in `series`;
        empty if there are none. An events file with a fault is refused only when it is used.
    motion
        One row a subject: mean_fd and max_fd in mm, and the volumes scrubbed. None if unknown.
    coordinates
        One row a region: x, y and z in MNI mm. None if unknown.
    networks
        Each region's network, by its name, if `region_names` gives them. Otherwise None.
    truth
        The true [source, target] links of a simulated benchmark, or None.
    files
        Every file that was read.
    methods
        Sentences that say what was done to the data.
    notes
        The warnings that loading raised.
    group_problem
        Why `groups` is empty although the study names some, or None.
    regressed
        The `confounds` that were available, and so regressed out.
    """

    series: dict[str, Runs]
    tr: float
    participants: pd.DataFrame
    groups: dict[str, str] = field(default_factory=dict)
    events: Mapping[str, list[pd.DataFrame]] = field(default_factory=dict)
    motion: pd.DataFrame | None = None
    coordinates: pd.DataFrame | None = None
    truth: np.ndarray | None = None
    files: tuple[Path, ...] = ()
    methods: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    # Where the series came from, for work that goes back to the images.
    runs: dict[str, tuple[Run, ...]] = field(default_factory=dict)
    options: StudyOptions = field(default_factory=StudyOptions.model_construct)
    regressed: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()
    # Each subject's TR, if they differ.
    own_trs: dict[str, float] = field(default_factory=dict)
    # Faults of the participants table, which matter only to a comparison that needs it.
    group_problem: str | None = None
    missing_codes: dict[str, dict[str, float]] = field(default_factory=dict)
    varying: tuple[str, ...] = ()
    # True for the book's own data sets.
    example: bool = False
    networks: pd.Series | None = None

    @classmethod
    def from_series(
        cls,
        series: Any,
        tr: float,
        *,
        groups: Mapping[str, str] | None = None,
        events: Mapping[str, list[pd.DataFrame]] | None = None,
        keep: Any = None,
        participants: pd.DataFrame | None = None,
    ) -> "Cohort":
        """Make a cohort of series that need no cleaning.

        `series` maps subjects to series, or is a list, whose subjects are named 01, 02 and so on.
        `keep` lists one mask a subject. `participants` is a table of any design, indexed by
        subject, and a list of series follows its rows. If people have several series, give it the
        columns person and session.
        """
        table = None if participants is None else pd.DataFrame(participants)
        if not isinstance(series, Mapping):
            names = [f"{number:02}" for number in range(1, len(series) + 1)]
            if table is not None and len(table) == len(names) and set(table.index) != set(names):
                names = list(table.index)
            series = dict(zip(names, series, strict=True))
        subjects = pd.Index(list(series), name="subject")
        table = pd.DataFrame(index=subjects) if table is None else _rows_of(table, subjects)
        problem = None
        if groups:
            table = table.assign(group=pd.Series(groups))
        elif "group" in table and table.group.notna().any():
            given = table.group.dropna().astype(str)
            if not isinstance(table.group.dtype, pd.CategoricalDtype):
                table = table.assign(group=pd.Series(one_spelling(given, level_key), given.index))
            if not (lacking := list(subjects.difference(given.index))):
                groups = table.group.to_dict()
            else:
                problem = f"participants gives no group for {listing(lacking)}. Fill it in."
        if lacking := [s for s in subjects if groups is not None and s not in groups]:
            raise InputError(f"groups has no entry for {listing(lacking)}. Give one a subject.")
        groups = {} if groups is None else {subject: groups[subject] for subject in subjects}
        checked = map(_as_runs, as_cohort(list(series.values()), keep))
        return cls(
            series=dict(zip(subjects, checked, strict=True)),
            tr=check_tr(tr),
            participants=table,
            groups=groups,
            events=dict(events or {}),
            group_problem=problem,
        )

    @property
    def subjects(self) -> list[str]:
        """The subjects' names."""
        return list(self.participants.index)

    @property
    def trs(self) -> dict[str, float]:
        """Each subject's repetition time in seconds."""
        return {subject: self.own_trs.get(subject, self.tr) for subject in self.subjects}

    @property
    def regions(self) -> list[str]:
        """The regions' names, in the order of the columns."""
        return list(next(iter(self.series.values()))[0].columns) if self.series else []

    @property
    def keep(self) -> dict[str, list[np.ndarray]]:
        """By subject, one mask a run, false where a volume is censored."""
        return {subject: runs.keep for subject, runs in self.series.items()}

    @property
    def kind(self) -> Kind:
        """The kind of file, which is "table", "volume" or "surface"."""
        return self.all_runs[0].kind if self.runs else "table"

    @property
    def all_runs(self) -> list[Run]:
        return [run for runs in self.runs.values() for run in runs]

    @property
    def lacks_global(self) -> bool:
        # Whether the global signal is known to have been regressed out, here or before.
        return any(
            "global_signal" in own
            for own in [self.regressed, *(run.removed for run in self.all_runs)]
        )

    @property
    def unit(self) -> str:
        # What a row of `participants` stands for.
        apart = list(self.participants.filter(["task", "session"]))
        if "person" not in self.participants or not apart:
            return "subject"
        return "scan" if "task" in apart else "session"

    def describe_runs(self) -> str:
        # Such as "3 subjects (6 runs of 80 volumes, TR 2 s)", of the runs as they were read.
        runs, who = self.all_runs, counted(len(self.runs), "subject")
        if any(run.person for run in runs):
            people = counted(len({run.person for run in runs}), "subject")
            who = f"{counted(len(self.runs), self.unit)} of {people}"
        lengths, trs = span(run.n_volumes for run in runs), span(run.tr for run in runs)
        return f"{who} ({counted(len(runs), 'run')} of {lengths} volumes, TR {trs} s)"

    def select(
        self, subjects: Iterable[str] | None = None, regions: Iterable[str] | None = None
    ) -> "Cohort":
        """Some subjects or regions, in the order given. A mapping of regions also renames them."""
        names = self.subjects if subjects is None else _known(subjects, self.subjects, "subject")

        def chosen(by_subject: Mapping[str, Any]) -> dict[str, Any]:
            return {name: by_subject[name] for name in names if name in by_subject}

        trs = chosen(self.own_trs)
        cohort = replace(
            self,
            tr=float(np.median(list(trs.values()))) if trs else self.tr,
            own_trs=trs,
            series=chosen(self.series),
            participants=self.participants.loc[names],
            groups=chosen(self.groups),
            events=Events(chosen(getattr(self.events, "by_subject", self.events))),
            motion=None if self.motion is None else self.motion.loc[names],
            runs=chosen(self.runs),
        )
        if self.runs and names:
            before, after = self.describe_runs(), cohort.describe_runs()
            cohort = replace(cohort, methods=tuple(m.replace(before, after) for m in self.methods))
        if regions is None:
            return cohort
        old = _known(regions, self.regions, "region")
        new = list(regions.values()) if isinstance(regions, Mapping) else old
        places = pd.Index(self.regions).get_indexer(old)
        return replace(
            cohort.map(lambda run: run[old].set_axis(new, axis=1)),
            coordinates=None
            if self.coordinates is None
            else self.coordinates.loc[old].set_axis(new),
            networks=None if self.networks is None else self.networks[old].set_axis(new),
            truth=None if self.truth is None else self.truth[np.ix_(places, places)],
        )

    def by_group(self) -> dict[str, "Cohort"]:
        """One cohort a group, in the order in which the groups first appear."""
        return {
            group: self.select(s for s in self.subjects if self.groups[s] == group)
            for group in dict.fromkeys(self.groups.values())
        }

    def map(self, function: Callable[[pd.DataFrame], Any]) -> "Cohort":
        """Apply `function` to each run. It returns a DataFrame of as many volumes, or an array."""

        def changed(run: pd.DataFrame) -> pd.DataFrame:
            new = function(run)
            return new if isinstance(new, pd.DataFrame) else pd.DataFrame(new, columns=run.columns)

        return replace(
            self, series={s: Runs(map(changed, x), x.keep) for s, x in self.series.items()}
        )

    def decimate(self, step: int) -> "Cohort":
        """Keep one volume in `step`, with no filter, as a slower scan would."""
        return self._resampled(decimate, step, self.tr * check_count(step, "step"))

    def interpolate(self, step: int) -> "Cohort":
        """Put `step` − 1 sinc-interpolated volumes after each one. This adds no information."""
        return self._resampled(sinc_interpolate, step, self.tr / check_count(step, "step"))

    def _resampled(self, change: Callable[[Series, int], Series], step: int, tr: float) -> "Cohort":
        series = {
            s: _as_runs(change(as_series(x, flat_ok=True), step)) for s, x in self.series.items()
        }
        trs = {subject: own * tr / self.tr for subject, own in self.own_trs.items()}
        return replace(self, series=series, tr=tr, own_trs=trs)

    def usable_volumes(self, order: int) -> pd.Series:
        """By subject, the volumes that have an unbroken past of `order` lags."""
        counts = {s: len(usable_rows(x.keep, order)) for s, x in self.series.items()}
        return pd.Series(counts, name="usable").rename_axis("subject")

    def require_volumes(self, order: int, n_regions: int) -> None:
        """Refuse a subject too short to regress on `order` lags of `n_regions` regions."""
        for subject, rows in self.usable_volumes(order).items():
            try:
                residual_dof(rows, n_regions, order)
            except InputError as error:
                tr = self.trs[str(subject)]
                raise InputError(f"Subject {subject} at TR {tr:.4g} s: {error}") from None

    def __len__(self) -> int:
        return len(self.participants)

    def __repr__(self) -> str:
        what = counted(len(self.regions), "region") if self.series else f"{self.kind} files"
        return f"Cohort({counted(len(self), 'subject')}, {what}, TR {self.tr:g} s)"


def _rows_of(table: pd.DataFrame, subjects: pd.Index) -> pd.DataFrame:
    if len(odd := subjects.difference(table.index).union(table.index[table.index.duplicated()])):
        raise InputError(
            f"participants has no row, or several, for {listing(odd)}. Index it by subject, with "
            "one row for each series."
        )
    return table.loc[subjects].rename_axis("subject")


def span(values: Iterable[float]) -> str:
    """Such as "2" or "1 to 2.5"."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(f"{value:g}" for value in (ordered[0], ordered[-1])))


def _as_runs(series: Series) -> Runs:
    return Runs((pd.DataFrame(run, columns=series.labels) for run in series.runs), series.keep)


def _known(wanted: Iterable[str], known: list[str], noun: str) -> list[str]:
    names = [wanted] if isinstance(wanted, str) else list(wanted)
    if absent := sorted(set(names) - set(known), key=str):
        raise InputError(
            f"The cohort has no {noun} {listing(absent)}."
            + (suggest(absent[0], map(str, known)) or f" Choose among {listing(known, 8)}.")
        )
    return names
