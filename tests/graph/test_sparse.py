from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from gcbook.errors import InputError
from gcbook.graph.sparse import adjacency, betweenness, degrees, neighbour_clustering, strongest
from gcbook.graph.sparse.betweenness import sparse_betweenness
from gcbook.graph.sparse.pruning import Pruner
from gcbook.graph.sparse.search import by_length


def random_graph(seed, n, density, tied=False):
    rng = np.random.default_rng(seed)
    weights = 2.0 ** rng.integers(0, 3, (n, n)) if tied else rng.uniform(0.1, 1, (n, n))
    return weights * (rng.random((n, n)) < density) * ~np.eye(n, dtype=bool)


graphs = st.builds(
    random_graph,
    st.integers(0, 10**6),
    st.integers(1, 40),
    st.sampled_from([0, 0.05, 0.15, 0.5, 1]),
    st.booleans(),
)


@given(graphs, st.booleans())
def test_degrees_and_clustering_match_matrix_formulas(a, weighted):
    linked = (a > 0) * 1.0
    w = a if weighted else linked
    root = np.cbrt(w / (w.max() or 1))
    triangles = np.diag(root.T @ root @ root), np.diag(root @ root @ root.T)
    counts = linked.sum(axis=0), linked.sum(axis=1)
    expected = [t / np.maximum(k * (k - 1), 1) for t, k in zip(triangles, counts, strict=True)]
    with_loops = sparse.csr_array(a + 9 * np.eye(len(a)))
    assert_allclose(neighbour_clustering(with_loops)[int(weighted)], expected, atol=1e-12)
    assert_allclose(degrees(with_loops, weighted=weighted), [w.sum(axis=0), w.sum(axis=1)])
    assert_array_equal(with_loops.diagonal(), 9)


def test_clustering_tells_senders_from_receivers():
    feed_forward = np.array([[0, 1, 1], [0, 0, 1], [0, 0, 0]])
    assert_array_equal(neighbour_clustering(feed_forward), 2 * [[[0, 0, 0.5], [0.5, 0, 0]]])


@given(graphs, st.booleans())
def test_exact_betweenness_matches_networkx_and_the_transpose(a, weighted):
    lengths = nx.DiGraph(np.divide(1, a, out=np.zeros_like(a), where=a > 0))
    oracle = nx.betweenness_centrality(lengths, None, False, "weight" if weighted else None)
    for graph in (sparse.csr_array(a), sparse.csr_array(a).T):
        values, error = sparse_betweenness(graph, weighted=weighted)
        assert_allclose(values, [oracle[node] for node in range(len(a))], atol=1e-9)
        assert not error.any()


@given(graphs, st.sampled_from([1, 40]))
def test_pruning_loses_no_shortest_path_however_unequal_the_weights(a, power):
    whole = sparse_betweenness(a**power, weighted=True)[0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(betweenness, "_WORTH_PRUNING", 0)
        assert_allclose(sparse_betweenness(a**power, weighted=True)[0], whole, atol=1e-9)


def test_pruning_thins_a_dense_graph_and_leaves_a_long_chain_whole():
    a = random_graph(0, 150, 0.8)
    assert Pruner(sparse.csr_array(a)).for_sources(np.arange(3))[0].nnz < 4 * 150
    oracle = nx.betweenness_centrality(nx.DiGraph((a > 0) / (a + (a == 0))), None, False, "weight")
    assert_allclose(sparse_betweenness(a, weighted=True)[0], list(oracle.values()), atol=1e-9)
    chain = sparse.csr_array(np.eye(100, k=1))
    assert Pruner(chain).for_sources(np.array([0]))[0].nnz == 99


@given(graphs)
def test_a_wrong_guess_of_the_distances_changes_nothing(a):
    graph = sparse.csr_array(a)
    search = partial(by_length, adjacency(graph), 1 / graph.data, 0)
    true = sparse.csgraph.dijkstra(graph.power(-1.0), indices=0)
    for guess in (true, -true, np.arange(len(a))):
        assert_allclose(search(guess), search(None), atol=1e-9)


@given(graphs)
def test_clustering_does_not_depend_on_the_blocks(a):
    whole = neighbour_clustering(a)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gcbook.graph.sparse._BLOCK", 3)
        assert_allclose(neighbour_clustering(a), whole, atol=1e-12)


def test_paths_equal_but_for_rounding_share_their_count():
    a = np.zeros((4, 4))
    a[0, 1], a[1, 3], a[0, 2], a[2, 3] = 1 / 0.1, 1 / 0.2, 1 / 0.15, 1 / 0.15
    assert_allclose(sparse_betweenness(a, weighted=True)[0], [0, 0.5, 0.5, 0])


@pytest.mark.parametrize("weighted", [False, True])
def test_sampled_betweenness_is_unbiased_and_states_its_error(weighted):
    a = sparse.csr_array(random_graph(0, 200, 0.05))
    exact = sparse_betweenness(a, weighted=weighted)[0]
    samples = [sparse_betweenness(a, weighted=weighted, n_sources=80, seed=s) for s in range(30)]
    estimates, stated = np.swapaxes(samples, 0, 1)
    errors = estimates - exact
    assert abs(errors.mean()) < 0.01 * exact.mean()
    assert np.linalg.norm(errors) / np.linalg.norm(stated) == pytest.approx(1, abs=0.1)


def test_sums_do_not_depend_on_the_number_of_threads(monkeypatch):
    a, results = random_graph(0, 100, 0.1), []
    monkeypatch.setattr("gcbook.graph.sparse._BLOCK", 16)
    for threads in ("1", "3"):
        monkeypatch.setenv("GCBOOK_THREADS", threads)
        paths, _ = sparse_betweenness(a, n_sources=90, seed=1)
        results.append([paths, *neighbour_clustering(a)[1]])
    assert_array_equal(*results)


@pytest.mark.parametrize(
    ("graph", "message"),
    [(np.ones((2, 3)), r"not of shape \(2, 3\)"), (-np.ones((2, 2)), "finite and at least 0")],
)
def test_a_bad_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        degrees(graph)


def test_strongest_keeps_the_largest_weights_and_leaves_its_input():
    graph = sparse.csr_array(np.array([[0, 3.0, 1], [2, 0, 5], [0, 4, 0]]))
    assert sorted(strongest(graph, 2).data) == [4, 5]
    assert strongest(graph, 9).nnz == graph.nnz == 5
