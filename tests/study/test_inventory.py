import json
import shutil

import nibabel as nib
import numpy as np
import pytest

from gcbook import InputError
from gcbook.errors import InputWarning
from gcbook.study.inventory import find_study
from gcbook.study.options import StudyOptions
from tests.studies import MOTION, SPACE, confounds_table, save_gifti, save_tables


def find(data, **parameters):
    return find_study(StudyOptions(data=str(data), **parameters))


def names(study):
    return {s: [run.files[0].name for run in runs] for s, runs in study.runs.items()}


@pytest.fixture
def tree(fmriprep_tree):
    return fmriprep_tree(n_subjects=2, n_volumes=30, voxel_size=30.0)


def copy_runs(root, old, new):
    for path in list(root.rglob(f"*{old}*")):
        shutil.copy(path, path.with_name(path.name.replace(old, new)))


def test_fmriprep_runs_come_with_their_own_files(fmriprep_tree):
    root = fmriprep_tree(2, 30, groups=["a", "b"], sessions=2, runs=2, events=True, voxel_size=30.0)
    study = find(root)
    assert study.groups == {"sub-01": "a", "sub-02": "b"}
    assert (study.kind, study.tr, study.notes) == ("volume", 2.0, ())
    assert [run.session for run in study.runs["sub-02"]] == ["1", "1", "2", "2"]
    for run in study.all_runs:
        prefix = run.files[0].name.split("_space")[0]
        assert [path.name.startswith(prefix) for path in run.companions] == [True] * 4
    chosen = find(root, subjects=2, session="ses-02")
    assert [(run.subject, run.session) for run in chosen.all_runs] == [("sub-02", "2")] * 2


def test_events_and_participants_are_found_in_the_raw_data(tree, tmp_path):
    derivatives = shutil.copytree(tree, tmp_path / "derivatives" / "fmriprep")
    (derivatives / "participants.tsv").unlink()
    (tmp_path / "participants.tsv").write_text("participant_id\tgroup\nsub-01\ta\nsub-02\tb\n")
    (tmp_path / "task-rest_events.tsv").write_text("onset\tduration\n4\t1\n")
    (tmp_path / "task-other_events.tsv").write_text("onset\tduration\n9\t1\n")
    for data in tmp_path, derivatives:
        study = find(data)
        assert study.groups == {"sub-01": "a", "sub-02": "b"}
        assert [run.events.onset.tolist() for run in study.all_runs] == [[4], [4]]


def test_several_tasks_or_spaces_ask_for_the_parameter(tree):
    copy_runs(tree / "sub-01", "task-rest", "task-motor")
    copy_runs(tree, SPACE, "T1w")
    with pytest.raises(InputError, match="parameter task to one of 'motor', 'rest'"):
        find(tree)
    with pytest.raises(InputError, match=f"parameter space to one of '{SPACE}', 'T1w'"):
        find(tree, task="rest")
    with pytest.raises(InputError, match="No run has task 'rset'"):
        find(tree, task="rset")
    study = find(tree, task="motor", space="t1w")
    (run,) = study.all_runs
    assert not run.is_mni
    assert "space-T1w" in run.brain_mask.name
    assert "'sub-02'" in study.notes[0]


def test_the_tr_comes_from_the_parameter_then_the_sidecar_then_the_header(tree):
    sidecars = list(tree.rglob("*_bold.json"))
    for sidecar in sidecars:
        sidecar.write_text(json.dumps({"RepetitionTime": 2.5}))
    assert find(tree).tr == 2.5
    assert "2.5 s from the sidecar, but the image header says 2 s" in find(tree).notes[0]
    assert find(tree, tr=3).tr == 3
    assert "3 s from the parameter, but the sidecar says 2.5 s" in find(tree, tr=3).notes[0]
    sidecars[0].unlink()
    with pytest.raises(InputError, match="Analyse each TR on its own"):
        find(tree)
    sidecars[1].unlink()
    assert (find(tree).tr, find(tree).notes) == (2, ())


@pytest.mark.parametrize(
    ("step", "unit", "expected"),
    [(720, "msec", 0.72), (0.72, "sec", 0.72), (2400, "unknown", 2.4), (1, "sec", None)],
)
def test_the_header_s_tr_has_units_and_one_second_is_not_trusted(tmp_path, step, unit, expected):
    image = nib.Nifti1Image(np.zeros((2, 2, 2, 20), np.float32), np.eye(4))
    image.header.set_xyzt_units("mm", unit)
    image.header["pixdim"][4] = step
    image.to_filename(tmp_path / "run.nii")
    if expected:
        assert find(tmp_path / "run.nii").tr == expected
    else:
        with pytest.raises(InputError, match="exactly 1 s.*Set the parameter tr"):
            find(tmp_path / "run.nii")


def test_confounds_of_the_wrong_length_are_refused(tree):
    path = next(tree.rglob("sub-02*confounds*"))
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-3]))
    with pytest.raises(InputError, match="sub-02.*confounds.* has 27 rows, but .* 30 volumes"):
        find(tree)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["sub-10_run-1.csv", "sub-2_run-10.csv", "sub-2_run-2.csv"], {"sub-2": 2, "sub-10": 1}),
        (["sub-a/series.csv", "sub-b/series.csv"], {"sub-a": 1, "sub-b": 1}),
        (["ann/rest/series.csv", "bob/rest/series.csv"], {"ann": 1, "bob": 1}),
        (["roi_1003_rest.csv", "roi_1010_rest.csv"], {"1003": 1, "1010": 1}),
        (["ann_run1.csv", "ann_run2.csv", "bob_run1.csv"], {"ann": 2, "bob": 1}),
        (["controls/c1.csv", "controls/c2.csv", "patients/p1.csv"], {"c1": 1, "c2": 1, "p1": 1}),
        (["ann/run1.csv", "ann/run2.csv", "bob/run1.csv"], {"ann": 2, "bob": 1}),
        (["ses1/sub1.csv", "ses2/sub1.csv"], {"sub1": 2}),
        (["rest.csv"], {"rest": 1}),
        (
            ["sub-a+b.csv", "sub-a+c.csv", "sub-mask.csv"],
            {"sub-a+b": 1, "sub-a+c": 1, "sub-mask": 1},
        ),
        (["sub01a.csv", "sub01b.csv"], {"sub01a": 1, "sub01b": 1}),
        (["rest_01.csv", "rest_02.csv"], {"01": 1, "02": 1}),
        (["p07_rest1.csv", "p07_rest2.csv", "p08_rest1.csv"], {"p07": 2, "p08": 1}),
        (["101_REST1_LR.csv", "101_REST2_RL.csv", "102_REST1_LR.csv"], {"101": 2, "102": 1}),
        (["x_AB.csv", "x_LR.csv", "x_RL.csv"], {"AB": 1, "LR": 1, "RL": 1}),
        (["ann/ses-pre/a.csv", "ann/ses-post/a.csv", "bob/ses-pre/a.csv"], {"ann": 2, "bob": 1}),
    ],
)
def test_subjects_are_named_from_their_paths(tmp_path, files, expected):
    folder = tmp_path / "my [study]"
    save_tables(folder, files)
    (folder / "README.txt").write_text("About these files")
    for data in folder, folder / "**" / "*.csv":
        study = find(data, tr=2)
        assert [(s, len(runs)) for s, runs in study.runs.items()] == list(expected.items())


def test_doubtful_pooling_is_reported(tmp_path):
    save_tables(tmp_path, ["patients/sub1.csv", "controls/sub1.csv"])
    with pytest.warns(InputWarning, match="taken for different subjects"):
        assert find(tmp_path, tr=2).subjects == ["controls/sub1", "patients/sub1"]
    save_tables(tmp_path, ["sub1_rest.csv", "sub1_motor.csv"])
    assert "pooled as runs of sub1" in find(tmp_path, tr=2).notes[-1]


def test_one_caution_on_many_files_is_one_note(tmp_path):
    for name, table in save_tables(tmp_path, [f"sub-{n}.csv" for n in range(5)]).items():
        table.assign(remarks="fine").to_csv(tmp_path / name, index=False)
    (note,) = find(tmp_path, tr=2).notes
    assert note.startswith("sub-0.csv: Column 'remarks' of the file")
    assert "4 more (5 in all): sub-1.csv; sub-2.csv" in note


def test_a_table_lists_subjects_groups_and_files(tmp_path):
    save_tables(tmp_path, ["data/a1.csv", "data/a2.csv", "data/b1.csv", "data/b2.csv"])
    np.savetxt(tmp_path / "rp_b.txt", confounds_table(np.random.default_rng(0), 60)[MOTION])
    (tmp_path / "study.csv").write_text(
        "My study\nSubject;Group;Files;Motion;TR;Age\n007;Patient;data/a*.csv;;0,72;31\n"
        "010;patient;data\\b2.csv;rp_b.txt;0,72;44\n10;patient;data/b1.csv;;0,72;44\n"
    )
    study = find(tmp_path / "study.csv")
    assert names(study) == {"007": ["a1.csv", "a2.csv"], "010": ["b2.csv", "b1.csv"]}
    assert study.groups == {"007": "Patient", "010": "Patient"}
    assert (study.tr, study.participants.Age.tolist()) == (0.72, [31, 44])
    assert [run.confounds is not None for run in study.all_runs] == [False, False, True, False]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("subject,file\n1,a.csv\n2,c.csv", "Line 3 of .*study.csv: There is no file .*c.csv"),
        ("subject,file\n1,a.csv\n2,a.csv", "a.csv is listed twice, for 1 and for 2"),
        ("subject,file\n1,a.csv\n2,", "Line 3 .* lacks a subject or a file"),
        ("subject,where\n1,a.csv", "needs subject and file"),
    ],
)
def test_a_wrong_table_of_files_is_refused(tmp_path, rows, message):
    save_tables(tmp_path, ["a.csv", "b.csv"])
    (tmp_path / "study.csv").write_text(rows)
    with pytest.raises(InputError, match=message):
        find(tmp_path / "study.csv", tr=2)


def test_data_that_cannot_be_found_or_timed_are_refused(tmp_path):
    with pytest.raises(InputError, match="holds no runs"):
        find(tmp_path)
    with pytest.raises(InputError, match="No file matches"):
        find(tmp_path / "*.csv")
    save_tables(tmp_path, ["sub-1.csv"])
    with pytest.raises(InputError, match="sub-1.csv. Set the parameter tr"):
        find(tmp_path)
    with pytest.raises(InputError, match="`subjects` names 'sub-7'"):
        find(tmp_path, subjects="1,sub-7")


def test_spm_s_motion_file_is_found_beside_its_run(tmp_path):
    image = nib.Nifti1Image(np.zeros((2, 2, 2, 30), np.float32), np.eye(4))
    image.to_filename(tmp_path / "swrarest.nii")
    np.savetxt(tmp_path / "rp_arest.txt", confounds_table(np.random.default_rng(0), 30)[MOTION])
    (run,) = find(tmp_path, tr=2).all_runs
    assert list(run.confounds) == MOTION


def test_stages_of_one_run_are_not_taken_for_several(tmp_path):
    image = nib.Nifti1Image(np.zeros((2, 2, 2, 30), np.float32), np.eye(4))
    for name in "rest.nii", "wrrest.nii", "swrrest.nii":
        image.to_filename(tmp_path / name)
    with pytest.raises(InputError, match="stages of one run.*glob"):
        find(tmp_path, tr=2)


def test_two_hemispheres_are_one_run(tmp_path):
    for name in "ann.lh", "ann.rh", "bob.lh", "bob.rh":
        save_gifti(tmp_path / f"{name}.func.gii", np.ones((20, 5)))
    study = find(tmp_path, tr=2)
    assert [(run.subject, len(run.files)) for run in study.all_runs] == [("ann", 2), ("bob", 2)]
    save_gifti(tmp_path / "bob.rh.func.gii", np.ones((19, 5)))
    with pytest.raises(InputError, match="20 volumes, and its other hemisphere .* 19"):
        find(tmp_path, tr=2)


def test_real_studies(mirror):
    adhd = find(
        mirror / "cni_adhd",
        tr=2.5,
        regions_in_rows=True,
        subjects=[44, 46],
        participants=str(mirror / "cni_adhd" / "phenotypic_training.csv"),
        group_column="dx",
    )
    assert adhd.groups == {"sub-044": "ADHD", "sub-046": "Control"}
    assert adhd.participants.Age.tolist() == [8.72, 9.24]
    assert find(mirror / "rhyme_task", tr=2).subjects[:2] == ["sub001", "sub004"]
    localizer = mirror / "localizer" / "real_data_vol_4_regions_BOLD.nii.gz"
    with pytest.raises(InputError, match="exactly 1 s"):
        find(localizer)
    assert "the image header says 1 s" in find(localizer, tr=2.4).notes[0]


def test_the_parameter_task_chooses_by_the_column_of_a_table(tmp_path):
    rng = np.random.default_rng(0)
    for name in "first", "second":
        np.savetxt(tmp_path / f"{name}.txt", rng.normal(size=(40, 3)))
    (tmp_path / "files.csv").write_text("subject,file,task\na,first.txt,rest\na,second.txt,faces\n")
    (run,) = find(tmp_path / "files.csv", tr=2, task="faces").all_runs
    assert run.files[0].name == "second.txt"
