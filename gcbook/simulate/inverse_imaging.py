"""A one-slice phantom for inverse imaging.

The scanner encodes left-right position only, so each coil records a projection along the
front-back axis. A minimum-norm estimate recovers that axis from the coils' differing sensitivities.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gcbook.arguments import check_count
from gcbook.errors import InputError

VOXEL_MM = 8.0
_SHAPE = (18, 22)  # left-right, back-front
_HEAD_MM = (70.0, 86.0)
_RING_MM = (95.0, 110.0)
_PATCH_MM = 9.0


@dataclass(frozen=True, eq=False)
class Phantom:
    """A slice of a head, with active patches, inside a ring of coils.

    Attributes
    ----------
    positions
        Each voxel's centre in mm, (x, y, 2).
    head, patches
        True inside the head, (x, y), and inside each region, (x, y, region).
    sensitivity
        (x, channel, y): for each x, the matrix that projects a line of voxels onto the coils.
        Each coil's real and imaginary parts are two channels.
    """

    positions: np.ndarray
    head: np.ndarray
    patches: np.ndarray
    sensitivity: np.ndarray


def coil_phantom(centres: Any, n_coils: int = 32) -> Phantom:
    """A head of 140 × 172 mm in 8 mm voxels, with a patch of radius 9 mm at each centre.

    `centres` is (region, 2): mm to the right of the middle, and in front of it. Each coil's field
    falls with the square of distance, and its phase turns about the coil.
    """
    centres, n_coils = np.asarray(centres, dtype=float), check_count(n_coils, "n_coils")
    if centres.shape[1:] != (2,) or (np.linalg.norm(centres / _HEAD_MM, axis=1) > 1).any():
        raise InputError("centres must hold x and y in mm for each region, inside the head.")
    axes = [(np.arange(size) - (size - 1) / 2) * VOXEL_MM for size in _SHAPE]
    positions = np.stack(np.meshgrid(*axes, indexing="ij"), axis=2)
    head = np.linalg.norm(positions / _HEAD_MM, axis=2) <= 1
    patches = np.linalg.norm(positions[:, :, None] - centres, axis=3) <= _PATCH_MM
    angles = 2 * np.pi * np.arange(n_coils) / n_coils
    coils = _RING_MM[0] * np.cos(angles) + 1j * _RING_MM[1] * np.sin(angles)
    offset = (positions @ (1, 1j))[:, None] - coils[:, None]
    field = head[:, None] * offset / np.abs(offset) ** 3
    field /= np.linalg.norm(field, axis=1)[head].mean()
    sensitivity = np.concatenate([field.real, field.imag], axis=1)
    return Phantom(positions, head, patches & head[:, :, None], sensitivity)
