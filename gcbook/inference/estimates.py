"""A linear model's effects, intervals and parametric p-values, at many values at once."""

from itertools import combinations

import numpy as np
from scipy import sparse, special

from gcbook.causality.results import fdr
from gcbook.inference.model_matrix import ModelMatrix, centred
from gcbook.parallel import thread_map, tiles

_FLAT = 1e-10  # a value whose residuals are this small beside it does not vary
_EXACT = 1e-15
_TILE = 250_000  # values


def remainder(
    y: np.ndarray, model: ModelMatrix, scale: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """What the covariates leave of `y`, an orthonormal basis, and its triangular factor.

    The basis ends with the tested columns. Each row is first multiplied by its `scale`, which must
    be the same for all of a person's rows.
    """
    y, columns = np.asarray(y, float), np.column_stack([model.covariates, model.tested])
    if model.blocks is not None:
        y = centred(y, model.blocks)
    if model.blocks is not None and not model.within:
        columns = np.column_stack([np.ones(len(y)), columns])
    if scale is not None:
        y, columns = y * scale[:, None], columns * scale[:, None]
    basis, triangle = np.linalg.qr(columns)
    nuisance = basis[:, : -model.tested.shape[1]]
    return y - nuisance @ (nuisance.T @ y), basis, triangle


def estimates(y: np.ndarray, model: ModelMatrix, robust: bool) -> tuple[np.ndarray, np.ndarray]:
    """Effect, low, high, statistic, p and FDR of each column of `y`, and which columns vary.

    The effect is by ordinary least squares. `robust` errors let the model's units differ in
    variance, and the rows of a unit depend on each other.
    """
    n_tested = model.tested.shape[1]
    _, basis, triangle = remainder(y[:, :0], model)
    tested, inverse = basis[:, -n_tested:], np.linalg.inv(triangle[-n_tested:, -n_tested:])
    sandwich = _sandwich(basis, n_tested, model.units) if robust else None
    loads, dof = sandwich or (None, model.dof)
    found, varies = np.ones((6, y.shape[1])), np.empty(y.shape[1], bool)

    def fill(at: slice) -> None:
        own = np.asarray(y[:, at], float)
        left, size = remainder(own, model)[0], np.linalg.norm(own, axis=0)
        along, length = tested.T @ left, np.linalg.norm(left, axis=0)
        varies[at] = (length > _FLAT * size) & (np.ptp(own, axis=0) > _FLAT * size)
        left -= tested @ along
        if loads is None:
            covariance = np.einsum("ij,ij->j", left, left)[:, None, None] / dof * np.eye(n_tested)
        else:
            scores = (loads @ left).reshape(n_tested, -1, left.shape[1])
            covariance = np.einsum("sgc,tgc->cst", scores, scores)
        floor = np.where(varies[at], _EXACT * length**2 / model.dof, 1)[:, None, None]
        solved = np.linalg.solve(covariance + floor * np.eye(n_tested), along.T[:, :, None])
        f = varies[at] * (solved[:, :, 0] * along.T).sum(axis=1) / n_tested
        effect, contrast = _effect(along, inverse)
        error = np.sqrt(np.einsum("ci,cij,cj->c", contrast, covariance, contrast))
        margin = error * np.sqrt(n_tested * special.fdtri(n_tested, dof, 0.95))
        statistic = f if n_tested > 1 else np.copysign(np.sqrt(f), effect)
        p = special.fdtrc(n_tested, dof, f)
        found[:5, at] = effect, effect - margin, effect + margin, statistic, p

    thread_map(fill, column_tiles(y))
    if varies.any():
        found[5, varies] = fdr(found[4, varies])
    return found, varies


def column_tiles(y: np.ndarray) -> list[slice]:
    """Parts of `y` that are small enough to copy in double precision."""
    return tiles(y.shape[1], max(_TILE // len(y), 1))


def _effect(along: np.ndarray, inverse: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The coefficient, or the widest difference of levels, and the contrast that gives it."""
    levels = np.vstack([np.zeros(len(inverse)), inverse])
    contrasts = np.array([later - first for first, later in combinations(levels, 2)])
    differences = contrasts @ along
    widest = np.abs(differences).argmax(axis=0)
    effect = np.take_along_axis(differences, widest[None], axis=0)[0]
    return np.abs(effect) if len(inverse) > 1 else effect, contrasts[widest]


def _sandwich(
    basis: np.ndarray, n_tested: int, units: np.ndarray
) -> tuple[sparse.csr_array, float] | None:
    """From errors to the units' scores, whose products are the tested coordinates' covariance.

    This is Bell and McCaffrey's (2002) estimator, with Pustejovsky and Tipton's (2018) Hotelling
    approximation to the degrees of freedom, which come second. For two groups it gives Welch's t.
    None if one unit alone carries the term, so that nothing tells its variance.
    """
    loads = np.zeros((n_tested, units.max() + 1, len(units)))  # term × unit × row
    for unit in range(units.max() + 1):
        rows = basis[units == unit]
        sizes, axes = np.linalg.eigh(np.eye(len(rows)) - rows @ rows.T)
        root = np.where(sizes > 1e-8, np.maximum(sizes, 1e-8) ** -0.5, 0)
        loads[:, unit, units == unit] = ((axes * root) @ axes.T @ rows[:, -n_tested:]).T
    left = loads - loads @ basis @ basis.T
    overlap = np.array([[first @ second.T for second in left] for first in left])
    own = np.einsum("ssgh->sgh", overlap)
    if np.einsum("sgg->s", own).min() < 0.99:
        return None
    spread = (overlap * overlap.swapaxes(0, 1)).sum() + (own.sum(axis=0) ** 2).sum()
    worth = max(n_tested * (n_tested + 1) / spread, n_tested)
    dof = worth - n_tested + 1
    return sparse.csr_array(loads.reshape(-1, len(units)) * np.sqrt(worth / dof)), dof
