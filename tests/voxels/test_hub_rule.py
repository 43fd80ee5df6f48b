"""The paper's hub rule, on a row of nodes."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

from gcbook import InputError
from gcbook.voxels import hub_scores, stands_out

MEASURES = ["degree_incoming", "degree_outgoing", "clustering_incoming", "clustering_outgoing"]
NAMES = [f"{name}_{w}" for name in [*MEASURES, "betweenness"] for w in ("binary", "weighted")]


def row(n):
    return sparse.csr_array(sparse.eye_array(n, k=1))  # each node touches the next


def test_a_hub_needs_a_cluster_and_two_measures_of_its_direction():
    maps = pd.DataFrame(0.1, index=range(60), columns=NAMES)
    maps.loc[[10, 11, 12, 30], ["degree_outgoing_binary", "betweenness_binary"]] = 5
    maps.loc[[40, 41, 42], "clustering_incoming_weighted"] = 5
    scores = hub_scores(stands_out(maps, row(60), 3))
    assert {key: column[column > 0].to_dict() for key, column in scores.items()} == {
        ("binary", "incoming"): {10: 1, 11: 1, 12: 1},
        ("binary", "outgoing"): {10: 2, 11: 2, 12: 2},
        ("weighted", "incoming"): {40: 1, 41: 1, 42: 1},
        ("weighted", "outgoing"): {},
    }


def test_the_top_sixth_of_noise_stands_out_but_no_rounding_error():
    noise = np.random.default_rng(0).normal(size=20_000)
    high = stands_out(pd.DataFrame({"noise": noise, "flat": 1 + 1e-14 * noise}), row(20_000), 1)
    assert high.noise.mean() == pytest.approx(stats.norm.sf(1), abs=0.01)
    assert noise[high.noise].min() > 0.95 and not high.flat.any()


def test_raw_or_missing_maps_are_not_scored():
    maps = pd.DataFrame(0.1, index=range(5), columns=NAMES)
    with pytest.raises(InputError, match="what stands_out returns"):
        hub_scores(maps)
    with pytest.raises(InputError, match="betweenness_weighted"):
        hub_scores(maps.drop(columns="betweenness_weighted") > 0)
