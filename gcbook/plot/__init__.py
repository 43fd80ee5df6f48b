"""A few general figures. Each takes arrays and `ax=`, and returns the axes."""

from gcbook.plot.brain import brain_map, brain_viewer
from gcbook.plot.networks import matrix, network
from gcbook.plot.regions import connectome, region_map
from gcbook.plot.style import use_style

__all__ = [
    "brain_map",
    "brain_viewer",
    "connectome",
    "matrix",
    "network",
    "region_map",
    "use_style",
]
