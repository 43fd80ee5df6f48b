"""All that links and leads need of each subject, from one pass in which none is kept."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gcbook.causality.lead import effective_lengths
from gcbook.inference.leads import lead_terms
from gcbook.memory import GIB, give_back
from gcbook.parallel import n_workers, progress, thread_map, tiles
from gcbook.series import Series

_TILE = 16  # subjects, whose single-precision values fill a cache line


@dataclass(frozen=True, eq=False)
class Moments:
    """The two large arrays, `r` and `lead`, are in single precision."""

    r: np.ndarray  # region × region × subject
    lengths: np.ndarray  # each subject's effective number of volumes
    sums: np.ndarray  # of the `lead_terms`, over the odd and over the even subjects
    lead: np.ndarray  # subject × pair in the upper triangle, before `lead_signs`
    regional: np.ndarray  # subject × region, as `lead_map` gives it

    def half(self, at: int) -> "Moments":
        """Those of every second subject, from the first or the second."""
        r, own = np.ascontiguousarray(self.r[:, :, at::2]), slice(at, None, 2)
        return Moments(r, self.lengths[own], self.sums[own], self.lead[own], self.regional[own])


def moments(subjects: Sequence[Series], lag: int) -> Moments:
    """A `lag` of 0 gives no leads, and so takes series that have few volumes in a row."""
    n, size = len(subjects), subjects[0].n_variables
    upper = np.triu(np.ones((size, size), bool), 1)
    r, lead = np.empty((size, size, n), np.float32), np.empty((n, upper.sum()), np.float32)
    lengths, regional = np.empty(n), np.empty((n, size))

    def fill(tile: slice) -> np.ndarray:
        sums, instants = np.zeros((2, 5, size, size)), []
        for at in range(n)[tile]:
            series = subjects[at]
            instant, _, _, own, _ = terms = lead_terms(series, lag, at)
            sums[at % 2] += terms
            instants.append(instant.astype(np.float32))
            lengths[at] = effective_lengths(series, True).item()
            if lag:
                lead[at], regional[at] = own[upper], (own * instant).sum(axis=1) / (size - 1)
        r[:, :, tile] = np.moveaxis(np.array(instants), 0, 2)
        return sums

    parts, total = tiles(n, _TILE), np.zeros((2, 5, size, size))
    for turn in progress(tiles(len(parts), n_workers() if size > 64 else 1), "Correlations"):
        total = sum(thread_map(fill, parts[turn]), total)
    if r.nbytes > GIB / 10:
        give_back()
    return Moments(r, lengths, total, lead, regional)
