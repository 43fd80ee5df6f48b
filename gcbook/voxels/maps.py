"""Map every subject's voxel-wise directed graph, and average the maps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.arguments import check_choice, check_count
from gcbook.causality.community.partition import as_partition
from gcbook.causality.density.stream import Threshold
from gcbook.errors import InputError
from gcbook.io.images.spaces import Space
from gcbook.study.cohort import Cohort
from gcbook.study.workers.cache import StoredResults
from gcbook.voxels.steps import Arrays, run_step
from gcbook.voxels.subject import DEGREE_THRESHOLDS, LINK_SHARES, Settings, subject_maps

_DEFAULT_DENSITY = 0.005
_SAMPLED_SUBJECTS = 5


@dataclass(frozen=True, repr=False, eq=False)
class VoxelMaps:
    """A cohort's maps, in frames with one row a location and one column a map.

    DIRECTION is incoming or outgoing, WEIGHTING binary or weighted, and METHOD pairwise or pcgc_t.

    Attributes
    ----------
    mean
        The mean over subjects of: `degree_DIRECTION_WEIGHTING`, `clustering_DIRECTION_WEIGHTING`,
        `betweenness_WEIGHTING` and its sampling variance `betweenness_variance_WEIGHTING`;
        `granger_density_DIRECTION` and `functional_density`, which count links at p < 10⁻⁶, and
        `linked_DIRECTION`, which does so by the effective test; `lead`, the `lead_map` of BOLD
        with no low-pass and no global-signal regression, and `lead_global_regressed`, with the
        latter; and `typicality`, the correlation with the submodule's mean. Deconvolution adds
        `hrf_found` and, over the subjects in whom it is, `hrf_height`, `hrf_time_to_peak` and
        `hrf_fwhm`. A seed adds `seed_gc_METHOD`, `seed_reproducibility_METHOD` (p < 0.001) and
        `seed_informative`.
    by_subject
        Each subject's own maps, read from the cache when used.
    subjects
        One row a subject: the graph's `min_gc` and `density`; `driver_agreement`, the least
        correlation of PCGC-t with PCGC-ti; and the F-test's `false_positives_at_0.05` and
        `false_positives_at_0.001` from sources shifted by half a run, with the same under
        `effective_false_positives` for the effective test.
    sweep, sweep_density
        By the name of each other threshold, the mean maps of degree or else of clustering, and the
        mean share of pairs that are linked.
    links
        The mean GC of each subject's strongest links (ten a location), sparse and [source, target].
    driver_pairs
        A sample of the links behind `driver_agreement`, in the columns "PCGC-t" and "PCGC-ti".
    """

    mean: pd.DataFrame
    by_subject: Mapping[str, pd.DataFrame]
    subjects: pd.DataFrame
    sweep: dict[str, pd.DataFrame]
    sweep_density: pd.Series
    links: sparse.csr_array
    driver_pairs: pd.DataFrame

    def stack(self, name: str) -> np.ndarray:
        """Every subject's map of that name, as subject × location for `group_model`."""
        check_choice(name, "name", list(self.mean))
        return np.array([maps[name] for maps in self.by_subject.values()])


def map_subjects(
    cohort: Cohort,
    space: Space,
    modules: Any,
    submodules: Any,
    *,
    order: int = 1,
    exclude_driver: bool = True,
    deconvolve: bool = True,
    density: float | None = None,
    min_gc: float | None = None,
    alpha: float | None = None,
    seed_region: np.ndarray | None = None,
    n_conditioning: int = 10,
    betweenness_sources: int | None = 500,
    seed: int = 0,
    scheduler: str | None = None,
    jobs: int = 1,
) -> VoxelMaps:
    """Build and measure each subject's PCGC-t graph of all locations (Wu et al., 2013b).

    Parameters
    ----------
    cohort, space
        A study of images, whose options set the cleaning, and the locations to read.
    modules, submodules, order, exclude_driver, density, min_gc, alpha
        As for `granger_density`, but the default threshold is a density of 0.005.
    deconvolve
        Remove each location's haemodynamic response first.
    seed_region, n_conditioning
        One boolean a location, for maps of that region's influence, and how many of its most
        informative locations to find.
    betweenness_sources, seed
        How many random sources estimate betweenness (None is exact), and their seed.
    scheduler, jobs
        The address of a Dask scheduler, or else the number of subjects to run at once.
    """
    as_partition(modules, submodules, tuple(range(space.n_locations)))
    settings = Settings(
        modules=np.asarray(modules),
        submodules=np.asarray(submodules),
        threshold=_threshold(density, min_gc, alpha),
        order=check_count(order, "order"),
        exclude_driver=exclude_driver,
        deconvolve=deconvolve,
        seed_region=None if seed_region is None else np.asarray(seed_region),
        n_conditioning=n_conditioning,
        betweenness_sources=betweenness_sources,
        seed=check_count(seed, "seed", minimum=0),
    )
    results = run_step(subject_maps, cohort, scheduler, jobs, space=space, settings=settings)
    return _pooled(results, space.n_locations)


def _threshold(density: float | None, min_gc: float | None, alpha: float | None) -> Threshold:
    given = {"density": density, "value": min_gc, "alpha": alpha}
    chosen = [Threshold(kind, value, True) for kind, value in given.items() if value is not None]
    if len(chosen) > 1:
        raise InputError("density, min_gc and alpha each set the threshold. Give only one.")
    return chosen[0] if chosen else Threshold("density", _DEFAULT_DENSITY, True)


def _pooled(results: StoredResults, n_locations: int) -> VoxelMaps:
    """Average the subjects, with one in memory at a time."""
    totals: Arrays = {}
    counts: Arrays = {}
    links, numbers, pairs = sparse.csr_array((n_locations, n_locations)), {}, []
    for subject, own in results.items():
        numbers[subject] = _part(own, "number")
        links += sparse.csr_array((own.pop("links/gc"), tuple(own.pop("links/ends"))), links.shape)
        pairs.append(own.pop("driver/pairs"))
        for name, values in own.items():
            totals[name] = totals.get(name, 0) + np.nan_to_num(values).astype(float)
            counts[name] = counts.get(name, 0) + ~np.isnan(values)
    if not links.nnz:
        raise InputError(
            "No link passes the threshold in any subject, so there is no graph to measure. "
            "Lower min_gc, raise alpha, or set density instead."
        )
    mean = {name: totals[name] / np.where(count, count, np.nan) for name, count in counts.items()}
    sweep = {name: pd.DataFrame(_part(mean, name)) for name in (*DEGREE_THRESHOLDS, *LINK_SHARES)}
    return VoxelMaps(
        mean=pd.DataFrame(_part(mean, "map")),
        by_subject=results.converted(lambda own: pd.DataFrame(_part(own, "map"))),
        subjects=pd.DataFrame.from_dict(numbers, orient="index").rename_axis("subject"),
        sweep=sweep,
        sweep_density=pd.Series(_part(mean, "density"))[list(sweep)],
        links=links / len(results),
        driver_pairs=pd.DataFrame(
            np.vstack(pairs[:_SAMPLED_SUBJECTS]), columns=["PCGC-t", "PCGC-ti"]
        ),
    )


def _part(results: Arrays, part: str) -> Arrays:
    prefix = f"{part}/"
    return {k.removeprefix(prefix): v for k, v in results.items() if k.startswith(prefix)}
