import numpy as np
import pandas as pd

from gcbook.series import Runs
from gcbook.simulate.phases import random_phases


def test_copies_keep_their_spectrum_and_censoring_but_not_their_ties():
    values = np.random.default_rng(0).normal(size=(2000, 1)).repeat(2, axis=1) + 5
    keep = np.arange(2000) != 7
    copies = random_phases(Runs([values], [keep]), seed=0)
    np.testing.assert_allclose(
        np.abs(np.fft.rfft(copies[0], axis=0)), np.abs(np.fft.rfft(values, axis=0))
    )
    assert abs(copies[0].corr().iloc[0, 1]) < 0.1
    np.testing.assert_array_equal(copies.keep[0], keep)


def test_the_order_of_named_columns_does_not_matter():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(50, 3)), columns=list("bca"))
    (one,), (other,) = (random_phases(x, seed=1) for x in (table, table.iloc[:, ::-1]))
    pd.testing.assert_frame_equal(one, other[one.columns])
