"""Read Matlab's .mat files with SciPy, after checking their structure.

SciPy's compiled reader trusts the types and sizes in a file: a wrong one can end the interpreter, and it
unpacks compressed variables without a limit. So each variable is unpacked and checked here first.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from bop.errors import InputError
from bop.io import guards
from bop.io.log import Log
from bop.support.limits import MAX_NODES

_MATRIX, _COMPRESSED = 14, 15
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_TEXT = {1, 2, 4, 16, 17, 18}
_CELL, _STRUCT, _CHAR, _SPARSE = 1, 2, 4, 5
_MAX_ARRAYS = 5 * MAX_NODES


def read_matlab(data: bytes, log: Log) -> dict[str, Any]:
    from scipy.io import loadmat

    with guards.parsing("Matlab"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if 0 not in data[:4]:  # Version 4 has a zero there, and a reader in plain Python.
            data = _Checker(data).plain_file(log)
        # Asked for the old matrix type, some SciPy versions convert it before its indices are checked.
        variables = loadmat(io.BytesIO(data), spmatrix=False)
    return _flattened(variables)


def _flattened(variables: dict[str, Any]) -> dict[str, Any]:
    """The arrays, with those inside a struct, such as SuiteSparse's Problem.A, brought to the top."""
    arrays = {}
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            fields = {field: value[field].item() for field in value.dtype.names}
            for field, inner in _flattened(fields).items():
                arrays[f"{name}.{field}" if field in arrays or field in variables else field] = inner
        elif isinstance(value, np.ndarray) or sparse.issparse(value):
            arrays[name] = value
    return arrays


class _Checker:
    def __init__(self, data: bytes) -> None:
        if data[124:128] in (b"\x00\x02IM", b"\x02\x00MI"):
            raise InputError("The file is in Matlab's 7.3 format (HDF5); save it again with save(…, '-v7').")
        if data[124:128] not in (b"\x00\x01IM", b"\x01\x00MI"):
            raise ValueError("its header is incomplete")
        self.data = memoryview(data)
        self.order = "<" if data[126:128] == b"IM" else ">"
        self.arrays = 0

    def plain_file(self, log: Log) -> bytes:
        """The file without compression, and without variables that hold Matlab objects."""
        kept: list[bytes | memoryview] = [self.data[:128]]
        size = 0
        for kind, body in self.elements(self.data[128:]):
            if kind == _COMPRESSED:
                unpacker = zlib.decompressobj()
                plain = unpacker.decompress(body, guards.MAX_BYTES - size + 1)
                guards.check_bytes(size := size + len(plain))
                if not unpacker.eof:
                    raise ValueError("a compressed variable is incomplete")
                kind, body = next(self.elements(memoryview(plain)))
            if len(body) and self.is_plain(kind, body, 1):
                kept += [struct.pack(f"{self.order}II", _MATRIX, len(body)), body]
            else:
                log.note("Skipped Matlab objects, such as tables, strings and graphs; only arrays are read.")
        return b"".join(kept)

    def elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            start, step = at + 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if kind >> 16:  # The short form: type, size and up to four bytes of data, in eight bytes.
                kind, size, start, step = kind & 0xFFFF, kind >> 16, at + 4, 8
                if size > 4 or kind in (_MATRIX, _COMPRESSED):
                    raise ValueError("a tag is wrong")
            if start + size > len(data):
                raise ValueError("a variable is incomplete")
            yield kind, data[start : start + size]
            at += step

    def is_plain(self, kind: int, body: memoryview, depth: int) -> bool:
        """Whether an array holds only numbers, text, cells and structs. A malformed one raises."""
        guards.check_depth(depth)
        self.arrays += 1
        if self.arrays > _MAX_ARRAYS:
            raise InputError(f"The file has more Matlab arrays than the limit of {_MAX_ARRAYS:,}.")
        if kind != _MATRIX or (len(body) % 8 and depth > 1):
            raise ValueError("a variable is not an array")
        if not len(body):
            return True
        parts = self.elements(body)
        flags = struct.unpack(f"{self.order}II", self.take(parts, {6}))[0]
        form, imaginary = flags & 0xFF, flags >> 11 & 1
        if form == 3 or not 1 <= form <= 15:
            return False
        shape = self.shape(parts, form, len(body))
        if form in (_CELL, _STRUCT):
            return self.holds_plain(parts, form, math.prod(shape), depth)
        for _ in range(1 if form == _CHAR else 1 + imaginary + 2 * (form == _SPARSE)):
            self.take(parts, _TEXT if form == _CHAR else _NUMBERS)
        if next(parts, None):
            raise ValueError("an array has too many parts")
        return True

    def shape(self, parts: Iterator[tuple[int, memoryview]], form: int, size: int) -> list[int]:
        shape = np.frombuffer(self.take(parts, {5, 6}), dtype=f"{self.order}i4").tolist()
        self.take(parts, {1, 16})  # The name
        if not 2 <= len(shape) <= 32 or min(shape) < 0:
            raise ValueError("an array has an impossible size")
        if form != _SPARSE and math.prod(max(side, 1) for side in shape) > (
            MAX_NODES if 0 in shape else size
        ):
            raise ValueError("an array is larger than the data behind it")
        return shape

    def holds_plain(self, parts: Iterator[tuple[int, memoryview]], form: int, count: int, depth: int) -> bool:
        if form == _STRUCT:
            (length,) = struct.unpack(f"{self.order}I", self.take(parts, {5}))
            count *= len(self.take(parts, {1})) // length  # The fields
        inner = [self.is_plain(kind, part, depth + 1) for kind, part in parts]
        if len(inner) != count:
            raise ValueError("a cell array or struct is incomplete")
        return all(inner)

    @staticmethod
    def take(parts: Iterator[tuple[int, memoryview]], kinds: set[int]) -> memoryview:
        kind, body = next(parts, (0, memoryview(b"")))
        if kind not in kinds:
            raise ValueError("part of an array is missing or of an unknown type")
        return body
