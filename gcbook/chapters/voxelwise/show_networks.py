"""Figures, tables and sentences about communities, conditioning and the group graph."""

import numpy as np

from gcbook.chapters.voxelwise.cohort import ImageCohort
from gcbook.chapters.voxelwise.group import GroupMaps
from gcbook.chapters.voxelwise.networks import Informative, Network, community_table, parcel_network
from gcbook.chapters.voxelwise.study import threshold_words
from gcbook.graph.communities import Communities
from gcbook.plot.voxelwise import (
    COMMUNITY_COLOURS,
    driver_figure,
    informative_figure,
    network_figure,
)
from gcbook.report.chapter import Chapter


def show_communities(
    chapter: Chapter, cohort: ImageCohort, communities: dict[int, Communities]
) -> None:
    """The counterpart of the paper's Figure 1."""
    table, finest = community_table(communities), communities[cohort.finest]
    networks = {
        f"{scale} parcels: {found.n_modules} modules, Q = {found.modularity:.2f}": parcel_network(
            cohort, found
        )
        for scale, found in communities.items()
    }
    chapter.figure(
        network_figure(cohort.anatomy, networks),
        "communities",
        "Modules of the absolute correlation at each scale, numbered by size. The layouts show "
        "the strongest 2% of correlations (the paper's Figure 1).",
        kind=chapter.data_kind,
        numbers=table,
    )
    chapter.save_table(table, "communities")
    chapter.say(
        f"PCGC-t conditions on the {finest.n_modules} modules and {finest.groups.max() + 1} "
        f"submodules of the {cohort.finest:,} parcels."
    )


def show_informative(chapter: Chapter, informative: Informative) -> None:
    """The counterpart of the paper's Figures 2 and S5."""
    chapter.figure(
        informative_figure(informative),
        "informative_parcels",
        f"Left: the modules that hold each source's {chapter.parameters.n_conditioning} most "
        "informative parcels. Right: the information that each further variable adds, averaged "
        "over sources (the paper's Figures 2 and S5).",
        kind=chapter.data_kind,
        numbers={f"own module, {n} parcels": s.diagonal() for n, s in informative.shares.items()},
    )


def show_graphs(chapter: Chapter, cohort: ImageCohort, maps: GroupMaps) -> None:
    """Each subject's threshold and checks, and the counterpart of Figures S1 and S3."""
    subjects, unit = maps.subjects, cohort.anatomy.unit
    n, (by_p, *_, by_value) = cohort.anatomy.size, maps.mean["density_sweep"]
    chapter.save_table(subjects, "subjects")
    chapter.say(
        f"The graph keeps {threshold_words(cohort)}: on average a density of "
        f"{100 * subjects['density'].mean():.2g}%, above a GC of {subjects['min_gc'].mean():.3f}. "
        f"The paper's cut of 0.3 would keep {by_value * n * (n - 1):,.0f} links a subject, and its "
        f"p < 10⁻⁶ a density of {100 * by_p:.2g}%."
    )
    if "hrf" in maps.mean:
        low, middle, high = np.percentile(maps.named_maps()["hrf_time_to_peak"], [25, 50, 75])
        chapter.say(
            f"Deconvolution found a response in {maps.mean['hrf_valid'].mean():.0%} of {unit}, "
            f"with a median time to peak of {middle:.1f} s (quartiles {low:.1f} and {high:.1f} s)."
        )
    loose, strict = (subjects[f"false_positives_at_{alpha}"].mean() for alpha in ("0.05", "0.001"))
    rates = (
        f"With sources shifted by half a run, which breaks their links, the F-test still gives "
        f"p < 0.05 for {loose:.1%} of pairs and p < 0.001 for {strict:.2%}."
    )
    if loose < 0.075:
        chapter.say(rates)
    else:
        chapter.warn(
            f"{rates} These series are smoother than the model allows for, so read every p-value "
            "below as a way to rank links, and not as an error rate."
        )
    chapter.figure(
        driver_figure(maps.mean["typicality"], maps.driver_pairs, unit),
        "driver_in_mean",
        "Left: each series' correlation with its submodule's mean. Right: GC with the source left "
        "in that mean against GC with it left out, for a sample of links from the source most "
        "like each mean (the paper's Figures S1 and S3).",
        kind=chapter.data_kind,
        numbers={
            "median r": np.median(maps.mean["typicality"]),
            "least agreement": subjects["driver_agreement"].min(),
        },
    )


def show_group_graph(chapter: Chapter, maps: GroupMaps, network: Network) -> None:
    """The counterpart of the paper's Figure 4."""
    sizes = np.bincount(network.labels)
    title = f"{len(sizes)} communities, directed Q = {network.modularity:.2f}"
    chapter.figure(
        network_figure(maps.anatomy, {title: network}),
        "group_graph",
        f"Layout of the {len(network.labels):,} best-connected {maps.anatomy.unit} of the group "
        f"graph, with up to {len(COMMUNITY_COLOURS)} of its largest communities in colour. On the "
        f"brain, other {maps.anatomy.unit} take the community they are most tied to (the paper's "
        "Figure 4).",
        kind=chapter.data_kind,
        numbers={"communities": len(sizes), "modularity": round(network.modularity, 2)},
    )
