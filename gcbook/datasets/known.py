"""Data whose true links or true driver are known: public simulations, and optogenetics."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat

from gcbook.arguments import check_choice
from gcbook.datasets.cohorts import check_among, example, grouped, table_run
from gcbook.io.downloads import fetched
from gcbook.study.cohort import Cohort
from gcbook.study.loading import cleaned

_MOUSE = (
    "FP OFC mPFC M2 ACC M1 SS vRSC dRSC TAA A1 S1 PPA V1 NAc CPu BST GPe GPi RT VP DG CA1 LHb SNr "
    "VTA MRN DRN"
)


def netsim(simulation: int = 4, **options: Any) -> Cohort:
    """NetSim: 50 subjects at a TR of 3 s, with their links in `truth`.

    Simulations 1 to 4 have 5, 10, 15 and 50 nodes.
    """
    check_among(simulation, "simulation", (1, 2, 3, 4))
    files = fetched("netsim")
    if simulation == 1:
        stored = loadmat(path := files["sim1.mat"])
        series, truth = np.split(stored["ts"], len(stored["net"])), stored["net"][0] > 0
    else:
        series = list(np.load(path := files[f"fmri_sim{simulation}.npy"])[..., 0].mT)
        truth = ~np.eye(series[0].shape[1], dtype=bool)
        truth[truth] = np.loadtxt(files[f"fmri_sim{simulation}_struct.csv"]) != 0
        truth = truth.T  # the file is [target, source]
    origin = f"simulation {simulation} of NetSim [@smith2011]"
    return _simulated("netsim", ((path, x) for x in series), truth, origin, options)


def feedback(network: int = 1, **options: Any) -> Cohort:
    """A simulated network with cycles: 20 subjects at a TR of 1.2 s, with their links in `truth`.

    Network 1 has a two-way link that amplifies, 5 one that inhibits, and 7 a loop of four nodes.
    """
    check_among(network, "network", (1, 5, 7))
    graph, *paths = (p for name, p in fetched("feedback").items() if f"Network{network}" in name)
    series = {path: np.loadtxt(path, skiprows=1) for path in paths}
    truth = np.zeros((series[paths[0]].shape[1],) * 2, bool)
    for source, target in re.findall(r"X(\d+) --> X(\d+)", graph.read_text(encoding="utf-8")):
        truth[int(source) - 1, int(target) - 1] = True
    origin = f"simulated feedback network {network} [@sanchez2019]"
    return _simulated("feedback", series.items(), truth, origin, options)


def hrf_offsets(offset: bool = True, **options: Any) -> Cohort:
    """A simulated network of 5 nodes: 50 subjects at a TR of 2 s, with their links in `truth`.

    With `offset`, the nodes' haemodynamic responses differ in their timing.
    """
    path = next(p for name, p in fetched("hrf_offsets").items() if ("Inj1" in name) == bool(offset))
    stored = loadmat(path)
    series = ((path, x) for x in np.moveaxis(stored["gfy2s"], 2, 0))
    origin = f"a simulation {'with' if offset else 'without'} offset responses [@schwab2018]"
    return _simulated("hrf_offsets", series, stored["aa"][0] > 0, origin, options)


def opto_raphe(session: int = 1, light: str = "blue", **options: Any) -> Cohort:
    """Mice with light on the dorsal raphe (DRN), one of 28 regions, at a TR of 1 s.

    Blue light drives it in the group "transgenic". Yellow light, and the group "wild type", are
    the controls. Session 3 of the 4 is under anaesthesia.
    """
    check_among(session, "session", (1, 2, 3, 4))
    place, runs = check_choice(light, "light", ("blue", "yellow")) == "blue", []
    for path in fetched("opto_raphe").values():
        if path.parent.name == f"session{session}":
            stored = loadmat(path, simplify_cells=True)
            values = stored.get("timeseries", stored.get("timeseries2"))[int(place)]
            table = pd.DataFrame(values, columns=_MOUSE.split())
            runs.append(table_run("opto_raphe", path.name.partition("_")[0], path, table))
    groups = {r.subject: "transgenic" if "TPH" in r.subject else "wild type" for r in runs}
    origin = f"regions of mice with {light} light on the dorsal raphe [@hamada2024]"
    return cleaned(grouped(example(runs, origin, options), groups))


def opto_raphe_cbv(**options: Any) -> Cohort:
    """A second laboratory's 63 runs of mice with light on the dorsal raphe, and no control.

    The contrast is blood volume, turned over here so that activity raises it. Each run counts as a
    subject, though some share an animal. The regions and a TR of 2 s are assumed, not stated.
    """
    (path,) = fetched("opto_raphe_cbv").values()
    runs = [
        table_run("opto_raphe_cbv", f"{number:02}", path, pd.DataFrame(-x, columns=_MOUSE.split()))
        for number, x in enumerate(loadmat(path)["timeseries"][0, 0], start=1)
    ]
    origin = "blood volume in mice with light on the dorsal raphe [@grandjean2019; @mandino2022]"
    return cleaned(example(runs, origin, options))


def opto_motor(**options: Any) -> Cohort:
    """Three rats whose M1 is driven by light, with the thalamus and insula, at a TR of 0.75 s."""
    runs = [
        table_run("opto_motor", path.stem.partition("_")[2], path, table, brain=False)
        for path in fetched("opto_motor").values()
        for values in [loadmat(path)["timeseries"].T]
        for table in [pd.DataFrame(values, columns=["M1", "thalamus", "insula"])]
    ]
    return cleaned(example(runs, "regions of rats with light on M1 [@ryali2016]", options))


def _simulated(
    name: str,
    series: Iterable[tuple[Path, np.ndarray]],
    truth: np.ndarray,
    origin: str,
    options: Mapping[str, Any],
) -> Cohort:
    runs = [
        table_run(name, f"{number:02}", path, pd.DataFrame(values), brain=False)
        for number, (path, values) in enumerate(series, start=1)
    ]
    cohort = cleaned(example(runs, origin, options))
    nodes = [int(region) - 1 for region in cohort.regions]
    return replace(cohort, truth=truth[np.ix_(nodes, nodes)])
