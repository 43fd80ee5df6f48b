"""The frequency and dominance nulls as Wei et al. (2016) give them, for comparison with ours."""

from collections.abc import Sequence

import numpy as np

from gcbook.inference.bootstrap import kernel
from gcbook.inference.bootstrap.nulls import Batch, SubjectFit, draws, stabilised
from gcbook.parallel import thread_map


def published_nulls(
    fits: Sequence[SubjectFit], radians: np.ndarray, batches: list[Batch]
) -> tuple[np.ndarray, np.ndarray]:
    """Group medians of whole refits with each link zeroed, infinite on the diagonal.

    Returns PDC (frequency, source, target, repetition) and the influence difference (source,
    target, repetition).
    """
    coefs = np.stack([fit.model.coefs for fit in fits])
    n, n_boot = coefs.shape[-1], sum(size for size, _ in batches)
    pdc, difference = np.full((len(radians), n, n, n_boot), np.inf), np.full((n, n, n_boot), np.inf)
    phases = np.exp(-1j * np.outer(radians, np.arange(1, coefs.shape[1] + 1)))

    def fill(link: tuple[int, ...]) -> None:
        (source, target), zeroed, done = link, coefs.copy(), 0
        zeroed[:, :, source, target] = 0
        zeroed = stabilised(zeroed)[0]
        for batch in batches:
            coherences, differences, now = [], [], slice(done, done + batch[0])
            for own, draw in zip(zeroed, draws(fits, batch), strict=True):
                gc, refit = kernel.refitted(own, *draw)
                differences.append(gc[source, target] - gc[target, source])
                response = np.tensordot(phases, -refit[:, source], 1)
                response[:, source] += 1
                coherences.append(np.abs(response[:, target]) / np.linalg.norm(response, axis=1))
            pdc[:, source, target, now] = np.median(coherences, axis=0)
            difference[source, target, now], done = np.median(differences, axis=0), now.stop

    thread_map(fill, [link for link in np.ndindex(n, n) if link[0] != link[1]], "Bootstrap")
    return pdc, difference
