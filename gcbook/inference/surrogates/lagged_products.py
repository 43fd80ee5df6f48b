"""Inner products between lagged series, from their correlations and without a design matrix.

Lagging two series once more moves the window of their product by one volume. So only the
products in which one lag is zero need a pass over the data; the others follow from the volumes at
the two ends of each unbroken stretch.
"""

from functools import cached_property

import numpy as np

from gcbook.causality.lagged import usable_rows
from gcbook.series import Series


class LaggedProducts:
    """Covariances of one subject's variables at lags 0 to `order`, over the regression rows.

    `values` is (variable, volume): the joined runs, standardised, with censored volumes bridged.
    `means` is (variable, lag).
    """

    def __init__(self, series: Series, order: int) -> None:
        rows = usable_rows(series.keep, order)
        self.order, self.n_rows = order, len(rows)
        self.values = _standardised(series)
        n_volumes = series.n_volumes

        self._weight = np.zeros(n_volumes)
        self._weight[rows] = 1 / len(rows)
        steps = np.diff(self._weight, prepend=0, append=0)
        edges = np.flatnonzero(steps)
        self._edge_weight = steps[edges]
        self._edge_volumes = edges - 1 - np.arange(order)[:, None]

        means = [self.values[:, : n_volumes - k] @ self._weight[k:] for k in range(order + 1)]
        self.means = np.column_stack(means)

    @cached_property
    def _probes(self) -> np.ndarray:
        """What to multiply a source by, (lag, probe, volume).

        The first probes pair its lag with the variables' present and with a constant; the rest
        pair its present with their lag.
        """
        n_variables, n_volumes = self.values.shape
        present = np.vstack([self.values, np.ones(n_volumes)]) * self._weight
        stack = np.zeros((self.order + 1, 2 * n_variables + 1, n_volumes))
        for lag, probes in enumerate(stack):
            end = n_volumes - lag
            probes[: n_variables + 1, :end] = present[:, lag:]
            np.multiply(self.values[:, :end], self._weight[lag:], probes[n_variables + 1 :, lag:])
        return stack

    def cross(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For sources (source, volume): their covariances with the variables, and their means.

        The shapes are (source, its lag, variable, its lag) and (source, lag).
        """
        n_sources, n_variables, n_lags = len(sources), len(self.values), self.order + 1
        probed = sources @ self._probes.reshape(-1, sources.shape[1]).T
        probed = probed.reshape(n_sources, n_lags, -1)
        means = probed[:, :, n_variables]
        products = np.empty((n_sources, n_lags, n_variables, n_lags))
        products[..., 0] = probed[:, :, :n_variables]
        products[:, 0] = probed[:, :, n_variables + 1 :].swapaxes(1, 2)
        ends = self.values[:, self._edge_volumes] * self._edge_weight
        moves = np.tensordot(sources[:, self._edge_volumes], ends, axes=(2, 2))
        for lag in range(self.order):
            np.add(products[:, lag, :, :-1], moves[:, lag], out=products[:, lag + 1, :, 1:])
        products -= np.multiply.outer(means, self.means)
        return products, means

    def auto(self, sources: np.ndarray, means: np.ndarray) -> np.ndarray:
        """Each source's covariances with itself, (source, lag, lag)."""
        present = sources * self._weight
        products = np.empty((len(sources), self.order + 1, self.order + 1))
        for lag in range(self.order + 1):
            past = sources[:, : sources.shape[1] - lag]
            products[:, 0, lag] = products[:, lag, 0] = np.vecdot(present[:, lag:], past)
        ends = sources[:, self._edge_volumes]
        moves = (ends * self._edge_weight) @ ends.swapaxes(1, 2)
        for lag in range(self.order):
            products[:, lag + 1, 1:] = products[:, lag, :-1] + moves[:, lag]
        return products - means[:, :, None] * means[:, None, :]


def _standardised(series: Series) -> np.ndarray:
    kept = np.concatenate(series.keep)
    values = np.concatenate([run.T for run in series.runs], axis=1, dtype=float)
    values = np.ascontiguousarray(values)
    sample = values if kept.all() else values[:, kept]
    mean, spread = sample.mean(axis=1, keepdims=True), sample.std(axis=1, keepdims=True)
    values[:, ~kept] = mean
    values = (values - mean) / spread
    starts = np.cumsum([len(mask) for mask in series.keep])[:-1]
    for run, mask in zip(np.split(values, starts, axis=1), series.keep, strict=True):
        if mask.any() and not mask.all():
            for variable in run:
                gaps = np.flatnonzero(~mask)
                variable[gaps] = np.interp(gaps, np.flatnonzero(mask), variable[mask])
    return values
