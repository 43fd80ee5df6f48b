import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

from gcbook import InputError, InputWarning, community_granger, granger, granger_density
from gcbook.causality.density import granger_densities
from gcbook.causality.density.stream import Threshold
from gcbook.causality.information import informative_variables
from gcbook.prepare.quality import _welch
from gcbook.series import Runs
from tests.community_cases import awkward, conditioning, filtered, voxels
from tests.oracles import lag_rows

BAND = [0.04, 0.32]


def residual(y, regressors):
    design = np.column_stack([np.ones(len(y)), regressors.reshape(len(y), -1)])
    return y - design @ np.linalg.lstsq(design, y)[0]


def autocorrelation(unit):
    return np.array([unit[lag:] @ unit[:-lag] for lag in range(1, len(unit) // 2 + 1)])


def by_the_recipe(source, target, given, order, full=False):
    """One pair's p-value, from explicit regressions and sums."""
    present, past = lag_rows([np.column_stack([source, target, given])], order)
    y, n = present[:, 1], len(present)
    errors, fewer = residual(y, past), residual(y, past[:, 1:])
    explained = 1 - (errors @ errors) / (fewer @ fewer)
    own = errors if full else residual(y, past[:, 1])
    a = autocorrelation(own / np.linalg.norm(own))
    columns = np.linalg.qr(residual(past[:, 0], past[:, 1 if full else 2 :]))[0]
    b = np.mean([autocorrelation(column) for column in columns.T], axis=0)
    v = 1 + 2 * a @ b
    v = (1 - explained) * v + explained * (1 + 2 * b @ b) if full else v
    m = max(1, n / max(v, 0.2) - past[0].size - 1)
    return stats.beta.sf(explained, order / 2, m / 2)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("kind", ["none", "full", "informative", "community"])
def test_p_values_equal_those_of_explicit_regressions(kind, order):
    x, modules, submodules = voxels(12, 200)
    x = filtered(x, 0.5) + 0.1 * x
    if kind == "community":
        found = community_granger(x, modules, submodules, order, test="effective")
    else:
        found = granger(x, order, kind, 2, test="effective")
    chosen = informative_variables(x, order, n=2).indices
    for i, j in [(0, 5), (7, 2), (3, 11), (9, 4)]:
        given = {
            "none": x[:, []],
            "full": np.delete(x, [i, j], axis=1),
            "informative": x[:, chosen[i]],
            "community": conditioning(x, modules, submodules, modules[i], [i]),
        }[kind]
        if kind != "informative" or j not in chosen[i]:
            expected = by_the_recipe(x[:, i], x[:, j], given, order, kind == "full")
            assert found.p[i, j] == pytest.approx(expected, rel=1e-6)
    assert found.test == "effective" and (np.diag(found.p) == 1).all()


@pytest.mark.parametrize("layout", ["one run", "runs", "censored"])
@pytest.mark.parametrize("kind", ["none", "informative", "community"])
def test_it_holds_its_level_on_band_passed_noise_where_the_f_test_does_not(kind, layout):
    rng, links = np.random.default_rng(1), ~np.eye(60, dtype=bool)
    x = filtered(rng.normal(size=(600, 60)), BAND)[60:-60]
    keep = rng.random(len(x)) > (0.15 if layout == "censored" else 0)
    x = np.split(x, [100, 300]) if layout == "runs" else x

    def p(test):
        if kind == "community":
            labels = np.arange(60) // 20, np.arange(60) % 2
            return community_granger(x, *labels, test=test, keep=keep).p[links]
        return granger(x, 1, kind, 3, test=test, keep=keep).p[links]

    with pytest.warns(InputWarning, match="low-pass"):
        assert np.mean(p("f") < 0.05) > 0.15
    assert 0.025 < np.mean(p("effective") < 0.05) < 0.075
    assert np.mean(p("effective") < 0.001) < 0.004


def test_it_finds_a_one_way_link_about_as_often_as_the_f_test_in_white_residuals():
    rng = np.random.default_rng(2)
    x = signal.lfilter([1], [1, -0.5], rng.normal(size=(200, 200)), axis=0)
    x[:, 100:] += signal.lfilter([0, 0.17], [1, -0.5], x[:, :100], axis=0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        plain, effective = (granger(x, test=test).p < 0.05 for test in ("f", "effective"))
    assert 0.6 < np.diag(plain, 100).mean() < np.diag(effective, 100).mean() + 0.1
    assert np.diag(effective, -100).mean() < 0.12


def test_two_variables_get_the_same_p_as_among_others():
    x = voxels(6)[0]
    pair = granger(x[:, :2], 2, "full", test="effective").p
    assert_allclose(pair, granger(x, 2, test="effective").p[:2, :2])


@pytest.mark.parametrize("order", [1, 2])
def test_streamed_edges_are_those_of_the_dense_test(order):
    x, *labels = voxels(1100, 160, n_modules=2)
    runs, keep = np.split(filtered(x, 0.4) + 0.05 * x, [70]), np.arange(160) % 23 != 5
    dense = community_granger(runs, *labels, order, test="effective", keep=keep)
    asked = [
        Threshold("effective", 0.05),
        Threshold("effective", 1e-3, True),
        Threshold("value", 0.2),
    ]
    found = granger_densities(Runs(runs, keep), *labels, asked, order)
    for result, kept in zip(found, [dense.p < 0.05, dense.p < 1e-3, dense.gc > 0.2], strict=True):
        assert kept.sum() > 100
        assert_array_equal(result.incoming, kept.sum(axis=0))
        assert_array_equal(result.outgoing, kept.sum(axis=1))
    assert_allclose(found[1].graph.toarray(), dense.gc * (dense.p < 1e-3), atol=1e-8)


def test_flat_and_duplicate_voxels_get_no_edge_of_their_own():
    dense = community_granger(*awkward(), test="effective")
    found = granger_density(*awkward(), alpha=0.05, test="effective")
    assert_array_equal(found.outgoing, (dense.p < 0.05).sum(axis=1))
    assert (dense.p[:2] == 1).all() and (dense.p[:, :2] == 1).all()


def test_the_streamed_f_test_warns_and_the_effective_one_needs_a_level():
    x, *labels = voxels()
    with pytest.warns(InputWarning, match="low-pass"):
        granger_density(filtered(x, 0.4), *labels, alpha=0.01)
    with pytest.raises(InputError, match="Give alpha"):
        granger_density(x, *labels, test="effective")
    with pytest.raises(InputError, match="Did you mean 'effective'"):
        granger(x, test="efective")


@pytest.mark.parametrize("length", [41, 64, 300])
def test_the_spectrum_is_welchs(length):
    x = voxels(4, length, n_modules=1)[0]
    expected = signal.welch(x, nperseg=min(64, length), nfft=64, return_onesided=False, axis=0)[1]
    assert_allclose(_welch(x, 64), expected)
