"""What skews the series without any region driving another: a task, spikes, one shared signal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gcbook.causality.lead import standardised
from gcbook.prepare.task import residuals
from gcbook.series import Series, unit_columns

_LOCKED = 0.02  # correlation with the other subjects' mean; rest has 0.01, and tasks over 0.3
_COMPONENTS = 3  # of that mean, which stand in for the task
_RIDGE = 1e-6


def removals(
    subjects: Sequence[Series], without_task: Sequence[Series]
) -> Iterator[tuple[str, Sequence[Series]]]:
    """Each artefact's name, and the series without it and without those before it."""
    if without_task:
        subjects = without_task
        yield "the task, which `regress_task` can remove,", subjects
    if without_common := _without_common(subjects):
        subjects = without_common
        yield "something that subjects do at the same times, such as a task,", subjects
    yield "a few sudden jumps, as from head motion,", list(map(_without_spikes, subjects))


def private_parts(values: np.ndarray) -> np.ndarray:
    """What the other columns leave of each standardised column, at unit variance.

    If the columns are too many for the volumes, each is regressed on an even sample of the rest.
    """
    n_sets, left = -(-values.shape[1] // max(len(values) // 4, 3)), np.empty_like(values)
    for start in range(n_sets):
        own = values[:, start::n_sets]
        gram = own.T @ own / len(own) + _RIDGE * np.eye(own.shape[1])
        left[:, start::n_sets] = own @ np.linalg.inv(gram)
    return unit_columns(left) * np.sqrt(len(left))


def _without_spikes(series: Series) -> Series:
    """Censor both ends of any step whose size over the regions is an outlier."""
    keep = np.concatenate(series.keep)
    steps = np.linalg.norm(np.diff(standardised(series), axis=0), axis=1)
    whole = keep[1:] & keep[:-1]
    low, high = np.percentile(steps[whole], [25, 75])
    jumps = whole & (steps > high + 1.5 * (high - low))
    keep = keep & ~np.append(jumps, False) & ~np.append(False, jumps)
    return replace(series, keep=tuple(series.by_run(keep)))


def _without_common(subjects: Sequence[Series]) -> list[Series]:
    """Regress out what the other subjects do at the same time (after Simony et al., 2016).

    Runs are matched by their number. The list is empty if the subjects do not correlate.
    """
    longest = max(len(run) for series in subjects for run in series.runs)
    total = np.zeros((max(len(x.runs) for x in subjects), longest, subjects[0].n_variables))
    for series in subjects:
        for number, run in enumerate(series.by_run(standardised(series))):
            total[number, : len(run)] += run

    def others(series: Series) -> np.ndarray:
        sums = [total[number, : len(run)] for number, run in enumerate(series.runs)]
        return np.concatenate(sums) - standardised(series)

    r = [(unit_columns(standardised(x)) * unit_columns(others(x))).sum(axis=0) for x in subjects]
    if len(subjects) == 1 or np.mean(r) < _LOCKED:
        return []
    cleaned = []
    for x in subjects:
        parts = zip(x.runs, x.by_run(others(x)), x.keep, strict=True)
        runs = (residuals(run, _leading(mean), keep) for run, mean, keep in parts)
        cleaned.append(replace(x, runs=tuple(runs)))
    return cleaned


def _leading(values: np.ndarray) -> np.ndarray:
    courses, sizes, _ = np.linalg.svd(values, full_matrices=False)
    return (courses * sizes.round(6))[:, :_COMPONENTS]
