"""The paper's claims about real data, each with a criterion that is stated in the claim."""

from functools import partial
from typing import Any

import numpy as np

from gcbook.chapters.voxelwise.cohort import ImageCohort
from gcbook.chapters.voxelwise.group import GroupMaps, dice
from gcbook.chapters.voxelwise.networks import SUBMODULE_MEANS, Informative
from gcbook.graph.communities import Communities
from gcbook.report.chapter import Chapter
from gcbook.report.verdicts import verdict

# Rough, model-labelled assignments of AAL regions to resting-state networks.
POSTERIOR_DEFAULT = ("Cingulum_Post", "Precuneus", "Angular")
ANTERIOR_DEFAULT = ("Frontal_Sup_Medial", "Frontal_Med_Orb", "Cingulum_Ant")
DEFAULT_MODE = (*POSTERIOR_DEFAULT, *ANTERIOR_DEFAULT, "Temporal_Mid")
SENSORY = ("Calcarine", "Cuneus", "Lingual", "Occipital", "Heschl", "Temporal_Sup")
SUBCORTICAL = ("Thalamus", "Putamen")
FAR_MM = 30


def judge_communities(
    chapter: Chapter, communities: dict[int, Communities], informative: Informative
) -> None:
    """The claims behind the choice of conditioning signals."""
    claim = partial(chapter.claim, kind=chapter.data_kind)
    counts = [found.n_modules for found in communities.values()]
    claim(
        "There are about six communities at every scale (5 to 7)",
        published="6 on average",
        ours=", ".join(map(str, counts)),
        verdict=verdict(5 <= count <= 7 for count in counts),
    )
    leads = np.concatenate([s.diagonal() == s.max(axis=1) for s in informative.shares.values()])
    claim(
        "A source's own module gives the largest share of its most informative parcels",
        published="in every module",
        ours=f"in {leads.sum()} of {len(leads)} modules",
        verdict=verdict(leads),
    )
    if SUBMODULE_MEANS in informative.gain:
        curves = informative.gain[f"{max(communities)} parcels"], informative.gain[SUBMODULE_MEANS]
        fine, pooled = (_rebound(gain) for gain in curves)
        claim(
            "Information gain rises again (by over 10%) for fine parcels, not for community means",
            published="a local minimum for parcels only",
            ours=f"rises by {fine:.0%} and {pooled:.0%} within {len(curves[0])} variables",
            verdict=pooled <= 0.1 < fine,
        )


def judge_estimates(chapter: Chapter, cohort: ImageCohort, maps: GroupMaps) -> None:
    """The claims about PCGC-t itself and the seed."""
    claim = partial(chapter.claim, kind=chapter.data_kind)
    agreement = maps.subjects["driver_agreement"].min()
    claim(
        "Leaving the source in its own mean changes little (every r above 0.99)",
        published="least r = 0.993",
        ours=f"least r = {agreement:.3f}",
        verdict=bool(agreement > 0.99),
    )
    rate = maps.subjects["false_positives_at_0.05"].mean()
    claim(
        "The F-test holds its level (under 7.5% of unlinked pairs at p < 0.05)",
        published="assumed",
        ours=f"{rate:.0%}",
        verdict=bool(rate < 0.075),
    )
    if cohort.seed_region is None:
        return
    r = seed_agreement(maps)
    claim(
        "Pairwise and PCGC-t seed maps are fairly consistent (r above 0.3)",
        published="r = 0.43",
        ours=f"r = {r:.2f}",
        verdict=bool(r > 0.3),
    )
    far = far_share(cohort, maps)
    claim(
        f"The seed's informative voxels spread across the brain (most beyond {FAR_MM} mm)",
        published="across the brain",
        ours=f"{far:.0%}",
        verdict=bool(far > 0.5),
    )


def judge_hubs(chapter: Chapter, maps: GroupMaps) -> None:
    """The claims about the hubs' robustness and, given AAL names, their anatomy."""
    claim = partial(chapter.claim, kind=chapter.data_kind)
    overlap = dice(*maps.scores >= 2)
    claim(
        "Weighted and binary graphs have similar hubs (Dice above 0.5)",
        published="similar",
        ours=f"incoming {_dice(overlap[0])}, outgoing {_dice(overlap[1])}",
        verdict=_above_half(overlap),
    )
    table = maps.stability().drop(columns=["threshold", "density (%)"])
    medians = table.melt("measure").groupby("measure", sort=False)["value"].median()
    claim(
        "Hubs are stable across thresholds (median Dice above 0.5)",
        published="generally consistent",
        ours=", ".join(f"{measure} {_dice(value)}" for measure, value in medians.items()),
        verdict=_above_half(medians.to_numpy()),
    )
    if maps.anatomy.has_aal_names:
        _judge_anatomy(chapter, maps)


def seed_agreement(maps: GroupMaps) -> float:
    """The correlation of the group's pairwise and PCGC-t seed maps."""
    return float(np.corrcoef(maps.mean["seed_gc"])[0, 1])


def far_share(cohort: ImageCohort, maps: GroupMaps) -> float:
    """The share of the seed's most informative locations that lie far from it."""
    points = cohort.anatomy.coordinates
    far = np.linalg.norm(points - points[cohort.seed_region].mean(axis=0), axis=1) > FAR_MM
    return float(np.average(far, weights=maps.mean["seed_informative"]))


def density_hubs(maps: GroupMaps) -> tuple[np.ndarray, np.ndarray]:
    """The hubs of functional density, and of Granger density in either direction, at p < 10⁻⁶."""
    return maps.hubs("functional_density"), maps.hubs("degree_sweep")[0, 0].any(axis=0)


def _judge_anatomy(chapter: Chapter, maps: GroupMaps) -> None:
    named = maps.anatomy.named

    def claim(text: str, *, published: str, ours: str, verdict: bool | None) -> None:
        if len(maps.subjects) == 1 and verdict is not None:  # these claims are about a population
            ours, verdict = f"{ours}, in one subject", None
        chapter.claim(text, published=published, ours=ours, kind=chapter.data_kind, verdict=verdict)

    claim(
        "Most hubs of both directions lie in default-mode, visual or auditory regions",
        published="most",
        **_mostly((maps.scores[0] >= 2).all(axis=0), named(DEFAULT_MODE + SENSORY), maps),
    )
    claim(
        "Most hubs shared with functional density lie in default-mode regions",
        published="most",
        **_mostly(np.logical_and(*density_hubs(maps)), named(DEFAULT_MODE), maps),
    )
    back, front = named(POSTERIOR_DEFAULT), named(ANTERIOR_DEFAULT)
    forward, backward = maps.links[back][:, front].sum(), maps.links[front][:, back].sum()
    total = forward + backward
    claim(
        "Posterior default-mode regions send more to anterior ones than they receive",
        published="seen in the layout",
        ours=f"{forward / total:.0%} of the weight runs forward" if total else "no such links",
        verdict=bool(forward > backward) if total else None,
    )
    deep = named(SUBCORTICAL) & (maps.anatomy.mesh is None)
    degree = maps.normalised("degree")[0][:, deep].mean() if deep.any() else None
    claim(
        "The thalamus and putamen are weakly connected (degree below the mean)",
        published="seen in the layout",
        ours="not covered by the data" if degree is None else f"{degree:.2f} × the mean",
        verdict=None if degree is None else bool(degree < 1),
    )


def _mostly(hubs: np.ndarray, regions: np.ndarray, maps: GroupMaps) -> dict[str, Any]:
    if not hubs.any():
        return {"ours": "no such hubs", "verdict": False}
    share = regions[hubs].mean()
    ours = f"{share:.0%} of {hubs.sum():,} {maps.anatomy.unit} (chance: {regions.mean():.0%})"
    return {"ours": ours, "verdict": bool(share > 0.5)}


def _rebound(gain: np.ndarray) -> float:
    """The curve's largest rise above an earlier low, as a share of that low."""
    return float(np.max(gain / np.maximum(np.minimum.accumulate(gain), 1e-12), initial=1) - 1)


def _dice(value: float) -> str:
    return "no hubs" if np.isnan(value) else f"{value:.2f}"


def _above_half(overlaps: np.ndarray) -> bool | str | None:
    known = overlaps[~np.isnan(overlaps)]
    return verdict(known > 0.5)
