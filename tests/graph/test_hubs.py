import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

from gcbook.errors import InputError
from gcbook.graph.hubs import large_clusters
from gcbook.io.images.meshes import Mesh
from gcbook.io.images.spaces import VolumeSpace
from gcbook.prepare.locations import voxel_neighbours


@given(st.integers(0, 10**6), st.integers(1, 27), st.sampled_from([0, 0.1, 0.2]))
def test_the_cluster_rule_matches_image_labelling(seed, size, share):
    rng = np.random.default_rng(seed)
    mask = rng.random((8, 9, 7)) < 0.9
    selected = mask & (rng.random(mask.shape) < share)
    labels, _ = ndimage.label(selected, np.ones((3, 3, 3)))
    expected = selected & (np.bincount(labels.ravel())[labels] >= size)
    kept = large_clusters(selected[mask], voxel_neighbours(VolumeSpace(mask, np.eye(4))), size)
    assert_array_equal(kept, expected[mask])


def test_hubs_on_a_surface_must_be_contiguous():
    points = np.random.default_rng(0).normal(size=(20, 3))
    strip = Mesh(points, points, np.arange(18)[:, None] + [0, 1, 2], 20)
    values = np.isin(np.arange(20), [2, 3, 5, 15])
    assert_array_equal(np.flatnonzero(large_clusters(values, strip.neighbours(), 3)), [2, 3, 5])


def test_a_map_of_another_size_is_refused():
    cube = VolumeSpace(np.ones((2, 2, 2), bool), np.eye(4))
    with pytest.raises(InputError, match=r"shape \(3,\), but the neighbour graph has 8"):
        large_clusters(np.arange(3), voxel_neighbours(cube), 1)
