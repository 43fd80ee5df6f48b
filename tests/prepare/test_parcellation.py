import nibabel as nib
import numpy as np
import pytest
from scipy import ndimage
from scipy.sparse import csgraph

from gcbook.errors import InputError
from gcbook.io.images.meshes import fsaverage5
from gcbook.io.images.spaces import VolumeSpace
from gcbook.prepare.locations import voxel_neighbours
from gcbook.prepare.parcellation import parcel_means, subdivide

CORNERS = np.ones((3, 3, 3))


def subdivide_atlas(atlas, n_parcels, seed=None):
    labels = np.asarray(atlas.dataobj).astype(np.int32)
    mask = labels > 0
    space = VolumeSpace(mask, atlas.affine)
    geometry = voxel_neighbours(space), space.coordinates
    labels[mask] = subdivide(labels[mask], *geometry, n_parcels, seed)
    return nib.Nifti1Image(labels, atlas.affine)


def surface_parcels(mesh, mask, n_parcels, seed):
    parcels = np.zeros(len(mask), dtype=int)
    neighbours = mesh.neighbours()[mask][:, mask]
    parcels[mask] = subdivide(mesh.hemisphere[mask], neighbours, mesh.points[mask], n_parcels, seed)
    return parcels


def labels_of(image):
    return np.asarray(image.dataobj)


def bent_atlas():
    """A horseshoe, which straight cuts would sever, around a smaller block."""
    labels = np.zeros((20, 20, 6), dtype=np.int16)
    labels[:, :, 1:5] = 7
    labels[5:15, 5:, :] = 0
    labels[6:14, 8:18, 1:5] = 3
    return nib.Nifti1Image(labels, np.diag([3.0, 3, 3, 1]))


@pytest.mark.parametrize(("n_parcels", "seed"), [(9, 0), (20, 1), (33, 2)])
def test_parcels_are_contiguous_nested_and_of_like_size(n_parcels, seed):
    regions = labels_of(bent_atlas())
    parcels = labels_of(subdivide_atlas(bent_atlas(), n_parcels, seed))
    sizes = np.bincount(parcels.ravel())[1:]
    assert np.array_equal(parcels > 0, regions > 0)
    assert len(sizes) == n_parcels
    assert sizes.max() < 1.3 * sizes.min()
    for parcel in range(1, n_parcels + 1):
        assert ndimage.label(parcels == parcel, CORNERS)[1] == 1
        assert len(np.unique(regions[parcels == parcel])) == 1


def test_the_seed_fixes_the_parcels():
    first, again, other = (labels_of(subdivide_atlas(bent_atlas(), 20, s)) for s in (0, 0, 1))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_detached_scrap_joins_its_own_region():
    labels = labels_of(bent_atlas()).copy()
    labels[0, 0, 0] = 3
    parcels = labels_of(subdivide_atlas(nib.Nifti1Image(labels, np.eye(4)), 10, 0))
    assert parcels[0, 0, 0] in parcels[6:14, 8:18, 1:5]


def test_there_can_be_a_parcel_for_every_voxel():
    atlas = nib.Nifti1Image(np.ones((3, 4, 2), dtype=np.int16), np.eye(4))
    assert sorted(labels_of(subdivide_atlas(atlas, 24, 0)).ravel()) == list(range(1, 25))


def test_surface_parcels_are_contiguous_and_keep_to_mask_and_hemisphere():
    mesh = fsaverage5()
    mask = mesh.points[:, 1] < 20
    parcels, neighbours = surface_parcels(mesh, mask, 30, 0), mesh.neighbours()
    assert np.array_equal(parcels > 0, mask)
    sizes = np.bincount(parcels)[1:]
    assert sizes.max() < 1.2 * sizes.min()
    for parcel in range(1, 31):
        inside = parcels == parcel
        pieces = csgraph.connected_components(neighbours[inside][:, inside])[1]
        assert np.bincount(pieces).max() > 0.95 * inside.sum()  # the mask leaves small islands
        assert len(np.unique(mesh.hemisphere[inside])) == 1


@pytest.mark.parametrize("n_parcels", [1, 5000])
def test_an_impossible_count_is_refused(n_parcels):
    with pytest.raises(InputError, match="between 2 and 1320 parcels"):
        subdivide_atlas(bent_atlas(), n_parcels)


def test_parcel_means_follow_the_order_of_labels():
    values = np.array([[1.0, 10, 3], [2, 20, 6]])
    assert parcel_means(values, np.array([9, 4, 9])).tolist() == [[10, 2], [20, 4]]
