"""A test of Granger causality that stays valid where filtering breaks the F-test."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcbook.arguments import check_choice, check_count
from gcbook.causality.results import LinkTests, link_frame
from gcbook.inference.surrogates.causality import CONDITIONING, SubjectModels
from gcbook.inference.surrogates.draws import SURROGATES
from gcbook.parallel import thread_map
from gcbook.series import Labels, as_series


@dataclass(frozen=True, repr=False, eq=False)
class SurrogateResult(LinkTests):
    """Granger causality with surrogate p-values. Each matrix is [source, target].

    Attributes
    ----------
    gc
        ln(RSS restricted / RSS full), at least 0; 0 on the diagonal.
    p
        Uncorrected, from 1 / (n_surrogates + 1) to 1; 1 on the diagonal.
    labels
        The variables' names, or their column numbers.
    order, n_surrogates, surrogate, conditioning
        The settings of the test.
    """

    gc: np.ndarray
    p: np.ndarray
    labels: Labels
    order: int
    n_surrogates: int
    surrogate: str
    conditioning: str

    def to_frame(self) -> pd.DataFrame:
        """One row a link: source, target, gc, p and p_fdr."""
        return link_frame(self.labels, gc=self.gc, p=self.p, p_fdr=self.p_fdr)

    def __repr__(self) -> str:
        n = len(self.labels)
        return (
            f"SurrogateResult({self.n_surrogates} {self.surrogate} surrogates, order {self.order}, "
            f"{n} variables; {int((self.p < 0.05).sum())} of {n * (n - 1)} links at uncorrected "
            "p < 0.05)"
        )


def surrogate_test(
    x: Any,
    order: int = 1,
    n_surrogates: int = 1000,
    seed: Any = None,
    *,
    surrogate: str = "phase",
    conditioning: str = "none",
    keep: Any = None,
) -> SurrogateResult:
    """Test each link against sources with the same dynamics and no tie to the target.

    The F-test assumes white residuals, and finds far too many links in band-passed data. This
    test compares each GC value with those of surrogate sources, and needs no such assumption.

    Parameters
    ----------
    x
        Time × variable: an array, a DataFrame or a list of runs.
    order
        The number of lags.
    n_surrogates
        Surrogates of each source. The smallest possible p is 1 / (n_surrogates + 1).
    seed
        Fixes the result, whatever the number of threads or the order of the columns.
    surrogate
        ``"phase"`` keeps each run's spectrum and draws new phases; where the run's ends would
        leak power into a filtered band, it tapers them first. ``"aaft"`` keeps the run's values
        exactly and its spectrum roughly (Theiler et al., 1992). ``"shift"`` rotates it by at
        least a tenth of its length. Those two add broadband power, so on filtered or
        interpolated data they find too many links at orders above about 2.
    conditioning
        ``"none"`` for pairwise GC, or ``"full"`` to condition on all other variables.
    keep
        One boolean a volume; no lag spans a censored one. Surrogates are drawn from a source
        whose censored volumes are bridged by straight lines.

    Returns
    -------
    SurrogateResult
        ``gc`` and ``p``, each [source, target].

    Notes
    -----
    The null hypothesis is that the source is unrelated to the target. A shared input seen
    through noise, or a slower vascular response, also rejects it: a small p does not show which
    region leads. Use :func:`direction_test` for that.

    Each variable is given a white noise floor of 1e-12 of its variance, which keeps high orders
    sound on interpolated data and is negligible otherwise.

    References
    ----------
    Theiler, Eubank, Longtin, Galdrikian and Farmer (1992), Physica D 58:77-94.
    """
    order = check_count(order, "order")
    n_surrogates = check_count(n_surrogates, "n_surrogates")
    check_choice(surrogate, "surrogate", tuple(SURROGATES))
    check_choice(conditioning, "conditioning", CONDITIONING)
    series = as_series(x, keep)
    models = SubjectModels(series, order, conditioning)
    gc, rngs = models.observed, models.source_streams(seed)

    def count(source: int) -> np.ndarray:
        null = models.null(source, surrogate, n_surrogates, rngs[source])
        return (null >= gc[source]).sum(axis=0)

    counts = np.array(thread_map(count, range(series.n_variables), "Surrogates"))
    p = surrogate_p(counts, n_surrogates)
    return SurrogateResult(gc, p, series.labels, order, n_surrogates, surrogate, conditioning)


def surrogate_p(as_large: np.ndarray, n_surrogates: int) -> np.ndarray:
    """The upper-tail p-value. The observation counts as one of the draws, so it is never zero."""
    return (1 + as_large) / (1 + n_surrogates)
