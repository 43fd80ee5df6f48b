"""The errors and the warning that gcbook raises, and pieces of their messages."""

import difflib
from collections.abc import Iterable

OLD_COPY = (
    "This notebook was copied from gcbook 0.1.0, and its cells call gcbook.chapters, which was "
    "internal and is gone. Copy the chapter again from this version and carry your changes over, "
    "or pass your values to `gcbook run CHAPTER`: parameter files and saved results still work."
)
PARTIAL_COPY = (
    "`data` is set, but this notebook has no cell that reads it, and analyses the book's example "
    "instead. Copy the chapter again from this version, or load the study with "
    "`gcbook.load_study(data, **report.study_options)`."
)


class InputError(ValueError):
    """Input that cannot be analysed. The message names the cause and the remedy."""


class InputWarning(UserWarning):
    """Input that was analysed, but whose result needs care."""


class NotebookError(RuntimeError):
    """A notebook or the book's rendering failed for a reason other than bad input."""


def suggest(name: object, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the closest known name, or an empty string."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = difflib.get_close_matches(str(name).lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""


def listing(items: Iterable[object], most: int = 5) -> str:
    """Join the first few items for a message, and count the rest."""
    words = [repr(item) if isinstance(item, str) else str(item) for item in items]
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def collinear(labels: Iterable[object], why: str = "") -> InputError:
    """The refusal of variables that repeat one another's signal."""
    names = list(labels)
    who = f"Columns {listing(names)} are" if len(names) > 1 else f"Column {listing(names)} is"
    return InputError(
        f"{who} collinear: {why or 'one is a copy or a weighted sum of the others'}. Drop one. If "
        "global-signal regression or filtering caused this, lower the order, or use partial "
        "conditioning on fewer variables."
    )


def counted(number: int, noun: str) -> str:
    """For example: 1 subject, 7 subjects."""
    return f"{number} {noun}" + ("" if number == 1 else "s")
