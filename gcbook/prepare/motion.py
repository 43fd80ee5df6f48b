"""Framewise displacement, scrubbing and exclusion for head motion."""

import numpy as np
import pandas as pd

from gcbook.io.runs import Run
from gcbook.io.tables.confounds import MOTION, ROTATIONS, TRANSLATIONS
from gcbook.prepare.recipe import Cleaning


def motion_parameters(run: Run, drop_volumes: int = 0) -> pd.DataFrame | None:
    """The six parameters in mm and radians, if the run has them."""
    if run.confounds is None or not set(MOTION) <= set(run.confounds.columns):
        return None
    return run.confounds[MOTION].bfill().iloc[drop_volumes:]


def framewise_displacement(run: Run, drop_volumes: int = 0) -> np.ndarray | None:
    """Each volume's summed absolute movement since the last, in mm. The first is 0."""
    motion = motion_parameters(run, drop_volumes)
    if motion is not None:
        steps = motion.diff().abs()
        return (
            steps[TRANSLATIONS].sum(axis=1) + run.head_radius * steps[ROTATIONS].sum(axis=1)
        ).to_numpy()
    if run.confounds is None or "framewise_displacement" not in run.confounds:
        return None
    listed = run.confounds.framewise_displacement.fillna(0).to_numpy()
    return np.append(0, listed[drop_volumes + 1 :])


def still_volumes(run: Run, cleaning: Cleaning) -> np.ndarray:
    """Flag the volumes that are not scrubbed, of those left after dropping the first."""
    displacement = framewise_displacement(run, cleaning.drop_volumes)
    usable = usable_volumes(run, cleaning.drop_volumes)
    if displacement is None or cleaning.scrub_fd is None:
        return usable
    return usable & (displacement <= cleaning.scrub_fd)


def usable_volumes(run: Run, drop_volumes: int) -> np.ndarray:
    """Flag the volumes that no earlier program deleted, blanked or censored."""
    return (np.ones(run.n_volumes, dtype=bool) if run.usable is None else run.usable)[drop_volumes:]


def blank_volumes(values: np.ndarray) -> np.ndarray:
    """Flag the rows that are NaN throughout, or 0 throughout in series that otherwise never are."""
    if (np.abs(values[:, 0]) > 0).all():  # nearly always, and without a pass over the values
        return np.zeros(len(values), dtype=bool)
    missing = np.isnan(values).all(axis=1)
    is_filled = (values != 0) & ~np.isnan(values)
    zero = ~is_filled.any(axis=1) & ~missing
    if not zero.any() or (zero | missing).all():
        return missing
    varying = is_filled.any(axis=0)
    others = values[~zero & ~missing][:, varying]
    # A simulation may start from zero.
    is_start = not zero[np.argmin(zero) :].any() and np.nanmin(others) < 0
    is_chance = varying.sum() < 2 or np.mean(others == 0) > 0.05
    return missing if is_start or is_chance else missing | zero


def interpolate(values: np.ndarray, still: np.ndarray) -> np.ndarray:
    """Redraw scrubbed rows on the line between their still neighbours, or level at either end."""
    known, gaps = np.flatnonzero(still), np.flatnonzero(~still)
    position = np.interp(gaps, known, np.arange(len(known)))
    before, after = np.floor(position).astype(int), np.ceil(position).astype(int)
    weight = (position - before)[:, None]
    filled = values.copy()
    filled[gaps] = (1 - weight) * values[known[before]] + weight * values[known[after]]
    return filled


def largest_movement(run: Run, drop_volumes: int = 0) -> float:
    """The furthest shift in mm, or turn in degrees, from the first volume. 0 if unknown."""
    motion = motion_parameters(run, drop_volumes)
    if motion is None:
        return 0.0
    furthest = (motion - motion.iloc[0]).abs().max()
    return float(max(furthest[TRANSLATIONS].max(), np.degrees(furthest[ROTATIONS].max())))
