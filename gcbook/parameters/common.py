"""The parameters that chapters share."""

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from gcbook.settings import PathText, Settings
from gcbook.study.options import StudyOptions

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort
    from gcbook.study.model import StudyModel


class Parameters(Settings):
    """What every chapter takes. Each chapter's `ChapterParameters` adds its own."""

    headings: ClassVar = {"output_dir": "The run"}

    output_dir: PathText | None = Field(
        None, description="Folder for the report and results; `gcbook run` sets it from `-o`."
    )
    overwrite: bool = Field(False, description="Replace earlier results in that folder.")
    simulations: bool = Field(True, description="Run the checks on simulated data.")
    full: bool = Field(False, description="Also use the example data that PyPI does not ship.")
    seed: int = Field(0, ge=0, description="Seed of all random work.")

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse data sets that the chapter cannot analyse with these parameters.

        `gcbook check` calls this too, on cohorts whose series have the right shape but no values.
        """

    def group_model(self, cohort: "Cohort") -> "StudyModel | None":
        """The model by which the chapter compares subjects, if it does."""
        return None


class StudyParameters(Parameters, StudyOptions):
    """What every chapter that runs on a study takes."""


def with_default(name: str, default: Any) -> Any:
    """A study parameter's description and limits with another default, for a subclass."""
    inherited = StudyParameters.model_fields[name]
    field = Field(default, description=inherited.description)
    field.metadata = list(inherited.metadata)
    return field
