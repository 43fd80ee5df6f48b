"""Power and false directions of the direction tests, over many simulated two-region studies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from gcbook.chapters.sampling.recordings import PAPER_TRS, bic_orders
from gcbook.inference import direction
from gcbook.inference.rates import rate_interval
from gcbook.inference.surrogates.causality import SubjectModels
from gcbook.parallel import progress, streams
from gcbook.prepare.resampling import decimate
from gcbook.series import Series
from gcbook.simulate.visuomotor import TR, Circuit, draw_stimuli, record

TRS = (TR, *PAPER_TRS)
TESTS = ("pooled", "random effects", "time reversal")
TARGET_POWER = 0.8
MOST_SUBJECTS = 500

NO_DELAY, UNEQUAL_NOISE = "No delay", "No delay, unequal noise"
VASCULAR, VARIABLE_VESSELS = "Vascular delay only", "Neural delay, variable vessels"
CONTROLS = {
    NO_DELAY: Circuit((0, 0)),
    UNEQUAL_NOISE: Circuit((0, 0), thermal=(0.15, 0.6)),
    VASCULAR: Circuit((0, 0), vascular_delay=(0, 0.4)),
    VARIABLE_VESSELS: Circuit((0, 0.4), vascular_spread=0.5),
}

# Enough for a pooled p-value to fall well below 0.025 in a study of usual size.
_POOLED_SURROGATES = 120
_ORDER_SUBJECTS = 3


@dataclass(frozen=True)
class Design:
    """How many independent studies to simulate, and the size of each."""

    n_studies: int
    n_subjects: int
    n_runs: int
    alpha: float = 0.05
    max_order: int = 20

    @property
    def n_surrogates(self) -> int:
        return -(-_POOLED_SURROGATES // self.n_subjects)


def delay_grid(delays: Sequence[float], noise_levels: Sequence[float]) -> dict[str, Circuit]:
    """A circuit for each delay and thermal noise, alone and with two rhythms a third as strong."""
    return {
        f"{delay:g} s, noise {noise:g}{suffix}": Circuit(
            (0, delay), thermal=noise, cardiac=share * noise, respiratory=share * noise
        )
        for suffix, share in (("", 0), (" and rhythms", 1 / 3))
        for delay in delays
        for noise in noise_levels
    }


def sweep(circuits: Mapping[str, Circuit], design: Design, seed: int) -> pd.DataFrame:
    """One row for each circuit, TR and test.

    `forward` and `backward` count the studies that name the first or the second region as the
    leader, at a two-sided level of alpha. `effect` is the subjects' mean over their standard
    deviation.
    """
    rows = []
    rngs = streams(np.random.SeedSequence([seed, 4]), len(circuits))
    for (name, circuit), rng in progress(list(zip(circuits.items(), rngs, strict=True)), "Power"):
        about = {"scenario": name, "delay": circuit.neural_delay[1]}
        about |= {"noise": float(np.max(circuit.thermal)), "rhythms": circuit.cardiac > 0}
        rows += [about | row for row in _repeat(circuit, design, rng)]
    table = pd.DataFrame(rows)
    for side in ("forward", "backward"):
        intervals = [rate_interval(count, design.n_studies) for count in table[side]]
        table[[f"{side}_low", f"{side}_high"]] = intervals
    return table


def _repeat(circuit: Circuit, design: Design, rng: np.random.Generator) -> list[dict[str, Any]]:
    def subject() -> Series:
        return record(circuit, draw_stimuli(rng, design.n_runs)["left"], rng)

    steps = [round(tr / TR) for tr in TRS]
    pilots = [subject() for _ in range(_ORDER_SUBJECTS)]
    orders = [
        int(np.median([bic_orders(decimate(x, step), design.max_order).min() for x in pilots]))
        for step in steps
    ]
    measures = np.empty((len(TRS), 4, design.n_subjects, design.n_studies))
    for member, study in np.ndindex(design.n_subjects, design.n_studies):
        series = subject()
        for rate, (step, order) in enumerate(zip(steps, orders, strict=True)):
            models = SubjectModels(decimate(series, step), order, "none")
            measures[rate, :, member, study] = _measure(models, design.n_surrogates, rng)
    return [
        {"tr": tr, "order": order} | row
        for tr, order, measured in zip(TRS, orders, measures, strict=True)
        for row in _decisions(measured, design)
    ]


def _measure(models: SubjectModels, n_surrogates: int, rng: np.random.Generator) -> list[float]:
    """The surrogate counts each way, the excess over surrogates, and that over time reversal."""
    evidence = direction.against_surrogates(models, "aaft", n_surrogates, rng)
    reversal = direction.against_reversal(models)
    return [*evidence.counts[0, [0, 1], [1, 0]], evidence.excess[0, 1], reversal.excess[0, 1]]


def _decisions(measured: np.ndarray, design: Design) -> list[dict[str, Any]]:
    forward, backward, *excesses = measured
    p_values = [[direction.pooled(counts, design.n_surrogates) for counts in (forward, backward)]]
    p_values += [[direction.random_effects(sign * x) for sign in (1, -1)] for x in excesses]
    effects = [np.nan, *(x.mean() / x.std(ddof=1) for x in excesses)]
    return [
        {
            "test": test,
            "studies": design.n_studies,
            "forward": int((p[0] <= design.alpha / 2).sum()),
            "backward": int((p[1] <= design.alpha / 2).sum()),
            "effect": effect,
        }
        for test, p, effect in zip(TESTS, p_values, effects, strict=True)
    ]


def subjects_needed(effect: float, alpha: float) -> float:
    """The fewest subjects that give a two-sided t-test 80% power; infinite past 500."""
    n = np.arange(3, MOST_SUBJECTS + 1)
    shift = np.clip(effect * np.sqrt(n), 0, 20)  # SciPy's noncentral t fails far into its tail
    enough = stats.nct.sf(stats.t.isf(alpha / 2, n - 1), n - 1, shift) >= TARGET_POWER
    return float(n[enough.argmax()]) if enough.any() else np.inf


def sample_sizes(table: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Subjects that the time-reversal test needs, with the range of the effect's 95% interval."""

    def cell(effect: float) -> str:
        margin = 1.96 * np.sqrt((1 + effect**2 / 2) / (design.n_studies * design.n_subjects))
        sizes = [subjects_needed(effect + k * margin, design.alpha) for k in (0, 1, -1)]
        best, fewest, most = (f"{n:.0f}" if n < np.inf else f">{MOST_SUBJECTS}" for n in sizes)
        return best if fewest == most else f"{best} ({fewest} to {most})"

    rows = table[table["test"] == TESTS[-1]]
    cells = rows.assign(cell=rows["effect"].map(cell), tr=rows["tr"].map("TR {:g} s".format))
    return cells.pivot_table("cell", "scenario", "tr", aggfunc="first", sort=False)
