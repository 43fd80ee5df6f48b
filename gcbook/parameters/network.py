"""The parameters of the network chapter."""

import re
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from gcbook.memory import check_room
from gcbook.parameters.common import StudyParameters
from gcbook.settings import Name, Names
from gcbook.study.options import SphereOptions

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort
    from gcbook.study.model import StudyModel


class ChapterParameters(StudyParameters, SphereOptions):
    """A study of any design, and the one term of it to test."""

    headings: ClassVar = {"test": "Design", "alpha": "Tests", "spheres": "Spheres"}

    test: Name | None = Field(
        None,
        description="What to test: a column of the participants table, session, task, or the "
        "events' trial_type. Text is compared level by level, and numbers give a slope. Two, as in "
        "group:age, test their interaction. By default, the groups, if any.",
    )
    levels: Names | None = Field(
        None,
        min_length=2,
        description="The levels of `test` to keep, the reference first. By default, all, sorted.",
    )
    covariates: Names | None = Field(
        None,
        description="Columns to adjust for, such as age or site. gcbook adds mean_fd (motion), "
        "noise, volumes and tr to the table.",
    )
    change: Names | None = Field(
        None,
        min_length=2,
        max_length=2,
        description="Two sessions. Each person's second minus first is then what is analysed.",
    )
    cluster: Name | None = Field(
        None,
        description="The column that says who is related, such as a family's ID. Relatives then "
        "do not count as independent.",
    )
    split_sessions: bool = Field(
        False,
        description="Keep sessions apart, to test a column that differs between them. Naming "
        "session above, or giving `change`, does this too.",
    )
    split_tasks: bool = Field(
        False, description="Read every task, and keep them apart. Naming task above does this too."
    )
    alpha: float = Field(
        0.05,
        gt=0,
        lt=1,
        description="False discovery rate of leads and arrows, and family-wise rate of effects.",
    )
    lag: int = Field(1, ge=1, description="Lag of the leads, in volumes.")
    component_p: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="Adds the network-based statistic: pairs with p under this, such as 0.01, form "
        "components, which are tested by their size.",
    )
    n_permutations: int = Field(
        5000, ge=100, le=1_000_000, description="Permutations behind the family-wise p-values."
    )
    n_simulations: int = Field(5, ge=2, description="Simulated studies behind each rate.")

    @model_validator(mode="after")
    def _split_where_needed(self) -> Self:
        tested = re.split(r"\s*[:*×]\s*", (self.test or "").casefold())
        named = [*tested, *map(str.casefold, self.covariates or [])]
        implied = {
            "split_sessions": self.change or "session" in named,
            "split_tasks": "task" in named,
            "regress_task": "task" in tested or "trial_type" in tested,
        }
        for name in filter(implied.get, implied):
            object.__setattr__(self, name, True)
        return self

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse a design that cannot be fitted, too few volumes, or too little memory."""
        for cohort in cohorts:
            analysed = self.group_model(cohort).cohort
            analysed.require_volumes(self.lag, 1)
            check_room(len(analysed), len(analysed.regions))

    def group_model(self, cohort: "Cohort") -> "StudyModel":
        from gcbook.study.model import study_model  # slow to load

        asked = self.model_dump(include={"test", "levels", "covariates", "change", "cluster"})
        return study_model(cohort, **asked)
