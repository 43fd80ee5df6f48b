"""Agreement between subjects, against direct calculations and known patterns."""

import numpy as np
import pytest
from scipy import stats

import gcbook


def test_the_variance_is_the_papers_index_over_the_links_with_a_jackknife_interval():
    rng = np.random.default_rng(0)
    common = rng.random((12, 12))
    matrices = [[common + sd * rng.random((12, 12)) for _ in range(6)] for sd in (3, 1)]
    result = gcbook.compare_variance(*map(iter, matrices))
    before, after = stats.zscore(np.array(matrices)[..., ~np.eye(12, dtype=bool)], axis=2)
    assert result.before * result.n_links == pytest.approx(before.var(0, ddof=1).sum(), rel=1e-5)
    assert result.after == pytest.approx(1 - np.corrcoef(after)[np.triu_indices(6, 1)].mean())
    assert result.change == pytest.approx(result.after - result.before) and result.high < 0
    left_out = [
        np.mean(np.delete(after, s, 0).var(0, ddof=1) - np.delete(before, s, 0).var(0, ddof=1))
        for s in range(6)
    ]
    margin = 2.5706 * np.sqrt(5 * np.var(left_out))
    assert result.high - result.change == pytest.approx(margin, rel=1e-3)


@pytest.mark.parametrize(("n_before", "n_after"), [(2, 2), (4, 3)])
def test_the_variance_needs_the_same_three_subjects_twice(n_before, n_after):
    matrices = np.random.default_rng(0).random((4, 5, 5))
    with pytest.raises(gcbook.InputError, match="at least 3"):
        gcbook.compare_variance(matrices[:n_before], matrices[:n_after])


def test_only_the_centred_component_tells_shared_maps_from_unrelated_ones():
    rng = np.random.default_rng(0)
    pattern, unrelated = rng.normal(size=(200, 3)), 10 + rng.normal(size=(10, 200, 3))
    shared = unrelated + 5 * pattern
    shared[0, :5] = shared[:, 0] = np.nan
    found = gcbook.first_component(shared, ["a", "b", "c"])
    for kind, truth in zip("abc", pattern.T, strict=True):
        assert np.corrcoef(found.pattern[kind][1:], truth[1:])[0, 1] > 0.99
    assert found.pattern.loc[0].isna().all()
    assert found.share.min() > 90 and found.r.min() > 0.99
    (row,) = gcbook.first_component(unrelated[..., 0]).to_frame().itertuples()
    assert row.share < 20 < 98 < row.uncentred_share
