"""The links, and those of their arrows that no artefact explains."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from gcbook.causality.lead import effective_lengths
from gcbook.causality.results import link_fdr
from gcbook.inference.network.artefacts import removals
from gcbook.inference.network.loops import with_loops
from gcbook.inference.network.moments import Moments, moments
from gcbook.inference.network.skeleton import skeleton
from gcbook.inference.network.skew import drives, has_private_skew, support
from gcbook.series import Series

_SCREENED = 10  # people, below which their spread says too little about chance correlations


@dataclass(frozen=True, eq=False)
class Oriented:
    """The links' weights and conditioning sets; the arrows and their t, or why there are none."""

    weight: np.ndarray
    sets: np.ndarray
    arrows: np.ndarray
    skew: np.ndarray
    why: str | None


def oriented(
    people: Sequence[Series], own: Moments, without_task: Sequence[Series], alpha: float
) -> Oriented:
    """An arrow must be found again without the artefacts, none of which may halve the evidence."""
    weight, sets = _links(people, own, alpha)
    found = Oriented(weight, sets, *drives(people, weight != 0, alpha))
    if found.why:
        return found
    none = replace(found, arrows=np.zeros_like(found.arrows))
    before = support(people, found.arrows)
    for artefact, clean in removals(people, without_task):
        if (after := support(clean, found.arrows)) < before / 2:
            return replace(none, why=f"{artefact} would explain the skew")
        before = after
    if not has_private_skew(clean, alpha):
        return replace(none, why="one signal that the regions share would explain the skew")
    linked = (weight != 0) & (_links(clean, moments(clean, 0), alpha)[0] != 0)
    looped = with_loops(clean, weight, drives(clean, linked, alpha)[0], own.r.mean(axis=2), alpha)
    linked = np.where(looped == weight, linked, looped != 0)
    return Oriented(looped, sets, *drives(clean, linked, alpha))


def _links(people: Sequence[Series], own: Moments, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    """A few people's links must also have a plain correlation that passes the FDR."""
    weight, sets = skeleton(own.r, own.lengths, alpha)
    if len(people) < _SCREENED:
        variance = sum(1 / np.maximum(effective_lengths(x) - 3, 1) for x in people)
        z = np.arctanh(own.r.clip(-0.999, 0.999)).sum(axis=2) / np.sqrt(variance)
        weight = weight * (link_fdr(2 * special.ndtr(-np.abs(z))) < alpha)
    return weight, sets
