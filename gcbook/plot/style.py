"""The book's figure style: colour-blind-safe, and sized for a page."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's palette: blue, vermilion, green, orange, purple, sky blue, black.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000")
_STYLE: dict[Any, Any] = {
    "figure.figsize": (7.5, 2.8),
    "figure.dpi": 130,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.labelsize": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.title_fontsize": 8,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=_COLOURS),
    "axes.formatter.useoffset": False,
    "axes.formatter.min_exponent": 4,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
}


def use_style() -> None:
    """Give later figures the book's fonts, palette and width of 7.5 inches.

    A matplotlib setting that you have changed stays as it is.
    """
    untouched = [name for name in _STYLE if mpl.rcParams[name] == mpl.rcParamsDefault[name]]
    mpl.rcParams.update({name: _STYLE[name] for name in untouched})
