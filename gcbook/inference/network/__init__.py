"""A group's network: which regions are linked, whose BOLD leads, and which drives which."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count, check_fraction
from gcbook.causality.results import link_frame
from gcbook.errors import InputError, counted
from gcbook.inference.leads import LeadResult, lead_signs, leads_from_sums
from gcbook.inference.network.moments import Moments, moments
from gcbook.inference.network.orientation import Oriented, oriented
from gcbook.inference.network.skeleton import link_values
from gcbook.memory import check_room
from gcbook.parallel import generator
from gcbook.prepare.controls import without_lags
from gcbook.prepare.task import without_response
from gcbook.series import Derived, Labels, Series, as_cohort, rows_by_person

_FEW = 5  # subjects, below which a t-test over them has little power
_LEAST_TO_HALVE = 4
_RESULTS = pd.Index(["linked", "leads", "drives"], name="result")


@dataclass(frozen=True, repr=False, eq=False)
class Network:
    """Three separate results. Each matrix is [source, target].

    Attributes
    ----------
    linked, weight
        Symmetric: true where no few other regions explain a pair's correlation, and the weakest
        partial correlation that they leave, which is 0 without a link.
    lead, lead_p, leads
        For every pair, linked or not: the mean lead, positive where the source's BOLD comes
        first; its two-sided, uncorrected p; and true where it and the pair's correlation are
        both positive, and pass the FDR.
    drives, skew
        True where the source drives the target, and the t behind it. A link with no arrow is
        undecided, and an arrow does not rule out a weaker link back.
    by_subject
        Values for `group_model`, each a table with one row a series of the cohort: "link" (Fisher
        z of each link's partial correlation), "correlation" (Fisher z of every pair), "lead" (of
        every pair's source over its target) and "regional lead" (as `lead_map`). The two tables of
        all pairs are in single precision.
    reliability
        For each result, the count in the odd and in the even subjects, their Dice overlap, the
        overlap expected by chance, and the share of a half's calls that have the same sign in the
        other half, significant or not. NaN with fewer than four subjects.
    notes
        Where the analysis abstains, and why.
    labels
        The regions' names, or their column numbers.
    """

    linked: np.ndarray
    weight: np.ndarray
    lead: np.ndarray
    lead_p: np.ndarray
    leads: np.ndarray
    drives: np.ndarray
    skew: np.ndarray
    by_subject: dict[str, pd.DataFrame]
    reliability: pd.DataFrame
    notes: tuple[str, ...]
    labels: Labels

    def to_frame(self) -> pd.DataFrame:
        """One row for each direction of a link, and one for each lead without a link."""
        names = ("linked", "weight", "leads", "lead", "lead_p", "drives", "skew")
        links = link_frame(self.labels, **{name: getattr(self, name) for name in names})
        return links[links["linked"] | links["leads"]].reset_index(drop=True)

    def __repr__(self) -> str:
        return (
            f"Network({len(self.labels)} regions; {counted(self.linked.sum() // 2, 'link')}, "
            f"{counted(self.leads.sum(), 'lead')}, {counted(self.drives.sum(), 'arrow')})"
        )


def directed_network(
    cohort: Any,
    alpha: float = 0.05,
    *,
    lag: int = 1,
    person: Any = None,
    keep: Any = None,
    parts: Any = None,
) -> Network:
    """Find which regions are linked, whose BOLD leads, and which drives which.

    A hidden driver also links two regions, and a faster vascular response also leads. "Drives"
    is validated only on simulations. It needs signals that are skewed upwards, and abstains where
    a task, spikes or one shared signal would explain their skew.

    Parameters
    ----------
    cohort
        A `Cohort`, or a list with one series a subject. Regions may outnumber volumes. One
        subject is tested within the recording, and the result holds for that recording alone.
    alpha
        The level of each test of a link, and the false discovery rate of leads and of arrows.
    lag
        Of the leads, in volumes.
    person
        Whose each series is, if people have several. They then count once, with their runs pooled.
        By default, the column "person" of a cohort's participants, if there is one.
    keep
        One entry a subject, each with one boolean a volume, False where it is censored.
    parts
        A `Cohort` to take `by_subject` from, such as the same scans cut into conditions.

    Returns
    -------
    Network
    """
    alpha, lag = check_fraction(alpha, "alpha"), check_count(lag, "lag")
    rows = as_cohort(cohort, keep)
    check_room(len(parts or rows), rows[0].n_variables)
    table = getattr(cohort, "participants", pd.DataFrame(index=range(len(rows))))
    people, untasked = _people(cohort, rows, person)
    own = moments(people, lag)
    leads, found = _tests(people, untasked, own, alpha, lag)
    reliability = _reliability(people, untasked, own, alpha, lag)
    linked, labels = found.weight != 0, rows[0].labels
    if parts is not None:
        rows, table = as_cohort(parts), parts.participants
    if parts is not None or len(people) < len(rows):
        del own  # before as much again is taken
        own = moments(rows, lag)

    names, upper = pd.Index(labels, tupleize_cols=False), np.triu_indices(len(labels), 1)
    pairs = pd.MultiIndex([names, names], upper, names=["source", "target"])
    z, signs = own.r[upper].T, lead_signs(own.sums.sum(axis=0))[upper]
    values = {
        "link": (link_values(own.r, linked, found.sets), pairs[linked[upper]]),
        "correlation": (np.arctanh(z.clip(-0.999, 0.999, out=z), out=z), pairs),
        "lead": (np.multiply(own.lead, signs, out=own.lead), pairs),
        "regional lead": (own.regional, names),
    }
    by_subject = {k: pd.DataFrame(v, table.index, at, copy=False) for k, (v, at) in values.items()}
    first = leads.supported(alpha, positive=True)
    results = (linked, found.weight, leads.lead, leads.p, first, found.arrows, found.skew)
    lacks_global = leads.lacks_global or getattr(cohort, "lacks_global", False)
    notes = _notes(len(people), found.why, lacks_global)
    return Network(*results, by_subject, reliability, notes, labels)


def network_control(
    cohort: Any, alpha: float = 0.05, *, lag: int = 1, seed: Any = None
) -> pd.Series:
    """Count what `directed_network` finds in copies without lags: linked, leads and drives.

    The copies are those of `simulate.without_lags`, made one at a time to save memory. They should
    keep the links, and have no lead and no arrow.
    """
    alpha, lag = check_fraction(alpha, "alpha"), check_count(lag, "lag")
    rows, rng, starts = as_cohort(cohort), generator(seed), []
    for series in rows:  # A copy is made twice, from the same point in one random stream.
        starts.append(deepcopy(rng))
        without_lags([np.zeros((len(run), 1)) for run in series.runs], rng)

    def copy(at: int) -> Series:
        known = [np.isfinite(run).all(axis=1) for run in rows[at].runs]
        runs = without_lags(rows[at].runs, deepcopy(starts[at]), keep=known)
        return replace(rows[at], runs=tuple(runs))

    people, untasked = _people(cohort, Derived(copy, range(len(rows))), None)
    calls = _calls(people, untasked, moments(people, lag), alpha, lag)
    return pd.Series([called.sum() for called, _ in calls], _RESULTS)


def _people(cohort: Any, rows: Sequence[Series], person: Any) -> tuple[Derived, Derived]:
    """Each person's runs; and those less the response to the cohort's events, if they hold it."""
    owners = rows_by_person(cohort, person, len(rows))
    holds_task = getattr(cohort, "events", None) and not cohort.options.regress_task
    subjects, trs = (list(cohort.series), cohort.trs) if holds_task else ([], {})

    def without_task(at: int) -> Series:
        try:
            return without_response(rows[at], cohort.events[subjects[at]], trs[subjects[at]])
        except (InputError, KeyError):  # The checks that need no events still apply.
            return rows[at]

    return (
        Derived(lambda own: _pooled([rows[at] for at in own]), owners),
        Derived(lambda own: _pooled(list(map(without_task, own))), owners if holds_task else []),
    )


def _pooled(scans: list[Series]) -> Series:
    return Series(
        sum((x.runs for x in scans), ()), scans[0].labels, sum((x.keep for x in scans), ())
    )


def _tests(
    people: Derived, untasked: Derived, own: Moments, alpha: float, lag: int
) -> tuple[LeadResult, Oriented]:
    leads = leads_from_sums(own.sums.sum(axis=0), people, lag)
    return leads, oriented(people, own, untasked, alpha)


def _calls(
    people: Derived, untasked: Derived, own: Moments, alpha: float, lag: int
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For links, leads and arrows: what is called, and the signed value behind the call."""
    leads, found = _tests(people, untasked, own, alpha, lag)
    return [
        (np.triu(found.weight != 0), leads.r),
        (leads.supported(alpha, positive=True), leads.lead),
        (found.arrows, found.skew),
    ]


def _reliability(
    people: Derived, untasked: Derived, own: Moments, alpha: float, lag: int
) -> pd.DataFrame:
    table = pd.DataFrame(np.nan, _RESULTS, ["odd", "even", "dice", "chance", "same sign"])
    if len(people) < _LEAST_TO_HALVE:
        return table
    odd, even = (_calls(people[at::2], untasked[at::2], own.half(at), alpha, lag) for at in (0, 1))
    n = len(own.r)
    possible = (n * (n - 1) / 2, n * (n - 1), 2 * max((odd[0][0] | even[0][0]).sum(), 1))
    for name, (a, x), (b, y), size in zip(_RESULTS, odd, even, possible, strict=True):
        total = a.sum() + b.sum() or np.nan
        agree = x * y > 0
        shared = np.array(
            [2 * (a & b).sum(), 2 * a.sum() * b.sum() / size, agree[a].sum() + agree[b].sum()]
        )
        table.loc[name] = [a.sum(), b.sum(), *shared / total]
    return table


def _notes(n: int, why: str | None, lacks_global: bool) -> tuple[str, ...]:
    notes = {
        f"No region is said to drive another, because {why}.": why is not None,
        "The global signal was regressed out, or looks so. That changes who leads, and leaves few "
        "pairs whose lead can be read. Repeat the analysis without it.": lacks_global,
        "There is one subject, so the results hold for this recording alone.": n == 1,
        f"With {n} subjects, the tests of leads and arrows have little power.": 1 < n < _FEW,
        f"It takes {_LEAST_TO_HALVE} subjects to see whether results repeat.": n < _LEAST_TO_HALVE,
    }
    return tuple(note for note, applies in notes.items() if applies)
