"""The group bootstrap at the size of Wei et al. (2016), against a statsmodels loop."""

import time
import warnings

import numpy as np
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.util import varsim

import gcbook
from gcbook.parallel import n_workers
from gcbook.simulate.var import simulate_var
from tests.benchmarks.harness import Measurement, in_release, isolated, one_thread_time

N_SUBJECTS, N_VOLUMES, TR = 56, 155, 3.0
N_BOOT = 1000
N_LINKS = 30
PEER_REPETITIONS = 10
FREQS = np.arange(168) / 1000
SIZE = "56 subjects, 30 links, 1,000 repetitions, 168 frequencies"


def paper_cohort():
    rng, coefs = np.random.default_rng(0), 0.4 * np.eye(6) + 0.15 * np.eye(6, k=1)
    return [simulate_var(coefs, N_VOLUMES, seed=rng) for _ in range(N_SUBJECTS)]


def bootstrap_seconds():
    warnings.simplefilter("ignore", gcbook.InputWarning)  # too few repetitions to test with
    cohort = paper_cohort()
    gcbook.group_bootstrap([cohort[0][:, :2]], TR, n_boot=64, seed=0)  # compiles
    start = time.perf_counter()
    gcbook.group_bootstrap(cohort, TR, n_boot=N_BOOT, seed=0)
    return time.perf_counter() - start


def conditional_variance(covariance, target):
    return 1 / np.linalg.inv(covariance)[target, target]


def statsmodels_link(fits, source=1, target=0):
    """One link's null. `varsim` draws Gaussian noise, which costs no more than resampling."""
    phases = np.exp(-2j * np.pi * FREQS * TR)[:, None]
    others = np.delete(np.arange(6), source)
    medians = []
    for _ in range(PEER_REPETITIONS):
        partial, pdc = [], []
        for fit in fits:
            coefs = fit.coefs.copy()
            coefs[:, target, source] = 0
            x = varsim(coefs, fit.intercept, fit.sigma_u, steps=N_VOLUMES)
            full, restricted = VAR(x).fit(1), VAR(x[:, others]).fit(1)
            unexplained = conditional_variance(full.sigma_u_mle[np.ix_(others, others)], target)
            partial.append(
                np.log(conditional_variance(restricted.sigma_u_mle, target) / unexplained)
            )
            outflow = np.abs(np.eye(6)[source] - phases * full.coefs[0, :, source])
            pdc.append(outflow[:, target] / np.linalg.norm(outflow, axis=1))
        medians.append((np.median(partial), np.median(pdc, axis=0)))
    return medians


def run():
    seconds, memory = isolated(bootstrap_seconds)
    fits = [VAR(x).fit(1) for x in paper_cohort()]
    sample = one_thread_time(lambda: statsmodels_link(fits))
    peer = sample * N_LINKS * N_BOOT / PEER_REPETITIONS
    task, threads = f"Group bootstrap: {SIZE}", f"{n_workers()} cores"
    return [
        Measurement(
            task,
            peer / seconds,
            "× faster",
            "a statsmodels simulate-and-refit loop",
            f"{seconds:.1f} s on {threads} against {peer:,.0f} s on one, scaled from "
            f"{sample:.2f} s for {PEER_REPETITIONS} repetitions of one link in all subjects.",
            at_least=50,
            over_release=in_release(bootstrap_seconds)[0] / seconds,
        ),
        Measurement("The same, memory", memory, "GiB", "", "Peak of a new process.", at_most=2),
    ]
