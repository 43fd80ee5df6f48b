import nibabel as nib
import numpy as np
import pytest
from matplotlib.figure import Figure

from gcbook.errors import InputError
from gcbook.io.images.meshes import fsaverage5
from gcbook.plot.brain import draw_nodes, draw_surface, draw_volume


def red_columns(ax):
    """Where the picture is red, as a share of its width."""
    picture = ax.images[0].get_array()
    return np.nonzero(picture[..., 0] > picture[..., 2] + 0.3)[1] / picture.shape[1]


@pytest.mark.parametrize("x_step", [4, -4])
def test_the_left_hemisphere_is_on_the_left_however_the_image_is_stored(x_step):
    affine = np.diag([x_step, 4, 4, 1.0])
    affine[:3, 3] = -10 * x_step, -40, -40
    values = np.zeros((21, 21, 21))
    values[(np.arange(21) - 10) * x_step < -8] = 1
    ax = Figure().subplots()
    draw_volume(ax, nib.Nifti1Image(values, affine), cmap="bwr", vmin=-1, vmax=1, cuts=[0])
    assert red_columns(ax).max() < 0.5


def test_the_left_frontal_pole_shows_at_the_outer_ends_of_the_left_views():
    mesh, ax = fsaverage5(), Figure().subplots()
    pole = (mesh.points[:, 1] > 50) & (mesh.hemisphere == 1)
    draw_surface(ax, np.where(pole, 1, np.nan), cmap="bwr", vmin=-1, vmax=1)
    assert set((red_columns(ax) * 8).astype(int)) == {0, 3}


def test_a_map_of_the_wrong_length_is_refused():
    with pytest.raises(InputError, match="10 values, but the mesh has 20484"):
        draw_surface(Figure().subplots(), np.ones(10))


def test_nodes_without_a_value_are_left_out_and_the_bar_is_labelled():
    ax = Figure().subplots()
    scale = draw_nodes(ax, [[-30, 10, 0], [5, 5, 5]], [2, np.nan], "degree")
    assert ax.collections[-1].get_offsets().tolist() == [[140, 10]]
    assert scale.colorbar.ax.get_ylabel() == "degree"
