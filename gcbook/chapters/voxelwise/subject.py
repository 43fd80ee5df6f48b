"""One subject, from image files to maps. The cohort runner caches what these steps return."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gcbook.causality.community import community_granger, driver_rows, most_typical
from gcbook.causality.community.seed import seed_granger, seed_informative
from gcbook.causality.density import granger_densities
from gcbook.causality.density.functional import functional_density
from gcbook.causality.density.stream import Threshold
from gcbook.causality.lagged import unit_columns
from gcbook.graph.sparse import degrees, neighbour_clustering
from gcbook.graph.sparse.betweenness import sparse_betweenness
from gcbook.hrf.deconvolution import deconvolve
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Run
from gcbook.prepare.cleaning import clean_run
from gcbook.prepare.parcellation import parcel_means
from gcbook.prepare.settings import Cleaning
from gcbook.series import Series, as_series, is_flat

Arrays = dict[str, Any]

# The thresholds of the paper's Figure S7. Its Figure 6 uses the first.
PAPER_THRESHOLDS = (*(Threshold("alpha", 10.0**-k) for k in range(6, 13)), Threshold("value", 0.3))
# Clustering needs the graph itself, so its stability is tested on these shares of the links.
LINK_SHARES = (1 / 2, 1 / 4, 1 / 8)
SEED_ALPHA = 1e-3
NULL_ALPHAS = (0.05, 1e-3)
HRF_INDICES = ("height", "time_to_peak", "fwhm")
GROUP_LINKS_A_NODE = 10

_NULL_SAMPLE = 1000
_PLOTTED_PAIRS = 2000


@dataclass(frozen=True)
class Settings:
    """What a subject's maps depend on, apart from the images and their cleaning."""

    threshold: Threshold
    order: int = 1
    exclude_driver: bool = True
    deconvolve: bool = True
    n_conditioning: int = 10
    betweenness_sources: int | None = 500
    seed: int = 0


@dataclass(frozen=True)
class _Voxels:
    """A subject's series with the communities to condition on."""

    series: Series
    modules: np.ndarray
    submodules: np.ndarray

    @property
    def arguments(self) -> tuple[Series, np.ndarray, np.ndarray]:
        return self.series, self.modules, self.submodules


def parcel_signals(
    runs: Sequence[Run], space: Space, cleaning: Cleaning, parcellations: Sequence[np.ndarray]
) -> Arrays:
    """The cleaned mean signal of each parcel at each scale, with the runs joined."""
    means, keep, regressed = [], [], {}
    for run in runs:
        clean = clean_run(run, space, cleaning)
        means.append([parcel_means(clean.values, parcels) for parcels in parcellations])
        keep.append(clean.keep)
        regressed.update(dict.fromkeys(clean.regressed))
    return {
        **{f"scale_{n}": np.vstack(scale) for n, scale in enumerate(zip(*means, strict=True))},
        "lengths": np.array([len(mask) for mask in keep]),
        "keep": np.concatenate(keep),
        "regressed": np.array(list(regressed), dtype=str),
    }


def subject_maps(
    runs: Sequence[Run],
    space: Space,
    cleaning: Cleaning,
    modules: np.ndarray,
    submodules: np.ndarray,
    seed_region: np.ndarray | None,
    settings: Settings,
) -> Arrays:
    """Clean, deconvolve, build the directed graph and measure it.

    Maps have locations on their last axis. Where they apply, the axes before it are threshold,
    weighting (binary, weighted) and direction (incoming, outgoing).
    """
    series = _cleaned(runs, space, cleaning)
    maps: Arrays = {"functional_density": functional_density(series, PAPER_THRESHOLDS[0]).degree}
    if settings.deconvolve:
        series, maps["hrf"], maps["hrf_valid"] = _deconvolved(series, runs[0].tr)
    voxels = _Voxels(series, modules, submodules)
    maps |= _driver_check(voxels, settings.order)
    maps["null_rate"] = _null_rates(voxels, settings)
    if seed_region is not None:
        maps |= _seed_maps(voxels, seed_region, settings)
    main, *sweep = granger_densities(
        *voxels.arguments,
        [settings.threshold, *PAPER_THRESHOLDS],
        settings.order,
        settings.exclude_driver,
    )
    maps["degree_sweep"] = np.array(
        [[[r.incoming, r.outgoing], [r.incoming_strength, r.outgoing_strength]] for r in sweep],
        dtype=np.float32,
    )
    maps["density_sweep"] = np.array([result.density for result in sweep])
    maps |= {"min_gc": main.min_gc, "density": main.density}
    # Subjects sample different sources, so the errors of their betweenness average out.
    seed = np.random.SeedSequence([settings.seed, *runs[0].subject.encode()])
    return maps | _graph_maps(main.graph, settings.betweenness_sources, seed)


def strongest(graph: sparse.csr_array, n_links: int) -> sparse.csr_array:
    """The graph of the `n_links` largest weights, and of any that tie with the last."""
    kept = graph.copy()
    if n_links < graph.nnz:
        kept.data[kept.data < np.partition(graph.data, -max(n_links, 1))[-max(n_links, 1)]] = 0
        kept.eliminate_zeros()
    return kept


def _cleaned(runs: Sequence[Run], space: Space, cleaning: Cleaning) -> Series:
    clean = [clean_run(run, space, cleaning) for run in runs]
    return as_series([run.values for run in clean], [run.keep for run in clean], flat_ok=True)


def _deconvolved(series: Series, tr: float) -> tuple[Series, np.ndarray, np.ndarray]:
    fit = deconvolve(list(series.runs), tr, keep=list(series.keep))
    indices = np.array([getattr(fit, name) for name in HRF_INDICES], dtype=np.float32)
    return as_series(fit.neural, list(series.keep), flat_ok=True), indices, fit.valid


def _driver_check(voxels: _Voxels, order: int) -> Arrays:
    """Compare PCGC-t with PCGC-ti for the source most like the mean of each submodule."""
    drivers, typicality = most_typical(*voxels.arguments)
    rows = np.array([driver_rows(*voxels.arguments, drivers, order, out) for out in (True, False)])
    exact, approximate = (unit_columns(gc.T - gc.mean(axis=1)) for gc in rows)
    pairs = rows.reshape(2, -1)
    return {
        "typicality": typicality.astype(np.float32),
        "driver_agreement": np.sum(exact * approximate, axis=0).min(),
        "driver_pairs": pairs[:, _spread(pairs.shape[1], _PLOTTED_PAIRS)],
    }


def _null_rates(voxels: _Voxels, settings: Settings) -> np.ndarray:
    """How often the F-test finds a link from a source that was shifted by half a run."""
    series = voxels.series
    varying = np.flatnonzero(~np.all([is_flat(run) for run in series.runs], axis=0))
    sample = varying[_spread(len(varying), _NULL_SAMPLE)]
    shifted = np.arange(len(sample)) % 10 == 0
    runs = [run[:, sample] for run in series.runs]
    for run in runs:
        run[:, shifted] = np.roll(run[:, shifted], len(run) // 2, axis=0)
    labels = voxels.modules[sample], voxels.submodules[sample]
    p = community_granger(
        runs, *labels, settings.order, settings.exclude_driver, keep=list(series.keep)
    ).p
    return np.array([np.mean(p[shifted][:, ~shifted] < alpha) for alpha in NULL_ALPHAS])


def _seed_maps(voxels: _Voxels, region: np.ndarray, settings: Settings) -> Arrays:
    series, order = voxels.series, settings.order
    pairwise = seed_granger(series, region, order=order)
    conditioned = seed_granger(series, region, voxels.modules, voxels.submodules, order)
    chosen = seed_informative(series, region, order, settings.n_conditioning)[0]
    return {
        "seed_gc": np.array([pairwise.gc, conditioned.gc], dtype=np.float32),
        "seed_significant": np.array([pairwise.p, conditioned.p]) < SEED_ALPHA,
        "seed_informative": np.isin(np.arange(series.n_variables), chosen),
    }


def _graph_maps(graph: sparse.csr_array, n_sources: int | None, seed: Any) -> Arrays:
    def both_weightings(measure: Any, links: sparse.csr_array) -> np.ndarray:
        return np.array([measure(links, weighted=w) for w in (False, True)], dtype=np.float32)

    paths = [
        sparse_betweenness(graph, weighted=weighted, n_sources=n_sources, seed=seed)
        for weighted in (False, True)
    ]
    thinned = (strongest(graph, round(share * graph.nnz)) for share in LINK_SHARES)
    backbone = strongest(graph, GROUP_LINKS_A_NODE * graph.shape[0]).tocoo()
    return {
        "degree": both_weightings(degrees, graph),
        "clustering": both_weightings(neighbour_clustering, graph),
        "clustering_sweep": np.array([both_weightings(neighbour_clustering, g) for g in thinned]),
        "betweenness": np.array([result.values for result in paths]),
        "betweenness_variance": np.array([result.standard_error**2 for result in paths]),
        "link_ends": np.array([backbone.row, backbone.col]),
        "link_gc": backbone.data,
    }


def _spread(n: int, most: int) -> np.ndarray:
    return np.linspace(0, n - 1, min(n, most)).round().astype(int)
