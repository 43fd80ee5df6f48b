"""The network chapter's whole comparison, as one call."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_count, check_fraction
from gcbook.errors import InputError, counted, listing
from gcbook.graph import Communities
from gcbook.inference.network import Network, directed_network
from gcbook.inference.permutation import draw_rows
from gcbook.io.files import caution
from gcbook.parallel import generator
from gcbook.study import systems
from gcbook.study.cohort import Cohort
from gcbook.study.conditions import holds_task, scans_of, without_task
from gcbook.study.effects import PAIRWISE, all_effects
from gcbook.study.model import StudyModel, study_model
from gcbook.study.question import terms_of
from gcbook.study.scans import is_filtered

_COLUMNS = (
    "measure source target effect low high statistic p p_fdr p_fwe effect_adjusted p_adjusted"
)


@dataclass(frozen=True, repr=False, eq=False)
class NetworkComparison:
    """A study's pooled network, and how it differs with the tested term.

    Attributes
    ----------
    network, cohort
        The `directed_network` of those who were analysed, and their cohort.
    design
        One row a scan: its person, covariates, motion, noise, length and TR.
    effects
        One row a test, the clearest first; empty if nothing is compared. `measure` is "link",
        "correlation", "lead" or "regional lead"; "network correlation" or "network lead" for the
        means between two networks; "whole correlation" or "whole lead", whose statistic is the
        mean share of a pair's variance that the term explains; or "correlation component" or "lead
        component", whose statistic counts its pairs. `p_fwe` holds over all rows together.
        For the effects that pass, `effect_adjusted` and `p_adjusted` are the effect and `p_fwe`
        with motion and noise as covariates.
    stated
        The rows of `effects` with `p_fwe` under `alpha`.
    model
        The model that was fitted, in words.
    notes
        Who was left out, what cancelled, and what else could explain an effect.
    adjusted_for
        Those of "motion" and "noise" that `p_adjusted` allows for.
    detectable
        By measure, the effect that one of its tests had about 80% power to find; NaN if no
        effect, however large, had that.
    scans
        The same test of motion, noise, length and TR, where they vary.
    values
        By measure, what was modelled: one row for each row of `study_model.rows`.
    networks, communities
        Each region's network, and the communities of the mean correlation.
    study_model
        The `StudyModel`, which can test other values in the same way.
    """

    network: Network
    cohort: Cohort
    design: pd.DataFrame
    effects: pd.DataFrame
    stated: pd.DataFrame
    model: str
    notes: tuple[str, ...]
    adjusted_for: tuple[str, ...]
    detectable: pd.Series
    scans: pd.DataFrame
    values: dict[str, pd.DataFrame]
    networks: pd.Series
    communities: Communities
    study_model: StudyModel

    def __repr__(self) -> str:
        return f"{self.model} {len(self.stated)} of {counted(len(self.effects), 'test')} pass."


def compare_networks(
    cohort: Cohort,
    test: str | None = None,
    *,
    levels: Sequence[Any] | None = None,
    covariates: Sequence[str] | None = (),
    change: Sequence[Any] | None = None,
    cluster: str | None = None,
    alpha: float = 0.05,
    n_permutations: int = 5000,
    seed: Any = None,
    lag: int = 1,
    component_p: float | None = None,
    networks: Mapping[Any, Any] | None = None,
) -> NetworkComparison:
    """Find a study's network, and test how it differs by group, visit, condition or score.

    Single pairs, networks and the whole matrix are tested on the same permutations, so that the
    chance of any false effect is `alpha`, however people differ in variance.

    Parameters
    ----------
    cohort, test, levels, covariates, change, cluster
        As for `study_model`.
    alpha
        The family-wise level of the effects, and the false discovery rate of leads and arrows.
    n_permutations, seed
        Of the family-wise p-values.
    lag
        Of the leads, in volumes.
    component_p
        Adds the network-based statistic (Zalesky et al., 2010): pairs with p under this that share
        regions form a component, which is tested by its size.
    networks
        Each region's network. By default, the one in its name, as in Schaefer's atlas, or else its
        community.

    Returns
    -------
    NetworkComparison
    """
    if not isinstance(cohort, Cohort):
        raise InputError("compare_networks takes a Cohort. Make one with Cohort.from_series.")
    check_count(n_permutations, "n_permutations")
    component_p = None if component_p is None else check_fraction(component_p, "component_p")
    asked = {"levels": levels, "covariates": covariates, "change": change, "cluster": cluster}
    if "trial_type" in map(str.casefold, terms_of(test)):
        cohort = without_task(cohort)
    model = study_model(cohort, test, **asked)  # type: ignore[arg-type]
    if set(model.cohort.subjects) <= set(cohort.subjects):
        cohort, parts = model.cohort, None
    else:  # The network is that of the whole runs, and the values are those of their conditions.
        cohort, parts = scans_of(cohort, model.cohort), model.cohort
    network = directed_network(cohort, alpha, lag=lag, parts=parts)
    correlations = network.by_subject["correlation"]
    communities = systems.correlation_communities(correlations, len(cohort.regions), seed)
    given = cohort.networks if networks is None else networks
    grouping = _networks(cohort.regions, given, communities)

    values = {name: own for name, own in network.by_subject.items() if own.size}
    for name in PAIRWISE:
        values[f"network {name}"] = systems.block_means(values[name], grouping, name == "lead")
    values = {name: model.responses(own) for name, own in values.items() if own.size}
    effects, detectable = pd.DataFrame(columns=_COLUMNS.split()), pd.Series(dtype=float)
    checked, held = model.for_artefacts(cohort) if model.compares else (model, ())
    if model.matrix and checked.matrix:
        draws = draw_rows(model.matrix, n_permutations, generator(seed))
        effects, detectable = all_effects(values, model.matrix, draws, alpha, component_p)
        again = effects
        if checked.covariates != model.covariates and (effects.p_fwe < alpha).any():
            again = all_effects(values, checked.matrix, draws, alpha, component_p)[0]
        effects = effects.join(_adjusted(effects, again)[(effects.p_fwe < alpha) & bool(held)])
        effects = effects.drop(columns="column").sort_values(["p_fwe", "p"], ignore_index=True)
    scans, stated = model.scan_differences(), effects[effects.p_fwe < alpha]
    notes = list(_doubts(model, scans, alpha, len(stated) > 0 and is_filtered(cohort)))
    if holds_task(cohort):
        notes.append(
            "The runs have events, and the response to them was left in. Regions that only respond "
            "to the same task then seem linked, and the quicker one leads. Set `regress_task`."
        )
    if model.compares and stated.empty and detectable.isna().all():
        notes.append("Too few people or families inform this test for it to find an effect.")
    for note in notes:
        caution(note)
    return NetworkComparison(
        network=network,
        cohort=cohort,
        design=model.design,
        effects=effects,
        stated=stated,
        model=model.words,
        notes=(*model.notes, *notes),
        adjusted_for=held,
        detectable=detectable,
        scans=scans,
        values=values,
        networks=grouping,
        communities=communities,
        study_model=model,
    )


def _networks(regions: list[str], given: Any, communities: Communities) -> pd.Series:
    if given is not None:
        if lacking := [region for region in regions if region not in given]:
            raise InputError(f"networks has no entry for {listing(lacking)}. Give one a region.")
        names = [str(given[region]) for region in regions]
    else:
        names = systems.named_networks(regions) or [
            f"community {m + 1}" for m in communities.modules
        ]
    return pd.Series(names, pd.Index(regions, name="region"), name="network")


def _adjusted(effects: pd.DataFrame, again: pd.DataFrame) -> pd.DataFrame:
    """Each test in the adjusted model. A component takes the best p of those that it overlaps."""
    keys = ["measure", "column"]
    found = effects[keys].merge(
        again.reindex(columns=[*keys, "effect", "p_fwe", "component"]), how="left"
    )
    for row in effects[effects.measure.str.endswith("component")].itertuples():
        inside = found[
            (effects.measure == row.measure.split()[0]) & (effects.component == row.component)
        ]
        later = again[(again.measure == row.measure) & again.component.isin(inside.component)]
        effect = np.nan if np.isnan(row.effect) else inside.effect.mean()
        found.loc[row.Index, ["effect", "p_fwe"]] = effect, later.p_fwe.to_numpy().min(initial=1)
    return pd.DataFrame({"effect_adjusted": found.effect, "p_adjusted": found.p_fwe})


def _doubts(model: StudyModel, scans: pd.DataFrame, alpha: float, is_blind: bool) -> Iterator[str]:
    """What besides the brain could explain an effect."""
    trs, term = model.design.tr, " and ".join(model.terms) or "the session"
    if trs.nunique() > 1:
        yield (
            f"The TR ranges from {trs.min():g} to {trs.max():g} s, so a lag is not the same time "
            "in every scan. The mean lead mixes those times."
        )
    harmless = list(model.covariates)
    if "trial_type" in model.terms:  # The design fixes their lengths, so a tiny difference passes.
        lengths = model.design.groupby("trial_type", observed=True).volumes.mean()
        harmless += ["volumes"] if lengths.min() > 0.75 * lengths.max() else []
    for name, p in scans.p[scans.p < alpha].drop(harmless, errors="ignore").items():
        yield f"{name} goes with {term} (p = {p:.2g}), which alone can change links and leads."
    if is_blind:
        yield (
            "The series are low-pass filtered, so their noise cannot be judged. Scans that are "
            "only noisier would give effects too. Use unfiltered series if you have them."
        )
