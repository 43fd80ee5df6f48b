"""The two real cohorts that stand in for the paper's."""

import numpy as np
import pandas as pd

from gcbook.chapters.study_cohort import RegionCohort
from gcbook.chapters.triple_network.cohort import GroupStudy, plan_study
from gcbook.io import standins
from gcbook.parameters.triple_network import ChapterParameters
from gcbook.report.chapter import Chapter

# The AAL region that holds most of each sphere, and its name in AAL2 where that differs.
AAL_REGIONS = {
    "rFIC": "Insula_R",
    "dACC": "Cingulum_Mid_R",
    "VMPFC": "Frontal_Med_Orb_L",
    "PCC": "Cingulum_Post_L",
    "rDLPFC": "Frontal_Mid_R",
    "rPPC": "Parietal_Inf_R",
}
AAL2_REGIONS = AAL_REGIONS | {
    "dACC": "Cingulate_Mid_R",
    "PCC": "Cingulate_Post_L",
    "rDLPFC": "Frontal_Mid_2_R",
}


def hcp_cohort(p: ChapterParameters) -> RegionCohort:
    """The six nearest atlas regions of the HCP subjects."""
    tables = {
        subject: _cleaned(table[p.drop_volumes :], AAL2_REGIONS)
        for subject, table in standins.hcp(p.full).items()
    }
    return RegionCohort.from_tables(tables, standins.repetition_time("hcp7"))


def adhd_study(p: ChapterParameters) -> GroupStudy:
    """Children with ADHD against controls, at the paper's order, adjusted for age and sex."""
    tables, phenotypes = standins.adhd()
    cohort = RegionCohort.from_tables(
        {subject: _cleaned(table, AAL_REGIONS) for subject, table in tables.items()},
        standins.repetition_time("cni_adhd"),
        phenotypes["DX"].to_dict(),
        covariates=phenotypes,
    )
    choices = {"order": 1, "groups": ["Control", "ADHD"], "covariates": ["Age", "Sex"]}
    return plan_study(cohort, p.model_copy(update=choices), "stand-in", "adhd_")


def introduce_hcp(chapter: Chapter) -> None:
    """Say what stands in for the paper's controls, and how it differs."""
    pairs = ", ".join(f"{region} for {sphere}" for sphere, region in AAL2_REGIONS.items())
    chapter.say(
        "Healthy adults of the Human Connectome Project (HCP) stand in for the paper's cohort. "
        "They come as atlas regions, which are far larger than the 8 mm spheres and only "
        f"approximate them: {pairs}. The series are not filtered."
    )
    chapter.method(
        "Six AAL2 regions [@rolls2015] of HCP resting-state runs [@vanessen2013] had their first "
        f"{chapter.parameters.drop_volumes} volumes dropped, and a linear trend and the mean of "
        "all regions regressed out."
    )


def introduce_adhd(chapter: Chapter) -> None:
    """Say what stands in for the paper's comparison of groups."""
    if not chapter.parameters.full:
        chapter.say(
            "The HCP subjects form one group. The full build (gcbook build --full) compares 100 "
            "children with ADHD and 100 controls here."
        )
        return
    chapter.say(
        "The HCP subjects form one group, so children with ADHD and their controls (Schirmer et "
        "al. 2021) stand in for a clinical study. They have another disorder, and say nothing "
        "about epilepsy. Their atlas series were band-passed at 0.01–0.1 Hz, which the paper "
        "avoided, so we check the bootstrap on them first. We use the paper's order, 1."
    )
    chapter.method(
        "Six AAL regions [@tzourio2002] of children with ADHD and controls [@schirmer2021] were "
        "cleaned alike, modelled at order 1, and compared by Mann-Whitney tests, by permutation "
        "with age and sex held fixed [@winkler2014], and after deconvolution [@wu2013blind]."
    )


def _cleaned(table: pd.DataFrame, regions: dict[str, str]) -> pd.DataFrame:
    """Regress out a linear trend and the mean of all regions, the nearest to a global signal."""
    nuisance = np.column_stack([np.ones(len(table)), np.arange(len(table)), table.mean(axis=1)])
    values = table[list(regions.values())].to_numpy()
    residuals = values - nuisance @ np.linalg.lstsq(nuisance, values)[0]
    return pd.DataFrame(residuals, columns=list(regions))
