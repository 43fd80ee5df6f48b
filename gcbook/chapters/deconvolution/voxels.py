"""HRF maps of every voxel or vertex, and the variance of networks among many small parcels."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gcbook.causality.granger import granger
from gcbook.chapters.deconvolution.acquisitions import (
    FEWEST_SUBJECTS,
    Acquisition,
    keeping_global_signal,
    regress_out,
)
from gcbook.chapters.deconvolution.maps import NOT_REGRESSED, REGRESSED, shape_maps
from gcbook.chapters.deconvolution.networks import compare_variance, link_scores
from gcbook.errors import InputError
from gcbook.hrf.deconvolution import deconvolve
from gcbook.io import standins
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Study
from gcbook.parallel import progress
from gcbook.parameters.deconvolution import ChapterParameters
from gcbook.prepare.anatomy import describe_space
from gcbook.prepare.cleaning import CleanRun, clean_run
from gcbook.prepare.masking import group_space
from gcbook.prepare.parcellation import parcel_means
from gcbook.prepare.settings import Cleaning
from gcbook.series import Series, as_series
from gcbook.study.finding import image_run

_LOCATIONS_AT_ONCE = 8192


@dataclass(frozen=True, eq=False)
class VoxelAnalysis:
    """One image data set. `maps` has a set of maps for each choice about the global signal.

    `variance` compares the parcel networks, or is the reason why they could not be compared.
    """

    name: str
    space: Space
    order: int
    maps: dict[str, np.ndarray]
    analysed: str
    variance: dict[str, Any] | str


def analyse_example(p: ChapterParameters) -> VoxelAnalysis:
    """Analyse consecutive parts of the one real surface run as if they were subjects."""
    run = image_run("example", standins.surface_run(), standins.repetition_time("surface_run"))
    space = group_space([run])
    clean = clean_run(run, space, Cleaning(detrend=True))
    parts = np.array_split(np.arange(len(clean.keep)), FEWEST_SUBJECTS)
    subjects = [[replace(clean, values=clean.values[t], keep=clean.keep[t])] for t in parts]
    return _analyse(subjects, space, run.tr, p.order or 1, REGRESSED, p)


def analyse_images(study: Study, data: Acquisition, order: int) -> VoxelAnalysis:
    """Analyse the images behind an acquisition, one subject at a time."""
    p = data.parameters
    space = group_space(study.all_runs, mask=p.mask, voxel_size=p.voxel_size)
    cleaning = keeping_global_signal(p).cleaning()
    subjects = (
        [clean_run(run, space, cleaning) for run in study.runs[subject]]
        for subject in progress(data.cohort.ids, f"Voxels at {data.name}")
    )
    analysed = REGRESSED if data.global_regressed else NOT_REGRESSED
    return _analyse(subjects, space, data.tr, order, analysed, p)


def _analyse(
    subjects: Iterable[Sequence[CleanRun]],
    space: Space,
    tr: float,
    order: int,
    analysed: str,
    p: ChapterParameters,
) -> VoxelAnalysis:
    maps: dict[str, list[np.ndarray]] = {REGRESSED: [], NOT_REGRESSED: []}
    parcel_series: list[Series] = []
    variance: dict[str, Any] | str
    try:
        parcels = _parcels(space, p)
    except InputError as error:
        parcels, variance = None, str(error)
    for runs in subjects:
        keep = [run.keep for run in runs]
        for choice, values in _both_choices(runs):
            maps[choice].append(_shape_map(values, keep, tr, p))
            if parcels is not None and choice == analysed:
                means = [parcel_means(run, parcels)[:, -p.n_parcels :] for run in values]
                parcel_series.append(as_series(means, keep, flat_ok=True))
    if parcels is not None:
        variance = _parcel_variance(parcel_series, tr, order, p)
    stacked = {choice: np.array(values) for choice, values in maps.items()}
    return VoxelAnalysis(f"TR {tr:.4g} s", space, order, stacked, analysed, variance)


def _parcels(space: Space, p: ChapterParameters) -> np.ndarray:
    """A parcel for each location, or −1 outside the atlas."""
    anatomy = describe_space(space, p.atlas, p.region_names)
    parcels = np.full(space.n_locations, -1)
    parcels[anatomy.space.mask[space.mask]] = anatomy.parcels(p.n_parcels, p.seed)
    return parcels


def _both_choices(runs: Sequence[CleanRun]) -> Iterator[tuple[str, list[np.ndarray]]]:
    """The mean of cleaned voxels is the cleaned global signal, so this equals one regression."""
    yield NOT_REGRESSED, [run.values for run in runs]
    yield REGRESSED, [regress_out(run.values, run.values.mean(axis=1)) for run in runs]


def _shape_map(
    runs: list[np.ndarray], keep: list[np.ndarray], tr: float, p: ChapterParameters
) -> np.ndarray:
    starts = range(0, runs[0].shape[1], _LOCATIONS_AT_ONCE)
    blocks = ([run[:, start : start + _LOCATIONS_AT_ONCE] for run in runs] for start in starts)
    fits = (deconvolve(block, tr, keep=keep, **p.deconvolution()) for block in blocks)
    return np.concatenate([shape_maps([fit])[0] for fit in fits], dtype=np.float32)


def _parcel_variance(
    subjects: list[Series], tr: float, order: int, p: ChapterParameters
) -> dict[str, Any] | str:
    def scores(x: Series) -> np.ndarray:
        return link_scores(granger(x, order, "informative", p.n_conditioning).gc)

    if len(subjects) < FEWEST_SUBJECTS:
        return f"There are fewer than {FEWEST_SUBJECTS} subjects."
    neural = (deconvolve(x, tr, **p.deconvolution()).neural for x in subjects)
    try:
        return compare_variance(
            map(scores, progress(subjects, "BOLD parcel networks")),
            map(scores, progress(neural, "Deconvolved parcel networks", len(subjects))),
        )
    except InputError as error:
        return str(error)
