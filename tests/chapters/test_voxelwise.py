"""The voxel-wise chapter: end to end on users' files, and its cells on known truths."""

import nibabel as nib
import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from nilearn.image import resample_to_img
from scipy import stats

from gcbook import Cohort, InputError, datasets, granger
from gcbook.io.images.meshes import fsaverage5
from gcbook.runner.check import check
from tests.cells import paste
from tests.executing import excerpt
from tests.studies import save_gifti

QUICK = {"simulations": False, "louvain_runs": 5, "parcels": [120], "betweenness_sources": 50}


def read(results, name):
    return nib.load(results.maps[name])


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


def test_check_refuses_a_short_subject_in_the_words_of_the_run(run_chapter, fmriprep_tree):
    given = {"data": str(fmriprep_tree(n_subjects=1, n_volumes=60)), "n_conditioning": 70}
    with pytest.raises(InputError, match="Subject .*01 .*Too few volumes") as checked:
        check("voxelwise", given, None, print)
    with pytest.raises(InputError) as ran:
        run_chapter("voxelwise", **given, **QUICK)
    assert str(checked.value) in str(ran.value)
    check("voxelwise", given | {"n_conditioning": 10}, None, print)


def test_the_full_builds_lead_map_repeats_only_with_its_lags(run_chapter, mirror):
    cells = excerpt("voxelwise", "full", "show-claims")
    results = run_chapter(cells, full=True, n_permutations=200, **QUICK)
    retest, maps = results.tables["retest"].set_index("Map"), results.tables["group_maps"]
    assert retest.loc["Lead", "Data"] > 0.6 > 0.3 > abs(retest.loc["Lead", "Without lags"])
    assert retest.loc["Outgoing degree", "Data"] < 0.4

    people = datasets.tbi_rest(1).by_group()["control"].series.values()
    leads = []
    for (run,) in people:
        z = stats.zscore(np.asarray(run))
        lagged = z[:-1].T @ z[1:]
        leads.append(((lagged - lagged.T) * (z.T @ z)).sum(axis=1))
    assert np.corrcoef(maps["Lead"], np.mean(leads, axis=0))[0, 1] > 0.999


def benchmark_cells(*markers, **changes):
    values = {"reciprocal": True, "n_conditioning": 10, "benchmark_volumes": 3000, **changes}
    return paste("voxelwise", "def six_modules", "def consistent_links", *markers, **values)


@pytest.mark.parametrize(("reciprocal", "back"), [(True, [(4, 3)]), (False, [])])
def test_the_benchmarks_modules_have_the_papers_links(reciprocal, back):
    x = benchmark_cells(reciprocal=reciprocal)["six_modules"](400, np.random.default_rng(1))
    modules = x.reshape(3000, 6, 400)
    found = np.argwhere(granger(modules.mean(axis=2), conditioning="full").gc > 0.05)
    assert list(map(tuple, found)) == [(0, 1), (1, 2), (3, 4), *back]
    assert np.cov(modules[:, 5, :5].T) == pytest.approx(np.eye(5), abs=0.1)


def test_consistent_links_holds_its_family_wise_level_and_finds_a_link():
    consistent_links, rng = benchmark_cells()["consistent_links"], np.random.default_rng(0)
    links = ~np.eye(4, dtype=bool)
    errors = [consistent_links(rng.random((20, 4, 4)))[links].any() for _ in range(600)]
    assert 0.02 < np.mean(errors) < 0.075
    assert consistent_links(rng.random((20, 4, 4)) / 4).all()


def test_the_community_cell_finds_the_modules_of_plain_arrays():
    rng, truth = np.random.default_rng(0), np.arange(30) // 10
    series = [rng.normal(size=(200, 3))[:, truth] + rng.normal(size=(200, 30)) for _ in range(3)]
    given = {"parcelled": {30: Cohort.from_series(series, 2.0)}, "coarsest": 30}
    cells = paste("voxelwise", "def connection_weights", louvain_runs=5, seed=0, **given)
    assert np.array_equal(cells["communities"][30].modules, truth)
    assert cells["communities"][30].modularity == pytest.approx(cells["bct_q"])


def test_groups_are_compared_by_the_model_that_the_summary_names(run_chapter, fmriprep_tree):
    tree = fmriprep_tree(n_subjects=13, groups=("patient", "control"), n_volumes=40, voxel_size=20)
    table = pd.read_csv(tree / "participants.tsv", sep="\t")
    table.loc[12, "group"] = None
    table.to_csv(tree / "participants.tsv", sep="\t", index=False, na_rep="n/a")
    quick = {"simulations": False, "louvain_runs": 2, "parcels": [120], "n_permutations": 200}
    more = {"covariates": ["age"], "deconvolve": False, "n_conditioning": 3, "seed_centre": None}
    results = run_chapter("voxelwise", data=str(tree), **quick, **more)
    page = results.report.read_text(encoding="utf-8").partition("</section>")[0]
    assert "patient − control, adjusted for age" in page and "rests on 12 people" in page
    assert "have no group: sub-13" in page and "lead differs nowhere" in page

    def saved(name):
        return nib.load(results.maps[f"{name}.nii.gz"]).get_fdata()

    inside = saved("parcels") > 0
    r = np.corrcoef(saved("lead")[inside], saved("lead_global_regressed")[inside])[0, 1]
    assert f"correlates with it at r = {r:.2f}" in page and "No cluster" in page
    assert ("depends on the global signal" in page) == (r < 0.5**0.5)

    statistic = saved("group_lead_statistic")
    peak = np.unravel_index(abs(statistic).argmax(), statistic.shape)
    table = table[:12].assign(y=[saved(f"{name}_lead")[peak] for name in table.participant_id[:12]])
    theirs = smf.ols("y ~ age + group", table).fit(cov_type="HC2").tvalues["group[T.patient]"]
    assert statistic[peak] == pytest.approx(theirs, rel=1e-3)
    assert 0.05 < saved("group_lead_p_cluster")[peak] <= 1 and results.tables["lead_extents"].empty
