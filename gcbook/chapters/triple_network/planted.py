"""The simulated study that has the paper's design and its two differences."""

from collections.abc import Mapping

import pandas as pd

from gcbook.chapters.study_cohort import RegionCohort
from gcbook.chapters.triple_network.cohort import GroupStudy, plan_study
from gcbook.chapters.triple_network.comparison import Comparison
from gcbook.chapters.triple_network.wording import named_links
from gcbook.inference.bootstrap_result import BootstrapResult
from gcbook.parallel import generator
from gcbook.parameters.triple_network import ChapterParameters
from gcbook.report.chapter import Chapter
from gcbook.simulate import networks
from gcbook.simulate.bold import regional_hrfs, to_bold
from gcbook.simulate.toy_models import true_links

BOLD_SNR = 5


def planted_study(seed: int) -> GroupStudy:
    """29 controls and 27 patients, with the paper's two differences planted."""
    tables, groups = {}, {}
    for group, subjects in networks.simulate_study(generator(seed)).items():
        for number, x in enumerate(subjects, start=1):
            subject = f"{group}-{number}"
            tables[subject], groups[subject] = pd.DataFrame(x, columns=networks.REGIONS), group
    cohort = RegionCohort.from_tables(tables, networks.TR, groups)
    return plan_study(
        cohort, ChapterParameters.model_validate({"order": 1}), "simulated", "simulated_"
    )


def through_hrf(study: GroupStudy, seed: int) -> dict[str, list[pd.DataFrame]]:
    """Take the series as neural activity, and observe them through one HRF with added noise."""
    rng, hrf = generator(seed), regional_hrfs(study.tr)
    return {
        group: [
            pd.DataFrame(to_bold(x.runs[0], hrf, snr=BOLD_SNR, seed=rng), columns=x.labels)
            for x in subjects
        ]
        for group, subjects in study.groups.items()
    }


def show_recovery(chapter: Chapter, graphs: Mapping[str, BootstrapResult]) -> None:
    """Each group's graph against the links that it was simulated with."""
    for group, graph in graphs.items():
        truth = true_links(networks.group_coefs(group))
        chapter.say(
            f"Against the truth, the graph of the {group} misses "
            f"{named_links(truth > graph.significant, graph.labels)} and adds "
            f"{named_links(truth < graph.significant, graph.labels)}."
        )


def show_stages(chapter: Chapter, stages: Mapping[str, Comparison]) -> None:
    """The two planted differences in each version of the series."""
    rows = []
    for link in (networks.INCREASED, networks.DECREASED):
        at = networks.position(link)
        rows += [
            (" → ".join(link), stage, own.effect[at], own.p_fdr_time[at], own.p_fdr_frequency[at])
            for stage, own in stages.items()
        ]
    columns = ["Link", "Series", "Delta", "Corrected p, time", "Corrected p, frequency"]
    chapter.table(
        pd.DataFrame(rows, columns=columns),
        "simulated_deconvolution",
        "The planted differences before and after the HRF, and after blind deconvolution. The "
        f"BOLD signal's standard deviation is {BOLD_SNR} times the noise's.",
        kind="simulated",
    )
