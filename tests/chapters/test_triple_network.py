import re
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

from gcbook import Cohort, InputError, Report, load_study, partial_granger, supported_arrows
from gcbook.parameters import defaults, validate
from gcbook.runner.check import check
from gcbook.simulate.var import simulate_var
from tests.cells import functions, paste
from tests.executing import excerpt
from tests.toy_models import TOY_MODELS

CHAPTER = "triple_network"
QUICK = {"simulations": False, "n_boot": 128, "n_calibrations": 1, "n_permutations": 600}
REGIONS = ["left amygdala", "<b>ACC</b>", "$V1$"]
GROUPS = ["sham", "<i>drug</i>"]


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


def test_the_full_build_finds_the_filters_false_links_and_the_insulas_lead(run_chapter, mirror):
    small = {"n_boot": 6, "alpha": 0.5, "n_permutations": 60, "order": 1, "max_order": 2}
    tables = run_chapter(excerpt(CHAPTER, "full", "claims"), full=True, **QUICK | small).tables
    assert tables["adhd_links"].check.str.contains("between different people").all()
    assert tables["adhd_pdc"].frequency_hz.between(0.01, 0.12).all()
    both = tables["adhd_differences"].merge(
        tables["adhd_adjusted_differences"], on=["source", "target", "other"]
    )
    assert set(both.other) == {"ADHD"} and both.delta.corr(both.t) > 0.8
    assert tables["tbi_links"].groupby("group").size().tolist() == [30, 30]
    insula = tables["insula_outflow"].set_index("Series")
    assert list(insula.loc["Data", "Lead, t"]) == pytest.approx([5.1, 8.5], abs=0.1)
    assert list(insula.loc["Data", "Partial GC, t"]) == pytest.approx([-0.9, 0.9], abs=0.1)
    assert (insula.loc["Without lags", "Lead, t"].abs() < 3).all()


def test_many_regions_are_drawn_as_a_matrix_of_source_by_target():
    coefs = 0.3 * np.eye(9)
    coefs[2, 0] = 0.6
    options = {"n_boot": 40, "alpha": 0.2, "seed": 0, "freqs": [0, 0.1]}
    arrows = supported_arrows({"mine": cohort(coefs, 4)}, **options)
    matrix, bands = paste(CHAPTER, "def draw_bands")["draw_graphs"](arrows, None).axes[:2]
    assert np.nanargmax(matrix.images[0].get_array()) == np.ravel_multi_index((2, 0), (9, 9))
    assert bands.get_yticklabels()[0].get_text() == "2 → 0"


def test_the_toy_models_obey_the_printed_equations():
    given = {"seed": 0, "n_boot": 400, "control": None}
    after = paste(CHAPTER, "toy_models = ", "def simulate_toy", **given)
    for name, coefs in after["toy_models"].items():
        np.testing.assert_allclose(coefs, TOY_MODELS[name])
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
    given = defaults(CHAPTER) | {"study": cohort(coefs, n_volumes=1000), "report": Mock()}
    assert paste(CHAPTER, "def bic_by_order", **given)["lags"] == lags


@pytest.mark.parametrize(
    ("n_regions", "order", "message"),
    [(61, None, "61 regions.*`regions`"), (3, 19, "sub-01 has 56 usable volumes.*needs 61")],
)
def test_check_refuses_a_model_that_cannot_be_fitted_in_the_runs_words(
    n_regions, order, message, tmp_path
):
    for name, runs in cohort(0.1 * np.eye(n_regions), n_volumes=80).series.items():
        runs[0].add_prefix("r").to_csv(tmp_path / f"sub-{name}.csv", index=False)
    given = {"data": str(tmp_path), "tr": 2, "order": order}
    with pytest.raises(InputError, match=message) as checked:
        check(CHAPTER, given, None, Mock())
    report = Report(CHAPTER, namespace := defaults(CHAPTER) | given)
    study = load_study(tmp_path, **report.study_options)
    with pytest.raises(InputError) as ran:
        paste(CHAPTER, "def bic_by_order", study=study, report=report, **namespace)
    assert str(ran.value) in str(checked.value)


def test_a_subject_needs_exactly_the_volumes_of_its_model_and_only_if_chosen():
    rng = np.random.default_rng(0)
    series = {"enough": rng.normal(size=(8, 3)), "short": rng.normal(size=(7, 3))}
    study = Cohort.from_series(series, 2, groups={"enough": "a", "short": "b"})
    validate(CHAPTER, {"groups": ["a"]}).require(study)
    assert np.isfinite(partial_granger(series["enough"])).all()
    with pytest.raises(InputError, match="Subject short has 6 usable volumes"):
        validate(CHAPTER, {"groups": ["b"]}).require(study)
    with pytest.raises(InputError, match="Too few volumes"):
        partial_granger(series["short"])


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
    graph = Mock(freqs=[0, 0.1])
    given = {"cohort": drifting, "arrows": {"a": Mock(graph=graph)}, "lags": 1, "report": report}
    given["stacked"] = functions(CHAPTER, "stacked").stacked
    table = paste(CHAPTER, "mean_gpdc", '"subject_links"', **given)["table"]
    assert set(table.subject[table.conditional_gc.isna()]) == {"02"}
    assert "of 02 are unstable" in report.warn.call_args.args[0]


def test_the_example_data_take_the_cleaning_options():
    def high_frequency_power(**options):
        given = {"report": Mock(study_options=options), "full": False, "regions": None}
        study = paste(CHAPTER, "datasets.hcp(", **given)["study"]
        return study.series[study.subjects[0]][0].rFIC.diff().var()

    assert high_frequency_power(low_pass=0.08) < 0.2 * high_frequency_power()
