"""Communities of a large directed graph, where they are known."""

import bct
import numpy as np
import pytest
from scipy import sparse

from gcbook import InputError
from gcbook.voxels import group_graph


def test_nodes_outside_the_core_join_their_block_and_weak_links_are_dropped(monkeypatch):
    monkeypatch.setattr("gcbook.voxels.communities._CORE_NODES", 60)
    rng, block = np.random.default_rng(0), np.arange(91) // 30  # the last node is alone
    strong = (block[:, None] == block) & (rng.random((91, 91)) < 0.5)
    weights = np.where(strong, 1 + rng.random((91, 91)), 0.01) * (1 - np.eye(91))
    links = sparse.csr_array(weights)
    graph = group_graph(links, seed=0)

    assert len(graph.core) == 60 and graph.modules[90] == -1
    assert sorted(graph.modules[[0, 30, 60]]) == [0, 1, 2]
    assert np.array_equal(graph.modules[:90], np.repeat(graph.modules[[0, 30, 60]], 30))
    kept = np.where(weights >= np.sort(weights, axis=None)[-910], weights, 0)
    assert np.array_equal(graph.weights, kept[np.ix_(graph.core, graph.core)])
    modularity = bct.modularity_dir(graph.weights, kci=graph.modules[graph.core] + 1)[1]
    assert graph.modularity == pytest.approx(modularity)
    assert np.array_equal(links.toarray(), weights)


@pytest.mark.parametrize("links", [np.zeros((4, 4)), np.ones((4, 3))])
def test_an_empty_or_oblong_matrix_is_refused(links):
    with pytest.raises(InputError, match="square matrix with at least one link"):
        group_graph(links)
