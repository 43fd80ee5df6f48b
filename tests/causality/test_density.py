import re

import nibabel as nib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, stats

from gcbook import datasets
from gcbook.causality.community import community_granger
from gcbook.causality.density import granger_densities, granger_density
from gcbook.causality.density import stream as density_stream
from gcbook.causality.density import tiles as density_tiles
from gcbook.causality.density.functional import functional_density
from gcbook.causality.density.stream import Threshold
from gcbook.causality.density.tiles import GrangerNetwork
from gcbook.errors import InputError
from gcbook.series import Runs
from tests.community_cases import awkward, conditioning, filtered, pair_gc, voxels

both_variants = pytest.mark.parametrize("exclude_driver", [True, False])


def assert_agrees(result, gc, kept):
    """Equal degrees, and strengths within 1e-5 an edge."""
    assert kept.any()
    assert_array_equal(result.incoming, kept.sum(axis=0))
    assert_array_equal(result.outgoing, kept.sum(axis=1))
    assert (abs(result.incoming_strength - (gc * kept).sum(axis=0)) <= 1e-5 * result.incoming).all()
    assert (abs(result.outgoing_strength - (gc * kept).sum(axis=1)) <= 1e-5 * result.outgoing).all()
    if result.graph is not None:
        assert_allclose(result.graph.toarray(), gc * kept, atol=1e-8)


def strongest(gc, density):
    return gc >= np.sort(gc, axis=None)[-round(density * len(gc) * (len(gc) - 1))]


@both_variants
@pytest.mark.parametrize("order", [1, 2])
def test_every_threshold_agrees_with_the_dense_matrix(order, exclude_driver):
    case = voxels(1100, n_modules=2)
    dense = community_granger(*case, order, exclude_driver)
    kept = {
        Threshold("value", 0.05): dense.gc > 0.05,
        Threshold("value", 0.1, graph=True): dense.gc > 0.1,
        Threshold("alpha", 0.05): dense.p < 0.05,
        Threshold("alpha", 1e-4, graph=True): dense.p < 1e-4,
        Threshold("density", 0.005, graph=True): strongest(dense.gc, 0.005),
        Threshold("density", 0.0001): strongest(dense.gc, 0.0001),
    }
    results = granger_densities(*case, list(kept), order, exclude_driver)
    for result, threshold in zip(results, kept, strict=True):
        assert_agrees(result, dense.gc, kept[threshold])
        assert (result.graph is not None) == threshold.graph
    assert results[4].min_gc == pytest.approx(results[4].graph.data.min())


@both_variants
@pytest.mark.parametrize("order", [1, 2])
def test_flat_duplicate_and_lone_voxels_give_no_false_edge(order, exclude_driver):
    case = (*awkward(), order, exclude_driver)
    dense = community_granger(*case)
    assert_agrees(granger_density(*case, alpha=0.3), dense.gc, dense.p < 0.3)
    assert_agrees(granger_density(*case, min_gc=0, graph=True), dense.gc, dense.gc > 1e-12)


@pytest.mark.parametrize("n_unfiltered", [0, 2])
def test_rows_that_a_filter_has_emptied_are_left_out_without_changing_an_edge(
    n_unfiltered, monkeypatch
):
    monkeypatch.setattr(density_tiles, "_SAMPLED", 300)  # so that it misses the unfiltered voxels
    noise = np.random.default_rng(0).normal(size=(120, 1200))
    noise[:, 2] = noise[:, 1] + 0.3 * np.roll(noise[:, 1], 1)
    x = ndimage.gaussian_filter1d(filtered(noise, 0.3), 2, axis=1)
    x[:, 1 : 1 + n_unfiltered] = noise[:, 1 : 1 + n_unfiltered]
    assert density_tiles.principal_axes(x.T) is not None
    assert density_tiles.principal_axes(noise.T) is None
    case = (x, np.arange(1200) // 400, np.arange(1200) // 140)
    dense = community_granger(*case, test="effective")
    assert_agrees(granger_density(*case, min_gc=0.05), dense.gc, dense.gc > 0.05)
    assert_agrees(granger_density(*case, alpha=0.01, test="effective"), dense.gc, dense.p < 0.01)
    least = stats.beta(59, 59, -1, 2).isf(0.0005)  # the null distribution of r
    assert_array_equal(functional_density(x, 0.001), (np.corrcoef(x.T) > least).sum(axis=0) - 1)


@both_variants
@pytest.mark.parametrize("band", [0.05, (0.04, 0.32)])
def test_smoothed_and_filtered_raw_intensities(band, exclude_driver):
    x = np.random.default_rng(0).normal(size=(400, 600))
    x = 8000 + ndimage.gaussian_filter1d(filtered(x, band), 6, axis=1)
    case = (x, np.arange(600) // 200, np.arange(600) // 70, 1, exclude_driver)
    gc = community_granger(*case).gc
    assert_agrees(granger_density(*case, min_gc=0.1), gc, gc > 0.1)


@both_variants
def test_the_real_low_passed_surface_run(mirror, exclude_driver):
    x = np.vstack([np.squeeze(nib.load(path).dataobj) for path in datasets.surface_run().files]).T
    x = x[:, np.flatnonzero(x.std(axis=0))[:1200]].astype(float)
    modules, submodules = np.arange(1200) % 4, np.arange(1200) // 400
    case = (x, modules, submodules, 1, exclude_driver)
    gc = community_granger(*case).gc
    assert_agrees(granger_density(*case, min_gc=0.02), gc, gc > 0.02)
    closest = np.corrcoef(x.T) - np.eye(1200)
    for matrix in (gc, closest):
        i, j = np.unravel_index(matrix.argmax(), gc.shape)
        given = conditioning(x, modules, submodules, modules[i], [i] if exclude_driver else [])
        assert gc[i, j] == pytest.approx(pair_gc(x[:, i], x[:, j], given)[0], abs=1e-8)


@given(st.integers(0, 10**6), st.sampled_from([-1e-10, 1e-10]))
def test_a_value_closer_to_the_cut_than_single_precision_falls_on_its_own_side(seed, offset):
    case = voxels(seed=seed)
    gc = community_granger(*case).gc
    cut = np.sort(gc, axis=None)[-10] + offset
    assert_agrees(granger_density(*case, min_gc=cut), gc, gc > cut)


def test_runs_and_censoring_reach_the_kernel():
    x, modules, submodules = voxels()
    case, keep = ([x[:70], x[70:]], modules, submodules), np.arange(120) % 17 != 0
    dense = community_granger(*case, keep=keep)
    assert_agrees(granger_density(*case, alpha=0.1, keep=keep), dense.gc, dense.p < 0.1)


def test_a_sender_has_outgoing_and_its_receivers_incoming_edges():
    x = np.random.default_rng(0).normal(size=(300, 120))
    x[1:, 100:105] += x[:-1, [0]]
    result = granger_density(x, np.arange(120) % 2, np.zeros(120, int))
    assert result.min_gc == 0.3
    assert result.outgoing[0] == result.n_edges == 5
    assert_array_equal(np.flatnonzero(result.incoming), np.arange(100, 105))
    assert result.to_frame().set_index("variable").loc[0, "outgoing"] == 5
    assert "120 variables; 5 edges" in repr(result)


def test_results_do_not_depend_on_the_number_of_threads(monkeypatch):
    case, thresholds = voxels(900), [Threshold("alpha", 0.05), Threshold("density", 0.002, True)]
    results = []
    for threads in ("1", "3"):
        monkeypatch.setenv("GCBOOK_THREADS", threads)
        results.append(granger_densities(*case, thresholds))
    for one, several in zip(*results, strict=True):
        assert one.to_frame().equals(several.to_frame())
    assert (results[0][1].graph != results[1][1].graph).nnz == 0


@pytest.mark.parametrize("bias", [0.1, 3])
def test_a_density_is_exact_even_if_the_pilot_misleads(monkeypatch, bias):
    weights = GrangerNetwork.weights
    monkeypatch.setattr(GrangerNetwork, "weights", lambda *pairs: bias * weights(*pairs))
    case = voxels(600)
    gc = community_granger(*case).gc
    assert_agrees(granger_density(*case, density=0.01, graph=True), gc, strongest(gc, 0.01))


def test_a_density_is_exact_among_ties_but_never_padded_with_zeros():
    x, modules, submodules = voxels(12, n_modules=2)
    case = np.tile(x, 3), np.tile(modules, 3), np.tile(submodules, 3)
    assert granger_density(*case, density=100 / 1260).n_edges == 100
    assert granger_density(*case, density=0.999).n_edges == 1260 - 36 * 2


@pytest.mark.parametrize("threshold", [{"density": 0.5}, {"alpha": 0.5, "graph": True}])
def test_a_graph_too_large_is_refused_early_with_thresholds_that_fit(monkeypatch, threshold):
    case = voxels(500)
    monkeypatch.setattr(density_stream, "available_memory", lambda: 10**6)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="would fit") as refusal:
        patch.delattr(GrangerNetwork, "edges")
        granger_density(*case, **threshold)
    for name in ("density", "min_gc"):
        value = float(re.search(rf"{name}=([\d.]+\d)", str(refusal.value))[1])
        assert granger_density(*case, **{name: value}, graph=True).n_edges > 3000
    assert granger_density(*case, alpha=0.5).n_edges > 100_000


def test_a_graph_that_outgrows_its_forecast_is_stopped(monkeypatch):
    monkeypatch.setattr(density_stream, "available_memory", lambda: 10**6)
    monkeypatch.setattr(GrangerNetwork, "weights", lambda *_: np.zeros(100))
    with pytest.raises(InputError, match="would fit"):
        granger_density(*voxels(500), alpha=0.5, graph=True)


@pytest.mark.parametrize(
    ("threshold", "message"),
    [
        ({"min_gc": 0.1, "alpha": 0.05}, "only one threshold"),
        ({"min_gc": -1}, "from 0 up"),
        ({"min_gc": np.nan}, "from 0 up"),
        ({"alpha": 5}, "alpha must lie between 0 and 1"),
        ({"density": 1e-6}, "keeps none of the 552 pairs"),
    ],
)
def test_a_bad_threshold_is_refused(threshold, message):
    with pytest.raises(InputError, match=message):
        granger_density(*voxels(), **threshold)


def test_functional_density_agrees_with_the_correlation_matrix():
    x, keep = voxels(600)[0], np.arange(120) >= 20
    r = np.corrcoef(x[keep].T) - np.eye(600)
    p = 2 * stats.t.sf(r * np.sqrt(98 / (1 - r**2)), 98)
    with_flat = np.column_stack([x + 1000, np.full((120, 2), 0.1)])
    for alpha in (0.9, 1e-6):
        degree = functional_density(Runs([with_flat], keep), alpha)
        assert_array_equal(degree, [*((p < alpha) & (r > 0)).sum(axis=0), 0, 0])


def test_functional_density_settles_correlations_that_single_precision_cannot():
    x = voxels(600)[0]
    r = np.corrcoef(x.T) - np.eye(600)
    for cut in np.sort(r[r > 0.3])[1000] + np.array([-1e-10, 1e-10]):
        alpha = 2 * stats.t.sf(cut * np.sqrt(118 / (1 - cut**2)), 118)
        assert_array_equal(functional_density(x, alpha), (r > cut).sum(axis=0))
