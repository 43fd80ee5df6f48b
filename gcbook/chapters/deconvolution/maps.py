"""Maps of the HRF's shape, and how well they agree between subjects and between analyses.

A set of maps is (subject, location, index), with NaN where a series had no event.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gcbook.chapters.deconvolution.acquisitions import Acquisition, subjects_of
from gcbook.errors import InputError
from gcbook.hrf.deconvolution import DeconvolutionResult, deconvolve
from gcbook.inference.surrogates.draws import phase_randomised
from gcbook.parallel import generator
from gcbook.series import Series, is_flat

INDICES = {"height": "Height (SD)", "time_to_peak": "Time to peak (s)", "fwhm": "FWHM (s)"}
SHORT_NAMES = ("Height", "Time to peak", "FWHM")

REGRESSED, NOT_REGRESSED = "Global signal regressed", "Global signal kept"
SURROGATE, FIR, LATER = "Phase-randomised", "FIR basis", "Later settings"
_OTHER_OPTIONS: dict[str, dict[str, Any]] = {
    FIR: {"basis": "fir"},
    LATER: {"lag_range": (4, 8), "oversampling": 3, "noise": "ar1", "wiener": 0.1},
}

Fits = list[DeconvolutionResult]


def shape_maps(fits: Iterable[DeconvolutionResult]) -> np.ndarray:
    """One set of maps from one fit a subject."""
    return np.array(
        [np.where(fit.valid, [getattr(fit, name) for name in INDICES], np.nan).T for fit in fits]
    )


def group_mean(maps: np.ndarray) -> np.ndarray:
    """The mean over the subjects that have a value, (location, index)."""
    count = np.isfinite(maps).sum(axis=0)
    return np.nansum(maps, axis=0) / np.where(count > 0, count, np.nan)


def control_fits(data: Acquisition, fits: Fits, seed: Any) -> dict[str, Fits]:
    """Deconvolve again with the other choice about the global signal, and with other changes."""

    def refit(cohort: Sequence[Series], **changes: Any) -> Fits:
        return [deconvolve(x, data.tr, **data.parameters.deconvolution() | changes) for x in cohort]

    random = generator(seed)
    controls = {
        REGRESSED: fits if data.global_regressed else refit(subjects_of(data.with_regression)),
        NOT_REGRESSED: refit(subjects_of(data.without_regression))
        if data.global_regressed
        else fits,
        SURROGATE: refit([_surrogate(x, random) for x in data.bold]),
    }
    for name, changes in _OTHER_OPTIONS.items():
        with suppress(InputError):  # these need longer runs than the analysis itself does
            controls[name] = refit(data.bold, **changes)
    return controls


def _surrogate(x: Series, random: np.random.Generator) -> Series:
    runs = [np.empty(run.shape) for run in x.runs]
    for column in by_name(x.labels):
        for run, surrogate in zip(x.runs, runs, strict=True):
            surrogate[:, column] = phase_randomised(run[:, column])(1, random)[0]
    return replace(x, runs=tuple(runs))


def by_name(labels: Sequence[Any]) -> np.ndarray:
    """The order in which random work takes the regions, so that column order does not matter."""
    return np.argsort([str(label) for label in labels])


def correlation(first: np.ndarray, second: np.ndarray) -> float:
    """Pearson's r over the locations that both maps have; NaN if too few, or if one is flat."""
    both = np.column_stack([first, second])
    both = both[np.isfinite(both).all(axis=1)]
    return np.nan if len(both) < 3 or is_flat(both).any() else float(np.corrcoef(both.T)[0, 1])


def agreement(first: np.ndarray, second: np.ndarray) -> dict[str, float]:
    """The spatial correlation of two sets' group means, for each index."""
    values = map(correlation, group_mean(first).T, group_mean(second).T)
    return dict(zip(SHORT_NAMES, values, strict=True))


def first_component(maps: np.ndarray) -> tuple[np.ndarray, pd.DataFrame]:
    """The first principal component across subjects, and one row an index about it.

    The component is (location, index), in standard deviations and signed like the mean map. The
    uncentred share leaves each map's spatial mean in, so maps of any pattern can reach near 100%.
    """
    mean = group_mean(maps)
    mapped = np.isfinite(mean[:, 0])
    filled = np.where(np.isfinite(maps), maps, mean)[:, mapped]
    component, rows = np.full(mean.shape, np.nan), []
    for index, name in enumerate(SHORT_NAMES):
        values = filled[:, :, index]
        centred = values - values.mean(axis=1, keepdims=True)
        pattern, share = _leading(centred)
        component[mapped, index] = pattern * np.sign(pattern @ centred.sum(axis=0))
        rows.append(
            {
                "Map": name,
                "Variance (%)": share,
                "Uncentred (%)": _leading(values)[1],
                "r with mean": correlation(component[:, index], mean[:, index]),
            }
        )
    return component, pd.DataFrame(rows)


def _leading(values: np.ndarray) -> tuple[np.ndarray, float]:
    _, singular, patterns = np.linalg.svd(values, full_matrices=False)
    power = np.square(singular)
    return patterns[0] * np.sqrt(values.shape[1]), 100 * power[0] / (power.sum() or np.nan)
