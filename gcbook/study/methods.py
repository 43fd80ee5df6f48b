"""Say what was done to a study's data: sentences for the methods paragraph, and warnings."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from gcbook.errors import counted, listing
from gcbook.io.files import caution
from gcbook.io.layouts.upstream import USUALLY_REMOVED
from gcbook.prepare.motion import framewise_displacement, motion_parameters
from gcbook.prepare.recipe import Cleaning
from gcbook.prepare.regressors import STANDARD, listed_columns, signals_to_measure
from gcbook.study.cohort import Cohort

_WORDS = {
    "motion": "six motion parameters",
    "csf": "the cerebrospinal-fluid signal",
    "white_matter": "the white-matter signal",
    "global_signal": "the global signal",
}
_CONTROLS = {
    "noise": "replaced by white noise",
    "no_lags": "replaced by a copy with the same spectra and correlations, and no lag",
    "reversed": "played backwards",
}
TASK_REMOVED = (
    "The mean response to each type of event was regressed out of each run with a finite impulse "
    "response model [@cole2019]."
)


def record_cleaning(cohort: Cohort, regressed: Iterable[str], averaged: str = "") -> Cohort:
    """Add the steps that ran to `methods`, and list those that were asked for but could not.

    `averaged` is the sentence on regions, which has its place after the smoothing.
    """
    cleaning, used, said = cohort.options.cleaning(), set(regressed), list(cohort.methods)
    removed = [name for name in cleaning.confounds if name in used]
    runs = cohort.all_runs
    has_motion = any(framewise_displacement(run) is not None for run in runs)
    if before := history(cohort):
        said.append(f"They had been {before}.")
    if lost := sum(int((~run.usable).sum()) for run in runs if run.usable is not None):
        said.append(
            f"Of {sum(run.n_volumes for run in runs):,} volumes, {lost:,} had been deleted, "
            "blanked or censored; these were interpolated linearly and left out of every "
            "regression."
        )
    if cleaning.drop_volumes:
        said.append(
            f"Each run was shortened by its first {counted(cleaning.drop_volumes, 'volume')}."
        )
    if cleaning.smoothing_fwhm and cohort.kind == "volume":
        said.append(f"Images were smoothed with a Gaussian of {cleaning.smoothing_fwhm:g} mm FWHM.")
    if averaged:
        said.append(averaged)
    if has_motion and (radius := cohort.options.head_radius) != 50:
        said.append(f"Framewise displacement took the head's radius as {radius:g} mm.")
    if cleaning.scrub_fd and has_motion:
        said.append(
            f"Volumes with a framewise displacement above {cleaning.scrub_fd:g} mm [@power2012] "
            "were replaced by linear interpolation"
            + (" and left out of every regression." if cleaning.censor else ".")
        )
    said.append(_temporal_sentence(cleaning, removed))
    if cleaning.regress_task and any(run.has_events for run in runs):
        said.append(TASK_REMOVED)
    if cohort.options.control:
        said.append(f"As a control, each run was {_CONTROLS[cohort.options.control]}.")
    measured = signals_to_measure(runs[0], cleaning)
    if tissues := [_WORDS[name] for name in measured if name in used and name != "global_signal"]:
        said.append(f"Masks from the MNI152 template gave {_join(tissues)}.")
    skipped = skipped_steps(cohort, used)
    return replace(cohort, methods=tuple(said), regressed=tuple(removed), skipped=skipped)


def history(cohort: Cohort) -> str:
    """Such as "denoised by XCP-D", if anything is known of what was done before."""
    programs = sorted({run.made_by for run in cohort.all_runs if run.made_by})
    done = "denoised" if any(run.removed for run in cohort.all_runs) else ""
    return f"{done or 'processed'} by {_join(programs)}" if programs else done


def skipped_steps(cohort: Cohort, used: Collection[str]) -> tuple[str, ...]:
    """The steps that the data do not allow. Warns of those, and of any that were done before."""
    options, runs = cohort.options, cohort.all_runs
    left = [name for name in options.confounds if name in STANDARD and name not in used]
    done = [name for name in left if any(name in run.removed for run in runs)]
    if done and options.denoised is None:
        caution(
            f"Regressing out {_join([_WORDS[name] for name in done])} was skipped, because "
            f"{runs[0].made_by or 'an earlier program'} is taken to have done it. If it has not, "
            "set denoised to false."
        )
    steps = {f"regressing out {_WORDS[name]}": name for name in left if name not in done}
    for name, step, lacking in (
        ("max_motion", "screening for motion", [motion_parameters(r) is None for r in runs]),
        ("smoothing_fwhm", "smoothing", [cohort.kind != "volume"]),
        ("scrub_fd", "scrubbing", [framewise_displacement(run) is None for run in runs]),
    ):
        if getattr(options, name) and any(lacking):
            steps[step if all(lacking) else f"{step} in {counted(sum(lacking), 'run')}"] = name
    # The default confounds ask only for what is there.
    usual = USUALLY_REMOVED if set(USUALLY_REMOVED) <= set(options.confounds) else ()
    asked = [f"{step} (`{name}`)" for step, name in steps.items() if name not in usual]
    if asked and not cohort.example:
        caution(
            f"The data do not allow {_join(asked)}. Only volume images are smoothed, and the rest "
            "needs each run's motion or confounds file, which a table of files can name."
        )
    return tuple(steps)


def _temporal_sentence(cleaning: Cleaning, removed: list[str]) -> str:
    steps = ["linearly detrended" if cleaning.detrend else "demeaned"]
    if cleaning.high_pass and cleaning.low_pass:
        steps.append(f"band-pass filtered ({cleaning.high_pass:g}–{cleaning.low_pass:g} Hz)")
    elif cleaning.high_pass or cleaning.low_pass:
        kind = "high" if cleaning.high_pass else "low"
        steps.append(f"{kind}-pass filtered ({cleaning.high_pass or cleaning.low_pass:g} Hz)")
    if removed:
        steps.append(f"regressed on {_join([_WORDS.get(name, name) for name in removed])}")
    return f"Following nilearn [@abraham2014], each run's series were {_join(steps)}."


def unsteady_notes(cohort: Cohort) -> list[str]:
    """A warning if fMRIPrep flagged volumes from before the steady state that are not dropped."""
    counts = {
        run.name: sum(column.startswith("non_steady_state") for column in run.confounds.columns)
        for run in cohort.all_runs
        if run.confounds is not None
    }
    late = [name for name, count in counts.items() if count > cohort.options.drop_volumes]
    if not late:
        return []
    return [
        f"fMRIPrep marks up to {max(counts.values())} first volume(s) as not yet in steady state "
        f"({listing(late, 2)}). Set drop_volumes to {max(counts.values())}."
    ]


def task_notes(cohort: Cohort) -> list[str]:
    """A warning if the task is to be removed from runs that have no events, and are not of rest."""
    lacking = [
        run.name
        for run in cohort.all_runs
        if not run.has_events and "rest" not in (run.task or "").casefold()
    ]
    if not (cohort.options.regress_task and lacking):
        return []
    return [
        f"No events were found for {listing(lacking, 2)}, so any response to a task is left in. "
        "Give BIDS events files, or name them in the column events of a table of files."
    ]


def compcor_notes(cohort: Cohort) -> list[str]:
    """fMRIPrep computes CompCor after a high-pass filter, whose cosines must go with it."""
    cleaning, run = cohort.options.cleaning(), cohort.all_runs[0]
    used = [column for own in listed_columns(run, cleaning).values() for column in own]
    if cleaning.high_pass or run.confounds is None or not any("comp_cor" in c for c in used):
        return []
    lacks = any(column.startswith("cosine") and column not in used for column in run.confounds)
    return ["fMRIPrep's CompCor columns need its cosines. Add cosine* to `confounds`."] * lacks


def _join(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]
