"""The chapter's data: one cohort of region series for each repetition time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from gcbook.causality.lagged import unit_columns
from gcbook.chapters.study import RegionCohort, load_regions, open_study
from gcbook.errors import InputError, listing
from gcbook.hrf.deconvolution import deconvolve
from gcbook.io import standins
from gcbook.io.runs import Study
from gcbook.parameters.deconvolution import ChapterParameters
from gcbook.prepare.regressors import listed_columns, signals_to_measure
from gcbook.report.chapter import Chapter
from gcbook.series import Series

GLOBAL_SIGNAL = "global_signal"
FEWEST_SUBJECTS = 3
LONGEST_GAIN_CURVE = 20
# Without these the example has 90 nodes, as the paper has, and regressing out the mean of all
# its regions does not leave the rest collinear.
LEFT_OUT = ["OFCant_L", "OFCant_R", "OFClat_L", "OFClat_R"]
_EXAMPLE_DECIMATION = [2, 4]
_COLLINEAR = 1e-4  # well above the rounding of images in single precision


@dataclass(frozen=True, eq=False)
class Acquisition:
    """A cohort at one TR, with and without global-signal regression.

    `global_regressed` says which of the two is analysed, and `mean_as_global` that the study has
    no global signal. `decimated` marks every nth volume of another acquisition.
    """

    with_regression: RegionCohort
    without_regression: RegionCohort
    global_regressed: bool
    parameters: ChapterParameters
    images: Study | None = None
    mean_as_global: bool = False
    decimated: bool = False

    @property
    def cohort(self) -> RegionCohort:
        return self.with_regression if self.global_regressed else self.without_regression

    @property
    def tr(self) -> float:
        return self.cohort.tr

    @property
    def name(self) -> str:
        return f"TR {self.tr:.4g} s"

    @cached_property
    def bold(self) -> list[Series]:
        """The series that are analysed, one a subject."""
        return subjects_of(self.cohort)

    @property
    def is_group(self) -> bool:
        return len(self.cohort.ids) >= FEWEST_SUBJECTS


def subjects_of(cohort: RegionCohort) -> list[Series]:
    return [cohort.subject(subject) for subject in cohort.ids]


def nearest(acquisitions: Sequence[Acquisition], tr: float) -> Acquisition:
    """The acquisition whose TR is closest to `tr`."""
    return min(acquisitions, key=lambda data: abs(np.log(data.tr / tr)))


def regress_out(values: np.ndarray, signal: np.ndarray) -> np.ndarray:
    """Remove one signal from each column of a time × variable array."""
    signal = signal - signal.mean()
    return values - np.outer(signal, signal @ values / (signal @ signal or 1))


def load_acquisitions(chapter: Chapter) -> list[Acquisition]:
    """Load and check every data set, shortest TR first."""
    p = chapter.parameters
    if chapter.own_data:
        first, *others = (_own(chapter, parameters) for parameters in p.data_sets())
        factors = p.decimation or []
    else:
        first, others = _example(p), []
        factors = _EXAMPLE_DECIMATION if p.decimation is None else p.decimation
    acquisitions = [
        first,
        *(_with_regions_of(first, other) for other in others),
        *(_decimated(first, factor) for factor in factors),
    ]
    names = [data.name for data in acquisitions]
    for data in acquisitions:
        if names.count(data.name) > 1:
            raise InputError(
                f"{names.count(data.name)} data sets have {data.name}. Give one data set for each "
                "TR in other_data and decimation, and join those that share a TR in one table."
            )
        _check(data)
    return sorted(acquisitions, key=lambda data: data.tr)


def _example(p: ChapterParameters) -> Acquisition:
    from scipy.signal import detrend  # slow to load

    tables = {
        subject: pd.DataFrame(detrend(table, axis=0), columns=table.columns)
        for subject, table in standins.hcp(p.full).items()
    }
    coordinates = standins.hcp_coordinates().drop(LEFT_OUT)
    raw = RegionCohort.from_tables(
        tables, standins.repetition_time("hcp7"), coordinates=coordinates
    )
    whole = Acquisition(_each_run(raw, _without_mean), raw, True, p)
    return _change(whole, lambda cohort: _each_run(cohort, lambda run: run.drop(columns=LEFT_OUT)))


def _own(chapter: Chapter, p: ChapterParameters) -> Acquisition:
    """Where the study has no global signal, the mean of its regions serves for the comparison."""
    study = open_study(chapter, p)
    cohort = load_regions(chapter, p, study=study)
    images = None if study.kind == "table" else study
    run, cleaning = study.all_runs[0], p.cleaning()
    if GLOBAL_SIGNAL not in [*listed_columns(run, cleaning), *signals_to_measure(run, cleaning)]:
        return Acquisition(
            _each_run(cohort, _without_mean), cohort, False, p, images, mean_as_global=True
        )
    usable = not _too_few_for_regression(cohort, p)
    if usable:
        chapter.method("For a comparison of HRFs only, the cleaning was repeated as follows.")
    else:
        chapter.warn(
            f"The global signal is a weighted sum of the {len(cohort.regions)} regions, so "
            "regressing it out leaves them collinear. The networks use the series that keep it."
        )
        chapter.method("That left the regions collinear, so the networks used this instead.")
    kept = load_regions(chapter, keeping_global_signal(p), study=study)
    return Acquisition(cohort, kept, usable, p, images)


def _too_few_for_regression(cohort: RegionCohort, p: ChapterParameters) -> bool:
    """Whether the regions are collinear, and so few that one model would hold them all."""
    if len(cohort.regions) > max(p.n_conditioning, LONGEST_GAIN_CURVE) + 2:
        return False
    joined = (unit_columns(np.concatenate(runs)) for runs in cohort.series.values())
    return any(np.linalg.matrix_rank(x, tol=_COLLINEAR) < len(cohort.regions) for x in joined)


def keeping_global_signal(p: ChapterParameters) -> ChapterParameters:
    """The same parameters without global-signal regression."""
    return p.model_copy(update={"confounds": [c for c in p.confounds if c != GLOBAL_SIGNAL]})


def _without_mean(run: pd.DataFrame) -> pd.DataFrame:
    """Regress out the mean of the z-scored regions, which does not depend on their units."""
    signal = (run / run.std()).mean(axis=1).to_numpy()
    return pd.DataFrame(regress_out(run.to_numpy(), signal), run.index, run.columns)


def _each_run(cohort: RegionCohort, change: Callable[[pd.DataFrame], pd.DataFrame]) -> RegionCohort:
    series = {subject: [*map(change, runs)] for subject, runs in cohort.series.items()}
    return replace(cohort, series=series)


def _change(data: Acquisition, change: Callable[[RegionCohort], RegionCohort]) -> Acquisition:
    return replace(
        data,
        with_regression=change(data.with_regression),
        without_regression=change(data.without_regression),
    )


def _decimated(data: Acquisition, factor: int) -> Acquisition:
    """Drop volumes with no filter, as a slower scan would miss them."""

    def decimate(cohort: RegionCohort) -> RegionCohort:
        keep = {
            subject: [mask[::factor] for mask in masks] for subject, masks in cohort.keep.items()
        }
        sampled = _each_run(cohort, lambda run: run.iloc[::factor])
        return replace(sampled, keep=keep, tr=cohort.tr * factor)

    return replace(_change(data, decimate), images=None, decimated=True)


def _with_regions_of(first: Acquisition, other: Acquisition) -> Acquisition:
    regions = first.cohort.regions
    odd = sorted(set(regions) ^ set(other.cohort.regions))
    if odd:
        raise InputError(
            f"The {len(other.cohort.regions)} regions at {other.name} do not match the "
            f"{len(regions)} at {first.name}: only one has {listing(odd)}. Choose the regions they "
            "share with `regions` or `exclude_regions`."
        )
    return _change(other, lambda cohort: _each_run(cohort, lambda run: run[regions]))


def _check(data: Acquisition) -> None:
    p, cohort = data.parameters, data.cohort
    try:
        cohort.require_volumes(p.order or 1, min(p.n_conditioning + 2, len(cohort.regions)))
    except InputError as error:
        raise InputError(f"At {data.name}: {error}") from None
    for subject, x in zip(cohort.ids, data.bold, strict=True):
        try:
            deconvolve([run[:, :1] for run in x.runs], data.tr, keep=x.keep, **p.deconvolution())
        except InputError as error:
            raise InputError(f"Subject {subject} at {data.name}: {error}") from None
