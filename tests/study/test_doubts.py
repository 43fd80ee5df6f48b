"""Input that could be misread in silence, and input that must not stop a run that ignores it."""

import json

import nibabel as nib
import numpy as np
import pandas as pd
import pytest

from gcbook import InputError, InputWarning, check_quality, choose_groups, load_study, voxels
from gcbook.inference.two_group_model import group_design
from gcbook.io.tables.covariates import missing_codes
from gcbook.study.model import study_model
from tests.studies import (
    MOTION,
    confounds_table,
    mni_brain,
    red_noise,
    save_bold,
    save_gifti,
    save_tables,
)

TWELVE = [f"sub-{n:02}" for n in range(1, 13)]


def with_sidecar(folder, **stated):
    save_tables(folder, ["sub-1_timeseries.csv"])
    (folder / "sub-1_timeseries.json").write_text(json.dumps(stated))
    return folder


def with_participants(folder, **columns):
    save_tables(folder, [f"{subject}.csv" for subject in TWELVE])
    table = pd.DataFrame({"participant_id": TWELVE, "group": ["a", "b"] * 6} | columns)
    table.to_csv(folder / "participants.tsv", sep="\t", index=False)
    return folder


def test_timing_comes_from_the_sidecar(tmp_path):
    assert load_study(with_sidecar(tmp_path, VolumeTiming=[0, 1.5, 3])).tr == 1.5
    with pytest.raises(InputError, match="1 to 8 s apart"):
        load_study(with_sidecar(tmp_path, VolumeTiming=[0, 1, 9, 10]), tr=2)
    with pytest.raises(InputError, match="0.002 s.* set the parameter tr to 2"):
        load_study(with_sidecar(tmp_path, RepetitionTime=0.002))
    for stated in {"SliceTimingCorrected": False}, {"SliceTiming": [0, 1]}:
        with pytest.warns(InputWarning, match="not corrected.* lead under one TR"):
            load_study(with_sidecar(tmp_path, **stated), tr=2)
    corrected = with_sidecar(tmp_path, SliceTiming=[0, 1], SliceTimingCorrected=True)
    assert load_study(corrected, tr=2).notes == ()


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        ([90, 110, -9999, -999], [-9999, -999]),
        ([20, 35, 99, -1, 999], [99, -1, 999]),
        ([80, 99, 120], []),
        ([-1, 0.5, 1, 0.8], []),
        ([-20, -9, 14, 3], []),
        ([700, 999, 1200, 777], []),
    ],
)
def test_codes_for_missing_values_are_told_from_scores(values, codes):
    values = pd.Series(values, dtype=float)
    assert values[missing_codes(values)].tolist() == codes


def test_a_code_is_named_and_never_used_as_a_score(tmp_path):
    with pytest.warns(InputWarning, match=r"iq \(-9999 for 'sub-01'\)"):
        study = load_study(with_participants(tmp_path, iq=[-9999, *range(100, 111)]), tr=2)
    with pytest.raises(InputError, match="'iq' is -9999 for 'sub-01'.*exclude_subjects"):
        choose_groups(study, covariates="IQ")
    cohort = choose_groups(study.select(TWELVE[1:]), covariates="IQ")
    assert "IQ as a number from 100 to 110" in study_model(cohort, covariates="IQ").words
    assert cohort.methods[0] == "The data were 11 subjects (11 runs of 60 volumes, TR 2 s)."


def test_numbered_categories_are_not_fitted_as_a_line(tmp_path):
    numbers = np.repeat([1, 2, 3], 4)
    with_participants(
        tmp_path, SITE_ID=numbers, name=list("xxxxyyyyzzzz"), ward=numbers, arm=numbers
    )
    (tmp_path / "participants.json").write_text('{"arm": {"Levels": {"1": "low"}}}')
    study = load_study(tmp_path, tr=2)
    with pytest.warns(InputWarning, match="'ward' is fitted as a line.*`categorical`"):
        choose_groups(study, covariates="ward")
    table = load_study(tmp_path, tr=2, categorical="ward").participants.iloc[np.r_[:12:2, 1:12:2]]
    for column in "SITE_ID", "ward", "arm":
        np.testing.assert_allclose(
            group_design(6, table[[column]]), group_design(6, table[["name"]])
        )
    assert "3 categories (1: 4, 2: 4, 3: 4)" in study_model(study, covariates="site_id").words


@pytest.mark.parametrize("sites", ["AA", "AB"])
def test_abide_s_ids_match_with_one_site_or_several(tmp_path, sites):
    ids = [f"{site}_005000{n}" for n, site in enumerate(sites)]
    save_tables(tmp_path, [f"ABIDE_pcp/cpac/nofilt/{name}_rois_aal.1D" for name in ids])
    (tmp_path / "ABIDE_pcp/Phenotypic_V1_0b.csv").write_text(
        f"SUB_ID,FILE_ID,DX\n50001,{ids[1]},2\n50000,{ids[0]},1\n50002,no_filename,1\n"
        "50003,no_filename,2\n"
    )
    for data in "ABIDE_pcp/cpac/nofilt", "ABIDE_pcp":
        for column in None, "FILE_ID":
            cohort = load_study(tmp_path / data, tr=2, group_column="DX", id_column=column)
            assert list(cohort.groups.values()) == ["1", "2"]


def test_faults_stop_only_what_needs_the_faulty_input(tmp_path):
    with_participants(tmp_path, group=["n/a", *"abababababa"])
    (tmp_path / "sub-02_events.tsv").write_text("onset\tduration\nsoon\t1\n")
    table = pd.read_csv(tmp_path / "sub-03.csv")
    table.assign(c=table.c.mask(table.index == 4)).to_csv(tmp_path / "sub-03.csv", index=False)
    with pytest.warns(InputWarning, match="gives no group for 'sub-01'"):
        with pytest.raises(InputError, match="'c' of sub-03.csv is nan at volume 5"):
            load_study(tmp_path, tr=2)
        cohort = load_study(tmp_path, tr=2, exclude_regions="c").select(TWELVE[:8])
    with pytest.warns(InputWarning, match="have no group: sub-01"):
        assert len(choose_groups(cohort)) == 7
    with pytest.raises(InputError, match="'soon' on line 2"):
        cohort.events["sub-02"]


def test_no_run_counts_twice_or_takes_another_s_motion(tmp_path):
    save_tables(tmp_path, ["s1.csv", "s11.csv", "x1.csv"])
    np.savetxt(tmp_path / "rp_1.txt", confounds_table(np.random.default_rng(0), 60)[MOTION])
    (tmp_path / "latest.csv").symlink_to("x1.csv")
    with pytest.warns(InputWarning, match="latest.csv: left out, as a link"):
        cohort = load_study(tmp_path / "*.csv", tr=2, confounds=[])
    assert cohort.motion.mean_fd.notna().to_dict() == {"s1": True, "s11": False, "x1": False}
    (tmp_path / "latest.csv").unlink()
    (tmp_path / "copy.csv").write_bytes((tmp_path / "x1.csv").read_bytes())
    with pytest.warns(InputWarning, match="x1.csv is a copy of copy.csv"):
        load_study(tmp_path / "*.csv", tr=2, confounds=[])


@pytest.mark.parametrize("code", ["scanner", "talairach"])
def test_a_header_of_another_space_is_not_taken_for_mni(tmp_path, code):
    mask, affine = mni_brain(12.0)
    save_bold(
        tmp_path / "a.nii", red_noise(np.random.default_rng(0), 20, mask.sum()), mask, affine, 2
    )
    image = nib.load(tmp_path / "a.nii")
    image.set_sform(affine, code)
    image.to_filename(tmp_path / "b.nii")
    with pytest.raises(InputError, match="not known to be volumes in MNI.* set space to MNI"):
        load_study(tmp_path / "b.nii")
    assert load_study(tmp_path / "b.nii", space="MNI", read_series=False).all_runs[0].is_mni


def test_another_mesh_of_10242_vertices_is_not_taken_for_fsaverage5(tmp_path):
    for side in "LR":
        path = tmp_path / f"sub-1_hemi-{side}_space-onavg_den-10k_bold.func.gii"
        save_gifti(path, red_noise(np.random.default_rng(0), 12, 10242))
    with pytest.raises(InputError, match="mesh onavg, and not on fsaverage5. Set `mesh`"):
        voxels.read_anatomy(load_study(tmp_path, tr=2, read_series=False))


def test_an_analyze_header_is_an_input_too(tmp_path, monkeypatch):
    monkeypatch.setenv("GCBOOK_CACHE", str(tmp_path / "cache"))
    series = red_noise(np.random.default_rng(0), 20, 2).T[:, None, None].astype(np.float32)
    nib.Nifti1Pair(series, np.eye(4)).to_filename(tmp_path / "run.img")
    nib.Nifti1Image(np.int16([[[1]], [[2]]]), np.eye(4)).to_filename(tmp_path / "atlas.nii")
    options = {"data": tmp_path / "run.img", "tr": 1, "atlas": tmp_path / "atlas.nii"}
    before = load_study(**options)
    assert tmp_path / "run.hdr" in before.files
    header = nib.load(tmp_path / "run.hdr").header
    header["scl_slope"], header["scl_inter"] = 2, 0
    (tmp_path / "run.hdr").write_bytes(header.binaryblock)
    np.testing.assert_allclose(load_study(**options).series["run"][0], 2 * before.series["run"][0])


def test_a_warning_names_the_parameter_that_did_the_filtering(tmp_path):
    save_tables(tmp_path, ["a.csv"], 200)
    with pytest.warns(InputWarning, match=r"low_pass \(0.08 Hz\) did this filtering"):
        check_quality(load_study(tmp_path, tr=2, low_pass=0.08))
