"""Granger causality of one subject: as observed, reversed in time, and from surrogate sources."""

import numpy as np

from gcbook.causality.lagged import affordable_order, residual_dof, usable_rows
from gcbook.errors import InputError, collinear
from gcbook.inference.surrogates.draws import surrogates_of
from gcbook.inference.surrogates.lagged_products import LaggedProducts
from gcbook.parallel import streams
from gcbook.series import COLLINEAR, Series

CONDITIONING = ("none", "full")

# Every variable is treated as if it held white noise of this share of its variance. Measured
# data hold far more. Interpolated data hold none, and their fit would be decided by rounding.
NOISE_FLOOR = COLLINEAR

# Numbers in one batch of surrogates: enough for fast matrix products, few enough for the cache.
_BATCH = 2**18

# The covariances of this many lagged columns take 3 GiB while they are computed.
MOST_COLUMNS = 12_000

_PERFECT_FIT = 1000 * NOISE_FLOOR  # more lags would only average the floor away


class _Restricted:
    """Models without the source, all of one order, projected out once and for all.

    `given` (model, variable) says whose pasts each holds, `targets` (model, target) whom it fits.
    """

    def __init__(
        self, covariance: np.ndarray, order: int, given: np.ndarray, targets: np.ndarray
    ) -> None:
        self.order, self.given, self.targets = order, given, targets
        variables = np.repeat(given, order, axis=1)[:, None]
        lags = np.tile(np.arange(1, order + 1), given.shape[1])
        past = covariance[variables.mT, lags[:, None], variables, lags]
        self._factor = np.linalg.cholesky(past + NOISE_FLOOR * np.eye(len(lags)), upper=True)
        self._inverse = np.linalg.inv(self._factor)
        self._fit = self._whitened(covariance[targets[:, :, None], 0, variables, lags]).mT
        explained = (self._fit**2).sum(axis=1)
        self._unexplained = covariance[targets, 0, targets, 0] + NOISE_FLOOR - explained

    def gc(self, cross: np.ndarray, auto: np.ndarray) -> np.ndarray:
        """(source, model, target), from the covariances that `LaggedProducts` gives."""
        n_sources, n_models, lags = len(cross), len(self.given), slice(1, self.order + 1)
        by_variable = cross[:, lags].transpose(2, 0, 1, 3)
        past = by_variable[self.given, :, :, lags].transpose(0, 2, 3, 1, 4)
        shared = self._whitened(past.reshape(n_models, n_sources * self.order, -1))
        link = by_variable[self.targets, :, :, 0].transpose(0, 2, 3, 1)
        link = link - (shared @ self._fit).reshape(link.shape)
        shared = shared.reshape(n_models, n_sources, self.order, -1)
        own = auto[:, lags, lags] - shared @ shared.mT + NOISE_FLOOR * np.eye(self.order)
        weights = link / own if self.order == 1 else np.linalg.solve(own, link)
        gain = (link * weights).sum(axis=2).swapaxes(0, 1)
        left = np.clip(self._unexplained - gain, NOISE_FLOOR / 2, self._unexplained)
        return np.log(self._unexplained / left)

    def _whitened(self, covariances: np.ndarray) -> np.ndarray:
        """Turn covariances with the regressors into coordinates in an orthonormal basis of them."""
        coordinates = covariances @ self._inverse
        # One refinement makes this as accurate as a triangular solve, which cannot be batched.
        return coordinates + (covariances - coordinates @ self._factor) @ self._inverse


class SubjectModels:
    """The regressions of every ordered pair of one subject's variables.

    `order` is one number, or a [source, target] matrix whose diagonal is ignored; all pairs use
    the rows of the highest. `observed` is their GC, [source, target].
    """

    def __init__(self, series: Series, order: int | np.ndarray, conditioning: str) -> None:
        self._series, self._conditional = series, conditioning == "full"
        self._orders = np.broadcast_to(order, (series.n_variables,) * 2)
        highest = int(self._orders[~np.eye(series.n_variables, dtype=bool)].max())
        if series.n_variables * (highest + 1) > MOST_COLUMNS:
            raise InputError(
                f"{series.n_variables} variables at lags 0 to {highest} are past the limit of "
                f"{MOST_COLUMNS} columns. Check that time runs down the rows, or use fewer regions."
            )
        n_predictors = series.n_variables if self._conditional else 2
        fewer = "choose fewer regions, or use the partial conditioning of gcbook.granger"
        residual_dof(len(usable_rows(series.keep, highest)), n_predictors, highest, fewer)
        self._products = LaggedProducts(series, highest)
        self._covariance, _ = self._products.cross(self._products.values)
        _refuse_repeats(self._covariance[:, 0, :, 0], series, self._conditional)
        self.observed = self._all_pairs(self._covariance)

    def reversed(self) -> np.ndarray:
        """GC of the series played backwards, which keeps the windows and turns their lags round."""
        return self._all_pairs(self._covariance[:, ::-1, :, ::-1])

    def _all_pairs(self, covariance: np.ndarray) -> np.ndarray:
        gc = np.zeros(self._orders.shape)
        if self._conditional:
            for source, cross in enumerate(covariance[:, None]):
                for models in self._without(source, covariance):
                    gc[source, models.targets] = models.gc(cross, cross[:, :, source])[0]
            return gc
        # A pair's restricted model holds only its target, so all sources share it.
        orders = np.where(np.eye(len(gc)), 0, self._orders)
        for order in np.unique(orders[orders > 0]):
            wanted = orders == order
            sources, targets = (np.flatnonzero(wanted.any(axis)) for axis in (1, 0))
            models = _Restricted(covariance, order, targets[:, None], targets[:, None])
            size = max(_BATCH // covariance[0].size, 1)
            for batch in np.split(sources, range(size, len(sources), size)):
                cross = covariance[batch]
                cross[np.arange(len(batch)), :, batch] = 0  # no variable is its own source
                found = models.gc(cross, covariance[batch, :, batch])[..., 0]
                pairs = np.ix_(batch, targets)
                gc[pairs] += np.where(wanted[pairs], found, 0)
        return gc

    def null(self, source: int, kind: str, n: int, rng: np.random.Generator) -> np.ndarray:
        """GC (surrogate, target) with `source` replaced by each of `n` surrogates."""
        signal = self._products.values[source]
        starts = np.cumsum([len(run) for run in self._series.runs])[:-1]
        draw = surrogates_of(np.split(signal, starts), kind)
        restricted = self._without(source, self._covariance)
        gc = np.zeros((n, self._series.n_variables))
        size = max(_BATCH // max(len(signal), self._covariance[0].size), 16)
        for batch in np.split(gc, range(size, n, size)):
            surrogates = draw(len(batch), rng)
            cross, means = self._products.cross(surrogates)
            auto = self._products.auto(surrogates, means)
            for models in restricted:
                batch[:, models.targets] = models.gc(cross, auto)
        return gc

    def source_streams(self, seed: object) -> list[np.random.Generator]:
        """One generator a variable, dealt out by its values and not by its place or units."""
        values = self._products.values
        signature = np.abs(values @ np.cos(np.arange(values.shape[1])))
        dealt = streams(seed, len(values))
        return [dealt[rank] for rank in signature.argsort().argsort()]

    def _without(self, source: int, covariance: np.ndarray) -> list[_Restricted]:
        others = np.delete(np.arange(len(covariance)), source)
        orders = self._orders[source, others]
        restricted = []
        for order in np.unique(orders):
            targets = others[orders == order]
            if self._conditional:
                restricted.append(_Restricted(covariance, order, others[None], targets[None]))
            else:
                alone = targets[:, None]
                restricted.append(_Restricted(covariance, order, alone, alone))
        return restricted


def own_orders(series: Series, max_order: int) -> np.ndarray:
    """Each variable's own autoregressive order by BIC, no higher than a pair's model can afford.

    This is `select_order(conditioning="own")` from correlations, which suits long runs, and with
    the noise floor, which suits interpolated ones.
    """
    order = affordable_order(series, max_order, 2, rows_each=3)
    residual_dof(len(usable_rows(series.keep, order)), 2, order)
    products = LaggedProducts(series, order)
    present_last = np.roll(products.auto(products.values, products.means), -1, axis=(1, 2))
    last_row = np.linalg.cholesky(present_last + NOISE_FLOOR * np.eye(order + 1))[:, -1]
    unexplained = np.cumsum(last_row[:, :0:-1] ** 2, axis=1)[:, ::-1]
    penalty = np.arange(order) * np.log(products.n_rows) / products.n_rows
    return (np.log(np.maximum(unexplained, _PERFECT_FIT)) + penalty).argmin(axis=1) + 1


def _refuse_repeats(covariance: np.ndarray, series: Series, jointly: bool) -> None:
    spread = np.sqrt(np.maximum(np.diag(covariance), COLLINEAR))
    correlation = covariance / np.outer(spread, spread)
    if jointly:
        variances, axes = np.linalg.eigh(correlation)
        repeats = (np.abs(axes[:, variances < COLLINEAR]) > 1e-4).any(axis=1)
    else:
        repeats = (1 - correlation**2 < COLLINEAR).sum(axis=1) != 1
    if repeats.any():
        raise collinear(series.labels[column] for column in np.flatnonzero(repeats))
