"""All pairs of an atlas, against widestats (the `benchmark` extra) and a statsmodels loop."""

from functools import partial
from importlib.metadata import version

import numpy as np

import gcbook
from tests.benchmarks.harness import Measurement, best_time, in_turns, isolated, one_thread_time

N_VOLUMES, N_SUBJECTS = 225, 20
CASES = ((90, 1), (1000, 1), (3000, 1), (1000, 2))  # regions and order
SAMPLED_PAIRS = 801


def series(n_regions, seed=0):
    x = np.random.default_rng(seed).standard_normal((N_VOLUMES, n_regions))
    x[1:] += 0.4 * x[:-1]
    x[1:, 1::10] += 0.5 * x[:-1, :-1:10]
    return x


def cohort():
    return [series(200, seed) for seed in range(N_SUBJECTS)]


def repeats(n_regions):
    return 30 if n_regions < 1000 else 3


def own_times():
    """Seconds for each case, and last for the time-reversal test."""
    times = [best_time(partial(gcbook.granger, series(n), order), repeats(n)) for n, order in CASES]
    return [*times, best_time(partial(gcbook.direction_test, cohort(), 1, "time_reversal"), 2)]


def widestats_times():
    """The same for the peer, whose p-values must equal ours."""
    import widestats

    times = []
    for n, order in CASES:
        x, links = series(n), ~np.eye(n, dtype=bool)
        call = partial(widestats.granger, x, lag=order, device="cpu")
        times.append(best_time(call, repeats(n)))
        if n <= 1000:
            p = gcbook.granger(x, order).p
            np.testing.assert_allclose(p[links], call().p_value[links], rtol=1e-7)
    both_ways = [way for x in cohort() for way in (x, x[::-1].copy())]
    return [
        *times,
        best_time(lambda: [widestats.granger(x, lag=1, device="cpu") for x in both_ways], 2),
    ]


def products_and_effective():
    x = series(3000)
    past, other, present = x[:-1].copy(), x[:-1].copy(), x[1:].copy()
    floor = best_time(lambda: (past.T @ other, past.T @ present))
    return floor, best_time(lambda: gcbook.granger(x, test="effective"), 2)


def against_widestats(ours, theirs):
    peer = f"widestats {version('widestats')}"
    rows = [
        (f"Pairwise GC and p, {n:,} regions × {N_VOLUMES} volumes, order {order}", peer)
        for n, order in CASES
    ]
    rows.append(
        (
            f"Time-reversal test, {N_SUBJECTS} subjects × 200 regions",
            f"{peer}, forwards and backwards",
        )
    )
    return list(map(faster, rows, ours, theirs))


def faster(row, own, theirs):
    (task, peer), method = row, f"{1000 * own:,.1f} ms against {1000 * theirs:,.1f} ms."
    return Measurement(task, theirs / own, "× faster", peer, method)


def against_products(own, floor, effective):
    return Measurement(
        "Pairwise GC and p, 3,000 regions",
        own / floor,
        "× the peer's time",
        "its two float64 matrix products alone",
        f"{own:.2f} s against {floor:.2f} s. The effective test takes {effective:.2f} s.",
        at_most=6,
    )


def against_statsmodels(own):
    from statsmodels.tsa.stattools import grangercausalitytests

    x, p = series(90), []
    pairs = np.argwhere(~np.eye(90, dtype=bool))[:SAMPLED_PAIRS]

    def loop():
        for source, target in pairs:
            p.append(grangercausalitytests(x[:, [target, source]], [1])[1][0]["ssr_ftest"][1])

    peer = one_thread_time(loop, repeats=1) * 90 * 89 / SAMPLED_PAIRS
    np.testing.assert_allclose(gcbook.granger(x).p[*pairs.T], p, atol=1e-7)
    return Measurement(
        "Pairwise GC and p, 90 regions",
        peer / own,
        "× faster",
        "statsmodels' `grangercausalitytests` on each ordered pair",
        f"Against {peer:.1f} s, scaled from a tenth of the pairs, with equal p.",
    )


def run():
    (floor, effective, _), ours, theirs = in_turns(
        partial(isolated, products_and_effective),
        partial(isolated, own_times),
        partial(isolated, widestats_times),
    )
    others = [against_products(ours[2], floor, effective), against_statsmodels(ours[0])]
    return against_widestats(ours, theirs) + others
