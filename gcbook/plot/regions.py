"""Regions and their links in a glass brain."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba_array

from gcbook.plot.brain import add_bar, colour_scale
from gcbook.plot.glass import add_dots, glass_brain

# The palette's colours are left to the regions.
_LINK_COLOURS = LinearSegmentedColormap.from_list("links", ["indigo", "0.85", "black"])


def region_map(
    values: Any,
    coordinates: Any,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    cmap: Any = None,
    vmin: float | None = None,
    vmax: float | None = None,
    sizes: Any = 9,
    views: str = "lzr",
) -> Axes:
    """Draw each region as a dot at its x, y and z in MNI mm, coloured by its value.

    Limits left open span the 2nd to the 98th percentile, and `label` adds a colour bar. `views`
    has a letter for each view of nilearn's glass brain: l and r for one hemisphere, and x, y and z
    for the whole brain from the right, from behind and from above.
    """
    ax, values = ax or plt.gca(), np.asarray(values, dtype=float)
    scale, places = colour_scale(values, cmap, vmin, vmax), glass_brain(ax, views, coordinates)
    add_dots(ax, places, scale.to_rgba(values), sizes, edgecolors="0.4", linewidths=0.2)
    if label is not None:
        add_bar(ax, scale, label)
    return ax


def connectome(
    weights: Any,
    coordinates: Any,
    *,
    ax: Axes | None = None,
    arrows: Any = None,
    colours: Any = "0.5",
    views: str = "lzr",
    label: str | None = None,
    dotted: bool = False,
) -> Axes:
    """Draw regions at their x, y and z in MNI mm, with lines and arrows between them.

    A line joins each pair with a non-zero entry in `weights`, which may be None. With a `label`
    the lines are coloured by weight, beside a colour bar. Each non-zero [source, target] entry of
    `arrows` gets an arrow. `colours` are the regions', and `views` is as in `region_map`.
    """
    ax, n_regions = ax or plt.gca(), len(coordinates)
    places = glass_brain(ax, views, coordinates)
    if weights is not None and np.any(weights):
        weights = np.nan_to_num(np.asarray(weights, dtype=float))
        weights = np.triu(weights + weights.T, 1) / 2
        pairs = np.argwhere(weights)
        pairs = pairs[np.argsort(abs(weights[*pairs.T]))]  # the strongest on top
        scale = colour_scale(weights, _LINK_COLOURS, -abs(weights).max(), abs(weights).max())
        style: Any = {"linewidths": 1.1, "linestyles": ":" if dotted else "-"}
        style["colors"] = scale.to_rgba(weights[*pairs.T]) if label else "0.4"
        for view in places:
            ax.add_collection(LineCollection(list(view[pairs]), **style), autolim=False)
        if label and len(pairs):
            add_bar(ax, scale, label)
    if arrows is not None:
        style = {"width": 1, "head_width": 5, "length_includes_head": True, "linewidth": 0}
        for start, end in np.concatenate(places[:, np.argwhere(np.asarray(arrows))]):
            if np.linalg.norm(end - start) > 0:  # which it is not if this view lacks either
                ax.arrow(*start, *(end - start), color="black", zorder=4, **style)
    colours = np.broadcast_to(to_rgba_array(colours), (n_regions, 4))
    add_dots(ax, places, colours, min(45, 1800 / n_regions), edgecolors="white", linewidths=0.4)
    return ax
