"""Test a model at every link, pair, region and network, under one family-wise level."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gcbook.inference import permutation
from gcbook.inference.components import edge_joints
from gcbook.inference.linear import fitted
from gcbook.inference.model_matrix import ModelMatrix

PAIRWISE = ("correlation", "lead")  # the measures that every pair has
_NUMBERS = ["effect", "low", "high", "statistic", "p", "p_fdr", "p_fwe"]


def all_effects(
    values: Mapping[str, pd.DataFrame],
    matrix: ModelMatrix,
    draws: np.ndarray,
    alpha: float,
    component_p: float | None,
) -> tuple[pd.DataFrame, pd.Series]:
    """One row a test, and by measure the effect that one of its tests has 80% power to find."""
    tables, families, scans, tested = {}, {}, {}, {}
    for measure, own in values.items():
        y, found, varies = fitted(own.to_numpy(), matrix)
        names = own.columns.to_frame(index=False).rename(columns={0: "source"})
        table = tables[measure] = names.join(pd.DataFrame(found.T, columns=_NUMBERS))
        if not varies.any():
            continue
        joints = None
        if component_p and measure in PAIRWISE:
            joints = edge_joints(*own.columns.codes)[varies]
        scan = permutation.scan(y, matrix, draws, joints, component_p or 0.5, measure != "lead")
        scans[measure], families[measure], tested[measure] = scan, scan.single, varies
        if measure in PAIRWISE and len(table) > 1:
            name, whole = f"whole {measure}", scan.whole
            families[name] = whole
            tables[name] = pd.DataFrame({"statistic": whole.observed, "p": whole.p(whole.observed)})
        if joints is not None:
            table.loc[varies, "component"] = np.where(scan.labels > 0, scan.labels, np.nan)
            families[f"{measure} component"] = scan.components
            tables[f"{measure} component"] = _components(table, scan.components, measure != "lead")
    for name, p in (permutation.joint_p(families) if families else {}).items():
        tables[name].loc[tested.get(name, slice(None)), "p_fwe"] = p
    effects = pd.concat({k: t for k, t in tables.items() if len(t)}, names=["measure", "column"])
    columns = ["source", "target", *_NUMBERS, *(["component"] if component_p else [])]
    detectable = {
        name: permutation.detectable(families, name, scan, matrix.dof, alpha)
        for name, scan in scans.items()
    }
    return effects.reindex(columns=columns).reset_index(), pd.Series(detectable, dtype=float)


def _components(pairs: pd.DataFrame, family: permutation.Family, signed: bool) -> pd.DataFrame:
    """One row a component: its number of pairs, and their mean effect if that has a sign."""
    effect: Any = pairs.groupby("component").effect.mean().to_numpy() if signed else np.nan
    sizes = family.observed
    columns = {"effect": effect, "statistic": sizes, "p": family.p(sizes), "p_fwe": 1.0}
    return pd.DataFrame(columns | {"component": np.arange(1.0, len(sizes) + 1)})
