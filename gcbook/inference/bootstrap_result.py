"""The result of the group bootstrap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gcbook.causality.results import link_frame
from gcbook.series import Labels


@dataclass(frozen=True, repr=False, eq=False)
class BootstrapResult:
    """One group's directed graph. Matrices are [source, target], with frequency first.

    Attributes
    ----------
    partial_gc, pdc
        Medians across subjects of partial GC, and of the PDC of standardised series.
    partial_gc_threshold, pdc_threshold
        What each median must exceed, corrected for the false discovery rate over links.
        Infinite on the diagonal, and where there are too few repetitions.
    p_time, p_frequency
        Each link's uncorrected p-value in either domain; the second covers all frequencies.
    difference, p_difference
        The median influence difference, and the uncorrected p-value that its mean is above 0.
    dominant
        Significant links that are also significantly stronger than their reverse.
    unstable
        The number of subjects whose null model of the link was unstable and had to be shrunk.
    freqs
        In Hz.
    labels
        The variables' names, or their column numbers.
    """

    partial_gc: np.ndarray
    partial_gc_threshold: np.ndarray
    p_time: np.ndarray
    pdc: np.ndarray
    pdc_threshold: np.ndarray
    p_frequency: np.ndarray
    difference: np.ndarray
    p_difference: np.ndarray
    dominant: np.ndarray
    unstable: np.ndarray
    freqs: np.ndarray
    labels: Labels

    @property
    def significant_time(self) -> np.ndarray:
        """Links whose partial GC exceeds its threshold."""
        return self.partial_gc > self.partial_gc_threshold

    @property
    def significant_frequency(self) -> np.ndarray:
        """Links whose PDC exceeds its threshold at some frequency."""
        return np.any(self.pdc > self.pdc_threshold, axis=0)

    @property
    def significant(self) -> np.ndarray:
        """Links that are significant in both domains."""
        return self.significant_time & self.significant_frequency

    @property
    def bands(self) -> np.ndarray:
        """For each link, a list of the (lowest, highest) Hz between which PDC is significant."""
        return frequency_bands(self.freqs, self.pdc > self.pdc_threshold)

    def by_domain(self, uncorrected: float | None = None) -> dict[str, np.ndarray]:
        """The links that pass in Time, Frequency and Both: corrected, or at p ≤ `uncorrected`."""
        time, frequency = self.significant_time, self.significant_frequency
        if uncorrected is not None:
            time, frequency = self.p_time <= uncorrected, self.p_frequency <= uncorrected
        return {"Time": time, "Frequency": frequency, "Both": time & frequency}

    def to_frame(self) -> pd.DataFrame:
        """One row a link, with its values, p-values, verdicts and bands."""
        return link_frame(
            self.labels,
            partial_gc=self.partial_gc,
            partial_gc_threshold=self.partial_gc_threshold,
            p_time=self.p_time,
            peak_pdc=self.pdc.max(axis=0),
            p_frequency=self.p_frequency,
            bands_hz=band_text(self.bands),
            difference=self.difference,
            p_difference=self.p_difference,
            significant_time=self.significant_time,
            significant_frequency=self.significant_frequency,
            significant=self.significant,
            dominant=self.dominant,
            unstable=self.unstable,
        )

    def __repr__(self) -> str:
        n = len(self.labels)
        return (
            f"BootstrapResult({n} variables; {self.significant.sum()} of {n * (n - 1)} links "
            f"significant in both domains, {self.dominant.sum()} dominant)"
        )


def frequency_bands(freqs: np.ndarray, flagged: np.ndarray) -> np.ndarray:
    """Turn (frequency, source, target) flags into a matrix of lists of (lowest, highest) Hz."""
    bands = np.empty(flagged.shape[1:], dtype=object)
    for source, target in np.ndindex(bands.shape):
        edges = np.flatnonzero(np.diff(flagged[:, source, target], prepend=False, append=False))
        bands[source, target] = [
            (float(freqs[first]), float(freqs[after - 1])) for first, after in edges.reshape(-1, 2)
        ]
    return bands


def band_text(bands: np.ndarray) -> np.ndarray:
    """Write each entry of a matrix of bands as text, such as "0–0.085, 0.12–0.167"."""
    texts = [", ".join(f"{low:.3g}–{high:.3g}" for low, high in entry) for entry in bands.flat]
    return np.array(texts, dtype=object).reshape(bands.shape)
