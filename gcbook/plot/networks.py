"""A directed graph: on a circle if it is small, or as a matrix."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

_LABEL_SPACING = 8.75  # in points, which keeps a matrix's labels at 7 points or more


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
    ax.plot(*places.T, "o", color="white", mec="0.45", mew=1.2, markersize=8.4, zorder=3)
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


def matrix(
    values: Any,
    labels: Sequence[Any] | None = None,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    cmap: Any = None,
    vmin: float | None = None,
    vmax: float | None = None,
    marked: Any = None,
) -> Axes:
    """Draw a [source, target] matrix, with sources in rows. NaN stays blank.

    The colours start from zero, and run from blue to red if a value is negative. `label` adds a
    colour bar, and the true cells of `marked` get a dot. Of many `labels`, only some are shown.
    """
    ax, values = ax or plt.gca(), np.asarray(values, dtype=float)
    signed = (values < 0).any() or (vmin or 0) < 0
    vmax = vmax or np.nanmax(np.abs(values), initial=0) or 1.0
    vmin = (-vmax if signed else 0) if vmin is None else vmin
    cmap = cmap or ("RdBu_r" if signed else "Blues")
    image = ax.imshow(values, cmap, vmin=vmin, vmax=vmax, interpolation="nearest")
    width = 72 * min(ax.bbox.width, ax.bbox.height) / ax.figure.dpi  # in points
    if marked is not None:
        sources, targets = np.nonzero(np.asarray(marked))
        size = np.clip(0.4 * width / len(values), 0.8, 5)
        ax.plot(targets, sources, "o", color="black", mec="white", mew=size / 8, markersize=size)
    if labels is not None:
        ticks = np.arange(0, len(values), int(np.ceil(len(values) * _LABEL_SPACING / width)))
        names = [str(labels[int(at)])[:24] for at in ticks]
        font: Any = {"fontsize": min(8, 0.8 * width / len(ticks)), "parse_math": False}
        crowded = max(map(len, names)) * 5 > width / len(ticks)
        ax.set_xticks(ticks, names, rotation=90 if crowded else 0, **font)
        ax.set_yticks(ticks, names, **font)
    else:
        ax.set(xticks=[], yticks=[])
    ax.set(xlabel="Target", ylabel="Source")
    ax.tick_params(length=0)
    ax.spines[:].set(visible=True, color="0.6", linewidth=0.5)
    if label is not None:
        ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label=label)
    return ax
