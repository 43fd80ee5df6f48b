"""Check a cohort's series before any model of them is believed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gcbook.causality.diagnostics import check_model
from gcbook.errors import counted, listing
from gcbook.io.files import caution
from gcbook.parallel import subject_map
from gcbook.prepare.quality import spectrum, stop_frequency
from gcbook.series import as_series
from gcbook.study.cohort import Cohort

# A mean framewise displacement in mm that common resting-state criteria would exclude.
_RESTLESS = 0.5


@dataclass(frozen=True, repr=False, eq=False)
class Quality:
    """The checks of a cohort's data.

    Attributes
    ----------
    table
        One row a subject: volumes, usable volumes, whether the series look `low_passed`, whether
        the model is `stable`, `white` and `stationary`, the figures behind those, and motion.
    spectra
        One row a subject and `frequency` in Hz: the median region's `power`, relative to its mean.
    order
        The number of lags that was checked.
    """

    table: pd.DataFrame
    spectra: pd.DataFrame
    order: int

    def passband(self, lowest: float | None = None) -> np.ndarray | None:
        """100 frequencies in Hz that filters have left, from `lowest`; None if all are left.

        If half of the subjects or more look low-passed, the band ends at the last frequency whose
        median power is above a fifth of the mean.
        """
        power = self.spectra.groupby("frequency").power.median()
        if self.table.low_passed.mean() >= 0.5:
            return np.linspace(lowest or 0, power.index[power > 0.2].max(), 100)
        return np.linspace(lowest, power.index.max(), 100) if lowest else None


def check_quality(cohort: Cohort, order: int = 1) -> Quality:
    """Check each subject's spectrum, motion and autoregressive model.

    The model is the joint one where the data can carry it, and otherwise each region's own.

    Warns
    -----
    InputWarning
        Of low-pass filtering, unstable models and much motion.
    """
    cohort.require_volumes(order, 1)
    usable, trs, rows, spectra, stops = cohort.usable_volumes(order), cohort.trs, {}, [], []
    everyone = [as_series(runs, min_variables=1, flat_ok=True) for runs in cohort.series.values()]
    checks = subject_map(
        lambda x: (x.n_volumes, *spectrum(x.runs), check_model(x, order)), everyone, "Quality"
    )
    for subject, (n_volumes, power, excess, model) in zip(cohort.series, checks, strict=True):
        frequency = np.linspace(0, 0.5 / trs[subject], len(power))
        spectra.append(pd.DataFrame({"subject": subject, "frequency": frequency, "power": power}))
        stop = stop_frequency(excess, trs[subject])
        stops += [] if stop is None else [stop]
        rows[subject] = {
            **({"group": cohort.groups[subject]} if cohort.groups else {}),
            "volumes": n_volumes,
            "usable": usable[subject],
            "low_passed": stop is not None,
            **model,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("subject")
    if cohort.motion is not None:
        table = table.join(cohort.motion)
    _warn(table, stops, cohort.options.low_pass)
    return Quality(table, pd.concat(spectra, ignore_index=True), order)


def _warn(table: pd.DataFrame, stops: list[float], low_pass: float | None) -> None:
    if stops:
        caution(
            f"The series of {len(stops)} of {counted(len(table), 'subject')} look low-pass "
            f"filtered: they have almost no power above {np.median(stops):.2g} Hz. Filtering "
            "mixes each volume with its neighbours, which distorts what their order shows, and "
            "invalidates any test that needs white residuals. "
            + (
                f"The parameter low_pass ({low_pass:g} Hz) did this filtering: set it to null."
                if low_pass
                else "Use unfiltered data, if you have them."
            )
        )
    if unstable := list(table.index[~table.stable]):
        caution(f"The model of {listing(unstable)} is unstable. Check for drifts and jumps.")
    if "mean_fd" in table and (restless := list(table.index[table.mean_fd > _RESTLESS])):
        caution(
            f"The mean framewise displacement of {listing(restless)} exceeds {_RESTLESS:g} mm. "
            "Motion can mimic links; consider leaving them out with `exclude_subjects`."
        )
