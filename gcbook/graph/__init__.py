"""Measures of binary directed graphs, and null graphs to compare them with.

An adjacency matrix is square and [source, target], boolean or numeric. Every non-zero entry off
the diagonal is an edge, whatever its size, so pass a matrix of weights through `threshold` first.
"""

from gcbook.graph.adjacency import threshold
from gcbook.graph.communities import Communities, find_communities
from gcbook.graph.hubs import large_clusters
from gcbook.graph.layout import spring_layout
from gcbook.graph.measures import (
    clustering,
    degree,
    global_efficiency,
    local_efficiency,
    nodal_efficiency,
    path_length,
)
from gcbook.graph.nulls import SmallWorld, rewire, small_world

__all__ = [
    "Communities",
    "SmallWorld",
    "clustering",
    "degree",
    "find_communities",
    "global_efficiency",
    "large_clusters",
    "local_efficiency",
    "nodal_efficiency",
    "path_length",
    "rewire",
    "small_world",
    "spring_layout",
    "threshold",
]
