"""A value must appear where it lies in the brain, and on the right side."""

from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from gcbook import InputError, plot
from gcbook.io.images.meshes import fsaverage5
from gcbook.io.images.spaces import SurfaceSpace, VolumeSpace
from tests.studies import mni_brain

SURFACE = SurfaceSpace(np.ones(20484, dtype=bool), {"L": 10242, "R": 10242})
VOLUME = VolumeSpace(*mni_brain(6.0), is_mni=True)


def red_pixels(values, space, **options):
    """Where the map is drawn, as shares of the axes' width and height."""
    plt.switch_backend("agg")
    figure, axes = plt.subplots(3, figsize=(6, 6), layout="constrained")
    plot.brain_map(values, space, ax=axes[2], cmap="autumn", vmin=0, vmax=1, **options)
    figure.canvas.draw()
    red, green, _, _ = np.moveaxis(np.asarray(figure.canvas.buffer_rgba())[::-1], -1, 0)
    plt.close(figure)
    return axes[2].transAxes.inverted().transform(np.argwhere((red > 150) & (green < 60))[:, ::-1])


@pytest.mark.parametrize("x_step", [1, -1])
def test_the_left_frontal_lobe_is_drawn_there_however_it_is_stored_and_if_it_is_zero(x_step):
    space = replace(VOLUME, affine=np.diag([x_step, 1, 1, 1]) @ VOLUME.affine)
    x, y, _ = space.coordinates.T
    places = red_pixels(np.where((x < -10) & (y > 10), 0, np.nan), space, cuts=[10])
    assert len(places) > 100 and (places[:, 0] < 0.5).all()
    assert (places[:, 1] > 0.5).all() and (places[:, 1] < 1).all()


def test_the_left_frontal_cortex_shows_at_the_outer_end_of_the_left_view():
    x, y, _ = fsaverage5().points.T
    across = red_pixels(np.where((x < -30) & (y > 10), 0, np.nan), SURFACE)[:, 0]
    assert len(across) > 100 and np.median(across) < 0.125 and across.max() < 0.5


@pytest.mark.parametrize("space", [VOLUME, SURFACE])
def test_a_glass_brain_shows_one_location_on_its_own_side(space):
    points = VOLUME.coordinates if space is VOLUME else fsaverage5().points
    distance = np.linalg.norm(points - [40, 30, 20], axis=1)
    across = red_pixels(np.where(distance == distance.min(), 0, np.nan), space, glass=True)[:, 0]
    assert across.min() > 0.375 and ((across > 0.625) & (across < 0.75)).sum() > 10


def test_values_outside_the_classes_are_not_drawn():
    values = np.where(fsaverage5().hemisphere == 2, 1, 0)
    across = red_pixels(values, SURFACE, classes=["red", "yellow"])[:, 0]
    assert len(across) > 100 and across.min() > 0.5


def test_a_map_of_the_wrong_size_is_refused():
    with pytest.raises(InputError, match="shape .5,., but the space has 20484"):
        plot.brain_map(np.zeros(5), SURFACE)


def test_the_style_leaves_a_users_own_settings():
    with plt.rc_context({"font.size": 14, "image.cmap": "magma"}):
        plot.use_style()
        assert (plt.rcParams["font.size"], plt.get_cmap().name) == (14, "magma")
        assert plt.rcParams["figure.figsize"][0] == 7.5
