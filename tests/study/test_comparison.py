"""`compare_networks` on known truths. A benchmark measures its rates on real series."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from gcbook import Cohort, compare_networks
from gcbook.inference.model_matrix import model_matrix
from gcbook.inference.permutation import draw_rows
from gcbook.study import systems
from gcbook.study.effects import all_effects
from tests.studies import red_noise

pytestmark = pytest.mark.filterwarnings("ignore::gcbook.InputWarning")
NAMES = [f"7Networks_LH_{name}_{n}" for name in ("Vis", "Default") for n in range(1, 7)]


def study(change, n=30, **columns):
    """Two networks of six regions. `change` alters each patient's series."""
    rng, series = np.random.default_rng(0), []
    for number in range(n):
        x = red_noise(rng, 200, 12) + np.repeat(red_noise(rng, 200, 2), 6, axis=1)
        series.append(pd.DataFrame(change(x, rng) if number % 2 else x, columns=NAMES))
    table = pd.DataFrame({"group": np.resize(["control", "patient"], n), **columns})
    return Cohort.from_series(series, 2, participants=table)


def shared_in_vis(x, rng):
    return x + 0.8 * red_noise(rng, len(x), 1) * (np.arange(12) < 6)


def compared(cohort, **options):
    return compare_networks(cohort, n_permutations=500, seed=0, **options)


def test_a_planted_network_is_found_by_name_and_as_a_component_and_survives():
    found = compared(study(shared_in_vis), component_p=0.01)
    stated = found.stated.set_index("measure")
    block = stated.loc["network correlation"]
    assert (block.source, block.target) == ("Vis", "Vis") and block.p_adjusted < 0.05
    assert block.effect == pytest.approx(np.arctanh(1.64 / 2.64) - np.arctanh(0.5), abs=0.05)
    component = stated.loc["correlation component"]
    members = found.effects.query("measure == 'correlation' and component == @component.component")
    assert component.statistic == len(members) >= 12 and component.effect > 0
    assert not stated.index.str.contains("lead").any() and found.adjusted_for == ("noise",)
    turned = compared(study(shared_in_vis), levels=["patient", "control"]).stated
    assert turned.query("measure == 'network correlation'").effect.item() == pytest.approx(
        -block.effect
    )


def test_a_network_that_comes_first_has_a_positive_lead():
    def default_follows(x, rng):
        return x + 0.4 * np.roll(x[:, :6].mean(axis=1, keepdims=True), 1) * (np.arange(12) >= 6)

    lead = compared(study(default_follows)).stated.query("measure == 'network lead'").iloc[0]
    assert (lead.source, lead.target) == ("Default", "Vis") and lead.effect < 0


def test_patients_who_are_only_noisier_give_effects_that_do_not_survive():
    found = compared(study(lambda x, rng: x + rng.uniform(0, 1.5) * rng.normal(size=x.shape)))
    assert len(found.stated) and not (found.stated.p_adjusted < 0.05).any()
    assert "noise goes with group" in found.notes[0]


def test_filtering_makes_noise_impossible_to_judge():
    band = signal.butter(5, 0.08, fs=0.5, output="sos")
    found = compared(study(shared_in_vis).map(lambda x: signal.sosfiltfilt(band, x, axis=0)))
    assert found.adjusted_for == () and found.stated.p_adjusted.isna().all()
    assert "noise cannot be judged" in found.notes[-1]


def test_a_study_too_small_for_any_effect_to_pass_says_so():
    found = compared(study(shared_in_vis, 4))
    assert found.detectable.isna().all() and "Too few people" in found.notes[-1]


def test_a_study_without_groups_gets_its_network_alone():
    found = compared(Cohort.from_series(list(study(shared_in_vis, 6).series.values()), 2))
    assert found.effects.empty and found.network.linked.any() and "Nothing" in found.model


DESIGNS = {  # the table, the terms, each row's SD, and what its person or family shares
    "a small noisy group": ({"x": list("a" * 32 + "b" * 8)}, ["x"], [1] * 32 + [2] * 8),
    "families": ({"x": list("aabb" * 10), "kin": np.arange(40) // 2}, ["x"], 1),
    "three visits": ({"x": list("abc" * 10), "person": np.arange(30) // 3}, ["x"], 1),
    "group by visit": (
        {"x": list("ab" * 30), "z": list("c" * 44 + "d" * 16), "person": np.arange(60) // 2},
        ["x", "z"],
        [1] * 44 + [2] * 16,
    ),
}


def simulated_tests(name, n_studies, effect=0.0):
    columns, terms, spread = DESIGNS[name]
    table, pairs = pd.DataFrame(columns), np.triu_indices(8, 1)
    named = {key: key if key in table else None for key in ("person", "kin")}
    matrix = model_matrix(table, terms, [], named["person"], cluster=named["kin"])
    index = pd.MultiIndex([range(8), range(8)], pairs, names=["source", "target"])
    for rng in np.random.default_rng(0).spawn(n_studies):
        y = rng.normal(size=(2, len(table), 28)) * np.reshape(spread, (-1, 1))
        y += rng.normal(size=y.shape)[:, matrix.units]
        y[0, :, 0] += effect * (table[terms] == table[terms].iloc[-1]).all(axis=1)
        values = {
            "correlation": pd.DataFrame(y[0], columns=index),
            "lead": pd.DataFrame(y[1], columns=index),
        }
        yield all_effects(values, matrix, draw_rows(matrix, 199, rng), 0.05, 0.05)


@pytest.mark.parametrize("name", DESIGNS)
def test_all_tests_together_keep_one_level_and_find_the_effect_they_call_detectable(name):
    null = list(simulated_tests(name, 100))
    assert np.mean([effects.p_fwe.min() < 0.05 for effects, _ in null]) <= 0.09
    size = np.nanmedian([detectable.correlation for _, detectable in null])
    power = np.mean([effects.p_fwe[0] < 0.05 for effects, _ in simulated_tests(name, 50, size)])
    assert 0.6 <= power <= 0.96


def test_a_networks_mean_is_that_of_its_pairs_each_turned_the_same_way():
    matrix, networks = np.random.default_rng(0).normal(size=(5, 5)), pd.Series(list("babab"))
    is_a = (networks == "a").to_numpy()
    for values, directed in (matrix + matrix.T, False), (matrix - matrix.T, True):
        means = systems.block_means(
            pd.DataFrame([values[np.triu_indices(5, 1)]]), networks, directed
        )
        assert means["a", "b"].item() == pytest.approx(values[is_a][:, ~is_a].mean())
        assert list(means) == [("a", "b"), ("b", "b")][: 2 - directed]


def test_networks_are_read_from_names_only_where_those_tell_them():
    conn = ["networks.Salience.ACC", "networks.Salience.AInsula (L)", *NAMES[:1]]
    assert systems.named_networks([*conn, "networks.Salience.RPFC"]) == [
        *["Salience"] * 2,
        "other",
        "Salience",
    ]
    assert systems.named_networks(["Precentral_L", "Precentral_R", "L_V1_ROI", "L_V2_ROI"]) is None
