"""The deconvolution chapter from end to end, on files as users have them."""

import re
import shutil

import nibabel as nib
import numpy as np
import pandas as pd

import gcbook
from tests.guides import save_example


def test_the_guides_example_takes_one_fmriprep_tree_for_each_tr(
    run_chapter, fmriprep_tree, tmp_path
):
    shutil.copytree(fmriprep_tree(tr=1.0, n_volumes=120), tmp_path / "derivatives" / "fast")
    shutil.copytree(fmriprep_tree(tr=2.0, runs=2, seed=1), tmp_path / "derivatives" / "slow")
    example = save_example("deconvolution", tmp_path)
    results = run_chapter("deconvolution", example, n_nulls=2, n_parcels=120, costs=[0.05, 0.1])
    assert results.tables["data_sets"]["Data"].tolist() == ["TR 1 s", "TR 2 s"]
    assert results.tables["data_sets"]["Global signal regressed"].all()
    assert "TR 2 s, 120 parcels" in set(results.tables["variance"]["Data"])
    assert set(results.tables["global_tests"]["data"]) == {"TR 1 s", "TR 2 s"}
    peaks = nib.load(results.maps["tr-2_gsr_mean_time_to_peak.nii.gz"]).get_fdata()
    assert 2 < np.median(peaks[peaks > 0]) < 10
    report = re.sub(r'(src|srcdoc)="[^"]*"', "", results.report.read_text())
    assert report.count("<iframe") == 2
    assert not [
        word for word in ("HCP", "Connectome Project", "Babayan", "NetSim") if word in report
    ]


def test_tables_give_the_functions_result(run_chapter, mirror):
    files = sorted((mirror / "rhyme_task").glob("*.txt"))
    results = run_chapter(
        "deconvolution",
        data=str(mirror / "rhyme_task" / "*.txt"),
        tr=2.0,
        exclude_regions=["I"],
        order=1,
        n_simulated=20,
    )
    tables = [pd.read_csv(path, sep="\t").drop(columns="I") for path in files]
    fits = [gcbook.deconvolve(table, 2.0) for table in tables]
    shapes = results.tables["hrf_shapes"]
    np.testing.assert_allclose(shapes["fwhm"], np.concatenate([f.fwhm for f in fits]), rtol=1e-5)
    expected = np.mean([gcbook.granger(f.neural, 1, "informative").to_frame().gc for f in fits], 0)
    links = results.tables["links"].query("signal == 'Deconvolved'")
    np.testing.assert_allclose(links["mean_gc"], expected, rtol=1e-4, atol=1e-9)
    assert "graph measures are left out" in results.report.read_text()
    assert len(results.tables["recovery"]) == 9


def test_a_single_real_image_gets_maps_but_no_group_tests(run_chapter, mirror):
    results = run_chapter(
        "deconvolution",
        data=str(mirror / "localizer" / "real_data_vol_4_regions_BOLD.nii.gz"),
        atlas=str(mirror / "localizer" / "real_data_vol_4_regions_mask.nii.gz"),
        tr=2.4,
        simulations=False,
    )
    assert len(results.tables["hrf_shapes"]) == 6
    assert "variance" not in results.tables
    assert not results.tables["data_sets"]["Global signal regressed"].any()
    assert "no group tests" in results.report.read_text()
    assert np.count_nonzero(nib.load(results.maps["tr-2.4_nogsr_mean_fwhm.nii.gz"]).dataobj) > 1000


def test_short_band_passed_tables_get_a_warning_and_partial_conditioning(
    run_chapter, mirror, tmp_path
):
    files = sorted((mirror / "cni_adhd").glob("*/timeseries_aal.csv"))[:4]
    pd.DataFrame({"subject": [f.parent.name for f in files], "file": files}).to_csv(
        tmp_path / "study.csv", index=False
    )
    results = run_chapter(
        "deconvolution",
        data=str(tmp_path / "study.csv"),
        tr=2.5,
        regions_in_rows=True,
        n_nulls=2,
        costs=[0.05, 0.1],
        simulations=False,
    )
    assert results.tables["quality"]["low_passed"].all()
    assert results.tables["orders"]["Order"].tolist() == [1]
    assert len(results.tables["nodal_tests"]) == 6 * 116
