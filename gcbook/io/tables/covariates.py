"""What the numbers in a table of subjects mean: scores, categories, or missing-value codes."""

import re
from typing import Any

import pandas as pd

_SURE_CODES = (-99999, -9999, -999)
_CODES = (*_SURE_CODES, -99, -9, -1, 99, 777, 888, 999, 7777, 8888, 9999, 99999)
_CATEGORY = re.compile(
    r"(scan|imaging|mri|study|acquisition|test)?"
    r"(site|scanner|cent(er|re)|cohort|batch|sex|gender|race|ethnicity|diagnosis|dx|group|protocol"
    r"|study|hospital|clinic|manufacturer|vendor|family|genotype|condition|subtype|country)+"
    r"(id|no|nr|num|number|code|type|model|label|index|idx)?"
)


def missing_codes(values: pd.Series) -> pd.Series:
    """Flag the usual codes for a missing value, where they lie far from the real values."""
    others = values[values.notna() & ~values.isin(_CODES)]
    low, high = others.min(), others.max()
    if others.nunique() < 2:
        return values.isin(_SURE_CODES)
    is_far = (values < low - 2 * (high - low)) | (values > high + 2 * (high - low))
    is_impossible = (values < 0) & (low >= 0)
    is_sure = values.isin(_SURE_CODES) & (values < 2 * low)
    is_code = values.isin(_CODES) & ((values != -1) | (low >= 3))  # −1 also ends many scales
    return is_code & (is_far | is_impossible | is_sure)


def is_numbered_category(name: Any, values: pd.Series) -> bool:
    """Whether whole numbers under a name such as site stand for three or more categories."""
    named = _CATEGORY.fullmatch(re.sub(r"[\W_]", "", str(name).casefold()))
    return bool(named and values.nunique() > 2 and (values.dropna() % 1 == 0).all())


def as_categories(values: pd.Series) -> pd.Series:
    """Numbers as the names of categories."""
    return values.map(lambda number: f"{number:.15g}", na_action="ignore").astype(object)
