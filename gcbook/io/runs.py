"""One scan as found on disk, with the files that accompany it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

Kind = Literal["table", "volume", "surface"]


@dataclass(frozen=True, eq=False)
class Run:
    """One scan. `files` holds one file, or the left and the right hemisphere.

    `confounds` has one row a volume, and any motion under fMRIPrep's names, in mm and radians.
    `table` holds the series of a run that is a region table. `companions` are the other files
    that were read for this run.
    """

    subject: str
    files: tuple[Path, ...]
    kind: Kind
    n_volumes: int
    tr: float
    session: str | None = None
    is_mni: bool = False
    table: pd.DataFrame | None = None
    confounds: pd.DataFrame | None = None
    events: pd.DataFrame | None = None
    brain_mask: Path | None = None
    companions: tuple[Path, ...] = ()
    person: str | None = None  # if `subject` stands for one of this person's sessions

    @property
    def name(self) -> str:
        """The run as messages call it."""
        name = self.files[0].name
        return (
            name if (self.person or self.subject) in name else f"{name} of subject {self.subject}"
        )
