"""Null distributions of a linear model's statistics, and p-values corrected over all of them.

The statistic is the share of a value's remainder that the tested term explains. It rises with F.
"""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from scipy import sparse, special

from gcbook.inference.components import label_components, largest_components
from gcbook.inference.estimates import column_tiles, remainder
from gcbook.inference.model_matrix import ModelMatrix, means_by
from gcbook.parallel import thread_map, tiles
from gcbook.series import unit_columns

Key = TypeVar("Key")

COLUMNS, _DRAWS = 512, 256  # a tile
_PRIOR_COLUMNS = 5  # of equal variance, which steady the weights where there are few columns
_TRIALS, _POWER = 100, 0.8  # behind a detectable effect
_TIE = 2e-5  # shares this close, in single precision, are equal


@dataclass(frozen=True)
class Family:
    """Statistics, and the largest of them in each draw. The first draw is the data as they are."""

    observed: np.ndarray
    largest: np.ndarray

    def p(self, values: np.ndarray) -> np.ndarray:
        """The share of draws that reach each value."""
        return 1 - np.searchsorted(np.sort(self.largest), values * (1 - _TIE)) / len(self.largest)


@dataclass(frozen=True)
class Scan:
    """One set of values under every draw: singly, as a whole, and in components.

    `labels` numbers each value's component from 1. The rest serves `detectable`: the draws'
    tested `directions`, some columns' `errors`, and the `step` that an effect of 1 adds to one.
    """

    single: Family
    whole: Family
    components: Family
    labels: np.ndarray
    directions: np.ndarray
    errors: np.ndarray
    step: np.ndarray


def draw_rows(model: ModelMatrix, n: int, rng: np.random.Generator) -> np.ndarray:
    """Draw × row: a sign for each unit, or a place among the person's own rows, as an integer.

    If there are no more than `n` patterns of signs, each comes once, and the test is exact.
    """
    n_rows, n_units = len(model.units), model.units.max() + 1
    is_plain = not (model.compares_people or model.has_families)
    if model.within and is_plain and np.bincount(model.people).max() > 2:
        keys = np.vstack([np.arange(n_rows) / n_rows, rng.random((n, n_rows))])
        return np.argsort(model.people + keys, axis=1)
    if n_units <= np.log2(2 * n):
        flipped = (np.arange(2 ** (n_units - 1))[:, None] >> np.arange(n_units)) & 1
    else:
        flipped = np.vstack([np.zeros(n_units), rng.integers(0, 2, (n, n_units))])
    return 1.0 - 2 * flipped[:, model.units]


def scan(
    y: np.ndarray,
    model: ModelMatrix,
    draws: np.ndarray,
    joints: sparse.csr_array | None = None,
    forming_p: float = 0.01,
    signed: bool = True,
) -> Scan:
    """Test every column of `y`, each of which must vary, against the `draws`.

    Where people are compared, each is weighted by their precision. A draw changes the tested
    columns, and the covariates are then taken out of them again, so that every draw's statistic
    has the variance of the observed one (De Santis et al., 2025). With `joints`, columns with p
    under `forming_p` form components, of one sign if `signed`.
    """
    n_tested = model.tested.shape[1]
    scale, some = _precision(y, model), np.linspace(0, y.shape[1] - 1, _TRIALS).round().astype(int)
    sample, basis, triangle = remainder(y[:, some], model, scale)
    nuisance, tested = basis[:, :-n_tested], basis[:, -n_tested:]
    drawn = draws[:, :, None] * tested if draws.dtype.kind == "f" else tested[draws]
    axes, sizes, _ = np.linalg.svd(drawn - nuisance @ (nuisance.T @ drawn), full_matrices=False)
    directions = (axes * (sizes > 1e-6)[:, None]).mT.astype(np.float32)
    cut = special.betaincinv(n_tested / 2, model.dof / 2, 1 - forming_p)

    def unit(at: slice) -> np.ndarray:
        return unit_columns(remainder(y[:, at], model, scale)[0]).astype(np.float32, order="C")

    parts = thread_map(unit, tiles(y.shape[1], COLUMNS))
    largest, total, extent = explained(parts, directions, n_tested, joints, cut, signed)

    along = np.hstack([directions[0] @ part for part in parts])
    shares, labels = (along**2).sum(axis=0), np.zeros(y.shape[1], int)
    if joints is not None:
        sides = np.sign(along[0]) if signed and n_tested == 1 else 1
        labels = label_components((shares > cut) * sides, joints)
    return Scan(
        Family(shares, largest),
        Family(total[:1] / len(shares), total / len(shares)),
        Family(np.bincount(labels)[1:].astype(float), extent),
        labels,
        directions,
        sample - tested @ (tested.T @ sample),
        tested @ triangle[-n_tested:, -1],
    )


def explained(
    parts: list[np.ndarray],
    directions: np.ndarray,
    n_tested: int,
    joints: sparse.csr_array | None = None,
    cut: float = 1.0,
    signed: bool = True,
) -> np.ndarray:
    """For each draw: the largest share, their sum, and the largest component of those over `cut`.

    `parts` are the values as unit columns, `COLUMNS` at a time. `directions` is (draw, column,
    row), and its last `n_tested` columns are the term's. What others explain is set aside first.
    """
    n_columns = sum(part.shape[1] for part in parts)

    def batch(draws: slice) -> np.ndarray:
        rows, n = directions[draws].reshape(-1, directions.shape[2]), len(directions[draws])
        found = np.zeros((3, n))
        sides = np.zeros((n, 0 if joints is None else n_columns), np.int8)
        for columns, values in zip(tiles(n_columns, COLUMNS), parts, strict=True):
            products = (rows @ values).reshape(n, -1, values.shape[1])
            squares = np.square(products)
            shares = squares[:, -1] if n_tested == 1 else squares[:, -n_tested:].sum(axis=1)
            if directions.shape[1] > n_tested:
                shares /= np.maximum(1 - squares[:, :-n_tested].sum(axis=1), 1e-10)
            np.maximum(found[0], shares.max(axis=1), out=found[0])
            found[1] += shares.sum(axis=1)
            if joints is not None:
                sides[:, columns] = shares > cut
                if signed and n_tested == 1:
                    sides[:, columns] *= 1 - 2 * (products[:, -1] < 0).view(np.int8)
        if joints is not None:
            found[2] = largest_components(sides, joints)
        return found

    return np.hstack(thread_map(batch, tiles(len(directions), _DRAWS), "Permutations"))


def joint_p(families: Mapping[Key, Family]) -> dict[Key, np.ndarray]:
    """p-values with one family-wise level over all the families, from the same draws.

    Each statistic is ranked in its own family, and set against each draw's best rank in any.
    """
    best = _best_ranks(families)
    return {
        name: np.searchsorted(best, _rank(own, own.observed * (1 - _TIE)), "right") / len(best)
        for name, own in families.items()
    }


def detectable(
    families: Mapping[Key, Family], name: Key, own: Scan, dof: int, alpha: float
) -> float:
    """The effect that would pass `joint_p` in 80% of one family's columns; NaN if none would.

    It is planted in the columns' own residuals and tested against the same draws, since in a small
    group the draws keep much of an effect.
    """
    best = _best_ranks(families)
    largest = own.single.largest
    allowed = (
        np.searchsorted(best, _rank(families[name], largest), "right") < alpha * len(best)
    ).sum()
    spread, length = np.linalg.norm(own.errors, axis=0) / np.sqrt(dof), np.linalg.norm(own.step)
    luck = special.ndtri((np.arange(_TRIALS) * 37 % _TRIALS + 0.5) / _TRIALS) * spread / length
    of_errors, of_step = own.directions @ own.errors.astype(np.float32), own.directions @ own.step

    def is_found(effect: float) -> bool:
        size = (effect + luck).astype(np.float32)
        products = of_errors + of_step[:, :, None].astype(np.float32) * size
        shares = (products**2).sum(axis=1) / (dof * spread**2 + (size * length) ** 2)
        reached = np.maximum(shares[1:], largest[1:, None]) >= shares[0] * (1 - _TIE)
        return bool(np.mean(reached.sum(axis=0) < max(allowed, 1)) >= _POWER)

    effects = np.median(spread) / length * np.geomspace(1, 100, 128)
    first = (
        bisect_left(effects, True, key=is_found)
        if spread.all() and alpha * len(best) > 1
        else len(effects)
    )
    return float(effects[first]) if first < len(effects) else np.nan


def _best_ranks(families: Mapping[Key, Family]) -> np.ndarray:
    """Each draw's best rank in any family, sorted."""
    return np.sort(np.min([_rank(own, own.largest) for own in families.values()], axis=0))


def _rank(family: Family, values: Any) -> np.ndarray:
    """The p-value, with ties between families broken by how far a value stands out."""
    z = (values - np.median(family.largest)) / (family.largest.std() or 1)
    return family.p(values) - np.arctan(z) / (4 * len(family.largest))


def _precision(y: np.ndarray, model: ModelMatrix) -> np.ndarray | None:
    """Each row's scale: 1 over the root of its person's mean squared residual, over all columns."""
    if not model.compares_people:
        return None
    basis = remainder(y[:, :0], model)[1]
    free = 1 - (basis[:, : -model.tested.shape[1]] ** 2).sum(axis=1)
    if model.within:
        free -= 1 / np.bincount(model.people)[model.people]

    def squared(at: slice) -> np.ndarray:
        return (unit_columns(remainder(y[:, at], model)[0]) ** 2).sum(axis=1)

    squares = len(y) * np.sum(thread_map(squared, column_tiles(y)), axis=0)
    squares, free = means_by(np.column_stack([squares, free]), model.people).T
    relative = squares * free.mean() / np.maximum(free, 1e-8) + _PRIOR_COLUMNS
    return np.where(free > 1e-8, relative / (y.shape[1] + _PRIOR_COLUMNS), 1)[model.people] ** -0.5
