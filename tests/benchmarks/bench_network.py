"""NetSim beside PCMCI+, from the `benchmark` extra."""

import time

import numpy as np
from tigramite.data_processing import DataFrame
from tigramite.independence_tests.parcorr import ParCorr
from tigramite.pcmci import PCMCI

import gcbook
from tests.benchmarks.harness import Measurement, best_time

PEER = "tigramite's PCMCI+ (partial correlation, one lag, `pc_alpha` 0.01) on the same subjects"


def ours(group):
    network = gcbook.directed_network(group)
    return network.linked, network.drives


def pcmci(group):
    """Links and arrows at any lag, from all subjects at once."""
    series = dict(
        enumerate(((x - x.mean()) / x.std()).to_numpy() for (x,) in group.series.values())
    )
    search = PCMCI(DataFrame(series, analysis_mode="multiple"), ParCorr())
    graph = search.run_pcmciplus(tau_max=1, pc_alpha=0.01)["graph"]
    others, linked = ~np.eye(len(graph), dtype=bool), (graph != "").any(axis=2)
    return (linked | linked.T) & others, (graph == "-->").any(axis=2) & others


def scores(found, truth):
    linked, arrows = np.swapaxes(found, 0, 1)
    return {
        "links that are true": 100 * linked[:, truth | truth.T].sum() / linked.sum(),
        "true links found": 100 * linked[:, truth | truth.T].mean(),
        "arrows that are right": 100 * arrows[:, truth].sum() / arrows.sum(),
        "true links with the right arrow": 100 * arrows[:, truth].mean(),
    }


def run():
    cohort = gcbook.datasets.netsim()
    tens = [cohort.select(cohort.subjects[at : at + 10]) for at in range(0, 50, 10)]
    own = scores([ours(group) for group in tens], cohort.truth)
    first = scores([ours(tens[0])], cohort.truth)
    fast = best_time(lambda: ours(tens[0]))
    start = time.perf_counter()
    peer = scores([pcmci(tens[0])], cohort.truth)
    slow = time.perf_counter() - start
    task = "NetSim 4 (50 nodes), a group of 10"
    times = f"{fast:.2f} s, split halves included, against {slow:.0f} s."
    both = {
        name: f"Over five groups. The first: {first[name]:.0f}%, and PCMCI+ {peer[name]:.0f}%."
        for name in own
    }
    return [
        Measurement(task, slow / fast, "× faster", PEER, times, at_least=100),
        *(
            Measurement(f"The same: {name}", own[name], "%", "", both[name], low)
            for name, low in zip(own, (90, 90, 98, 45), strict=True)
        ),
    ]
