"""One study at several TRs, each cleaned with and without global-signal regression."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.study.cohort import Cohort
from gcbook.study.loading import load_study


@dataclass(frozen=True, eq=False)
class DataSet:
    """The subjects at one TR.

    Attributes
    ----------
    regressed, kept
        The cohort with and without global-signal regression.
    is_regressed
        Whether networks should be built from `regressed`.
    order
        The model order that was asked for, or None.
    is_decimated
        Whether it was made by discarding volumes.
    """

    regressed: Cohort
    kept: Cohort
    is_regressed: bool = False
    order: int | None = None
    is_decimated: bool = False

    @property
    def cohort(self) -> Cohort:
        """The one of the two to build networks from."""
        return self.regressed if self.is_regressed else self.kept


def load_data_sets(
    data: Any,
    other_data: Iterable[Mapping[str, Any]] = (),
    decimation: Iterable[int] = (),
    *,
    order: int | None = None,
    n_conditioning: int = 10,
    **options: Any,
) -> dict[str, DataSet]:
    """Load the same regions at several TRs, with and without global-signal regression.

    Networks use the regressed series if `confounds` has a "global_signal" that is available, unless
    that leaves a few regions collinear. Without one, the mean of the z-scored regions stands in.

    Parameters
    ----------
    data, **options
        As for `load_study`. `data` may also be a function of `gcbook.datasets`.
    other_data
        For each further TR, its `data` and any options or `order` of its own. `tr` is not shared.
    decimation
        For each n, also keep every nth volume of `data`.
    order, n_conditioning
        Of the models that will be fitted.

    Returns
    -------
    dict
        Data sets in the order given, under names such as "TR 2 s".
    """
    load = data if callable(data) else partial(load_study, data)
    acquired = [_cleaned(partial(load, **options), order, n_conditioning)]
    for entry in other_data:
        given: dict[str, Any] = options | {"tr": None}
        given |= {name: value for name, value in entry.items() if value is not None}
        its_order = given.pop("order", order)
        acquired.append(_cleaned(partial(load_study, **given), its_order, n_conditioning))
    return by_tr(acquired, decimation)


def regress_mean(x: Any, scale: Any = 1) -> Any:
    """Regress the mean of the columns, each divided by its `scale`, out of every column.

    `x` is one run, time × variable, as an array or a DataFrame; so is the result.
    """
    mean = np.asarray(x / scale).mean(axis=1)
    mean = mean - mean.mean()
    return x - np.outer(mean, mean @ x / (mean @ mean or 1))


def by_tr(acquired: Sequence[DataSet], decimation: Iterable[int]) -> dict[str, DataSet]:
    """Match the regions to the first data set's, add its decimated copies, and name all by TR."""
    first, regions = acquired[0], acquired[0].kept.regions
    for other in acquired:
        if odd := sorted(set(regions) ^ set(other.kept.regions)):
            raise InputError(
                f"The data sets' regions differ: only one has {odd[0]!r}. Choose the regions that "
                "they share with `regions` or `exclude_regions`."
            )
    every = [_changed(each, partial(Cohort.select, regions=regions)) for each in acquired]
    for step in decimation:
        every.append(_changed(first, partial(Cohort.decimate, step=step), is_decimated=True))
    names = [f"TR {each.kept.tr:.4g} s" for each in every]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f"{names.count(repeated[0])} data sets have {repeated[0]}. Give one for each TR in "
            "other_data and decimation, and join those that share a TR in one table."
        )
    return dict(zip(names, every, strict=True))


def _changed(old: DataSet, change: Callable[[Cohort], Cohort], **fields: Any) -> DataSet:
    return replace(old, regressed=change(old.regressed), kept=change(old.kept), **fields)


def _cleaned(load: Callable[..., Cohort], order: int | None, n_conditioning: int) -> DataSet:
    cohort = load()
    if "global_signal" not in cohort.regressed:
        return DataSet(cohort.map(lambda run: regress_mean(run, run.std())), cohort, False, order)
    kept = load(confounds=[name for name in cohort.options.confounds if name != "global_signal"])
    few = len(cohort.regions) <= max(n_conditioning, 20) + 2  # one model would hold them all
    collinear = few and any(_collinear(np.concatenate(runs)) for runs in cohort.series.values())
    return DataSet(cohort, kept, not collinear, order)


def _collinear(x: np.ndarray) -> bool:
    scores = (x - x.mean(axis=0)) / x.std(axis=0)
    return np.linalg.matrix_rank(scores, 1e-4 * len(x) ** 0.5) < x.shape[1]
