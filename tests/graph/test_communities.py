import bct
import networkx as nx
import numpy as np
import pytest

from gcbook.errors import InputError
from gcbook.graph.communities import find_communities, louvain


def networkx_modularity(weights, labels):
    graph = nx.from_numpy_array(weights, create_using=nx.DiGraph)
    return nx.community.modularity(graph, [np.flatnonzero(labels == c) for c in set(labels)])


def random_weights(seed, n=40, directed=False):
    rng = np.random.default_rng(seed)
    weights = rng.random((n, n)) * (rng.random((n, n)) < 0.2)
    np.fill_diagonal(weights, 0)
    return weights if directed else weights + weights.T


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_reported_modularity_is_that_of_the_labels(seed, directed):
    weights = random_weights(seed, directed=directed)
    labels, modularity = louvain(weights, 5, seed)
    assert modularity == pytest.approx(networkx_modularity(weights, labels))
    assert (np.diff(np.bincount(labels)) <= 0).all()


@pytest.mark.parametrize("seed", range(3))
def test_best_run_matches_bctpy(seed):
    weights = random_weights(seed)
    peer = max(bct.community_louvain(weights, seed=run)[1] for run in range(10))
    assert louvain(weights, 200, seed)[1] >= peer - 1e-9


def test_karate_club_reaches_its_known_optimum():
    weights = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    assert louvain(weights, 100, 0)[1] == pytest.approx(0.4198, abs=1e-4)


def test_nested_blocks_are_recovered_whatever_the_sign_of_the_correlation():
    modules, groups = np.arange(48) // 16, np.arange(48) // 8
    correlation = 0.02 + 0.4 * (modules[:, None] == modules) + 0.3 * (groups[:, None] == groups)
    signs = np.random.default_rng(0).choice([-1, 1], 48)
    found = find_communities(correlation * np.outer(signs, signs), 10, 0)
    assert np.array_equal(found.modules, modules)
    assert np.array_equal(found.groups, groups)


def test_result_does_not_depend_on_the_number_of_threads(monkeypatch):
    found = []
    for threads in "12":
        monkeypatch.setenv("GCBOOK_THREADS", threads)
        found.append(louvain(random_weights(5), 60, 1)[0])
    assert np.array_equal(*found)


def test_unlinked_nodes_stay_alone():
    labels, modularity = louvain(np.eye(3), 2, 0)
    assert labels.tolist() == [0, 1, 2]
    assert modularity == 0


def test_bad_weights_are_refused():
    with pytest.raises(InputError, match="at least 0"):
        louvain(-np.ones((3, 3)), 1)
    with pytest.raises(InputError, match="square"):
        louvain(np.ones((3, 2)), 1)
