"""The deconvolution chapter's figures of events, lags and HRF maps."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from gcbook.hrf.deconvolution import DeconvolutionResult
from gcbook.io.images.spaces import Space, VolumeSpace
from gcbook.plot.brain import draw_nodes, draw_surface, draw_volume
from gcbook.plot.style import COLOURS, DIVERGING, GREY, MARKERS, SEQUENTIAL, panels
from gcbook.prepare.geometry import fsaverage5

# Draws one value a location into axes, given cmap, vmin and vmax.
Painter = Callable[..., Any]

_SECONDS_SHOWN = 200


def procedure_figure(
    bold: np.ndarray,
    peaks: np.ndarray,
    events: np.ndarray,
    true_hrf: pd.Series,
    fit: DeconvolutionResult,
    threshold: float,
) -> Figure:
    """The three steps on one z-scored series, which is the first variable of `fit`."""
    figure, axes = panels(2, 2, height=3.9, width_ratios=[2.6, 1])
    (series_ax, hrf_ax), (neural_ax, legend_ax) = axes
    times = fit.times[1] * np.arange(len(bold))
    series_ax.plot(times, bold, linewidth=1, label="BOLD")
    series_ax.axhline(threshold, color=GREY, linestyle="--", linewidth=0.8, label="Threshold")
    series_ax.plot(times[peaks], bold[peaks], "o", color=COLOURS[3], label="Pseudo-events")
    series_ax.set(title="1. Find the peaks", ylabel="BOLD (SD)", xlim=(0, _SECONDS_SHOWN))
    hrf_ax.plot(true_hrf, color="black", linestyle=":", label="True HRF")
    hrf_ax.plot(
        fit.times, fit.hrf[:, 0] / (fit.height[0] or 1), color=COLOURS[2], label="Fitted HRF"
    )
    hrf_ax.set(title="2. Fit the HRF", xlabel="Time from onset (s)", ylabel="Response / peak")
    neural_ax.plot(times, fit.neural[:, 0], color=COLOURS[1], linewidth=1, label="Deconvolved")
    neural_ax.set(title="3. Invert it", xlabel="Time (s)", ylabel="Estimate (a.u.)")
    neural_ax.sharex(series_ax)
    for ax, label in ((series_ax, None), (neural_ax, "True events")):
        span = ax.get_xaxis_transform()
        ax.vlines(times[events > 0], 0, 1, "0.8", transform=span, zorder=0, label=label)
    legend_ax.set_axis_off()
    handles = [handle for ax in axes.flat for handle in ax.get_legend_handles_labels()[0]]
    legend_ax.legend(handles=handles, loc="center", borderaxespad=0).set_in_layout(False)
    return figure


def recovery_figure(peaks: Mapping[str, Mapping[str, tuple[np.ndarray, np.ndarray]]]) -> Figure:
    """Estimated against true time to peak, one panel a scenario and one colour a noise level."""
    figure, axes = panels(1, len(peaks), height=2.8, sharex=True, sharey=True)
    for ax, (scenario, levels) in zip(axes, peaks.items(), strict=True):
        for marker, (level, (true, estimated)) in zip(MARKERS, levels.items(), strict=False):
            ax.scatter(true, estimated, 7, marker=marker, alpha=0.6, linewidths=0, label=level)
        ax.axline((5, 5), slope=1, color="black", linestyle=":", linewidth=1, label="Equal")
        ax.set(title=scenario, xlabel="True time to peak (s)")
    axes[0].set_ylabel("Estimated time to peak (s)")
    shared_legend(figure, axes[0], markerscale=2)
    return figure


def lag_figure(shares: Mapping[str, pd.DataFrame]) -> Figure:
    """One panel a TR, from tables of percentages with a row a lag and a column an analysis."""
    figure, axes = panels(1, len(shares), height=2.7, sharex=True, sharey=True, squeeze=False)
    for ax, (name, table) in zip(axes.flat, shares.items(), strict=True):
        width = 0.85 * min(np.diff(table.index), default=1) / table.shape[1]
        for number, (analysis, values) in enumerate(table.items()):
            offset = (number - (table.shape[1] - 1) / 2) * width
            ax.bar(table.index + offset, values, width, label=analysis)
        ax.axvspan(4, 6, color="0.9", zorder=0, label="The paper's peak")
        ax.set(title=name, xlabel="Lag κ (s)")
    axes[0, 0].set_ylabel("Regions (%)")
    shared_legend(figure, axes[0, 0])
    return figure


def shared_legend(figure: Figure, ax: Axes, **options: Any) -> None:
    """Put one axes' legend in a row below all panels."""
    handles, labels = ax.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), **options)


def map_grid(
    rows: Mapping[str, np.ndarray],
    columns: Sequence[str],
    paint: Painter,
    *,
    row_height: float,
    signed_unit: str | None = None,
    sizes: Any = 14,
) -> Figure:
    """Draw (location, column) maps with one colour scale a column.

    With `signed_unit`, all share one diverging scale in that unit. `sizes` are the dots' areas,
    one for all or (row, location, column).
    """
    figure, axes = panels(
        len(rows), len(columns), height=row_height * len(rows) + 0.8, squeeze=False
    )
    values = np.array(list(rows.values()))
    for column, title in enumerate(columns):
        scale = _scale(values if signed_unit else values[..., column], bool(signed_unit))
        areas = np.broadcast_to(sizes, values.shape)[..., column]
        for ax, one, area in zip(axes[:, column], values[..., column], areas, strict=True):
            paint(ax, one, area, cmap=scale.cmap, vmin=scale.norm.vmin, vmax=scale.norm.vmax)
        if signed_unit:
            axes[0, column].set_title(title)
        else:
            figure.colorbar(scale, ax=axes[:, column], label=title, location="bottom", shrink=0.8)
    if signed_unit:
        figure.colorbar(scale, ax=axes, label=signed_unit, location="bottom", shrink=0.4, aspect=30)
    for ax, name in zip(axes[:, 0], rows, strict=True):
        ax.set_ylabel(name, size=8)
        _show_only_label(ax)
    return figure


def voxel_figure(maps: Mapping[str, np.ndarray], units: Sequence[str], paint: Painter) -> Figure:
    """Draw (location, index) maps, one row an index and one column an analysis."""
    figure, axes = panels(
        len(units), len(maps), height=3.7, squeeze=False, gridspec_kw={"wspace": 0.06}
    )
    values = np.array(list(maps.values()))
    for row, unit in enumerate(units):
        scale = _scale(values[..., row], signed=False)
        for ax, one in zip(axes[row], values[..., row], strict=True):
            paint(ax, one, cmap=scale.cmap, vmin=scale.norm.vmin, vmax=scale.norm.vmax)
        bar = figure.colorbar(scale, ax=axes[row], pad=0.02, aspect=10, shrink=0.85)
        bar.set_label(unit, size=8)
    for ax, title in zip(axes[0], maps, strict=True):
        ax.set_title(title)
    return figure


def region_painter(coordinates: pd.DataFrame | None) -> Painter:
    """Draw regions on the brain, or in column order if they have no coordinates."""

    def paint(ax: Axes, values: np.ndarray, sizes: np.ndarray, **scale: Any) -> None:
        if coordinates is not None:
            draw_nodes(ax, coordinates, values, sizes=sizes, **scale)
            return
        numbers = np.arange(len(values)) + 1
        ax.scatter(numbers, values, sizes, values, edgecolors="0.25", linewidths=0.3, **scale)
        ax.set(xlim=(0, len(values) + 1))
        if ax.get_subplotspec().is_last_row():  # type: ignore[union-attr]
            ax.set_xlabel("Region number")

    return paint


def space_painter(space: Space) -> Painter:
    """Draw slices or fsaverage5 views; on any other surface, a histogram."""

    def paint(ax: Axes, values: np.ndarray, **scale: Any) -> None:
        if isinstance(space, VolumeSpace):
            background = None if space.is_mni else space.to_image(np.ones(space.n_locations))
            draw_volume(ax, space.to_image(values), cuts=4, background=background, **scale)
        elif space.mask.size == len(fsaverage5().points):
            draw_surface(ax, space.unmask(values, np.nan), **scale)
        else:
            ax.hist(values[np.isfinite(values)], 40, range=(scale["vmin"], scale["vmax"]))
            ax.set_ylabel("Vertices")

    return paint


def _scale(values: np.ndarray, signed: bool) -> ScalarMappable:
    """Span the 2nd to the 98th percentile, or ± the 98th of the absolute values."""
    finite = values[np.isfinite(values)]
    low, high = (
        np.percentile(np.abs(finite) if signed else finite, [2, 98]) if finite.size else (0, 1)
    )
    if signed:
        return ScalarMappable(Normalize(-(high or 1), high or 1), DIVERGING)
    return ScalarMappable(Normalize(low, high if high > low else low + 1), SEQUENTIAL)


def _show_only_label(ax: Axes) -> None:
    """A brain map hides its axes, and their labels with them."""
    if not ax.axison:
        ax.set_axis_on()
        ax.set(xticks=[], yticks=[])
        ax.spines[:].set_visible(False)
