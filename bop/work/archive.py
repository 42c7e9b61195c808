"""A piece of work as one file: a zip of JSON and of the uploaded files as they were."""

import io
import json
import zipfile

from bop.io import guards
from bop.io.source import unzip
from bop.work.model import File, Work, WorkError
from bop.work.reading import as_saved

FORMAT = 3
SUFFIX = ".bopwork"
_RECORD = "bop-work.json"


def pack(work: Work, link: dict[str, str]) -> bytes:
    """`link` holds the settings of the view, as the parameters of a page's address."""
    members = {_RECORD: json.dumps({"format": FORMAT, **work.record(), "link": link}).encode()}
    members |= {f"files/{role}": file.content for role, file in work.source.files.items()}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def is_packed(file: File) -> bool:
    """By its name, or by the name of its first member, which a zip file starts with."""
    return file.name.lower().endswith(SUFFIX) or file.content.startswith(_RECORD.encode(), 30)


def unpack(content: bytes) -> tuple[Work, dict[str, str]]:
    """The work and its link. Each member is held to the reader's limit on size."""
    guards.check_bytes(len(content))
    members = unzip(content, files=3)
    try:
        record = json.loads(members.pop(_RECORD, b"null"))
        version = record.get("format") if isinstance(record, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise WorkError(f"This work file has format {version}, from a newer version. Upgrade to open it.")
        if version not in range(1, FORMAT + 1):
            raise ValueError("it states no format")
        link = record.get("link")
        if not isinstance(link, dict) or not all(isinstance(text, str) for text in link.values()):
            raise ValueError("its settings are not valid")
        files = (File("", data) for data in members.values())
        return as_saved(Work.of(record, {file.digest: file for file in files}), record), link
    except WorkError:
        raise
    except (ValueError, RecursionError) as error:
        raise WorkError(f"The work file is damaged: {error}.") from None
