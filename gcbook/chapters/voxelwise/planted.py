"""A simulated cohort with planted hubs, written as fMRIPrep files and analysed like any study."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nibabel as nib
import numpy as np
import pandas as pd
from scipy import ndimage, stats

from gcbook.chapters.voxelwise.cohort import ImageCohort, map_cohort, prepare_cohort
from gcbook.chapters.voxelwise.group import DIRECTIONS, GroupMaps
from gcbook.graph.communities import find_communities
from gcbook.io.images.spaces import VolumeSpace
from gcbook.io.standins import aal_atlas
from gcbook.parallel import streams
from gcbook.parameters.voxelwise import ChapterParameters
from gcbook.prepare.geometry import sample_volume, voxel_coordinates
from gcbook.simulate.hubs import TR, PlantedHubs, hub_bold, plant_hubs
from gcbook.study.finding import find_study

N_VOLUMES = 225
TRUE_DIRECTIONS = {"sender": ("outgoing",), "receiver": ("incoming",), "relay": DIRECTIONS}

_MNI_CORNER, _MNI_SIZE = np.array([-78.0, -111, -54]), np.array([156, 189, 144])
_MOTION = ("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z")
_BASELINE, _SIGNAL = 1000, 10
_LEAN: dict[str, Any] = {"parcels": [1024], "betweenness_sources": 200}


@dataclass(frozen=True, eq=False)
class Planted:
    """The analysed cohort, and its true `hubs` and the sender's `followers` on the same voxels."""

    cohort: ImageCohort
    maps: GroupMaps
    hubs: dict[str, np.ndarray]
    followers: np.ndarray

    def recovery(self) -> pd.DataFrame:
        """How each planted hub stands out from the voxels outside all hubs, in each direction."""
        background = ~np.any(list(self.hubs.values()), axis=0)
        degree, flagged = self.maps.normalised("degree")[0], self.maps.hubs("degree")[0]
        return pd.DataFrame(
            {
                "hub": name,
                "direction": direction,
                "planted": direction in TRUE_DIRECTIONS.get(name, ()),
                "degree / mean": degree[d, inside].mean(),
                "AUC": _area_under_curve(degree[d, inside], degree[d, background]),
                "degree hub (%)": 100 * flagged[d, inside].mean(),
                "score ≥ 2 (%)": 100 * np.mean(self.maps.scores[0, d, inside] >= 2),
            }
            for name, inside in {**self.hubs, "elsewhere": background}.items()
            for d, direction in enumerate(DIRECTIONS)
        )


def write_cohort(
    folder: Path, n_subjects: int, voxel_size: float, seed: int
) -> tuple[PlantedHubs, VolumeSpace]:
    """Write the subjects' images and confounds. Return the truth and the space it refers to."""
    affine = nib.affines.from_matvec(np.eye(3) * voxel_size, _MNI_CORNER)
    grid = np.ones(np.ceil(_MNI_SIZE / voxel_size).astype(int), dtype=bool)
    aal = aal_atlas()[0]
    labels = sample_volume(np.asarray(aal.dataobj), aal.affine, voxel_coordinates(grid, affine))
    atlas = np.nan_to_num(labels).astype(int).reshape(grid.shape)
    layout, *subjects = streams(seed, n_subjects + 1)
    truth, space = plant_hubs(atlas, affine, layout), VolumeSpace(atlas > 0, affine, is_mni=True)
    for number, rng in enumerate(subjects, start=1):
        _write_subject(folder, f"sub-{number:02}", hub_bold(truth, N_VOLUMES, rng), space, rng)
    return truth, space


def analyse_planted(
    p: ChapterParameters, variants: Mapping[str, Mapping[str, Any]]
) -> dict[str, Planted]:
    """Simulate one cohort, and analyse it with each variant's changes to the defaults."""
    # No scheduler: a cluster's workers may not see this machine's temporary folder.
    shared = {"seed": p.seed, "jobs": p.jobs, **_LEAN}
    with TemporaryDirectory() as folder:
        truth, space = write_cohort(Path(folder), p.planted_subjects, p.planted_voxel_size, p.seed)
        return {
            name: _analyse(ChapterParameters(data=folder, **shared, **changes), truth, space)
            for name, changes in variants.items()
        }


def _analyse(p: ChapterParameters, truth: PlantedHubs, space: VolumeSpace) -> Planted:
    cohort = prepare_cohort(find_study(p), p)
    communities = find_communities(cohort.correlation(cohort.finest), p.louvain_runs, p.seed)
    analysed = cohort.anatomy.space.mask[space.mask]
    hubs = {name: inside[analysed] for name, inside in truth.hubs.items()}
    followers = truth.links["from sender"][1][analysed]
    return Planted(cohort, map_cohort(cohort, communities), hubs, followers)


def _write_subject(
    folder: Path, subject: str, bold: np.ndarray, space: VolumeSpace, rng: np.random.Generator
) -> None:
    """Add the artefacts that cleaning should remove: drift, a slow nuisance and one jerk."""
    motion = np.cumsum(rng.normal(0, [0.02] * 3 + [0.0002] * 3, (N_VOLUMES, 6)), axis=0)
    jerk = rng.integers(10, N_VOLUMES - 10)
    motion[jerk:, 2] += 1
    csf, white_matter = stats.zscore(
        ndimage.gaussian_filter1d(rng.standard_normal((2, N_VOLUMES)), 3), axis=1
    )
    artefact = csf + white_matter / 2 + np.linspace(-1, 1, N_VOLUMES)
    bold += np.outer(artefact, rng.uniform(0, 1, bold.shape[1]))
    bold[jerk] += rng.normal(0, 5, bold.shape[1])
    values = np.rint(_BASELINE + _SIGNAL * bold).astype(np.int16)
    confounds = pd.DataFrame(motion, columns=_MOTION).assign(
        csf=csf, white_matter=white_matter, global_signal=values.mean(axis=1)
    )
    func = folder / subject / "func"
    func.mkdir(parents=True)
    stem = f"{subject}_task-rest_space-MNI152NLin6Asym_desc"
    image = nib.Nifti1Image(space.unmask(values.T), space.affine)
    image.header.set_zooms((*image.header.get_zooms()[:3], TR))
    image.header.set_xyzt_units("mm", "sec")
    image.to_filename(func / f"{stem}-preproc_bold.nii")
    space.to_image(np.ones(space.n_locations)).to_filename(func / f"{stem}-brain_mask.nii")
    (func / f"{stem}-preproc_bold.json").write_text(json.dumps({"RepetitionTime": TR}))
    table = func / f"{subject}_task-rest_desc-confounds_timeseries.tsv"
    confounds.to_csv(table, sep="\t", index=False)


def _area_under_curve(inside: np.ndarray, outside: np.ndarray) -> float:
    return stats.mannwhitneyu(inside, outside).statistic / (len(inside) * len(outside))
