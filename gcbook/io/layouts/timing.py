"""Settle a run's repetition time: the parameter, then the sidecar, then the header."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from gcbook.arguments import LONGEST_TR, check_tr
from gcbook.errors import InputError
from gcbook.io.files import caution, reading
from gcbook.io.images import Header

_SHORTEST_TR = 0.02  # The fastest fMRI, inverse imaging, takes 25 ms a volume.


def stated_tr(sidecar: dict[str, Any], path: Path) -> float | None:
    """RepetitionTime, or the step of an even VolumeTiming."""
    with reading(path, "a run with a sidecar of times in seconds"):
        steps = np.diff(np.array(sidecar.get("VolumeTiming", []), dtype=float))
        if len(steps) and np.ptp(steps) > 0.01 * steps.mean():
            raise InputError(
                f"By its sidecar's VolumeTiming, the volumes of {path} are {steps.min():g} to "
                f"{steps.max():g} s apart, so a lag has no one length. Give evenly spaced volumes."
            )
        tr = steps.mean() if len(steps) else sidecar.get("RepetitionTime")
        return None if tr is None else float(f"{float(tr):.9g}")


def start_time(sidecar: dict[str, Any], path: Path) -> float:
    """The time that the first volume stands for, on the clock of the events."""
    with reading(path, "a run with a sidecar of times in seconds"):
        return float(sidecar.get("StartTime", (sidecar.get("VolumeTiming") or [0])[0]))


def check_slices(sidecar: dict[str, Any]) -> None:
    corrected, times = sidecar.get("SliceTimingCorrected"), sidecar.get("SliceTiming")
    is_staggered = isinstance(times, list) and len(set(map(str, times))) > 1
    if corrected is False or (corrected is None and is_staggered):
        caution(
            f"Slice timing was not corrected, {'as far as' if corrected is None else 'as'} the "
            "sidecar says. Regions in different slices were sampled at different moments, so a "
            "lead under one TR may be an artefact of slice timing."
        )


def same_tr(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=2e-3)


def settle_tr(path: Path, stated: dict[str, float | None], header: Header | None) -> float:
    """The TR in seconds, with a warning of each source that disagrees.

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
    if tr < _SHORTEST_TR:
        raise InputError(
            f"For {path}, {source} gives a TR of {tr:g} s, which no scan has. If that stands for "
            f"{1000 * tr:g} s, set the parameter tr to {1000 * tr:g}."
        )
    for other, value in sources.items():
        if not same_tr(tr, value):
            caution(f"The TR is taken as {tr:g} s from {source}, but {other} says {value:g} s.")
    if source == "the image header" and header and not header.tr_has_unit:
        caution(f"The TR is taken as {tr:g} s from a header that states no unit.")
    return tr
