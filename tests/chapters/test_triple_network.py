import re
import shutil
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

from gcbook import Cohort, InputError, check_quality
from gcbook.parameters import defaults
from gcbook.simulate.var import simulate_var
from tests.cells import paste
from tests.guides import save_example
from tests.toy_models import TOY_MODELS

CHAPTER = "triple_network"
QUICK = {"simulations": False, "n_boot": 128, "n_calibrations": 1, "n_permutations": 600}
REGIONS = ["left amygdala", "<b>ACC</b>", "$V1$"]
GROUPS = ["sham", "<i>drug</i>"]


def test_the_guides_example_runs_on_an_fmriprep_tree(run_chapter, fmriprep_tree, tmp_path):
    tree = fmriprep_tree(n_subjects=8, n_volumes=60, groups=("patient", "control"))
    shutil.copytree(tree, tmp_path / "derivatives" / "fmriprep")
    shutil.copy(tree / "participants.tsv", tmp_path)
    results = run_chapter(CHAPTER, save_example(CHAPTER, tmp_path), **QUICK)
    links, report = results.tables["links"], results.report.read_text()
    assert set(links.source) == {"rFIC", "dACC", "VMPFC", "PCC", "rDLPFC", "rPPC"}
    assert list(links.group.unique()) == ["control", "patient"]
    assert list(results.tables["group_motion"].subjects) == [4, 4]
    assert set(results.tables["quality"].volumes) == {55}
    for name in ("differences", "adjusted_differences", "deconvolved_differences"):
        assert len(results.tables[name]) == 30
        assert not results.tables[name].differs.any()
    assert "Set n_boot" not in report  # 600 were drawn, as the correction over 30 links needs
    assert np.isfinite(links.partial_gc_threshold).all()
    assert "age, mean_fd" in report
    assert (results.report.parent / "figures" / "connectome.png").is_file()


def test_a_planted_difference_is_found_in_a_users_tables(run_chapter, tmp_path):
    rng, rows = np.random.default_rng(0), []
    for number in range(20):
        coefs = 0.3 * np.eye(3)
        coefs[0, 1] = 0.5 * (number % 2)
        x = simulate_var(coefs, 150 + number, seed=rng) * 10.0 ** rng.integers(-3, 4, 3)
        table = pd.DataFrame(x, columns=REGIONS)[list(rng.permutation(REGIONS))]
        table.to_csv(tmp_path / f"{number:03d}.csv", index=False)
        rows.append((f"{number:03d}", GROUPS[number % 2], f"{number:03d}.csv", "FFM"[number % 3]))
    listing = tmp_path / "study.csv"
    pd.DataFrame(rows, columns=["subject", "group", "file", "Sex"]).to_csv(listing, index=False)
    results = run_chapter(
        "triple_network", data=str(listing), tr=2, groups=GROUPS, covariates=["sex"], **QUICK
    )
    found = results.tables["links"].query("significant")
    assert found[["group", "source", "target", "dominant"]].to_numpy().tolist() == [
        [GROUPS[1], *REGIONS[:2], True]
    ]
    for name, effect in (("differences", "delta_low"), ("adjusted_differences", "t")):
        differing = results.tables[name].query("differs")
        assert differing[["source", "target"]].to_numpy().tolist() == [REGIONS[:2]]
        assert differing[effect].item() > 0
    assert len(results.tables["subject_links"]) == 20 * 6
    report = re.sub(r"base64,[\w+/=]+", "", results.report.read_text())
    assert "&lt;i&gt;drug" in report
    for unwanted in ("<i>drug", "<b>ACC", "HCP", "ADHD", "stand in", "toy model", "on the brain"):
        assert unwanted not in report
    summary = report.partition('id="summary"')[2].partition("</section>")[0]
    assert "than in sham: left amygdala → &lt;b&gt;ACC" in summary


def test_band_passed_clinical_tables_are_analysed_with_a_warning(run_chapter, mirror):
    folder = mirror / "cni_adhd"
    phenotypes = pd.read_csv(folder / "phenotypic_training.csv").groupby("DX").head(15)
    results = run_chapter(
        "triple_network",
        data=str(folder / "sub-*" / "timeseries_aal.csv"),
        participants=str(folder / "phenotypic_training.csv"),
        subjects=list(phenotypes.Subj),
        group_column="DX",
        regions_in_rows=True,
        regions=[30, 34, 25, 35, 8, 62],
        covariates=["Age", "Sex"],
        tr=2.5,
        order=1,
        **QUICK,
    )
    differences = results.tables["adjusted_differences"]
    assert set(zip(differences.reference, differences.other, strict=True)) == {("ADHD", "Control")}
    assert differences.p_time.between(0, 1).all()
    assert differences.t.std() == pytest.approx(1, abs=0.5)
    assert "low-pass filtered" in results.report.read_text()
    assert results.tables["pdc"].frequency_hz.max() < 0.12  # the filter emptied the rest


def cohort(coefs, n_subjects=3, n_volumes=100, **options):
    rng = np.random.default_rng(0)
    series = [simulate_var(coefs, n_volumes, seed=rng) for _ in range(n_subjects)]
    return Cohort.from_series(series, 2, **options)


def test_the_graph_cells_find_a_known_link_in_plain_arrays():
    coefs = 0.3 * np.eye(3)
    coefs[2, 0] = 0.5
    mine = cohort(coefs, 6, 150)
    cells = "def quick_bootstrap", "def passband", "def draw_bands", "def draw_graphs"
    given = {"cohort": mine, "quality": check_quality(mine), "lags": 1, "calibration": None}
    after = paste(CHAPTER, *cells, by_group={"mine": mine}, **defaults(CHAPTER) | given)
    assert np.argwhere(after["supported"]["mine"]).tolist() == [[2, 0]]
    assert np.argwhere(after["graphs"]["mine"].dominant).tolist() == [[2, 0]]
    assert [label.get_text() for label in after["fig"].axes[1].get_yticklabels()] == ["2 → 0"]


def test_the_toy_models_obey_the_printed_equations():
    given = {"seed": 0, "n_boot": 400, "control": None}
    after = paste(CHAPTER, "model_1 = ", "def simulate_toy", **given)
    np.testing.assert_allclose(after["model_1"], TOY_MODELS["Model 1"])
    x, noisy = (
        after["simulate_toy"](after["model_2"], np.random.default_rng(0), ratio, 20_000)
        for ratio in (0, 0.25)
    )
    root = np.sqrt(2)
    noise = [
        x.x1 - 0.95 * root * x.x1.shift(1) + 0.9025 * x.x1.shift(2),
        x.x2 - 0.5 * x.x1.shift(2),
        x.x3 + 0.4 * x.x1.shift(3),
        x.x4 + 0.5 * x.x1.shift(2) - 0.25 * root * (x.x4.shift(1) + x.x5.shift(1)),
        x.x5 - 0.25 * root * (x.x5.shift(1) - x.x4.shift(1)),
    ]
    np.testing.assert_allclose(np.cov(np.array(noise)[:, 3:]), np.eye(5), atol=0.03)
    assert list((noisy - x).var() / x.var()) == pytest.approx([0.25] * 5, rel=0.05)


@pytest.mark.parametrize(("coefs", "lags"), [(np.zeros((3, 3)), 1), (TOY_MODELS["Model 1"], 3)])
def test_bic_finds_the_order(coefs, lags):
    given = {"cohort": cohort(coefs, n_volumes=1000), "order": None, "max_order": 5}
    assert paste(CHAPTER, "def bic_by_order", **given)["lags"] == lags


@pytest.mark.parametrize(
    ("n_regions", "order", "message"),
    [(90, None, "90 regions.*`regions`"), (3, 25, "Subject 01.*Too few volumes: 75 usable rows")],
)
def test_a_model_that_cannot_be_fitted_is_refused(n_regions, order, message):
    given = {"study": cohort(0.1 * np.eye(n_regions)), "groups": None, "covariates": None}
    with pytest.raises(InputError, match=message):
        paste(CHAPTER, "choose_groups(study", order=order, **given)


def test_unequal_motion_is_warned_of():
    groups = {f"{number + 1:02}": "ab"[number % 2] for number in range(12)}
    motion = pd.DataFrame({"mean_fd": np.tile([0.1, 0.4], 6) + np.arange(12) / 200}, list(groups))
    moving, report = replace(cohort(np.zeros((2, 2)), 12, groups=groups), motion=motion), Mock()
    paste(CHAPTER, "ttest_ind", '"group_motion"', cohort=moving, report=report, covariates=None)
    assert "differ in motion" in report.warn.call_args.args[0]


def test_an_unstable_subject_has_no_state_space_gc():
    drifting, report = (
        cohort(0.4 * np.eye(3), groups=dict.fromkeys(["01", "02", "03"], "a")),
        Mock(),
    )
    drifting.series["02"][0] = drifting.series["02"][0] + np.outer(
        1.08 ** np.arange(100), [1, 0, 0]
    )
    given = {"cohort": drifting, "by_group": ["a"], "graphs": {"a": Mock(freqs=[0, 0.1])}}
    cells = "def stacked", "mean_gpdc", '"subject_links"'
    table = paste(CHAPTER, *cells, lags=1, report=report, **given)["table"]
    assert set(table.subject[table.conditional_gc.isna()]) == {"02"}
    assert "of 02 are unstable" in report.warn.call_args.args[0]


def test_the_example_data_take_the_cleaning_options():
    def high_frequency_power(**options):
        given = {"report": Mock(study_options=options), "full": False, "regions": None}
        study = paste(CHAPTER, "datasets.hcp(", **given)["study"]
        return study.series[study.subjects[0]][0].rFIC.diff().var()

    assert high_frequency_power(low_pass=0.08) < 0.2 * high_frequency_power()
