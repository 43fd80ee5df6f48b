"""Turn a table of subjects into the columns of a linear model, and refuse one that cannot fit."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.errors import InputError, InputWarning, counted, listing, suggest
from gcbook.series import unit_columns

_SPANNED = 1e-8  # what is left of a unit column that repeats others
_CONFOUNDED = 0.8  # the share of the tested term that covariates explain


@dataclass(frozen=True)
class Design:
    """The model, with the rows that belong together averaged.

    `cells` gives each row of the table its row in the model. `blocks` numbers the model's rows by
    subject if the term varies within subjects; else it is all 0, or None if the mean is tested.
    `tested` and `covariates` are centred within the blocks, which fits their means.
    """

    cells: np.ndarray
    blocks: np.ndarray | None
    tested: np.ndarray
    covariates: np.ndarray
    term: str

    @property
    def dof(self) -> int:
        means = 0 if self.blocks is None else self.blocks.max() + 1
        return int(len(self.tested) - means - self.tested.shape[1] - self.covariates.shape[1])


def build_design(
    table: pd.DataFrame, test: str | None, covariates: Sequence[str], subject: str | None
) -> Design:
    """Code the columns. A number is a slope; text, a boolean or a category has levels."""
    _check_columns(table, [name for name in (test, *covariates, subject) if name is not None])
    people = np.arange(len(table)) if subject is None else pd.factorize(table[subject])[0]
    if test is None:
        tested, term, cells = np.ones((len(table), 1)), "mean", people
    else:
        tested, term = _coded(table[test])
        cells = np.unique(np.column_stack([people, tested]), axis=0, return_inverse=True)[1].ravel()
    owner = means_by(people[:, None].astype(float), cells)[:, 0].round().astype(int)
    blocks = owner if len(owner) > people.max() + 1 else np.zeros(len(owner), int)
    columns = {name: means_by(_coded(table[name])[0], cells) for name in covariates}
    for name in covariates:
        if table[name].nunique() < 2:
            raise InputError(f"The covariate {name!r} is the same in every row. Leave it out.")
    # What is fixed for a subject cancels in a comparison within subjects.
    columns = {name: _varying(own, blocks) for name, own in columns.items()}
    tested = means_by(tested, cells)
    if test is not None:
        if table[test].nunique() < 2:
            raise InputError(
                f"{test!r} is the same in every row. To test the mean, give test=None."
            )
        tested = centred(tested, blocks)
    nuisance = np.column_stack([np.empty((len(tested), 0)), *columns.values()])
    design = Design(cells, None if test is None else blocks, tested, nuisance, term)
    if design.dof < 1:
        raise InputError(
            f"{counted(people.max() + 1, 'subject')} are too few for a model of "
            f"{listing([test or 'the mean', *covariates])}: it needs {1 - design.dof} more "
            "rows. Add subjects, or use fewer covariates."
        )
    _check_rank(columns, tested, test)
    return design


def means_by(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """The mean of the rows of each group, in the order of the groups' numbers from 0."""
    order, sizes = np.argsort(groups, kind="stable"), np.bincount(groups)
    return np.add.reduceat(values[order], np.cumsum(sizes) - sizes) / sizes[:, None]


def centred(values: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """Each row less the mean of its block."""
    return values - means_by(values, blocks)[blocks]


def levels_of(column: pd.Series) -> list[Any]:
    """A category's own order; otherwise alphabetical, with ses-2 before ses-10."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return list(column.cat.remove_unused_categories().cat.categories)

    def natural(level: Any) -> list[Any]:
        parts = re.split(r"(\d+)", str(level).casefold())
        return [int(part) if number % 2 else part for number, part in enumerate(parts)]

    return sorted(sorted(column.unique(), key=str), key=natural)


def _coded(column: pd.Series) -> tuple[np.ndarray, str]:
    """The model's columns for one of the table's, and what their effect is, in words."""
    column = column.infer_objects()
    if column.dtype.kind in "iuf":
        if not np.isfinite(column.to_numpy(float)).all():
            raise InputError(f"Column {column.name!r} holds an infinite value. Repair it.")
        return column.to_numpy(float)[:, None], f"slope on {column.name}"
    first, *others = levels_of(column)
    coded = np.array([column == level for level in others], float).reshape(-1, len(column)).T
    if len(others) == 1:
        return coded, f"{column.name}: {others[0]} − {first}"
    return coded, f"{column.name}: any difference among {', '.join(map(str, [first, *others]))}"


def _varying(columns: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    left = centred(columns, blocks)
    return left[:, np.abs(left).max(axis=0) > _SPANNED * np.abs(columns).max(axis=0)]


def _check_columns(table: pd.DataFrame, names: list[str]) -> None:
    for name in names:
        if name not in table.columns:
            raise InputError(
                f"The design has no column {name!r}."
                + (
                    suggest(name, map(str, table.columns))
                    or f" It has {listing(table.columns, 8)}."
                )
            )
        if names.count(name) > 1:
            raise InputError(f"Column {name!r} is named twice. Give it one role in the model.")
        if table[name].isna().any():
            raise InputError(
                f"Column {name!r} has no value for {listing(table.index[table[name].isna()])}. "
                "Fill it in, or leave those rows out."
            )


def _check_rank(covariates: dict[str, np.ndarray], tested: np.ndarray, test: str | None) -> None:
    """Add the columns one by one, and name those that an added one repeats."""
    names: list[str] = []
    earlier = np.empty((len(tested), 0))
    for name, columns in (covariates | ({} if test is None else {test: tested})).items():
        n_covariates = len(names)
        for column in unit_columns(columns).T:
            weights = np.linalg.lstsq(earlier, column)[0]
            if np.linalg.norm(column - earlier @ weights) < _SPANNED:
                involved = dict.fromkeys(np.compress(np.abs(weights) > 1e-6, names).tolist())
                raise InputError(_repeated(name, [n for n in involved if n != name], name == test))
            names, earlier = [*names, name], np.column_stack([earlier, column])
        if name == test and n_covariates:
            _warn_if_confounded(earlier[:, :n_covariates], names[:n_covariates], columns, name)


def _repeated(name: str, others: list[str], is_tested: bool) -> str:
    if not others:
        return (
            f"Some levels of {name!r} never occur in the same subject as the others, so they "
            "cannot be compared within subjects. Analyse those subjects separately."
        )
    if is_tested:
        return (
            f"{name!r} is confounded with {listing(others)}, which tells it exactly, so no effect "
            "of it is left to test. Leave that covariate out, or choose subjects who share it."
        )
    return f"The covariate {name!r} repeats {listing(others)} (collinear). Leave one of them out."


def _warn_if_confounded(
    covariates: np.ndarray, names: list[str], tested: np.ndarray, test: str
) -> None:
    basis = np.linalg.qr(tested)[0]
    share = np.linalg.norm(np.linalg.qr(covariates)[0].T @ basis, 2) ** 2
    chance = covariates.shape[1] / (len(tested) - 1)
    if (share - chance) / (1 - chance) > _CONFOUNDED:
        closeness = np.linalg.norm(covariates.T @ basis, axis=1)
        closest = dict.fromkeys(np.compress(closeness > closeness.max() / 2, names).tolist())
        warnings.warn(
            f"{test!r} is largely confounded with {listing(closest)}: the covariates explain "
            f"{share:.0%} of it. Its test has little power, and rests on the few who differ.",
            InputWarning,
            stacklevel=5,
        )
