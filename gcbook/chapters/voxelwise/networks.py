"""Communities laid out as networks, and where each parcel's most informative parcels lie."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.causality.bases import own_bases
from gcbook.causality.information import rank_variables
from gcbook.causality.lagged import lagged
from gcbook.chapters.voxelwise.cohort import ImageCohort
from gcbook.chapters.voxelwise.group import GroupMaps
from gcbook.chapters.voxelwise.subject import GROUP_LINKS_A_NODE, strongest
from gcbook.graph.communities import Communities, louvain
from gcbook.graph.layout import spring_layout
from gcbook.prepare.parcellation import parcel_means
from gcbook.series import Series, as_series

LAYOUT_DENSITY = 0.02
CORE_NODES = 2000
GAIN_STEPS = 40
SUBMODULE_MEANS = "submodule means"

_CORE_RUNS = 10


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes with `positions`, `links` and `labels`, and a label a location (−1 for none)."""

    positions: np.ndarray
    links: np.ndarray
    labels: np.ndarray
    location_labels: np.ndarray
    modularity: float


@dataclass(frozen=True, eq=False)
class Informative:
    """By scale: `shares` of [source's module, chosen parcel's module], and the mean `gain`."""

    shares: dict[int, np.ndarray]
    gain: dict[str, np.ndarray]


def parcel_network(cohort: ImageCohort, communities: Communities) -> Network:
    """Lay out the strongest 2% of the absolute correlations between parcels."""
    scale = len(communities.modules)
    weights = np.abs(cohort.correlation(scale))
    np.fill_diagonal(weights, 0)
    links = weights > np.quantile(weights, 1 - LAYOUT_DENSITY)
    modules, positions = communities.modules, spring_layout(links, cohort.parameters.seed)
    return Network(
        positions, links, modules, modules[cohort.parcels[scale]], communities.modularity
    )


def group_network(maps: GroupMaps, seed: int) -> Network:
    """Directed communities of the group graph's best-connected core.

    Each other location joins the community that it exchanges most weight with.
    """
    graph = strongest(maps.links, GROUP_LINKS_A_NODE * maps.anatomy.size)
    ties = graph + graph.T
    core = np.argsort(-np.diff(ties.indptr), kind="stable")[:CORE_NODES]
    linked = core[np.diff(ties[core][:, core].indptr) > 0]
    core = linked if len(linked) else core
    weights = graph[core][:, core].toarray()
    labels, modularity = louvain(weights, _CORE_RUNS, seed)
    membership = sparse.csr_array((np.ones(len(core)), (np.arange(len(core)), labels)))
    pull = ties[:, core] @ membership
    everywhere = np.where(pull.sum(axis=1) > 0, pull.argmax(axis=1), -1)
    everywhere[core] = labels
    return Network(spring_layout(weights, seed), weights > 0, labels, everywhere, modularity)


def informative_parcels(cohort: ImageCohort, communities: dict[int, Communities]) -> Informative:
    """Rank each parcel's most informative parcels in every subject, at every scale."""
    p, shares, gains = cohort.parameters, {}, {}
    steps = max(GAIN_STEPS, p.n_conditioning)
    for scale, found in communities.items():
        counts, curves = np.zeros((found.n_modules, found.n_modules)), []
        for series in cohort.parcel_series(scale):
            chosen, curve = _rank(series, p.order, steps)
            ends = found.modules[:, None], found.modules[chosen[:, : p.n_conditioning]]
            np.add.at(counts, ends, 1)
            curves.append(curve)
        shares[scale] = counts / counts.sum(axis=1, keepdims=True)
        gains[f"{scale} parcels"] = _mean_curve(curves)
    groups = communities[cohort.finest].groups
    # Global-signal regression makes the means sum to zero, so the last would add all that is left.
    steps = min(steps, groups.max() - 1)
    if steps > 0:
        pooled = (
            as_series([parcel_means(run, groups) for run in s.runs], list(s.keep), flat_ok=True)
            for s in cohort.parcel_series(cohort.finest)
        )
        gains[SUBMODULE_MEANS] = _mean_curve([_rank(s, p.order, steps)[1] for s in pooled])
    return Informative(shares, gains)


def community_table(communities: dict[int, Communities]) -> pd.DataFrame:
    """One row a scale."""
    return pd.DataFrame(
        {
            "parcels": scale,
            "modules": found.n_modules,
            "submodules": found.groups.max() + 1,
            "modularity": found.modularity,
        }
        for scale, found in communities.items()
    )


def _rank(series: Series, order: int, steps: int) -> tuple[np.ndarray, np.ndarray]:
    # Filtered series run out of dimensions, which `informative_variables` would refuse as
    # collinearity. Here that is what the curve is meant to show.
    design = lagged(series, order)
    steps = min(steps, design.n_variables - 1, design.n_rows // order - 2)
    chosen, information = rank_variables(own_bases(design)[:-1], steps)
    return chosen, np.diff(information.mean(axis=0), prepend=0)


def _mean_curve(curves: list[np.ndarray]) -> np.ndarray:
    shortest = min(map(len, curves))
    return np.mean([curve[:shortest] for curve in curves], axis=0)
