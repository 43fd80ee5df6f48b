"""A small directed graph, with its labelled nodes on a circle."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch


def network(
    weights: Any,
    labels: Sequence[Any],
    *,
    ax: Axes | None = None,
    highlighted: np.ndarray | None = None,
    dashed: np.ndarray | None = None,
    heaviest: float | None = None,
) -> Axes:
    """Draw nodes on a circle, and an arrow as wide as each non-zero [source, target] weight.

    `highlighted` links take the palette's second colour, and `dashed` ones are dotted. `heaviest`
    is the weight of the widest arrow, for panels that share a scale.
    """
    ax, weights = ax or plt.gca(), np.abs(np.asarray(weights, dtype=float))
    heaviest = heaviest or weights.max() or 1.0
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(labels)) / len(labels)
    places = np.column_stack([np.cos(angles), np.sin(angles)])
    ax.scatter(
        x=places[:, 0],
        y=places[:, 1],
        s=70,
        color="white",
        edgecolors="0.45",
        linewidths=1.2,
        zorder=3,
    )
    for label, (x, y) in zip(labels, places, strict=True):
        horizontal = "center" if abs(x) < 0.2 else "left" if x > 0 else "right"
        vertical = "center" if abs(y) < 0.4 else "bottom" if y > 0 else "top"
        style: Any = {"ha": horizontal, "va": vertical, "fontsize": 8, "parse_math": False}
        ax.annotate(str(label), (x, y), (8 * x, 8 * y), textcoords="offset points", **style)
    for source, target in np.argwhere(weights > 0):
        ax.add_patch(
            FancyArrowPatch(
                tuple(places[source]),
                tuple(places[target]),
                arrowstyle="-|>",
                connectionstyle="arc3,rad=0.12",
                mutation_scale=9,
                shrinkA=6,
                shrinkB=6,
                linewidth=0.6 + 1.6 * weights[source, target] / heaviest,
                linestyle=":" if dashed is not None and dashed[source, target] else "-",
                color="C1" if highlighted is not None and highlighted[source, target] else "C0",
            )
        )
    ax.set(xlim=(-1.6, 1.6), ylim=(-1.4, 1.4), aspect="equal")
    ax.set_axis_off()
    return ax
