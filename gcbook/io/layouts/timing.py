"""Settle a run's repetition time: the parameter, then the sidecar, then the header."""

import math
from pathlib import Path

from gcbook.checks import LONGEST_TR, check_tr
from gcbook.errors import InputError
from gcbook.io.images import Header


def same_tr(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=2e-3)


def settle_tr(
    path: Path, stated: dict[str, float | None], header: Header | None
) -> tuple[float, list[str]]:
    """The TR in seconds, and a note on each source that disagrees.

    `stated` gives the TR by the name of its source, the most trusted first.
    """
    sources = {source: tr for source, tr in stated.items() if tr is not None}
    if header and header.tr:
        in_ms = not header.tr_has_unit and header.tr > LONGEST_TR
        seconds = float(f"{header.tr / 1000 if in_ms else header.tr:.6g}")
        if not sources and seconds == 1:
            raise InputError(
                f"The header of {path} gives a TR of exactly 1 s, which many programs write when "
                "they do not know it. Set the parameter tr, in seconds (to 1, if that is right)."
            )
        sources["the image header"] = seconds
    if not sources:
        raise InputError(
            f"Nothing gives the repetition time of {path}. Set the parameter tr, in seconds."
        )
    source, tr = next(iter(sources.items()))
    try:
        check_tr(tr)
    except InputError as error:
        raise InputError(
            f"For {path}, {source} is wrong, or needs the parameter tr: {error}"
        ) from None
    notes = [
        f"The TR is taken as {tr:g} s from {source}, but {other} says {value:g} s"
        for other, value in sources.items()
        if not same_tr(tr, value)
    ]
    if source == "the image header" and header and not header.tr_has_unit:
        notes.append(f"The TR is taken as {tr:g} s from a header that states no unit")
    return tr, notes
