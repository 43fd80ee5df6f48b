"""From a user's files to cleaned series, against nilearn's masker and pandas."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gcbook import read_timeseries
from gcbook.io.images.spaces import VolumeSpace
from gcbook.prepare.cleaning import clean_run
from gcbook.prepare.recipe import Cleaning
from gcbook.study.inventory import image_run
from tests.benchmarks.harness import Measurement, best_time, in_turns, isolated
from tests.studies import (
    MOTION,
    confounds_table,
    mni_brain,
    red_noise,
    save_bold,
)

N_VOXELS, N_VOLUMES, TR = 43_413, 225, 2.0
CLEANING = Cleaning(
    smoothing_fwhm=6,
    detrend=True,
    high_pass=0.01,
    low_pass=0.08,
    confounds=("motion", "csf", "white_matter", "global_signal"),
)
CONFOUNDS = confounds_table(np.random.default_rng(0), N_VOLUMES)


def analysed_voxels():
    brain = VolumeSpace(*mni_brain(3.0), is_mni=True)
    return brain.restrict(np.arange(brain.n_locations) < N_VOXELS)


def time_ours(path):
    import nilearn.maskers  # noqa: F401  (neither side is timed importing nilearn)

    run, space = replace(image_run("1", [path], TR), confounds=CONFOUNDS), analysed_voxels()
    return best_time(lambda: clean_run(run, space, CLEANING), repeats=2)


def time_masker(path):
    from nilearn.maskers import NiftiMasker

    mask = analysed_voxels().to_image(np.ones(N_VOXELS, dtype=int))
    masker = NiftiMasker(
        mask,
        smoothing_fwhm=6,
        detrend=True,
        high_pass=0.01,
        low_pass=0.08,
        t_r=TR,
        standardize=None,
    )
    confounds = CONFOUNDS[[*MOTION, *CLEANING.confounds[1:]]]
    return best_time(lambda: masker.fit_transform(path, confounds=confounds), repeats=1)


def cleaning(folder):
    mask, affine = mni_brain(3.0)
    series = 1000 + 10 * red_noise(np.random.default_rng(0), N_VOLUMES, mask.sum())
    save_bold(folder / "run.nii.gz", series, mask, affine, TR)
    ours, memory = isolated(time_ours, folder / "run.nii.gz")
    theirs, their_memory = isolated(time_masker, folder / "run.nii.gz")
    task = f"Cleaning {N_VOXELS:,} voxels × {N_VOLUMES} volumes"
    steps = "Read .nii.gz, smooth, detrend, band-pass and regress nine confounds"
    return [
        Measurement(
            task,
            theirs / ours,
            "× faster",
            "nilearn's NiftiMasker",
            f"{steps}: {ours:.1f} s against {theirs:.1f} s.",
            at_least=1,
        ),
        Measurement(
            f"{task}, memory",
            memory,
            "GiB",
            "",
            f"Peak of a new process; NiftiMasker takes {their_memory:.2f} GiB.",
            at_most=3,
        ),
    ]


def save_table(path, rng, n_volumes, n_regions):
    names = [f"Parcel_{number}" for number in range(n_regions)]
    table = pd.DataFrame(red_noise(rng, n_volumes, n_regions), columns=names)
    table.to_csv(path, sep="\t", index=False, float_format="%.6f")


def tables(folder):
    rng, path = np.random.default_rng(0), folder / "wide.tsv"
    save_table(path, rng, 1200, 400)
    (ours,), (theirs,) = in_turns(
        lambda: [best_time(lambda: read_timeseries(path))],
        lambda: [best_time(lambda: pd.read_csv(path, sep="\t"))],
    )
    for number in range(100):
        save_table(folder / f"sub-{number:03}.tsv", rng, 200, 100)
    (folder / "study.yml").write_text("data: sub-*.tsv\ntr: 2\n")
    command = [sys.executable, "-m", "gcbook", "check", "-f", folder / "study.yml"]
    return [
        Measurement(
            "Reading a table of 400 regions × 1,200 volumes",
            ours / theirs,
            "× the peer's time",
            "pandas.read_csv",
            f"A clean TSV file: {1000 * ours:.0f} ms against {1000 * theirs:.0f} ms.",
            at_most=2,
        ),
        Measurement(
            "`gcbook check` on 100 tables",
            best_time(lambda: subprocess.run(command, check=True, capture_output=True)),
            "s",
            "",
            "The whole command, on 100 regions × 200 volumes a table.",
            at_most=3,
        ),
    ]


def run():
    with tempfile.TemporaryDirectory() as name:
        return cleaning(Path(name)) + tables(Path(name))
