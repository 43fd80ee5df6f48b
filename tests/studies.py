"""Small studies on disk, laid out as users' are."""

import json
from functools import cache

import nibabel as nib
import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

SPACE = "MNI152NLin2009cAsym"
MOTION = ["trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z"]
JOLT = 20  # the volume at which every head shifts by 0.8 mm


@cache
def mni_brain(voxel_size):
    """An ellipsoid that holds the MNI brain, on a grid over the usual bounding box."""
    affine = nib.affines.from_matvec(np.eye(3) * voxel_size, [-90, -126, -72])
    shape = [int(extent // voxel_size) + 1 for extent in (180, 216, 180)]
    places = nib.affines.apply_affine(affine, np.moveaxis(np.indices(shape), 0, -1))
    return (((places - [0, -18, 10]) / [78, 98, 76]) ** 2).sum(axis=-1) < 1, affine


def red_noise(rng, n_volumes, n_series):
    return lfilter([1], [1, -0.4], rng.standard_normal((n_volumes, n_series)), axis=0)


def save_bold(path, series, mask, affine, tr):
    """Write time × voxel into a 4-D image."""
    volumes = np.zeros((*mask.shape, len(series)), dtype=np.float32)
    volumes[mask] = series.T
    image = nib.Nifti1Image(volumes, affine)
    image.header.set_xyzt_units("mm", "sec")
    image.header["pixdim"][4] = tr
    image.to_filename(path)


def save_gifti(path, series):
    """Write time × vertex, one array a volume."""
    arrays = [nib.gifti.GiftiDataArray(row.astype(np.float32)) for row in series]
    nib.GiftiImage(darrays=arrays).to_filename(path)
    return path


def save_tables(folder, names, n_volumes=60, regions=("a", "b", "c")):
    """Write a CSV table of noise under each name, and return the tables by name."""
    rng, tables = np.random.default_rng(0), {}
    for name in names:
        tables[name] = pd.DataFrame(red_noise(rng, n_volumes, len(regions)), columns=regions)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        tables[name].to_csv(folder / name, index=False)
    return tables


def confounds_table(rng, n_volumes):
    steps = rng.standard_normal((n_volumes, 6)) * ([0.01] * 3 + [0.0002] * 3)
    steps[min(JOLT, n_volumes - 1), 0] = 0.8
    table = pd.DataFrame(steps.cumsum(axis=0), columns=MOTION)
    change = table.diff().abs()
    table["framewise_displacement"] = change @ ([1] * 3 + [50] * 3)
    table["trans_x_derivative1"] = table.trans_x.diff()
    table[["csf", "white_matter", "global_signal"]] = 1000 + red_noise(rng, n_volumes, 3)
    return table


def _write_run(stem, rng, n_volumes, tr, events, voxel_size):
    mask, affine = mni_brain(voxel_size)
    confounds = confounds_table(rng, n_volumes)
    octant = (np.argwhere(mask) > np.array(mask.shape) / 2) @ [1, 2, 4]
    series = red_noise(rng, n_volumes, mask.sum()) + red_noise(rng, n_volumes, 8)[:, octant]
    series += confounds[["csf"]].to_numpy() - 1000
    if events:
        onsets = np.arange(4 * tr, (n_volumes - 8) * tr, 20.0)
        onsets += rng.uniform(0, 4, len(onsets)).round(1)
        lag = np.maximum(np.arange(n_volumes)[:, None] * tr - onsets, 0)
        series += 3 * ((lag / 5) ** 5 * np.exp(5 - lag)).sum(axis=1, keepdims=True)
        table = pd.DataFrame({"onset": onsets, "duration": 1.0, "trial_type": "tap"})
        table.to_csv(f"{stem}_events.tsv", sep="\t", index=False)
    bold = f"{stem}_space-{SPACE}_desc-preproc_bold"
    save_bold(f"{bold}.nii.gz", 1000 + 10 * series, mask, affine, tr)
    stem.with_name(f"{stem.name}_space-{SPACE}_desc-preproc_bold.json").write_text(
        json.dumps({"RepetitionTime": tr})
    )
    nib.Nifti1Image(mask.astype(np.uint8), affine).to_filename(
        f"{stem}_space-{SPACE}_desc-brain_mask.nii.gz"
    )
    confounds.to_csv(f"{stem}_desc-confounds_timeseries.tsv", sep="\t", index=False, na_rep="n/a")


def write_fmriprep(
    root,
    n_subjects=3,
    n_volumes=80,
    tr=2.0,
    groups=None,
    sessions=0,
    runs=1,
    events=False,
    voxel_size=12.0,
    seed=0,
):
    """fMRIPrep derivatives in MNI space, with no directed links in them.

    Subjects sub-01, sub-02... take `groups` in turn. The task is "tap" with events, else "rest".
    """
    root.mkdir(exist_ok=True)
    rng = np.random.default_rng(seed)
    subjects = [f"sub-{number:02d}" for number in range(1, n_subjects + 1)]
    participants = pd.DataFrame({"participant_id": subjects})
    participants["age"] = rng.integers(20, 60, n_subjects)
    if groups:
        participants["group"] = np.resize(groups, n_subjects)
    participants.to_csv(root / "participants.tsv", sep="\t", index=False)
    description = {"Name": "Example", "DatasetType": "derivative", "BIDSVersion": "1.8.0"}
    (root / "dataset_description.json").write_text(json.dumps(description))
    for subject in subjects:
        for session in [[f"ses-{n + 1}"] for n in range(sessions)] or [[]]:
            folder = root.joinpath(subject, *session, "func")
            folder.mkdir(parents=True)
            for run in [[f"run-{n + 1}"] for n in range(runs)] if runs > 1 else [[]]:
                name = "_".join([subject, *session, f"task-{'tap' if events else 'rest'}", *run])
                _write_run(folder / name, rng, n_volumes, tr, events, voxel_size)
    return root


@pytest.fixture
def fmriprep_tree(tmp_path_factory):
    """`write_fmriprep`, each time into a new folder."""
    return lambda *args, **more: write_fmriprep(tmp_path_factory.mktemp("fmriprep"), *args, **more)
