"""One BOLD delay a region, and the leads that such delays leave unexplained."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import fft, linalg, ndimage, signal, special
from scipy.sparse.csgraph import connected_components, laplacian

from gcbook.arguments import check_fraction, check_tr
from gcbook.causality.results import fdr
from gcbook.errors import InputError, counted
from gcbook.series import Labels, Series, as_cohort, is_flat, rows_by_person, unit_columns

_BAND = (0.01, 0.1)  # Hz
_LONGEST = 0.5 / _BAND[1]  # seconds: half a period, beyond which early looks like late
_STEPS, _SETTLED = 12, 0.01  # the fit ends with a step of fewer seconds than this
_ROUNDS = 3  # of filling censored volumes
_BATCH = 16  # people in one matrix product
_ROUNDING = 1e-6  # of single precision

# One person's Fourier coefficients, frequency × region, and their angular frequencies as a column.
Spectrum = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, repr=False, eq=False)
class RegionalDelays:
    """How late each region's BOLD comes. Each matrix is [source, target].

    Attributes
    ----------
    delay
        In seconds, with mean 0. Positive is later; 0 if the region correlates with no other.
    low, high
        The 95% interval over people. NaN with one person, and for a region that no chain of
        correlations ties to the largest set of regions.
    explained
        The share of the group's squared leads that goes when each region is shifted by its delay.
        Sampling noise counts as lead, so it means little unless `p` is small.
    between_halves
        The correlation of the delays of odd and even people; NaN with fewer than four.
    p
        Of the hypothesis that no region is earlier than another.
    r
        The correlation at 0.01 to 0.1 Hz; 0 where it could be chance.
    residual
        The seconds by which the source still leads after the shift. Antisymmetric; 0 where `r` is.
    residual_p
        Two-sided and uncorrected; symmetric, and 1 where `r` is 0.
    labels
        The regions' names, or their column numbers.
    """

    delay: np.ndarray
    low: np.ndarray
    high: np.ndarray
    explained: float
    between_halves: float
    p: float
    r: np.ndarray
    residual: np.ndarray
    residual_p: np.ndarray
    labels: Labels

    def stated(self, alpha: float = 0.05) -> pd.DataFrame:
        """The rows of `to_frame` that are clearly early or late, the earliest first.

        There are none unless `p` is under `alpha`. With several people, an interval must exclude 0.
        """
        rows = self.to_frame().sort_values("delay")
        is_sure = rows.delay != 0 if rows.low.isna().all() else rows.low * rows.high > 0
        return rows[is_sure & (self.p < check_fraction(alpha, "alpha"))]

    def unexplained(self, alpha: float = 0.05) -> np.ndarray:
        """True where the source leads by more than the delays say, at this false discovery rate.

        Only pairs that correlate positively are tested: in the rest, either could be said to lead.
        """
        tested, found = np.triu(self.r > 0), np.zeros(self.r.shape, bool)
        found[tested] = fdr(self.residual_p[tested]) < check_fraction(alpha, "alpha")
        return (found | found.T) & (self.residual > 0)

    def to_frame(self) -> pd.DataFrame:
        """One row a region: delay, low and high."""
        regions = pd.Index(self.labels, name="region", tupleize_cols=False)
        return pd.DataFrame({"delay": self.delay, "low": self.low, "high": self.high}, regions)

    def __repr__(self) -> str:
        return (
            f"RegionalDelays({counted(len(self.labels), 'region')}, {self.delay.min():.2f} to "
            f"{self.delay.max():.2f} s, p = {self.p:.2g}; {self.explained:.0%} of leads explained)"
        )


def regional_delays(
    cohort: Any, *, tr: Any = None, person: Any = None, keep: Any = None
) -> RegionalDelays:
    """Find the one delay a region that best lines up the regions' BOLD at 0.01 to 0.1 Hz.

    Blood reaches some regions later than others, so vessels alone could give these delays.
    Regressing out the global signal changes them.

    Parameters
    ----------
    cohort
        A `Cohort`, or a list with one series a subject. One person is tested over frequencies,
        and the result then holds for that recording alone.
    tr
        In seconds: one value, or one a subject. By default, the cohort's.
    person
        Whose each series is, if people have several. They then count once, with their runs pooled.
        By default, the column "person" of a cohort's participants, if there is one.
    keep
        One entry a subject, each with one boolean a volume, False where it is censored.

    Returns
    -------
    RegionalDelays
    """
    subjects = as_cohort(cohort, keep)
    size, people = subjects[0].n_variables, _spectra(cohort, subjects, tr, person)
    r = _correlations(people, size)
    delay, before, stiffness = _fit(people, r)
    solve = _solver(r, stiffness)

    # A person's leads split into a pull on each delay and a rest. Their spread gives the errors.
    units = people
    if len(people) == 1:
        units = [(x[None], omega[None]) for x, omega in zip(*people[0], strict=True)]
    pulls, moves = np.zeros((2, len(units), size))
    after, rest, squares = np.zeros((3, size, size))
    slope = np.sign(r) * stiffness / max(len(units), 1)
    for number, unit in enumerate(units):
        lead = _leads(_shifted(unit, delay), unit[1])
        pulls[number] = np.einsum("ij,ij->j", r, _leads(*unit))
        move = moves[number] = len(units) * solve(lead)
        left = lead - slope * (move - move[:, None])
        after += lead
        rest += left
        squares += left**2

    parts = connected_components(r != 0)[1]
    tied = (parts == np.bincount(parts).argmax()) & r.any(axis=0)
    margin, n = np.full(size, np.nan), len(people)
    if n > 1 and tied.any():
        errors = (moves - moves.mean(axis=1, keepdims=True)).std(axis=0, ddof=1) / np.sqrt(n)
        margin[tied] = special.stdtrit(n - 1, 0.975) * errors[tied]
    halves = [_fit(x, _correlations(x, size))[0] for x in (people[::2], people[1::2]) if n >= 4]
    varied = len(halves) > 0 and np.ptp(halves, axis=1).min() > 0
    total = (before**2).sum()
    return RegionalDelays(
        delay,
        delay - margin,
        delay + margin,
        explained=max(0.0, float(1 - (after**2).sum() / total)) if total > _ROUNDING**2 else 0.0,
        between_halves=float(np.corrcoef(halves)[0, 1]) if varied else np.nan,
        p=float(fdr(_p(pulls.sum(axis=0), (pulls**2).sum(axis=0), len(units))).min()),
        r=r,
        residual=(np.sign(r) * rest / stiffness.clip(_ROUNDING)).clip(-_LONGEST, _LONGEST),
        residual_p=np.where(r != 0, _p(rest, squares, len(units)), 1),
        labels=subjects[0].labels,
    )


def _spectra(cohort: Any, subjects: list[Series], tr: Any, person: Any) -> list[Spectrum]:
    """Of each person who has a frequency in the band, with unit power in each region."""
    n = len(subjects)
    if tr is None and hasattr(cohort, "trs"):
        tr = list(map(cohort.trs.get, cohort.series))
    if tr is None or np.shape(tr) not in ((), (n,)):
        raise InputError(f"Delays need tr, in seconds: one value, or one for each of {n} series.")
    owners = rows_by_person(cohort, person, n)
    trs, people = [check_tr(one) for one in np.broadcast_to(tr, n).tolist()], []
    for own in owners:
        runs = [
            _band(run, kept, trs[at])
            for at in own
            for run, kept in zip(subjects[at].runs, subjects[at].keep, strict=True)
            if kept.sum() > 2 and np.ptp(np.flatnonzero(kept)) * trs[at] > 1 / _BAND[1]
        ]
        if sum(len(x) for x, _ in runs):
            x, omega = map(np.concatenate, zip(*runs, strict=True))
            x /= np.linalg.norm(x, axis=0).clip(_ROUNDING)
            people.append((x.astype(np.complex64), omega.astype(np.float32)[:, None]))
    return people


def _band(run: np.ndarray, kept: np.ndarray, tr: float) -> Spectrum:
    """A run's coefficients in the band, with a power in proportion to its kept seconds."""
    times = np.flatnonzero(kept) - kept.argmax()
    length, trend = times[-1] + 1, np.linalg.qr(np.vander(times, 2))[0]
    values = run[kept]
    x = np.zeros((length, run.shape[1]))
    x[times] = unit_columns(values - trend @ (trend.T @ values)) * ~is_flat(values)
    # Zeros in the gaps would fall at one instant in all regions, and so shrink the delays. Gaps get
    # their best linear prediction from the run's mean spectrum, which each round refines.
    gaps = np.setdiff1d(np.arange(length), times)
    for _ in range(_ROUNDS if len(gaps) else 0):
        power = (np.abs(fft.fft(x, axis=0)) ** 2).mean(axis=1) + _ROUNDING
        smooth = ndimage.gaussian_filter1d(power, length * tr * _BAND[0] / 2, mode="wrap")
        precision = fft.ifft(1 / smooth).real[gaps[:, None] - np.arange(length)]
        x[gaps] -= np.linalg.solve(precision[:, gaps], precision @ x)
    hz = fft.rfftfreq(length, tr)
    inside = (hz >= _BAND[0]) & (hz <= _BAND[1]) & (2 * np.arange(len(hz)) < length)
    x = fft.rfft(x * signal.windows.tukey(length, 0.1)[:, None], axis=0)[inside]
    x *= np.sqrt(len(times) * tr) / np.linalg.norm(x, axis=0).clip(_ROUNDING)
    return x, 2 * np.pi * hz[inside]


def _correlations(people: list[Spectrum], size: int) -> np.ndarray:
    """The mean correlations, set to 0 unless they pass Bonferroni over a region's partners."""
    total, variance = np.zeros((2, size, size))
    for x, _ in _batches(people):
        parts, power = np.vstack([x.real, x.imag]), np.abs(x) ** 2
        total += parts.T @ parts
        variance += power.T @ power / 2
    np.fill_diagonal(total, 0)
    beyond_chance = total**2 > special.ndtri(0.025 / (size - 1)) ** 2 * variance
    return total * beyond_chance / max(len(people), 1)


def _shifted(spectrum: Spectrum, delay: np.ndarray) -> np.ndarray:
    x, omega = spectrum
    angle = omega * delay.astype(np.float32)
    return x * (np.cos(angle) + 1j * np.sin(angle))


def _batches(people: list[Spectrum]) -> Iterator[Spectrum]:
    for start in range(0, len(people), _BATCH):
        x, omega = zip(*people[start : start + _BATCH], strict=True)
        yield np.concatenate(x), np.concatenate(omega)


def _leads(x: np.ndarray, omega: np.ndarray) -> np.ndarray:
    """The slope of each pair's cross-correlation at lag 0."""
    products = (omega * x.imag).T @ np.ascontiguousarray(x.real)
    return products - products.T


def _solver(r: np.ndarray, stiffness: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """From leads to the small delays that would give them, by weighted least squares."""
    system = laplacian(np.abs(r) * stiffness)
    ridge = np.diag(1e-8 * system.diagonal() + 1e-12)  # leads fix only differences of delay
    factors = linalg.lu_factor(system + ridge)
    return lambda lead: linalg.lu_solve(factors, np.einsum("ij,ij->j", r, lead))


def _fit(people: list[Spectrum], r: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Newton's method for the delays that maximise the sum of `r` times the shifted correlation.

    It also gives the summed leads before any shift, and each pair's lead for a second of delay.
    """
    delay = np.zeros(len(r))
    least = len(people) * np.abs(r) * (2 * np.pi * _BAND[0]) ** 2
    for number in range(_STEPS):
        lead, curvature = np.zeros((2, *r.shape))
        for batch in _batches(people):
            x, omega = _shifted(batch, delay), batch[1]
            parts = np.vstack([omega * x.real, omega * x.imag])
            lead += _leads(x, omega)
            curvature += parts.T @ parts
        if number == 0:
            before = lead
        stiffness = np.maximum(np.sign(r) * curvature, least)
        step = _solver(r, stiffness)(lead)
        delay = (delay + step.clip(-1, 1)).clip(-_LONGEST, _LONGEST)
        if np.abs(step).max() < _SETTLED:
            break
    if (tied := r.any(axis=0)).any():
        delay = np.where(tied, delay - delay[tied].mean(), 0)
    return delay, before, stiffness


def _p(total: np.ndarray, squares: np.ndarray, n: int) -> np.ndarray:
    """The two-sided t-test of a mean, from the sum of `n` values and of their squares."""
    if n < 2:
        return np.ones(total.shape)
    error = np.sqrt(((squares - total**2 / n) * n / (n - 1)).clip(n * _ROUNDING**2))
    return 2 * special.stdtr(n - 1, -np.abs(total) / error)
