"""Read volume and surface images: their headers first, and their data a few volumes at a time."""

import gzip
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import nibabel as nib
import numpy as np
from nibabel.brikhead import AFNIImage

from gcbook.errors import InputError
from gcbook.io.files import (
    MOST_GRID_VOXELS,
    MOST_RUN_VALUES,
    MOST_VOLUMES,
    check_size,
    existing_file,
    reading,
)

SUFFIXES = (".nii", ".nii.gz", ".img", ".mgh", ".mgz", ".gii", ".head", ".brik", ".brik.gz")
_HEMISPHERE = re.compile(r"(?<![a-z0-9])(?:hemi-([lr])|([lr])h|(?-i:([LR])))(?![a-z0-9])", re.I)
_ONE_HEMISPHERE = (".gii", ".mgh", ".mgz", ".annot", ".dlabel.nii", ".dscalar.nii")
_CORTEX = {"L": "CIFTI_STRUCTURE_CORTEX_LEFT", "R": "CIFTI_STRUCTURE_CORTEX_RIGHT"}
_SECONDS = {"sec": 1.0, "msec": 1e-3, "usec": 1e-6}
_BLOCK_VALUES = 16_000_000
# The extent of the MNI brain in mm, which a normalised image covers without much to spare.
_MNI_BRAIN = np.array([[-72, -106, -50], [72, 73, 82]])


@dataclass(frozen=True)
class Header:
    """What an image says of itself. `tr` is in seconds, if `tr_has_unit`."""

    kind: Literal["volume", "surface"]
    n_volumes: int
    tr: float | None = None
    tr_has_unit: bool = False
    is_mni: bool = False


def is_image(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES) and not is_parcel_series(path)


def is_parcel_series(path: Path) -> bool:
    """Whether an image holds region series, as CIFTI's parcels and GIFT's components do."""
    return bool(re.search(r"(\.ptseries\.nii|_timecourses_ica_.*\.(nii|img))$", path.name.lower()))


def hemisphere(path: Path) -> str | None:
    """The side, L or R, if the name of a surface file marks one (hemi-L, lh or .L.)."""
    marks = _HEMISPHERE.findall(path.name) if path.name.lower().endswith(_ONE_HEMISPHERE) else []
    return "".join(marks[-1]).upper() if marks else None


def without_hemisphere(path: Path) -> Path:
    """The name that the two hemispheres of a run share."""
    return path.with_name(_HEMISPHERE.sub("", path.name)) if hemisphere(path) else path


def both_hemispheres(path: Path) -> list[Path]:
    """A file, and the other hemisphere's if that lies beside it."""
    if not hemisphere(existing_file(path)):
        return [path]
    shared = without_hemisphere(path)
    return sorted(
        f for f in path.parent.iterdir() if hemisphere(f) and without_hemisphere(f) == shared
    )


def other_halves(path: Path) -> list[Path]:
    """The files without which this one is no image: Analyze's .hdr and .mat, AFNI's .BRIK."""
    base = path.with_suffix("") if path.suffix == ".gz" else path
    pairs = {".img": ".hdr .mat", ".hdr": ".img .mat", ".HEAD": ".BRIK .BRIK.gz", ".BRIK": ".HEAD"}
    halves = [base.with_suffix(suffix) for suffix in pairs.get(base.suffix, "").split()]
    return [half for half in halves if half.is_file()]


def load_image(path: Path) -> Any:
    """Open an image. Only GIFTI, which has no separate header, is read whole."""
    with reading(existing_file(path), "an image"):
        if path.suffix.lower() == ".gii":
            check_size(path, path.stat().st_size, MOST_RUN_VALUES, "bytes", "Use a coarser mesh.")
            return nib.load(path)
        if path.name.endswith(".dlabel.nii"):
            image = _load_labels(path.resolve(), path.stat().st_mtime_ns)
        else:
            image = nib.load(path, keep_file_open=True)
    size = math.prod(map(int, image.shape[:3]))
    most = MOST_RUN_VALUES if isinstance(image, nib.Cifti2Image) else MOST_GRID_VOXELS
    check_size(path, size, most, "values in a volume", "Resample it to a coarser grid.")
    return image


@lru_cache(2)
def _load_labels(path: Path, modified: int) -> Any:
    """A CIFTI header takes half a second to parse, and an atlas's is needed several times."""
    return nib.load(path)


def is_surface(image: Any) -> bool:
    return isinstance(image, nib.GiftiImage | nib.Cifti2Image) or (
        isinstance(image, nib.MGHImage) and tuple(image.shape[1:3]) == (1, 1)
    )


def read_header(path: Path) -> Header:
    """Check that a file is a whole time series of images, without reading its data."""
    image = load_image(path)
    with reading(path, "an image"):
        header = _header(image, path)
        if not isinstance(image, nib.GiftiImage):
            _check_complete(image, Path(image.file_map["image"].filename))
    if header.n_volumes < 2:
        raise InputError(
            f"{path} is a 3-D image (one volume), but a run is a 4-D time series. Give the BOLD "
            "run, or join its volumes into one file (with fslmerge -t, for example). If it holds "
            "region series, export them as a table."
        )
    check_size(path, header.n_volumes, MOST_VOLUMES, "volumes", "Give one file a run.")
    return header


def _header(image: Any, path: Path) -> Header:
    if isinstance(image, nib.GiftiImage):
        step = float(image.darrays[0].meta.get("TimeStep", 0))
        return Header("surface", len(_gifti_values(image, path)), step or None)
    if isinstance(image, nib.Cifti2Image):
        axis = image.header.get_axis(0)
        if not isinstance(axis, nib.cifti2.SeriesAxis):
            raise InputError(f"{path} is not a time series. Give the .dtseries.nii file.")
        return Header("surface", len(axis), float(axis.step) or None, axis.unit == "SECOND")
    if math.prod(image.shape[4:]) > 1:
        raise InputError(f"{path} has shape {image.shape}, but a run is 4-D. Give one file a run.")
    n_volumes = int(image.shape[3]) if len(image.shape) > 3 else 1
    step = float(image.header.get_zooms()[3]) if n_volumes > 1 else 0.0
    # MGH is defined in ms, but some programs write seconds there.
    unit = image.header.get_xyzt_units()[1] if hasattr(image.header, "get_xyzt_units") else None
    if isinstance(image, AFNIImage):
        unit = {77001: "msec", 77002: "sec"}.get(image.header.info.get("TAXIS_NUMS", [0] * 3)[2])
    tr = step * _SECONDS.get(str(unit), 1) if 0 < step < math.inf else None
    if is_surface(image):
        return Header("surface", n_volumes, tr)
    marked = marked_space(image)
    is_mni = marked == "MNI" if marked else _fits_mni(image)
    return Header("volume", n_volumes, tr, unit in _SECONDS, is_mni)


def marked_space(image: Any) -> str | None:
    """The space that the header names, if it names one: MNI, Talairach or scanner."""
    if isinstance(image, AFNIImage):
        space = str(image.header.info.get("TEMPLATE_SPACE", ""))
        return "MNI" if "MNI" in space else {"ORIG": "scanner", "": None}.get(space, "Talairach")
    if isinstance(image, nib.Nifti1Pair):
        code = int(image.header["sform_code"] or image.header["qform_code"])
        return {1: "scanner", 3: "Talairach", 4: "MNI"}.get(code)
    return None


def may_be_mni(image: Any) -> bool:
    """For an atlas, whose header often names the wrong space."""
    return marked_space(image) == "MNI" or _fits_mni(image)


def _fits_mni(image: Any) -> bool:
    """Whether the grid is unrotated and fits the MNI brain."""
    corners = nib.affines.apply_affine(image.affine, [[0, 0, 0], np.array(image.shape[:3]) - 1])
    margins = (np.sort(corners, axis=0) - _MNI_BRAIN) * [[-1], [1]]
    unrotated = np.count_nonzero(np.abs(image.affine[:3, :3]) > 1e-3) == 3
    return bool(unrotated and (margins > -12).all() and (margins < 36).all())


def _check_complete(image: Any, path: Path) -> None:
    proxy = image.dataobj
    needed = int(proxy.offset) + math.prod(map(int, proxy.shape)) * proxy.dtype.itemsize
    size = path.stat().st_size
    if path.suffix.lower() in (".gz", ".mgz"):
        with path.open("rb") as stream:
            stream.seek(-4, 2)
            recorded = int.from_bytes(stream.read(), "little")
        # A whole gzip file ends with its unpacked size, modulo 2³². MGH adds a short footer.
        size = needed if (recorded - needed) % 2**32 < 4096 else _unpacked_size(path)
    if size < needed:
        raise InputError(
            f"{path} is truncated: its header promises {needed:,} bytes, and it holds {size:,}. "
            "Copy or download it again."
        )


def _unpacked_size(path: Path) -> int:
    size = 0
    with gzip.open(path) as stream, suppress(EOFError):
        while block := stream.read1(2**20):
            size += len(block)
    return size


def volume_blocks(
    path: Path, start: int = 0, stop: int | None = None
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield successive float32 blocks (x, y, z, time) of a run, each with the affine."""
    image = load_image(path)
    stop = image.shape[3] if stop is None else min(stop, image.shape[3])
    step = max(1, _BLOCK_VALUES // math.prod(map(int, image.shape[:3])))
    for first in range(start, stop, step):
        with reading(path, "an image"):
            block = np.array(image.dataobj[:, :, :, first : min(first + step, stop)], np.float32)
        yield block.reshape(block.shape[:4], order="F"), image.affine


def read_surface(files: Sequence[Path]) -> tuple[np.ndarray, dict[str, int]]:
    """Float32 time × vertex, left hemisphere first, and each hemisphere's number of vertices.

    Of a CIFTI file, this is the cortex on its whole mesh, with zeros on the medial wall.
    """
    parts: dict[str, np.ndarray] = {}
    for path in files:
        with reading(path, "surface data"):
            parts |= _hemispheres(path)
    sizes = {side: parts[side].shape[1] for side in sorted(parts)}
    return np.hstack([parts[side] for side in sizes], dtype=np.float32), sizes


def _hemispheres(path: Path) -> dict[str, np.ndarray]:
    if path.suffix == ".annot":
        return {_side(path): np.maximum(nib.freesurfer.read_annot(path)[0], 0)[None]}
    image = load_image(path)
    if not is_surface(image):
        raise InputError(f"{path} is a volume, but the data lie on a surface. Give a surface file.")
    if isinstance(image, nib.Cifti2Image):
        return _cifti_cortex(image, path)
    if isinstance(image, nib.GiftiImage):
        return {_side(path): _gifti_values(image, path)}
    return {_side(path): np.asarray(image.dataobj).reshape(image.shape[0], -1).T}


def _side(path: Path) -> str:
    side = hemisphere(path)
    if side is None:
        raise InputError(
            f"The name of {path} does not tell its hemisphere. Put hemi-L or hemi-R (or lh or rh) "
            "in the name."
        )
    return side


def _gifti_values(image: Any, path: Path) -> np.ndarray:
    if image.get_arrays_from_intent("NIFTI_INTENT_POINTSET"):
        raise InputError(f"{path} is a mesh, not data on one. Give the .func.gii file.")
    return np.vstack([array.data.T for array in image.darrays])


def _cifti_cortex(image: Any, path: Path) -> dict[str, np.ndarray]:
    axis, values = image.header.get_axis(1), np.asarray(image.dataobj)
    parts = {}
    for side, structure in _CORTEX.items():
        if structure in axis.nvertices:
            columns = axis.name == structure
            parts[side] = np.zeros((len(values), axis.nvertices[structure]), dtype=np.float32)
            parts[side][:, axis.vertex[columns]] = values[:, columns]
    if not parts:
        raise InputError(f"{path} holds no cortical surface. Give its volume data as NIfTI.")
    return parts
