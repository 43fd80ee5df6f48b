"""The network-based statistic beside bctpy's."""

import contextlib
import io

import bct
import numpy as np
import pandas as pd
from scipy import stats

from gcbook.inference import permutation
from gcbook.inference.components import edge_joints
from gcbook.inference.model_matrix import model_matrix
from tests.benchmarks.harness import Measurement, best_time, one_thread_time

N_REGIONS, N_EACH, N_DRAWS, N_THEIRS, FORMING_P = 90, 25, 5000, 30, 0.01


def run():
    upper, rng = np.triu_indices(N_REGIONS, 1), np.random.default_rng(0)
    matrices = np.triu(rng.normal(size=(2 * N_EACH, N_REGIONS, N_REGIONS)), 1)
    y, both = matrices[:, *upper], (matrices + matrices.mT).T
    table = pd.DataFrame({"group": np.repeat(["a", "b"], N_EACH)})
    cut = stats.t.isf(FORMING_P / 2, 2 * N_EACH - 2)

    def ours():
        model = model_matrix(table, ["group"], [], None)
        draws = permutation.draw_rows(model, N_DRAWS, rng)
        permutation.scan(y, model, draws, edge_joints(*upper), FORMING_P, signed=False)

    def theirs():
        with contextlib.redirect_stdout(io.StringIO()):
            bct.nbs_bct(both[..., :N_EACH], both[..., N_EACH:], cut, k=N_THEIRS, seed=0)

    ours()
    fast, slow = best_time(ours), one_thread_time(theirs, 1) * N_DRAWS / (N_THEIRS + 1)
    task = f"Components of {N_REGIONS} regions, {N_EACH} against {N_EACH}, {N_DRAWS:,} permutations"
    how = f"{fast:.2f} s against {slow:.0f} s, which is scaled from {N_THEIRS} permutations."
    return [Measurement(task, slow / fast, "× faster", "bctpy's `nbs_bct`", how, at_least=100)]
