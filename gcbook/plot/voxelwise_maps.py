"""The brain-map figures of the voxel-wise chapter, for volumes and surfaces alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from gcbook.io.images.spaces import VolumeSpace
from gcbook.plot.brain import draw_nodes, draw_surface, draw_volume
from gcbook.plot.style import COLOURS, panels
from gcbook.prepare.anatomy import Anatomy

# Slices through medial prefrontal cortex, auditory cortex, the precuneus and the vertex.
_MNI_CUTS = (-6, 10, 36, 56)
_SLAB_MM = 6


@dataclass(frozen=True, eq=False)
class BrainMap:
    """One panel. Values are continuous with a `unit`, or 1, 2, … for each of `classes`."""

    title: str
    values: np.ndarray
    unit: str | None = None
    classes: Sequence[str] = ()
    most: float | None = None


def overlap_map(title: str, pair: np.ndarray, names: Sequence[str] = ("in", "out")) -> BrainMap:
    """Where either of two boolean maps holds, and where both do."""
    return BrainMap(title, pair[0] + 2 * pair[1], classes=[*names, "both"])


def map_figure(anatomy: Anatomy, maps: Sequence[BrainMap]) -> Figure:
    """Maps in two columns."""
    rows = (len(maps) + 1) // 2
    figure, axes = panels(rows, 2, height=_row_height(anatomy) * rows + 0.15, squeeze=False)
    for number, (ax, shown) in enumerate(zip(axes.flat, maps, strict=False)):
        _draw_panel(ax, anatomy, shown, captioned=number >= len(maps) - 2)
    for ax in axes.flat[len(maps) :]:
        ax.set_axis_off()
    return figure


def seed_figure(
    anatomy: Anatomy, maps: Sequence[BrainMap], frequency: np.ndarray, seed_region: np.ndarray
) -> Figure:
    """Two seed maps, beside how often each location was among the seed's most informative."""
    figure, axes = panels(2, 2, height=2 * _row_height(anatomy) + 0.3, width_ratios=(5, 4))
    for row, shown in enumerate(maps):
        _draw_panel(axes[row, 0], anatomy, shown, captioned=row == 1)
    axes[1, 1].remove()
    ax, title = axes[0, 1], f"Most informative {anatomy.unit}"
    ax.set_subplotspec(ax.get_gridspec()[:, 1])
    percent, unit = np.where(frequency > 0, 100 * frequency, np.nan), "Subjects (%)"
    if anatomy.is_standard:
        centre, sizes = anatomy.coordinates[seed_region].mean(axis=0), 8 + 30 * frequency
        options: Any = {"vmin": 0, "vmax": 100, "sizes": sizes, "marked": centre}
        draw_nodes(ax, anatomy.coordinates, percent, unit, **options)
        ax.set_title(title)
    else:
        _draw_panel(ax, anatomy, BrainMap(title, percent, unit, most=100), captioned=True)
    return figure


def draw_map(
    ax: Axes, anatomy: Anatomy, values: np.ndarray, label: str | None = None, **scale: Any
) -> ScalarMappable:
    """Draw one value a location, where NaN marks those to leave grey."""
    space = anatomy.space
    if isinstance(space, VolumeSpace):
        # `draw_volume` hides zeros, which here are values like any other.
        image = space.to_image(np.where(values == 0, 1e-30, values))
        outline = None if space.is_mni else space.to_image(np.ones(anatomy.size))
        return draw_volume(ax, image, label, cuts=_cuts(anatomy), background=outline, **scale)
    assert anatomy.mesh is not None
    whole = np.full(len(anatomy.mesh.points), np.nan)
    whole[anatomy.vertices] = values
    return draw_surface(ax, whole, label, mesh=anatomy.mesh, **scale)


def draw_classes(
    ax: Axes, anatomy: Anatomy, labels: np.ndarray, colours: Sequence[Any], label: str | None = None
) -> ScalarMappable:
    """Draw labels from 1 in `colours`, and any others in grey."""
    shown = np.where((labels >= 1) & (labels <= len(colours)), labels, np.nan)
    palette = ListedColormap(list(colours))
    return draw_map(ax, anatomy, shown, label, cmap=palette, vmin=0.5, vmax=len(colours) + 0.5)


def _draw_panel(ax: Axes, anatomy: Anatomy, shown: BrainMap, *, captioned: bool) -> None:
    if shown.classes:
        named = len(shown.classes) > 1
        colours = COLOURS[: len(shown.classes)]
        bar = draw_classes(ax, anatomy, shown.values, colours, "" if named else None).colorbar
        if bar is not None:
            bar.set_ticks(range(1, len(colours) + 1), labels=shown.classes)
    else:
        from_zero = None if shown.most is None else 0
        draw_map(ax, anatomy, shown.values, shown.unit, vmin=from_zero, vmax=shown.most)
    ax.set_title(shown.title, size=8.5, pad=3)
    ax.set_anchor("W")
    if not captioned:
        for text in list(ax.texts):
            text.remove()


def _cuts(anatomy: Anatomy) -> Sequence[float]:
    """The usual slices of a whole brain, or else slices through what the mask covers."""
    heights = anatomy.coordinates[:, 2]
    counts = [np.sum(np.abs(heights - z) <= _SLAB_MM) for z in _MNI_CUTS]
    if anatomy.is_standard and min(counts) > 0.2 * max(counts):
        return _MNI_CUTS
    levels = np.quantile(heights, (0.15, 0.4, 0.6, 0.85), method="nearest")
    return np.unique(np.round(levels)).tolist()


def _row_height(anatomy: Anatomy) -> float:
    return 1.2 if anatomy.mesh is None else 0.82
