"""The parameters of the network chapter."""

from typing import ClassVar

from pydantic import Field

from gcbook.parameters.common import StudyParameters
from gcbook.validation import Name, Names


class ChapterParameters(StudyParameters):
    """A study of any design, and the one term of it to test."""

    headings: ClassVar = {"test": "Design", "alpha": "Tests"}

    test: Name | None = Field(
        None,
        description="What to test: a column of the participants table, or session. Text is "
        "compared level by level, and numbers give a slope. By default, the groups, if any.",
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
    split_sessions: bool = Field(
        False,
        description="Keep sessions apart, to test a column that differs between them. Naming "
        "session above, or giving `change`, does this too.",
    )
    alpha: float = Field(
        0.05,
        gt=0,
        lt=1,
        description="False discovery rate of leads and arrows, and family-wise rate of effects.",
    )
    lag: int = Field(1, ge=1, description="Lag of the leads, in volumes.")
    n_permutations: int = Field(
        5000, ge=100, le=1_000_000, description="Permutations behind the family-wise p-values."
    )
    n_simulations: int = Field(5, ge=2, description="Simulated studies behind each rate.")
