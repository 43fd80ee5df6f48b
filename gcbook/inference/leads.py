"""The test of which region's BOLD leads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from gcbook.arguments import check_count, check_fraction
from gcbook.causality.lead import effective_lengths, lagged_correlations, lead_score
from gcbook.causality.results import LinkTests, link_fdr, link_frame
from gcbook.errors import InputError, counted
from gcbook.series import COLLINEAR, Labels, Series, as_cohort

_OPPOSED = 0.1  # the share of anticorrelated pairs that suggests global-signal regression


@dataclass(frozen=True, repr=False, eq=False)
class LeadResult(LinkTests):
    """Whose BOLD comes first in each pair. Each matrix is [source, target].

    Attributes
    ----------
    lead
        The group's mean, from −2 to 2. Antisymmetric, and positive where the source leads.
    statistic
        t over subjects, or z for a single subject.
    p
        Two-sided and uncorrected; symmetric, and 1 on the diagonal.
    r
        The group's mean correlation at the same instant.
    by_subject
        Each subject's `lead`, (subject, source, target).
    labels
        The variables' names, or their column numbers.
    lag
        In volumes.
    p_positive
        The one-sided p of the pair's correlation being above zero.
    lacks_global
        True if the cohort's global signal was regressed out, or if it looks so, because many pairs
        are anticorrelated.
    """

    lead: np.ndarray
    statistic: np.ndarray
    p: np.ndarray
    r: np.ndarray
    by_subject: np.ndarray
    labels: Labels
    lag: int
    p_positive: np.ndarray
    lacks_global: bool

    def supported(self, alpha: float = 0.05, *, positive: bool = False) -> np.ndarray:
        """True where the source leads the target, at this false discovery rate.

        With `positive`, and always if the series `lacks_global`, the pair must also correlate
        positively. That regression turns correlations negative, and with them who leads.
        """
        p = np.maximum(self.p, self.p_positive) if positive or self.lacks_global else self.p
        return (link_fdr(p) < check_fraction(alpha, "alpha")) & (self.lead > 0)

    def to_frame(self) -> pd.DataFrame:
        """One row a pair, with the one that leads as its source, and the smallest p first."""
        names = ("lead", "statistic", "r", "p", "p_fdr", "p_positive")
        upper = np.triu(np.ones(self.lead.shape, bool))
        first = (self.lead > 0) | ((self.lead == 0) & upper)
        links = link_frame(self.labels, first=first, **{n: getattr(self, n) for n in names})
        return links[links.pop("first")].sort_values("p", kind="stable", ignore_index=True)

    def __repr__(self) -> str:
        n = len(self.labels)
        return (
            f"LeadResult({counted(len(self.by_subject), 'subject')}, lag {self.lag}; "
            f"{self.supported().sum()} of {n * (n - 1) // 2} pairs have a leader at FDR 0.05)"
        )


def lead_test(cohort: Any, lag: int = 1, *, keep: Any = None) -> LeadResult:
    """Test, for each pair, whether one's BOLD comes before the other's.

    The lead is the mean of x(t − lag) y(t) − y(t − lag) x(t) for standardised runs. Reversing time
    changes its sign, so it is zero wherever there is no lag, whatever the noise or the filter. It
    is read with the sign of the pair's correlation over the lags `-lag`, 0 and `lag`, because a
    region that follows with the opposite sign still follows. But regressing out the global signal
    can turn that sign, so `supported` then states only the leads of positively correlated pairs.

    A faster vascular response or an earlier slice leads too, and so does the start of a chain:
    a lead shows neither that one region drives the other nor that their link is direct.

    Parameters
    ----------
    cohort
        A `Cohort`, or a list with one series a subject. Subjects are tested as a sample, by a
        t-test, which has little power below five. A single subject is tested over frequencies,
        and the result then holds for that recording alone.
    lag
        In volumes. At a TR well under a second, a lag of about 1 s has more power.
    keep
        One entry a subject, each with one boolean a volume, False where it is censored.

    Returns
    -------
    LeadResult
    """
    subjects, lag = as_cohort(cohort, keep), check_count(lag, "lag")
    by_subject = np.empty((len(subjects), *(subjects[0].n_variables,) * 2))
    sums = np.zeros((5, *by_subject.shape[1:]))
    for number, series in enumerate(subjects):
        terms = lead_terms(series, lag, number)
        by_subject[number] = terms[3]
        sums += terms
    by_subject *= lead_signs(sums)
    result = leads_from_sums(sums, subjects, lag)
    lacks_global = result.lacks_global or getattr(cohort, "lacks_global", False)
    return replace(result, by_subject=by_subject, lacks_global=lacks_global)


def lead_terms(series: Series, lag: int, number: int) -> np.ndarray:
    """The five matrices that a subject adds to the test.

    They are the correlation at the same instant; that over the three lags, and its square; and the
    lead before `lead_signs`, and its square.
    """
    try:
        instant, lagged = lagged_correlations(series, lag)
    except InputError as error:
        raise InputError(f"Subject {number + 1}: {error}") from None
    shared, lead = (instant + (lagged + lagged.T)) / 3, lagged - lagged.T
    return np.array([instant, shared, shared**2, lead, lead**2])


def lead_signs(sums: np.ndarray) -> np.ndarray:
    """−1 where a pair's correlation over the three lags is negative in the group, and else 1."""
    return np.where(sums[1] + sums[1].T < 0, -1, 1)


def leads_from_sums(sums: np.ndarray, subjects: Sequence[Series], lag: int) -> LeadResult:
    """Test the sums of the subjects' `lead_terms`. The result's `by_subject` is empty."""
    n, first = len(subjects), subjects[0]
    r, shared, squares, lead, lead_squares = sums / n
    shared, lead = (shared + shared.T) / 2, lead * lead_signs(sums)
    if n == 1:
        statistic = np.copysign(lead_score(first, lag), lead)
        p = 2 * special.ndtr(-np.abs(statistic))
        positive = special.ndtr(-shared * np.sqrt(effective_lengths(first)))
    else:
        statistic = _t(lead, lead_squares, n)
        p = 2 * special.stdtr(n - 1, -np.abs(statistic))
        spread = ((squares + squares.T) / 2 - shared**2).clip(COLLINEAR)
        positive = special.stdtr(n - 1, -shared * np.sqrt((n - 1) / spread))
    opposed = np.count_nonzero(link_fdr(1 - positive) < 0.025) / 2
    lacks = bool(opposed >= max(_OPPOSED * len(r) * (len(r) - 1) / 2, 3))
    return LeadResult(lead, statistic, p, r, np.empty(0), first.labels, lag, positive, lacks)


def t_over_subjects(values: np.ndarray) -> np.ndarray:
    """The t of the mean over the first axis, for values of the order of 1."""
    return _t(values.mean(axis=0), (values**2).mean(axis=0), len(values))


def _t(mean: np.ndarray, mean_square: np.ndarray, n: int) -> np.ndarray:
    variance = mean_square - mean**2
    error = np.sqrt(np.where(variance > COLLINEAR * mean_square, variance, 0) / (n - 1))
    if (error < COLLINEAR).all() and (np.abs(mean) > COLLINEAR).any():
        raise InputError(
            f"All {n} subjects hold the same data, so there is no variation between "
            "them to test against. Give each subject's own series."
        )
    return np.divide(mean, error, out=np.zeros_like(error), where=error > COLLINEAR)
