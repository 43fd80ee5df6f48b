import numpy as np
import pandas as pd
import pytest

from gcbook import InputError, InputWarning
from gcbook.io.layouts.participants import by_session, describe_subjects, match_subjects
from gcbook.io.tables.events import read_events
from gcbook.io.tables.labels import name_columns, name_labels
from gcbook.io.tables.metadata import read_participants


def described(subjects, path, group_column):
    table = by_session(read_participants(path), {name: (name, set()) for name in subjects})
    return describe_subjects(subjects, {path: table}, group_column)


@pytest.fixture
def write(tmp_path):
    def write_text(text, encoding="utf-8"):
        (tmp_path / "table.txt").write_bytes(text.encode(encoding))
        return tmp_path / "table.txt"

    return write_text


@pytest.mark.parametrize(
    "text",
    [
        "participant_id\tgroup\tage\nsub-01\tpatient\t23.5\nsub-10\tcontrol\tn/a\n",
        "Subject list\r\n\r\nSubject ID;GROUP;age\r\n001;patient;23,5\r\n;;\r\n010;control;\r\n",
        '# exported\n,subj,group,age\n0,10,control,NA\n1,1," patient",23.5\n2,11,Control,"3\n"\n',
        '"id" "group" "age"\n"1" "SUB01" "patient" 23.5\n"2" "SUB10" "control" NA\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_participants_as_people_save_them(write, text, encoding):
    path = write(text, encoding)
    found = described(["sub-01", "sub-10"], path, "group")
    assert found.groups == {"sub-01": "patient", "sub-10": "control"}
    np.testing.assert_array_equal(found.table.age, [23.5, np.nan])


def test_ids_that_differ_only_in_zeros_stay_apart():
    assert match_subjects(["sub-01", "sub-1"], ["1", "01"]) == {"sub-01": "01", "sub-1": "1"}
    with pytest.raises(InputError, match="could be any of '1', '01'"):
        match_subjects(["001"], ["1", "01"])


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("subject,group\n1,a\n", "group", "no group.* for 'sub-02'"),
        ("subject,group\n1,a\n2,n/a\n", "group", "no group.* for 'sub-02'"),
        ("subject,group\n1,a\n1,b\n2,b\n", "group", "more than one group for 'sub-01'"),
        ("subject,diagnosis\n1,a\n2,b\n", "diagnoses", "Did you mean 'diagnosis'"),
        ("name,group\n1,a\n2,b\n", "group", "no column of subjects"),
        ("subject,group\n1,a\n2,b,c\n3,a\n", "group", "Line 3 .* 3 cells under 2"),
    ],
)
def test_unclear_groups_are_refused(write, text, column, message):
    path = write(text)
    with pytest.raises(InputError, match=message):
        found = described(["sub-01", "sub-02"], path, column)
        raise InputError(found.problem)  # as `choose_groups` does


@pytest.mark.parametrize(
    "text",
    [
        "onset\tduration\ttrial_type\tresponse\n1.5\t0.5\tgo\tn/a\n12.25\tn/a\tgo\t1\n",
        "Run 1\nCondition;Onset (s);Duration (s)\ngo;1,5;0,5\nGO;12,25;0\n",
        '0 "go" 12.25 0.0 1.\n0 "go" 1.5 0.5 1.\n',
    ],
)
def test_events_as_people_save_them(write, text):
    expected = pd.DataFrame({"onset": [1.5, 12.25], "duration": [0.5, 0], "trial_type": "go"})
    pd.testing.assert_frame_equal(read_events(write(text)), expected, check_dtype=False)


def test_fsl_events_have_no_header(write):
    assert read_events(write("4 2 1\n30 2 1\n")).onset.tolist() == [4, 30]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,length\n1,2\n", "no column onset"),
        ("onset,duration\n1,2\nsoon,2\n", "'soon' on line 3"),
        ("onset,duration\n1,2\n5,-2\n", "line 3 .* negative duration"),
    ],
)
def test_bad_events_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_events(write(text))


@pytest.mark.parametrize(
    "text",
    [
        "index\tname\tcolor\n2\tPCC\t#ff0000\n1\tACC\t#00ff00\n",
        "1 ACC 2001\n2 PCC 2002\n",
        "ACC\nPCC\n",
        "label,name\n1,ACC\n2,PCC\n",
        "Background\nACC\nPCC\n",
        "index\tname\n0\tBackground\n1\tACC\n2\tPCC\n",
        ",name\n0,Background\n1,ACC\n2,PCC\n",
        "#No. Label Name: R G B A\n\n0 Unknown 0 0 0 0\n1  ACC 70 130 180 0\n2 PCC 2 9 1 0\n",
        "1\tACC\t120\t18\t129\t0\n2\tPCC\t120\t18\t130\t0\n",
        "PCC\n2 255 0 0 255\nACC\n1 0 255 0 255\n",
        '0 0 0 0 0 0 0 "Clear Label"\n1 255 0 0 1 1 1 "ACC"\n2 0 255 0 1 1 1 "PCC"\n',
    ],
)
def test_region_names(write, text):
    assert name_labels(write(text), [1, 2], "x") == {1: "ACC", 2: "PCC"}
    assert name_columns(write(text), 2, "x") == ["ACC", "PCC"]


def test_listed_region_names_may_hold_spaces(write):
    names = ["Left insula", "Right insula", "Posterior cingulate cortex", "Thalamus"]
    assert name_columns(write("\n".join(names)), 4, "x") == names
    numbered = "\n".join(f"{number} {name}" for number, name in enumerate(names, start=1))
    assert name_columns(write(numbered), 4, "x") == names
    names[1] = "Inferior Frontal Gyrus, pars triangularis"
    assert name_columns(write("\n".join(names)), 4, "x") == names


@pytest.mark.parametrize(("kind", "first"), [("Probabilistic", 0), ("Label", 1)])
def test_fsl_counts_probability_maps_from_zero(tmp_path, kind, first):
    (tmp_path / "atlas.xml").write_text(
        f'<atlas><header><type>{kind}</type></header><data><label index="{first}" x="4">ACC</label>'
        f'<label index="{first + 1}">PCC</label></data></atlas>'
    )
    assert name_labels(tmp_path / "atlas.xml", [1, 2], "x") == {1: "ACC", 2: "PCC"}


@pytest.mark.parametrize("text", ["ACC\nPCC\n", "1 ACC 2001\n2 PCC 2002\n"])
def test_labels_need_not_count_from_one(write, text):
    assert name_labels(write(text), [2001, 2002], "x") == {2001: "ACC", 2002: "PCC"}


def test_a_count_of_names_that_does_not_fit_is_never_passed_over(write):
    for text in "Rest\nACC\nPCC\n", "ACC\n", "0 Ins\n1 ACC\n2 PCC\n", "1 ACC\n3 PCC\n":
        with pytest.raises(InputError, match=r"has \d names.* 2 (regions|labels)"):
            name_labels(write(text), [1, 2], "the atlas")
    with pytest.warns(InputWarning, match="1 label.* that the atlas lacks: 2"):
        assert name_labels(write("1 A\n2 B\n3 C\n"), [1, 3], "the atlas") == {1: "A", 3: "C"}
    with pytest.warns(InputWarning, match="only 2 of the labels from 1 to 3"):
        assert name_labels(write("A\nB\nC\n"), [1, 3], "the atlas") == {1: "A", 3: "C"}


@pytest.mark.filterwarnings("ignore:events.tsv has events without an onset")
@pytest.mark.parametrize(
    ("rows", "onsets"),
    [
        ("", []),
        ("1.500\t120\tgo\t0\n120\tn/a\tgo\t1\nn/a\tn/a\tmissed\t1\n", [1.5, 120]),
        ('-2\t1\t"go\t#a, b; c\n3\t1\tgo\t"\n5\t1\t"go" on\t\n', [-2, 3, 5]),
    ],
)
def test_valid_bids_events_are_read(tmp_path, rows, onsets):
    (tmp_path / "task-a_events.tsv").write_text("onset\tduration\ttrial_type\tTrialType\n" + rows)
    events = read_events(tmp_path / "task-a_events.tsv")
    assert events.onset.tolist() == onsets
    assert all("go" in kind for kind in events.trial_type)
