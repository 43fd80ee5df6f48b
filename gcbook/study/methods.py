"""Say what was done to a study's data: sentences for the methods paragraph, and warnings."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gcbook.errors import counted, listing
from gcbook.prepare.motion import framewise_displacement
from gcbook.prepare.regressors import STANDARD, signals_to_measure
from gcbook.prepare.settings import Cleaning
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


def describe_runs(cohort: Cohort) -> str:
    """Such as "3 subjects (6 runs of 80 volumes, TR 2 s)"."""
    lengths = [run.n_volumes for run in cohort.all_runs]
    who = counted(len(cohort.runs), "subject")
    if any(run.person for run in cohort.all_runs):
        people = counted(len({run.person for run in cohort.all_runs}), "subject")
        who = f"{counted(len(cohort.runs), 'session')} of {people}"
    return (
        f"{who} ({counted(len(lengths), 'run')} of {_span(lengths)} volumes, "
        f"TR {_span(cohort.trs.values())} s)"
    )


def _span(values: Iterable[float]) -> str:
    low, *_, high = sorted([*values] * 2)
    return f"{low:g}" if low == high else f"{low:g} to {high:g}"


def record_cleaning(cohort: Cohort, regressed: Iterable[str], averaged: str = "") -> Cohort:
    """Add the steps that ran to `methods`, and list those that were asked for but could not.

    `averaged` is the sentence on regions, which has its place after the smoothing.
    """
    cleaning, used, said = cohort.options.cleaning(), set(regressed), list(cohort.methods)
    removed = [name for name in cleaning.confounds if name in used]
    has_motion = any(framewise_displacement(run) is not None for run in cohort.all_runs)
    if cleaning.drop_volumes:
        said.append(
            f"Each run was shortened by its first {counted(cleaning.drop_volumes, 'volume')}."
        )
    if cleaning.smoothing_fwhm and cohort.kind == "volume":
        said.append(f"Images were smoothed with a Gaussian of {cleaning.smoothing_fwhm:g} mm FWHM.")
    if averaged:
        said.append(averaged)
    if cleaning.scrub_fd and has_motion:
        said.append(
            f"Volumes with a framewise displacement above {cleaning.scrub_fd:g} mm [@power2012] "
            "were replaced by linear interpolation"
            + (" and left out of the lagged regressions." if cleaning.censor else ".")
        )
    said.append(_temporal_sentence(cleaning, removed))
    said += control_notes(cohort)
    measured = signals_to_measure(cohort.all_runs[0], cleaning)
    if tissues := [_WORDS[name] for name in measured if name in used and name != "global_signal"]:
        said.append(f"Masks from the MNI152 template gave {_join(tissues)}.")
    skipped = [
        f"regressing out {_WORDS[n]}" for n in cleaning.confounds if n in STANDARD and n not in used
    ]
    skipped += ["scrubbing"] * bool(cleaning.scrub_fd and not has_motion)
    skipped += ["smoothing"] * bool(cleaning.smoothing_fwhm and cohort.kind == "surface")
    return replace(cohort, methods=tuple(said), regressed=tuple(removed), skipped=tuple(skipped))


def _temporal_sentence(cleaning: Cleaning, removed: list[str]) -> str:
    steps = ["linearly detrended" if cleaning.detrend else "demeaned"]
    if cleaning.high_pass and cleaning.low_pass:
        steps.append(f"band-pass filtered ({cleaning.high_pass:g}–{cleaning.low_pass:g} Hz)")
    elif cleaning.high_pass or cleaning.low_pass:
        kind = "high" if cleaning.high_pass else "low"
        steps.append(f"{kind}-pass filtered ({cleaning.high_pass or cleaning.low_pass:g} Hz)")
    if removed:
        steps.append(f"regressed on {_join([_WORDS.get(name, name) for name in removed])}")
    return f"With nilearn [@abraham2014], each run's series were {_join(steps)}."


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


def control_notes(cohort: Cohort) -> list[str]:
    """A warning if a control stands in for the data."""
    control = cohort.options.control
    return [f"This is a control: each run was {_CONTROLS[control]}."] if control else []


def _join(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]
