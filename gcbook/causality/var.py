"""The vector autoregressive (VAR) model of one subject, and the measures read from it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from gcbook.causality import spectra, statespace
from gcbook.causality.lagged import Design, lagged
from gcbook.errors import InputError, collinear
from gcbook.series import COLLINEAR, Labels, as_series, unit_columns


@dataclass(frozen=True, repr=False, eq=False)
class VarModel:
    """A VAR model fitted by least squares, with an intercept.

    Attributes
    ----------
    coefs
        (lag, source, target), lag 1 first, in the units of the series as they were fitted.
    covariance
        Of the residuals, divided by the residual degrees of freedom.
    residuals
        (usable row, variable).
    labels
        The variables' names, or their column numbers.
    """

    coefs: np.ndarray
    covariance: np.ndarray
    residuals: np.ndarray
    labels: Labels

    @property
    def order(self) -> int:
        """The number of lags."""
        return len(self.coefs)

    @property
    def spectral_radius(self) -> float:
        """The largest modulus among the model's poles; below 1 for a stable model."""
        return float(spectra.spectral_radius(self.coefs))

    def pdc(self, freqs: Any, tr: float) -> np.ndarray:
        """Partial directed coherence (Baccalá and Sameshima 2001), as an unsquared magnitude.

        Returns (frequency, source, target) for `freqs` in Hz. Values lie in [0, 1], and a
        source's squares sum to 1 over all targets, itself included. PDC changes with each
        variable's units: fit with `standardise=True`, or use `gpdc`.
        """
        return spectra.directed_coherence(self.coefs, spectra.angles(freqs, tr))

    def gpdc(self, freqs: Any, tr: float) -> np.ndarray:
        """Generalised PDC: `pdc` with each variable in units of its residuals' deviation.

        Returns unsquared magnitudes, (frequency, source, target), which do not depend on units.
        """
        coefs = spectra.in_units(self.coefs, np.sqrt(np.diag(self.covariance)))
        return spectra.directed_coherence(coefs, spectra.angles(freqs, tr))

    def dtf(self, freqs: Any, tr: float) -> np.ndarray:
        """The directed transfer function (Kaminski et al. 2001), squared and not normalised.

        Returns the squared modulus of the transfer matrix, (frequency, source, target), as
        equation A14 of Wei et al. (2016) defines it. It is at least 0, counts indirect paths
        as well as direct ones, and changes with each variable's units.
        """
        polynomial = spectra.lag_polynomial(self.coefs, spectra.angles(freqs, tr))
        return np.abs(np.linalg.inv(polynomial)) ** 2

    def conditional_gc(self) -> np.ndarray:
        """Single-regression (state-space) GC given all other variables (Barnett and Seth 2015).

        Returns [source, target], at least 0 and free of units. It is an effect size: the F-test
        does not apply to it. The model must be stable.
        """
        return statespace.conditional_gc(self.coefs, self.covariance)

    def spectral_gc(self, freqs: Any, tr: float) -> np.ndarray:
        """`conditional_gc` by frequency (Geweke 1984), as (frequency, source, target).

        Its mean from 0 Hz to the Nyquist frequency is `conditional_gc`. The mean falls short
        only where Geweke's minimum-phase condition fails, which takes strongly correlated
        residuals or strong feedback.
        """
        radians = spectra.angles(freqs, tr)
        return statespace.conditional_spectral_gc(self.coefs, self.covariance, radians)

    def to_frame(self) -> pd.DataFrame:
        """One row a coefficient: lag, source, target and coefficient."""
        lags, names = range(1, self.order + 1), pd.Index(self.labels, tupleize_cols=False)
        index = pd.MultiIndex.from_product([lags, names, names], names=["lag", "source", "target"])
        return pd.DataFrame({"coefficient": self.coefs.ravel()}, index).reset_index()

    def __repr__(self) -> str:
        return (
            f"VarModel(order {self.order}, {len(self.labels)} variables, "
            f"{len(self.residuals)} rows; spectral radius {self.spectral_radius:.2f})"
        )


def fit_var(x: Any, order: int = 1, *, keep: Any = None, standardise: bool = False) -> VarModel:
    """Fit a vector autoregressive model by least squares.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs.
    order
        The number of lags.
    keep
        One boolean a volume; False censors it. No lag spans a censored volume or two runs.
    standardise
        Give each variable unit variance over the fitted volumes, which frees PDC and DTF from the
        series' units. `group_bootstrap` and `compare_groups` do this.

    Returns
    -------
    VarModel
        `coefs` is (lag, source, target). Its methods give PDC, DTF and state-space GC.
    """
    design = lagged(as_series(x, keep, min_variables=1), order)
    return fit_design(standardised(design) if standardise else design)


def standardised(design: Design) -> Design:
    """Divide each variable's present and past by the deviation of its present."""
    deviation = design.present.std(axis=0)
    deviation[deviation == 0] = 1
    return Design(design.present / deviation, design.past / deviation[:, None], design.labels)


def fit_design(design: Design) -> VarModel:
    """Regress every variable's present on all pasts."""
    dof = design.residual_dof(design.n_variables)
    past = design.past.reshape(design.n_rows, -1)
    basis, triangle = np.linalg.qr(unit_columns(past))
    _refuse_repeats(np.diag(triangle), design.labels, "its past repeats other regressors")
    projection = basis.T @ design.present
    weights = linalg.solve_triangular(triangle, projection) / np.linalg.norm(past, axis=0)[:, None]
    residuals = design.present - basis @ projection
    coefs = weights.reshape(design.n_variables, design.order, -1).swapaxes(0, 1)
    return VarModel(coefs.copy(), residuals.T @ residuals / dof, residuals, design.labels)


def rows_needed(n_variables: int, order: int) -> int:
    """The fewest usable rows at which the joint model's residual covariance has full rank."""
    return n_variables * (order + 1) + 1


def check_residual_rank(design: Design) -> None:
    """Refuse a design whose residual covariance cannot be inverted."""
    n, order = design.n_variables, design.order
    needed = rows_needed(n, order)
    if design.n_rows < needed:
        raise InputError(
            f"Too few volumes: {design.n_rows} usable rows, but the joint model of {n} variables "
            f"at order {order} needs {needed}. Choose fewer variables or a lower order, or use "
            "partial conditioning (granger with conditioning='informative')."
        )
    past = design.past.reshape(design.n_rows, -1)
    left = np.diag(np.linalg.qr(unit_columns(np.hstack([past, design.present])), mode="r"))
    _refuse_repeats(left[:-n], design.labels, "its past repeats other regressors")
    _refuse_repeats(left[-n:], design.labels, "the other series and the past predict it exactly")


def _refuse_repeats(left: np.ndarray, labels: Labels, cause: str) -> None:
    """`left` is the length that each unit column keeps once earlier ones are projected out."""
    repeats = (left**2 < COLLINEAR).reshape(len(labels), -1).any(axis=1)
    if repeats.any():
        raise collinear([labels[repeats.argmax()]], cause)
