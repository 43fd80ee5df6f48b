"""The choices that define how a run is cleaned."""

from dataclasses import dataclass

from gcbook.errors import InputError


@dataclass(frozen=True)
class Cleaning:
    """The steps to apply to a run, in the order they run. The default only removes the mean.

    Widths and displacements are in mm, and cut-offs in Hz. `control` is the kind and the seed of
    the series that replace the data, if any do.
    """

    drop_volumes: int = 0
    smoothing_fwhm: float | None = None
    scrub_fd: float | None = None
    censor: bool = True
    detrend: bool = False
    high_pass: float | None = None
    low_pass: float | None = None
    confounds: tuple[str, ...] = ()
    regress_task: bool = False
    control: tuple[str, int] | None = None

    def check_band(self, tr: float | None) -> None:
        """Refuse an empty pass band, or a cut-off that this repetition time cannot resolve."""
        if self.high_pass and self.low_pass and self.high_pass >= self.low_pass:
            raise InputError(
                f"high_pass ({self.high_pass:g} Hz) must be below low_pass ({self.low_pass:g} Hz): "
                "the band between them is kept. Swap them."
            )
        for name, cutoff in ("high_pass", self.high_pass), ("low_pass", self.low_pass):
            if tr and cutoff and cutoff >= 0.5 / tr:
                raise InputError(
                    f"{name} is {cutoff:g} Hz, but a TR of {tr:g} s only holds frequencies below "
                    f"{0.5 / tr:.3g} Hz. Give a lower cut-off, in Hz and not in seconds."
                )
