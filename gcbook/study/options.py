"""The options that describe a study and its cleaning. Chapters take them as parameters."""

import re
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, WrapValidator, model_validator

from gcbook.arguments import check_tr
from gcbook.prepare.recipe import Cleaning
from gcbook.settings import Name, Names, PathText, Settings

# The regions of Wei et al. (2016), which an atlas or tables replace as a matter of course.
TRIPLE_NETWORK = {
    "rFIC": (39.0, 23.0, -4.0),
    "dACC": (6.0, 24.0, 32.0),
    "VMPFC": (-2.0, 38.0, -12.0),
    "PCC": (-6.0, -44.0, 34.0),
    "rDLPFC": (46.0, 20.0, 44.0),
    "rPPC": (52.0, -52.0, 50.0),
}
Centres = Annotated[dict[Name, tuple[float, float, float]], Field(min_length=2)]


def _name_or_path(value: Any, as_path: Any) -> Any:
    return value if isinstance(value, str) and re.fullmatch(r"[\w -]+", value) else as_path(value)


class SphereOptions(Settings):
    """What the chapters on regions pass to `load_study` by name, beside the study's options."""

    spheres: Centres | PathText | None = Field(
        None,
        description="Each region's centre in MNI mm, or a table with the columns name, x, y and z. "
        "For volume images, when no `atlas` is given.",
    )
    radius: float = Field(8.0, gt=0, le=50, description="Radius of the spheres in mm.")


class StudyOptions(Settings):
    """Where a study is and how to clean it. A chapter sets its paper's cleaning as defaults."""

    headings: ClassVar = {
        "data": "Your study",
        "mask": "Regions",
        "max_motion": "Cleaning",
        "scheduler": "Where subjects run",
    }

    data: PathText | None = Field(
        None,
        description="Your study: the output folder of fMRIPrep or another program, a table that "
        "lists subjects and files, a glob, a folder or one file.",
    )
    tr: float | None = Field(
        None, description="Repetition time in seconds. By default, from sidecars or headers."
    )
    participants: PathText | None = Field(
        None,
        description="Table of subjects, groups and covariates. By default, the study's "
        "participants.tsv.",
    )
    id_column: Name | None = Field(
        None, description="That table's column of subject IDs, if it has no usual name."
    )
    categorical: Names | None = Field(
        None, description="Its columns whose numbers stand for categories, beyond those like site."
    )
    group_column: Name | None = Field(
        "group", description="The column that holds each subject's group; null for no groups."
    )
    subjects: Names | None = Field(None, description="Subjects to analyse. By default, all.")
    exclude_subjects: Names | None = Field(None, description="Subjects to leave out.")
    task: Name | None = Field(None, description="BIDS task to analyse, if there are several.")
    session: Name | None = Field(
        None, description="BIDS session to analyse. By default, a subject's sessions are pooled."
    )
    space: Name | None = Field(
        None,
        description="BIDS space to analyse, if there are several, such as MNI152NLin2009cAsym. "
        "For other images, MNI declares that they are in MNI space.",
    )
    regions_in_rows: bool | None = Field(
        None, description="True if each row of a table is a region, false if it is a volume."
    )
    variable: Name | None = Field(
        None,
        description="The .mat or HDF5 variable or .xlsx sheet to read, if there are several "
        "(* is a wildcard).",
    )
    array_axes: Names | None = Field(
        None,
        description="The axes of a 3-D array, such as [time, region, subject] or [run, time, "
        "region]. The cells of a cell array are the axis subject or run.",
    )
    motion_format: Literal["spm", "fsl", "afni", "hcp"] | None = Field(
        None, description="The program that wrote the motion files, if their names do not tell."
    )
    mask: PathText | None = Field(
        None, description="Image of the voxels or vertices to use. By default, the brain."
    )
    atlas: Annotated[PathText, WrapValidator(_name_or_path)] | None = Field(
        None,
        description="A label image, 4-D probabilistic maps, or AAL-90, AAL-116, AAL2-94 or "
        "AAL2-120. It names and places the columns of tables. For MNI volumes, AAL-90 by default.",
    )
    region_names: PathText | None = Field(
        None,
        description="Table that names the atlas labels, or the columns of unnamed tables. It may "
        "have the columns x, y, z and network.",
    )
    regions: Names | None = Field(
        None,
        description="Regions to analyse, by name (* is a wildcard) or, if unnamed, by number "
        "from 1.",
    )
    exclude_regions: Names | None = Field(None, description="Regions or columns to leave out.")
    max_motion: float | None = Field(
        None,
        gt=0,
        description="Leave out runs that move further than this from their first volume, in mm "
        "or degrees.",
    )
    drop_volumes: int = Field(0, ge=0, description="Volumes to drop from the start of each run.")
    smoothing_fwhm: float | None = Field(
        None, ge=0, description="Width in mm of the Gaussian that smooths volume images."
    )
    scrub_fd: float | None = Field(
        None,
        gt=0,
        description="Interpolate over volumes whose framewise displacement exceeds this, in mm.",
    )
    head_radius: float = Field(
        50.0,
        gt=0,
        le=200,
        description="Radius in mm at which rotations count towards that displacement. Lower it "
        "for infants and animals.",
    )
    censor: bool = Field(
        True, description="Also leave the scrubbed volumes out of the lagged regressions."
    )
    confounds: Names = Field(
        ["motion", "csf", "white_matter"],
        description="Signals to regress out: motion, csf, white_matter and global_signal where "
        "they are available, and any column of the confounds files (* is a wildcard).",
    )
    denoised: bool | None = Field(
        None,
        description="True if motion, csf and white_matter were regressed out before, and false if "
        "nothing was. By default, what the data set says of itself.",
    )
    regress_task: bool = Field(
        False, description="Also regress out the mean response to each run's events, of any shape."
    )
    detrend: bool = Field(True, description="Remove each run's linear trend.")
    high_pass: float | None = Field(None, gt=0, description="High-pass cut-off in Hz.")
    low_pass: float | None = Field(
        None, gt=0, description="Low-pass cut-off in Hz. Low-pass filtering invalidates F-tests."
    )
    control: Literal["noise", "no_lags", "reversed"] | None = Field(
        None,
        description="Analyse a control in place of the data: white noise, copies that keep each "
        "spectrum and correlation but no lag, or the runs played backwards.",
    )
    scheduler: str | None = Field(
        None, description="Address of a Dask scheduler that runs the subjects' images."
    )
    jobs: int = Field(1, ge=1, description="Subjects to run at once, if there is no scheduler.")
    seed: int = Field(0, ge=0, description="Seed of all random work.")

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        if self.tr is not None:
            check_tr(self.tr)
        self.cleaning().check_band(self.tr)
        if self.array_axes and sorted(self.array_axes) not in (
            ["region", s, "time"] for s in ("run", "subject")
        ):
            raise ValueError(
                "array_axes must list time, region, and subject or run, in the file's order."
            )
        return self

    def cleaning(self) -> Cleaning:
        """The cleaning that these options ask for."""
        return Cleaning(
            drop_volumes=self.drop_volumes,
            smoothing_fwhm=self.smoothing_fwhm or None,
            scrub_fd=self.scrub_fd,
            censor=self.censor,
            confounds=tuple(self.confounds),
            regress_task=self.regress_task,
            detrend=self.detrend,
            high_pass=self.high_pass,
            low_pass=self.low_pass,
            control=(self.control, self.seed) if self.control else None,
        )
