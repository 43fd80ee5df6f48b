"""A few named, signed values of a table, map or figure, as text for nbval to compare.

Each gives the highest and the lowest value and where they lie, so it changes when a sign is
flipped, a matrix is transposed or two columns are swapped.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST = 8  # artists of one kind in a panel, and the columns that name a row


def of_table(name: str, frame: pd.DataFrame) -> str:
    """Each column of numbers, with its rows named by the columns of text."""
    is_number = np.array([dtype.kind in "biuf" for dtype in frame.dtypes], dtype=bool)
    words = frame.loc[:, ~is_number].iloc[:, :_MOST]

    def row(at: int) -> str:
        return ", ".join([f"row {at + 1}", *map(str, words.iloc[at])])

    lines = [f"{name}.tsv has {len(frame)} rows" + (f"; {row(0)}" if len(frame) else "")]
    for column, values in frame.loc[:, is_number].items():
        lines.append(f"{column}: {_extremes(values.to_numpy(float, na_value=np.nan), row)}")
    return "\n".join(lines)


def of_map(name: str, values: Any) -> str:
    """A map's highest and lowest location."""
    return f"{name}: {_extremes(values, 'location {}'.format)}"


def of_figure(figure: "Figure") -> str:
    """What the panels really hold, which a caption's own numbers need not be."""
    panels: list[Any] = [ax for top in figure.axes for ax in (top, *top.child_axes)]
    panels = [ax for ax in panels if not hasattr(ax, "_colorbar")]
    lines = []
    for number, ax in enumerate(panels, start=1):
        name = " ".join(f"panel {number} {ax.get_title() or ax.get_ylabel()}".split())
        lines += [f"{name}, {part}" for part in (*_coloured(ax), *_plotted(ax), *_arrows(ax))]
    return "\n".join(lines)


def _coloured(ax: "Axes") -> Iterator[str]:
    for artist in [*ax.images, *ax.collections][:_MOST]:
        values: Any = artist.get_array()
        if values is None:
            values = np.atleast_2d(artist.get_facecolor())  # type: ignore[attr-defined]
            if len(values) > 1:
                yield f"red less blue: {_extremes(values[:, 0] - values[:, 2], 'dot {}'.format)}"
        elif values.ndim == 3:
            yield f"mean red less blue: {np.mean(1.0 * values[..., 0] - values[..., 2]):z.3f}"
        else:
            yield f"colour: {_extremes(values, _cell_of(values.shape))}"


def _cell_of(shape: tuple[int, ...]) -> Callable[[int], str]:
    return lambda at: f"cell {[int(index) for index in np.unravel_index(at, shape)]}"


def _plotted(ax: "Axes") -> Iterator[str]:
    """Without axes, positions are a layout's, and mean nothing."""
    if not (ax.axison and ax.get_frame_on()):
        return
    offsets: list[Any] = [np.ma.asarray(dots.get_offsets()) for dots in ax.collections]
    lines: list[Any] = [np.ma.asarray(line.get_xydata()) for line in ax.lines]
    for kind, sets in {"line": lines, "dots": [own for own in offsets if len(own) > 1]}.items():
        for number, points in enumerate([own for own in sets if len(own)][:_MOST], start=1):
            yield f"{kind} {number}: {_extremes(points[:, 1], _x_of(points))}"


def _x_of(points: np.ma.MaskedArray) -> Callable[[int], str]:
    x = _rounded(points[:, 0].filled(np.nan))
    return lambda at: f"x = {x[at]:zg}"


def _arrows(ax: "Axes") -> Iterator[str]:
    from matplotlib.patches import FancyArrow

    tips = [patch._posA_posB[1] for patch in ax.patches if getattr(patch, "_posA_posB", None)]  # type: ignore[attr-defined]
    tips += [patch.get_xy()[0] for patch in ax.patches if isinstance(patch, FancyArrow)]
    if tips:
        places = "; ".join(f"{x:z.1f}, {y:z.1f}" for x, y in tips[:_MOST])
        yield f"{len(tips)} arrows, pointing at {places}"


def _rounded(values: np.ndarray) -> np.ndarray:
    """To three digits of the largest value, so that rounding error decides no tie."""
    values = np.where(np.isfinite(values), values, np.nan)
    largest = np.nanmax(np.abs(values), initial=0)
    return values.round(min(2 - int(np.floor(np.log10(largest))), 9) if largest else 0)


def _extremes(values: Any, place: Callable[[int], str]) -> str:
    values = _rounded(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).ravel())
    if np.isnan(values).all():
        return "empty"
    high, low = int(np.nanargmax(values)), int(np.nanargmin(values))
    return f"{values[high]:+zg} ({place(high)}) to {values[low]:+zg} ({place(low)})"
