import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gcbook.causality.community import community_granger
from gcbook.causality.community.seed import seed_granger, seed_informative
from gcbook.errors import InputError
from tests.community_cases import conditioning, pair_gc, voxels


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("pairwise", [True, False])
def test_seed_map_matches_least_squares(order, pairwise):
    x, modules, submodules = voxels()
    region = [*np.flatnonzero(modules == 1)[:2], np.flatnonzero(modules == 2)[0]]
    given = x[:, :0] if pairwise else conditioning(x, modules, submodules, 1, region)
    expected = [
        (0, 1) if j in region else pair_gc(x[:, region].mean(axis=1), x[:, j], given, order)
        for j in range(24)
    ]
    result = seed_granger(x, region, *(() if pairwise else (modules, submodules)), order=order)
    assert_allclose(np.column_stack(result), expected, atol=1e-8)


def test_a_one_voxel_seed_is_a_row_of_the_matrix():
    x, modules, submodules = voxels()
    x[:, 0] = 3
    _, p = seed_granger(x, np.arange(24) == 5, modules, submodules)
    assert_allclose(p, community_granger(x, modules, submodules).p[5], atol=1e-8)


def test_the_most_informative_voxels_are_those_that_make_up_the_seed():
    x = np.random.default_rng(0).normal(size=(300, 40))
    x[:, :2] += (3 * x[:, 30] + 1.5 * x[:, 10])[:, None]
    x[:, 5] = 0
    columns, information = seed_informative(x, [0, 1], n=2)
    assert_array_equal(columns, [30, 10])
    r = np.corrcoef(x[:-1, :2].mean(axis=1), x[:-1, 30])[0, 1]
    assert information[0] == pytest.approx(-0.5 * np.log(1 - r**2))


@pytest.mark.parametrize(
    ("region", "message"),
    [
        (np.zeros(24, bool), "selects none of the 24"),
        ([24], "from 0 to 23"),
        (np.ones(3, bool), "one boolean for each of the 24"),
        (np.arange(24), "covers all 24"),
    ],
)
def test_a_bad_seed_is_refused(region, message):
    with pytest.raises(InputError, match=message):
        seed_granger(voxels()[0], region)
