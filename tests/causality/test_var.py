import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from gcbook.causality.var import fit_var
from gcbook.errors import InputError
from gcbook.simulate.var import simulate_var
from tests.toy_models import TOY_MODELS

FREQS = np.arange(168) / 1000
TR = 3.0
UNITS = np.array([1e-6, 1, 40, 1e5, 0.3])


@pytest.fixture(scope="module")
def x():
    return simulate_var(TOY_MODELS["Model 2"], 400, seed=0) + 100


def appendix_polynomial(x, order, frequency):
    """Equation A9, [target, source] as printed, from statsmodels' coefficients."""
    coefs = VAR(x).fit(order).coefs
    terms = [a * np.exp(-2j * np.pi * frequency * TR * lag) for lag, a in enumerate(coefs, 1)]
    return np.eye(x.shape[1]) - sum(terms)


@pytest.mark.parametrize("order", [1, 3])
def test_fit_equals_statsmodels(x, order):
    ours, theirs = fit_var(x, order), VAR(x).fit(order)
    np.testing.assert_allclose(ours.coefs, theirs.coefs.swapaxes(1, 2), atol=1e-9)
    np.testing.assert_allclose(ours.covariance, theirs.sigma_u, atol=1e-9)
    np.testing.assert_allclose(ours.residuals, theirs.resid, atol=1e-8)
    assert ours.spectral_radius == pytest.approx(1 / np.abs(theirs.roots).min())


def test_pdc_and_dtf_equal_the_appendix(x):
    model = fit_var(x, 3)
    pdc, dtf = model.pdc(FREQS, TR), model.dtf(FREQS, TR)
    for index in (0, 41, 100, 167):
        a = appendix_polynomial(x, 3, FREQS[index])
        for source, target in np.ndindex(5, 5):
            column = a[:, source]
            a13 = abs(a[target, source]) / np.sqrt((column.conj() @ column).real)
            minor = np.linalg.det(np.delete(np.delete(a, source, axis=0), target, axis=1))
            a14 = abs(minor) ** 2 / abs(np.linalg.det(a)) ** 2
            assert pdc[index, source, target] == pytest.approx(a13, abs=1e-8)
            assert dtf[index, source, target] == pytest.approx(a14, abs=1e-7)


def test_dtf_sees_the_indirect_path_and_pdc_does_not():
    model = fit_var(simulate_var(TOY_MODELS["Model 2"], 20_000, seed=1), 3)
    pdc, dtf = model.pdc(FREQS, TR).max(axis=0), model.dtf(FREQS, TR).max(axis=0)
    assert pdc[0, 3] > 0.5
    assert max(pdc[0, 4], pdc[3, 0]) < 0.05
    assert dtf[0, 4] > 10 > 0.1 > dtf[4, 0]


def test_generalised_pdc_is_pdc_at_unit_noise_and_ignores_units(x):
    model = fit_var(x, 3)
    expected = fit_var(x / np.sqrt(np.diag(model.covariance)), 3).pdc(FREQS, TR)
    np.testing.assert_allclose(fit_var(x * UNITS, 3).gpdc(FREQS, TR), expected, atol=1e-8)


def test_no_lag_spans_a_run_or_a_censored_volume(x):
    keep = np.arange(len(x)) != 200
    spoiled = np.where(keep[:, None], x, np.nan)
    runs = fit_var([x[:200], x[201:]], 2)
    np.testing.assert_allclose(fit_var(spoiled, 2, keep=keep).coefs, runs.coefs)
    assert len(runs.residuals) == 399 - 2 * 2


def test_the_table_names_each_coefficient(x):
    model = fit_var(pd.DataFrame(x, columns=list("abcde")), 3)
    table = model.to_frame().set_index(["lag", "source", "target"])["coefficient"]
    assert table[2, "a", "b"] == pytest.approx(0.5, abs=0.15)
    assert "order 3, 5 variables" in repr(model)


def test_a_collinear_column_is_named(x):
    frame = pd.DataFrame(x, columns=list("abcde")).assign(total=lambda f: f.a + 2 * f.c)
    with pytest.raises(InputError, match="'total' is collinear"):
        fit_var(frame)


@pytest.mark.parametrize(
    ("freqs", "message"),
    [([0.2], "Nyquist"), ([-0.1], "Nyquist"), ([np.nan], "Nyquist"), ([], "flat"), ("a", "list")],
)
def test_impossible_frequencies_are_refused(x, freqs, message):
    with pytest.raises(InputError, match=message):
        fit_var(x).pdc(freqs, TR)


def test_a_standardised_fit_ignores_units(x):
    plain, scaled = (fit_var(x * units, 3, standardise=True) for units in (1, [1e-4, 1, 5, 1e4, 2]))
    np.testing.assert_allclose(scaled.coefs, plain.coefs, atol=1e-8)
    np.testing.assert_allclose(plain.coefs, fit_var(x / x[3:].std(axis=0), 3).coefs, atol=1e-8)
