"""One subject, from image files to maps.

Each result is named PART/NAME. Whatever is put under "map" (one value a location) is averaged over
subjects, and whatever is put under "number" becomes a column of their table.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from gcbook.causality.community import community_granger, driver_rows, most_typical
from gcbook.causality.community.seed import seed_granger, seed_informative
from gcbook.causality.density import granger_densities
from gcbook.causality.density.functional import functional_density
from gcbook.causality.density.stream import Threshold
from gcbook.errors import InputWarning
from gcbook.graph.sparse import degrees, neighbour_clustering, strongest
from gcbook.graph.sparse.betweenness import sparse_betweenness
from gcbook.hrf.deconvolution import deconvolve
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Run
from gcbook.parallel import thread_map
from gcbook.prepare.recipe import Cleaning
from gcbook.series import Series, as_series, is_flat, unit_columns
from gcbook.voxels.steps import Arrays, by_run, take_cleaned

# The thresholds of Figure S7 of Wu et al. (2013b). Their Figure 6 uses the first.
DEGREE_THRESHOLDS = {
    **{f"p < {10.0**-k:.0e}": Threshold("alpha", 10.0**-k) for k in range(6, 13)},
    "GC > 0.3": Threshold("value", 0.3),
}
# Clustering needs the graph itself, so it is measured again on these shares of the links.
LINK_SHARES = {f"strongest 1/{n} of links": 1 / n for n in (2, 4, 8)}

_WEIGHTINGS = {"binary": False, "weighted": True}
_SEED_ALPHA = 1e-3
_NULL_ALPHAS = (0.05, 1e-3)
_NULL_SAMPLE = 1000
_DRIVER_PAIRS = 2000
_GROUP_LINKS_A_NODE = 10


@dataclass(frozen=True, eq=False)
class Settings:
    """What a subject's maps depend on, apart from the images and their cleaning."""

    modules: np.ndarray
    submodules: np.ndarray
    threshold: Threshold
    order: int
    exclude_driver: bool
    deconvolve: bool
    seed_region: np.ndarray | None
    n_conditioning: int
    betweenness_sources: int | None
    seed: int


def subject_maps(
    runs: Sequence[Run], cleaning: Cleaning, space: Space, settings: Settings
) -> Arrays:
    """Clean, deconvolve, build the directed graph and measure it."""
    cleaned = take_cleaned(runs, space, cleaning)
    results = {f"map/{name}": cleaned[name] for name in ("lead", "lead_global_regressed")}
    series = as_series(
        by_run(cleaned.pop("values"), cleaned["lengths"]), cleaned["keep"], flat_ok=True
    )
    results["map/functional_density"] = functional_density(series, 1e-6)
    if settings.deconvolve:
        series, responses = _deconvolved(series, runs[0].tr)
        results |= responses
    if settings.seed_region is not None:
        results |= _seed_maps(series, settings.seed_region, settings)
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # `_null_rates` tells
        graph, densities = _thresholded(series, settings)
        results |= densities | _driver_check(series, settings) | _null_rates(series, settings)
    # Subjects sample different sources, so the errors of their betweenness average out.
    seed = np.random.SeedSequence([settings.seed, *runs[0].subject.encode()])
    return results | _graph_maps(graph, settings.betweenness_sources, seed)


def _deconvolved(series: Series, tr: float) -> tuple[Series, Arrays]:
    fit = deconvolve(list(series.runs), tr, keep=list(series.keep))
    maps = {
        f"map/hrf_{name}": np.where(fit.valid, getattr(fit, name), np.nan).astype(np.float32)
        for name in ("height", "time_to_peak", "fwhm")
    }
    neural = as_series(fit.neural, list(series.keep), flat_ok=True)
    return neural, maps | {"map/hrf_found": fit.valid}


def _seed_maps(series: Series, region: np.ndarray, settings: Settings) -> Arrays:
    chosen = seed_informative(series, region, settings.order, settings.n_conditioning)[0]
    maps = {"map/seed_informative": np.isin(np.arange(series.n_variables), chosen)}
    methods = {"pairwise": (None, None), "pcgc_t": (settings.modules, settings.submodules)}
    for method, (modules, submodules) in methods.items():
        gc, p = seed_granger(series, region, modules, submodules, settings.order)
        maps[f"map/seed_gc_{method}"] = gc.astype(np.float32)
        maps[f"map/seed_reproducibility_{method}"] = p < _SEED_ALPHA
    return maps


def _thresholded(series: Series, settings: Settings) -> tuple[sparse.csr_array, Arrays]:
    """The main graph, and the degrees at the other thresholds, from one pass over the pairs."""
    main, linked, *others = granger_densities(
        series,
        settings.modules,
        settings.submodules,
        [settings.threshold, Threshold("effective", 1e-6), *DEGREE_THRESHOLDS.values()],
        settings.order,
        settings.exclude_driver,
    )
    results: Arrays = {"number/min_gc": main.min_gc, "number/density": main.density}
    results |= {f"density/{name}": share * main.density for name, share in LINK_SHARES.items()}
    results |= {"map/linked_incoming": linked.incoming, "map/linked_outgoing": linked.outgoing}
    results["map/granger_density_incoming"] = others[0].incoming
    results["map/granger_density_outgoing"] = others[0].outgoing
    for name, other in zip(DEGREE_THRESHOLDS, others, strict=True):
        strengths = other.incoming_strength, other.outgoing_strength
        results |= _directed(f"{name}/degree", "binary", (other.incoming, other.outgoing))
        results |= _directed(f"{name}/degree", "weighted", strengths)
        results[f"density/{name}"] = other.density
    return main.graph, results


def _driver_check(series: Series, settings: Settings) -> Arrays:
    """Compare PCGC-t with PCGC-ti for the source most like the mean of each submodule."""
    voxels = series, settings.modules, settings.submodules
    drivers, typicality = most_typical(*voxels)
    rows = np.array([driver_rows(*voxels, drivers, settings.order, out) for out in (True, False)])
    exact, approximate = (unit_columns(gc.T - gc.mean(axis=1)) for gc in rows)
    pairs = rows.reshape(2, -1)
    return {
        "map/typicality": typicality.astype(np.float32),
        "number/driver_agreement": np.sum(exact * approximate, axis=0).min(),
        "driver/pairs": pairs[:, _spread(pairs.shape[1], _DRIVER_PAIRS)].T,
    }


def _null_rates(series: Series, settings: Settings) -> Arrays:
    """How often each test finds a link from a source that was shifted by half a run."""
    varying = np.flatnonzero(~np.all([is_flat(run) for run in series.runs], axis=0))
    sample = varying[_spread(len(varying), _NULL_SAMPLE)]
    shifted = np.arange(len(sample)) % 10 == 0
    runs = [run[:, sample] for run in series.runs]
    for run in runs:
        run[:, shifted] = np.roll(run[:, shifted], len(run) // 2, axis=0)
    labels = settings.modules[sample], settings.submodules[sample]
    model = runs, *labels, settings.order, settings.exclude_driver
    rates: Arrays = {}
    for test, name in (("f", "false_positives"), ("effective", "effective_false_positives")):
        p = community_granger(*model, test=test, keep=list(series.keep)).p[shifted][:, ~shifted]
        rates |= {f"number/{name}_at_{alpha:g}": np.mean(p < alpha) for alpha in _NULL_ALPHAS}
    return rates


def _graph_maps(graph: sparse.csr_array, n_sources: int | None, seed: Any) -> Arrays:
    counts = [round(share * graph.nnz) for share in LINK_SHARES.values()]
    counts.append(_GROUP_LINKS_A_NODE * graph.shape[0])
    *thinner, thinnest = thread_map(partial(strongest, graph), counts)
    thinned, backbone = dict(zip(LINK_SHARES, thinner, strict=True)), thinnest.tocoo()
    results = {"links/ends": np.array([backbone.row, backbone.col]), "links/gc": backbone.data}
    clustering = {part: neighbour_clustering(g) for part, g in {"map": graph, **thinned}.items()}
    for weighting, weighted in _WEIGHTINGS.items():
        results |= _directed("map/degree", weighting, degrees(graph, weighted=weighted))
        for part, both in clustering.items():
            results |= _directed(f"{part}/clustering", weighting, both[int(weighted)])
        paths, error = sparse_betweenness(graph, weighted=weighted, n_sources=n_sources, seed=seed)
        results[f"map/betweenness_{weighting}"] = paths
        results[f"map/betweenness_variance_{weighting}"] = error**2
    return results


def _directed(measure: str, weighting: str, pair: Sequence[np.ndarray]) -> Arrays:
    return {
        f"{measure}_{direction}_{weighting}": values.astype(np.float32)
        for direction, values in zip(("incoming", "outgoing"), pair, strict=True)
    }


def _spread(n: int, most: int) -> np.ndarray:
    return np.linspace(0, n - 1, min(n, most)).round().astype(int)
