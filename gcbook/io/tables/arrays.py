"""Read one matrix, and any names for it, from NumPy and MATLAB files. Nothing is unpickled."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import MOST_TABLE_VALUES, check_archive, check_size, reading

SUFFIXES = (".npy", ".npz", ".mat")


def read_matrix(path: Path, variable: str | None) -> tuple[np.ndarray, list[str] | None]:
    """The matrix as stored, and the file's list of names if just one fits a side of it."""
    with reading(path, f"a {path.suffix} file"):
        variables = _matlab(path) if path.suffix.lower() == ".mat" else _numpy(path)
    numeric = {name: array for name, array in variables.items() if array.dtype.kind in "iufc"}
    name = _choose(numeric, variable if path.suffix.lower() != ".npy" else None, path)
    matrix = np.squeeze(numeric[name]) if numeric[name].ndim > 2 else numeric[name]
    if matrix.ndim not in (1, 2) or matrix.size < 2 or matrix.dtype.kind == "c":
        raise InputError(
            f"{path} holds a {matrix.dtype} array of shape {matrix.shape}, but a run is a real "
            "time × region matrix. Save one file a run."
        )
    matrix = np.array(matrix, dtype=float).reshape(len(matrix), -1)
    lists = [a for a in variables.values() if a.dtype.kind == "U" and a.size in matrix.shape]
    lists = [names for names in lists if names.size > 1]
    return matrix, [str(name).strip() for name in lists[0].flat] if len(lists) == 1 else None


def _choose(numeric: dict[str, np.ndarray], variable: str | None, path: Path) -> str:
    if not numeric:
        raise InputError(
            f"{path} holds no numeric matrix. Save a plain time × region matrix (from a MATLAB "
            "table, with table2array)."
        )
    shapes = ", ".join(f"{name} {array.shape}" for name, array in list(numeric.items())[:10])
    if variable is not None:
        if variable not in numeric:
            raise InputError(
                f"{path} has no matrix {variable!r}, only {shapes}.{suggest(variable, numeric)}"
            )
        return variable
    rank = {name: min(np.squeeze(array).ndim, 2) for name, array in numeric.items()}
    candidates = [name for name in numeric if rank[name] == max(rank.values())]
    if len(candidates) > 1:
        raise InputError(
            f"{path} holds several matrices: {shapes}. Name the series with `variable`, one of "
            f"{listing(candidates)}."
        )
    return candidates[0]


def _check_shape(path: Path, shape: tuple[int, ...]) -> None:
    check_size(path, math.prod(shape), MOST_TABLE_VALUES, "values", "Give voxels as images.")


def _numpy(path: Path) -> dict[str, np.ndarray]:
    if path.suffix.lower() == ".npz":
        check_archive(path)
    try:
        loaded = np.load(path, mmap_mode="r", allow_pickle=False)
        if not isinstance(loaded, np.ndarray):
            with loaded:
                return dict(loaded)
    except ValueError as error:
        if "pickle" not in str(error) and "objects" not in str(error):
            raise
        raise InputError(
            f"{path} holds Python objects, which are never unpickled because that can run code. "
            "Save a plain array: np.save(path, np.asarray(x, dtype=float))."
        ) from None
    _check_shape(path, loaded.shape)
    if fields := loaded.dtype.names:
        return {"": np.column_stack([loaded[f] for f in fields]), "names": np.array(fields)}
    return {"": loaded}


def _matlab(path: Path) -> dict[str, np.ndarray]:
    import h5py
    import scipy.io

    if h5py.is_hdf5(path):
        with h5py.File(path, "r") as file:
            return dict(_hdf5_variables(file, "", path))
    with path.open("rb") as stream:
        for _, shape, _ in scipy.io.whosmat(stream):
            _check_shape(path, shape)
        stream.seek(0)
        return dict(_struct_variables(scipy.io.loadmat(stream, simplify_cells=True), ""))


def _struct_variables(struct: dict[str, Any], prefix: str) -> Iterator[tuple[str, np.ndarray]]:
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _struct_variables(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) and not name.startswith("__"):
            is_names = value.dtype == object and all(isinstance(v, str) for v in value.flat)
            yield prefix + name, value.astype(str) if is_names else value


def _hdf5_variables(group: Any, prefix: str, path: Path) -> Iterator[tuple[str, np.ndarray]]:
    """MATLAB v7.3 stores each array transposed, and a cell array as references."""
    import h5py

    for name in group:
        if name.startswith("#") or not isinstance(group.get(name, getlink=True), h5py.HardLink):
            continue
        item = group[name]
        if isinstance(item, h5py.Group):
            yield from _hdf5_variables(item, f"{prefix}{name}.", path)
            continue
        _check_shape(path, item.shape)
        if _matlab_class(item) == "cell":
            parts = [group.file[reference] for reference in item[()].flat]
            if all(_matlab_class(part) == "char" for part in parts):
                yield prefix + name, np.array(["".join(map(chr, part[()].flat)) for part in parts])
        elif _matlab_class(item) not in ("char", "logical", "string", "table"):
            yield prefix + name, np.asarray(item[()]).T


def _matlab_class(item: Any) -> str:
    kind = item.attrs.get("MATLAB_class", "")
    return kind.decode() if isinstance(kind, bytes) else str(kind)
