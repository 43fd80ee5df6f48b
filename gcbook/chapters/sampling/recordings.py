"""A cohort as it would have been recorded at a longer TR, with its model orders."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gcbook.causality.lagged import usable_rows
from gcbook.chapters.study_cohort import RegionCohort
from gcbook.errors import InputError, InputWarning
from gcbook.inference.surrogates.causality import NOISE_FLOOR
from gcbook.inference.surrogates.lagged_products import LaggedProducts
from gcbook.prepare.resampling import decimate, sinc_interpolate
from gcbook.series import Series

PAPER_TRS = (0.5, 1.0, 2.0)
_LONGEST_DEFAULT_TR = 4.0
_ROWS_PER_COEFFICIENT = 3
_FEWEST_ROWS = 3 * _ROWS_PER_COEFFICIENT  # a pair at order 1 has three coefficients
_PERFECT_FIT = 1000 * NOISE_FLOOR  # more lags would only average the floor away


@dataclass(frozen=True)
class Recording:
    """One cohort at one TR. `orders` is each region's BIC order, (subject, region).

    If `interpolated`, the series were sampled at `tr` and then restored to their first length.
    """

    cohort: str
    tr: float
    interpolated: bool
    subjects: dict[str, Series]
    orders: np.ndarray

    @property
    def pair_orders(self) -> list[np.ndarray]:
        """For each subject, the smaller of the two orders of every pair."""
        matrices = [np.minimum.outer(orders, orders) for orders in self.orders]
        for matrix in matrices:
            np.fill_diagonal(matrix, 1)
        return matrices


def sampling_steps(cohort: RegionCohort, slower_trs: Sequence[float] | None = None) -> list[int]:
    """How many volumes go into one at each TR to analyse, starting with 1 for the data as given."""
    tr = cohort.tr
    if shortage := _shortage(cohort, 1):
        raise InputError(f"{shortage} Use longer runs, and check that time runs down the rows.")
    if slower_trs is not None:
        return sorted({1, *(_requested_step(cohort, slower) for slower in slower_trs)})
    steps = [round(slower / tr) for slower in PAPER_TRS] if tr <= 0.25 else [2, 3, 4]
    usable = [1]
    for step in (step for step in steps if step * tr <= _LONGEST_DEFAULT_TR):
        if shortage := _shortage(cohort, step):
            warnings.warn(f"{shortage} That TR is left out.", InputWarning, stacklevel=2)
        else:
            usable.append(step)
    return usable


def _requested_step(cohort: RegionCohort, slower: float) -> int:
    step = round(slower / cohort.tr)
    if step < 2:
        raise InputError(
            f"slower_trs holds {slower:g} s, but discarding volumes from a TR of {cohort.tr:g} s "
            f"gives {2 * cohort.tr:g} s or more. Raise it, or give an empty list."
        )
    if shortage := _shortage(cohort, step):
        raise InputError(f"{shortage} Take {slower:g} out of slower_trs.")
    return step


def _shortage(cohort: RegionCohort, step: int) -> str:
    for subject in cohort.ids:
        rows = len(usable_rows(decimate(cohort.subject(subject), step), 1))
        if rows < _FEWEST_ROWS:
            return (
                f"Too few volumes: at a TR of {step * cohort.tr:g} s, subject {subject} has {rows} "
                f"usable rows, and a pair of regions needs {_FEWEST_ROWS}."
            )
    return ""


def resample(
    cohorts: Mapping[str, RegionCohort],
    steps: Sequence[int],
    max_order: int,
    *,
    interpolate: bool = False,
) -> list[Recording]:
    """Each cohort with one volume in each of `steps` kept, and if asked sinc-interpolated back."""
    recordings = []
    for name, cohort in cohorts.items():
        acquired = {subject: cohort.subject(subject) for subject in cohort.ids}
        for step in steps:
            subjects = {subject: decimate(series, step) for subject, series in acquired.items()}
            if interpolate:
                subjects = {s: sinc_interpolate(series, step) for s, series in subjects.items()}
            orders = [bic_orders(series, max_order) for series in subjects.values()]
            tr = round(step * cohort.tr, 6)
            recordings.append(Recording(name, tr, interpolate, subjects, np.array(orders)))
    return recordings


def bic_orders(series: Series, max_order: int) -> np.ndarray:
    """Each region's own autoregressive order, no higher than a pair's model can afford.

    This is `select_order(conditioning="own")` from correlations, which suits long runs, and with
    the surrogate tests' noise floor, which suits interpolated ones.
    """
    order = max_order
    while order > 1 and len(usable_rows(series, order)) < _ROWS_PER_COEFFICIENT * (2 * order + 1):
        order -= 1
    products = LaggedProducts(series, order)
    present_last = np.roll(products.auto(products.values, products.means), -1, axis=(1, 2))
    last_row = np.linalg.cholesky(present_last + NOISE_FLOOR * np.eye(order + 1))[:, -1]
    unexplained = np.cumsum(last_row[:, :0:-1] ** 2, axis=1)[:, ::-1]
    penalty = np.arange(order) * np.log(products.n_rows) / products.n_rows
    return (np.log(np.maximum(unexplained, _PERFECT_FIT)) + penalty).argmin(axis=1) + 1
