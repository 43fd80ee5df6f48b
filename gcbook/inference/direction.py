"""Group tests of which region of a pair leads."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from gcbook.arguments import check_choice, check_count
from gcbook.causality.results import LinkTests, link_frame
from gcbook.errors import InputError, counted
from gcbook.inference.leads import t_over_subjects
from gcbook.inference.surrogates import surrogate_p
from gcbook.inference.surrogates.causality import CONDITIONING, SubjectModels, own_orders
from gcbook.inference.surrogates.draws import SURROGATES
from gcbook.parallel import streams, thread_map, tiles
from gcbook.series import Labels, as_cohort

TIME_REVERSAL = "time_reversal"
METHODS = (*SURROGATES, TIME_REVERSAL)

# The most surrogate GC values held at once for a subject.
_HELD = 2**23


@dataclass(frozen=True, repr=False, eq=False)
class DirectionResult(LinkTests):
    """Which region of each pair leads in a group. Each matrix is [source, target].

    Attributes
    ----------
    difference
        The group's mean influence difference, GC(source → target) − GC(target → source). With
        time reversal, that of the reversed series is subtracted. Antisymmetric; positive where
        the source leads.
    p
        One-sided and uncorrected, that the source leads the target in the population: a t-test
        over subjects (random effects). For a single subject, that subject's surrogate p-value.
        1 on the diagonal.
    p_pooled
        The group p-value of Lin et al. (2014), from the surrogate counts of all subjects pooled.
        It is in effect the mean of their p-values, so it does not shrink as subjects are added.
        Never zero. None with time reversal.
    gc
        The group's mean GC.
    gc_p_pooled
        The pooled p-value of GC itself, in the manner of ``p_pooled``.
    by_subject
        Each subject's ``difference``, (subject, source, target).
    labels
        The variables' names, or their column numbers.
    method, conditioning
        The settings of the test.
    excess
        What ``p`` tests, (subject, source, target): each subject's influence difference less the
        mean of its surrogates', or less that of the reversed series.
    orders
        Each pair's number of lags, (subject, source, target). The diagonal holds each variable's
        own order.
    """

    difference: np.ndarray
    p: np.ndarray
    p_pooled: np.ndarray | None
    gc: np.ndarray
    gc_p_pooled: np.ndarray | None
    by_subject: np.ndarray
    labels: Labels
    method: str
    conditioning: str
    excess: np.ndarray
    orders: np.ndarray

    def to_frame(self) -> pd.DataFrame:
        """One row an ordered pair: source, target, gc, difference and the p-values."""
        names = ("gc", "difference", "p", "p_fdr", "p_pooled", "gc_p_pooled")
        matrices = {name: getattr(self, name) for name in names}
        return link_frame(self.labels, **{k: v for k, v in matrices.items() if v is not None})

    def __repr__(self) -> str:
        n = len(self.labels)
        return (
            f"DirectionResult({self.method}, {counted(len(self.by_subject), 'subject')}, {n} "
            f"variables; {int((self.p < 0.05).sum())} of {n * (n - 1) // 2} pairs have a leader at "
            "uncorrected one-sided p < 0.05)"
        )


def direction_test(
    cohort: Any,
    order: int | str = 1,
    method: str = "aaft",
    *,
    n_surrogates: int = 1000,
    seed: Any = None,
    conditioning: str = "none",
    keep: Any = None,
    max_order: int = 20,
) -> DirectionResult:
    """Test, for each ordered pair, whether the source leads the target in a group.

    The statistic is the influence difference (Roebroeck et al., 2005).

    Parameters
    ----------
    cohort
        A `Cohort`, or a list with one series a subject: each an array (time × variable), a
        DataFrame or a list of runs.
    order
        The number of lags. With ``"bic"``, each variable of each subject gets the order of its
        own autoregression, and a pair takes the smaller of its two, as in Lin et al. (2014). All
        of a subject's pairs then use the volumes that the highest of their orders leaves.
    method
        ``"aaft"`` compares the difference with that of amplitude-adjusted surrogates, each
        direction with its own source replaced, as Lin et al. (2014) do. ``"phase"`` and
        ``"shift"`` use the other surrogates of :func:`surrogate_test`. With all three, the less
        noisy of two regions that share a signal seems to lead. ``"time_reversal"`` compares it
        with the difference of the series played backwards (Haufe et al., 2013), which cancels
        that error; it needs at least two subjects and draws nothing at random.
    n_surrogates
        Surrogates of each variable of each subject.
    seed
        Fixes the result, whatever the number of threads or the order of the columns.
    conditioning
        ``"none"`` for pairwise GC, or ``"full"`` to condition on all other variables.
    keep
        One entry a subject, each as in :func:`surrogate_test`.
    max_order
        The highest order that ``"bic"`` may choose. It is lowered until a pair's model has three
        usable volumes a coefficient.

    Returns
    -------
    DirectionResult
        ``difference``, the random-effects ``p`` and the paper's ``p_pooled``, each
        [source, target].

    Notes
    -----
    ``p`` is one-sided. If either direction would count as a finding, compare it with α / 2.
    No method here can tell a slower vascular response from a later neural one.

    References
    ----------
    Lin et al. (2014), PLoS ONE 9:e100319. Roebroeck, Formisano and Goebel (2005), NeuroImage
    25:230-242. Haufe, Nikulin, Müller and Nolte (2013), NeuroImage 64:120-133.
    """
    if isinstance(order, str):
        check_choice(order, "order, if not a number,", ("bic",))
    else:
        check_count(order, "order")
    check_count(max_order, "max_order")
    check_count(n_surrogates, "n_surrogates")
    check_choice(method, "method", METHODS)
    check_choice(conditioning, "conditioning", CONDITIONING)
    subjects = as_cohort(cohort, keep, min_subjects=2 if method == TIME_REVERSAL else 1)
    names = getattr(cohort, "subjects", range(1, len(subjects) + 1))
    rngs = streams(seed, len(subjects))

    def examine(subject: int) -> tuple[np.ndarray, ...]:
        """Orders, GC, the difference, its excess over its null, and the surrogates' counts."""
        series = subjects[subject]
        try:
            own = own_orders(series, max_order) if order == "bic" else [order] * series.n_variables
            orders = np.minimum.outer(own, own)
            models = SubjectModels(series, orders, conditioning)
        except InputError as error:
            raise InputError(f"Subject {names[subject]}: {error}") from None
        gc = models.observed
        if method == TIME_REVERSAL:
            net = _influence_difference(gc - models.reversed())
            return orders, gc, net, net, np.empty(0)
        return orders, gc, *_against_surrogates(models, method, n_surrogates, rngs[subject])

    found = thread_map(examine, range(len(subjects)), "Direction test")
    orders, gc, by_subject, excess, counts = map(np.array, zip(*found, strict=True))
    p_pooled = gc_p_pooled = None
    if method != TIME_REVERSAL:
        p_pooled, gc_p_pooled = surrogate_p(counts.sum(axis=0), n_surrogates * len(found))
    return DirectionResult(
        difference=by_subject.mean(axis=0),
        p=np.array(p_pooled) if len(found) == 1 else _random_effects(by_subject, excess),
        p_pooled=p_pooled,
        gc=gc.mean(axis=0),
        gc_p_pooled=gc_p_pooled,
        by_subject=by_subject,
        labels=subjects[0].labels,
        method=method,
        conditioning=conditioning,
        excess=excess,
        orders=orders,
    )


def _against_surrogates(models: SubjectModels, kind: str, n: int, seed: Any) -> tuple:
    """The influence difference, its excess over surrogates', and how many reach it and reach GC."""
    gc, rngs = models.observed, models.source_streams(seed)
    difference = _influence_difference(gc)
    counts, total = np.zeros((2, *gc.shape), dtype=int), np.zeros(gc.shape)
    for batch in tiles(n, max(_HELD // gc.size, 1)):
        draws = batch.stop - batch.start
        null = np.stack([models.null(i, kind, draws, rng) for i, rng in enumerate(rngs)], axis=1)
        null_difference = _influence_difference(null)
        counts += [(null_difference >= difference).sum(axis=0), (null >= gc).sum(axis=0)]
        total += null_difference.sum(axis=0)
    return difference, difference - total / n, counts


def _random_effects(by_subject: np.ndarray, excess: np.ndarray) -> np.ndarray:
    """The one-sided t-test that the subjects' mean excess is above zero."""
    if (by_subject == by_subject[0]).all():
        raise InputError(
            f"All {len(by_subject)} subjects hold the same data, so there is no variation between "
            "them to test against. Give each subject's own series."
        )
    p = np.maximum(special.stdtr(len(excess) - 1, -t_over_subjects(excess)), np.finfo(float).tiny)
    np.fill_diagonal(p, 1)
    return p


def _influence_difference(gc: np.ndarray) -> np.ndarray:
    return gc - gc.swapaxes(-1, -2)
