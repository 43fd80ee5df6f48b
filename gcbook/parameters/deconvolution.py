"""The parameters of the deconvolution chapter."""

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gcbook.arguments import check_tr
from gcbook.errors import InputError
from gcbook.parameters.common import StudyParameters, with_default
from gcbook.settings import Name, Names, PathText
from gcbook.study.options import SphereOptions

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort


class OtherData(BaseModel):
    """A further data set, with what sets it apart from the first."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    data: PathText
    tr: float | None = None
    task: Name | None = None
    session: Name | None = None
    participants: PathText | None = None
    order: int | None = Field(None, ge=1)


class ChapterParameters(StudyParameters, SphereOptions):
    """The defaults are the paper's, but for the number of null graphs, which it does not give."""

    headings: ClassVar = {
        "spheres": "Spheres",
        "other_data": "Repetition times",
        "event_threshold": "Deconvolution",
        "voxel_maps": "Voxels and parcels",
        "order": "Networks",
        "alpha": "Tests",
    }

    confounds: Names = with_default("confounds", ["motion", "csf", "white_matter", "global_signal"])
    other_data: list[OtherData] = Field(
        [],
        description="One more data set for each further TR. Each entry has `data`, and may have "
        "its own `tr`, `task`, `session`, `participants` and `order`.",
    )
    decimation: list[Annotated[int, Field(ge=2)]] | None = Field(
        None,
        description="Also analyse every nth volume of the first data set, for each n listed. By "
        "default [2, 4] for the example data, and none for yours.",
    )
    event_threshold: float = Field(
        1.0, gt=0, description="Least height of a pseudo-event, in standard deviations."
    )
    lag_range: tuple[float, float] = Field(
        (0.0, 10.0), description="Shortest and longest lag from event to BOLD peak, in seconds."
    )
    oversampling: int = Field(1, ge=1, description="Lags are tried in steps of the TR over this.")
    noise_model: Literal["white", "ar1"] = Field(
        "white", description="The noise assumed when the HRF is fitted."
    )
    hrf_basis: Literal["canonical", "fir"] = Field(
        "canonical", description="The double gamma with two derivatives, or a free shape."
    )
    wiener: float | None = Field(
        None,
        gt=0,
        description="The Wiener filter's noise term, as a fraction of the HRF's mean power. By "
        "default, the fit's residual variance.",
    )
    voxel_maps: bool = Field(
        True, description="For images, also map the HRF of every voxel and analyse small parcels."
    )
    voxel_size: float | None = Field(
        None, gt=0, description="Voxel size in mm for those maps. By default, the images' own."
    )
    n_parcels: int = Field(1024, ge=2, le=4096, description="Number of those parcels.")
    order: int | None = Field(
        None, ge=1, description="Model order. By default, chosen for each TR by leave-one-out."
    )
    max_order: int = Field(5, ge=1, description="Highest order that leave-one-out tries.")
    n_conditioning: int = Field(
        10, ge=0, description="Number of informative regions that each link is conditioned on."
    )
    costs: list[Annotated[float, Field(gt=0, lt=1)]] = Field(
        [percent / 100 for percent in range(5, 15)],
        description="Shares of the possible edges that the graphs keep, in rising order.",
    )
    n_nulls: int = Field(20, ge=1, le=10_000, description="Null graphs for each graph.")
    alpha: float = Field(
        0.05, gt=0, lt=1, description="Significance level and false discovery rate."
    )
    n_simulated: int = Field(
        200, ge=20, le=5000, description="Simulated regions for each check on a known truth."
    )

    @model_validator(mode="after")
    def _check_data_and_costs(self) -> Self:
        if self.other_data and self.data is None:
            raise ValueError("other_data adds to data, which is not set. Give the first as data.")
        for entry in self.other_data:
            if entry.tr is not None:
                self.cleaning().check_band(check_tr(entry.tr))
        if len(self.costs) < 2 or self.costs != sorted(set(self.costs)):
            raise ValueError(f"costs must be two or more rising values, not {self.costs}.")
        return self

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse data sets that do not match, or that are too short or too slow at any TR."""
        from gcbook.hrf.deconvolution import check_runs  # these are slow to load
        from gcbook.study.data_sets import DataSet, by_tr

        orders = [self.order, *(entry.order or self.order for entry in self.other_data)]
        acquired = [DataSet(c, c, order=m) for c, m in zip(cohorts, orders, strict=False)]
        fit = (self.lag_range, self.oversampling, self.noise_model, self.hrf_basis)
        steps = [2, 4] if self.decimation is None and self.data is None else self.decimation
        for name, each in by_tr(acquired, steps or []).items():
            n_regions = min(self.n_conditioning + 2, len(each.cohort.regions))
            each.cohort.require_volumes(each.order or 1, n_regions)
            for subject, runs in each.cohort.series.items():
                try:
                    check_runs(runs, each.cohort.tr, *fit)
                except InputError as error:
                    raise InputError(f"Subject {subject} at {name}: {error}") from None
