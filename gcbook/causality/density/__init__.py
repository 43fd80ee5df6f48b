"""Granger causality density: the degrees of the voxel-wise PCGC-t network."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.causality.community import method_name
from gcbook.causality.community.model import community_drivers, lagged_voxels
from gcbook.causality.community.partition import as_partition
from gcbook.causality.density.stream import Threshold, apply_thresholds
from gcbook.causality.density.tiles import GrangerNetwork
from gcbook.causality.effective import Rows, is_effective, warn_of_f_test
from gcbook.errors import InputError
from gcbook.series import Labels, as_series

PAPER_MIN_GC = 0.3


@dataclass(frozen=True, repr=False, eq=False)
class DensityResult:
    """The thresholded network, one value a variable.

    Attributes
    ----------
    incoming, outgoing
        The number of edges that end at, and that start from, each variable.
    incoming_strength, outgoing_strength
        The sum of those edges' GC values.
    min_gc
        The GC value that the threshold came to; for the effective test, a typical pair's.
    graph
        The edges' GC values as a sparse [source, target] matrix, or None unless it was asked for.
    labels
        The variables' names, or their column numbers.
    order
        The number of lags.
    method
        "PCGC-t" or "PCGC-ti".
    """

    incoming: np.ndarray
    outgoing: np.ndarray
    incoming_strength: np.ndarray
    outgoing_strength: np.ndarray
    min_gc: float
    graph: sparse.csr_array | None
    labels: Labels
    order: int
    method: str

    @property
    def n_edges(self) -> int:
        """The number of edges that passed the threshold."""
        return int(self.outgoing.sum())

    @property
    def density(self) -> float:
        """The share of all ordered pairs that are edges."""
        return self.n_edges / (len(self.labels) * (len(self.labels) - 1))

    def to_frame(self) -> pd.DataFrame:
        """One row a variable: its label, degrees and strengths."""
        names = ("incoming", "outgoing", "incoming_strength", "outgoing_strength")
        variables = pd.Index(self.labels, tupleize_cols=False)
        return pd.DataFrame(
            {"variable": variables, **{name: getattr(self, name) for name in names}}
        )

    def __repr__(self) -> str:
        return (
            f"DensityResult({self.method}, order {self.order}, {len(self.labels):,} variables; "
            f"{self.n_edges:,} edges from GC {self.min_gc:.3g}, density {self.density:.3%})"
        )


def granger_density(
    x: Any,
    modules: Any,
    submodules: Any,
    order: int = 1,
    exclude_driver: bool = True,
    min_gc: float | None = None,
    alpha: float | None = None,
    *,
    density: float | None = None,
    graph: bool = False,
    test: str = "f",
    keep: Any = None,
) -> DensityResult:
    """Count each voxel's incoming and outgoing PCGC-t edges, without holding the full matrix.

    The edges are those of the thresholded `community_granger` matrix (Wu et al., 2013b, PLoS ONE
    8:e73670), computed in tiles on all cores. Memory grows linearly with the number of voxels,
    unless `graph` or `density` makes it hold edges; if those will not fit, it says so before the
    long work. Give one of `min_gc`, `alpha` and `density`; the default is the paper's GC of 0.3.

    Parameters
    ----------
    x, modules, submodules, order, exclude_driver, keep
        As for `community_granger`.
    min_gc
        Keep the edges with a GC above this.
    alpha
        Keep the edges with an uncorrected p below this, by the `test`.
    density
        Keep exactly this share of all ordered pairs, the strongest (0.5% is 0.005). A pair with a
        GC of 0 is never kept.
    graph
        Return the edges too, as a sparse matrix.
    test
        As for `granger`. "effective" needs `alpha`.

    Returns
    -------
    DensityResult
        Degrees and strengths, one value a variable, and the graph on request.
    """
    effective = is_effective(test)
    if effective and alpha is None:
        raise InputError('test="effective" keeps edges by their p-value. Give alpha as well.')
    given = {"value": min_gc, "effective" if effective else "alpha": alpha, "density": density}
    chosen = [Threshold(kind, value, graph) for kind, value in given.items() if value is not None]
    if len(chosen) > 1:
        raise InputError(
            f"Give only one threshold, not min_gc={min_gc}, alpha={alpha} and density={density}."
        )
    thresholds = chosen or [Threshold("value", PAPER_MIN_GC, graph)]
    series = as_series(x, keep, flat_ok=True)
    return granger_densities(series, modules, submodules, thresholds, order, exclude_driver)[0]


def granger_densities(
    x: Any,
    modules: Any,
    submodules: Any,
    thresholds: Sequence[Threshold],
    order: int = 1,
    exclude_driver: bool = True,
) -> list[DensityResult]:
    """`granger_density` at each of several thresholds, from one pass over the pairs."""
    series = as_series(x, flat_ok=True)
    partition = as_partition(modules, submodules, series.labels)
    voxels = lagged_voxels(series, order)
    if any(threshold.kind == "alpha" for threshold in thresholds):
        warn_of_f_test(series)
    groups = community_drivers(voxels, partition, exclude_driver)
    network = GrangerNetwork(voxels, groups, Rows(series, voxels.order))
    about = series.labels, voxels.order, method_name(exclude_driver)
    found = [sink.finish() + about for sink in apply_thresholds(network, thresholds)]
    return [DensityResult(*fields) for fields in found]
