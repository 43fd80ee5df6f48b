import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from gcbook.causality.lagged import f_test
from gcbook.causality.tails import interpolated_p


@pytest.mark.parametrize("order", [1, 2, 5, 20])
@pytest.mark.parametrize("span", [(1, 1), (4, 4), (221, 221), (50_000, 50_000), (1, 2), (60, 140)])
def test_interpolated_p_agrees_with_scipy_far_into_the_tail(order, span):
    rng = np.random.default_rng(0)
    dof = rng.uniform(*span, (700, 600))
    gc = np.minimum(np.exp(rng.uniform(-15, 8, dof.shape)) / dof, 37)
    gc[0] = 0
    assert np.isfinite(interpolated_p(gc, order, dof)).mean() > 0.9
    f, p = f_test(gc, order, dof)
    assert_allclose(p, stats.f.sf(f, order, dof), rtol=1e-7, atol=1e-305)
    assert (p[0] == 1).all() and p.max() == 1
