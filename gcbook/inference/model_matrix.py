"""Turn a table of subjects into the columns of a linear model, and refuse one that cannot fit."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from gcbook.errors import InputError, InputWarning, counted, listing, suggest
from gcbook.inference.coding import levels_of, model_columns
from gcbook.series import unit_columns

_SPANNED = 1e-8  # what is left of a unit column that repeats others
_CONFOUNDED = 0.8  # the share of the tested term that covariates explain


@dataclass(frozen=True)
class ModelMatrix:
    """The model, with the rows that belong together averaged.

    `cells` gives each row of the table its row in the model. `people` numbers the model's rows by
    person, and `units` by whatever is independent: families, or else people. `blocks` is `people`
    in a comparison within subjects; else it is all 0, or None if the mean is tested. `tested` and
    `covariates` are centred within the blocks, which fits their means, and `cancelled` names the
    covariates of which that leaves nothing.
    """

    cells: np.ndarray
    people: np.ndarray
    units: np.ndarray
    blocks: np.ndarray | None
    tested: np.ndarray
    covariates: np.ndarray
    term: str
    cancelled: tuple[str, ...]
    compares_people: bool  # the term sets some people against others

    @property
    def within(self) -> bool:
        return self.blocks is not None and bool(self.blocks.any())

    @property
    def has_families(self) -> bool:
        return bool(self.units.max() < self.people.max())

    @property
    def informing(self) -> np.ndarray:
        """Which rows bear on the term. Within subjects, a person at one value of it does not."""
        return np.bincount(self.people)[self.people] > self.within

    @property
    def dof(self) -> int:
        means = 0 if self.blocks is None else self.blocks.max() + 1
        return int(len(self.tested) - means - self.tested.shape[1] - self.covariates.shape[1])


def model_matrix(
    table: pd.DataFrame,
    terms: Sequence[str],
    covariates: Sequence[str],
    subject: str | None,
    *,
    cluster: str | None = None,
    within: bool = True,
) -> ModelMatrix:
    """Code the columns. A number is a slope; text, a boolean or a category has levels.

    No `terms` tests the mean, and two test their interaction. Without `within`, a term that varies
    within subjects is still compared across them all.
    """
    _check_columns(table, [name for name in (*terms, *covariates, subject) if name is not None])
    for name in (*covariates, *terms):
        if table[name].nunique() < 2 and name in terms:
            raise InputError(
                f"{name!r} is the same in every row. To test the mean, give test=None."
            )
        if table[name].nunique() < 2:
            raise InputError(f"The covariate {name!r} is the same in every row. Leave it out.")
    owners = np.arange(len(table)) if subject is None else pd.factorize(table[subject])[0]
    coded = {name: model_columns(table[name]) for name in (*covariates, *terms)}
    keys = np.column_stack([owners, *(coded[name] for name in terms)])
    _, firsts, cells = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    cells, people = cells.ravel(), owners[firsts]
    is_within = within and len(people) > people.max() + 1
    blocks = people if is_within else np.zeros(len(people), int)
    # What is fixed for a subject cancels in a comparison within subjects.
    columns = {name: _varying(means_by(own, cells), blocks) for name, own in coded.items()}
    tested, compares_people = np.ones((len(people), 1)), bool(terms) and not is_within
    if len(terms) == 1:
        tested = centred(coded[terms[0]][firsts], blocks)
        del columns[terms[0]]
    elif terms:
        first, second = (coded[name][firsts] for name in terms)
        products = (first[:, :, None] * second[:, None]).reshape(len(people), -1)
        tested = centred(products, blocks)
        compares_people |= not all(columns[name].size for name in terms)
    model = ModelMatrix(
        cells,
        people,
        people if cluster is None else pd.factorize(table[cluster])[0][firsts],
        blocks if terms else None,
        tested,
        np.column_stack([np.empty((len(people), 0)), *columns.values()]),
        _effect_in_words([table[name] for name in terms]),
        tuple(name for name in covariates if not columns[name].size),
        compares_people,
    )
    if model.dof < 1:
        raise InputError(
            f"{counted(people.max() + 1, 'subject')} are too few for a model of "
            f"{listing([*(terms or ['the mean']), *covariates])}: it needs {1 - model.dof} more "
            "rows. Add subjects, or use fewer covariates."
        )
    _check_rank(columns, tested, " × ".join(terms) or None)
    return model


def means_by(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """The mean of the rows of each group, in the order of the groups' numbers from 0."""
    rows = np.arange(len(groups))
    if np.array_equal(groups, rows):
        return values
    return (
        sparse.csr_array((np.ones(len(rows)), (groups, rows)))
        @ values
        / np.bincount(groups)[:, None]
    )


def centred(values: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """Each row less the mean of its block."""
    return values - (means_by(values, blocks)[blocks] if blocks.any() else values.mean(axis=0))


def _effect_in_words(columns: list[pd.Series]) -> str:
    contrasts = [_contrast(column.infer_objects()) for column in columns]
    if len(columns) < 2:
        return contrasts[0] if columns else "mean"
    return f"interaction of ({contrasts[0]}) with ({contrasts[1]})"


def _contrast(column: pd.Series) -> str:
    if column.dtype.kind in "iuf":
        return f"slope on {column.name}"
    first, *others = levels_of(column)
    if len(others) == 1:
        return f"{column.name}: {others[0]} − {first}"
    return f"{column.name}: any difference among {', '.join(map(str, [first, *others]))}"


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
        if name == test and n_covariates and "×" not in name:  # a product resembles its factors
            _warn_if_confounded(earlier[:, :n_covariates], names[:n_covariates], columns, name)


def _repeated(name: str, others: list[str], is_tested: bool) -> str:
    if not others:
        return (
            f"Some levels of {name!r} never occur in the same subject as the others, or not at "
            "all, so they cannot be compared. Choose `levels`, or analyse those subjects apart."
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
