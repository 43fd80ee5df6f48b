"""A large study from tables to report, and NetSim beside PCMCI+, from the `benchmark` extra."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from tigramite.data_processing import DataFrame
from tigramite.independence_tests.parcorr import ParCorr
from tigramite.pcmci import PCMCI

import gcbook
from tests.benchmarks.bench_studies import resident
from tests.benchmarks.harness import Measurement, best_time
from tests.studies import red_noise

PEER = "tigramite's PCMCI+ (partial correlation, one lag, `pc_alpha` 0.01) on the same subjects"


def large_study(folder):
    """Seconds and GiB. The regions share a global signal, seven networks and their neighbours'."""
    rng, regions = np.random.default_rng(0), [f"r{number}" for number in range(400)]
    ids = [f"sub-{number:03}" for number in range(100)]
    for subject in ids:
        own, shared = red_noise(rng, 300, 400), red_noise(rng, 300, 8)
        x = own + 0.5 * np.roll(own, 1, axis=1) + 0.5 * shared[:, 7:]
        x += 0.7 * shared[:, np.arange(400) * 7 // 400]
        pd.DataFrame(x, columns=regions).to_csv(folder / f"{subject}.csv", index=False)
    people = {"participant_id": ids, "group": ["a", "b"] * 50, "age": rng.uniform(20, 60, 100)}
    pd.DataFrame(people).to_csv(folder / "participants.tsv", sep="\t", index=False)
    options = "-p data sub-* -p participants participants.tsv -p tr 2 -p covariates age -o out"
    command = [sys.executable, "-m", "gcbook", "run", "network", *options.split()]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        peak = max(peak, resident(process))
        time.sleep(0.1)
    seconds = time.perf_counter() - start
    assert len(gcbook.load_results(folder / "out").tables["effects"]) > 400 * 399
    return seconds, peak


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
    with tempfile.TemporaryDirectory() as folder:
        seconds, memory = large_study(Path(folder))
    large = "`gcbook run network`, 100 subjects × 400 regions × 300 volumes"
    how = "From tables to report, with two groups, a covariate and 5,000 permutations."
    task = "NetSim 4 (50 nodes), a group of 10"
    times = f"{fast:.2f} s, split halves included, against {slow:.0f} s."
    both = {
        name: f"Over five groups. The first: {first[name]:.0f}%, and PCMCI+ {peer[name]:.0f}%."
        for name in own
    }
    return [
        Measurement(large, seconds, "s", "", how, at_most=180),
        Measurement(large, memory, "GiB", "", "Summed over its processes.", at_most=2),
        Measurement(task, slow / fast, "× faster", PEER, times, at_least=100),
        *(
            Measurement(f"The same: {name}", own[name], "%", "", both[name], low)
            for name, low in zip(own, (90, 90, 98, 45), strict=True)
        ),
    ]
