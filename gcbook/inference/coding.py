"""How a column of the participants table enters a model: as a number, or as levels."""

import difflib
import re
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io.files import caution
from gcbook.io.tables.covariates import as_categories, is_numbered_category, missing_codes
from gcbook.io.tables.metadata import level_key, one_spelling

_ALIKE = 0.8  # the share of their letters that two spellings of one word have in common
_RARE = 2  # people, in a level that may be a slip


def as_term(column: pd.Series, categories: bool = False) -> pd.Series:
    """A column as floats, or as a pandas category with one spelling a level. Gaps stay gaps.

    Numbers are levels if `categories` says so, or under a name such as site.
    """
    column = column.infer_objects()
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.cat.remove_unused_categories()
    if column.dtype.kind not in "iuf":
        column = _text_or_numbers(column, categories)
    if column.dtype.kind in "iuf":
        column = column.astype(float).replace([np.inf, -np.inf], np.nan)
        if (is_code := missing_codes(column)).any():
            raise missing_code(column.name, column[is_code].to_dict())
        if not (categories or is_numbered_category(column.name, column)):
            return column
        column = as_categories(column)
    return column.astype(pd.CategoricalDtype(levels_of(column.dropna())))


def levels_of(column: pd.Series) -> list[Any]:
    """A category's own order; otherwise alphabetical, with ses-2 before ses-10."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return list(column.cat.remove_unused_categories().cat.categories)

    def natural(level: Any) -> list[Any]:
        parts = re.split(r"(\d+)", str(level).casefold())
        return [int(part) if number % 2 else part for number, part in enumerate(parts)]

    return sorted(sorted(column.unique(), key=str), key=natural)


def model_columns(column: pd.Series) -> np.ndarray:
    """One column for a number, and one for each level but the first."""
    column = column.infer_objects()
    if column.dtype.kind in "iuf":
        if not np.isfinite(column.to_numpy(float)).all():
            raise InputError(f"Column {column.name!r} holds an infinite value. Repair it.")
        return column.to_numpy(float)[:, None]
    return (
        np.array([column == own for own in levels_of(column)[1:]], float).reshape(-1, len(column)).T
    )


def in_words(column: pd.Series) -> str:
    """How a column is coded, and its range."""
    if column.dtype.kind in "iuf":
        return f"a number from {column.min():.4g} to {column.max():.4g}"
    counts = [f"{level}: {(column == level).sum()}" for level in levels_of(column.dropna())]
    return f"{len(counts)} categories ({', '.join(counts[:12])}{', …' if counts[12:] else ''})"


def missing_code(name: Any, codes: Mapping[Any, float]) -> InputError:
    """The refusal of a column that holds these codes, by subject."""
    return InputError(
        f"Column {name!r} is {min(codes.values()):g} for {listing(codes)}, which is a code for "
        "a missing value. Fill it in, or leave them out with `exclude_subjects`. If it is a real "
        "score, add 0.001 to it."
    )


def refuse_stray_text(column: pd.Series) -> None:
    """Refuse text, such as "89+", among what are plainly scores."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return
    known = column.dropna()
    numbers = pd.to_numeric(known, errors="coerce")
    text = known[numbers.isna()]
    is_scores = len(text) < len(known) / 2 or numbers.nunique() > max(2, text.nunique())
    if len(text) and is_scores and not is_numbered_category(column.name, numbers):
        cells = listing((f"{cell} for {subject}" for subject, cell in text.items()), 3)
        raise InputError(
            f"Column {column.name!r} mixes numbers with text: {cells}. Write a number or n/a "
            "there. If all its values are names of categories, list it in `categorical`."
        )


def _text_or_numbers(column: pd.Series, categories: bool) -> pd.Series:
    text = column.astype(object).map(lambda cell: str(cell).strip() or None, na_action="ignore")
    if not categories:
        refuse_stray_text(text)
        numbers = pd.to_numeric(text, errors="coerce")
        if numbers.count() == text.count() and numbers.nunique() > max(len(text) / 3, 4):
            return numbers  # A few numbers written as text are the names of categories.
    text = text.astype(object)
    text[text.notna()] = one_spelling(text.dropna(), level_key)
    if not categories:
        doubt_spellings(text)
    return text


def doubt_spellings(column: pd.Series) -> None:
    """Warn of a rare level that looks like a slip for another, such as "contrl"."""
    counts = column.value_counts()
    for usual, rare in combinations(counts.index if len(counts) <= 12 else [], 2):
        first, second = str(usual).casefold(), str(rare).casefold()
        is_series = first[:-1] == second[:-1] or re.search(r"\d", first + second)  # site A, site B
        is_alike = difflib.SequenceMatcher(None, first, second).ratio() >= _ALIKE
        is_short = first.startswith(second) or second.startswith(first)
        if 0 < counts[rare] <= _RARE < counts[usual] and not is_series and (is_alike or is_short):
            caution(
                f"Column {column.name!r} is {rare!r} for {listing(column.index[column == rare])}, "
                f"which counts as a level of its own. If it means {usual!r}, spell it so."
            )
