"""What earlier programs did to a run: removed confounds, censored volumes, or joined runs."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gcbook.errors import InputError
from gcbook.io.files import caution
from gcbook.io.layouts.bids import Companions, dataset_root, entities, read_json
from gcbook.io.tables.censoring import read_kept
from gcbook.io.tables.text import read_text

# What a denoising program is taken to have removed, unless it left a record.
USUALLY_REMOVED = ("motion", "csf", "white_matter")
# How each confound shows in a list of regressors, or in the name of one of XCP-D's strategies.
_SIGNS = {
    "motion": "trans_|rot_|aroma|acompcor|(24|27|36)P",
    "csf": "csf|comp_?cor|^aroma(_gsr)?$|(27|36)P",
    "white_matter": "white_matter|comp_?cor|^aroma(_gsr)?$|(27|36)P",
    "global_signal": "global_signal|gsr|(27|36)P",
}
_XCP_D_NAME = re.compile(r"_(stat-mean|desc-denoised\w*|(atlas|seg)-[^_]+)_")
_HCP_RUN = 1200  # volumes
_AFNI_RECORDS = "censor_*_combined_3", "censor_*_combined_2", "motion_*_censor", "outcount_*_censor"
_RECORD = r"(?i)(censor|tmask|scrub|sample_?mask|outlier).*\.(txt|[ct]sv|1d|npy|mat)$"
_DUMMIES = "NumberOfVolumesDiscardedByNonsteadyStatesDetector", "DummyScans"

# A file of flags, and whether it marks the kept volumes or the censored ones.
Record = tuple[Path, bool]


@dataclass(frozen=True, eq=False)
class Upstream:
    """For each scanned volume, whether it is `usable`, and its place in the file (−1 if deleted).

    Each run but the first begins at one of `cuts`.
    """

    usable: np.ndarray
    rows: np.ndarray
    cuts: list[int]
    files: list[Path]


def read_history(
    path: Path, sidecar: dict[str, Any], companions: Companions
) -> tuple[str | None, tuple[str, ...]]:
    """The last program, if it is known, and the standard confounds that are gone."""
    program = _generated_by(path, companions)
    if _XCP_D_NAME.search(path.name) and companions.beside(path, "motion|outliers"):
        program = program or "XCP-D"
    elif path.name.startswith("errts") and (path.parent / "dfile_rall.1D").is_file():
        program = "afni_proc.py"
    record = sidecar.get("ConfoundRegressors", sidecar.get("NuisanceParameters"))
    if program == "XCP-D" and (design := companions.beside(path, "design")):
        record = read_text(design).partition("\n")[0]
    if record in (None, "custom"):
        return program, USUALLY_REMOVED if program in ("XCP-D", "afni_proc.py") else ()
    return program, tuple(name for name, sign in _SIGNS.items() if re.search(sign, str(record)))


def _generated_by(path: Path, companions: Companions) -> str | None:
    """From the nearest description of the data set. tedana puts a prefix before that name."""
    root, name = dataset_root(path), "dataset_description.json"
    for folder in path.relative_to(root).parents:
        for file in companions.files(root / folder, entities(path).get("sub"), name):
            if path.name.startswith(file.name.removesuffix(name)):
                with suppress(InputError, LookupError, TypeError):
                    names = [str(step["Name"]) for step in read_json(file)["GeneratedBy"]]
                    return "XCP-D" if re.search("(?i)xcp.?d", " ".join(names)) else names[0]
    return None


def read_upstream(
    path: Path, lengths: list[int], record: Record | None, companions: Companions
) -> Upstream:
    """For a file that holds tables or images of these `lengths`."""
    n_stored, folder = sum(lengths), path.parent
    is_afni = (folder / "dfile_rall.1D").is_file() and not re.search(r"\.r\d+\.", path.name)
    found = [file for name in _AFNI_RECORDS * is_afni for file in folder.glob(f"{name}.1D")]
    if folder.parent.name == "cleaned_timeseries":  # RABIES
        found += (folder.parents[1] / "frame_censoring_mask" / folder.name).glob("*_mask.csv")
    if outliers := companions.beside(path, "outliers"):  # XCP-D
        record = record or (outliers, False)
    record = record or ((found[0], True) if found else None)
    usable = read_kept(*record, n_stored) if record else np.ones(n_stored, bool)
    is_stored = usable | (len(usable) == n_stored)
    cuts = np.flatnonzero(is_stored)[np.cumsum(lengths)[:-1]].tolist()
    files: list[Path] = []
    if is_afni and not cuts:
        cuts, files = _afni_runs(folder)
    elif re.search(r"HCP\w*_ts\d$", folder.name) and n_stored % _HCP_RUN == 0:
        cuts = list(range(_HCP_RUN, n_stored, _HCP_RUN))
    rows = np.where(is_stored, np.cumsum(is_stored) - 1, -1)
    return Upstream(usable, rows, cuts, [record[0], *files] if record else files)


def check_deleted(path: Path, sidecar: dict[str, Any], companions: Companions) -> None:
    """Warn of signs that volumes are gone from a run that has no record of them."""
    signs = [
        f"Its sidecar's {key} is {value}"
        for key, value in sidecar.items()
        if re.search("(?i)scrub|censor", key) and type(value) is int and value > 0
    ]
    if "_outliers.tsv" in str(sidecar.get("Sources")):
        signs.append("Its sidecar names an _outliers.tsv that is not there")
    if path not in (found := companions.files(path.parent, entities(path).get("sub"), _RECORD)):
        signs += [f"{file.name} lies beside it, and is not used" for file in found]
    if signs:
        caution(
            f"{signs[0]}. If volumes were deleted or censored, lags cross the gaps. Name each "
            "run's record of them in a table of files, in a column kept or censored."
        )


def dummy_scans(
    path: Path, n_volumes: int, program: str | None, sidecar: dict[str, Any], companions: Companions
) -> int:
    """The volumes that were removed from the start of a run, and that no other record counts."""
    if program != "XCP-D":
        return next((sidecar[key] for key in _DUMMIES if type(sidecar.get(key)) is int), 0)
    # XCP-D drops dummy scans from all its files, and fMRIPrep from none.
    if before := companions.fmriprep_confounds(path):
        return max(_n_lines(before) - 1 - n_volumes, 0)
    caution(
        "Any dummy scans that XCP-D dropped could not be counted, so the events may be placed too "
        "late. Put fMRIPrep's folder beside XCP-D's, under the name fmriprep."
    )
    return 0


def _afni_runs(folder: Path) -> tuple[list[int], list[Path]]:
    design, motion = folder / "X.xmat.1D", sorted(folder.glob("dfile.r[0-9]*.1D"))
    if design.is_file() and (starts := re.search(r'RunStart = "([\d,]+)"', read_text(design))):
        return list(map(int, starts[1].split(",")))[1:], [design]
    return np.cumsum([_n_lines(file) for file in motion])[:-1].tolist(), motion


def _n_lines(path: Path) -> int:
    return sum(not line.startswith("#") for line in read_text(path).strip().splitlines())
