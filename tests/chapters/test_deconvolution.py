"""The deconvolution chapter from end to end, on files as users have them."""

from types import SimpleNamespace

import nibabel as nib
import numpy as np
import pandas as pd
import pytest

import gcbook
from gcbook.parameters import validate
from gcbook.runner.check import check
from tests.cells import paste
from tests.executing import excerpt
from tests.study.test_data_sets import noise_tables, saved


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
        decimation=[2],
        simulations=False,
    )
    shapes = results.tables["hrf_shapes"]
    assert shapes["data"].value_counts().to_dict() == {"TR 2.4 s": 6, "TR 4.8 s": 6}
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


def test_the_full_build_finds_more_edges_on_netsim_but_not_their_direction(run_chapter, mirror):
    results = run_chapter(
        excerpt("deconvolution", "settings", "full", "example-source", "load", "describe"),
        full=True,
        regions=["Precentral_*", "Insula_*", "Precuneus_*"],
        decimation=[],
    )
    assert results.tables["data_sets"]["Subjects"].tolist() == [24]
    scores = results.tables["netsim"].set_index("Score (%)")
    assert scores.Deconvolved["Sensitivity"] >= 27 and scores.Deconvolved["Specificity"] >= 92
    assert scores.Change["Sensitivity"] >= 8 and scores.Change["Reversed edges"] >= 8
    assert 45 < scores.Deconvolved["Direction accuracy"] < 56


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"other_data": [{"data": "a", "tr": 2}]}, "2 data sets have TR 2 s"),
        ({"other_data": [{"data": "b", "tr": 1}]}, "only one has 'region23'"),
        ({"other_data": [{"data": "a", "tr": 1, "order": 12}]}, "at TR 1 s: .*Too few volumes"),
        ({"tr": 0.2}, "Subject .* at TR 0.2 s: .* 120 usable volumes"),
        ({"order": 12}, "at TR 2 s: .*Too few volumes"),
        ({"decimation": [4]}, "at TR 8 s: .*at most 7.5 s"),
        ({"lag_range": [8, 4]}, "shortest and longest"),
    ],
)
def test_check_refuses_in_the_words_of_the_notebook(tmp_path, monkeypatch, parameters, message):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path / "a", noise_tables())
    saved(tmp_path / "b", noise_tables(23))
    given = {"data": "a", "tr": 2} | parameters
    with pytest.raises(gcbook.InputError, match=message) as checked:
        check("deconvolution", given, None, print)
    model = validate("deconvolution", given)
    values = model.model_dump(mode="json")
    report = SimpleNamespace(study_options={"tr": model.tr}, require=model.require)
    with pytest.raises(gcbook.InputError) as loaded:
        paste("deconvolution", "steps = data,", "gcbook.load_data_sets", report=report, **values)
    assert str(loaded.value) in str(checked.value)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"costs": [0.2, 0.1]}, "rising"), ({"other_data": [{"data": "."}]}, "adds to data")],
)
def test_parameters_that_contradict_themselves_are_refused(parameters, message):
    with pytest.raises(gcbook.InputError, match=message):
        validate("deconvolution", parameters)
