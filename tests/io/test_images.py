import gzip

import nibabel as nib
import numpy as np
import pytest

from gcbook import InputError
from gcbook.io import images
from gcbook.io.images.atlases import read_surface_map
from gcbook.io.images.spaces import SurfaceSpace, VolumeSpace
from tests.studies import mni_brain, save_gifti

RNG = np.random.default_rng(0)
VOLUMES = RNG.standard_normal((6, 5, 4, 12)).astype(np.float32)
VERTICES = RNG.standard_normal((12, 14)).astype(np.float32)


@pytest.mark.parametrize("name", ["run.nii", "run.nii.gz", "run.img", "run.mgz"])
def test_blocks_join_up_to_the_run(tmp_path, monkeypatch, name):
    monkeypatch.setattr(images, "_BLOCK_VALUES", 500)
    nib.save(nib.Nifti1Image(VOLUMES, np.eye(4)), tmp_path / name)
    blocks = [block for block, _ in images.volume_blocks(tmp_path / name, start=2)]
    assert len(blocks) == 3
    np.testing.assert_array_equal(np.concatenate(blocks, axis=3), VOLUMES[..., 2:])
    assert images.read_header(tmp_path / name).n_volumes == 12


@pytest.mark.parametrize("name", ["run.nii", "run.nii.gz", "run.mgh"])
def test_a_truncated_image_is_refused_from_its_header(tmp_path, name):
    path = tmp_path / name
    nib.save(nib.Nifti1Image(VOLUMES, np.eye(4)), path)
    path.write_bytes(path.read_bytes()[:-900])
    with pytest.raises(InputError, match=f"{name}.* truncated"):
        images.read_header(path)


def test_gzip_in_several_parts_is_whole(tmp_path):
    content = nib.Nifti1Image(VOLUMES, np.eye(4)).to_bytes()
    (tmp_path / "run.nii.gz").write_bytes(
        gzip.compress(content[:999]) + gzip.compress(content[999:])
    )
    assert images.read_header(tmp_path / "run.nii.gz").n_volumes == 12


@pytest.mark.parametrize("values", [VOLUMES[..., 0], VOLUMES[..., :1]])
def test_one_volume_is_not_a_run(tmp_path, values):
    nib.save(nib.Nifti1Image(values, np.eye(4)), tmp_path / "mean.nii")
    with pytest.raises(InputError, match="mean.nii is a 3-D image"):
        images.read_header(tmp_path / "mean.nii")


def test_a_huge_grid_is_refused_before_it_is_read(tmp_path):
    header = nib.Nifti1Header()
    header.set_data_shape((3000, 3000, 3000, 10))
    (tmp_path / "run.nii").write_bytes(header.binaryblock + bytes(100))
    with pytest.raises(InputError, match="27,000,000,000 .* limit is 100,000,000"):
        images.read_header(tmp_path / "run.nii")


def test_mni_space_is_told_from_a_scanner_s(tmp_path):
    mask, affine = mni_brain(12.0)
    tilt = nib.affines.from_matvec(nib.eulerangles.euler2mat(x=0.2))
    shift = nib.affines.from_matvec(np.eye(3), [0, 45, 0])
    for placed, expected in (affine, True), (tilt @ affine, False), (shift @ affine, False):
        nib.save(nib.Nifti1Image(np.zeros((*mask.shape, 2)), placed), tmp_path / "run.nii")
        assert images.read_header(tmp_path / "run.nii").is_mni is expected


def test_surface_formats_agree(tmp_path):
    left, right = VERTICES[:, :8], VERTICES[:, 8:]
    gifti = [
        save_gifti(tmp_path / "a.R.func.gii", right),
        save_gifti(tmp_path / "a.L.func.gii", left),
    ]
    mgh = [tmp_path / "lh.a.mgz", tmp_path / "rh.a.mgz"]
    for path, part in zip(mgh, [left, right], strict=True):
        nib.save(nib.MGHImage(part.T[:, None, None], np.eye(4)), path)
    for files in gifti, mgh:
        values, hemispheres = images.read_surface(files)
        assert hemispheres == {"L": 8, "R": 6}
        np.testing.assert_array_equal(values, VERTICES)


def test_cifti_cortex_returns_to_its_mesh(tmp_path):
    model = nib.cifti2.BrainModelAxis
    places = (
        model.from_surface([0, 2, 3], 5, "cortex_left")
        + model.from_surface([1, 2], 4, "cortex_right")
        + model.from_mask(np.ones((1, 1, 2)), "thalamus_left", np.eye(4))
    )
    path = tmp_path / "run.dtseries.nii"
    nib.Cifti2Image(VERTICES[:, :7], (nib.cifti2.SeriesAxis(0, 0.8, 12), places)).to_filename(path)
    values, hemispheres = images.read_surface([path])
    assert hemispheres == {"L": 5, "R": 4}
    np.testing.assert_array_equal(values[:, [0, 2, 3, 6, 7]], VERTICES[:, :5])
    assert not values[:, [1, 4, 5, 8]].any()
    assert images.read_header(path) == images.Header("surface", 12, 0.8, tr_has_unit=True)


def test_maps_are_written_where_they_were_read(tmp_path):
    volume = VolumeSpace(VOLUMES[..., 0] > 0, np.diag([2.0, 2, 2, 1]))
    image = volume.to_images("map", VOLUMES[..., 1][volume.mask])["map.nii.gz"]
    np.testing.assert_array_equal(image.get_fdata(), VOLUMES[..., 1] * volume.mask)
    surface = SurfaceSpace(VERTICES[0] > 0, {"L": 8, "R": 6})
    for name, image in surface.to_images("map", VERTICES[1, surface.mask]).items():
        image.to_filename(tmp_path / name)
    values = read_surface_map(tmp_path / "map_hemi-L.func.gii", surface.hemispheres)
    np.testing.assert_array_equal(values, VERTICES[1] * surface.mask)
