"""The parameters of the sampling chapter."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from gcbook.parameters.common import StudyParameters, with_default
from gcbook.settings import Names
from gcbook.study.options import SphereOptions

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        return [part for part in value.split(",") if part.strip()]
    return [value] if isinstance(value, int | float) else value


# The command line gives a list as "1,2", and a list of one as a number.
Numbers = Annotated[list[Annotated[float, Field(gt=0, le=30)]], BeforeValidator(_as_list)]


class ChapterParameters(StudyParameters, SphereOptions):
    """The paper removes each run's mean and drift, and nothing else."""

    headings: ClassVar = {"spheres": "Spheres", "trial_types": "This chapter"}

    confounds: Names = with_default("confounds", [])
    trial_types: Names | None = Field(
        None,
        description="The events whose response is estimated; the rest are modelled beside them. "
        "By default, all.",
    )
    slower_trs: Numbers | None = Field(
        None,
        description="Longer TRs in seconds to imitate by discarding volumes; each goes to the "
        "nearest multiple of your TR. By default 0.5, 1 and 2 s for a TR up to 0.25 s, and "
        "otherwise 2, 3 and 4 times the TR, up to 4 s.",
    )
    interpolate: bool = Field(
        True, description="Also test each slowed series after sinc interpolation to full length."
    )
    max_order: int = Field(20, ge=1, le=100, description="The highest order that BIC may choose.")
    surrogate: Literal["aaft", "phase", "shift"] = Field(
        "aaft", description="The kind of surrogate. Use phase for low-pass filtered data."
    )
    n_surrogates: int = Field(
        200, ge=20, le=100_000, description="Surrogates of each region of each subject."
    )
    n_control_surrogates: int = Field(
        100,
        ge=20,
        le=100_000,
        description="The most surrogates for the conditional, interpolated and other controls.",
    )
    conditional: bool = Field(True, description="Also condition each pair on all other regions.")
    alpha: float = Field(0.05, gt=0, lt=0.5, description="Significance level.")
    simulated_subjects: int = Field(
        23, ge=3, le=1000, description="Subjects in the simulation of the paper's study."
    )
    simulated_surrogates: int = Field(
        10, ge=10, le=100_000, description="Surrogates of each region of each simulated subject."
    )
    power_studies: int = Field(
        10, ge=1, le=10_000, description="Simulated studies behind each rate of the power analysis."
    )
    power_subjects: int = Field(12, ge=3, le=1000, description="Subjects in each of those studies.")
    power_runs: int = Field(1, ge=1, le=50, description="Their 240 s runs for each subject.")
    power_delays: Numbers = Field(
        [0.1, 0.4], min_length=1, max_length=5, description="Their neural delays in seconds."
    )
    power_noise: Numbers = Field(
        [0.1, 0.3, 1.0],
        min_length=1,
        max_length=5,
        description="Their thermal noise: its standard deviation over the peak of one response.",
    )

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse a TR that cannot be analysed, and a trial type that the events lack."""
        from gcbook.study.responses import require_trial_types  # these are slow to load
        from gcbook.study.sampling import sampling_steps

        for cohort in cohorts:
            sampling_steps(cohort, self.slower_trs)
            require_trial_types(cohort, self.trial_types)
