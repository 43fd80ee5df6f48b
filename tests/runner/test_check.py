import pytest
import yaml
from click.testing import CliRunner

from gcbook import InputError, Report, cli, compare_networks, load_study
from gcbook.runner import run
from tests.studies import save_tables


@pytest.fixture
def gcbook(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "execute", lambda *_: pytest.fail("A kernel was started."))
    save_tables(tmp_path, [f"data/sub-{n}.csv" for n in range(1, 7)])
    rows = "".join(f"{n},{'xy'[n % 2]},{20 + n}\n" for n in range(1, 7))
    (tmp_path / "data/participants.csv").write_text(f"subject,group,age\n{rows}")

    def invoke(command, parameters):
        (tmp_path / "study.yml").write_text(f"data: data\n{parameters}")
        return CliRunner().invoke(cli.main, [*command.split(), "-f", str(tmp_path / "study.yml")])

    return invoke


@pytest.mark.parametrize("chapter", ["", "triple_network"])
def test_check_says_what_it_found(gcbook, chapter):
    result = gcbook(f"check {chapter}", "tr: 2\ncovariates: [age]\nsimulations: false")
    assert result.exit_code == 0
    for line in "Subjects: 6", "Runs: 6", "TRs: 2 s", "y (×3)", "Regions: 3 ('a'", "Confounds: no":
        assert line in result.output
    assert ("age as a number from 21 to 26" in result.output) == bool(chapter)


def test_check_and_run_list_every_problem_at_once(gcbook, tmp_path):
    (tmp_path / "data/sub-1.csv").write_text("a,b,c\n" + "1.5,2,oops\n1,3,4\n2,2,5\n" * 9)
    save_tables(tmp_path, ["data/sub-2.csv"], n_volumes=8)
    (tmp_path / "data/sub-3_events.tsv").write_text("onset\tduration\n9000\t1\n")
    (tmp_path / "data/sub-3.json").write_text('{"RepetitionTime": 2}')
    faults = ["'oops'", "Too few volumes: sub-2.csv", "Set the parameter tr", "`regions` names 'z'"]
    for command in "check deconvolution", f"run deconvolution -o {tmp_path / 'out'}":
        result = gcbook(command, "regions: [a, z]")
        assert result.exit_code == 1
        assert all(fault in result.output for fault in faults), result.output
        assert "There are 4 problems" in result.output
    output = gcbook("check sampling", "lowpass: 0.1").output
    assert "Most events" in output
    assert "Did you mean 'low_pass'" in output


def test_the_report_lists_each_subject_s_files(gcbook, tmp_path, monkeypatch):
    monkeypatch.setattr(Report, "latest", None)
    report = Report("triple_network", {"data": str(tmp_path / "data"), "covariates": "age"})
    report.describe(load_study(tmp_path / "data", tr=2, exclude_subjects=[1]))
    files = report._products.tables["subject_files"]
    assert dict(zip(files.subject, files.files, strict=True)) == {
        f"sub-{n}": f"sub-{n}.csv" for n in range(2, 7)
    }


@pytest.mark.parametrize(
    "design",
    [
        {"test": "nonsense"},
        {"levels": ["x", "z"]},
        {"covariates": ["age", "noise", "group"]},
        {"change": ["pre", "post"]},
        {"test": "age", "cluster": "group"},
    ],
    ids=str,
)
def test_check_refuses_a_design_in_the_words_of_the_analysis(gcbook, tmp_path, design):
    with pytest.raises(InputError) as refusal:
        compare_networks(load_study(tmp_path / "data", tr=2), **design)
    result = gcbook("check network", "tr: 2\n" + yaml.dump(design))
    assert result.exit_code == 1 and str(refusal.value) in result.output


def test_check_states_the_model(gcbook):
    output = gcbook("check network", "tr: 2\ntest: age\ncovariates: [noise]").output
    assert (
        "Slope on age, adjusted for noise. The test is between subjects, and rests on 6" in output
    )
