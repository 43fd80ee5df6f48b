"""What artefacts earn in the network report: `python -m tests.benchmarks.artefact_rates`.

It needs the full build's data, and rewrites book/error_rates.md's tables of arrows, links, leads
and conditions. Name headings after the command to measure only those.
"""

import warnings
from functools import cache, partial

import numpy as np
import pandas as pd

import gcbook
from gcbook.inference.network.moments import moments
from gcbook.inference.network.orientation import oriented
from gcbook.inference.network.skeleton import skeleton
from gcbook.inference.network.skew import drives
from gcbook.prepare.task import without_response
from gcbook.series import as_cohort
from tests import artefacts
from tests.benchmarks.group_rates import rewrite, some

N_STUDIES, N_POWER = 100, 50


@cache
def real(name):
    """Standardised runs of one length, their TR, and any true links."""
    load = {"children": gcbook.datasets.adhd, "adults": partial(gcbook.datasets.hcp, True)}
    family, _, number = name.partition(" ")
    cohort = load[name]() if name in load else getattr(gcbook.datasets, family)(int(number))
    runs = [artefacts.standard(x[0].to_numpy()) for x in cohort.series.values()]
    length = 1054 if name == "adults" else max(map(len, runs))
    return [x[:length] for x in runs if len(x) >= length], cohort.tr, cohort.truth


def drawn(name, n_people, n_regions, rng, n_volumes=None):
    """Random people at rest, in random regions, each from a random start."""
    runs, tr, _ = real(name)
    regions, length = rng.permutation(runs[0].shape[1])[:n_regions], n_volumes or len(runs[0])
    starts = rng.integers(len(runs[0]) - length + 1, size=n_people)
    people = zip(some(runs, n_people, rng), starts, strict=True)
    return [artefacts.standard(x[at : at + length, regions]) for x, at in people], tr


def share(function, n_studies=N_STUDIES, seed=0):
    found = gcbook.parallel_map(function, np.random.default_rng(seed).spawn(n_studies))
    return [f"{100 * own:.3g}%" for own in np.atleast_1d(np.mean(found, axis=0))]


def spoilt(artefact, series, tr, rng):
    """The series with an artefact of unequal gain, and the events if the study has a file."""
    gains, seconds = rng.uniform(0, 1.5, series[0].shape[1]), len(series[0]) * tr
    if artefact == "Spikes":
        return [artefacts.with_spikes(x, gains, rng) for x in series], None
    if artefact == "One shared signal":
        return [artefacts.with_shared_signal(x, tr, 1.5 * gains, rng) for x in series], None
    if artefact == "Nothing":
        return series, None
    events = [artefacts.trials(seconds, rng) for _ in series]
    if "own times" not in artefact:
        events = [artefacts.blocks(seconds) if "Blocks" in artefact else events[0]] * len(series)
    series = [artefacts.with_task(x, own, tr, gains) for x, own in zip(series, events, strict=True)]
    return series, events if "with a file" in artefact else None


def first_links(people):
    own = moments(people, 0)
    return skeleton(own.r, own.lengths, 0.05)[0] != 0


def arrows(series, events, tr):
    """Those of `directed_network`, without its halves; and those of skewness alone."""
    people = as_cohort(series)
    without = [without_response(x, [own], tr) for x, own in zip(people, events or [], strict=False)]
    stated = oriented(people, moments(people, 0), without, 0.05).arrows
    return stated, drives(people, first_links(people), 0.05)[0]


ARTEFACTS = [
    "Blocks, with a file",
    "Blocks, without one",
    "Events, without one",
    "Events at each person's own times, without one",
    "Spikes",
    "One shared signal",
]


def from_artefacts():
    def study(artefact, size, rng):
        series, tr = drawn(*size[:3], rng, size[3])
        return [own.any() for own in arrows(*spoilt(artefact, series, tr, rng), tr)]

    sizes = {"Children": ("children", 30, 12, None), "Adults": ("adults", 20, 12, 400)}
    for artefact in ["Nothing", *ARTEFACTS]:
        row = {"Added": artefact}
        for name, size in sizes.items():
            rates = share(partial(study, artefact, size))
            row[f"{name}: the report"], row[f"{name}: skewness alone"] = rates
        print(row, flush=True)
        yield row


def known_networks():
    sets = {
        "NetSim": [f"netsim {n}" for n in (1, 2, 3, 4)],
        "Feedback": ["feedback 1", "feedback 5", "feedback 7"],
    }
    trials = [(name, "Nothing") for name in sets] + [("NetSim", own) for own in ARTEFACTS]
    for family, artefact in trials:
        rng, counts = np.random.default_rng(0), np.zeros(5)
        for runs, tr, true in map(real, sets[family]):
            for at in range(0, len(runs), 10):
                stated, plain = arrows(*spoilt(artefact, runs[at : at + 10], tr, rng), tr)
                one_way = true & ~true.T
                counts += np.sum(
                    [stated & true, stated & ~true, plain & ~true, stated & one_way, one_way],
                    axis=(1, 2),
                )
        yield {
            "Simulation": family,
            "Added": artefact,
            "Right arrows": f"{counts[0]:.0f}",
            "Wrong arrows": f"{counts[1]:.0f}",
            "One-way links oriented": f"{counts[3] / counts[4]:.0%}",
            "Wrong by skewness alone": f"{counts[2]:.0f}",
        }


def at_rest():
    def study(name, n_regions, rng):
        people = as_cohort(drawn(name, 24, n_regions, rng)[0])
        return oriented(people, moments(people, 0), [], 0.05).arrows.any()

    for n_regions in 4, 8, 16, 32:
        rates = {name: share(partial(study, name, n_regions))[0] for name in ("children", "adults")}
        yield {"Regions": str(n_regions), "Children": rates["children"], "Adults": rates["adults"]}


def few_people():
    def study(name, n_people, rng):
        runs = real(name)[0]
        donors = [some(runs, 12, rng) for _ in range(n_people)]
        series = [np.column_stack([x[:, rng.integers(90)] for x in own]) for own in donors]
        people = as_cohort(series)
        false = oriented(people, moments(people, 0), [], 0.05).weight.any()
        return false, first_links(people).any()

    for name in "children", "adults":
        for n_people in 1, 3, 10:
            report, plain = share(partial(study, name, n_people))
            yield {
                "Series": name.title(),
                "People": str(n_people),
                "The report": report,
                "The search alone": plain,
            }


def turned_leads():
    def without_mean(x):
        mean = x.mean(axis=1, keepdims=True)
        return x - mean @ np.linalg.lstsq(mean, x)[0]

    for name in "children", "adults":
        tests = [
            gcbook.lead_test(own) for own in (real(name)[0], list(map(without_mean, real(name)[0])))
        ]
        rules = {
            "Any significant lead": [(test.p_fdr < 0.05) & (test.lead > 0) for test in tests],
            "The report's": [test.supported(positive=True) for test in tests],
        }
        for rule, (before, after) in rules.items():
            counts = (
                before.sum(),
                after.sum(),
                (before & (after | after.T)).sum(),
                (before & after.T).sum(),
            )
            columns = "Before", "After", "In both", "Of those, turned round"
            yield {"Series": name.title(), "Rule": rule} | {
                k: f"{n:,}" for k, n in zip(columns, counts, strict=True)
            }


DESIGNS = {
    "Blocks": ("adults", partial(artefacts.blocks, on=25, period=33, types="ab")),
    "Events, 2 to 6 s apart": ("children", partial(artefacts.trials, gaps=(2, 6), types="ab")),
    "Two blocks against six": ("adults", partial(artefacts.blocks, on=25, period=33, types="abbb")),
    "A task against rest": ("adults", partial(artefacts.blocks, on=25, period=50, types="b")),
}


def in_condition_b(design, shift, rng):
    """Whether an effect is stated when a pair responds to b; or, with no shift, couples in b."""
    name, timing = DESIGNS[design]
    is_rest, length = "rest" in design, 400 if name == "adults" else 156
    both, tr = drawn(name, 20, 7, rng, length * (1 + is_rest))
    series, events, pair = {}, {}, np.array([1, 1, 0, 0, 0, 0])
    for person, x in enumerate(both):
        table, halves = timing(length * tr, rng), rng.permutation(np.split(x, 1 + is_rest))
        x, b = halves[0][:, :6], table[table.trial_type == "b"]
        if shift is None:  # The signal that they share is a seventh region's, played backwards.
            gate = artefacts.response(b, length, tr).clip(0)
            x = x + np.outer(gate / gate.max() * halves[0][::-1, 6], pair)
        else:
            x = artefacts.with_task(x, b, tr, 1.5 * pair, shift)
        series[f"{person}/task"], events[f"{person}/task"] = x, [table]
        if is_rest:
            series[f"{person}/rest"] = halves[1][:, :6]
    rows = pd.DataFrame([row.split("/") for row in series], list(series), ["person", "task"])
    cohort = gcbook.Cohort.from_series(series, tr, events=events, participants=rows)
    test = "task" if is_rest else "trial_type"
    stated = gcbook.compare_networks(cohort, test, n_permutations=300, seed=rng).stated
    if shift is None:
        return ((stated.source == 0) & (stated.target == 1) & (stated.effect > 0)).any()
    return len(stated) > 0


def conditions():
    shifts = {"False: on time": 0, "False: 1.5 s early": -1.5, "False: 1.5 s late": 1.5}
    for design in DESIGNS:
        row = {"Design": design}
        for seed, (column, shift) in enumerate(shifts.items()):
            (row[column],) = share(partial(in_condition_b, design, shift), seed=seed)
        (row["Power"],) = share(partial(in_condition_b, design, None), N_POWER)
        print(row, flush=True)
        yield row


if __name__ == "__main__":
    warnings.simplefilter("ignore", gcbook.InputWarning)
    rewrite(
        {
            "Arrows from artefacts": from_artefacts,
            "Arrows in known networks": known_networks,
            "Arrows at rest": at_rest,
            "Links in a few people": few_people,
            "Leads and the global signal": turned_leads,
            "Conditions": conditions,
        }
    )
