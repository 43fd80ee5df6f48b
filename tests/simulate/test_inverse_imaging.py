"""The phantom, and the sampling chapter's reconstruction of it."""

import numpy as np
import pytest

from gcbook.simulate.inverse_imaging import VOXEL_MM
from tests.cells import paste


@pytest.fixture(scope="module")
def cells():
    return paste("sampling", "coil_phantom(")


def test_reconstruction_is_the_ridge_solution_of_each_projection(cells):
    forward = cells["phantom"].sensitivity[5]
    projections = np.random.default_rng(0).normal(size=(len(forward), 3))
    penalty = np.sum(forward**2) / len(forward) / 5**2
    stacked = np.vstack([forward, np.sqrt(penalty) * np.eye(forward.shape[1])])
    padded = np.vstack([projections, np.zeros((forward.shape[1], 3))])
    expected = np.linalg.lstsq(stacked, padded)[0]
    np.testing.assert_allclose(cells["inverse"][5] @ projections, expected, atol=1e-9)


def test_each_patch_is_found_in_its_place_and_blurs_only_along_the_unencoded_axis(cells):
    phantom = cells["phantom"]
    images = cells["inverse"] @ phantom.sensitivity @ phantom.patches
    for number, centre in enumerate(cells["centres"]):
        image, patch = images[..., number], phantom.patches[..., number]
        peak = phantom.positions[np.unravel_index(image.argmax(), image.shape)]
        assert np.linalg.norm(peak - centre) <= VOXEL_MM
        assert not image[~patch.any(axis=1)].any()
        assert image[~patch].max() > 0.1 * image.max()
