"""The book's example data, each as the `Cohort` that `load_study` would make of it.

Each function takes `load_study`'s options for cleaning, `subjects` and regions, and downloads what
is not cached. Where a whole brain comes as regions, their mean is its `global_signal`.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np
import pandas as pd
from scipy.io import loadmat

from gcbook.checks import check_tr
from gcbook.errors import InputError, listing
from gcbook.io.downloads import fetch
from gcbook.io.files import caution
from gcbook.io.images.atlases import aal_atlas
from gcbook.io.manifests import manifest
from gcbook.io.runs import Run
from gcbook.study.cohort import Cohort
from gcbook.study.finding import chosen_subjects, image_run
from gcbook.study.loading import cleaned, screened
from gcbook.study.methods import describe_runs
from gcbook.study.options import StudyOptions

__all__ = ["adhd", "hcp", "netsim", "rhyme", "surface_run"]

_HCP_REGIONS = 94
_ABOUT_FILES = ("tr", "participants", "task", "session", "space", "regions_in_rows", "variable")


def hcp(full: bool = False, **options: Any) -> Cohort:
    """Rest in 7 subjects of the Human Connectome Project, or 24 if `full`.

    Each has the 94 regions of AAL2 at a TR of 0.72 s, with no filter.
    """
    name, atlas = "hcp24" if full else "hcp7", _files("aal2")
    labels = pd.read_csv(atlas["labels_aal.csv"], index_col="index")["name"][:_HCP_REGIONS]
    runs = [
        _run(name, file[:6], path, pd.DataFrame(loadmat(path)["tc"].T, columns=list(labels)))
        for file, path in _files(name).items()
        if file.endswith(".mat")
    ]
    origin = "AAL2 regions [@rolls2015] at rest, from the Human Connectome Project [@vanessen2013]"
    centres = _centres(nib.Nifti1Image.from_filename(atlas["atlas_aal.nii.gz"]), labels.to_dict())
    return cleaned(replace(_cohort(runs, origin, options), coordinates=centres))


def adhd(**options: Any) -> Cohort:
    """Rest in 100 children with ADHD and 100 controls, with their age, sex and IQ.

    Each has the 90 regions of AAL at a TR of 2.5 s, band-passed at 0.01–0.1 Hz by the providers.
    """
    files, (atlas, labels) = _files("cni_adhd"), aal_atlas()
    people = pd.read_csv(files["phenotypic_training.csv"], index_col="Subj")
    runs = []
    for subject in people.index:
        path = files[f"{subject}/timeseries_aal.csv"]
        values = np.loadtxt(path, delimiter=",")[: len(labels)].T
        runs.append(_run("cni_adhd", subject, path, pd.DataFrame(values, columns=labels.values())))
    origin = "band-passed AAL regions [@tzourio2002] of children at rest [@schirmer2021]"
    cohort = _cohort(runs, origin, options)
    people = people.rename(columns={"DX": "group"}).loc[cohort.subjects].rename_axis("subject")
    groups, centres = people["group"].to_dict(), _centres(atlas, labels)
    return cleaned(replace(cohort, participants=people, groups=groups, coordinates=centres))


def rhyme(**options: Any) -> Cohort:
    """A block-design rhyme task in 9 subjects, with 8 regions at a TR of 2 s."""
    runs = [
        _run("rhyme_task", path.name.partition(".")[0], path, table.drop(columns="I"), brain=False)
        for path in _files("rhyme_task").values()
        if path.suffix == ".txt"
        for table in [pd.read_csv(path, sep="\t")]
    ]
    return cleaned(_cohort(runs, "regions in the rhyme task of Xue and Poldrack", options))


def netsim(**options: Any) -> Cohort:
    """Simulation 4 of NetSim: 50 subjects of 50 nodes at a TR of 3 s, with 61 links in `truth`."""
    files = _files("netsim")
    path = files["fmri_sim4.npy"]
    runs = [
        _run("netsim", f"{number:02}", path, pd.DataFrame(values.T), brain=False)
        for number, values in enumerate(np.load(path)[..., 0], start=1)
    ]
    cohort = cleaned(_cohort(runs, "simulation 4 of NetSim [@smith2011]", options))
    truth = ~np.eye(np.load(path).shape[1], dtype=bool)
    truth[truth] = np.loadtxt(files["fmri_sim4_struct.csv"]) != 0  # [target, source]
    nodes = [int(name) - 1 for name in cohort.regions]
    return replace(cohort, truth=truth.T[np.ix_(nodes, nodes)])


def surface_run(**options: Any) -> Cohort:
    """One person at rest on fsaverage5, at a TR of 1.4 s, low-pass filtered by the providers.

    Its `series` is empty: `gcbook.voxels` reads and cleans the vertices.
    """
    files = _files("surface_run")
    run = image_run("010188", [files["lh.mgz"], files["rh.mgz"]], _tr("surface_run"))
    return _cohort([run], "rest on the cortical surface [@babayan2019]", options)


def _files(name: str) -> dict[str, Path]:
    return fetch(manifest(name))


@cache
def _tr(name: str) -> float:
    """The manifest is right where a file's header is not."""
    return check_tr(manifest(name).tr)


def _run(name: str, subject: str, path: Path, table: pd.DataFrame, brain: bool = True) -> Run:
    table = table.astype(float)
    confounds = table.mean(axis=1).to_frame("global_signal") if brain else None
    return Run(subject, (path,), "table", len(table), _tr(name), table=table, confounds=confounds)


def _cohort(runs: list[Run], origin: str, given: Mapping[str, Any]) -> Cohort:
    options = StudyOptions.checked(given, "The example data")
    if options.data is not None:
        raise InputError("The example data take no `data`. Read a study with gcbook.load_study.")
    unused = [*_ABOUT_FILES, *(["mask", "atlas", "region_names"] * (runs[0].kind == "table"))]
    if unused := [name for name in unused if getattr(options, name) is not None]:
        caution(f"The example data have no use for {listing(unused, 10)}. Set `data` as well.")
    options = options.model_copy(update=dict.fromkeys(unused))
    subjects = chosen_subjects([run.subject for run in runs], options)
    runs = [run for run in runs if run.subject in subjects]
    cohort = Cohort(
        series={},
        tr=runs[0].tr,
        participants=pd.DataFrame(index=pd.Index(subjects, name="subject")),
        runs={run.subject: (run,) for run in runs},
        options=options,
        files=tuple(dict.fromkeys(path for run in runs for path in run.files)),
    )
    return screened(cohort, f"The data were {origin}: {describe_runs(cohort)}.")


def _centres(atlas: nib.Nifti1Image, names: Mapping[int, str]) -> pd.DataFrame:
    labels = np.asarray(atlas.dataobj)
    voxels = pd.DataFrame(np.argwhere(labels > 0)).groupby(labels[labels > 0].astype(int)).mean()
    centres = nib.affines.apply_affine(atlas.affine, voxels.loc[list(names)].to_numpy())
    return pd.DataFrame(centres, list(names.values()), list("xyz"))
