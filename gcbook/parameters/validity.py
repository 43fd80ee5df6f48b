"""The validity chapter's parameters."""

from pydantic import Field

from gcbook.parameters.common import Parameters


class ChapterParameters(Parameters):
    """The size of the experiment. This chapter takes no data from the user."""

    n_subjects: int = Field(10, ge=5, le=200, description="Subjects in each simulated cohort.")
    n_cohorts: int = Field(12, ge=2, le=1000, description="Cohorts for each condition.")
    n_resamples: int = Field(
        59, ge=39, le=10_000, description="Surrogates or bootstrap repetitions for each test."
    )
    order: int = Field(2, ge=1, le=8, description="Lags in every lagged model.")
