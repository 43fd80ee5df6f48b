"""Copies of real series that keep their spectra and nothing else."""

from typing import Any

import numpy as np
import pandas as pd

from gcbook.inference.surrogates.draws import phase_randomised
from gcbook.parallel import generator
from gcbook.series import Runs, as_series


def random_phases(x: Any, seed: Any = None) -> Runs:
    """Give every variable of every run new Fourier phases (Theiler et al., 1992).

    Each keeps its mean and power spectrum, and loses its distinct events and its ties to others.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs, with no NaN.
    seed
        A whole number or a NumPy generator. Variables draw in the order of their names, so the
        result does not depend on the order of named columns.

    Returns
    -------
    list of DataFrame
        One time × variable frame a run, with the censoring of `x`.
    """
    series, rng = as_series(x, min_variables=1, flat_ok=True), generator(seed)
    copies = [np.empty(run.shape) for run in series.runs]
    for column in np.argsort([str(label) for label in series.labels]):
        for run, copy in zip(series.runs, copies, strict=True):
            copy[:, column] = phase_randomised(run[:, column])(1, rng)[0]
    return Runs((pd.DataFrame(copy, columns=series.labels) for copy in copies), series.keep)
