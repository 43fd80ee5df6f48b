"""The communities of a directed graph that is too large for the Louvain algorithm."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gcbook.errors import InputError
from gcbook.graph.communities import find_communities

_LINKS_A_NODE, _CORE_NODES, _LOUVAIN_RUNS = 10, 2000, 10


@dataclass(frozen=True, repr=False, eq=False)
class GroupGraph:
    """A graph's communities, and the core in which they were found.

    Attributes
    ----------
    modules
        Each location's community, counted from 0, or −1 if it has no link with the core.
    core, weights, modularity
        The core's locations, their dense [source, target] weights, and their directed Q.
    """

    modules: np.ndarray
    core: np.ndarray
    weights: np.ndarray
    modularity: float


def group_graph(links: sparse.csr_array, seed: Any = None) -> GroupGraph:
    """Keep the strongest of `VoxelMaps.links`, ten a location, and divide them into communities.

    These are found among the 2,000 best-connected locations. Each other location joins the
    community with which it exchanges most weight.
    """
    graph = sparse.csr_array(links, copy=True)
    if graph.shape[0] != graph.shape[1] or not graph.nnz:
        raise InputError("Give a square matrix with at least one link, such as VoxelMaps.links.")
    graph.data[graph.data < np.sort(graph.data)[-_LINKS_A_NODE * graph.shape[0] :][0]] = 0
    graph.eliminate_zeros()
    ties = graph + graph.T
    core = np.argsort(-np.diff(ties.indptr), kind="stable")[:_CORE_NODES]
    linked = np.diff(ties[core][:, core].indptr) > 0
    core = core[linked] if linked.any() else core
    weights = graph[core][:, core].toarray()
    found = find_communities(weights, _LOUVAIN_RUNS, seed)
    members = sparse.csr_array((np.ones(len(core)), (np.arange(len(core)), found.modules)))
    pull = ties[:, core] @ members
    modules = np.where(pull.sum(axis=1) > 0, pull.argmax(axis=1), -1)
    modules[core] = found.modules
    return GroupGraph(modules, core, weights, found.modularity)
