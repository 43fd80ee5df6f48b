"""Score pairwise GC, PCGC-d and PCGC-t on repeats of the six-module benchmark."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from gcbook.causality.information import informative_variables
from gcbook.causality.results import GrangerResult
from gcbook.parallel import streams, thread_map
from gcbook.parameters.voxelwise import ChapterParameters
from gcbook.simulate.modules import N_MODULES, module_links, six_modules

Estimator = Callable[[np.ndarray, np.ndarray], GrangerResult]

FAMILY_ALPHA = 0.05
_GAIN_STEPS = 30
_GAIN_REPEATS = 10


@dataclass(frozen=True, eq=False)
class Benchmark:
    """By method, the median `gc` of each link and whether it is `significant` over repeats."""

    size: int
    truth: np.ndarray
    gc: dict[str, np.ndarray]
    significant: dict[str, np.ndarray]
    gain: np.ndarray

    def found(self, method: str) -> np.ndarray:
        """The share of links found from each module to each."""
        blocks = self.significant[method].reshape(N_MODULES, self.size, N_MODULES, self.size)
        return blocks.sum(axis=(1, 3)) / (self.size * (self.size - np.eye(N_MODULES)))


def run_benchmark(
    estimators: Mapping[str, Estimator], size: int, p: ChapterParameters
) -> Benchmark:
    """Apply each estimator, which takes series and their true modules, to every repeat."""
    modules = np.repeat(np.arange(N_MODULES), size)
    rngs = streams(np.random.SeedSequence([p.seed, size]), p.benchmark_repeats)

    def repeat(number: int) -> tuple[np.ndarray, np.ndarray | None]:
        x = six_modules(size, p.benchmark_volumes, reciprocal=p.reciprocal, seed=rngs[number])
        results = [estimate(x, modules) for estimate in estimators.values()]
        gain = informative_variables(x, n=_GAIN_STEPS).gain if number < _GAIN_REPEATS else None
        return np.array([(result.gc, result.p) for result in results]), gain

    values, gains = zip(*thread_map(repeat, range(len(rngs)), "Benchmark"), strict=True)
    gc, p_values = np.moveaxis(values, 2, 0)
    return Benchmark(
        size,
        module_links(p.reciprocal),
        dict(zip(estimators, np.median(gc, axis=0), strict=True)),
        {name: consistent_links(p_values[:, n]) for n, name in enumerate(estimators)},
        np.mean(gains[:_GAIN_REPEATS], axis=(0, 1)),
    )


def consistent_links(p_values: np.ndarray) -> np.ndarray:
    """Wilcoxon's signed-rank test over (repeat, source, target) p-values, Bonferroni-corrected.

    GC is never negative, so it cannot be ranked against zero. Without a link its p-value is
    uniform, and so symmetric about one half, as the test requires.
    """
    n_repeats, n = p_values.shape[:2]
    lead = 0.5 - p_values
    statistic = np.sum(stats.rankdata(np.abs(lead), axis=0) * (lead > 0), axis=0)
    # The exact null distribution: each rank is counted with probability one half.
    null = np.ones(1)
    for rank in range(1, n_repeats + 1):
        null = (np.pad(null, (0, rank)) + np.pad(null, (rank, 0))) / 2
    at_least = np.cumsum(null[::-1])[::-1]
    return at_least[statistic.astype(int)] < FAMILY_ALPHA / (n * (n - 1))


def benchmark_table(benchmarks: list[Benchmark]) -> pd.DataFrame:
    """The percentage of links found, in the true and in the false pairs of modules."""
    rows = []
    for benchmark in benchmarks:
        between, others = ~np.eye(N_MODULES, dtype=bool), ~benchmark.truth
        others[[1, 0], [0, 2]] = False
        for method in benchmark.gc:
            found = 100 * benchmark.found(method)
            rows.append(
                {
                    "k": benchmark.size,
                    "method": method,
                    "true, weakest pair (%)": found[benchmark.truth & between].min(),
                    "within module 1 (%)": found[0, 0],
                    "false 2 → 1 (%)": found[1, 0],
                    "false 1 → 3 (%)": found[0, 2],
                    "other false, worst pair (%)": found[others].max(),
                }
            )
    return pd.DataFrame(rows)
