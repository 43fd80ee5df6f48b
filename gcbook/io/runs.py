"""One scan as found on disk, with the files that accompany it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

Kind = Literal["table", "volume", "surface"]


@dataclass(frozen=True, eq=False)
class Part:
    """The region series of one run, as a file holds them. Missing values are NaN.

    `place` is its index in a cell array or 3-D array, and `subject` the name that the file gives.
    `chosen` flags the volumes that belong to the file's condition, if not all do.
    """

    table: pd.DataFrame
    positions: pd.DataFrame | None = None
    session: str | None = None
    place: tuple[int, ...] = ()
    subject: str | None = None
    chosen: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Run:
    """One scan. `files` holds one file, or the left and the right hemisphere.

    `confounds` has one row a volume, and any motion under fMRIPrep's names, in mm and radians.
    `table` holds the series of a run that is a region table. `companions` are the other files
    that were read for this run.

    Volumes are counted as they were scanned, with those that an earlier program deleted. `usable`
    is false for the ones it deleted, blanked or censored. `rows` gives each volume's place in the
    images, or −1, unless that is simply its number.
    """

    subject: str
    files: tuple[Path, ...]
    kind: Kind
    n_volumes: int
    tr: float
    session: str | None = None
    task: str | None = None
    is_mni: bool = False
    table: pd.DataFrame | None = None
    confounds: pd.DataFrame | None = None
    events: pd.DataFrame | None = None
    brain_mask: Path | None = None
    companions: tuple[Path, ...] = ()
    person: str | None = None  # if `subject` stands for one of this person's sessions or tasks
    part: str = ""  # which of its file's runs this is
    usable: np.ndarray | None = None
    rows: np.ndarray | None = None
    positions: pd.DataFrame | None = None
    made_by: str | None = None  # the last program that is known to have worked on it
    removed: tuple[str, ...] = ()  # the standard confounds that were regressed out before
    head_radius: float = 50.0  # mm
    events_problem: str | None = None  # why its events cannot be used

    def take_table(self) -> pd.DataFrame:
        """Hand `table` over, so that a study's raw series are freed as they are cleaned."""
        table = self.table
        object.__setattr__(self, "table", None)
        return table

    @property
    def has_events(self) -> bool:
        """False too for an events file with only a header, as runs of rest often have."""
        return self.events is not None and len(self.events) > 0

    @property
    def name(self) -> str:
        """The run as messages call it."""
        name = self.files[0].name + (f" ({self.part})" if self.part else "")
        return (
            name if (self.person or self.subject) in name else f"{name} of subject {self.subject}"
        )
