"""nilearn's brain maps, with one call for volumes and surfaces alike."""

import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from gcbook.errors import InputError
from gcbook.io.images.meshes import fsaverage5
from gcbook.io.images.spaces import Space, SurfaceSpace, VolumeSpace

_VIEWS = (("L", "lateral"), ("L", "medial"), ("R", "medial"), ("R", "lateral"))
_SIDES = {"L": "left", "R": "right"}
_MNI_CUTS = (-20, -2, 16, 34, 52)


def brain_map(
    values: Any,
    space: Space,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    cmap: Any = None,
    vmin: float | None = None,
    vmax: float | None = None,
    cuts: Sequence[float] | None = None,
) -> Axes:
    """Draw one value a voxel or vertex in a row: axial slices, or four views of the cortex.

    NaN shows the bare brain. Limits left open span the 2nd to the 98th percentile. `label` adds a
    colour bar, and `cuts` are the slices' z in mm. The row is about 5 wide to 1 high.
    """
    ax, values = ax or plt.gca(), _checked(values, space)
    scale = _scale(values, cmap, vmin, vmax)
    low, high = scale.get_clim()
    # From 1 to 2, so that nilearn tells a value of zero from the empty background.
    shifted = np.nan_to_num(1 + np.clip((values - low) / (high - low), 0, 1))
    colours = {"cmap": scale.cmap, "vmin": 1, "vmax": 2, "threshold": 0.5, "colorbar": False}
    ax.set_axis_off()
    ax.set_box_aspect(0.22 if isinstance(space, VolumeSpace) else 0.18)
    if isinstance(space, VolumeSpace):
        _slices(ax, shifted, space, cuts, colours)
    else:
        _views(ax, shifted, space, colours)
    if label is not None:
        ax.figure.colorbar(scale, cax=ax.inset_axes((1.01, 0.12, 0.014, 0.76)), label=label)
    return ax


def brain_viewer(values: Any, space: Space, *, title: str | None = None, cmap: Any = None) -> Any:
    """nilearn's interactive view of a map. It works offline, and a report keeps it."""
    from nilearn import plotting

    values = _checked(values, space)
    scale = _scale(values, cmap, None, None)
    low, high = scale.get_clim()
    options = {"cmap": scale.cmap, "vmin": min(low, 0), "vmax": high, "symmetric_cmap": False}
    if isinstance(space, VolumeSpace):
        image, background = space.to_image(np.nan_to_num(values)), _background(space) or "MNI152"
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Warning: 'partition' will ignore")
            options |= {"resampling_interpolation": "nearest", "black_bg": False}
            return plotting.view_img(image, background, title=title, **options)
    halves, parts = _halves(space), space.split(np.nan_to_num(values))
    (left, left_faces), (right, right_faces) = halves.values()
    right = right + np.array([left[:, 0].max() - right[:, 0].min() + 5, 0, 0])
    mesh = np.vstack([left, right]), np.vstack([left_faces, right_faces + len(left)])
    whole = np.concatenate([parts.get(s, np.zeros(len(half[0]))) for s, half in halves.items()])
    return plotting.view_surf(
        mesh, whole, threshold=1e-12, title=title, colorbar_fontsize=12, **options
    )


def _checked(values: Any, space: Space) -> np.ndarray:
    values = np.asarray(values, dtype=float)
    if values.shape != (space.n_locations,):
        raise InputError(
            f"The map has shape {values.shape}, but the space has {space.n_locations} locations. "
            "Give one value each, with NaN for those left out."
        )
    return values


def _scale(values: np.ndarray, cmap: Any, vmin: float | None, vmax: float | None) -> ScalarMappable:
    finite = values[np.isfinite(values)]
    low, high = np.percentile(finite, [2, 98]) if finite.size else (0, 1)
    if finite.size and low == high:
        low, high = finite.min(), finite.max()
    low, high = low if vmin is None else vmin, high if vmax is None else vmax
    return ScalarMappable(Normalize(low, high if high > low else low + 1), plt.get_cmap(cmap))


def _background(space: VolumeSpace) -> Any:
    return None if space.is_mni else space.to_image(np.ones(space.n_locations))


def _slices(
    ax: Axes, values: np.ndarray, space: VolumeSpace, cuts: Any, colours: dict[str, Any]
) -> None:
    from nilearn import datasets, plotting

    if cuts is None:
        heights = np.unique(space.coordinates[:, 2].round())
        covered = space.is_mni and heights[0] <= _MNI_CUTS[0] and heights[-1] >= _MNI_CUTS[-1]
        cuts = _MNI_CUTS if covered else np.quantile(heights, np.arange(1, 6) / 6, method="nearest")
    display = plotting.plot_img(
        space.to_image(values),
        bg_img=_background(space) or datasets.load_mni152_template(resolution=2),
        bg_vmin=-1 if space.is_mni else -4,
        bg_vmax=1.4 if space.is_mni else 2,
        display_mode="z",
        cut_coords=sorted(set(cuts)),
        axes=ax,
        annotate=False,
        resampling_interpolation="nearest",
        **colours,
    )
    display.annotate(size=7, positions=False)
    # nilearn places slices where the axes are now, but the figure's layout may still move them.
    for number, (height, cut) in enumerate(display.axes.items()):
        place = _panel(ax, number, len(display.axes), f"z = {height:g}".replace("-", "−"))
        cut.ax.set_axes_locator(ax.inset_axes(place, visible=False).get_axes_locator())
        cut.ax.set_zorder(ax.get_zorder() + 1)


def _panel(ax: Axes, number: int, total: int, caption: str) -> tuple[float, float, float, float]:
    """Caption one of a row's panels, and give its place."""
    ax.text((number + 0.5) / total, 0, caption, ha="center", va="top", size=7)
    return number / total, 0, 1 / total, 1


def _halves(space: SurfaceSpace) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    mesh = space.mesh or fsaverage5()
    n, on_left = mesh.n_left, mesh.faces[:, 0] < mesh.n_left
    halves = {
        "L": (mesh.inflated[:n], mesh.faces[on_left]),
        "R": (mesh.inflated[n:], mesh.faces[~on_left] - n),
    }
    if any(size != len(halves[side][0]) for side, size in space.hemispheres.items()):
        raise InputError("The data are not on fsaverage5. Give their surface files as `mesh`.")
    return halves


def _views(ax: Axes, values: np.ndarray, space: SurfaceSpace, colours: dict[str, Any]) -> None:
    from nilearn import plotting

    halves, parts = _halves(space), space.split(values)
    views = [(side, view) for side, view in _VIEWS if side in parts]
    for number, (side, view) in enumerate(views):
        inset: Any = ax.inset_axes(
            _panel(ax, number, len(views), f"{_SIDES[side]} {view}"), projection="3d"
        )
        plotting.plot_surf(
            halves[side],
            parts[side],
            bg_map=np.full(len(parts[side]), 0.2),
            hemi=_SIDES[side],
            view=view,
            avg_method="median",
            axes=inset,
            **colours,
        )
        inset.set_box_aspect(None, zoom=1.9)
        inset.set(facecolor="none", in_layout=False)
        for surface in inset.collections:
            surface.set(rasterized=True, clip_on=False)
