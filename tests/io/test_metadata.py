import numpy as np
import pandas as pd
import pytest

from gcbook import InputError
from gcbook.io.layouts.participants import describe_subjects, match_subjects
from gcbook.io.tables.metadata import read_events, read_participants, read_region_names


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
    groups, covariates = describe_subjects(
        ["sub-01", "sub-10"], {path: read_participants(path)}, "group"
    )
    assert groups == {"sub-01": "patient", "sub-10": "control"}
    np.testing.assert_array_equal(covariates.age, [23.5, np.nan])


def test_ids_that_differ_only_in_zeros_stay_apart():
    assert match_subjects(["sub-01", "sub-1"], ["1", "01"]) == {"sub-01": "01", "sub-1": "1"}
    with pytest.raises(InputError, match="could be any of '1', '01'"):
        match_subjects(["001"], ["1", "01"])


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("subject,group\n1,a\n", "group", "no group.* for 'sub-02'"),
        ("subject,group\n1,a\n2,n/a\n", "group", "no group.* for 'sub-02'"),
        ("subject,group\n1,a\n1,b\n2,b\n", "group", "rows that differ for subject '1'"),
        ("subject,diagnosis\n1,a\n2,b\n", "diagnoses", "Did you mean 'diagnosis'"),
        ("name,group\n1,a\n2,b\n", "group", "no column of subjects"),
        ("subject,group\n1,a\n2,b,c\n3,a\n", "group", "Line 3 .* 3 cells under 2"),
    ],
)
def test_unclear_groups_are_refused(write, text, column, message):
    path = write(text)
    with pytest.raises(InputError, match=message):
        describe_subjects(["sub-01", "sub-02"], {path: read_participants(path)}, column)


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
        ("onset,duration\n1,2\nn/a,2\n", "line 3 .* no onset"),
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
    ],
)
def test_region_names(write, text):
    assert read_region_names(write(text)) == {1: "ACC", 2: "PCC"}


def test_listed_region_names_may_hold_spaces(write):
    names = ["Left insula", "Right insula", "Posterior cingulate cortex", "Thalamus"]
    assert list(read_region_names(write("\n".join(names))).values()) == names
    numbered = "\n".join(f"{number} {name}" for number, name in enumerate(names, start=1))
    assert list(read_region_names(write(numbered)).values()) == names
