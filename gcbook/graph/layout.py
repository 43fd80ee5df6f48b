"""A force-directed layout (Fruchterman and Reingold, 1991) for a few thousand nodes."""

from typing import Any

import numpy as np

from gcbook.graph.adjacency import as_edges
from gcbook.jit import kernel
from gcbook.parallel import generator

_STEPS = 150
_GRAVITY = 1.0  # keeps unlinked parts from drifting away


def spring_layout(links: np.ndarray, seed: Any = None) -> np.ndarray:
    """(node, 2) positions that draw linked nodes together (Fruchterman and Reingold, 1991).

    `links` is a dense square matrix, in which any entry but 0 is a link, whichever way it points.
    """
    links = as_edges(links)
    first, second = np.nonzero(np.triu(links | links.T))
    x, y = generator(seed).uniform(-1, 1, (2, len(links)))
    _settle(x, y, first, second)
    return np.column_stack([x, y])


@kernel(fastmath=True)
def _settle(x: np.ndarray, y: np.ndarray, first: np.ndarray, second: np.ndarray) -> None:
    n = len(x)
    stiffness = n / max(len(first), 1) * 8
    push_x, push_y = np.empty(n), np.empty(n)
    for step in range(_STEPS):
        for i in range(n):
            sum_x = sum_y = 0.0
            for j in range(n):
                dx, dy = x[i] - x[j], y[i] - y[j]
                repulsion = 1 / (dx * dx + dy * dy + 1e-6)
                sum_x += dx * repulsion
                sum_y += dy * repulsion
            push_x[i], push_y[i] = sum_x / n - _GRAVITY * x[i], sum_y / n - _GRAVITY * y[i]
        for link in range(len(first)):
            i, j = first[link], second[link]
            dx, dy = x[i] - x[j], y[i] - y[j]
            pull = stiffness * np.hypot(dx, dy)
            push_x[i] -= dx * pull
            push_y[i] -= dy * pull
            push_x[j] += dx * pull
            push_y[j] += dy * pull
        longest = 0.2 * (1 - step / _STEPS)
        scale = np.minimum(longest / (np.hypot(push_x, push_y) + 1e-12), 0.5)
        x += push_x * scale
        y += push_y * scale
