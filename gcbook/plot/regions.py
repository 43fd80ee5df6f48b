"""Regions and their links in a glass brain, drawn by nilearn."""

import warnings
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from gcbook.plot.brain import _arrange, _scale

_CAPTIONS = {
    "l": "left",
    "r": "right",
    "x": "from the right",
    "y": "from behind",
    "z": "from above",
}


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
    is a `display_mode` of nilearn's glass brain.
    """
    ax, values = ax or plt.gca(), np.asarray(values, dtype=float)
    scale = _scale(values, cmap, vmin, vmax)
    sizes = np.broadcast_to(sizes, len(values))
    edges = {"edgecolors": "0.4", "linewidths": 0.2}
    _brain(ax, views).add_markers(np.asarray(coordinates), scale.to_rgba(values), sizes, **edges)
    return _with_bar(ax, scale, label)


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
    ax, places = ax or plt.gca(), np.asarray(coordinates)
    lines = np.zeros((len(places),) * 2) if weights is None else np.asarray(weights, dtype=float)
    lines = (lines + lines.T) / 2
    top = np.abs(lines).max() or 1.0
    scale, brain = _scale(lines, "RdBu_r", -top, top), _brain(ax, views)
    nodes = {"node_color": colours, "node_size": min(35, 1200 / len(places))}
    style = {"linewidth": 1.1, "linestyle": ":" if dotted else "-"}
    style |= {} if label else {"color": "C0"}
    with warnings.catch_warnings(action="ignore"):  # nilearn notes that a matrix is directed
        brain.add_graph(lines, places, edge_cmap="RdBu_r", edge_kwargs=style, **nodes)
        if arrows is not None and np.any(arrows):
            style = {"color": "C1", "linewidth": 0}
            brain.add_graph(np.asarray(arrows, dtype=float), places, edge_kwargs=style, **nodes)
    return _with_bar(ax, scale, label if lines.any() else None)


def _brain(ax: Axes, views: str) -> Any:
    from nilearn import plotting

    ax.set_axis_off()
    ax.set_box_aspect(1.05 / len(views))
    brain = plotting.plot_glass_brain(None, display_mode=views, axes=ax, annotate=False, alpha=0.4)
    _arrange(ax, brain, [_CAPTIONS[view] * (len(views) > 2) for view in brain.axes])
    return brain


def _with_bar(ax: Axes, scale: ScalarMappable, label: str | None) -> Axes:
    if label is not None:
        ax.figure.colorbar(scale, cax=ax.inset_axes((1.01, 0.12, 0.014, 0.76)), label=label)
    return ax
