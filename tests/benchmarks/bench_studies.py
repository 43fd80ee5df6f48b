"""Each chapter with ten times the usual subjects, and the memory of five times the voxels."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from tests.benchmarks.bench_voxelwise import growth
from tests.benchmarks.harness import Measurement, command_cost, fresh_cache
from tests.studies import mni_brain, red_noise, save_bold, save_tables

USUAL, N_VOLUMES, TR = 16, 150, 2.0

# Each chapter's number of regions; None for images.
STUDIES = {"deconvolution": 40, "voxelwise": None, "sampling": 5, "triple_network": 6}
FEWER_REPETITIONS = {"triple_network": {"n_boot": 200, "n_calibrations": 1}}


def write_study(folder, n_subjects, n_regions):
    ids = [f"sub-{number:03d}" for number in range(n_subjects)]
    groups = pd.DataFrame({"participant_id": ids, "group": np.resize(["a", "b"], n_subjects)})
    groups.to_csv(folder / "participants.tsv", sep="\t", index=False)
    if n_regions:
        save_tables(
            folder, [f"{s}.csv" for s in ids], N_VOLUMES, [f"r{n}" for n in range(n_regions)]
        )
        return f"{n_regions} regions"
    rng, (mask, affine) = np.random.default_rng(0), mni_brain(12.0)
    for subject in ids:
        series = 1000 + 10 * red_noise(rng, N_VOLUMES, mask.sum())
        save_bold(folder / f"{subject}.nii.gz", series, mask, affine, TR)
    return "12 mm images"


def cost(chapter, n_subjects):
    """Seconds, peak GiB over all processes, and what the data were."""
    n_regions = STUDIES[chapter]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        data = write_study(folder, n_subjects, n_regions)
        study = {
            "data": "sub-*",
            "participants": "participants.tsv",
            "tr": TR,
            "simulations": False,
        }
        (folder / "study.yml").write_text(
            yaml.safe_dump(study | FEWER_REPETITIONS.get(chapter, {}))
        )
        command, cache = f"run {chapter} -f study.yml -o out", fresh_cache(folder / "cache")
        seconds, memory, errors = command_cost(command, folder, GCBOOK_CACHE=cache)
        assert (folder / "out/report.html").is_file(), errors
        return seconds, memory, data


def run():
    measurements = []
    for chapter in STUDIES:
        seconds, memory, data = cost(chapter, USUAL)
        more_seconds, more_memory, _ = cost(chapter, 10 * USUAL)
        task, peer = f"`gcbook run {chapter}`, {10 * USUAL} subjects", f"{USUAL} subjects"
        fewer = "".join(f", `{k}` {v}" for k, v in FEWER_REPETITIONS.get(chapter, {}).items())
        measurements += [
            Measurement(
                task,
                more_seconds / seconds,
                "× the time",
                peer,
                f"{data} × {N_VOLUMES} volumes of noise{fewer}; from files to report, start-up "
                f"included: {more_seconds:.0f} s against {seconds:.0f} s.",
                at_most=10,
            ),
            Measurement(
                task,
                more_memory / memory,
                "× the memory",
                peer,
                f"Summed over its processes: {more_memory:.2f} GiB against {memory:.2f} GiB.",
                at_most=10,
            ),
        ]
    return measurements + growth()
