import numpy as np
import pytest

from gcbook import InputError, load_study, study_model
from gcbook.study import loading
from tests.studies import save_tables

SPHERES = {"front": (0, 40, 0), "back": (0, -60, 20)}


def test_subjects_may_differ_in_tr_when_asked(tmp_path):
    save_tables(tmp_path, ["a.csv", "b.csv", "c.csv"])
    (tmp_path / "runs.csv").write_text("subject,file,tr\nA,a.csv,1\nB,b.csv,2\nC,c.csv,2.5\n")
    with pytest.raises(InputError, match="Analyse each TR on its own"):
        load_study(tmp_path / "runs.csv")
    cohort = load_study(tmp_path / "runs.csv", mixed_trs=True)
    assert (cohort.trs, cohort.tr) == ({"A": 1, "B": 2, "C": 2.5}, 2)
    assert "TR 1 to 2.5 s" in cohort.methods[0]
    assert cohort.select("A").tr == 1
    assert cohort.decimate(2).trs == {"A": 2, "B": 4, "C": 5}
    assert load_study(tmp_path / "runs.csv", subjects="B").trs == {"B": 2}


def test_a_table_of_files_describes_each_session(tmp_path):
    save_tables(tmp_path, ["a.csv", "b.csv", "c.csv"])
    (tmp_path / "runs.csv").write_text(
        "subject,session,file,drug,age\nA,1,a.csv,yes,20\nA,2,b.csv,no,20\nB,1,c.csv,no,30\n"
    )
    pooled = load_study(tmp_path / "runs.csv", tr=2)
    assert pooled.participants.to_dict("list") == {"age": [20, 30]}
    cohort = load_study(tmp_path / "runs.csv", tr=2, split_sessions=True)
    assert cohort.subjects == ["A/1", "A/2", "B/1"]
    assert cohort.participants.to_dict("list") == {
        "drug": ["yes", "no", "no"],
        "age": [20, 20, 30],
        "person": ["A", "A", "B"],
        "session": ["1", "2", "1"],
    }
    np.testing.assert_array_equal(cohort.series["A/2"][0], pooled.series["A"][1])


def test_bids_sessions_files_describe_each_session(fmriprep_tree):
    root = fmriprep_tree(2, sessions=2, groups=["x", "y"])
    for subject, doses in ("sub-01", (1, 2)), ("sub-02", (3, 4)):
        text = "session_id\tdose\nses-2\t{1}\nses-1\t{0}\n".format(*doses)
        (root / subject / f"{subject}_sessions.tsv").write_text(text)
    cohort = load_study(root, read_series=False, split_sessions=True)
    assert cohort.subjects == ["sub-01/1", "sub-01/2", "sub-02/1", "sub-02/2"]
    assert list(cohort.participants.dose) == [1, 2, 3, 4]
    assert list(cohort.groups.values()) == ["x", "x", "y", "y"]


def test_extracted_regions_are_cached_by_subject(fmriprep_tree, monkeypatch, tmp_path):
    monkeypatch.setenv("GCBOOK_CACHE", str(tmp_path))
    root, read, reader = fmriprep_tree(2), [], loading.read_run
    monkeypatch.setattr(loading, "read_run", lambda run, *a: read.append(run) or reader(run, *a))
    first = load_study(root, spheres=SPHERES, radius=15)
    min((tmp_path / "subjects").glob("*.npz")).unlink()
    second = load_study(root, spheres=SPHERES, radius=15)
    assert len(read) == 3
    for subject in first.subjects:
        np.testing.assert_array_equal(first.series[subject], second.series[subject])


@pytest.fixture
def three_tables(tmp_path):
    """Two people at two sessions, with participants.tsv, one sessions file and phenotype/."""
    stems = [f"sub-{n}/ses-{s}/func/sub-{n}_ses-{s}_task-rest" for n in "12" for s in "ab"]
    for name, table in save_tables(tmp_path, [f"{stem}_timeseries.tsv" for stem in stems]).items():
        table.to_csv(tmp_path / name, sep="\t", index=False)
    (tmp_path / "phenotype").mkdir()
    for name, text in {
        "participants": "participant_id group age iq|sub-1 x 20 90|sub-2 y 30 99",
        "sub-1/sub-1_sessions": "session_id age|ses-a 21|ses-b 23",
        "phenotype/mood": "participant_id total|sub-1 4|sub-2 5",
        "phenotype/wais": "participant_id session_id iq total|sub-1 ses-a 100 1|sub-1 ses-b 110 2"
        "|sub-2 ses-a 120 3|sub-2 ses-b n/a 4",
    }.items():
        (tmp_path / f"{name}.tsv").write_text(text.replace(" ", "\t").replace("|", "\n"))
    return tmp_path


def test_all_tables_are_read_together_and_the_chosen_session_wins(three_tables):
    table = load_study(three_tables, tr=2, session="b").participants.fillna(0)
    assert table.to_dict("list") == {
        "group": ["x", "y"],
        "age": [23, 30],
        "iq": [110, 0],
        "mood_total": [4, 5],
        "wais_total": [2, 4],
    }
    pooled = load_study(three_tables, tr=2)
    assert list(pooled.participants.age) == [20, 30]
    with pytest.raises(InputError, match="'wais_total', which differs.*split_sessions"):
        study_model(pooled, "wais_total")


def test_a_named_table_adds_to_the_studys_own(three_tables):
    cohort = load_study(three_tables, tr=2, participants=three_tables / "phenotype/mood.tsv")
    assert list(cohort.groups.values()) == ["x", "y"] and list(cohort.participants.total) == [4, 5]
