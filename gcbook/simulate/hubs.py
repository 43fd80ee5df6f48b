"""BOLD volumes in MNI space with six networks and three planted hubs."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np
import pandas as pd
from scipy import ndimage

from gcbook.arguments import check_count, check_positive
from gcbook.errors import InputError
from gcbook.io.images.atlases import aal_atlas
from gcbook.io.images.spaces import VolumeSpace
from gcbook.parallel import generator, streams
from gcbook.simulate.bold import random_events, regional_hrfs, to_bold

TR = 2.0
PARTNER_SHARE = 0.08

# Each region joins the network whose centre, given as (|x|, y, z) in mm, is nearest.
_NETWORK_CENTRES = np.array(
    [(20, -80, 0), (30, -20, 55), (10, 45, 10), (42, 20, 25), (52, -20, -10), (30, -58, 42)]
)
_PATCH_SD_MM = 6.0
_EVENTS_A_SECOND = 0.1
_NETWORK_SD, _REGION_SD, _VOXEL_SD = 0.5, 0.4, 0.6  # a planted signal has 1
_TIME_TO_PEAK = (4.0, 6.0)
_SNR = 3.0
_WARM_UP = 16
_MNI_CORNER, _MNI_SIZE = np.array([-78.0, -111, -54]), np.array([156, 189, 144])
_MOTION = ("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z")
_BASELINE, _SIGNAL = 1000, 10


@dataclass(frozen=True, eq=False)
class PlantedHubs:
    """The truth that all subjects share, with one value a voxel.

    In each of the `links`, the voxels of the second mask repeat those of the first a volume later.
    """

    regions: np.ndarray
    networks: np.ndarray
    hubs: dict[str, np.ndarray]
    links: dict[str, tuple[np.ndarray, np.ndarray]]


def write_hub_study(
    folder: str | Path,
    centres: Mapping[str, Sequence[float]],
    n_subjects: int,
    *,
    radius: float = 15.0,
    strength: float = 1.0,
    voxel_size: float = 6.0,
    n_volumes: int = 225,
    seed: Any = None,
) -> dict[str, np.ndarray]:
    """Write a resting study with three known hubs, as fMRIPrep would leave it, at a TR of 2 s.

    Scattered followers repeat the sender's activity one volume later. The receiver repeats that of
    other patches, and the relay does both. The voxels are those of AAL-90, with six networks, a
    response latency for each region, noise, drift and head motion.

    Parameters
    ----------
    folder
        A new or empty folder.
    centres, radius
        The MNI positions of the "sender", "receiver" and "relay", and their radius, in mm.
    n_subjects, voxel_size, n_volumes
        The size of the study.
    strength
        The SD of the planted activity, where that of all other activity is about 0.9. With 0
        there is no link.

    Returns
    -------
    dict
        Boolean 3-D arrays on the images' grid: the three hubs, and the sender's "followers".
    """
    if set(centres) != {"sender", "receiver", "relay"}:
        raise InputError(f"centres names {list(centres)}. Give a sender, a receiver and a relay.")
    if any(Path(folder).glob("*")):
        raise InputError(f"{folder} already holds files. Give a new or empty folder.")
    n_volumes = check_count(n_volumes, "n_volumes", minimum=21)
    affine = nib.affines.from_matvec(
        np.eye(3) * check_positive(voxel_size, "voxel_size"), _MNI_CORNER
    )
    shape = np.ceil(_MNI_SIZE / voxel_size).astype(int)
    aal = aal_atlas()[0]
    to_aal = np.linalg.inv(aal.affine) @ affine
    atlas = ndimage.affine_transform(aal.dataobj, to_aal, output_shape=shape, output=int, order=0)
    layout, *subjects = streams(seed, check_count(n_subjects, "n_subjects") + 1)
    truth = plant_hubs(atlas, affine, centres, radius, layout)
    space = VolumeSpace(atlas > 0, affine, is_mni=True)
    for number, rng in enumerate(subjects, start=1):
        bold = hub_bold(truth, n_volumes, strength, rng)
        _write_subject(Path(folder), f"sub-{number:02}", bold, space, rng)
    places = truth.hubs | {"followers": truth.links["from sender"][1]}
    return {name: space.unmask(inside) for name, inside in places.items()}


def plant_hubs(
    atlas: np.ndarray,
    affine: np.ndarray,
    centres: Mapping[str, Sequence[float]],
    radius: float,
    seed: Any = None,
) -> PlantedHubs:
    """Place a sender, a receiver and a relay in a 3-D label array, and scatter their partners."""
    mask = atlas > 0
    points = VolumeSpace(mask, affine).coordinates
    regions = np.unique(atlas[mask], return_inverse=True)[1]
    hubs = {
        name: np.linalg.norm(points - centre, axis=1) <= radius for name, centre in centres.items()
    }
    rng, free, partners = generator(seed), ~np.any(list(hubs.values()), axis=0), []
    width = _PATCH_SD_MM / np.linalg.norm(affine[:3, :3], axis=0)
    for _ in range(4):
        field = ndimage.gaussian_filter(rng.standard_normal(mask.shape), width, mode="wrap")[mask]
        cut = np.quantile(field[free], 1 - PARTNER_SHARE / free.mean())
        partners.append(free & (field > cut))
        free = free & ~partners[-1]
    links = {
        "from sender": (hubs["sender"], partners[0]),
        "to receiver": (partners[1], hubs["receiver"]),
        "to relay": (partners[2], hubs["relay"]),
        "from relay": (hubs["relay"], partners[3]),
    }
    return PlantedHubs(regions, _networks(regions, points), hubs, links)


def hub_bold(truth: PlantedHubs, n_volumes: int, strength: float, seed: Any = None) -> np.ndarray:
    """One subject's time × voxel BOLD series. Each region has its own response latency."""
    rng, length, n_regions = generator(seed), n_volumes + _WARM_UP, truth.regions.max() + 1

    def events(n: int) -> np.ndarray:
        return random_events(length, n, TR, _EVENTS_A_SECOND, rng) / np.sqrt(_EVENTS_A_SECOND * TR)

    neural = _VOXEL_SD * rng.standard_normal((length, len(truth.regions)))
    neural += _NETWORK_SD * events(len(_NETWORK_CENTRES))[:, truth.networks]
    neural += _REGION_SD * events(n_regions)[:, truth.regions]
    links = truth.links
    chains = (
        links["from sender"],
        links["to receiver"],
        (*links["to relay"], links["from relay"][1]),
    )
    for chain in chains:
        signal = strength * events(1)
        for delay, voxels in enumerate(chain):
            neural[:, voxels] += np.roll(signal, delay)
    hrfs = regional_hrfs(TR, rng.uniform(*_TIME_TO_PEAK, n_regions))[:, truth.regions]
    return to_bold(neural - neural.mean(axis=0), hrfs, snr=_SNR, seed=rng)[_WARM_UP:]


def _networks(regions: np.ndarray, points: np.ndarray) -> np.ndarray:
    folded = np.column_stack([np.abs(points[:, 0]), points[:, 1:]])
    centres = np.array([folded[regions == region].mean(axis=0) for region in np.unique(regions)])
    return np.linalg.norm(centres[:, None] - _NETWORK_CENTRES, axis=2).argmin(axis=1)[regions]


def _write_subject(
    folder: Path, subject: str, bold: np.ndarray, space: VolumeSpace, rng: np.random.Generator
) -> None:
    """Add the artefacts that cleaning should remove: drift, a slow nuisance and one jerk."""
    n_volumes, n_voxels = bold.shape
    motion = np.cumsum(rng.normal(0, [0.02] * 3 + [0.0002] * 3, (n_volumes, 6)), axis=0)
    jerk = rng.integers(10, n_volumes - 10)
    motion[jerk:, 2] += 1
    slow = ndimage.gaussian_filter1d(rng.standard_normal((2, n_volumes)), 3)
    csf, white_matter = ((signal - signal.mean()) / signal.std() for signal in slow)
    artefact = csf + white_matter / 2 + np.linspace(-1, 1, n_volumes)
    bold += np.outer(artefact, rng.uniform(0, 1, n_voxels))
    bold[jerk] += rng.normal(0, 5, n_voxels)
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
    space.to_image(np.ones(n_voxels)).to_filename(func / f"{stem}-brain_mask.nii")
    (func / f"{stem}-preproc_bold.json").write_text(json.dumps({"RepetitionTime": TR}))
    table = func / f"{subject}_task-rest_desc-confounds_timeseries.tsv"
    confounds.to_csv(table, sep="\t", index=False)
