"""The sampling chapter from end to end, on files as users have them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import signal

import gcbook
from gcbook import InputError, cli, granger
from tests.executing import excerpt

QUICK = {"simulations": False, "n_surrogates": 20}


def test_fast_runs_give_the_true_order_of_regions(run_chapter, tmp_path):
    rng = np.random.default_rng(0)
    for subject in range(5):
        onsets = rng.uniform(6, 20, (2, 16)).cumsum(axis=1).round(1)
        runs = gcbook.simulate.task_chain(onsets, (0, 0.4, 0.8), thermal=0.1, seed=rng)
        for number, (run, times) in enumerate(zip(runs, onsets, strict=True), start=1):
            stem = tmp_path / f"sub-{subject}_task-flash_run-{number}"
            table = pd.DataFrame(run, columns=["<b>early", "middle", "late"]).iloc[:, ::-1]
            table.to_csv(f"{stem}_timeseries.tsv", sep="\t", index=False)
            events = pd.DataFrame({"onset": times, "duration": 0.5})
            events.to_csv(f"{stem}_events.tsv", sep="\t", index=False)
    data = str(tmp_path / "*_timeseries.tsv")
    results = run_chapter("sampling", data=data, tr=0.1, slower_trs=2, **QUICK)
    assert sorted(results.tables["links"]["tr"].unique()) == [0.1, 2]
    leaders = results.tables["leaders"].set_index(["source", "target"])
    assert set(leaders.index) == {("<b>early", "middle"), ("<b>early", "late"), ("middle", "late")}
    assert (leaders["p_time_reversal"] < 0.01).all()
    np.testing.assert_allclose(results.tables["timing"]["neural_peak"], [0.4, 0, -0.4], atol=0.06)
    assert "<b>early" not in Path(results.report).read_text()


def test_the_rhyme_task_runs_without_events_and_agrees_with_granger(run_chapter, mirror):
    data = str(mirror / "rhyme_task/*.txt")
    results = run_chapter("sampling", data=data, tr=2, exclude_regions="I", max_order=1, **QUICK)
    assert "timing" not in results.tables
    links = results.tables["links"].query("test == 'pairwise' and source == 'LOCC'")
    files = (mirror / "rhyme_task").glob("*.txt")
    tables = [signal.detrend(pd.read_csv(f, sep="\t")[["LOCC", "LIFG"]], axis=0) for f in files]
    expected = [np.mean([granger(x[::step]).gc[0, 1] for x in tables]) for step in (1, 2)]
    np.testing.assert_allclose(links.query("target == 'LIFG'")["gc"], expected, rtol=1e-4)


def test_one_band_passed_child_with_many_regions(run_chapter, mirror):
    results = run_chapter(
        "sampling",
        data=str(mirror / "cni_adhd/sub-044/timeseries_aal.csv"),
        tr=2.5,
        regions_in_rows=True,
        regions=list(range(1, 29)),
        max_order=6,
        **QUICK,
    )
    assert set(results.tables["links"]["test"]) == {"pairwise"}
    assert results.tables["links"]["p"].min() >= 1 / 401 - 1e-6
    report = Path(results.report).read_text()
    for caution in (
        "Set surrogate to phase",
        "at least 2",
        "cannot take a lone link past the correction",
        "conditional test is left out",
    ):
        assert caution in report
    assert "Haufe et al., 2013), by a" not in report


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"slower_trs": [1]}, "slower_trs holds 1 s"),
        ({"slower_trs": [30]}, "6 usable rows, and a pair needs 9. Take 30 out"),
        ({"trial_types": ["tpa"]}, "holds 'tpa', but the events have rest, tap"),
    ],
)
def test_check_refuses_in_the_words_of_the_run(run_chapter, tmp_path, given, words):
    series = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 3)), columns=list("abc"))
    series.to_csv(tmp_path / "sub-1_timeseries.tsv", sep="\t", index=False)
    events = pd.DataFrame({"onset": [10, 50], "duration": 0, "trial_type": ["tap", "rest"]})
    events.to_csv(tmp_path / "sub-1_events.tsv", sep="\t", index=False)
    file = tmp_path / "study.yml"
    file.write_text(json.dumps({"data": "sub-1_timeseries.tsv", "tr": 2, **given}))
    with pytest.raises(InputError, match=words) as refusal:
        run_chapter("sampling", file)
    checked = CliRunner().invoke(cli.main, ["check", "sampling", "-f", str(file)])
    assert checked.exit_code == 1 and str(refusal.value) in checked.output


def test_one_subject_has_its_link_found_by_every_test(run_chapter, tmp_path):
    coefs = 0.4 * np.eye(6)
    coefs[0, 1] = 0.6
    x = pd.DataFrame(gcbook.simulate.simulate_var(coefs, 300, seed=0), columns=list("ABCDEF"))
    x.to_csv(tmp_path / "one.csv", index=False)
    quick = {"simulations": False, "slower_trs": [], "conditional": False}
    tables = run_chapter("sampling", data=str(tmp_path / "one.csv"), tr=2, **quick).tables
    for table in (tables["leaders"], tables["links"]):
        assert table.query("p_fdr <= 0.05")[["source", "target"]].to_numpy().tolist() == [
            ["A", "B"]
        ]


def test_the_full_builds_tasks_give_their_directions(run_chapter, mirror):
    small = {"slower_trs": [], "conditional": False, "max_order": 2, **QUICK}
    analysis = "load-example", "steps", "leaders", "null", "leaders-record", "tables-record"
    tables = run_chapter(excerpt("sampling", *analysis, "full"), full=True, **small).tables
    rhyme = tables["rhyme_leaders"].query("p_fdr < 0.05")
    found = rhyme[["cohort", "source", "target"]].to_numpy().tolist()
    assert found == [["left", "ACC", "IFG"], ["left", "ACC", "IPL"]]
    assert (rhyme["difference"] > 0).all()
    task = tables["task_leads"].set_index("Series")
    assert (task.loc["Data", "Both"] > 5 * task.loc["Data", "Opposite"] + 10).all()
    assert not task.loc["Without lags", "Both"].any()
    rest = tables["leaders"].query("source == 'M' and target == 'V'")
    assert len(rest) == 2 and (rest["p_fdr"] < 0.01).all()
