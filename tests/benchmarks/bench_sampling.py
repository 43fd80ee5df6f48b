"""Surrogate tests against refitting with statsmodels, and the design of Lin et al. (2014)."""

import time

import numpy as np
from gcbook.chapters.sampling.cohorts import visuomotor_study
from gcbook.chapters.sampling.findings import find_directions
from gcbook.chapters.sampling.recordings import resample
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.tsatools import lagmat

from gcbook import surrogate_test
from gcbook.inference.surrogates.draws import phase_randomised
from gcbook.simulate.var import simulate_var
from tests.benchmarks.harness import Measurement, best_time, isolated

N_SURROGATES, N_REFITTED = 1000, 20
AR = 0.5 * np.eye(5)[None]


def refit(x, order, n_surrogates):
    """The peer fits each restricted model only once, and the full model for every surrogate."""
    rng = np.random.default_rng(0)
    gc = np.zeros((n_surrogates, x.shape[1], x.shape[1]))
    for source, signal in enumerate(x.T):
        pasts = [lagmat(s, order, "both") for s in phase_randomised(signal)(n_surrogates, rng)]
        for target in np.delete(np.arange(x.shape[1]), source):
            present = x[order:, target]
            own = np.column_stack([np.ones(len(present)), lagmat(x[:, target], order, "both")])
            full = [OLS(present, np.hstack([own, past])).fit().ssr for past in pasts]
            gc[:, source, target] = np.log(OLS(present, own).fit().ssr / np.array(full))
    return gc


def against_statsmodels(n_volumes, order):
    x = simulate_var(AR, n_volumes, seed=0)
    ours = best_time(lambda: surrogate_test(x, order, N_SURROGATES, seed=0))
    peer = best_time(lambda: refit(x, order, N_REFITTED)) * N_SURROGATES / N_REFITTED
    return Measurement(
        f"Surrogate test: 5 regions × {n_volumes:,} volumes, order {order}, 1,000 surrogates",
        peer / ours,
        "× faster",
        "a statsmodels OLS fit for each surrogate",
        f"Best of three: {ours:.3f} s against {peer:.1f} s, scaled from {N_REFITTED} surrogates.",
        at_least=20,
    )


def paper_design():
    start = time.perf_counter()
    recordings = resample(visuomotor_study(23, seed=0), [1, 5, 10, 20], max_order=20)
    find_directions(recordings, "aaft", 1000)
    find_directions(recordings, "aaft", 100, conditioning="full")
    return time.perf_counter() - start


def run():
    seconds, memory = isolated(paper_design)
    task = (
        "The design of Lin et al.: 23 subjects × 2 hemispheres × 5 regions × 9,600 volumes, four "
        "rates, 1,000 AAFT surrogates and 100 conditional"
    )
    method = "One run in a new process, with the simulation and the choice of orders."
    return [
        against_statsmodels(200, 1),
        against_statsmodels(2400, 11),
        Measurement(task, seconds, "s", "", method, at_most=600),
        Measurement(task, memory, "GiB", "", "Peak resident memory of that run.", at_most=2),
    ]
