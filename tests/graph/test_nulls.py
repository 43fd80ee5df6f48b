from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from gcbook import graph


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.integers(2, 30), st.floats(0, 1), st.sampled_from([bool, float]))
def test_rewiring_keeps_degrees_weights_and_its_input(seed, n, density, kind):
    random = np.random.default_rng(seed)
    a = (random.random((n, n)) * (random.random((n, n)) < density)).astype(kind)
    before = a.copy()
    null = graph.rewire(a, seed)
    assert null.dtype == a.dtype
    np.testing.assert_array_equal((null != 0).sum(axis=0), (a != 0).sum(axis=0))
    np.testing.assert_array_equal(np.sort(null, axis=1), np.sort(a, axis=1))
    np.testing.assert_array_equal(np.diag(null), np.diag(a))
    np.testing.assert_array_equal(null, graph.rewire(a, seed))
    np.testing.assert_array_equal(a, before)


def test_every_graph_with_the_same_degrees_is_equally_likely():
    cycle, random = np.roll(np.eye(4, dtype=bool), 1, axis=1), np.random.default_rng(0)
    counts = Counter(graph.rewire(cycle, random).tobytes() for _ in range(2000))
    assert len(counts) == 9  # the derangements of four nodes
    assert stats.chisquare(list(counts.values())).pvalue > 0.01


def test_a_lattice_with_shortcuts_is_small_world_and_its_null_is_not():
    a = nx.to_numpy_array(nx.watts_strogatz_graph(90, 8, 0.1, seed=0))
    null = graph.rewire(a, seed=0)
    assert (null * a).sum() / a.sum() < 0.15
    assert graph.small_world(a, n_nulls=20, seed=0).sigma > 3
    random = graph.small_world(null, n_nulls=20, seed=1)
    assert random.gamma == pytest.approx(1, abs=0.15)
    assert random.lambda_ == pytest.approx(1, abs=0.02)


def test_gamma_is_undefined_without_triangles_in_the_nulls():
    assert np.isnan(graph.small_world(np.zeros((5, 5)), n_nulls=2).sigma)


def test_several_directions_share_their_nulls():
    a, sides = np.random.default_rng(0).random((30, 30)) < 0.2, ["incoming", "outgoing"]
    both = graph.small_world(a, direction=sides, n_nulls=3, seed=1)
    each = [graph.small_world(a, direction=side, n_nulls=3, seed=1).sigma for side in sides]
    assert list(both.sigma) == pytest.approx(each) and each[0] != pytest.approx(each[1])
    assert f"sigma {each[0]:.2f}/{each[1]:.2f}" in repr(both)
