"""Resting series of real brains, with anatomy that was measured without BOLD."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.spatial.distance import cdist
from scipy.stats import zscore

from gcbook.arguments import check_choice
from gcbook.datasets.cohorts import example, table_run
from gcbook.errors import InputError
from gcbook.inference.anatomy_scores import direction_scores, link_scores
from gcbook.io.downloads import fetched
from gcbook.io.images import read_surface
from gcbook.io.images.atlases import atlas_regions
from gcbook.study.cohort import Cohort
from gcbook.study.loading import cleaned

_STRONG_FLN, _LIKELY, _ONE_SIDED = 0.01, 0.5, 0.3


@dataclass(frozen=True, repr=False, eq=False)
class Anatomy:
    """A cohort at rest, and the truth on which to `score` a method. It comes from `anatomy`.

    Attributes
    ----------
    cohort
        The resting series. Its regions give the order of everything below.
    weight
        [source, target]: the share of the target's traced inputs that come from the source (FLN),
        or the probability of an evoked response. NaN where it was not measured.
    connected
        Symmetric: 1 where the two directions' FLN sums to over 0.01, or their probability
        averages over 0.5; otherwise 0, or NaN unless both were measured.
    one_way
        [source, target]: true where a tract has none in return, or where a response is more
        probable by over 0.3 than in the other direction.
    places
        One row a region, close for regions that the intervals treat as alike: its centre, folded
        onto its twin's in the other hemisphere, or in the macaque its correlations.
    distance, arrival
        The straight line between two regions' centres in mm, and how late arterial blood reaches
        each region, in standard deviations. None in the macaque.
    """

    cohort: Cohort
    weight: np.ndarray
    connected: np.ndarray
    one_way: np.ndarray
    places: np.ndarray
    distance: np.ndarray | None = None
    arrival: np.ndarray | None = None

    def score(self, method: Any) -> pd.DataFrame:
        """Score a method's links and directions, each with a 95% interval.

        Parameters
        ----------
        method
            A function of one subject's time × region array, whose results are averaged over
            subjects; or the group's result itself. A result is a [source, target] matrix, with NaN
            for a pair that was not examined, or one value a region, higher for a source.

        Returns
        -------
        DataFrame
            `score`, `low`, `high` and the count `n` behind them, by measure. The sum of a pair's
            two directions gives "links" (the area under the ROC curve in per cent; chance is 50),
            "strongest" (the per cent of its top twentieth that are connected) and "links at
            equal distance". Their difference gives "direction" (the per cent of one-way pairs
            that are right, leaving out ties), "direction over blood" (less that of blood arrival
            on the same pairs) and "timing like blood" (Spearman's ρ of each region's net outflow
            with early arrival). A measure that does not apply is left out, or has an `n` of 0.
        """
        if callable(method):
            results = (method(runs[0].to_numpy(copy=True)) for runs in self.cohort.series.values())
            matrix: Any = sum(map(self._matrix, results)) / len(self.cohort)
        else:
            matrix = self._matrix(method)
        scores = link_scores(matrix, self.connected, self.places, self.distance)
        scores |= direction_scores(matrix, self.one_way, self.places, self.arrival)
        return pd.DataFrame.from_dict(scores, orient="index").rename_axis("measure")

    def _matrix(self, result: Any) -> Any:
        names = list(self.cohort.regions)
        if isinstance(result, pd.Series | pd.DataFrame):
            for axis, labels in enumerate(result.axes):
                if list(labels) != list(range(len(names))):
                    if sorted(map(str, labels)) != sorted(names):
                        raise InputError(
                            "The method gave other labels than `cohort.regions`. Use those."
                        )
                    result = result.reindex(names, axis=axis)
        values, n = np.asarray(result), len(names)
        if values.shape not in ((n,), (n, n)) or values.dtype.kind not in "biuf":
            raise InputError(
                f"The method gave a {type(result).__name__} of {values.dtype} and shape "
                f"{values.shape}. Give real numbers: a {n} × {n} [source, target] matrix, such as "
                f"a result's `.gc`, or one value for each of the {n} regions."
            )
        values = values.astype(float)
        values = values if values.ndim == 2 else values[:, None] - values
        np.fill_diagonal(values, 0)
        if np.isinf(values).any():
            raise InputError("The method gave infinite values. Clip them, or set them to NaN.")
        return values

    def __repr__(self) -> str:
        return (
            f"Anatomy({len(self.cohort)} subjects, {len(self.places)} regions; "
            f"{np.nansum(self.connected) / 2:.0f} of {np.isfinite(self.connected).sum() // 2} "
            f"measured pairs are connected, and {self.one_way.sum()} one-way)"
        )


def anatomy(species: str, **options: Any) -> Anatomy:
    """Real brains at rest, with other individuals' connections on which to score a method.

    "macaque" is 19 animals with 40 areas at a TR of 1.6 s, and tracer injections. "human" is 15
    people with Glasser's 360 parcels at a TR of 0.72 s, responses to electrical stimulation
    (F-TRACT, which is not for commercial use), and the arrival of arterial blood.
    """
    human = check_choice(species, "species", ("macaque", "human")) == "human"
    cohort, weight, regions = (_human if human else _macaque)(options)
    names = list(cohort.regions)
    weight, regions = weight.loc[names, names].to_numpy(copy=True), regions.loc[names]
    np.fill_diagonal(weight, np.nan)
    total = weight + weight.T
    connected = np.where(np.isnan(total), np.nan, total > (2 * _LIKELY if human else _STRONG_FLN))
    if not human:
        return Anatomy(
            cohort, weight, connected, (weight > 0) & (weight.T == 0), regions.to_numpy()
        )
    centres, one_way = regions[list("xyz")], weight - weight.T > _ONE_SIDED
    twins = centres.assign(x=centres.x.abs()).groupby(centres.index.str[2:]).transform("mean")
    places = np.column_stack([twins, np.sign(centres.x)])
    known = places, cdist(centres, centres), regions.arrival.to_numpy()
    return Anatomy(replace(cohort, coordinates=centres), weight, connected, one_way, *known)


def _macaque(options: Mapping[str, Any]) -> tuple[Cohort, pd.DataFrame, pd.DataFrame]:
    path, tracer_path = fetched("macaque").values()
    tracer = loadmat(tracer_path, simplify_cells=True)
    names = list(tracer["subgraph_hierarchical_order"])
    tables = [pd.DataFrame(x, columns=names) for x in loadmat(path, simplify_cells=True)["BOLDs"]]
    runs = [table_run("macaque", f"{n:02}", path, table) for n, table in enumerate(tables, start=1)]
    cohort = cleaned(example(runs, "cortical areas of macaques at rest [@oh2026]", options))
    weight = pd.DataFrame(tracer["HierOrderedFLNsubgraph"].T, names, names)  # it is target × source
    return cohort, weight, sum(table.corr() for table in tables) / len(tables)


def _human(options: Mapping[str, Any]) -> tuple[Cohort, pd.DataFrame, pd.DataFrame]:
    *paths, labels = fetched("glasser_rest").values()
    regions, runs = _parcels(labels), []
    for path in paths:
        with h5py.File(path) as stored:
            table = pd.DataFrame(stored["restdata"][:].T, columns=list(regions.index))
        runs.append(table_run("glasser_rest", path.name.split("_")[3][4:], path, table))
    origin = "parcels [@glasser2016] at rest, from the Human Connectome Project [@vanessen2013]"
    order, probability = fetched("ftract").values()
    names = order.read_text(encoding="utf-8").split()
    weight = pd.DataFrame(np.loadtxt(probability), names, names)
    return cleaned(example(runs, origin, options)), weight, regions


def _parcels(path: Path) -> pd.DataFrame:
    """Each parcel's centre and blood arrival, in the order of the labels' keys."""
    (blood,) = fetched("blood_arrival").values()
    fetched("conte69")  # Without this mesh, `atlas_regions` would only warn.
    parcels = atlas_regions(str(path))
    keys, earliness = (read_surface([file])[0][0] for file in (path, blood))
    arrival = -pd.Series(earliness, dtype=float).groupby(keys).mean()[parcels.index]
    names = [name.removesuffix("_ROI") for name in parcels.pop("name")]
    return parcels.assign(arrival=zscore(arrival.to_numpy())).set_axis(names)
