"""Regions and links must appear in the right views, and a matrix's labels must be legible."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from gcbook import InputError, plot

PLACES = np.array([[-40, 40, 10], [-40, -60, 10], [40, -60, 10]])


def test_a_hemisphere_s_view_holds_only_its_own_regions_and_arrows():
    ax = plot.connectome(None, PLACES, ax=Figure().add_subplot(), arrows=np.eye(3, k=1), views="l")
    front, back = ax.collections[-1].get_offsets()
    (arrow,) = ax.patches
    assert front[0] < back[0]
    np.testing.assert_allclose(arrow.get_xy()[0], back)


def test_an_unknown_view_is_refused():
    with pytest.raises(InputError, match="letters l, r, x, y and z"):
        plot.region_map([1, 2, 3], PLACES, ax=Figure().add_subplot(), views="top")


@pytest.mark.parametrize("n", [5, 30, 400])
def test_a_matrix_shows_fewer_labels_and_not_smaller_ones(n):
    ax = plot.matrix(np.eye(n), range(n), ax=Figure((3, 3)).add_subplot())
    assert min(label.get_size() for label in ax.get_yticklabels()) > 6.5
