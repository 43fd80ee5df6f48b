"""Which of the group bootstrap's arrows can be believed."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count, check_fraction
from gcbook.causality.results import link_frame
from gcbook.errors import InputError, InputWarning
from gcbook.inference.bootstrap import FEWEST_REPETITIONS, group_bootstrap
from gcbook.inference.bootstrap_result import BootstrapResult
from gcbook.inference.leads import LeadResult, lead_test
from gcbook.inference.rates import pooled_rate
from gcbook.parallel import generator
from gcbook.prepare.controls import without_lags


@dataclass(frozen=True, repr=False, eq=False)
class Arrows:
    """One group's graph, with the evidence on its directions.

    Attributes
    ----------
    graph, without_lags
        The group bootstrap of the series, and of copies that hold no lag.
    leads
        The test of whose BOLD comes first.
    supported
        Boolean [source, target]: significant in both domains, and the source also leads.
    """

    graph: BootstrapResult
    without_lags: BootstrapResult
    leads: LeadResult
    supported: np.ndarray

    def failed_checks(self, calibration: pd.DataFrame | None = None) -> list[str]:
        """What the bootstrap finds and should not, here and in `bootstrap_false_positives`."""
        found = []
        if false := self.without_lags.significant.sum():
            found.append(f"{false} links without any lag")
        if calibration is not None and calibration.too_many.Both:
            found.append(f"{calibration.rate.Both:.0f}% of links between different people")
        return found

    def to_frame(self) -> pd.DataFrame:
        """The graph's table of links, with `lead`, `p_lead` and `supported`."""
        added = {"lead": self.leads.lead, "p_lead": self.leads.p, "supported": self.supported}
        return self.graph.to_frame().merge(link_frame(self.graph.labels, **added))

    def __repr__(self) -> str:
        return f"Arrows({self.supported.sum()} supported, of {self.graph.significant.sum()})"


def supported_arrows(
    groups: Mapping[str, Any],
    order: int = 1,
    n_boot: int = 1000,
    alpha: float = 0.05,
    seed: Any = None,
    *,
    freqs: Any = None,
) -> dict[str, Arrows]:
    """Find each group's graph, and the arrows in it that show a direction.

    `group_bootstrap` also links regions that share a signal with no lag. So an arrow is supported
    only if its source leads in `lead_test` too, at a false discovery rate of `alpha` shared among
    the groups. Up to ten times `n_boot` repetitions are drawn, if a lone link needs them to pass.

    `groups` holds cohorts by name, as `Cohort.by_group` gives them, and the result has the same
    keys. The other arguments are those of `group_bootstrap`.
    """
    cohorts = groups.values() if isinstance(groups, Mapping) else []
    if not cohorts or not all(hasattr(cohort, "regions") for cohort in cohorts):
        raise InputError("groups must hold cohorts by name. Give {'all': cohort} for one group.")
    n_boot = check_count(n_boot, "n_boot", FEWEST_REPETITIONS)
    alpha, rng, found = check_fraction(alpha, "alpha"), generator(seed), {}
    for group, cohort in groups.items():
        n = len(cohort.regions)
        enough = min(math.ceil(n * (n - 1) / alpha), 10 * n_boot)
        repetitions = max(n_boot, enough)
        graph = group_bootstrap(cohort, cohort.tr, order, repetitions, alpha, seed, freqs=freqs)
        copies, coarse = cohort.map(lambda run: without_lags(run, rng)), graph.freqs[::10]
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            null = group_bootstrap(copies, cohort.tr, order, enough, alpha, rng, freqs=coarse)
        leads = lead_test(cohort)
        supported = graph.significant & leads.supported(alpha / len(groups))
        found[group] = Arrows(graph, null, leads, supported)
    return found


def bootstrap_false_positives(
    graphs: Sequence[BootstrapResult], absent: Any = None
) -> pd.DataFrame:
    """How often bootstraps of independent cohorts flag absent links, at uncorrected p ≤ 0.05.

    `absent` is boolean [source, target]; by default all links, as in `simulate.unlinked` cohorts.
    The rows are Time, Frequency and Both. The columns are those of `pooled_rate`, and `too_many`:
    whether the whole interval lies above 5%.
    """
    if not graphs:
        raise InputError("There are no graphs. Give one result of group_bootstrap a cohort.")
    links = ~np.eye(len(graphs[0].labels), dtype=bool)
    if absent is not None and np.shape(absent) != links.shape:
        raise InputError(
            f"absent has shape {np.shape(absent)}. Give it the graphs', {links.shape}."
        )
    absent = links if absent is None else links & np.asarray(absent, dtype=bool)
    flags = [graph.by_domain(uncorrected=0.05) for graph in graphs]
    rows = {rule: pooled_rate([found[rule][absent] for found in flags]) for rule in flags[0]}
    rates = pd.DataFrame(rows).T
    return rates.assign(too_many=rates.low > 5)
