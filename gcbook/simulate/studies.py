"""Repeat a simulated study of two regions, to count how often each test names a leader."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from gcbook.arguments import check_count, check_fraction
from gcbook.errors import InputError
from gcbook.inference.direction import direction_test
from gcbook.inference.leads import lead_test
from gcbook.inference.rates import pooled_rate
from gcbook.parallel import process_map, streams
from gcbook.simulate.visuomotor import task_chain, task_onsets

_STEPS = {0.1: 1, 0.5: 5, 1.0: 10, 2.0: 20}  # by TR
_PILOTS = 3
_SURROGATES = 120  # of a whole study


def repeat_studies(
    scenarios: Mapping[str, Mapping[str, Any]],
    *,
    n_studies: int = 10,
    n_subjects: int = 12,
    n_runs: int = 1,
    alpha: float = 0.05,
    max_order: int = 20,
    seed: Any = None,
) -> pd.DataFrame:
    """How often four tests name each of two regions the leader, at TRs of 0.1, 0.5, 1 and 2 s.

    Each scenario holds arguments of `task_chain`, with two `delays`. Its subjects are recorded at
    0.1 s and slowed by discarding volumes. At each TR, BIC sets the order on three pilot subjects.
    The tests are the pooled, random-effects and time-reversal ones of `direction_test`, and
    `lead_test` at a lag of 0.5 s or one volume. Each is two-sided at `alpha`.

    Returns
    -------
    DataFrame
        One row a scenario, TR and test. `forward` counts the studies in which the first region
        leads, and `backward` the second; `_low` and `_high` bound each share at 95%. `effect` is
        the mean of the subjects' values over their standard deviation, for `subjects_needed`.
    """
    if not scenarios or any(np.size(one.get("delays", ())) != 2 for one in scenarios.values()):
        raise InputError('Give each scenario two delays, as in {"late": {"delays": (0, 0.4)}}.')
    n_studies, alpha = check_count(n_studies, "n_studies"), check_fraction(alpha, "alpha")
    n_people = _PILOTS + check_count(n_subjects, "n_subjects", 2) * n_studies

    def repeat(name: str, rng: np.random.Generator) -> pd.DataFrame:
        scenario, people, rows = scenarios[name], [], []
        for _ in range(n_people):
            onsets = task_onsets(n_runs, seed=rng)["left"]
            people.append(np.array(task_chain(onsets, **scenario, tr=0.1, seed=rng)))
        for tr, step in _STEPS.items():
            slow = [list(runs[:, ::step]) for runs in people]
            pilots = direction_test(slow[:_PILOTS], "bic", "time_reversal", max_order=max_order)
            order = int(np.median(pilots.orders[:, 0, 1]))
            cohorts = [slow[_PILOTS + n :: n_studies] for n in range(n_studies)]
            studies = [_tests(cohort, order, tr, rng) for cohort in cohorts]
            for test in studies[0]:
                row = {"scenario": name, "tr": tr, "order": order, "test": test}
                rows.append(row | _summary([study[test] for study in studies], alpha))
        return pd.DataFrame(rows).assign(
            delay=scenario["delays"][1] - scenario["delays"][0],
            noise=np.max(scenario.get("thermal", 0.3)),
            rhythms=scenario.get("cardiac", 0) + scenario.get("respiratory", 0) > 0,
        )

    tasks = list(zip(scenarios, streams(seed, len(scenarios)), strict=True))
    table = pd.concat(process_map(repeat, tasks, "Simulated studies"))
    return table.sort_values("test", key=lambda t: t == "lead", kind="stable", ignore_index=True)


def _summary(outcomes: list[Any], alpha: float) -> dict[str, Any]:
    """One test's effect size, and how often it names each leader, from each study's outcome."""
    p, values = map(np.array, zip(*outcomes, strict=True))
    row = {"studies": len(p), "effect": values.mean() / values.std(ddof=1)}
    for side, link in {"forward": p[:, 0, 1], "backward": p[:, 1, 0]}.items():
        rate = pooled_rate(link <= alpha / 2)
        row[side] = int(rate["count"])
        row |= {f"{side}_{end}": rate[end] / 100 for end in ("low", "high")}
    return row


def _tests(cohort: list[Any], order: int, tr: float, rng: np.random.Generator) -> dict[str, Any]:
    """By test: the one-sided p of each [source, target], and the subjects' values."""
    paper = direction_test(cohort, order, n_surrogates=-(-_SURROGATES // len(cohort)), seed=rng)
    reverse = direction_test(cohort, order, "time_reversal")
    lead = lead_test(cohort, lag=max(1, round(0.5 / tr)))
    return {
        "pooled": (paper.p_pooled, np.full(len(cohort), np.nan)),
        "random effects": (paper.p, paper.excess[:, 0, 1]),
        "time reversal": (reverse.p, reverse.excess[:, 0, 1]),
        "lead": (special.stdtr(len(cohort) - 1, -lead.statistic), lead.by_subject[:, 0, 1]),
    }
