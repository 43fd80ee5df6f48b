"""A group's network: which regions are linked, whose BOLD leads, and which drives which."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_fraction
from gcbook.causality.lead import lead_map
from gcbook.causality.results import link_frame
from gcbook.errors import InputError, counted
from gcbook.inference.leads import lead_test
from gcbook.inference.network.orientation import correlations, oriented
from gcbook.inference.network.skeleton import link_values
from gcbook.prepare.task import without_response
from gcbook.series import Labels, Series, as_cohort, rows_by_person

_FEW = 5  # subjects, below which a t-test over them has little power
_LEAST_TO_HALVE = 4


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
        every pair's source over its target) and "regional lead" (as `lead_map`).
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
    alpha, rows = check_fraction(alpha, "alpha"), as_cohort(cohort, keep)
    table = getattr(cohort, "participants", pd.DataFrame(index=range(len(rows))))
    person, untasked = (
        table.get("person") if person is None else person,
        _without_task(cohort, rows),
    )
    people, untasked = _pooled(rows, person), untasked and _pooled(untasked, person)
    reliability, leads = _reliability(people, untasked, alpha, lag), lead_test(people, lag)
    r = correlations(people)
    found = oriented(people, r, untasked, alpha)
    linked, labels, each = found.weight != 0, rows[0].labels, leads.by_subject
    lacks_global = leads.lacks_global or getattr(cohort, "lacks_global", False)
    if parts is not None:
        rows, table = as_cohort(parts), parts.participants
    if parts is not None or len(people) < len(rows):
        r, each = correlations(rows), lead_test(rows, lag).by_subject

    names, upper = pd.Index(labels, tupleize_cols=False), np.triu_indices(len(labels), 1)
    pairs = pd.MultiIndex([names, names], upper, names=["source", "target"])
    values = {
        "link": (link_values(r, linked, found.sets), pairs[linked[upper]]),
        "correlation": (np.arctanh(r[upper].T.clip(-0.999, 0.999)), pairs),
        "lead": (each[:, *upper], pairs),
        "regional lead": (np.array([lead_map(x, lag=lag) for x in rows]), names),
    }
    by_subject = {k: pd.DataFrame(v, table.index, at, copy=False) for k, (v, at) in values.items()}
    first = leads.supported(alpha, positive=True)
    results = (linked, found.weight, leads.lead, leads.p, first, found.arrows, found.skew)
    notes = _notes(len(people), found.why, lacks_global)
    return Network(*results, by_subject, reliability, notes, labels)


def _pooled(rows: list[Series], person: Any) -> list[Series]:
    if person is None:
        return rows
    people = [[rows[at] for at in own] for own in rows_by_person(person, len(rows))]
    return [
        Series(sum((x.runs for x in own), ()), own[0].labels, sum((x.keep for x in own), ()))
        for own in people
    ]


def _without_task(cohort: Any, rows: list[Series]) -> list[Series]:
    """The series less their response to the cohort's events; empty if they hold none."""
    if not getattr(cohort, "events", None) or cohort.options.regress_task:
        return []
    cleaned, trs = [], cohort.trs
    for subject, series in zip(cohort.series, rows, strict=True):
        try:
            cleaned.append(without_response(series, cohort.events[subject], trs[subject]))
        except (InputError, KeyError):  # The checks that need no events still apply.
            cleaned.append(series)
    return cleaned


def _calls(
    half: list[Series], untasked: list[Series], alpha: float, lag: int
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For links, leads and arrows: what is called, and the signed value behind the call."""
    leads, found = lead_test(half, lag), oriented(half, correlations(half), untasked, alpha)
    return [
        (np.triu(found.weight != 0), leads.r),
        (leads.supported(alpha, positive=True), leads.lead),
        (found.arrows, found.skew),
    ]


def _reliability(
    people: list[Series], untasked: list[Series], alpha: float, lag: int
) -> pd.DataFrame:
    results = pd.Index(["linked", "leads", "drives"], name="result")
    table = pd.DataFrame(np.nan, results, ["odd", "even", "dice", "chance", "same sign"])
    if len(people) < _LEAST_TO_HALVE:
        return table
    odd, even = (_calls(people[at::2], untasked[at::2], alpha, lag) for at in (0, 1))
    n = people[0].n_variables
    possible = (n * (n - 1) / 2, n * (n - 1), 2 * max((odd[0][0] | even[0][0]).sum(), 1))
    for name, (a, x), (b, y), size in zip(results, odd, even, possible, strict=True):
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
