"""The mean series of parcels, in which the communities to condition on are found."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count
from gcbook.causality.bases import own_bases
from gcbook.causality.information import InformativeVariables, rank_variables
from gcbook.causality.lagged import lagged
from gcbook.errors import InputError
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Run
from gcbook.prepare.parcellation import parcel_means
from gcbook.prepare.recipe import Cleaning
from gcbook.series import Runs, as_series
from gcbook.study.cohort import Cohort
from gcbook.study.methods import record_cleaning
from gcbook.voxels.steps import Arrays, by_run, clean_and_leave, run_step


def parcel_series(
    cohort: Cohort,
    space: Space,
    parcellations: Mapping[Any, np.ndarray],
    *,
    scheduler: str | None = None,
    jobs: int = 1,
) -> dict[Any, Cohort]:
    """Clean each subject's images, and average them within the parcels of each parcellation.

    Parameters
    ----------
    cohort, space
        A study of images, whose options set the cleaning, and the locations to read.
    parcellations
        Under any names, one parcel label a location.
    scheduler, jobs
        The address of a Dask scheduler, or else the number of subjects to run at once.

    Returns
    -------
    dict
        Under the same names, cohorts with one region a parcel, in ascending order of label. Their
        `methods` describe the cleaning, and their `series` are read from the cache when used.
    """
    labels = [np.asarray(parcels) for parcels in parcellations.values()]
    if any(parcels.shape != (space.n_locations,) for parcels in labels):
        raise InputError(f"Give each parcellation one label for all {space.n_locations} locations.")
    results = run_step(_parcel_signals, cohort, scheduler, jobs, space=space, parcellations=labels)
    regressed = {str(name) for signals in results.values() for name in signals["regressed"]}
    cohort, cohorts = record_cleaning(cohort, regressed), {}
    for number, name in enumerate(parcellations):
        series: Any = results.converted(partial(_as_runs, number, np.unique(labels[number])))
        cohorts[name] = replace(cohort, series=series)
    return cohorts


def informative_parcels(x: Any, order: int = 1, n: int = 10) -> InformativeVariables:
    """`informative_variables` for filtered series, which may have fewer dimensions than `n`.

    It accepts flat and collinear columns of `x` (time × parcel), and ranks fewer than `n` where
    the volumes allow no more.
    """
    design = lagged(as_series(x, flat_ok=True), order)
    design.residual_dof(2)
    n = min(check_count(n, "n"), design.n_variables - 1, max(design.n_rows // order - 2, 1))
    return InformativeVariables(*rank_variables(own_bases(design)[:-1], n), design.labels)


def _parcel_signals(
    runs: Sequence[Run], cleaning: Cleaning, space: Space, parcellations: Sequence[np.ndarray]
) -> Arrays:
    signals = clean_and_leave(runs, space, cleaning)
    voxels = by_run(signals.pop("values"), signals["lengths"])
    for number, parcels in enumerate(parcellations):
        signals[f"means_{number}"] = np.vstack([parcel_means(run, parcels) for run in voxels])
    return signals


def _as_runs(number: int, labels: np.ndarray, signals: Arrays) -> Runs:
    runs = by_run(signals[f"means_{number}"], signals["lengths"])
    return Runs((pd.DataFrame(run, columns=labels.astype(str)) for run in runs), signals["keep"])
