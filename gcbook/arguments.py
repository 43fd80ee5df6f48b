"""Validators for scalar arguments."""

import math
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from gcbook.errors import InputError, listing, suggest

LONGEST_TR = 30.0


def check_count(value: Any, name: str, minimum: int = 1) -> int:
    """Accept a whole number of at least `minimum`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}.")
    return int(value)


def check_positive(value: Any, name: str) -> float:
    """Accept a finite number above zero."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a finite number above 0, not {value!r}.")
    return float(value)


def check_fraction(value: Any, name: str) -> float:
    """Accept a number strictly between 0 and 1, such as a significance level."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"{name} must lie between 0 and 1 (5% is 0.05), not {value!r}.")
    return float(value)


def check_tr(value: Any) -> float:
    """Accept a repetition time in seconds."""
    tr = check_positive(value, "tr (the repetition time in seconds)")
    if tr > LONGEST_TR:
        raise InputError(
            f"tr is {tr:g}, but it is in seconds and at most {LONGEST_TR:g}. "
            f"If you meant milliseconds, give {tr / 1000:g}."
        )
    return tr


def check_choice(value: Any, name: str, choices: Sequence[str]) -> str:
    """Accept one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(
            f"{name} must be one of {listing(choices, len(choices))}, not {value!r}."
            + suggest(value, choices)
        )
    return value


def check_version(found: Any, newest: int, subject: str) -> None:
    """Refuse a stored format that this release does not know."""
    if found not in range(1, newest + 1):
        raise InputError(
            f"{subject} has format version {found!r}, but this gcbook reads up to {newest}. "
            "Upgrade gcbook."
        )
