"""Real series that are rearranged or scrambled so that no link can be left in them."""

from typing import Any

import numpy as np
import pandas as pd

from gcbook.inference.surrogates.draws import phase_randomised
from gcbook.parallel import generator
from gcbook.series import Runs, as_cohort, as_series


def unlinked(cohort: Any, seed: Any = None) -> list[np.ndarray]:
    """As many subjects again, each with every region taken from a different person.

    They keep the real spectra and noise. Runs are joined without their censored volumes, and the
    regions come in a random order. With fewer people than regions, some regions are left out.
    """
    subjects, rng = as_cohort(cohort, min_subjects=2), generator(seed)
    joined = [np.concatenate(s.runs)[np.concatenate(s.keep)] for s in subjects]
    regions = rng.permutation(subjects[0].n_variables)[: len(subjects)]
    circle, made_up = rng.permutation(len(subjects)), []
    for turn in range(len(subjects)):
        donors = np.roll(circle, -turn)[: len(regions)]
        length = min(len(joined[donor]) for donor in donors)
        pairs = zip(donors, regions, strict=True)
        made_up.append(np.column_stack([joined[donor][:length, region] for donor, region in pairs]))
    return made_up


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
