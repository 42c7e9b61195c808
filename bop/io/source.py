"""Get a file's bytes from a path, bytes or file object, unpacked and within the size limit."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import IO, Any

from bop.errors import InputError
from bop.io import bundle, foreign, guards
from bop.support.phrases import examples

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

_PACKERS: dict[str, tuple[bytes, Any]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh\d1AY&SY", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_MAX_LAYERS = 3
_PART_OF_A_FILE = re.compile(r"xl/.*|.*\.npy")  # Workbooks and .npz files are zip files too.


@dataclass(frozen=True)
class Unpacked:
    """Unpacked content. A workbook or .npz archive has `members` in place of `data`.

    If it came from a zip file with a table of nodes, `nodes` is the name and the content of that table, and
    `unread` names the other data in the zip file.
    """

    name: str
    data: bytes
    members: dict[str, bytes] | None = None
    nodes: tuple[str, bytes] | None = None
    unread: tuple[str, ...] = ()

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()


def load(source: Source | Unpacked, name: str | None = None, *, with_nodes: bool = False) -> Unpacked:
    """`with_nodes` allows a zip file of edges and nodes."""
    if isinstance(source, Unpacked):
        return source
    name, data = PurePath(name or _name_of(source)).name, _bytes_of(source)
    nodes: tuple[str, bytes] | None = None
    unread: tuple[str, ...] = ()
    for _ in range(_MAX_LAYERS + 1):
        guards.check_bytes(len(data))
        name = re.sub(r"(?i)\.(gz|gzip|bz2|xz|zip)$", "", name)
        if kind := next((kind for kind, (mark, _) in _PACKERS.items() if re.match(mark, data)), None):
            with guards.parsing(kind), _PACKERS[kind][1](io.BytesIO(data)) as stream:
                data = stream.read(guards.MAX_BYTES + 1)
        elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            members = unzip(data)
            if any(map(_PART_OF_A_FILE.fullmatch, members)):
                return Unpacked(name, b"", members, nodes, unread)
            foreign.refuse_archive(members)
            if with_nodes and (pair := bundle.edges_and_nodes(members)):
                nodes = PurePath(pair[1]).name, members[pair[1]]
                unread = tuple(each for each in bundle.data_files(members) if each not in pair)
                members = {pair[0]: members[pair[0]]}
            name, data = _only_member(members, with_nodes)
        elif data:
            return Unpacked(name, data, None, nodes, unread)
        else:
            raise InputError("The file is empty.")
    raise InputError(f"The file is packed more than {_MAX_LAYERS} times over; unpack it first.")


def _name_of(source: Source) -> str | os.PathLike[str]:
    found = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    return found if isinstance(found, str | os.PathLike) else ""


def _bytes_of(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(f"Expected a path, bytes or an open file, not {type(source).__name__}.")
    try:
        if isinstance(source, str | os.PathLike):
            path = Path(source).expanduser()
            guards.check_bytes(path.stat().st_size)
            with path.open("rb") as stream:
                return stream.read(guards.MAX_BYTES + 1)
        if getattr(source, "seekable", bool)():
            source.seek(0)  # An upload is read again each time that a guess is changed.
        data: bytes | str = source.read(guards.MAX_BYTES + 1)
        return data.encode() if isinstance(data, str) else data
    except InputError:
        raise
    except (OSError, ValueError, EOFError, RuntimeError) as error:
        what = repr(str(source)[:300]) if isinstance(source, str | os.PathLike) else "the file"
        raise InputError(f"Cannot read {what}: {getattr(error, 'strerror', None) or error}.") from None


def unzip(data: bytes, files: int = 1) -> dict[str, bytes]:
    """The members of a zip file, which together may be as large as this many files."""
    members = {}
    with guards.parsing("zip"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = [entry.file_size for entry in archive.infolist()]
        guards.check_bytes(max([sum(sizes) // files, *sizes]))
        for entry in archive.infolist():
            if entry.is_dir() or entry.filename.startswith("__MACOSX/"):
                continue
            # With the other methods zipfile cannot stop unpacking at the size that the entry declares.
            if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("The zip file is encrypted or packed in an unusual way; unpack it first.")
            with archive.open(entry) as stream:
                members[entry.filename] = stream.read(entry.file_size + 1)
    return members


def _only_member(members: dict[str, bytes], with_nodes: bool) -> tuple[str, bytes]:
    names = bundle.data_files(members)
    if len(names) != 1:
        advice = "the graph file alone, or zip two tables named edges and nodes" if with_nodes else "one file"
        raise InputError(f"The zip file holds {examples(names) or 'nothing'}; unpack it and give {advice}.")
    return PurePath(names[0]).name, members[names[0]]
