"""What may differ between scans besides the brain: motion, noise, length and TR."""

import numpy as np
import pandas as pd

from gcbook.prepare.quality import is_low_passed
from gcbook.series import Runs, as_series
from gcbook.study.cohort import Cohort

MEASURED = ("mean_fd", "noise", "volumes", "tr")


def scan_table(cohort: Cohort) -> pd.DataFrame:
    """The participants table, with each row's `person` and the measures that are known.

    A measure that the table already has stays as it is.
    """
    measured = {"person": pd.Series(cohort.subjects, cohort.subjects)}
    if cohort.series:
        measured["noise"] = pd.Series({name: noise(x) for name, x in cohort.series.items()})
        measured["volumes"] = cohort.usable_volumes(1)
    measured["tr"] = pd.Series(cohort.trs).round(3)
    if cohort.motion is not None:
        measured |= dict(cohort.motion.items())
    table = cohort.participants
    if cohort.groups and (cohort.options.group_column or "group") not in table:
        table = table.assign(**{cohort.options.group_column or "group": pd.Series(cohort.groups)})
    return table.assign(**{name: own for name, own in measured.items() if name not in table})


def noise(runs: Runs) -> float:
    """Half the variance of the step between volumes: 1 for white noise, near 0 if smooth.

    NaN for series that do not vary, such as those of an outline.
    """
    total, count = 0.0, 0
    for run, kept in zip(runs, runs.keep, strict=True):
        x, pairs = np.asarray(run, dtype=float), kept[1:] & kept[:-1]
        if pairs.any() and (spread := x[kept].var(axis=0, ddof=1)).any():
            squares = (np.diff(x, axis=0)[pairs] ** 2).sum(axis=0)
            total += (squares[spread > 0] / spread[spread > 0]).sum()
            count += pairs.sum() * np.count_nonzero(spread)
    return total / count / 2 if count else np.nan


def is_filtered(cohort: Cohort) -> bool:
    """Whether a low-pass filter has removed the fast changes by which `noise` is measured."""
    some = list(cohort.series.values())[:: 1 + len(cohort) // 20]
    passed = [is_low_passed(as_series(x, flat_ok=True)) for x in some]
    return bool(cohort.options.low_pass) or 2 * sum(passed) >= len(passed) > 0
