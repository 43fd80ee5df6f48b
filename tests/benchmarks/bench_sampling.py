"""Surrogate tests against refitting with statsmodels."""

from functools import partial

import numpy as np
from scipy.signal import lfilter
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.tsatools import lagmat

from gcbook import surrogate_test
from gcbook.inference.surrogates.draws import phase_randomised
from tests.benchmarks.harness import Measurement, best_time, one_thread_time

N_SURROGATES, N_REFITTED = 1000, 20
CASES = ((200, 1), (2400, 11))  # volumes and order


def series(n_volumes):
    return lfilter([1], [1, -0.5], np.random.default_rng(0).standard_normal((n_volumes, 5)), axis=0)


def own_times():
    return [
        best_time(partial(surrogate_test, series(n), order, N_SURROGATES, seed=0), 5)
        for n, order in CASES
    ]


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


def against_statsmodels(case, ours):
    n_volumes, order = case
    peer = one_thread_time(lambda: refit(series(n_volumes), order, N_REFITTED), 2)
    peer *= N_SURROGATES / N_REFITTED
    return Measurement(
        f"Surrogate test: 5 regions × {n_volumes:,} volumes, order {order}, 1,000 surrogates",
        peer / ours,
        "× faster",
        "a statsmodels OLS fit for each surrogate",
        f"{ours:.3f} s against {peer:.1f} s, scaled from {N_REFITTED} surrogates.",
        at_least=20,
    )


def run():
    return list(map(against_statsmodels, CASES, own_times()))
