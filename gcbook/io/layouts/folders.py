"""Find the runs in a folder, by the names that each program gives its output."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from gcbook.errors import InputError, listing
from gcbook.io import images
from gcbook.io.files import MOST_RUNS, caution, check_size
from gcbook.io.layouts import bids
from gcbook.io.runs import Kind
from gcbook.io.tables import arrays

TEXT = (".csv", ".tsv", ".txt", ".1d", ".dat", ".netts", ".csv.gz", ".tsv.gz", ".xlsx")
SUFFIXES = TEXT + arrays.SUFFIXES + images.SUFFIXES
_DEEPEST = 7
_NOT_A_RUN = re.compile(
    r"^(\.|~\$|rp_|dfile|readme|licen[cs]e|participants|dataset_description|design[_.]|movement_)"
    r"|^(un)?restricted_|phenotyp|terms\.|confounds|\.(json|par|hdr|netcc|dset)$"
    r"|(^|[_.-])(events|mask|motion|outliers|boldref|dseg|probseg|t1w|scans|sessions)\.",
    re.IGNORECASE,
)
_FMRIPREP = re.compile(r"(desc-preproc_bold\.nii(\.gz)?|_bold\.(func\.gii|dtseries\.nii))$")
_XCP_D = re.compile(r"(_timeseries\.tsv|desc-denoised_bold\.(nii(\.gz)?|dtseries\.nii))$")
# Each program's runs, and the versions of a run that it writes, the best first.
_PROGRAMS = {
    r"/ROI_(?P<id>Subject\d+)_(?P<version>Condition\d+|Session(?=\d))\d*\.mat": (
        "Condition000",
        "Condition",
    ),
    r"/(?P<id>VOI)_[^/]+(?P<version>)\.mat": (),
    r"(?P<id>[^/]*)(?<!_INDIV)/[^/]+?(_(?P<version>\d{3}))?\.netts": (),
    r"(?P<id>[^/]*)/errts\.[^/]+?(?P<version>\.f?anaticor|\.tproject|_REML|)"
    r"(\+\w+\.HEAD|\.nii(\.gz)?)": ("anaticor", "tproject", "^$"),
    r"/s(?P<filtered>f?)nwmrda(?P<id>\d+)_session_\d+_rest_\d+(?P<version>[^/]*)": (r"^(_\w+)?\.",),
    r"/(?P<id>[^/]+/MNINonLinear/Results/(?P<run>[rt]fMRI_\w+))/(?P=run)"
    r"(?P<version>(_Atlas\w*|_hp\d+\w*clean\w*)?\.(dtseries\.nii|nii\.gz)|[^/]*\.ptseries\.nii)": (
        r"MSMAll_hp\d+_clean\.",
        r"hp\d+_clean\.",
        r"^_Atlas_MSMAll\.",
        r"^(_Atlas)?\.",
    ),
}


def may_be_run(path: Path, others: set[Path]) -> bool:
    name = re.sub(r"(?<![^_])(sub|ses|task|acq)-[a-zA-Z0-9+]+(?=[_.])", "x", path.name)
    if _NOT_A_RUN.search(name) or path in others:
        return False
    if name.startswith("mean") and images.is_image(path):  # SPM's mean image
        return len(getattr(images.load_image(path), "shape", ())) > 3
    return not (".BRIK" in name and images.other_halves(path))


def runs_in(folder: Path, others: set[Path], wanted: Kind) -> list[Path]:
    """The runs of the `wanted` kind, if a program wrote several kinds."""
    if runs := _derivatives(folder, wanted):
        return runs
    if any(path.match("*_bold.nii*") for path in _func_files(folder)):
        raise InputError(
            f"{folder} holds BOLD runs, but none named desc-preproc. Give fMRIPrep's output "
            "folder, or, if the runs are realigned and normalised, a glob that matches them."
        )
    files = [path for path in _walk(folder) if path.name.lower().endswith(SUFFIXES)]
    depth = {path: len(path.relative_to(folder).parts) for path in files}
    files = [path for path in files if may_be_run(path, others)]
    on_top = [path for path in files if depth[path] == 1]
    for pattern in _PROGRAMS:
        runs = [path for path in files if re.search(f"{pattern}$", path.as_posix())]
        if runs and (len(on_top) < 2 or set(runs) & set(on_top)):
            return one_version(runs, wanted)
    if not files:
        raise InputError(
            f"{folder} holds no runs. Give a program's output folder, or one of images or tables."
        )
    least = min(depth[path] for path in files)
    runs = [path for path in files if depth[path] == least]
    if len(kinds := sorted({path.suffix.lower() for path in runs})) > 1:
        likely = max(runs, key=lambda path: path.lstat().st_size)
        raise InputError(
            f"{folder} holds files of several kinds ({listing(kinds)}). Give `data` as a glob "
            f"that matches the runs, such as '{folder.joinpath(*'*' * least)}{likely.suffix}', or "
            "as a table that lists them."
        )
    if deeper := [p for p in files if depth[p] > least and p.suffix.lower() in kinds]:
        caution(
            f"{len(deeper)} file(s) deeper in {folder} were not read, such as "
            f"{deeper[0].relative_to(folder)}. If they are runs, give `data` as a glob with **."
        )
    return runs


def _walk(folder: Path) -> list[Path]:
    files: list[Path] = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        is_deepest = len(Path(parent).relative_to(folder).parts) >= _DEEPEST
        folders[:] = [] if is_deepest else sorted(name for name in folders if name[0] != ".")
        files += [Path(parent, name) for name in sorted(names)]
        check_size(folder, len(files), 10 * MOST_RUNS, "files or more", "Give a narrower folder.")
    return files


def _func_files(root: Path) -> list[Path]:
    """Spelt out, because ** does not follow linked folders."""
    patterns = "sub-*/func/*", "sub-*/ses-*/func/*", "func/*", "ses-*/func/*"
    return [path for pattern in patterns for path in root.glob(pattern) if path.name[0] != "."]


def _derivatives(folder: Path, wanted: Kind) -> list[Path]:
    usual = [folder, folder / "fmriprep", folder / "derivatives/fmriprep", folder / "derivatives"]
    for roots in [*([root] for root in usual), [*folder.glob("derivatives/*"), folder / "xcp_d"]]:
        found = {root: runs for root in roots if (runs := _bids_runs(_func_files(root), wanted))}
        if len(found) > 1:
            raise InputError(f"{folder} holds several derivatives: {listing(found)}. Give one.")
        for runs in found.values():
            return runs
    return []


def _bids_runs(files: list[Path], wanted: Kind) -> list[Path]:
    denoised = [p for p in files if _XCP_D.search(p.name) and "confounds_" not in p.name]
    preprocessed = [p for p in files if _FMRIPREP.search(p.name) and "denoised" not in p.name]
    return preprocessed or _of_kind(denoised, wanted)


def _of_kind(files: Sequence[Path], wanted: Kind) -> list[Path]:
    def kind(path: Path) -> str:
        is_surface = path.name.endswith((".gii", ".dtseries.nii"))
        return "surface" if is_surface else "volume" if images.is_image(path) else "table"

    ranking: list[str] = [wanted, "volume", "surface", "table"]
    best = min(map(kind, files), key=ranking.index, default=None)
    return [path for path in files if kind(path) == best]


def one_version(files: list[Path], wanted: Kind) -> list[Path]:
    """Keep one version of each run, if the files are all one program's."""
    for pattern, ranking in _PROGRAMS.items():
        found = {p: mark for p in files if (mark := re.search(f"{pattern}$", p.as_posix()))}
        if len(found) == len(files):
            tasks = {
                task: [p for p in files if bids.task(p) == task]
                for task in set(map(bids.task, files))
            }
            kept = [
                p for own in tasks.values() for p in _best(_of_kind(own, wanted), found, ranking)
            ]
            if lost := {mark["id"] for mark in found.values()} - {found[p]["id"] for p in kept}:
                caution(f"There is no file like {kept[0].name} for {listing(sorted(lost))}.")
            return kept
    return files


def _best(
    files: list[Path], marks: dict[Path, re.Match[str]], ranking: Sequence[str]
) -> list[Path]:
    versions = {
        p: marks[p].groupdict().get("filtered", "") + (marks[p]["version"] or "") for p in files
    }
    rank = {
        version: next((n for n, mark in enumerate(ranking) if re.search(mark, version)), 99)
        for version in set(versions.values())
    }
    best = sorted(version for version in rank if rank[version] == min(rank.values()))
    chosen = [path for path in files if versions[path] in best]
    if len(best) > 1:
        examples = {versions[path]: path.name for path in chosen}
        raise InputError(
            f"The data hold several versions of a run, such as {listing(examples.values(), 2)}. "
            "Give `data` as a glob that picks one."
        )
    return chosen
