"""The parameters of the triple-network chapter. The defaults are those of Wei et al. (2016)."""

from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from gcbook.errors import InputError
from gcbook.parameters.common import StudyParameters, with_default
from gcbook.settings import Names, PathText
from gcbook.study.options import TRIPLE_NETWORK, Centres, SphereOptions

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort
    from gcbook.study.model import StudyModel


class ChapterParameters(StudyParameters, SphereOptions):
    """A study of one or two groups, its regions, and the tests to run."""

    headings: ClassVar = {"spheres": "Spheres", "groups": "Groups", "order": "Model and tests"}

    max_motion: float | None = with_default("max_motion", 2.0)
    drop_volumes: int = with_default("drop_volumes", 5)
    smoothing_fwhm: float | None = with_default("smoothing_fwhm", 8.0)
    confounds: Names = with_default("confounds", ["motion", "csf", "white_matter", "global_signal"])

    spheres: Centres | PathText = Field(
        TRIPLE_NETWORK, description=SphereOptions.model_fields["spheres"].description
    )
    groups: Names | None = Field(
        None,
        description="The one or two groups to analyse, the reference first. By default, all, in "
        "alphabetical order.",
    )
    covariates: Names | None = Field(
        None,
        description="Columns of the participants table for a second, adjusted comparison; "
        "mean_fd is mean framewise displacement.",
    )
    order: int | None = Field(
        None, ge=1, description="Lags in the model. By default, the lowest BIC over subjects."
    )
    max_order: int = Field(5, ge=1, description="The highest order that BIC may choose.")
    alpha: float = Field(0.05, gt=0, lt=1, description="False discovery rate over links.")
    n_boot: int = Field(
        1000,
        ge=2,
        le=1_000_000,
        description="Bootstrap repetitions. More are drawn if the correction needs them.",
    )
    n_permutations: int = Field(
        5000, ge=2, le=1_000_000, description="Permutations of the comparison with covariates."
    )
    deconvolve: bool = Field(True, description="Repeat the comparison on deconvolved series.")
    n_calibrations: int = Field(
        5,
        ge=0,
        description="Cohorts of unlinked series that check the bootstrap; 0 skips the check.",
    )
    n_simulations: int = Field(30, ge=3, description="Simulated data sets behind each rate.")

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse too many regions, or a subject of the chosen groups too short for their model."""
        from gcbook.causality.var import rows_needed  # these are slow to load
        from gcbook.inference.bootstrap import MOST_VARIABLES
        from gcbook.study.two_groups import choose_groups

        for cohort in cohorts:
            n_regions, order = len(cohort.regions), self.order or 1
            if n_regions > MOST_VARIABLES:
                raise InputError(
                    f"The study has {n_regions} regions, but this chapter fits one model of at "
                    f"most {MOST_VARIABLES}. Name those of your hypothesis in `regions`, or run "
                    "the network chapter."
                )
            usable = choose_groups(cohort, self.groups, self.covariates).usable_volumes(order)
            if usable.min() < (needed := rows_needed(n_regions, order)):
                raise InputError(
                    f"Subject {usable.idxmin()} has {usable.min()} usable volumes, but a model of "
                    f"{n_regions} regions at order {order} needs {needed}. Name fewer `regions`, "
                    "lower `order`, or list the subject in `exclude_subjects`."
                )

    def group_model(self, cohort: "Cohort") -> "StudyModel":
        from gcbook.study.model import study_model
        from gcbook.study.two_groups import choose_groups  # these are slow to load

        chosen = choose_groups(cohort, self.groups, self.covariates)
        names = list(chosen.by_group())
        return study_model(chosen, levels=names if names[1:] else None, covariates=self.covariates)
