"""The real data that stand in for the papers' cohorts, and the atlases that label them."""

from pathlib import Path

import nibabel as nib
import numpy as np
import pandas as pd
from scipy.io import loadmat

from gcbook.errors import InputError
from gcbook.io.downloads import fetch
from gcbook.io.manifests import manifest

_HCP_REGIONS = 94
_AAL_CEREBRUM = 90


def _files(name: str) -> dict[str, Path]:
    return fetch(manifest(name))


def repetition_time(name: str) -> float:
    """A data set's TR in seconds. The manifest is right where a file's header is not."""
    tr = manifest(name).tr
    if tr is None:
        raise InputError(f"The data set {name} has no single TR.")
    return tr


def _aal2_names() -> pd.Series:
    return pd.read_csv(_files("aal2")["labels_aal.csv"], index_col="index")["name"][:_HCP_REGIONS]


def hcp(full: bool = False) -> dict[str, pd.DataFrame]:
    """Raw time × region tables by subject: the 7 of `hcp7`, or the 24 of `hcp24` when `full`."""
    regions = list(_aal2_names())
    return {
        name[:6]: pd.DataFrame(loadmat(path)["tc"].T, columns=regions, dtype=float)
        for name, path in _files("hcp24" if full else "hcp7").items()
        if name.endswith(".mat")
    }


def hcp_coordinates() -> pd.DataFrame:
    """The centre of each HCP region: x, y and z in MNI millimetres."""
    image = nib.Nifti1Image.from_filename(_files("aal2")["atlas_aal.nii.gz"])
    labels, names = np.asarray(image.dataobj), _aal2_names()
    centres = [np.argwhere(labels == label).mean(axis=0) for label in names.index]
    return pd.DataFrame(nib.affines.apply_affine(image.affine, centres), list(names), list("xyz"))


def _aal_names() -> dict[int, str]:
    lines = _files("aal")["AAL.txt"].read_text().splitlines()[:_AAL_CEREBRUM]
    return {int(label): name for label, name in map(str.split, lines)}


def aal_atlas() -> tuple[nib.Nifti1Image, dict[int, str]]:
    """AAL-90 at 1 mm, and its names by label."""
    image = nib.Nifti1Image.from_filename(_files("aal")["AAL.nii"])
    labels = np.asarray(image.dataobj).astype(np.int16)
    labels[labels > _AAL_CEREBRUM] = 0
    return nib.Nifti1Image(labels, image.affine), _aal_names()


def surface_run() -> tuple[Path, Path]:
    """The left and right fsaverage5 files of `surface_run`."""
    files = _files("surface_run")
    return files["lh.mgz"], files["rh.mgz"]


def netsim() -> tuple[np.ndarray, np.ndarray]:
    """NetSim 4: subject × time × node, and the true [source, target] edges."""
    files = _files("netsim")
    series = np.load(files["fmri_sim4.npy"])[..., 0].transpose(0, 2, 1).astype(float)
    truth = ~np.eye(series.shape[2], dtype=bool)
    truth[truth] = np.loadtxt(files["fmri_sim4_struct.csv"]) != 0
    return series, truth.T  # the file is [target, source]


def adhd() -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Band-passed AAL-90 tables of `cni_adhd` by subject, and its phenotypes (DX, Age, Sex, …)."""
    files, regions = _files("cni_adhd"), list(_aal_names().values())
    phenotypes = pd.read_csv(files["phenotypic_training.csv"], index_col="Subj")
    tables = {}
    for subject in phenotypes.index:
        rows = np.loadtxt(files[f"{subject}/timeseries_aal.csv"], delimiter=",")
        tables[subject] = pd.DataFrame(rows[:_AAL_CEREBRUM].T, columns=regions)
    return tables, phenotypes


def rhyme() -> dict[str, pd.DataFrame]:
    """Tables of `rhyme_task` by subject: eight regions and the task regressor `I`."""
    return {
        name.partition(".")[0]: pd.read_csv(path, sep="\t")
        for name, path in _files("rhyme_task").items()
        if name.endswith(".txt")
    }
