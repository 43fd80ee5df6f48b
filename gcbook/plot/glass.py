"""nilearn's glass brain, with all its views side by side in one axes."""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from gcbook.errors import InputError

# Each view's caption, its width in mm, and how far across and up its middle lies from the origin.
_VIEWS = {
    "l": ("left", 196, (17, 5)),
    "r": ("right", 196, (-17, 5)),
    "x": ("from the right", 196, (-17, 5)),
    "y": ("from behind", 160, (0, 5)),
    "z": ("from above", 160, (0, -17)),
}
_HALF_HEIGHT = 94


def glass_brain(ax: Axes, views: str, coordinates: Any) -> np.ndarray:
    """Draw the outlines, and give the place of each MNI point in them, as (view, point, 2).

    The place is NaN in a view of the other hemisphere.
    """
    views = "yxz" if views == "ortho" else views
    if not views or set(views) - set(_VIEWS):
        raise InputError(f"views is {views!r}. Give some of the letters l, r, x, y and z.")
    x, y, z = np.asarray(coordinates, dtype=float).T
    planes = {
        "l": (np.where(x <= 0, -y, np.nan), z),
        "r": (np.where(x >= 0, y, np.nan), z),
        "x": (y, z),
        "y": (x, z),
        "z": (x, y),
    }
    places, end = [], 0
    for view in views:
        caption, width, middle = _VIEWS[view]
        centre, end = end + width / 2, end + width
        shift = np.subtract((centre, 0), middle)
        places.append(np.column_stack(planes[view]) + shift)
        moved = Affine2D().scale(-1 if view == "l" else 1, 1).translate(*shift) + ax.transData
        outline = _outline(view if view in "yz" else "x")
        ax.add_collection(PathCollection(**outline, transform=moved, zorder=0), autolim=False)
        if len(views) > 2:
            ax.text(centre, -_HALF_HEIGHT, caption, ha="center", va="top", size=7)
        if view in "yz":
            ax.text(centre - 66, 78, "L", ha="center", size=7)
            ax.text(centre + 66, 78, "R", ha="center", size=7)
    ax.set(xlim=(0, end), ylim=(-_HALF_HEIGHT, _HALF_HEIGHT), aspect="equal")
    hide_axis(ax)
    return np.array(places)


def add_dots(ax: Axes, places: np.ndarray, colours: np.ndarray, sizes: Any, **style: Any) -> None:
    """Mark the `places` of `glass_brain`. `colours` has one row of RGBA a point."""
    view, point = np.nonzero(np.isfinite(places[..., 0]))
    sizes = np.broadcast_to(sizes, places.shape[1])
    x, y = places[view, point].T
    ax.scatter(x, y, s=sizes[point], c=colours[point], zorder=3, **style)


def hide_axis(ax: Axes) -> None:
    """Remove the ticks too, which matplotlib would lay out although it does not draw them."""
    ax.set(xticks=[], yticks=[])
    ax.set_axis_off()


@cache
def _outline(view: str) -> dict[str, Any]:
    """nilearn's curves in mm, joined by their style. One by one, they are slow to add and draw."""
    from nilearn.plotting import plot_glass_brain

    display = plot_glass_brain(None, display_mode=view, figure=Figure(), annotate=False, alpha=0.25)
    ax, curves = display.axes[view].ax, defaultdict(list)
    for patch in ax.patches:
        curve = patch.get_path().transformed(patch.get_transform() - ax.transData)
        curves[patch.get_edgecolor(), patch.get_linewidth()].append(curve)
    return {
        "paths": [Path.make_compound_path(*alike) for alike in curves.values()],
        "edgecolors": [colour for colour, _ in curves],
        "linewidths": [0.6 * width for _, width in curves],
        "facecolors": "none",
    }
