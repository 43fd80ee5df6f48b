import numpy as np
import pytest

from gcbook.causality.statespace import conditional_gc, conditional_spectral_gc
from gcbook.causality.var import fit_var
from gcbook.errors import InputError
from gcbook.simulate.var import simulate_var
from tests.toy_models import TOY_MODELS, true_links

RADIANS = (np.arange(2048) + 0.5) * np.pi / 2048


def transfer(coefs, radians):
    phases = np.exp(-1j * np.outer(radians, np.arange(1, len(coefs) + 1)))
    return np.linalg.inv(np.eye(coefs.shape[1]) - np.einsum("fk,kst->fts", phases, coefs))


def random_system(seed, n=4, order=2):
    rng = np.random.default_rng(seed)
    mixing = np.eye(n) + 0.15 * rng.standard_normal((n, n))
    return 0.15 * rng.standard_normal((order, n, n)), mixing @ mixing.T


def test_a_one_way_pair_has_its_analytic_value():
    own, coupling = 0.8, 0.6
    coefs = np.array([[[own, coupling], [0, 0.3]]])
    total = 1 + own**2 + coupling**2
    expected = np.log((total + np.sqrt(total**2 - 4 * own**2)) / 2)
    np.testing.assert_allclose(conditional_gc(coefs, np.eye(2)), [[0, expected], [0, 0]], atol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_it_equals_a_very_long_restricted_regression(seed):
    coefs, covariance = random_system(seed)
    h = transfer(coefs, np.arange(512) * 2 * np.pi / 512)
    autocovariance = np.fft.ifft(h @ covariance @ h.conj().swapaxes(1, 2), axis=0).real[:, 1:, 1:]
    moments = np.block([[autocovariance[j - i] for j in range(40)] for i in range(40)])
    restricted = np.linalg.inv(np.linalg.inv(moments)[:3, :3])
    expected = np.log(np.diag(restricted) / np.diag(covariance)[1:])
    np.testing.assert_allclose(conditional_gc(coefs, covariance)[0, 1:], expected, atol=1e-8)


def test_with_two_variables_the_spectrum_is_gewekes():
    coefs, covariance = random_system(0, n=2)
    h = transfer(coefs, RADIANS)
    power = (h @ covariance @ h.conj().swapaxes(1, 2))[:, 1, 1].real
    caused = (covariance[0, 0] - covariance[0, 1] ** 2 / covariance[1, 1]) * abs(h[:, 1, 0]) ** 2
    ours = conditional_spectral_gc(coefs, covariance, RADIANS)[:, 0, 1]
    np.testing.assert_allclose(ours, np.log(power / (power - caused)), atol=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_the_spectrum_integrates_to_the_time_domain_value(seed):
    coefs, covariance = random_system(seed)
    mean = conditional_spectral_gc(coefs, covariance, RADIANS).mean(axis=0)
    np.testing.assert_allclose(mean, conditional_gc(coefs, covariance), atol=1e-8)


@pytest.mark.parametrize("coefs", TOY_MODELS.values())
def test_toy_models_give_their_direct_links_in_both_domains(coefs):
    noise = np.eye(coefs.shape[1])
    gc = conditional_gc(coefs, noise)
    np.testing.assert_array_equal(gc > 1e-9, true_links(coefs))
    mean = conditional_spectral_gc(coefs, noise, RADIANS).mean(axis=0)
    np.testing.assert_allclose(mean, gc, atol=1e-8)


def test_fitted_values_ignore_units():
    x = simulate_var(TOY_MODELS["Model 1"], 300, seed=0)
    plain, scaled = fit_var(x, 3), fit_var(x * [1e-6, 1, 30, 1e6], 3)
    np.testing.assert_allclose(scaled.conditional_gc(), plain.conditional_gc(), atol=1e-8)
    np.testing.assert_allclose(scaled.spectral_gc([0.1], 2), plain.spectral_gc([0.1], 2), atol=1e-8)


def test_an_unstable_model_is_refused():
    with pytest.raises(InputError, match="unstable.*1.0100"):
        conditional_gc(np.array([[[1.01, 0.2], [0, 0.3]]]), np.eye(2))
