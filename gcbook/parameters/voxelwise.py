"""The parameters of the voxel-wise chapter."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from gcbook.errors import InputError
from gcbook.parameters.common import StudyParameters, with_default
from gcbook.settings import Name, Names, PathText

if TYPE_CHECKING:
    from gcbook.study.cohort import Cohort
    from gcbook.study.model import StudyModel


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        return [item.strip() for item in value.strip("[]()").split(",")]
    return [value] if isinstance(value, int) else value


_LIST = BeforeValidator(_as_list)


class ChapterParameters(StudyParameters):
    """Cleaning and analysis default to those of Wu et al. (2013b), but for the threshold."""

    headings: ClassVar = {
        "voxel_size": "Voxels and communities",
        "deconvolve": "The graph and its hubs",
        "benchmark_repeats": "Simulations",
    }

    smoothing_fwhm: float | None = with_default("smoothing_fwhm", 6.0)
    scrub_fd: float | None = with_default("scrub_fd", 0.5)
    censor: bool = with_default("censor", False)
    confounds: Names = with_default("confounds", ["motion", "csf", "white_matter", "global_signal"])
    high_pass: float | None = with_default("high_pass", 0.01)
    low_pass: float | None = with_default("low_pass", 0.08)
    voxel_size: float | None = Field(
        None,
        gt=0,
        description="Resample volumes to this size in mm. By default they keep their grid, unless "
        "it has over 100,000 voxels to analyse; then it is 3.",
    )
    mesh: Annotated[tuple[PathText, PathText], _LIST] | None = Field(
        None,
        description="Left and right surface files, for surface data that are not on fsaverage5.",
    )
    parcels: Annotated[list[Annotated[int, Field(ge=2, le=4096)]], _LIST] = Field(
        [512, 1024],
        description="Numbers of parcels to divide the atlas into. The communities of the largest "
        "number are conditioned on.",
    )
    louvain_runs: int = Field(
        100, ge=1, description="Louvain runs to take the best of. The paper has 10,000."
    )
    deconvolve: bool = Field(True, description="Remove each voxel's haemodynamic response first.")
    order: int = Field(1, ge=1, description="Number of lags.")
    exclude_driver: bool = Field(
        True, description="Leave the source out of its own mean (PCGC-t). False gives PCGC-ti."
    )
    n_conditioning: int = Field(10, ge=1, description="Number of most informative variables.")
    density: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="Keep this share of each subject's strongest links. It is 0.005 unless "
        "min_gc or alpha is given.",
    )
    min_gc: float | None = Field(
        None, gt=0, description="Instead keep links with GC above this. The paper has 0.3."
    )
    alpha: float | None = Field(
        None, gt=0, lt=1, description="Instead keep links whose uncorrected p is below this."
    )
    betweenness_sources: int | None = Field(
        500,
        ge=2,
        description="Sources sampled to estimate betweenness. None uses all, which is exact.",
    )
    covariates: Names | None = Field(
        None,
        description="Columns of the participants table to hold fixed when groups are compared; "
        "mean_fd is mean framewise displacement.",
    )
    cluster: Name | None = Field(
        None,
        description="The column that says who is related, such as a family's ID, when groups are "
        "compared.",
    )
    forming_p: float = Field(
        0.01,
        gt=0,
        lt=1,
        description="Neighbouring locations with p under this form the clusters that are tested "
        "by their size.",
    )
    n_permutations: int = Field(
        5000, ge=100, le=1_000_000, description="Permutations behind the family-wise p-values."
    )
    min_cluster: int | None = Field(
        None, ge=1, description="Smallest cluster of hubs. By default, 27 voxels or 9 vertices."
    )
    seed_centre: Annotated[tuple[float, float, float], _LIST] | None = Field(
        (0.0, 52.0, -6.0),
        description="Centre in mm of the seed region, by default in medial prefrontal cortex. "
        "None skips the seed maps.",
    )
    seed_radius: float = Field(3.0, gt=0, description="Radius of the seed region in mm.")
    benchmark_repeats: int = Field(
        100, ge=20, description="Repeats of the six-module benchmark. Fewer miss true links."
    )
    benchmark_volumes: int = Field(5000, ge=100, description="Length of each repeat.")
    reciprocal: bool = Field(
        True,
        description="Couple benchmark modules 4 and 5 both ways, as in the paper's equations. "
        "False follows its text.",
    )
    planted_subjects: int = Field(6, ge=2, description="Subjects in the simulated cohort.")
    planted_voxel_size: float = Field(
        6.0, ge=2, le=12, description="Voxel size of the simulated cohort in mm."
    )

    @model_validator(mode="after")
    def _check_one_threshold(self) -> Self:
        given = [name for name in ("density", "min_gc", "alpha") if getattr(self, name) is not None]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} each set the threshold. Give only one.")
        return self

    def require(self, *cohorts: "Cohort") -> None:
        """Refuse a subject too short for a source, a target and `n_conditioning` other series."""
        for cohort in cohorts:
            cohort.require_volumes(self.order, self.n_conditioning + 2)
        self.group_model(cohorts[0])

    def group_model(self, cohort: "Cohort") -> "StudyModel | None":
        """None without groups, or with too few subjects to compare them. The maps need neither."""
        from gcbook.study.model import study_model  # slow to load

        groups = cohort.participants.get(self.group_column)
        if groups is None or groups.nunique() < 2 or groups.isna().mean() >= 0.5:
            return None
        if groups.count() <= groups.nunique() + len(self.covariates or []):
            return None
        return study_model(cohort, covariates=self.covariates, cluster=self.cluster)
