import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.api import VAR, AutoReg

from gcbook.causality.diagnostics import check_model
from gcbook.inference.rates import pooled_rate
from gcbook.series import Runs
from gcbook.simulate.var import simulate_var
from tests.toy_models import TOY_MODELS


def autoregressions(n_volumes, n, seed, own=0.5):
    return simulate_var(own * np.eye(n), n_volumes, seed=seed)


def test_joint_checks_equal_statsmodels():
    x = simulate_var(TOY_MODELS["Model 1"], 300, seed=0)
    checks, fitted = check_model(x, 3), VAR(x).fit(3)
    assert checks["model"] == "joint"
    assert checks["whiteness_p"] == pytest.approx(fitted.test_whiteness(12, adjusted=True).pvalue)
    assert checks["spectral_radius"] == pytest.approx(1 / np.abs(fitted.roots).min())


def test_many_variables_are_checked_one_by_one():
    x = autoregressions(100, 90, seed=0, own=0.85)
    checks = check_model(x, 2)
    fits = [AutoReg(column, 2).fit(cov_type="nonrobust", use_t=True) for column in x.T]
    p = [acorr_ljungbox(fit.resid, [11], model_df=2).lb_pvalue.item() for fit in fits]
    dickey_fuller = np.array([fit.t_test(([0, 1, 1], 1)).tvalue.item() for fit in fits])
    assert checks["model"] == "own past"
    assert checks["whiteness_p"] == pytest.approx(min(1, 90 * min(p)))
    assert checks["unit_roots"] == (dickey_fuller > -2.86).sum() > 0


@pytest.mark.parametrize("censored", [0, 0.1])
def test_a_right_model_fails_about_one_check_in_twenty(censored):
    keep = np.random.default_rng(0).random(155) >= censored
    results = [check_model(Runs([autoregressions(155, 6, seed)], keep)) for seed in range(200)]
    assert all(checks["stable"] for checks in results)
    assert pooled_rate([not checks["white"] for checks in results])["low"] <= 5
    assert pooled_rate([not checks["stationary"] for checks in results])["low"] <= 5


def test_too_low_an_order_is_not_white():
    assert not check_model(simulate_var(TOY_MODELS["Model 1"], 300, seed=0), 1)["white"]


@pytest.mark.parametrize("fault", ["random walk", "variance", "mean"])
def test_non_stationary_series_are_flagged(fault):
    x = autoregressions(400, 3, seed=1, own=0.2)
    assert check_model(x)["stationary"]
    late = np.arange(400) >= 200
    faults = {"random walk": x[:, 0].cumsum(), "variance": x[:, 0] * (1 + late)}
    x[:, 0] = faults.get(fault, x[:, 0] + 1.5 * late)
    assert not check_model(x)["stationary"]


def test_growth_is_unstable():
    x = autoregressions(200, 2, seed=0)
    x[:, 0] += 1.04 ** np.arange(200)
    assert not check_model(x)["stable"]


def test_collinear_columns_and_units_are_tolerated():
    x = autoregressions(300, 3, seed=0)
    assert check_model(np.column_stack([x, x.sum(axis=1)]))["model"] == "own past"
    assert check_model(x * [1e-8, 1, 1e8]) == pytest.approx(check_model(x))


def test_a_short_run_is_still_checked_for_instability_between_variables():
    angle, rng = 1.0, np.random.default_rng(0)
    spiral = 1.1 * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    x = rng.normal(size=(22, 2))
    for time in range(1, len(x)):
        x[time] = 0.01 * x[time] + x[time - 1] @ spiral
    checks = check_model(x)
    assert checks["model"] == "own past" and not checks["stable"]
