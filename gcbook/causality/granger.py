"""Pairwise, fully conditioned and partially conditioned Granger causality."""

import warnings
from typing import Any

import numpy as np
from scipy import linalg

from gcbook.arguments import check_choice, check_count
from gcbook.causality.bases import (
    check_stochastic,
    collinear_error,
    eliminate,
    extend,
    orthonormalise,
    own_bases,
)
from gcbook.causality.effective import Rows, effective_dof, inflation, is_effective, warn_of_f_test
from gcbook.causality.information import rank_variables
from gcbook.causality.lagged import Design, lagged
from gcbook.causality.results import GrangerResult, tested
from gcbook.errors import InputError, InputWarning
from gcbook.jit import kernel
from gcbook.parallel import thread_map, tiles
from gcbook.series import COLLINEAR, Series, as_series

CONDITIONING = ("none", "full", "informative")

# The inner products of this many lagged columns take 3 GiB.
MOST_COLUMNS = 20_000

# The share of a target's variance below which a perfect fit is rounding error.
_EXACT = 1e-16

# Lagged columns along the side of a tile.
_TILE = 256

# GC, and its inflation if the test is the effective one.
_Fit = tuple[np.ndarray, np.ndarray | None]


def granger(
    x: Any,
    order: int = 1,
    conditioning: str = "none",
    n_conditioning: int = 10,
    *,
    test: str = "f",
    keep: Any = None,
) -> GrangerResult:
    """Granger causality from every variable to every other, with a test of each link.

    The value is ln(RSS restricted / RSS full). Both regressions hold one intercept and the
    target's own past; the full one adds the source's past. A significant link says that two
    variables are linked, not that one leads: a second noisy view of a shared signal also improves
    a prediction. `lead_test` tests that.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs. Runs share the intercept, so
        centre each first if their baselines differ.
    order
        The number of lags.
    conditioning
        "none" for each pair alone, "full" for all other variables, or "informative" for those
        that say most about the source (PCGC-d; Marinazzo et al., 2012).
    n_conditioning
        How many "informative" conditions on; all the others if there are fewer. Where the target
        is among them, the next in rank takes its place.
    test
        "f" assumes white residuals. BOLD's are not, so it finds too many links, and on low-passed
        series far too many, which it warns of. "effective" counts each pair's effective degrees of
        freedom, and is the one to use on fMRI.
    keep
        One boolean a volume, False where it is censored. No lag spans a censored volume.

    Returns
    -------
    GrangerResult
        `gc`, `f` and `p`, each [source, target].
    """
    check_choice(conditioning, "conditioning", CONDITIONING)
    n_conditioning = check_count(n_conditioning, "n_conditioning", minimum=0)
    series = as_series(x, keep)
    _check_size(series.n_variables, check_count(order, "order"))
    design = lagged(series, order)
    others = design.n_variables - 2
    given, method = {
        "none": (0, "pairwise"),
        "full": (others, "fully conditioned"),
        "informative": (min(n_conditioning, others), "conditioned on {} informative"),
    }[conditioning]
    dof = design.residual_dof(given + 2)
    bases = own_bases(design)
    check_stochastic(design, bases)
    _warn_of_baselines(series)
    rows = Rows(series, design.order) if is_effective(test) else None
    if rows is None:
        warn_of_f_test(series)
    gc, inflated = (
        _full(design, bases, rows) if given == others else _partial(design, bases, given, rows)
    )
    left = dof if inflated is None else effective_dof(inflated, design.n_rows, dof)
    return tested(gc, left, design.labels, design.order, method.format(given), test)


def _check_size(n_variables: int, order: int) -> None:
    if n_variables * order > MOST_COLUMNS:
        raise InputError(
            f"{n_variables} variables × order {order} is past the limit of {MOST_COLUMNS} for a "
            "dense matrix. Check that time runs down the rows; for voxels, use granger_density."
        )


def _warn_of_baselines(series: Series) -> None:
    if len(series.runs) == 1:
        return
    runs = [run[mask] for run, mask in zip(series.runs, series.keep, strict=True) if mask.sum() > 9]
    if len(runs) < 2:
        return
    step = np.ptp([run.mean(axis=0) for run in runs], axis=0)
    if (step > 3 * np.max([run.std(axis=0) for run in runs], axis=0)).any():
        warnings.warn(
            "The runs' baselines differ by more than 3 SD, which looks like Granger causality. "
            "Subtract each run's mean first.",
            InputWarning,
            stacklevel=3,
        )


def _full(design: Design, bases: np.ndarray, rows: Rows | None) -> _Fit:
    """One regression serves all pairs: dropping a source costs its whitened coefficients."""
    order, size = design.order, design.n_variables
    q, r = np.linalg.qr(bases[:-1].transpose(2, 1, 0).reshape(design.n_rows, -1))
    repeated = np.flatnonzero(np.diag(r) ** 2 <= COLLINEAR)
    if len(repeated):
        raise collinear_error(design, np.arange(repeated[0] // order + 1))
    fitted = q.T @ bases[-1].T
    residuals = bases[-1].T - q @ fitted
    rss = np.maximum((residuals**2).sum(axis=0), _EXACT)
    inverse = linalg.solve_triangular(r, np.eye(len(r))).reshape(size, order, -1)
    directions = np.linalg.qr(inverse.transpose(0, 2, 1))[0].transpose(0, 2, 1)
    explained = (directions.reshape(size * order, -1) @ fitted).reshape(size, order, size)
    gc = np.log1p((explained**2).sum(axis=1) / rss)
    if rows is None or size == 2:  # two variables are just a pair
        return gc, _inflation(bases, np.empty((size, 0), int), rows)
    # Without a link, what the source explains belongs to the residual too.
    b, a = rows.of_sources(directions @ q.T), rows.of_targets((residuals / np.sqrt(rss)).T)
    share = -np.expm1(-gc)
    return gc, (1 - share) * inflation(b, a) + share * (1 + 2 * (b**2).sum(axis=1))[:, None]


def _partial(design: Design, bases: np.ndarray, n_given: int, rows: Rows | None) -> _Fit:
    size = design.n_variables
    if n_given:
        ranked = rank_variables(bases[:-1], n_given + 1)[0]
        columns = bases.reshape(-1, design.n_rows)
        gc = _conditioned(columns[:-size] @ columns.T, ranked, design.order)
    else:
        ranked, gc = np.empty((size, 0), int), _pairwise(bases)
    if np.isnan(gc.max()):
        source, target = np.argwhere(np.isnan(gc))[0]
        raise collinear_error(design, np.union1d(ranked[source], [source, target]))
    return gc, _inflation(bases, ranked[:, :n_given], rows)


def _pairwise(bases: np.ndarray) -> np.ndarray:
    """`_conditioned` with nothing given, in tiles that stay in the cache."""
    order, size, n_rows = len(bases) - 1, *bases.shape[1:]
    gc, parts = np.empty((size, size)), tiles(size, max(_TILE // order, 16))

    def fill(targets: slice) -> None:
        columns = bases[:, targets].reshape(-1, n_rows).T
        for sources in parts:
            products = bases[:-1, sources].reshape(-1, n_rows) @ columns
            products = products.reshape(
                order, sources.stop - sources.start, order + 1, -1
            ).swapaxes(1, 2)
            if sources == targets:
                np.einsum("abii->abi", products)[:] = 0
            gc[sources, targets] = _from_products(products[:, :-1], products[:, -1])

    thread_map(fill, parts)
    return gc


def _from_products(shared: np.ndarray, links: np.ndarray) -> np.ndarray:
    """GC from the source's lags times the target's (lag, lag, ...) and its residual (lag, ...)."""
    left = np.einsum("alst,blst->abst", shared, shared)
    np.negative(left, out=left)  # I + left is what the target's past leaves of the source's
    explained = 0.0
    for lag, link in enumerate(links):
        own, later = 1 + left[lag, lag], slice(lag + 1, None)
        own[own <= COLLINEAR] = np.nan
        explained += link**2 / own
        weights = left[later, lag] / own
        links[later] -= weights * link
        left[later, later] -= weights[:, None] * left[lag, later]
    return np.log1p(explained / np.maximum(1 - explained, _EXACT))


def _inflation(bases: np.ndarray, given: np.ndarray, rows: Rows | None) -> np.ndarray | None:
    """Each source counts for what its past adds to those of its row of `given`."""
    if rows is None:
        return None
    pasts = bases[:-1].swapaxes(0, 1)
    own = pasts.copy()
    for source, others in enumerate(given) if given.size else ():
        together = pasts[[*others, source]].reshape(1, -1, pasts.shape[2])
        own[source] = orthonormalise(together)[0][0, -pasts.shape[1] :]
    return inflation(rows.of_sources(own), rows.of_targets(bases[-1]))


@kernel()
def _conditioned(gram: np.ndarray, ranked: np.ndarray, order: int) -> np.ndarray:
    """GC given all but the last of each source's ranked variables; NaN where collinear."""
    size, n_ranked = ranked.shape
    gc = np.zeros((size, size))
    factor = np.empty((n_ranked * order, gram.shape[1]))
    joint, scratch = np.empty((2 * order + 1, 2 * order + 1, size)), np.empty(size)
    columns = np.empty(2 * order + 1, np.int64)  # target's past, source's past, target's present
    for source in range(size):
        sound = True
        for row in range(len(factor)):
            column = row % order * size + ranked[source, row // order]
            sound &= extend(factor, row, column, gram[column])
        loadings = np.ascontiguousarray(factor.T)
        joint[:] = 0
        for target in range(size):
            # A chosen target is already conditioned on, and makes room for the last in rank.
            first, depth = 0, (n_ranked - 1) * order
            for rank in range(n_ranked - 1):
                if ranked[source, rank] == target:
                    first, depth = order, n_ranked * order
            for lag in range(order):
                joint[lag, lag, target] = 1
                columns[lag], columns[order + lag] = lag * size + target, lag * size + source
            columns[-1] = order * size + target
            for a in range(first, len(columns)):
                for b in range(first, a + 1):
                    i, j = (a, b) if a < 2 * order else (b, a)  # reads along the source's rows
                    value = gram[columns[i], columns[j]] if b < 2 * order else 1.0
                    for k in range(depth):
                        value -= loadings[columns[a], k] * loadings[columns[b], k]
                    joint[a, b, target] = value
        eliminate(joint, scratch)
        for target in range(size):
            if target != source:
                gc[source, target] = _last_block_gc(joint, target, order) if sound else np.nan
    return gc


@kernel(inline="always")
def _last_block_gc(joint: np.ndarray, target: int, order: int) -> float:
    explained = 0.0
    for pivot in range(2 * order):
        if joint[pivot, pivot, target] <= COLLINEAR:
            return np.nan
        if pivot >= order:
            explained += joint[-1, pivot, target] ** 2 / joint[pivot, pivot, target]
    return np.log1p(explained / max(joint[-1, -1, target], _EXACT))
