"""Effective degrees of freedom, for Granger tests on series whose residuals are not white.

A test statistic is a sum of products of the source's past and the target's residual. If both are
autocorrelated, its variance is 1 + 2 Σ a(l) b(l) times what the F-test assumes (Bartlett, 1946),
where a is the residual's autocorrelation and b the source's. The rows count that much less.
"""

import warnings

import numpy as np
from scipy import fft

from gcbook.arguments import check_choice
from gcbook.causality.lagged import usable_rows
from gcbook.errors import InputWarning
from gcbook.prepare.quality import is_low_passed
from gcbook.series import Series

LEAST_INFLATION = 0.2


def is_effective(test: str) -> bool:
    """Check the name of a test."""
    return check_choice(test, "test", ("f", "effective")) == "effective"


def warn_of_f_test(series: Series) -> None:
    """Warn if the F-test cannot judge these series."""
    if is_low_passed(series):
        warnings.warn(
            "The series look low-pass filtered, so the F-test finds far more links than its level "
            'allows. Use test="effective".',
            InputWarning,
            stacklevel=3,
        )


class Rows:
    """When the rows of a lagged regression were acquired: for each run, their volume numbers."""

    def __init__(self, series: Series, order: int) -> None:
        times = (usable_rows([mask], order) for mask in series.keep)
        self.times = [own - own[0] for own in times if len(own)]

    def of_sources(self, pasts: np.ndarray) -> np.ndarray:
        """b, (source, lag), from each source's orthonormal columns, (source, column, row)."""
        return self._lagged_products(pasts).mean(axis=1)

    def of_targets(self, residuals: np.ndarray) -> np.ndarray:
        """a, (target, lag), from unit residuals, (target, row).

        Censoring removes pairs of rows. b already counts that loss, so a is scaled up again.
        """
        lengths = np.array([len(own) for own in self.times])
        pairs = self._lagged_products(np.ones(lengths.sum())).round()
        unbroken = np.maximum(lengths[:, None] - np.arange(1, len(pairs) + 1), 0).sum(axis=0)
        return self._lagged_products(residuals) * unbroken / np.maximum(pairs, 1)

    def _lagged_products(self, values: np.ndarray) -> np.ndarray:
        """Sums of products within runs, at each lag from 1 to half the longest run."""
        n_lags = max(len(own) for own in self.times) // 2
        size = fft.next_fast_len(max(own[-1] for own in self.times) + 1 + n_lags, real=True)
        power, start = np.zeros((*values.shape[:-1], size // 2 + 1)), 0
        for own in self.times:
            spread = np.zeros((*values.shape[:-1], size))
            spread[..., own] = values[..., start : start + len(own)]
            spectrum = fft.rfft(spread, overwrite_x=True)
            power += spectrum.real**2 + spectrum.imag**2
            start += len(own)
        return fft.irfft(power, size)[..., 1 : n_lags + 1]


def inflation(sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """How many rows are worth one, [source, target], from the b and the a of `Rows`."""
    return 1 + 2 * sources @ targets.T


def effective_dof(inflated: np.ndarray, n_rows: int, dof: int | np.ndarray) -> np.ndarray:
    """What is left of the F-test's residual degrees of freedom `dof`."""
    return np.maximum(n_rows / np.maximum(inflated, LEAST_INFLATION) - (n_rows - dof), 1)
