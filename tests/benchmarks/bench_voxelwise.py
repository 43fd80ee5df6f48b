"""The voxel kernel against its two matrix products, its memory, and one whole subject."""

import os
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gcbook.causality.community.model import tiles
from gcbook.causality.density import granger_density
from gcbook.errors import InputError
from gcbook.parallel import n_workers, thread_map
from tests.benchmarks.harness import Measurement, best_time, isolated

VOXELS, VOLUMES = 43_413, 225
MANY_VOXELS, FEW_VOLUMES = 200_000, 40
MODULES, SUBMODULES = 6, 4
ROUNDS = 3
PEER_TILES = (256, 512, 1024, 2048)
SIZE = f"{VOXELS:,} voxels × {VOLUMES} volumes"


def simulated(n_voxels, n_volumes):
    """Noisy copies of submodule signals, one in a hundred of which drives its neighbour."""
    rng = np.random.default_rng(0)
    group = rng.integers(MODULES * SUBMODULES, size=n_voxels)
    x = rng.standard_normal((n_volumes, n_voxels))
    for volume in x:
        volume += rng.standard_normal(MODULES * SUBMODULES)[group]
    x[1:, 1::100] += x[:-1, :-1:100]
    return x, group // SUBMODULES, group % SUBMODULES


def two_products(past, present, size, n_targets):
    """Multiply every past with the first targets' pasts and presents, and discard the results."""

    def multiply(targets):
        product = np.empty((size, targets.stop - targets.start), np.float32)
        for drivers in tiles(len(past), size):
            for side in (past, present):
                np.matmul(past[drivers], side[targets].T, out=product[: len(past[drivers])])

    thread_map(multiply, tiles(n_targets, size))


def compile_kernels():
    granger_density(*simulated(600, VOLUMES), alpha=0.01)


def race():
    """The best times of the peer, PCGC-ti and PCGC-t, taken in turns, and the peer's tile."""
    compile_kernels()
    case = simulated(VOXELS, VOLUMES)
    sides = [side.T.astype(np.float32, order="C") for side in (case[0][:-1], case[0][1:])]
    trial = min(max(PEER_TILES) * n_workers(), VOXELS)
    tile = min(PEER_TILES, key=lambda size: best_time(lambda: two_products(*sides, size, trial), 2))
    rivals = (
        lambda: two_products(*sides, tile, VOXELS),
        lambda: granger_density(*case, exclude_driver=False, alpha=1e-3),
        lambda: granger_density(*case, alpha=1e-3),
    )
    times = [[best_time(rival, 1) for rival in rivals] for _ in range(ROUNDS)]
    return np.min(times, axis=0).tolist(), tile


def speed():
    ((peer, *times), tile), memory = isolated(race)
    rows = [
        Measurement(
            f"Granger density ({name}), {SIZE}",
            seconds / peer,
            "× the peer's time",
            "its two float32 matrix products alone",
            f"The whole call at p < 0.001 took {seconds:.1f} s and the products {peer:.1f} s, in "
            f"their fastest tiles ({tile} square); best of {ROUNDS} turns on {n_workers()} cores.",
            at_most=limit,
        )
        for name, seconds, limit in zip(("PCGC-ti", "PCGC-t"), times, (1.25, 1.5), strict=True)
    ]
    method = "Peak resident memory of the process that ran both variants, with its input."
    return [*rows, Measurement(f"Granger density, {SIZE}", memory, "GiB", "", method, at_most=2)]


def degrees_only(n_voxels):
    granger_density(*simulated(n_voxels, FEW_VOLUMES), alpha=1e-6)


def refusal():
    """Seconds until a graph of nearly all pairs is refused."""
    case = simulated(MANY_VOXELS, FEW_VOLUMES)
    start = time.perf_counter()
    try:
        granger_density(*case, density=0.9)
    except InputError as error:
        assert "would fit" in str(error)
        return time.perf_counter() - start
    raise AssertionError("A graph of 36 billion edges was not refused.")


def growth():
    sizes = (1000, MANY_VOXELS // 4, MANY_VOXELS)
    floor, quarter, whole = (isolated(degrees_only, size)[1] for size in sizes)
    return [
        Measurement(
            f"Granger density's memory for each voxel, at {MANY_VOXELS:,} voxels",
            (whole - floor) / (sizes[2] - sizes[0]) / ((quarter - floor) / (sizes[1] - sizes[0])),
            "× the peer's memory",
            f"the same at {sizes[1]:,} voxels (1 is linear growth, 4 quadratic)",
            f"Peaks of {whole:.2f} and {quarter:.2f} GiB, less the {floor:.2f} GiB at "
            f"{sizes[0]:,} voxels; only {FEW_VOLUMES} volumes, to keep the run short.",
            at_most=1.25,
        ),
        Measurement(
            f"Refusing a graph too large for memory, {MANY_VOXELS:,} voxels",
            isolated(refusal)[0],
            "s",
            "",
            "From the call at 90% density to the error that names a threshold that would fit.",
            at_most=10,
        ),
    ]


def write_subject(folder, voxel_size):
    """One fMRIPrep subject, and a mask of at most the paper's number of voxels."""
    from gcbook import load_study, voxels
    from gcbook.simulate.hubs import write_hub_study

    centres = {"sender": (0, 52, -6), "receiver": (0, -60, 36), "relay": (-54, -24, 10)}
    write_hub_study(folder / "study", centres, 1, voxel_size=voxel_size, seed=0)
    space = voxels.common_space(load_study(folder / "study", read_series=False))
    space.to_image(np.arange(space.n_locations) < VOXELS).to_filename(folder / "mask.nii")


def hub_maps(folder):
    """The chapter's steps with its default parameters. Returns seconds, voxels and sources."""
    from gcbook import load_study, voxels
    from gcbook.graph.communities import find_communities
    from gcbook.graph.hubs import large_clusters
    from gcbook.parameters import defaults
    from gcbook.study.options import StudyOptions

    os.environ["GCBOOK_CACHE"] = str(folder / "cache")  # so that no result is reused
    start = time.perf_counter()
    p = defaults("voxelwise") | {"data": folder / "study", "mask": folder / "mask.nii"}
    cohort = load_study(read_series=False, **{name: p[name] for name in StudyOptions.model_fields})
    brain = voxels.read_anatomy(cohort)
    parcels = {scale: brain.parcels(scale, 0) for scale in brain.scales(p["parcels"])}
    ((run,),) = voxels.parcel_series(cohort, brain.space, parcels)[max(parcels)].series.values()
    found, labels = (
        find_communities(np.corrcoef(run.T), p["louvain_runs"], 0),
        parcels[max(parcels)],
    )
    region = brain.seed_region(p["seed_centre"], p["seed_radius"])
    partition = found.modules[labels], found.submodules[labels]
    mean = voxels.map_subjects(cohort, brain.space, *partition, seed_region=region).mean
    high = (mean > mean.mean() + mean.std()).apply(large_clusters, args=(brain.neighbours, 27))
    brain.space.to_image(high["degree_outgoing_binary"]).to_filename(folder / "hubs.nii.gz")
    return time.perf_counter() - start, brain.size, p["betweenness_sources"]


def subject():
    with TemporaryDirectory() as small, TemporaryDirectory() as large:
        for folder, voxel_size in ((Path(small), 10.0), (Path(large), 3.0)):  # the first compiles
            isolated(write_subject, folder, voxel_size)
            (seconds, n_voxels, n_sources), memory = isolated(hub_maps, folder)
    task = f"One subject from NIfTI to hub maps, {n_voxels:,} voxels × {VOLUMES} volumes"
    method = (
        "A simulated subject through the chapter's own steps: cleaning, parcels, communities, "
        "deconvolution, PCGC-t at 0.5% density and the paper's thresholds, and binary and weighted "
        f"degree, clustering and betweenness ({n_sources} sources), on {n_workers()} cores."
    )
    return [
        Measurement(task, seconds, "s", "", method, at_most=90),
        Measurement(task, memory, "GiB", "", "Peak resident memory of that run.", at_most=4),
    ]


def run():
    return [*speed(), *growth(), *subject()]
