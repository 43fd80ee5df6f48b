import bct
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, sparse, stats

import gcbook
from gcbook.inference import components, permutation
from gcbook.inference.model_matrix import model_matrix

N = 16
UPPER = np.triu_indices(N, 1)


def grid(side):
    line, same = sparse.eye_array(side, k=1), sparse.eye_array(side)
    return sparse.kron(line, same) + sparse.kron(same, line)


@pytest.mark.parametrize("tail", ["both", "left", "right"])
def test_components_of_edges_equal_bctpys(tail):
    matrices = np.triu(np.random.default_rng(0).normal(size=(24, N, N)), 1)
    matrices[12:, :4, :4] *= 1.5
    matrices = (matrices + matrices.mT).T
    first, second = matrices[..., :12], matrices[..., 12:]
    theirs = bct.nbs_bct(first, second, 1.5, k=1, tail=tail, seed=0)[1][UPPER]
    t = stats.ttest_ind(first[UPPER], second[UPPER], axis=1).statistic
    sides = (abs(t) > 1.5) * (1 if tail == "both" else np.sign(t))
    ours = components.label_components(sides, components.edge_joints(*UPPER))
    ours *= {"both": 1, "left": t < 0, "right": t > 0}[tail]
    assert ours.any() and ((ours > 0) == (theirs > 0)).all()
    assert len(set(zip(ours, theirs, strict=True))) == len(set(ours)) == len(set(theirs))


@given(st.integers(0, 10_000), st.floats(0.2, 1.5))
def test_clusters_of_voxels_equal_scipys(seed, cut):
    maps = np.random.default_rng(seed).normal(size=(3, 8, 8))
    sides = (np.sign(maps) * (abs(maps) > cut)).astype(np.int8)
    sizes = [
        sorted(n for s in (1, -1) for n in np.bincount(ndimage.label(m == s)[0].ravel())[1:])
        for m in sides
    ]
    joints = components.neighbour_joints(grid(8))
    largest = components.largest_components(sides.reshape(3, -1), joints)
    assert list(largest) == [max(own, default=0) for own in sizes]
    labels = components.label_components(sides[0].ravel(), joints)
    assert list(np.bincount(labels)[1:]) == sizes[0][::-1]


def test_each_draws_statistics_are_those_of_a_refitted_model():
    y = np.random.default_rng(0).normal(size=(7, len(UPPER[0])))
    model = model_matrix(pd.DataFrame(index=range(7)), [], [], None)
    draws, joints = permutation.draw_rows(model, 100, None), components.edge_joints(*UPPER)
    scan = permutation.scan(y, model, draws, joints, 0.2)
    test = stats.ttest_1samp(draws[:, :, None] * y, 0, axis=1)
    shares = test.statistic**2 / (test.statistic**2 + 6)
    sides = (np.sign(test.statistic) * (test.pvalue < 0.2)).astype(np.int8)
    assert len(np.unique(draws, axis=0)) == 64 and (draws[0] == 1).all()
    np.testing.assert_allclose(scan.single.largest, shares.max(axis=1), 1e-5)
    np.testing.assert_allclose(scan.whole.largest, shares.mean(axis=1), 1e-5)
    assert list(scan.components.largest) == list(components.largest_components(sides, joints))


def test_a_mean_maps_clusters_leave_its_other_results_as_they_are():
    maps = np.random.default_rng(0).normal(size=(12, 64)) - 1.2 * (np.arange(64) < 16)
    plain = gcbook.group_model(maps, None, None, seed=0)
    found = gcbook.group_model(maps, None, None, seed=0, neighbours=grid(8))
    assert plain.clusters is None and (plain.p_fwe == found.p_fwe).all()
    assert ((found.clusters > 0) == (plain.p < 0.01)).all()
    assert (found.p_cluster[:16] < 0.05).sum() >= 10 and found.p_cluster[24:].min() > 0.05


def test_maps_keep_their_level_under_unequal_variance_and_clusters_find_a_weak_patch():
    table = pd.DataFrame({"group": ["a"] * 32 + ["b"] * 8})
    blank = np.random.default_rng(0).normal(size=(40, 20, 2))
    model = gcbook.study_model(gcbook.Cohort.from_series(blank, 2, participants=table))
    patch, is_b = np.zeros((16, 16)), (table.group == "b").to_numpy()[:, None]
    patch[4:11, 4:11], found = 1, []
    for rng in np.random.default_rng(0).spawn(60):
        maps = ndimage.gaussian_filter(rng.normal(size=(40, 16, 16)), (0, 0.7, 0.7)).reshape(40, -1)
        maps = pd.DataFrame(maps / maps.std() * (1 + is_b))
        null, planted = (
            model.fit(maps + size * is_b * patch.ravel(), 199, rng, neighbours=grid(16))
            for size in (0, 1.6)
        )
        plain = gcbook.group_model(maps, table, "group", n_permutations=99, seed=rng)
        inside = planted.p_cluster[patch.ravel() > 0]
        found.append([p.min() <= 0.05 for p in (null.p_fwe, null.p_cluster, plain.p_fwe, inside)])
    peak, extent, plain, power = np.mean(found, axis=0)
    assert max(peak, extent) <= 0.1 and plain > 0.5 and power > 0.8
