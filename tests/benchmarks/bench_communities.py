"""The compiled Louvain algorithm against bctpy's."""

import bct
import numpy as np

from gcbook.graph.communities import louvain
from tests.benchmarks.harness import Measurement, best_time


def run():
    rng = np.random.default_rng(0)
    shared = rng.standard_normal((225, 12)) @ rng.random((12, 1024)) ** 4
    weights = np.abs(np.corrcoef(rng.standard_normal((1024, 225)) + 0.6 * shared.T))
    np.fill_diagonal(weights, 0)
    louvain(weights, 1, 0)
    ours = best_time(lambda: louvain(weights, 25, 0)) / 25
    peer = best_time(lambda: bct.community_louvain(weights, seed=0))
    method = f"One thread each: {1000 * ours:.1f} ms against {1000 * peer:.0f} ms a run."
    return [Measurement("Louvain on 1,024 parcels", peer / ours, "× faster", "bctpy", method)]
