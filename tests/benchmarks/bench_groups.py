"""The group model beside nilearn's, and the network-based statistic beside bctpy's."""

import contextlib
import io

import bct
import numpy as np
import pandas as pd
from joblib.externals.loky import get_reusable_executor
from nilearn.mass_univariate import permuted_ols
from scipy import stats

import gcbook
from gcbook.inference import permutation
from gcbook.inference.components import edge_joints
from gcbook.inference.model_matrix import model_matrix
from gcbook.parallel import n_workers
from tests.benchmarks.harness import Measurement, best_time, one_thread_time

N_REGIONS, N_EACH, N_DRAWS, N_THEIRS, FORMING_P = 90, 25, 5000, 30, 0.01


def against_nilearn(n_subjects, n_values):
    """Two groups and a covariate. Both give the same t, and the largest t of each permutation."""
    rng = np.random.default_rng(0)
    y, age = rng.normal(size=(n_subjects, n_values)), rng.uniform(20, 60, n_subjects)
    table = pd.DataFrame({"group": np.arange(n_subjects) % 2 * 1.0, "age": age})
    cores, found = n_workers(), {}

    def ours():
        found["ours"] = gcbook.group_model(y, table, "group", ["age"], None, N_DRAWS, 0).statistic

    def theirs():
        tested, other = table[["group"]].to_numpy(), table[["age"]].to_numpy()
        found["theirs"] = permuted_ols(tested, y, other, n_perm=N_DRAWS, n_jobs=cores)["t"][0]

    fast, slow = best_time(ours, 2), best_time(theirs, 1)
    get_reusable_executor().shutdown()  # or this process would wait five minutes for idle workers
    np.testing.assert_allclose(found["ours"], found["theirs"], atol=1e-8)
    return Measurement(
        f"`group_model`, {n_subjects} subjects × {n_values:,} values, {N_DRAWS:,} permutations",
        slow / fast,
        "× faster",
        "nilearn's `permuted_ols`, on as many cores",
        f"Two groups and a covariate: {fast:.2f} s against {slow:.1f} s, with equal t.",
    )


def against_bctpy():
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
    return Measurement(task, slow / fast, "× faster", "bctpy's `nbs_bct`", how, at_least=100)


def run():
    return [against_nilearn(50, 4005), against_nilearn(100, 43_413), against_bctpy()]
