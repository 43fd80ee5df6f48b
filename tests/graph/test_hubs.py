import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from gcbook.errors import InputError
from gcbook.graph.hubs import group_normalise, hub_scores, is_hub, large_clusters
from gcbook.io.images.meshes import Mesh
from gcbook.prepare.geometry import voxel_neighbours


def test_group_normalisation_divides_by_the_grand_mean():
    assert_allclose(group_normalise([[1, 2, 3], [3, 2, 13]]), [0.5, 0.5, 2])
    assert not group_normalise(np.zeros((2, 3))).any()


def test_a_hub_is_over_one_sd_above_the_mean_and_scores_count_measures():
    degree, clustering = np.array([0, 0, 0, 0, 5, 9, 10]), np.array([9, 0, 0, 0, 0, 0, 9])
    assert_array_equal(hub_scores([degree, clustering, np.full(7, 0.1)]), [1, 0, 0, 0, 0, 1, 2])


@given(st.integers(0, 10**6), st.integers(1, 27), st.sampled_from([0, 0.1, 0.2]))
def test_the_cluster_rule_matches_image_labelling(seed, size, share):
    rng = np.random.default_rng(seed)
    mask = rng.random((8, 9, 7)) < 0.9
    selected = mask & (rng.random(mask.shape) < share)
    labels, _ = ndimage.label(selected, np.ones((3, 3, 3)))
    expected = selected & (np.bincount(labels.ravel())[labels] >= size)
    kept = large_clusters(selected[mask], voxel_neighbours(mask, np.eye(4)), size)
    assert_array_equal(kept, expected[mask])


def test_hubs_on_a_surface_must_be_contiguous():
    points = np.random.default_rng(0).normal(size=(20, 3))
    strip = Mesh(points, points, np.arange(18)[:, None] + [0, 1, 2], 20)
    values = np.isin(np.arange(20), [2, 3, 5, 15]) * 1.0
    assert_array_equal(np.flatnonzero(is_hub(values, strip.neighbours(), 3)), [2, 3, 5])


def test_bad_measures_are_refused():
    with pytest.raises(InputError, match="NaN"):
        is_hub([1, np.nan])
    with pytest.raises(InputError, match=r"subject × node, not of shape \(3,\)"):
        group_normalise(np.ones(3))
    with pytest.raises(InputError, match=r"shape \(3,\), but the neighbour graph has 8"):
        is_hub(np.arange(3), voxel_neighbours(np.ones((2, 2, 2), bool), np.eye(4)))
