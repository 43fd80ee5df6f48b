"""The voxel-wise chapter, end to end on users' files."""

import shutil

import nibabel as nib
import numpy as np
import pytest
from nilearn.image import resample_to_img

from gcbook.errors import InputError
from gcbook.paths import resource
from gcbook.io.images.meshes import fsaverage5
from tests.studies import save_gifti

QUICK = {"simulations": False, "louvain_runs": 5, "parcels": [120], "betweenness_sources": 50}


def read(results, name):
    return nib.load(results.maps[name])


def test_the_guides_example_runs_on_fmriprep_derivatives(run_chapter, fmriprep_tree, tmp_path):
    tree = fmriprep_tree(n_subjects=2, groups=("patient", "control"), runs=2, n_volumes=60)
    shutil.copytree(tree, tmp_path / "derivatives" / "fmriprep")
    example = shutil.copy(resource("book") / "guide/examples/voxelwise.yml", tmp_path)
    results = run_chapter("voxelwise", example, louvain_runs=5, betweenness_sources=50)

    assert results.tables["subjects"]["density"].tolist() == pytest.approx([0.005] * 2, rel=0.01)
    degree, inside = read(results, "degree_incoming_binary.nii.gz"), read(results, "parcels.nii.gz")
    assert np.allclose(degree.affine, nib.load(next(tree.rglob("*bold.nii.gz"))).affine)
    assert degree.get_fdata()[inside.get_fdata() > 0].mean() == pytest.approx(1)
    own = [read(results, f"sub-0{n}_degree_incoming.nii.gz").get_fdata() for n in (1, 2)]
    assert np.allclose(sum(own) / sum(own).sum(), degree.get_fdata() / degree.get_fdata().sum())
    regional = results.tables["regional_degree"]
    assert set(regional["group"]) == {"patient", "control"}
    assert "Precuneus_L" in set(regional["region"])
    report = results.report.read_text()
    assert "cannot usefully be divided into 512, 1024 parcels" in report
    assert not any(word in report for word in ("Leipzig", "stands in", "Known truth"))


def test_a_one_way_system_on_a_surface_has_its_sender_as_outgoing_hub(run_chapter, tmp_path):
    points, rng = fsaverage5().points, np.random.default_rng(0)
    nearest = np.argsort(np.linalg.norm(points - [-5, 52, -6], axis=1))
    covered, sender = nearest[:900], nearest[[0, 301, 602]]
    followers = covered[100::4]
    series = np.zeros((200, len(points)))
    series[:, covered] = rng.standard_normal((200, len(covered)))
    signal = 2 * rng.standard_normal((201, 1))
    series[:, sender] += signal[1:]
    series[:, followers] += signal[:-1]
    for side, half in zip("LR", np.split(series, 2, axis=1), strict=True):
        save_gifti(tmp_path / f"sub-01_hemi-{side}_bold.func.gii", half)
    raw = {"high_pass": None, "low_pass": None, "confounds": [], "deconvolve": False}
    results = run_chapter(
        "voxelwise",
        data=str(tmp_path / "*.gii"),
        tr=2,
        alpha=1e-5,
        seed_radius=0.1,
        seed_centre=points[sender[0]].tolist(),
        **raw,
        **QUICK,
    )

    def surface(name):
        return np.hstack([read(results, f"{name}_hemi-{s}.func.gii").agg_data() for s in "LR"])

    assert set(np.argsort(-surface("degree_outgoing_binary"))[:3]) == set(sender)
    assert surface("degree_incoming_binary")[sender].max() == 0
    marked = np.flatnonzero(surface("seed_reproducibility_pairwise"))
    assert set(followers) <= set(marked)
    assert len(marked) < len(followers) + 6
    assert results.tables["subjects"]["false_positives_at_0.05"][0] == pytest.approx(0.05, abs=0.03)


def test_the_real_localizer_run_with_its_own_atlas(run_chapter, mirror):
    folder = mirror / "localizer"
    atlas = folder / "real_data_vol_4_regions_mask.nii.gz"
    bold = folder / "real_data_vol_4_regions_BOLD.nii.gz"
    results = run_chapter("voxelwise", data=str(bold), atlas=str(atlas), tr=2.4, **QUICK)

    regions = resample_to_img(atlas, bold, interpolation="nearest").get_fdata()
    parcels = read(results, "parcels.nii.gz").get_fdata()
    assert parcels.max() == 120
    assert (regions[parcels > 0] > 0).all()
    assert all(len(np.unique(regions[parcels == n])) == 1 for n in range(1, 121))
    assert 3 < np.median(read(results, "hrf_time_to_peak.nii.gz").get_fdata()[parcels > 0]) < 9
    assert results.tables["subjects"]["driver_agreement"][0] > 0.9
    assert "low-pass filtered" in results.report.read_text()


def test_two_thresholds_are_refused_before_anything_runs(run_chapter):
    with pytest.raises(InputError, match="min_gc and alpha each set the threshold"):
        run_chapter("voxelwise", min_gc=0.3, alpha=1e-6)
