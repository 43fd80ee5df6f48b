"""The book's example data, each as the `Cohort` that `load_study` would make of it.

Each function takes `load_study`'s options for cleaning, `subjects` and regions, and downloads what
is not cached. Where a whole brain comes as regions, their mean is its `global_signal`.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat

from gcbook.datasets.brains import Anatomy, anatomy
from gcbook.datasets.cohorts import check_among, example, grouped, stated_tr, table_run
from gcbook.datasets.known import (
    feedback,
    hrf_offsets,
    netsim,
    opto_motor,
    opto_raphe,
    opto_raphe_cbv,
)
from gcbook.io.downloads import fetched
from gcbook.io.images.atlases import atlas_regions
from gcbook.study.cohort import Cohort
from gcbook.study.inventory import image_run
from gcbook.study.loading import cleaned

__all__ = [
    "Anatomy",
    "adhd",
    "anatomy",
    "feedback",
    "hcp",
    "hcp_nback",
    "hrf_offsets",
    "netsim",
    "opto_motor",
    "opto_raphe",
    "opto_raphe_cbv",
    "rhyme",
    "surface_run",
    "tbi_rest",
]

_NBACK_BLOCK = 39  # volumes
# Places in the lists of CONN's files, whose names are not spelt alike.
_PARCELS = {f"Schaefer{number:04}": 166 + number for number in range(1, 1001)}
_NODES = {"rFIC": 16, "dACC": 14, "VMPFC": 3, "PCC": 6, "rDLPFC": 27, "rPPC": 28}


def hcp(full: bool = False, **options: Any) -> Cohort:
    """Rest in 7 subjects of the Human Connectome Project, or 24 if `full`.

    Each has the 94 regions of AAL2 at a TR of 0.72 s, with no filter.
    """
    name, centres = "hcp24" if full else "hcp7", _centres("AAL2-94")
    runs = [
        table_run(name, file[:6], path, pd.DataFrame(loadmat(path)["tc"].T, columns=centres.index))
        for file, path in fetched(name).items()
        if file.endswith(".mat")
    ]
    origin = "AAL2 regions [@rolls2015] at rest, from the Human Connectome Project [@vanessen2013]"
    return cleaned(replace(example(runs, origin, options), coordinates=centres))


def adhd(**options: Any) -> Cohort:
    """Rest in 100 children with ADHD and 100 controls, with their age, sex and IQ.

    Each has the 90 regions of AAL at a TR of 2.5 s, band-passed at 0.01–0.1 Hz by the providers.
    """
    files, centres = fetched("cni_adhd"), _centres("AAL-90")
    people = pd.read_csv(files["phenotypic_training.csv"], index_col="Subj")
    runs = []
    for subject in people.index:
        path = files[f"{subject}/timeseries_aal.csv"]
        values = np.loadtxt(path, delimiter=",")[: len(centres)].T
        runs.append(
            table_run("cni_adhd", subject, path, pd.DataFrame(values, columns=centres.index))
        )
    origin = "band-passed AAL regions [@tzourio2002] of children at rest [@schirmer2021]"
    cohort = example(runs, origin, options)
    people = people.rename(columns={"DX": "group"}).loc[cohort.subjects].rename_axis("subject")
    groups = people["group"].to_dict()
    return cleaned(replace(cohort, participants=people, groups=groups, coordinates=centres))


def rhyme(**options: Any) -> Cohort:
    """A block-design rhyme task in 9 subjects, with 8 regions at a TR of 2 s."""
    runs = [
        table_run(
            "rhyme_task", path.name.partition(".")[0], path, table.drop(columns="I"), brain=False
        )
        for path in fetched("rhyme_task").values()
        if path.suffix == ".txt"
        for table in [pd.read_csv(path, sep="\t")]
    ]
    return cleaned(example(runs, "regions in the rhyme task of Xue and Poldrack", options))


def hcp_nback(run: int = 1, *, events: bool = False, **options: Any) -> Cohort:
    """A working-memory task in 122 subjects of the Human Connectome Project.

    Each has 11 regions at a TR of 0.72 s. `run` is 1 (phase encoded right to left) or 2. With
    `events`, the cohort has each subject's 0-back and 2-back blocks.
    """
    check_among(run, "run", (1, 2))
    files = fetched("hcp_nback")
    centres = pd.read_csv(files["ROI_coordinate"], skiprows=3, index_col=0, skipinitialspace=True)
    design, path = (files[name] for name in sorted(files) if ("_RL_", "_LR_")[run - 1] in name)
    runs = [
        table_run("hcp_nback", f"{number:03}", path, table, brain=False)
        for number, values in enumerate(loadmat(path)["data"][0], start=1)
        for table in [pd.DataFrame(values.T, columns=list(centres.index))]
    ]
    if events:
        labels = loadmat(design)["task_dsgn_3conds_by_subjs"]
        runs = [replace(r, events=_nback_blocks(own)) for r, own in zip(runs, labels, strict=True)]
    origin = "regions in the n-back task of the Human Connectome Project [@taghia2018]"
    return cleaned(replace(example(runs, origin, options), coordinates=centres.astype(float)))


def tbi_rest(session: int = 1, parcels: bool = True, **options: Any) -> Cohort:
    """Rest in 12 controls and 12 patients with a traumatic brain injury, at a TR of 2 s.

    All have sessions 1 and 2, under the same names, and the patients a third. The regions are
    Schaefer's 1,000 parcels or, without `parcels`, the six nodes of the triple network. The
    providers denoised them, with no low-pass filter.
    """
    check_among(session, "session", (1, 2, 3))
    places, runs = _PARCELS if parcels else _NODES, []
    folders = {f"HC_sch1000_tp{session}": "control", "TBI_sch1000": "patient"}
    for path in fetched("tbi_rest").values():
        if group := folders.get(path.parent.name):
            conn = loadmat(path, simplify_cells=True)
            rows = conn["data_sessions"] == (session if group == "patient" else 1)
            table = pd.DataFrame({name: conn["data"][at][rows] for name, at in places.items()})
            subject = group + path.name.split("_")[1][-2:]
            runs.append(table_run("tbi_rest", subject, path, table, brain=parcels))
    centres = pd.DataFrame([conn["xyz"][at] for at in places.values()], list(places), list("xyz"))
    origin = "regions at rest after brain injury and in controls [@roy2017; @martinez2024]"
    cohort = grouped(example(runs, origin, options), {r.subject: r.subject[:-2] for r in runs})
    return cleaned(replace(cohort, coordinates=centres))


def surface_run(**options: Any) -> Cohort:
    """One person at rest on fsaverage5, at a TR of 1.4 s, low-pass filtered by the providers.

    Its `series` is empty: `gcbook.voxels` reads and cleans the vertices.
    """
    files = fetched("surface_run")
    run = image_run("010188", [files["lh.mgz"], files["rh.mgz"]], stated_tr("surface_run"))
    return example([run], "rest on the cortical surface [@babayan2019]", options)


def _nback_blocks(labels: np.ndarray) -> pd.DataFrame:
    """The file labels volumes 1, 2 or 3 (fixation), 7 volumes late to allow for the response."""
    starts = np.flatnonzero((labels[1:] < 3) & (labels[:-1] == 3)) + 1
    starts = starts[labels[starts - 5] == 3]  # A fixation is followed by two blocks.
    starts = np.sort([*starts, *(starts + _NBACK_BLOCK)])
    kinds = np.where(labels[starts + _NBACK_BLOCK // 2] == 1, "0-back", "2-back")
    onsets = (starts - 7) * stated_tr("hcp_nback")
    return pd.DataFrame({"onset": onsets, "duration": 27.5, "trial_type": kinds})


def _centres(atlas: str) -> pd.DataFrame:
    return atlas_regions(atlas).set_index("name").rename_axis(None)
