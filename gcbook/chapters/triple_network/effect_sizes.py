"""Each subject's measures, with state-space GC as the effect size that the paper lacks."""

import numpy as np
import pandas as pd

from gcbook.causality.results import link_frame
from gcbook.chapters.triple_network.cohort import GroupStudy
from gcbook.chapters.triple_network.tables import first_links, spectra_frame, stacked
from gcbook.errors import listing
from gcbook.inference.bootstrap import fit_cohort, frequency_grid
from gcbook.inference.bootstrap.nulls import SubjectFit
from gcbook.plot import triple_network as plot
from gcbook.report.chapter import Chapter

_SHOWN_LINKS = 3


def show_effect_sizes(chapter: Chapter, study: GroupStudy) -> None:
    """Save every subject's measures, and draw the strongest links' mean spectral GC."""
    freqs, labels = frequency_grid(study.tr), tuple(study.cohort.regions)
    subjects, spectra, unstable = {}, {}, []
    for group, members in study.groups.items():
        fits = dict(zip(study.cohort.members(group), fit_cohort(members, study.order), strict=True))
        frames = {name: _subject_frame(fit, freqs, study.tr) for name, fit in fits.items()}
        subjects[group] = stacked(frames, "subject")
        unstable += [name for name, fit in fits.items() if fit.model.spectral_radius >= 1]
        stable = [fit.model for name, fit in fits.items() if name not in unstable]
        if stable:
            spectra[group] = np.mean([m.spectral_gc(freqs, study.tr) for m in stable], axis=0)
    chapter.save_table(stacked(subjects), f"{study.prefix}subject_links")
    if unstable:
        chapter.warn(
            f"The models of {listing(unstable)} are unstable, so they have no state-space GC. "
            "Detrend their series or lower the order."
        )
    if spectra:
        frames = {group: spectra_frame(labels, freqs, gc=gc) for group, gc in spectra.items()}
        chapter.save_table(stacked(frames), f"{study.prefix}spectral_gc")
        strength = np.mean(list(spectra.values()), axis=(0, 1))
        links = first_links(-strength, labels, _SHOWN_LINKS)
        chapter.figure(
            plot.effect_sizes(spectra, freqs, links),
            f"{study.prefix}effect_sizes",
            "Mean state-space GC of the strongest links. A curve's average is the link's "
            "time-domain GC; 0.05 means that the source removes about 5% of the target's "
            "prediction error variance.",
            kind=study.kind,
            numbers={name: strength[link] for name, link in links.items()},
        )


def _subject_frame(fit: SubjectFit, freqs: np.ndarray, tr: float) -> pd.DataFrame:
    model, partial_gc = fit.model, fit.partial_gc
    stable = model.spectral_radius < 1
    return link_frame(
        model.labels,
        partial_gc=partial_gc,
        difference=partial_gc - partial_gc.T,
        conditional_gc=model.conditional_gc() if stable else np.full(partial_gc.shape, np.nan),
        mean_pdc=model.pdc(freqs, tr).mean(axis=0),
        mean_gpdc=model.gpdc(freqs, tr).mean(axis=0),
        mean_dtf=model.dtf(freqs, tr).mean(axis=0),
    )
