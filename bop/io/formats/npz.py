"""Read NumPy's .npy and .npz files and SciPy's sparse .npz files. Pickled arrays are never loaded."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from bop.errors import InputError
from bop.io.guards import parsing
from bop.io.log import Log
from bop.io.raw import check_matrix
from bop.support.phrases import shown


def read_npz(members: dict[str, bytes], log: Log) -> dict[str, Any]:
    arrays: dict[str, Any] = {}
    pickled = []
    with parsing("NumPy"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # NumPy warns of headers in an old style.
        for name, data in members.items():
            if name.endswith(".npy"):
                if (array := _array(data)) is None:
                    pickled.append(name[:-4])
                else:
                    arrays[name[:-4]] = array
        if pickled and not any(array.ndim for array in arrays.values()):
            raise InputError(
                "The file holds pickled Python objects, which are never loaded; save plain arrays."
            )
        # SciPy's own names, and the prefixed ones of graph benchmarks
        for prefix in ("", "adj_", "adj_matrix."):
            if f"{prefix}shape" in arrays and f"{prefix}data" in arrays:
                arrays["adjacency"] = _sparse(arrays, prefix)
        if {"attr_shape", "attr_data"} <= arrays.keys():
            arrays["features"] = _sparse(arrays, "attr_")
    for name in pickled:
        log.note(f"Skipped {shown(name)}, which holds pickled objects.")
    return arrays


def _array(data: bytes) -> np.ndarray | None:
    stream = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        return None
    if math.prod(max(size, 1) for size in shape) * max(dtype.itemsize, 1) > len(data):
        raise ValueError("an array is larger than the data behind it")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _sparse(arrays: dict[str, Any], prefix: str) -> Any:
    """Take the parts of a sparse matrix out of `arrays` and let SciPy put them together."""
    names = ("format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array")
    parts = {name: arrays.pop(prefix + name) for name in names if prefix + name in arrays}
    rows, columns = parts["shape"].tolist()
    check_matrix(rows, rows if prefix == "attr_" else columns, 0 if prefix == "attr_" else parts["data"].size)
    parts.setdefault("format", np.array(b"csr"))
    checked = io.BytesIO()
    np.savez(checked, **parts)
    checked.seek(0)
    return sparse.load_npz(checked)
