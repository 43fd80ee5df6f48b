"""What the program that made a run did to its volumes: censored them, or joined several runs."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import reading
from gcbook.io.layouts.bids import Companions
from gcbook.io.tables.text import read_text

_HCP_RUN = 1200  # volumes


@dataclass(frozen=True, eq=False)
class Upstream:
    """`usable` flags each scanned volume. Each run but the first begins at one of `cuts`.

    `n_dummies` volumes were removed from the start, and are not counted.
    """

    usable: np.ndarray | None = None
    cuts: tuple[int, ...] = ()
    files: tuple[Path, ...] = ()
    denoised_by: str | None = None
    n_dummies: int = 0

    def rows(self, n_stored: int, path: Path) -> np.ndarray:
        """Each scanned volume's place in the file, or −1 if it was deleted."""
        if self.usable is None or len(self.usable) == n_stored:
            return np.arange(n_stored)
        if self.usable.sum() != n_stored:
            raise InputError(
                f"{self.files[0]} lists {len(self.usable)} volumes, of which {self.usable.sum()} "
                f"are kept, but {path} has {n_stored}. Give both from the same processing."
            )
        return np.where(self.usable, np.cumsum(self.usable) - 1, -1)


def read_upstream(path: Path, n_stored: int, companions: Companions) -> Upstream:
    if outliers := companions.outliers(path):
        return _xcp_d(path, outliers, companions)
    if (path.parent / "dfile_rall.1D").is_file() and not re.search(r"\.r\d+\.", path.name):
        return _afni_proc(path)
    if re.search(r"HCP\w*_ts\d$", path.parent.name) and n_stored % _HCP_RUN == 0:
        return Upstream(cuts=tuple(range(_HCP_RUN, n_stored, _HCP_RUN)))
    return Upstream()


def _xcp_d(path: Path, outliers: Path, companions: Companions) -> Upstream:
    flags = _numbers(outliers, header=1)
    # XCP-D drops dummy scans from all its files, and fMRIPrep from none.
    before = companions.fmriprep_confounds(path)
    n_dummies = max(len(_lines(before)) - 1 - len(flags), 0) if before else 0
    return Upstream(flags[:, 0] == 0, (), (outliers,), "XCP-D", n_dummies)


def _afni_proc(path: Path) -> Upstream:
    folder = path.parent
    patterns = "censor_*_combined_3.1D", "censor_*_combined_2.1D", "motion_*_censor.1D"
    files = [file for p in (*patterns, "outcount_*_censor.1D") for file in folder.glob(p)][:1]
    usable = _numbers(files[0])[:, 0] != 0 if files else None
    design, motion = folder / "X.xmat.1D", sorted(folder.glob("dfile.r[0-9]*.1D"))
    if design.is_file() and (starts := re.search(r'RunStart = "([\d,]+)"', read_text(design))):
        cuts, files = list(map(int, starts[1].split(",")))[1:], [*files, design]
    else:
        cuts, files = np.cumsum([len(_numbers(m)) for m in motion])[:-1].tolist(), files + motion
    is_residual = path.name.startswith("errts")
    return Upstream(usable, tuple(cuts), tuple(files), "afni_proc.py" if is_residual else None)


def _lines(path: Path) -> list[str]:
    return read_text(path).strip().splitlines()


def _numbers(path: Path, header: int = 0) -> np.ndarray:
    with reading(path, "columns of numbers"):
        return np.loadtxt(_lines(path)[header:], ndmin=2)
