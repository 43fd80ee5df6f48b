import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import proportion_confint

from gcbook.causality.results import link_fdr
from gcbook.inference.rates import clustered_interval, rate_interval


def test_link_fdr_equals_statsmodels_and_ignores_the_diagonal():
    p, links = np.random.default_rng(0).random((6, 6)) ** 4, ~np.eye(6, dtype=bool)
    np.testing.assert_allclose(link_fdr(p)[links], multipletests(p[links], method="fdr_bh")[1])
    assert (np.diag(link_fdr(p)) == 1).all()


@pytest.mark.parametrize("count", [0, 3, 40])
def test_rate_interval_is_wilsons(count):
    expected = proportion_confint(count, 40, method="wilson")
    np.testing.assert_allclose(rate_interval(count, 40), expected, atol=1e-12)


def test_clustered_interval_covers_the_truth_where_wilsons_does_not():
    rng = np.random.default_rng(0)
    draws = rng.binomial(12, rng.beta(0.6, 1.4, (400, 15)))  # clusters vary about a rate of 0.3

    def coverage(intervals):
        return np.mean([low <= 0.3 <= high for low, high in intervals])

    assert 0.92 < coverage(clustered_interval(counts, 12) for counts in draws) < 0.99
    assert coverage(rate_interval(counts.sum(), 180) for counts in draws) < 0.8
