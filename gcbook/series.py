"""Turn what users pass as a series or a cohort into checked arrays with labels."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.errors import InputError, counted, listing

Labels = tuple[Hashable, ...]

# A unit-length regressor with less squared length than this left, once the others are projected
# out, repeats them.
COLLINEAR = 1e-12
# Variation this far below a column's magnitude is rounding error, not signal.
_FLAT = 1e-12


@dataclass(frozen=True)
class Series:
    """One subject: float64 runs (time × variable), their labels, and the volumes to keep.

    The runs may be views of the caller's arrays, so they are read-only.
    """

    runs: tuple[np.ndarray, ...]
    labels: Labels
    keep: tuple[np.ndarray, ...]

    @property
    def n_variables(self) -> int:
        return len(self.labels)

    @property
    def n_volumes(self) -> int:
        return sum(len(run) for run in self.runs)

    def by_run(self, joined: np.ndarray) -> list[np.ndarray]:
        """Cut an array with a row for each volume into its runs."""
        return np.split(joined, np.cumsum([len(run) for run in self.runs])[:-1])


class Runs(list[Any]):
    """One subject's runs, as a list that remembers their censoring.

    Every function that takes a series honours `keep`, unless it is given another.

    Attributes
    ----------
    keep
        One mask a run, false where a volume is censored.
    """

    def __init__(self, runs: Iterable[Any], keep: Any = None) -> None:
        super().__init__(runs)
        self.keep = list(_masks(keep, [len(run) for run in self]))


@dataclass(frozen=True)
class Derived(Sequence[Any]):
    """`function` of each item, made whenever it is asked for, so that no cohort is held twice."""

    function: Callable[[Any], Any]
    items: Sequence[Any]

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, at: Any) -> Any:
        chosen = self.items[at]
        return Derived(self.function, chosen) if isinstance(at, slice) else self.function(chosen)


def is_flat(values: np.ndarray) -> np.ndarray:
    """Flag the columns that do not vary over the first axis, whatever their units."""
    first, middle = values[0], values[len(values) // 2]
    if (differs := np.abs(middle - first) > 2 * _FLAT * np.abs(first)).all():
        return ~differs  # nearly always, and without a pass over the values
    low, high = values.min(axis=0), values.max(axis=0)
    return high - low <= _FLAT * np.maximum(np.abs(low), np.abs(high))


def unit_columns(values: np.ndarray) -> np.ndarray:
    """Scale to unit length along the first axis. Zero columns stay zero."""
    length = np.sqrt(np.einsum("i...,i...->...", values, values))
    return values / np.where(length > 0, length, 1)


def is_run_list(x: Any) -> bool:
    """Tell a list of runs from a single run written as nested lists."""
    return isinstance(x, list | tuple) and len(x) > 0 and np.ndim(x[0]) >= 2


def as_series(x: Any, keep: Any = None, *, min_variables: int = 2, flat_ok: bool = False) -> Series:
    """Check an array, a DataFrame or a list of runs. Named runs are matched by name.

    `keep` is one boolean a volume, for all runs together or as a list with one mask a run.
    Censored volumes may hold NaN.
    """
    if isinstance(x, Series):
        if keep is None:
            return x
        return Series(x.runs, x.labels, _masks(keep, [len(run) for run in x.runs]))
    if keep is None and isinstance(x, Runs):
        keep = x.keep
    given = list(x) if is_run_list(x) else [x]
    names = [f"run {i + 1}" for i in range(len(given))] if len(given) > 1 else ["the series"]
    parts = [_as_run(run, name) for run, name in zip(given, names, strict=True)]
    runs, labels = _align(parts, names)
    if len(labels) < min_variables:
        raise InputError(
            f"The series has {counted(len(labels), 'variable')}, but at least {min_variables} are "
            "needed. Give time in rows and variables in columns."
        )
    series = Series(tuple(runs), labels, _masks(keep, [len(run) for run in runs]))
    _check_values(series, names, flat_ok)
    return series


def as_cohort(cohort: Any, keep: Any = None, *, min_subjects: int = 1) -> list[Series]:
    """Check a `Cohort`, or a list of series, and put all in the first subject's column order."""
    names: list[Any] = []
    if isinstance(getattr(cohort, "series", None), Mapping):
        names, cohort = list(cohort.series), list(cohort.series.values())
    if isinstance(cohort, np.ndarray) and cohort.ndim == 3:
        cohort = list(cohort)
    if not isinstance(cohort, list | tuple):
        raise InputError(
            f"A cohort is a list with one series a subject, not a {type(cohort).__name__}. "
            "For one subject, pass [x]."
        )
    if len(cohort) < min_subjects:
        raise InputError(
            f"The cohort has {counted(len(cohort), 'subject')}, but this needs at least "
            f"{min_subjects}. Add subjects, or use a single-subject test."
        )
    masks = [None] * len(cohort) if keep is None else list(keep)
    if len(masks) != len(cohort):
        raise InputError(
            f"keep has {len(masks)} entries for {len(cohort)} subjects. Give one a subject."
        )
    subjects: list[Series] = []
    names = names or list(range(1, len(cohort) + 1))
    for name, x, mask in zip(names, cohort, masks, strict=True):
        try:
            series = as_series(x, mask)
        except InputError as error:
            raise InputError(f"Subject {name}: {error}") from None
        if subjects and series.labels != subjects[0].labels:
            labels = subjects[0].labels
            columns = _columns(series.labels, labels, f"subject {name}", f"subject {names[0]}")
            series = Series(tuple(run[:, columns] for run in series.runs), labels, series.keep)
        subjects.append(series)
    return subjects


def rows_by_person(cohort: Any, person: Any, n_series: int) -> list[np.ndarray]:
    """The places of each person's series: by `person`, or else by the cohort's participants."""
    if person is None:
        person = getattr(cohort, "participants", {}).get("person", range(n_series))
    owners = pd.factorize(np.array(person, dtype=object, ndmin=1))[0]
    if len(owners) != n_series or (owners < 0).any():
        raise InputError(f"person must say whose each of the {n_series} series is, with no gap.")
    return [np.flatnonzero(owners == owner) for owner in range(owners.max() + 1)]


def _as_run(x: Any, name: str) -> tuple[np.ndarray, Labels | None]:
    if isinstance(x, pd.Series):
        x = x.to_frame()
    labels = tuple(x.columns.tolist()) if isinstance(x, pd.DataFrame) else None
    if labels is not None:
        repeated = [label for label, count in Counter(labels).items() if count > 1]
        if repeated:
            raise InputError(f"Column {listing(repeated)} occurs twice in {name}. Rename it.")
        x = plain if (plain := x.to_numpy()).dtype == float else x
    if isinstance(x, pd.DataFrame):
        text = [c for c, kind in x.dtypes.items() if not pd.api.types.is_numeric_dtype(kind)]
        if text:
            raise InputError(f"Column {listing(text)} of {name} is not numeric. Drop it.")
        x = x.to_numpy(na_value=np.nan, dtype=complex if _has_complex(x) else float)
    if np.ma.isMaskedArray(x):
        x = np.ma.filled(x.astype(float), np.nan)
    try:
        values = np.asarray(x)
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        values = values.astype(np.float64, copy=False).view()
    except (TypeError, ValueError) as error:
        raise InputError(
            f"Cannot read {name} as real numbers ({error}). Give a time × variable array, a "
            "DataFrame or a list of runs; read a file with gcbook.read_timeseries."
        ) from None
    if values.ndim == 1:
        values = values[:, None]
    if values.ndim != 2 or values.size == 0:
        raise InputError(
            f"The shape of {name} is {values.shape}, but it must be time × variable and not "
            "empty. Give several runs as a list."
        )
    values.flags.writeable = False
    return values, labels


def _has_complex(frame: pd.DataFrame) -> bool:
    return any(kind.kind == "c" for kind in frame.dtypes)


def _align(
    parts: list[tuple[np.ndarray, Labels | None]], names: list[str]
) -> tuple[list[np.ndarray], Labels]:
    first, labels = parts[0]
    labels = labels or tuple(range(first.shape[1]))
    runs = []
    for (values, own), name in zip(parts, names, strict=True):
        if own is not None and own != labels:
            values = values[:, _columns(own, labels, name, names[0])]
        elif values.shape[1] != len(labels):
            raise InputError(
                f"There are {values.shape[1]} variables in {name} and {len(labels)} in "
                f"{names[0]}. Give every run the same columns."
            )
        runs.append(values)
    return runs, labels


def _columns(own: Labels, wanted: Labels, name: str, reference: str) -> list[int]:
    position = {label: column for column, label in enumerate(own)}
    odd = sorted(set(own) ^ set(wanted), key=str)
    if odd:
        raise InputError(
            f"The {len(own)} variables of {name} do not match the {len(wanted)} of {reference}: "
            f"only one has {listing(odd)}. Give both the same columns."
        )
    return [position[label] for label in wanted]


def _masks(keep: Any, lengths: Sequence[int]) -> tuple[np.ndarray, ...]:
    if keep is None:
        return tuple(np.ones(length, dtype=bool) for length in lengths)
    by_run = isinstance(keep, list | tuple) and len(keep) > 0 and np.ndim(keep[0]) == 1
    masks = [np.asarray(mask) for mask in keep] if by_run else [np.asarray(keep)]
    expected = list(lengths) if by_run else [sum(lengths)]
    if [mask.shape for mask in masks] != [(length,) for length in expected]:
        raise InputError(
            f"keep has {listing(mask.size for mask in masks)} entries, but the series has "
            f"{listing(expected)} volumes. Give one boolean a volume."
        )
    joined = np.concatenate(masks)
    if not np.isin(joined, (0, 1)).all():
        raise InputError("keep must hold True or False for each volume, not volume numbers.")
    if not joined.any():
        raise InputError("keep censors every volume. True marks a volume to keep.")
    return tuple(np.split(joined.astype(bool), np.cumsum(lengths)[:-1]))


def _check_values(series: Series, names: list[str], flat_ok: bool) -> None:
    flat = np.ones(series.n_variables, dtype=bool)
    for run, mask, name in zip(series.runs, series.keep, names, strict=True):
        kept = run if mask.all() else run[mask]
        if not np.isfinite(kept).all():
            row, column = np.argwhere(~np.isfinite(run) & mask[:, None])[0]
            raise InputError(
                f"Column {series.labels[column]!r} of {name} is {run[row, column]} at volume "
                f"{row} (counting from 0). Repair NaN and infinite values, or censor their "
                "volumes with keep=."
            )
        if len(kept) and not flat_ok:
            flat &= is_flat(kept)
    if not flat_ok and flat.any():
        constant = [series.labels[column] for column in np.flatnonzero(flat)]
        raise InputError(
            f"Column {listing(constant)} is constant over all "
            f"{counted(series.n_volumes, 'volume')}, so it carries no signal. Drop it, and check "
            "that time runs down the rows."
        )
