"""The steps of the voxel-wise chapter, without its notebook."""

import nibabel as nib
import numpy as np
import pytest
from scipy import sparse, stats

from gcbook import community_granger, deconvolve
from gcbook.chapters.voxelwise.benchmark import consistent_links
from gcbook.chapters.voxelwise.cohort import map_cohort, prepare_cohort
from gcbook.chapters.voxelwise.group import dice
from gcbook.chapters.voxelwise.networks import group_network
from gcbook.chapters.voxelwise.planted import analyse_planted
from gcbook.chapters.voxelwise.subject import strongest
from gcbook.errors import InputError, InputWarning
from gcbook.graph.communities import find_communities
from gcbook.parameters.voxelwise import ChapterParameters
from gcbook.prepare.cleaning import clean_run
from gcbook.report.verdicts import verdict
from gcbook.study.finding import find_study
from tests.studies import save_gifti, save_tables


def prepared(data, **parameters):
    p = ChapterParameters(data=str(data), **{"parcels": [100], "seed_centre": None, **parameters})
    return prepare_cohort(find_study(p), p)


def mapped(cohort):
    return map_cohort(cohort, find_communities(cohort.correlation(cohort.finest), 3, 0))


def test_group_degree_is_that_of_the_dense_matrices(fmriprep_tree):
    cohort = prepared(fmriprep_tree(n_subjects=2), min_gc=0.4, order=2)
    communities, parcels = find_communities(cohort.correlation(100), 3, 0), cohort.parcels[100]
    links = []
    for run in cohort.study.all_runs:
        bold = clean_run(run, cohort.anatomy.space, cohort.parameters.cleaning()).values
        labels = communities.modules[parcels], communities.submodules[parcels]
        links.append(community_granger(deconvolve(bold, 2.0).neural, *labels, order=2).gc > 0.4)
    incoming, outgoing = map_cohort(cohort, communities).mean["degree"][0]
    assert np.sum(links) > 100
    assert incoming == pytest.approx(np.mean(links, axis=0).sum(axis=0))
    assert outgoing == pytest.approx(np.mean(links, axis=0).sum(axis=1))


def test_a_planted_receiver_and_relay_are_found():
    p = ChapterParameters(planted_subjects=2, planted_voxel_size=8)
    planted = analyse_planted(p, {"": {"low_pass": None, "deconvolve": False}})[""]
    auc = planted.recovery().set_index(["hub", "direction"])["AUC"]
    assert min(auc["receiver", "incoming"], auc["relay", "incoming"]) > 0.9
    assert auc["receiver", "incoming"] > auc["receiver", "outgoing"]
    network = group_network(planted.maps, seed=0)
    assert network.modularity > 0.2


def test_a_scheduler_gives_the_local_result(fmriprep_tree, tmp_path, monkeypatch):
    from distributed import LocalCluster

    tree = fmriprep_tree(n_subjects=2, voxel_size=16)
    local = mapped(prepared(tree))
    monkeypatch.setenv("GCBOOK_CACHE", str(tmp_path))
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, processes=False, **options) as cluster:
        remote = mapped(prepared(tree, scheduler=cluster.scheduler_address))
        assert cluster.scheduler.n_tasks >= 4
    assert all(np.array_equal(local.mean[name], remote.mean[name]) for name in local.mean)


def test_images_can_be_resampled_and_regions_can_be_chosen(fmriprep_tree):
    tree = fmriprep_tree(n_subjects=1, n_volumes=40, voxel_size=6)
    regions = ["Precuneus_L", "Frontal_Mid_R"]
    anatomy = prepared(tree, voxel_size=8, regions=regions, parcels=[10]).anatomy
    assert nib.affines.voxel_sizes(anatomy.space.affine) == pytest.approx([8] * 3)
    assert set(anatomy.names) == set(regions)


def test_a_very_fine_grid_is_resampled_with_a_warning(fmriprep_tree, monkeypatch):
    monkeypatch.setattr("gcbook.chapters.voxelwise.cohort._MOST_NATIVE_VOXELS", 500)
    monkeypatch.setattr("gcbook.chapters.voxelwise.cohort._PAPER_VOXEL_SIZE", 16)
    with pytest.warns(InputWarning, match="resampled to the paper's 16 mm"):
        assert prepared(fmriprep_tree(n_subjects=1, n_volumes=40)).anatomy.size < 500


def test_a_seed_outside_the_brain_is_reported(fmriprep_tree):
    with pytest.warns(InputWarning, match="no seed maps"):
        assert prepared(fmriprep_tree(n_subjects=1), seed_centre=[0, 150, 0]).seed_region is None


def test_a_bad_subject_is_named(fmriprep_tree):
    tree = fmriprep_tree(n_subjects=2)
    path = next(tree.rglob("sub-02*bold.nii.gz"))
    image = nib.load(path)
    values = image.get_fdata()
    values[..., 50] = np.nan
    nib.Nifti1Image(values, image.affine, image.header).to_filename(path)
    with pytest.raises(InputError, match=r"1 of 2 subject\(s\) could not .*02"):
        prepared(tree)


def test_a_threshold_that_nothing_passes_is_refused(fmriprep_tree):
    with pytest.raises(InputError, match="No link passes the threshold"):
        mapped(prepared(fmriprep_tree(n_subjects=1, voxel_size=16), min_gc=20))


def test_region_tables_are_refused(tmp_path):
    save_tables(tmp_path, ["sub-01.csv"])
    with pytest.raises(InputError, match="needs images"):
        prepared(tmp_path / "sub-01.csv", tr=2)


def test_another_surface_needs_its_mesh(tmp_path):
    grid = np.arange(100).reshape(10, 10)
    corners = grid[:-1, :-1], grid[1:, :-1], grid[:-1, 1:]
    faces = np.column_stack([corner.ravel() for corner in corners]).astype(np.int32)
    meshes = [str(tmp_path / f"{side}.surf.gii") for side in "LR"]
    for side, x, mesh in zip("LR", (-30, 30), meshes, strict=True):
        points = np.column_stack([np.full(100, x), *np.divmod(grid.ravel(), 10)]).astype("f4")
        arrays = [
            nib.gifti.GiftiDataArray(points, "pointset"),
            nib.gifti.GiftiDataArray(faces, "triangle"),
        ]
        nib.GiftiImage(darrays=arrays).to_filename(mesh)
        noise = np.random.default_rng(abs(x + 1)).standard_normal((60, 100))
        save_gifti(tmp_path / f"sub-01_hemi-{side}_bold.func.gii", noise)
    with pytest.raises(InputError, match="100 vertices in hemisphere L, but fsaverage5 has 10242"):
        prepared(tmp_path / "*.func.gii", tr=2)
    names = prepared(tmp_path / "*.func.gii", tr=2, mesh=meshes).anatomy.names
    assert [name[-1] for name in names] == ["L"] * 100 + ["R"] * 100


def test_consistent_links_is_scipys_exact_test():
    p = np.random.default_rng(0).random((25, 8, 8)) ** np.linspace(1, 5, 8)
    oracle = stats.wilcoxon(0.5 - p, alternative="greater", method="exact").pvalue < 0.05 / 56
    assert 0 < oracle.sum() < oracle.size
    assert np.array_equal(consistent_links(p), oracle)


def test_consistent_links_holds_its_family_wise_level():
    rng = np.random.default_rng(0)
    links = ~np.eye(4, dtype=bool)
    errors = [consistent_links(rng.random((20, 4, 4)))[links].any() for _ in range(600)]
    assert 0.02 < np.mean(errors) < 0.075


def test_strongest_keeps_the_largest_weights_and_leaves_its_input():
    graph = sparse.csr_array(np.array([[0, 3.0, 1], [2, 0, 5], [0, 4, 0]]))
    assert sorted(strongest(graph, 2).data) == [4, 5]
    assert strongest(graph, 9).nnz == graph.nnz == 5


def test_dice_and_verdicts():
    first, second = np.array([[1, 1, 0], [0, 0, 0]]) > 0, np.array([[0, 1, 1], [0, 0, 0]]) > 0
    assert dice(first, second) == pytest.approx([0.5, np.nan], nan_ok=True)
    assert [verdict(checks) for checks in ([1, 1], [1, 0], [0, 0])] == [True, "partly", False]
