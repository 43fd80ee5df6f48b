"""Framewise displacement, scrubbing and exclusion for head motion."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gcbook.errors import InputError, listing
from gcbook.io.runs import Run, Study
from gcbook.io.tables.confounds import MOTION, ROTATIONS, TRANSLATIONS
from gcbook.prepare.settings import Cleaning

HEAD_RADIUS = 50.0  # mm, as in Power et al. (2012)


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
            steps[TRANSLATIONS].sum(axis=1) + HEAD_RADIUS * steps[ROTATIONS].sum(axis=1)
        ).to_numpy()
    if run.confounds is None or "framewise_displacement" not in run.confounds:
        return None
    listed = run.confounds.framewise_displacement.fillna(0).to_numpy()
    return np.append(0, listed[drop_volumes + 1 :])


def still_volumes(run: Run, cleaning: Cleaning) -> np.ndarray:
    """Flag the volumes that are not scrubbed, of those left after dropping the first."""
    displacement = framewise_displacement(run, cleaning.drop_volumes)
    if displacement is None or cleaning.scrub_fd is None:
        return np.ones(run.n_volumes - cleaning.drop_volumes, dtype=bool)
    return displacement <= cleaning.scrub_fd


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


def exclude_movers(study: Study, max_motion: float, drop_volumes: int) -> Study:
    """The study without the runs that move further than `max_motion`, which a note names."""
    movement = {run: largest_movement(run, drop_volumes) for run in study.all_runs}
    excluded = [run for run, size in movement.items() if size > max_motion]
    if not excluded:
        return study
    if len(excluded) == len(movement):
        raise InputError(
            f"Every run moves further than max_motion, which is {max_motion:g} mm or degrees; the "
            f"stillest moves {min(movement.values()):.2g}. Raise max_motion, or set it to null."
        )
    kept = {
        s: tuple(r for r in runs if movement[r] <= max_motion) for s, runs in study.runs.items()
    }
    runs = {subject: own for subject, own in kept.items() if own}
    note = (
        f"{len(excluded)} run(s) moved further than {max_motion:g} mm or degrees and were left "
        f"out: {listing((run.name for run in excluded), len(excluded))}. "
        f"{len(runs)} of {len(kept)} subjects remain."
    )
    return replace(
        study,
        runs=runs,
        groups={subject: group for subject, group in study.groups.items() if subject in runs},
        covariates=study.covariates.loc[list(runs)],
        notes=(*study.notes, note),
    )


def motion_summary(study: Study, cleaning: Cleaning) -> pd.DataFrame | None:
    """Each subject's mean_fd and max_fd in mm, and volumes scrubbed. None without motion files."""
    rows = {}
    for subject, runs in study.runs.items():
        traces = [framewise_displacement(run, cleaning.drop_volumes) for run in runs]
        if known := [trace[1:] for trace in traces if trace is not None]:
            steps = np.concatenate(known)
            scrubbed = sum(int((~still_volumes(run, cleaning)).sum()) for run in runs)
            rows[subject] = {"mean_fd": steps.mean(), "max_fd": steps.max(), "scrubbed": scrubbed}
    if not rows:
        return None
    return (
        pd.DataFrame.from_dict(rows, orient="index").reindex(study.subjects).rename_axis("subject")
    )
