import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gcbook import InputError
from gcbook.paths import resource
from tests.artefacts import write_task_study
from tests.executing import excerpt
from tests.guides import save_example

QUICK = {"simulations": False, "n_permutations": 1000}
REGIONS = ["left amygdala", "<b>ACC</b>", "$V1$", "PCC"]


def write_study(folder, rows, strength, lagged=False):
    """One scan a row, in which the first region acts on the second as `strength` says."""
    rng, table = np.random.default_rng(0), pd.DataFrame(rows)
    table["file"] = [f"scan{number}.csv" for number in table.index]
    for row in table.itertuples():
        x = rng.exponential(size=(200, 4))
        x[:, 1] += strength(row) * np.roll(x[:, 0], int(lagged))
        x[:, 3] += 0.7 * x[:, 2]
        pd.DataFrame(x, columns=REGIONS).to_csv(folder / row.file, index=False)
        if "tr" in table:
            (folder / row.file).with_suffix(".json").write_text(f'{{"RepetitionTime": {row.tr}}}')
    table.drop(columns="tr", errors="ignore").to_csv(folder / "study.csv", index=False)
    return {"data": str(folder / "study.csv"), **QUICK} | ({} if "tr" in table else {"tr": 2})


def visits(n, **columns):
    return [
        {"subject": f"s{person}", "session": session}
        | {name: value(person, session) for name, value in columns.items()}
        for person in range(n)
        for session in ("pre", "post")
    ]


def planted(results, measure="correlation"):
    """The planted pair's effect, which must be the only significant one among pairs."""
    effects = results.tables["effects"].query("measure == @measure and p_fwe < 0.05")
    assert effects[["source", "target"]].to_numpy().tolist() == [REGIONS[:2]]
    each = results.tables["subject_links"].query("source == @REGIONS[0] and target == @REGIONS[1]")
    return effects.iloc[0], results.tables["design"].merge(each)


def summary(results):
    return results.report.read_text().partition('id="summary"')[2].partition("</section>")[0]


def test_one_subject_gets_a_network_that_networkx_opens(run_chapter, tmp_path):
    study = write_study(tmp_path, [{"subject": "a"}], lambda row: 0.8)
    results = run_chapter("network", save_figures=True, **study)  # with these awkward names
    graph = nx.read_graphml(results.folder / "tables" / "network.graphml")
    assert list(graph) == REGIONS and graph.is_directed() and graph.number_of_edges() == 4
    for link in results.tables["links"].query("linked").itertuples():
        edge = graph.edges[link.source, link.target]
        assert (edge["weight"], edge["drives"]) == (link.weight, link.drives)
    assert graph.nodes["PCC"]["links"] == 1 and "effects" not in results.tables
    assert "this recording alone" in summary(results)
    assert "<b>ACC" not in results.report.read_text()


def test_three_groups_at_two_trs(run_chapter, tmp_path):
    rows = [{"subject": n, "group": "abc"[n % 3], "tr": 1 + n % 2} for n in range(24)]
    results = run_chapter(
        "network", **write_study(tmp_path, rows, lambda r: 0.6 * (r.group == "b"))
    )
    assert planted(results)[0].effect == pytest.approx(np.arcsinh(0.6), abs=0.1)
    assert "among a, b, c, adjusted for tr" in summary(results)
    assert "confounded" not in summary(results)
    arrows = results.tables["links"].query("drives")
    assert ["$V1$", "PCC"] in arrows[["source", "target"]].to_numpy().tolist()


def test_a_lead_differs_between_groups_whose_tr_is_confounded(run_chapter, tmp_path):
    rows = [{"subject": n, "group": "ab"[n % 2], "tr": 1 + n % 2} for n in range(16)]
    study = write_study(tmp_path, rows, lambda row: 0.2 + 0.5 * (row.group == "a"), lagged=True)
    results = run_chapter("network", **study, levels=["B", "a"])
    effect, each = planted(results, "lead")
    test = stats.ttest_ind(*(own for _, own in each.groupby("group").lead))
    assert effect.statistic == pytest.approx(test.statistic) and effect.effect > 0
    assert "TR is confounded with group" in summary(results)
    assert "Lead of left amygdala over &lt;b&gt;ACC" in summary(results)


def test_a_score_with_a_covariate_and_a_missing_value(run_chapter, tmp_path):
    rows = [{"subject": f"s{n}", "Score": n or None, "site": "AB"[n % 2]} for n in range(21)]
    study = write_study(tmp_path, rows, lambda row: 0.03 * row.Index + 0.3 * (row.site == "A"))
    results = run_chapter("network", **study, test="score", covariates="site")
    effect, each = planted(results)
    model = np.column_stack([each.Score, each.site == "A", np.ones(20)])
    assert effect.effect == pytest.approx(np.linalg.lstsq(model, each.correlation)[0][0])
    assert "have no Score: s0" in summary(results)
    first = summary(results).split("<p")[2]
    assert "Slope on Score, adjusted for site" in first and "rests on 20 people" in first
    assert "survives adjustment for noise" in summary(results)
    assert summary(results).index("clearest, with") < summary(results).index("Linked:")


@pytest.mark.parametrize(
    "design",
    [{"test": "session", "levels": ["pre", "post"]}, {"change": ["pre", "post"]}],
    ids=["session", "change"],
)
def test_visits_give_the_paired_test(run_chapter, tmp_path, design):
    study = write_study(tmp_path, visits(11)[1:], lambda row: 0.3 + 0.3 * (row.session == "post"))
    effect, each = planted(run_chapter("network", **study, **design))
    both = each.pivot(index="person", columns="session", values="correlation").dropna()
    assert effect.statistic == pytest.approx(stats.ttest_rel(both.post, both.pre).statistic, 1e-5)


def test_a_condition_in_a_crossover(run_chapter, tmp_path):
    rows = visits(10, drug=lambda n, session: "on" if n % 2 == (session == "pre") else "off")
    study = write_study(tmp_path, rows, lambda row: 0.3 + 0.3 * (row.drug == "on"))
    effect, each = planted(run_chapter("network", **study, test="drug", split_sessions=True))
    both = each.pivot(index="person", columns="drug", values="correlation")
    assert effect.statistic == pytest.approx(stats.ttest_rel(both.on, both.off).statistic, 1e-5)
    with pytest.raises(InputError, match="needs `split_sessions`"):
        run_chapter("network", **study, test="drug")


def test_groups_that_change_differently(run_chapter, tmp_path):
    rows = visits(16, group=lambda n, _: "ab"[n % 2])
    study = write_study(tmp_path, rows, lambda r: 0.6 * (r.group == "b" and r.session == "post"))
    effect, each = planted(run_chapter("network", **study, change=["pre", "post"]))
    both = each.pivot(index=["group", "person"], columns="session", values="correlation")
    change = both.post - both.pre
    assert effect.statistic == pytest.approx(stats.ttest_ind(change.b, change.a).statistic, 1e-5)


def test_an_interaction_among_families_with_components(run_chapter, tmp_path):
    rows = [{"subject": n, "group": "ab"[n % 2], "age": n // 2, "kin": n // 2} for n in range(40)]
    study = write_study(tmp_path, rows, lambda row: 0.05 * row.age * (row.group == "b"))
    results = run_chapter("network", **study, test="group:age", cluster="kin", component_p=0.01)
    effect, each = planted(results)
    a, b = (stats.linregress(own.age, own.correlation).slope for _, own in each.groupby("group"))
    assert effect.effect == pytest.approx(b - a) and effect.component == 1
    assert "40 people in 20 clusters by kin" in summary(results)


def test_a_study_without_an_effect_says_what_it_could_have_found(run_chapter, tmp_path):
    rows = [{"subject": n, "group": "ab"[n % 2]} for n in range(30)]
    results = run_chapter("network", **write_study(tmp_path, rows, lambda row: 0.3))
    assert "None of" in summary(results) and "80% chance of finding" in summary(results)


def test_the_guides_task_example_finds_the_coupling_and_not_the_response(run_chapter, tmp_path):
    data = write_task_study(tmp_path / "derivatives" / "fmriprep")
    example = save_example("network", tmp_path, 1)
    conditions = run_chapter("network", example, **QUICK)
    quoted = re.search("(?m)^> (.*)", (resource("book") / "guide" / "network.md").read_text())[1]
    assert quoted in summary(conditions)
    tasks = run_chapter("network", data=str(data), test="task", levels="rest,faces", **QUICK)
    for results in conditions, tasks:
        stated = results.tables["effects"].query("measure == 'correlation' and p_fwe < 0.05")
        assert stated[["source", "target"]].to_numpy().tolist() == [["FFA", "V1"]]
        assert stated.effect.item() > 0.2 and "was regressed out first" in summary(results)
        assert "pooled" not in summary(results) and "left in." not in summary(results)


def test_delays_are_told_before_pairs_and_a_task_that_is_left_in_is_named(run_chapter, tmp_path):
    data, rng = write_task_study(tmp_path, n_subjects=8), np.random.default_rng(0)
    for path in data.glob("*/func/*faces_timeseries.tsv"):
        slow = np.convolve(rng.normal(size=250), np.hanning(6), "valid")
        late = np.column_stack([slow[1:201], slow[1:201], slow[:200], slow[2:202]])
        (pd.read_csv(path, sep="\t") / 5 + late).to_csv(path, sep="\t", index=False)
    results = run_chapter("network", data=str(data), task="faces", **QUICK)
    delays = results.tables["delays"].set_index("region").delay
    assert list(delays[["PCC", "FFA", "V1"]]) == pytest.approx([-2, 0, 2], abs=0.2)
    told = "earliest in PCC .* latest in V1 .* correlate at .* Vessels alone .* delay"
    assert re.search(told, summary(results), re.S) and "response to them was left in" in summary(
        results
    )


def test_the_full_builds_cells(mirror, run_chapter, shrink):
    shrink("netsim", "feedback", "hrf_offsets", n_subjects=10)  # the cells score groups of ten
    shrink("hcp_nback", n_subjects=60)
    shrink("tbi_rest", n_regions=20)
    cells = excerpt("network", "study-load-example", "study-compare", "full")
    small = {"regions": ["Insula_*", "Precuneus_*"], "n_permutations": 100}
    tables = run_chapter(cells, full=True, **small).tables
    scores = tables["benchmark_scores"].set_index("data")
    assert scores.loc["NetSim 4", "arrows right"] > 95
    assert tables["nback_reliability"].set_index("measure").loc["lead", "group means"] > 0.5
    assert tables["nback_repeats"].set_index("measure").loc["correlation", "r of effects"] > 0
    assert list(tables["tbi_designs"].question) == ["Groups", "Visits", "Change by group"]
    assert tables["motor_directions"].rats.max() > 0 and "raphe_ranks" in tables
