"""Open the chapter's study, and record what was done to it and what came out."""

from typing import Any

import pandas as pd
from nibabel.affines import voxel_sizes

from gcbook.chapters.study import motion_summary, open_study, record_cleaning, show_quality
from gcbook.chapters.voxelwise.cohort import ImageCohort, prepare_cohort
from gcbook.chapters.voxelwise.group import DIRECTIONS, GroupMaps
from gcbook.chapters.voxelwise.networks import Network
from gcbook.errors import counted
from gcbook.graph.communities import Communities
from gcbook.io import standins
from gcbook.io.images.spaces import VolumeSpace
from gcbook.io.runs import Study
from gcbook.prepare.parcellation import parcel_means
from gcbook.report.chapter import Chapter
from gcbook.study.finding import image_run

# The stand-in run was smoothed and filtered by its providers, and comes without confounds.
_ALREADY_CLEAN: dict[str, Any] = {
    "smoothing_fwhm": None,
    "scrub_fd": None,
    "confounds": [],
    "high_pass": None,
    "low_pass": None,
}


def load_cohort(chapter: Chapter) -> ImageCohort:
    """The user's study, or else the real surface run, checked and parcellated."""
    p = chapter.parameters
    if chapter.own_data:
        study = open_study(chapter)
    else:
        run = image_run("010188", standins.surface_run(), standins.repetition_time("surface_run"))
        study = Study({run.subject: (run,)}, {}, pd.DataFrame(index=[run.subject]))
        chapter.add_inputs(run.files)
        p = p.model_copy(update=_ALREADY_CLEAN)
    cohort = prepare_cohort(study, p)
    regressed = (str(name) for signals in cohort.signals.values() for name in signals["regressed"])
    record_cleaning(chapter, study, p.cleaning(), tuple(dict.fromkeys(regressed)))
    return cohort


def show_study(chapter: Chapter, cohort: ImageCohort) -> None:
    """Say what is analysed, and check its quality."""
    p, anatomy = cohort.parameters, cohort.anatomy
    chapter.say(
        f"The analysis covers {anatomy.size:,} {anatomy.unit}, and so "
        f"{anatomy.size * (anatomy.size - 1):,} directed links, in "
        f"{counted(len(cohort.signals), 'subject')} scanned with a TR of {cohort.study.tr:g} s."
    )
    motion = motion_summary(cohort.study, p.cleaning())
    show_quality(chapter, cohort.coarse_regions(motion), p.order)


def threshold_words(cohort: ImageCohort) -> str:
    """Which links make up the graph."""
    kind, value = cohort.parameters.threshold()
    if kind == "density":
        return f"the strongest {100 * value:g}% of each subject's links"
    return f"links with {'GC >' if kind == 'value' else 'uncorrected p <'} {value:g}"


def record_methods(chapter: Chapter, cohort: ImageCohort) -> None:
    """Write the methods sentences of the analysis."""
    p, anatomy = cohort.parameters, cohort.anatomy
    names = " Regions are named after the AAL atlas [@tzourio2002]." * anatomy.has_aal_names
    grid = ""
    if isinstance(anatomy.space, VolumeSpace):
        grid = " of {:.3g} × {:.3g} × {:.3g} mm".format(*voxel_sizes(anatomy.space.affine))
    chapter.method(
        f"The {anatomy.size:,} {anatomy.unit}{grid} were divided into {cohort.finest:,} parcels. "
        "Modules of the parcels' absolute mean correlation, and submodules within them, were the "
        f"best of {p.louvain_runs:,} Louvain runs [@blondel2008].{names}"
    )
    if p.deconvolve:
        chapter.method("Each series was deconvolved blindly [@wu2013blind].")
    sources = p.betweenness_sources
    sampled = f", from {sources} sampled sources" if sources and sources < anatomy.size else ""
    chapter.method(
        f"Granger causality of order {p.order} was conditioned on community means "
        f"({'PCGC-t' if p.exclude_driver else 'PCGC-ti'}) [@wu2013voxel], and the graph kept "
        f"{threshold_words(cohort)}. Hubs exceeded the mean by one SD in at least two of degree, "
        f"clustering and betweenness{sampled}, each in clusters of {cohort.min_cluster} or more "
        f"{anatomy.unit}."
    )


def save_maps(
    chapter: Chapter,
    cohort: ImageCohort,
    communities: Communities,
    maps: GroupMaps,
    network: Network,
) -> None:
    """Save the group's maps, and each subject's degrees as maps and by region."""
    anatomy, parcels = cohort.anatomy, cohort.parcels[cohort.finest]
    named = maps.named_maps() | {
        "parcels": parcels + 1,
        "modules": communities.modules[parcels] + 1,
        "submodules": communities.groups[parcels] + 1,
        "graph_communities": network.location_labels + 1,
    }
    regions, rows = sorted(set(anatomy.names.tolist())), []
    for subject, own in maps.by_subject.items():
        degrees = own["degree"][0]
        for direction, values in zip(DIRECTIONS, degrees, strict=True):
            named[f"sub-{subject.removeprefix('sub-')}_degree_{direction}"] = values
        means = dict(zip(DIRECTIONS, parcel_means(degrees, anatomy.names), strict=True))
        group = {"group": cohort.study.groups[subject]} if cohort.study.groups else {}
        rows.append(pd.DataFrame({"subject": subject, **group, "region": regions, **means}))
    chapter.save_table(pd.concat(rows, ignore_index=True), "regional_degree")
    for name, values in named.items():
        for file, image in anatomy.space.to_images(name, values).items():
            chapter.save_map(file, image)
