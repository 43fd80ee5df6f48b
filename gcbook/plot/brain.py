"""Maps on nilearn's brains, with one call for volumes and surfaces alike."""

import warnings
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import matplotlib.pyplot as plt
import nibabel as nib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from scipy.ndimage import map_coordinates

from gcbook.errors import InputError
from gcbook.io.images.meshes import Mesh, fsaverage5
from gcbook.io.images.spaces import Space, SurfaceSpace, VolumeSpace
from gcbook.plot.glass import add_dots, glass_brain, hide_axis

_VIEWS = (("L", "lateral"), ("L", "medial"), ("R", "medial"), ("R", "lateral"))
_SIDES = {"L": "left", "R": "right"}
_MNI_CUTS = (-20, -2, 16, 34, 52)
_MNI_CORNERS = np.array([[-78, -112], [78, 78]])  # x and y in mm
_SLICE_WIDTH, _SLICE_HEIGHT = 173, 191  # in pixels, which are 1 mm in MNI space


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
    classes: Sequence[Any] | None = None,
    glass: bool = False,
) -> Axes:
    """Draw one value a voxel or vertex in a row: axial slices, or four views of the cortex.

    NaN shows the bare brain. Limits left open span the 2nd to the 98th percentile. `label` adds a
    colour bar, and `cuts` are the slices' z in mm. The row is about 5 wide to 1 high.

    `classes` names the values 1, 2 and so on, which get a colour each; other values are not drawn.
    `glass` suits a map of few locations, and draws each as a dot in a transparent MNI brain.
    Volumes in another space keep their slices.
    """
    ax, values = ax or plt.gca(), _checked(values, space)
    if classes is not None:
        numbers = np.arange(1, len(classes) + 1)
        values = np.where(np.isin(values, numbers), values, np.nan)
        cmap = cmap or ListedColormap([f"C{number - 1}" for number in numbers])
        cmap, vmin, vmax = plt.get_cmap(cmap).resampled(len(numbers)), 0.5, len(numbers) + 0.5
    scale = colour_scale(values, cmap, vmin, vmax)
    hide_axis(ax)
    if glass and (isinstance(space, SurfaceSpace) or space.is_mni):
        _glass(ax, values, space, scale)
    elif isinstance(space, VolumeSpace):
        _slices(ax, values, space, cuts, scale)
    else:
        _views(ax, values, space, scale)
    if label is not None or classes is not None:
        bar = add_bar(ax, scale, label)
        if classes is not None:
            bar.set_ticks(numbers.tolist(), labels=[str(name) for name in classes])
    return ax


def brain_viewer(values: Any, space: Space, *, title: str | None = None, cmap: Any = None) -> Any:
    """nilearn's interactive view of a map. It works offline, and a report keeps it."""
    from nilearn import plotting

    values = _checked(values, space)
    scale = colour_scale(values, cmap)
    low, high = scale.get_clim()
    options = {"cmap": scale.cmap, "vmin": min(low, 0), "vmax": high, "symmetric_cmap": False}
    if isinstance(space, VolumeSpace):
        image = space.to_image(np.nan_to_num(values))
        background = space.to_image(np.ones(space.n_locations))
        if space.is_mni:  # nilearn's default takes seconds to resample the template to 2 mm
            background = _template().slicer[::2, ::2, ::2]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Warning: 'partition' will ignore")
            options |= {"resampling_interpolation": "nearest", "black_bg": False}
            return plotting.view_img(image, background, title=title, **options)
    halves, parts = _halves(_mesh(space)), space.split(np.nan_to_num(values))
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


def colour_scale(
    values: np.ndarray, cmap: Any, vmin: float | None = None, vmax: float | None = None
) -> ScalarMappable:
    """Limits left open span the 2nd to the 98th percentile."""
    finite = values[np.isfinite(values)]
    low, high = np.percentile(finite, [2, 98]) if finite.size else (0, 1)
    if finite.size and low == high:
        low, high = finite.min(), finite.max()
    low, high = low if vmin is None else vmin, high if vmax is None else vmax
    return ScalarMappable(Normalize(low, high if high > low else low + 1), plt.get_cmap(cmap))


def add_bar(ax: Axes, scale: ScalarMappable, label: str | None) -> Any:
    """A colour bar to the right of a row of brains."""
    return ax.figure.colorbar(scale, cax=ax.inset_axes((1.01, 0.12, 0.014, 0.76)), label=label)


@cache
def _template() -> Any:
    from nilearn import datasets

    return datasets.load_mni152_template()


def _slices(
    ax: Axes, values: np.ndarray, space: VolumeSpace, cuts: Any, scale: ScalarMappable
) -> None:
    """All slices as one image, which is drawn many times faster than an axes for each."""
    if cuts is None:
        heights = np.unique(space.coordinates[:, 2].round())
        covered = space.is_mni and heights[0] <= _MNI_CUTS[0] and heights[-1] >= _MNI_CUTS[-1]
        cuts = _MNI_CUTS if covered else np.quantile(heights, np.arange(1, 6) / 6, method="nearest")
    cuts = sorted(set(cuts))
    pixels = _pixels(space, cuts)

    def sampled(volume: np.ndarray, affine: np.ndarray, outside: float) -> np.ndarray:
        voxels = nib.affines.apply_affine(np.linalg.inv(affine), pixels).T
        return map_coordinates(volume, voxels, order=0, mode="grid-constant", cval=outside).T

    if space.is_mni:
        brain = sampled(_template().dataobj, _template().affine, 0)
    else:
        brain = sampled(1.0 * space.mask, space.affine, 0)
    bare = np.where(brain > 0, 0.42 + 0.42 * brain, 1)[..., None]
    shown = sampled(space.unmask(values, np.nan), space.affine, np.nan)
    colours = np.where(np.isnan(shown)[..., None], bare, scale.to_rgba(shown)[..., :3])
    ax.imshow(colours.astype(np.float32), origin="lower", interpolation="none")
    for number, height in enumerate(cuts):
        _caption(ax, (number + 0.5) / len(cuts), f"z = {height:g}".replace("-", "−"))
    for side, across in (("L", 0.1), ("R", 0.9)):
        ax.text(across / len(cuts), 0.88, side, ha="center", size=7, transform=ax.transAxes)


def _pixels(space: VolumeSpace, cuts: Sequence[float]) -> np.ndarray:
    """Where each pixel lies in mm, as (row, column, 3), with the slices side by side."""
    low, high = _MNI_CORNERS
    if not space.is_mni:
        plane, margin = space.coordinates[:, :2], nib.affines.voxel_sizes(space.affine).max()
        low, high = plane.min(axis=0) - margin, plane.max(axis=0) + margin
    counts = np.array([_SLICE_WIDTH, _SLICE_HEIGHT])
    step = np.max((high - low) / (counts - 1))
    x, y = (
        middle + step * (np.arange(count) - count // 2)
        for middle, count in zip((low + high) / 2, counts, strict=True)
    )
    return np.hstack([np.dstack(np.meshgrid(x, y, height)) for height in cuts])


def _glass(ax: Axes, values: np.ndarray, space: Space, scale: ScalarMappable) -> None:
    if isinstance(space, VolumeSpace):
        points = space.coordinates
    else:
        mesh = _mesh(space)
        points = mesh.points[
            np.flatnonzero(space.mask) + mesh.n_left * ("L" not in space.hemispheres)
        ]
    shown = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]  # the largest on top
    size = np.clip(2500 // max(len(shown), 1), 4, 30)
    places = glass_brain(ax, "lzry", points[shown])
    add_dots(ax, places, scale.to_rgba(values[shown]), size, linewidths=0)


def _caption(ax: Axes, across: float, text: str) -> None:
    ax.text(across, 0, text, ha="center", va="top", size=7, transform=ax.transAxes)


def _mesh(space: SurfaceSpace) -> Mesh:
    mesh = space.mesh or fsaverage5()
    sizes = {"L": mesh.n_left, "R": len(mesh.points) - mesh.n_left}
    if any(size != sizes[side] for side, size in space.hemispheres.items()):
        raise InputError("The data are not on fsaverage5. Give their surface files as `mesh`.")
    return mesh


def _halves(mesh: Mesh) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    n, on_left = mesh.n_left, mesh.faces[:, 0] < mesh.n_left
    return {
        "L": (mesh.inflated[:n], mesh.faces[on_left]),
        "R": (mesh.inflated[n:], mesh.faces[~on_left] - n),
    }


def _views(ax: Axes, values: np.ndarray, space: SurfaceSpace, scale: ScalarMappable) -> None:
    mesh, parts = _mesh(space), space.split(values, np.nan)
    views = [(side, view) for side, view in _VIEWS if side in parts]
    ax.set_box_aspect(0.18)
    for number, (side, view) in enumerate(views):
        faces = _halves(mesh)[side][1]
        middle = np.sort(parts[side][faces], axis=1)[:, 1]  # NaN if two corners are
        bare = _shading(mesh.points[faces + mesh.n_left * (side == "R")])
        colours = np.where(np.isnan(middle)[:, None], bare, scale.to_rgba(middle)[:, :3])
        _caption(ax, (number + 0.5) / len(views), f"{_SIDES[side]} {view}")
        inset = ax.inset_axes((number / len(views), 0, 1 / len(views), 1))
        inset.imshow(np.vstack([colours, np.ones(3)])[_visible_faces(mesh, side, view)])
        hide_axis(inset)


def _shading(triangles: np.ndarray) -> np.ndarray:
    """A grey for each triangle that shows the folds: lighter where it faces sideways."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return 0.78 + 0.12 * np.abs(normals[:, :1]) / (np.linalg.norm(normals, axis=1)[:, None] + 1e-12)


@lru_cache(maxsize=8)
def _visible_faces(mesh: Mesh, side: str, view: str) -> np.ndarray:
    """The triangle at each pixel of nilearn's view, and one past the last for the background.

    Matplotlib takes half a second to draw a hemisphere, each time a figure is shown or saved. So
    a view is drawn once, with each triangle's number as its colour.
    """
    from nilearn import plotting

    figure = Figure((7, 7), dpi=100, facecolor="white")
    figure.set_layout_engine("none")
    canvas, ax = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, 1), projection="3d")
    half = _halves(mesh)[side]
    plotting.plot_surf(half, hemi=_SIDES[side], view=view, axes=ax, figure=figure, colorbar=False)
    digits = 256 ** np.arange(3)
    codes = np.arange(len(half[1]))[:, None] // digits % 256 / 255
    ax.collections[0].set(facecolor=codes, linewidth=0, antialiased=False, alpha=1)
    ax.set_facecolor("white")
    canvas.draw()
    faces = np.minimum(np.asarray(canvas.buffer_rgba())[..., :3] @ digits, len(codes))
    rows, columns = np.nonzero(faces < len(codes))
    if not len(rows):
        return faces
    cropped = faces[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    return np.pad(cropped, 8, constant_values=len(codes))
