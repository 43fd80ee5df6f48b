"""Clean a run: scrub, detrend, filter and regress out nuisance signals."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from gcbook.errors import InputError
from gcbook.io.files import MOST_RUN_VALUES, caution, check_size
from gcbook.io.images.spaces import Space
from gcbook.io.runs import Run
from gcbook.prepare.controls import as_control
from gcbook.prepare.motion import blank_volumes, interpolate, still_volumes, usable_volumes
from gcbook.prepare.recipe import Cleaning
from gcbook.prepare.regressors import listed_columns, listed_regressors, signals_to_measure
from gcbook.prepare.task import task_regressors
from gcbook.prepare.voxels import read_run
from gcbook.series import is_flat

FEWEST_VOLUMES = 10
# SciPy pads each end of a series by this much for the Butterworth band-pass.
_FILTER_PADDING = 33
_BLOCK_COLUMNS = 4096
# What cleaning leaves of a series is rounding error if it is this much smaller.
_ERASED = 1e-9


@dataclass(frozen=True, eq=False)
class CleanRun:
    """Time × location with zero means, the usable volumes, and the confounds that were removed."""

    values: np.ndarray
    keep: np.ndarray
    regressed: tuple[str, ...]


def check_cleaning(run: Run, cleaning: Cleaning, n_locations: int = 0) -> None:
    """Refuse a run that this cleaning would leave with nothing to analyse, or that is too large."""
    size = run.n_volumes * n_locations
    check_size(run.name, size, MOST_RUN_VALUES, "values", "Use larger voxels or a smaller mask.")
    cleaning.check_band(run.tr)
    n_volumes = run.n_volumes - cleaning.drop_volumes
    filters = cleaning.high_pass or cleaning.low_pass
    needed = _FILTER_PADDING + 1 if filters else FEWEST_VOLUMES
    if n_volumes < needed:
        raise InputError(
            f"Too few volumes: {run.name} has {run.n_volumes}, drop_volumes is "
            f"{cleaning.drop_volumes}, and {'filtering' if filters else 'any analysis'} needs "
            f"{needed} more than that. Give a longer run, and check that time runs down the rows."
        )
    n_regressors = listed_regressors(run, cleaning).shape[1] + _task(run, cleaning).shape[1]
    n_regressors += len(signals_to_measure(run, cleaning))
    n_still = int(still_volumes(run, cleaning).sum())
    if n_still < n_regressors + FEWEST_VOLUMES:
        raise InputError(
            f"Too few volumes: {n_still} of the {n_volumes} in {run.name} are left after "
            f"scrubbing, but {n_regressors} confounds need {n_regressors + FEWEST_VOLUMES}. Use "
            "fewer confounds, raise scrub_fd, or leave the subject out with `exclude_subjects`."
        )


def kept_volumes(run: Run, cleaning: Cleaning) -> np.ndarray:
    """The volumes that cleaning will leave uncensored, unless an image turns out to be blank."""
    if cleaning.censor:
        return still_volumes(run, cleaning)
    return usable_volumes(run, cleaning.drop_volumes)


def clean_run(run: Run, space: Space, cleaning: Cleaning) -> CleanRun:
    """From a run's images to float32 series at the space's locations."""
    check_cleaning(run, cleaning, space.n_locations)
    values, measured = read_run(run, space, cleaning)
    return clean_series(values, run, cleaning, measured)


def clean_series(
    values: np.ndarray, run: Run, cleaning: Cleaning, measured: pd.DataFrame | None = None
) -> CleanRun:
    """Clean time × variable whose first volumes were dropped. `measured` adds regressors."""
    still, (control, seed) = still_volumes(run, cleaning), cleaning.control or (None, 0)
    usable = usable_volumes(run, cleaning.drop_volumes)
    if run.kind != "table" and (blank := blank_volumes(values) & usable).any():
        caution(f"{run.name} has {blank.sum()} blank volume(s), which are censored.")
        still, usable = still & ~blank, usable & ~blank
    keep = still if cleaning.censor else usable
    rng = np.random.default_rng([seed, *run.name.encode()])
    if control == "noise":  # goes through the cleaning, as the data would
        values = as_control(values, control, rng).astype(values.dtype)
    regressors = pd.concat([listed_regressors(run, cleaning), measured], axis=1)
    nuisance = interpolate(np.hstack([regressors.to_numpy(float), _task(run, cleaning)]), still)
    nuisance = nuisance[:, ~is_flat(nuisance)]
    # Every step is linear, so many series are cleaned faster by one product with its matrix.
    wide = values.shape[1] > 2 * len(values)
    clean = partial(_clean, still=still, keep=keep, nuisance=nuisance, tr=run.tr, cleaning=cleaning)
    matrix = clean(np.eye(len(values))) if wide else None
    cleaned = np.empty(values.shape, dtype=values.dtype)
    for start in range(0, values.shape[1], _BLOCK_COLUMNS):
        columns = slice(start, start + _BLOCK_COLUMNS)
        raw = values[:, columns].astype(float)
        raw = raw if usable.all() else interpolate(raw, usable)
        raw = np.where(is_flat(raw), 0, raw - raw.mean(axis=0))
        block = clean(raw) if matrix is None else matrix @ raw
        cleaned[:, columns] = block * (np.ptp(block, axis=0) > _ERASED * np.ptp(raw, axis=0))
    used = {*listed_columns(run, cleaning), *regressors.columns}
    if control in ("no_lags", "reversed"):
        cleaned = as_control(cleaned, control, rng).astype(values.dtype)
        keep = keep[::-1] if control == "reversed" else keep
    return CleanRun(cleaned, keep, tuple(name for name in cleaning.confounds if name in used))


def _task(run: Run, cleaning: Cleaning) -> np.ndarray:
    """The regressors of the run's events, if they are asked for."""
    if cleaning.regress_task and run.events_problem:
        raise InputError(run.events_problem)
    events = run.events if cleaning.regress_task and np.isfinite(run.tr) else None
    if events is not None:
        events = events.assign(onset=events.onset - cleaning.drop_volumes * run.tr)
    try:
        return task_regressors(events, run.n_volumes - cleaning.drop_volumes, run.tr)
    except InputError as error:
        raise InputError(f"{run.name}: {error}") from None


def _clean(
    values: np.ndarray,
    still: np.ndarray,
    keep: np.ndarray,
    nuisance: np.ndarray,
    tr: float,
    cleaning: Cleaning,
) -> np.ndarray:
    """The regressors are filtered too, so regression puts no filtered frequency back."""
    scale = np.abs(values).max(axis=0).clip(min=np.finfo(float).tiny)
    nuisance = (nuisance - nuisance.mean(axis=0)) / nuisance.std(axis=0)
    both = np.hstack([interpolate(values / scale, still), nuisance])
    design = np.vander(np.linspace(-1, 1, len(values)), 1 + cleaning.detrend)
    if cleaning.high_pass or cleaning.low_pass:
        from nilearn.signal import clean

        both = clean(
            both,
            detrend=cleaning.detrend,
            standardize=None,
            high_pass=cleaning.high_pass,
            low_pass=cleaning.low_pass,
            t_r=tr,
            butterworth__copy=True,  # filters all columns in one call
        )
        design = design[:, -1:]
    series, design = both[:, : values.shape[1]], np.hstack([design, both[:, values.shape[1] :]])
    # Censored volumes have no say in the fit.
    return (series - design @ (np.linalg.pinv(design[keep], 1e-10) @ series[keep])) * scale
