"""The voxel kernel against its two matrix products, its memory, and one whole subject."""

import os
import subprocess
import sys
import time
import warnings
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gcbook import InputError, granger_density
from gcbook.parallel import n_workers, thread_map
from tests.benchmarks.harness import (
    Measurement,
    best_time,
    environment,
    fresh_cache,
    in_turns,
    isolated,
)

VOXELS, VOLUMES = 43_413, 225
MANY_VOXELS, FEW_VOLUMES = 200_000, 40
MODULES, SUBMODULES = 6, 4
PEER_TILES = (512, 1024)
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


def tiles(count, size):
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def two_products(past, present, size, n_targets):
    """Multiply every past with the first targets' pasts and presents, and discard the results."""

    def multiply(targets):
        product = np.empty((size, targets.stop - targets.start), np.float32)
        for drivers in tiles(len(past), size):
            for side in (past, present):
                np.matmul(past[drivers], side[targets].T, out=product[: len(past[drivers])])

    thread_map(multiply, tiles(n_targets, size))


def products_seconds():
    """The time of the two products in their fastest tiles, and the size of those."""
    x = simulated(VOXELS, VOLUMES)[0]
    sides = [side.T.astype(np.float32, order="C") for side in (x[:-1], x[1:])]
    trial = min(max(PEER_TILES) * n_workers(), VOXELS)
    tile = min(PEER_TILES, key=lambda size: best_time(lambda: two_products(*sides, size, trial), 2))
    return best_time(lambda: two_products(*sides, tile, VOXELS), 1), tile


def density_seconds():
    granger_density(*simulated(600, VOLUMES), alpha=0.01)  # compiles
    case = simulated(VOXELS, VOLUMES)
    return best_time(lambda: granger_density(*case, alpha=1e-3), 1)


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
    """The chapter's steps with its default parameters."""
    from gcbook import load_study, voxels
    from gcbook.graph.communities import find_communities
    from gcbook.parameters import defaults
    from gcbook.study.options import StudyOptions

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
    high = voxels.stands_out(mean, brain.neighbours, 27)
    brain.space.to_image(high["degree_outgoing_binary"]).to_filename(folder / "hubs.nii.gz")


def command(folder):
    options = "-p data study -p mask mask.nii -p simulations false -o out --overwrite".split()  # noqa: SIM905
    run = [sys.executable, "-m", "gcbook", "run", "voxelwise", *options]
    subprocess.run(run, cwd=folder, env=environment(), check=True, stdout=subprocess.DEVNULL)


def second_seconds(work, small, large):
    """The time of the work on the large subject, once the small one has compiled the kernels."""
    with TemporaryDirectory() as cache, warnings.catch_warnings(action="ignore"):
        os.environ["GCBOOK_CACHE"] = fresh_cache(Path(cache, "cache"))
        if small:
            work(small)
        return best_time(lambda: work(large), 1)


def run():
    with TemporaryDirectory() as name:
        small, large = Path(name, "small"), Path(name, "large")
        write_subject(small, 12.0), write_subject(large, 3.0)
        figures = in_turns(
            partial(isolated, density_seconds),
            partial(isolated, products_seconds),
            partial(isolated, second_seconds, hub_maps, small, large),
            partial(isolated, second_seconds, command, None, large),
        )
    density, floor, seconds, whole = (own[0] for own in figures)
    density_memory, tile, memory = figures[0][1], figures[1][1], figures[2][1]

    def ratio(task, own, method, at_most):
        peer, method = "its two float32 matrix products alone", f"{own:.1f} s {method}"
        unit = "× the peer's time"
        return Measurement(task, own / floor, unit, peer, method, None, at_most)

    steps = (
        "for a simulated subject: cleaning, parcels, communities, deconvolution, PCGC-t at 0.5% "
        "density and the paper's thresholds, degree, clustering and betweenness (500 sources), and "
        "the effective test and the lead map."
    )
    against = f"at p < 0.001, against {floor:.1f} s in their fastest tiles ({tile:.0f} square)."
    return [
        ratio(f"Granger density (PCGC-t), {SIZE}", density, against, 1.5),
        Measurement("The same, memory", density_memory, "GiB", "", "With its input.", at_most=2),
        ratio(
            "One subject from NIfTI to all maps",
            seconds,
            steps,
            3.5,
        ),
        Measurement("The same, memory", memory, "GiB", "", "Peak of that run.", at_most=2),
        ratio(
            "The same through `gcbook run`",
            whole,
            "with start-up, the chapter's other analyses, figures and report.",
            5.5,
        ),
    ]
