"""Run a study's subjects through the two passes: parcel signals first, then voxel maps."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.causality.density.stream import Threshold
from gcbook.causality.lagged import residual_dof, unit_columns
from gcbook.chapters.study_cohort import RegionCohort
from gcbook.chapters.voxelwise.group import GroupMaps, pool_subjects
from gcbook.chapters.voxelwise.subject import Arrays, Settings, parcel_signals, subject_maps
from gcbook.errors import InputError, InputWarning, listing
from gcbook.graph.communities import Communities
from gcbook.graph.hubs import PAPER_CLUSTER_SIZE
from gcbook.io.runs import Study
from gcbook.parameters.voxelwise import ChapterParameters
from gcbook.prepare.anatomy import Anatomy, describe_space
from gcbook.prepare.masking import group_space
from gcbook.series import Series, as_series
from gcbook.study.regions import chosen_regions
from gcbook.study.workers import run_cohort

_FEWEST_LOCATIONS = 50
_MOST_NATIVE_VOXELS = 100_000
_PAPER_VOXEL_SIZE = 3.0
_COARSEST = 90
_SURFACE_CLUSTER_SIZE = 9
_FEWEST_REGIONS = 20  # an atlas with fewer is too coarse a scale to look for communities in


@dataclass(frozen=True, eq=False)
class ImageCohort:
    """A checked study, parcellated at each scale (the number of parcels, coarsest first)."""

    study: Study
    parameters: ChapterParameters
    anatomy: Anatomy
    parcels: dict[int, np.ndarray]
    seed_region: np.ndarray | None
    signals: Mapping[str, Arrays]

    @property
    def finest(self) -> int:
        return max(self.parcels)

    @property
    def min_cluster(self) -> int:
        """The paper's 27 voxels are a block of 3 × 3 × 3, which on a surface is 3 × 3."""
        usual = PAPER_CLUSTER_SIZE if self.anatomy.mesh is None else _SURFACE_CLUSTER_SIZE
        return self.parameters.min_cluster or usual

    def parcel_series(self, scale: int) -> Iterator[Series]:
        """Each subject's parcel means, read one subject at a time."""
        key = f"scale_{list(self.parcels).index(scale)}"
        for signals in self.signals.values():
            ends = np.cumsum(signals["lengths"])[:-1]
            yield as_series(np.split(signals[key], ends), signals["keep"], flat_ok=True)

    def correlation(self, scale: int) -> np.ndarray:
        """The Pearson correlation of the parcels, averaged over subjects."""
        total = np.zeros((scale, scale))
        for series in self.parcel_series(scale):
            kept = np.vstack(series.runs)[np.concatenate(series.keep)]
            unit = unit_columns(kept - kept.mean(axis=0))
            total += unit.T @ unit
        return total / len(self.signals)

    def coarse_regions(self, motion: pd.DataFrame | None) -> RegionCohort:
        """The coarsest parcels as a region cohort, for the checks of data quality."""
        series = dict(zip(self.signals, self.parcel_series(min(self.parcels)), strict=True))
        tables = {
            subject: [pd.DataFrame(run).rename(columns=str) for run in own.runs]
            for subject, own in series.items()
        }
        keep = {subject: list(own.keep) for subject, own in series.items()}
        return RegionCohort(tables, keep, self.study.tr, motion=motion)


def prepare_cohort(study: Study, p: ChapterParameters) -> ImageCohort:
    """Check the study, mask and parcellate the brain, and extract the cleaned parcel signals."""
    _check_volumes(study, p)
    anatomy = _anatomy(study, p)
    parcels = {n: anatomy.parcels(n, p.seed) for n in _scales(anatomy, p.parcels)}
    seed_region = _seed_region(anatomy, p)
    shared = {"space": anatomy.space, "parcellations": list(parcels.values())}
    signals = _run_subjects(parcel_signals, study, study.subjects, p, shared)
    return ImageCohort(study, p, anatomy, parcels, seed_region, signals)


def map_cohort(cohort: ImageCohort, communities: Communities) -> GroupMaps:
    """Run `subject_maps`, conditioning on the communities of the finest parcels, and pool."""
    p, parcels = cohort.parameters, cohort.parcels[cohort.finest]
    kind, value = p.threshold()
    shared = {
        "space": cohort.anatomy.space,
        "modules": communities.modules[parcels],
        "submodules": communities.submodules[parcels],
        "seed_region": cohort.seed_region,
        "settings": Settings(
            Threshold(kind, value, graph=True),
            order=p.order,
            exclude_driver=p.exclude_driver,
            deconvolve=p.deconvolve,
            n_conditioning=p.n_conditioning,
            betweenness_sources=p.betweenness_sources,
            seed=p.seed,
        ),
    }
    results = _run_subjects(subject_maps, cohort.study, tuple(cohort.signals), p, shared)
    return pool_subjects(results, cohort.anatomy, cohort.min_cluster)


def _run_subjects(
    step: Callable[..., Arrays],
    study: Study,
    subjects: tuple[str, ...],
    p: ChapterParameters,
    shared: Mapping[str, Any],
) -> Mapping[str, Arrays]:
    common = {"cleaning": p.cleaning(), **shared}
    arguments = {subject: {"runs": study.runs[subject], **common} for subject in subjects}
    outcome = run_cohort(step, arguments, scheduler=p.scheduler, jobs=p.jobs)
    if outcome.failures:
        reasons = [f"Subject {name}: {why}" for name, why in list(outcome.failures.items())[:5]]
        raise InputError(
            f"{len(outcome.failures)} of {len(subjects)} subject(s) could not be analysed "
            f"({listing(outcome.failures, 20)}). Mend them, or leave them out with `subjects`; "
            "finished work is cached.\n" + "\n".join(reasons)
        )
    return outcome.results


def _check_volumes(study: Study, p: ChapterParameters) -> None:
    for subject, runs in study.runs.items():
        rows = sum(max(run.n_volumes - p.drop_volumes - p.order, 0) for run in runs)
        try:
            residual_dof(rows, p.n_conditioning + 2, p.order)
        except InputError as error:
            raise InputError(f"Subject {subject}: {error}") from None


def _anatomy(study: Study, p: ChapterParameters) -> Anatomy:
    anatomy = _chosen_anatomy(study, p, p.voxel_size)
    if p.voxel_size or study.kind != "volume" or anatomy.size <= _MOST_NATIVE_VOXELS:
        return anatomy
    warnings.warn(
        f"The images have {anatomy.size:,} voxels to analyse, so they were resampled to the "
        f"paper's {_PAPER_VOXEL_SIZE:g} mm. To keep their grid, set voxel_size to its spacing.",
        InputWarning,
        stacklevel=2,
    )
    return _chosen_anatomy(study, p, _PAPER_VOXEL_SIZE)


def _chosen_anatomy(study: Study, p: ChapterParameters, voxel_size: float | None) -> Anatomy:
    space = group_space(study.all_runs, mask=p.mask, voxel_size=voxel_size)
    anatomy = describe_space(space, p.atlas, p.region_names, p.mesh)
    wanted = np.isin(anatomy.names, chosen_regions(np.unique(anatomy.names).tolist(), p))
    if wanted.sum() < _FEWEST_LOCATIONS:
        raise InputError(
            f"Only {wanted.sum()} {anatomy.unit} lie in the mask and the chosen regions, but at "
            f"least {_FEWEST_LOCATIONS} are needed. Check `mask`, `atlas` and `regions`."
        )
    if wanted.all():
        return anatomy
    return describe_space(anatomy.space.restrict(wanted), p.atlas, p.region_names, p.mesh)


def _scales(anatomy: Anatomy, wanted: list[int]) -> list[int]:
    n_regions, most = len(np.unique(anatomy.regions)), anatomy.size // 2
    coarsest = n_regions if n_regions >= _FEWEST_REGIONS else min(_COARSEST, most, *wanted)
    scales = sorted({max(coarsest, n_regions), *(n for n in wanted if n_regions <= n <= most)})
    if skipped := sorted(set(wanted) - set(scales)):
        warnings.warn(
            f"{anatomy.size} {anatomy.unit} in {n_regions} region(s) cannot usefully be divided "
            f"into {listing(skipped)} parcels, so the finest scale has {scales[-1]}.",
            InputWarning,
            stacklevel=2,
        )
    return scales


def _seed_region(anatomy: Anatomy, p: ChapterParameters) -> np.ndarray | None:
    if p.seed_centre is None:
        return None
    region = anatomy.sphere(p.seed_centre, p.seed_radius)
    if region.mean() > 0.5:
        raise InputError(
            f"A seed_radius of {p.seed_radius:g} mm takes in {region.sum()} of the {anatomy.size} "
            f"{anatomy.unit}. Give a smaller one."
        )
    if region.any():
        return region
    warnings.warn(
        f"The seed at {p.seed_centre} mm lies outside the analysed {anatomy.unit}, so there are "
        "no seed maps. Move it with seed_centre.",
        InputWarning,
        stacklevel=2,
    )
    return None
