"""Clusters of a tested map, on a row of voxels."""

import numpy as np
import pytest
from scipy import ndimage

from gcbook import InputError
from gcbook.io.images.spaces import VolumeSpace
from gcbook.prepare.locations import describe_space
from gcbook.voxels import cluster_table


def block(*shape):
    return describe_space(VolumeSpace(np.ones(shape, dtype=bool), np.diag([2, 2, 2, 1]), False))


def test_clusters_that_touch_are_split_by_sign_and_have_their_own_peaks():
    statistic = np.array([0, 3, 4, -3, -6, -4, 9, 5, np.nan, 0])
    p = np.array([1, 0.04, 0.02, 0.04, 0.001, 0.02, 0.05, 0.01, np.nan, 1])
    table = cluster_table(statistic, p, block(10, 1, 1), ("leads", "follows"))
    assert table.to_numpy().tolist() == [
        ["follows", 3, "mask", 8, 0, 0, -6, 0.001],
        ["leads", 2, "mask", 4, 0, 0, 4, 0.02],
        ["leads", 1, "mask", 14, 0, 0, 5, 0.01],
    ]
    strict = cluster_table(statistic, p, block(10, 1, 1), alpha=0.005)
    assert strict[["effect", "size"]].to_numpy().tolist() == [["negative", 1]]


def test_sizes_are_those_of_scipys_labelling():
    rng, anatomy = np.random.default_rng(0), block(9, 8, 7)
    statistic, p = rng.normal(size=anatomy.size), rng.random(anatomy.size) / 6
    table = cluster_table(statistic, p, anatomy)
    for effect, sign in {"positive": 1, "negative": -1}.items():
        passed = anatomy.space.unmask((p < 0.05) & (sign * statistic > 0))
        labels, _ = ndimage.label(passed, np.ones((3, 3, 3)))  # a shared corner joins two voxels
        sizes = sorted(np.bincount(labels.ravel())[1:], reverse=True)
        assert table["size"][table.effect == effect].tolist() == sizes


def test_a_map_without_a_cluster_gives_the_columns_alone():
    table = cluster_table([1, 2, 3], [1, 1, 1], block(3, 1, 1))
    assert table.empty and " ".join(table) == "effect size region x y z statistic p_fwe"


def test_a_map_of_another_size_and_a_level_in_per_cent_are_refused():
    with pytest.raises(InputError, match="one value for all 3 voxels"):
        cluster_table([1, 2, 3], [0.01], block(3, 1, 1))
    with pytest.raises(InputError, match="between 0 and 1"):
        cluster_table([1, 2, 3], [1, 1, 1], block(3, 1, 1), alpha=5)
