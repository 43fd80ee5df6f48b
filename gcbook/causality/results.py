"""The result of a Granger analysis, and the link table that results share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gcbook.causality.lagged import f_test
from gcbook.series import Labels


def link_frame(labels: Sequence[Hashable], **matrices: np.ndarray) -> pd.DataFrame:
    """One row a link, with `source`, `target` and a column for each [source, target] matrix."""
    source, target = np.nonzero(~np.eye(len(labels), dtype=bool))
    names = pd.Index(labels, tupleize_cols=False)
    columns = {name: matrix[source, target] for name, matrix in matrices.items()}
    return pd.DataFrame({"source": names[source], "target": names[target], **columns})


def fdr(p: np.ndarray, axis: int | None = None) -> np.ndarray:
    """Benjamini-Hochberg adjusted p-values, over the whole array or along one axis."""
    from scipy.stats import false_discovery_control  # slow to load

    p = np.asarray(p, dtype=float)
    return false_discovery_control(p, axis=axis).reshape(p.shape)


def link_fdr(p: np.ndarray) -> np.ndarray:
    """Adjust the off-diagonal p-values of a [source, target] matrix; the diagonal is 1."""
    links = ~np.eye(len(p), dtype=bool)
    adjusted = np.ones(p.shape)
    adjusted[links] = fdr(p[links])
    return adjusted


class LinkTests:
    """A result with an uncorrected p-value for each link."""

    p: np.ndarray

    @property
    def p_fdr(self) -> np.ndarray:
        """p adjusted for the false discovery rate over all links (Benjamini-Hochberg)."""
        return link_fdr(self.p)


@dataclass(frozen=True, repr=False, eq=False)
class GrangerResult(LinkTests):
    """Granger causality of every ordered pair. Each matrix is [source, target].

    Attributes
    ----------
    gc
        ln(RSS restricted / RSS full), at least 0; 0 on the diagonal.
    f, p
        The F statistic and its uncorrected p-value; p is 1 on the diagonal.
    labels
        The variables' names, or their column numbers.
    order
        The number of lags.
    method
        What was conditioned on, in words.
    test
        "f", or "effective" if `f` and `p` are on each pair's effective degrees of freedom.
    """

    gc: np.ndarray
    f: np.ndarray
    p: np.ndarray
    labels: Labels
    order: int
    method: str
    test: str = "f"

    def to_frame(self) -> pd.DataFrame:
        """One row a link: source, target, gc, f, p and p_fdr."""
        return link_frame(self.labels, gc=self.gc, f=self.f, p=self.p, p_fdr=self.p_fdr)

    def __repr__(self) -> str:
        n = len(self.labels)
        return (
            f"GrangerResult({self.method}, order {self.order}, {n} variables; "
            f"{int((self.p < 0.05).sum())} of {n * (n - 1)} links at uncorrected p < 0.05)"
        )


def tested(
    gc: np.ndarray, dof: int | np.ndarray, labels: Labels, order: int, method: str, test: str
) -> GrangerResult:
    """Attach F-tests to a matrix of GC values, whose diagonal is set to zero in place."""
    np.fill_diagonal(gc, 0)
    return GrangerResult(gc, *f_test(gc, order, dof), labels, order, method, test)
