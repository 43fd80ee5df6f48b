"""The network chapter on many subjects, on long runs, and on a study that does not fit."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import gcbook
from tests.benchmarks.harness import Measurement, command_cost
from tests.studies import red_noise

STUDY = "network -p data sub-* -p participants participants.tsv -p tr 2 -p covariates age"
STUDY += " -p regions_in_rows false -p simulations false"


def write_study(folder, n_subjects, n_regions, n_volumes):
    """The regions share a global signal, seven networks and their neighbours' signals."""
    rng, ids = np.random.default_rng(0), [f"sub-{number:04}" for number in range(n_subjects)]
    for subject in ids:
        own, shared = red_noise(rng, n_volumes, n_regions), red_noise(rng, n_volumes, 8)
        x = own + 0.5 * np.roll(own, 1, axis=1) + 0.5 * shared[:, 7:]
        x += 0.7 * shared[:, np.arange(n_regions) * 7 // n_regions]
        np.save(folder / f"{subject}.npy", x.astype(np.float32))
    people = pd.DataFrame({"participant_id": ids, "age": rng.uniform(20, 60, n_subjects)})
    people["group"] = np.resize(["a", "b"], n_subjects)
    people.to_csv(folder / "participants.tsv", sep="\t", index=False)


def analysed(n_subjects, n_regions, n_volumes, most_gib):
    with tempfile.TemporaryDirectory() as name:
        write_study(Path(name), n_subjects, n_regions, n_volumes)
        seconds, memory, errors = command_cost(f"run {STUDY} -o out", name)
        assert Path(name, "out").exists(), errors
        effects = gcbook.load_results(Path(name, "out")).tables["effects"]
        assert len(effects) > n_regions * (n_regions - 1)
    size = f"{n_subjects:,} subjects × {n_regions} regions × {n_volumes:,} volumes"
    how = "From tables to report, with two groups, a covariate and 5,000 permutations."
    series = 8 * n_subjects * n_regions * n_volumes / 2**30
    held = f"Summed over its processes. The cleaned series alone take {series:.2g} GiB."
    return [
        Measurement(f"`gcbook run network`, {size}", seconds, "s", "", how),
        Measurement("The same, memory", memory, "GiB", "", held, at_most=most_gib),
    ]


def refused():
    """So many links to one table that the study needs twice this machine's memory."""
    n_subjects = 2 * psutil.virtual_memory().total // (10 * 1000**2)
    with tempfile.TemporaryDirectory() as name:
        write_study(Path(name), 1, 1000, 300)
        for number in range(1, n_subjects):
            Path(name, f"sub-{number:04}.npy").hardlink_to(Path(name, "sub-0000.npy"))
        seconds, _, errors = command_cost(f"run {STUDY} -o out", name)
    assert "regions would fit" in errors, errors
    task = f"Refusing a study too large for memory, {n_subjects:,} subjects × 1,000 regions"
    how = "From `gcbook run` to the error that says how many scans or regions would fit."
    return Measurement(task, seconds, "s", "", how, at_most=10)


def run():
    return [
        *analysed(100, 400, 300, 1.5),
        *analysed(1000, 400, 300, 3.5),
        *analysed(200, 360, 4800, 4.5),
        refused(),
    ]
