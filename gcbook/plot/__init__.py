"""A few general figures. Each takes arrays and `ax=`, and returns the axes."""

from gcbook.plot.brain import brain_map, brain_viewer
from gcbook.plot.networks import network
from gcbook.plot.style import use_style

__all__ = ["brain_map", "brain_viewer", "network", "use_style"]
