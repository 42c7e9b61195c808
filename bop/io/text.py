"""Turn bytes into text with plain line ends."""

import codecs
import re
import unicodedata

from bop.errors import InputError
from bop.io.guess.encoding import ENCODINGS, garbled, likelier
from bop.io.log import Log
from bop.io.plan import RowError
from bop.support.phrases import shown

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_START = 1000  # The bytes that show whether a file is text, and whether it has two for each letter.


def decode(data: bytes, log: Log) -> str:
    text = _decoded(data, log)
    if not unicodedata.is_normalized("NFC", text):
        log.note("Joined accents that were stored apart from their letters.")
        text = unicodedata.normalize("NFC", text)
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        _check_is_text(text[:_START])
        raise InputError(f"Line {line_at(text, control.start())} holds binary data: the file is damaged.")
    if fence := re.match(r"\s*+```\w*+(?=\n)", text):  # Copied from a Markdown page
        text = text[fence.end() :].rstrip().removesuffix("```")
    return text


def _check_is_text(start: str) -> None:
    if len(_CONTROL.findall(start)) > 3:
        raise InputError("The file is neither text nor a graph format that can be read.")


def _decoded(data: bytes, log: Log) -> str:
    encoding = guess = _marked_encoding(data) or _inherited_encoding(data, log) or _likely_encoding(data)
    given = log.given("encoding")
    if guess != "utf-8" or given is not None or not _is_utf8(data):
        others = {name: name for name in (guess, given) if isinstance(name, str) and name not in ENCODINGS}
        encoding = log.decide("encoding", "Text encoding", ENCODINGS | others, lambda: guess)
    if encoding is None:
        _check_is_text(data[:_START].decode("latin-1"))
        line = data.count(b"\n", 0, len(data) - len(data.lstrip(bytes(range(128))))) + 1
        offered = likelier(data)
        raise RowError(
            f"Line {line} is neither UTF-8 nor Western European text; choose the file's encoding, "
            f"or save it as UTF-8.{_samples(offered)}",
            remedy={log.own("encoding"): next(iter(offered))} if offered else None,
        )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line} is not valid {encoding} text: the file is damaged or has another encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"There is no text encoding named {shown(encoding)}.") from None
    if encoding != "utf-8":
        word = re.search(r"\w{0,20}[^\x00-\x7f\ufeff]\w{0,20}", text[:100_000])
        sample = f", which spells {shown(word[0])}" if word else ""
        log.note(f"Read the text as {ENCODINGS.get(encoding, encoding)}{sample}.")
    if (
        encoding == "cp1252"
        and (odd := garbled(text))
        and "cp1252" not in (offered := likelier(data))
        and offered
    ):
        said = f"Read the text as {ENCODINGS[encoding]}, but {shown(odd[0][:30])} looks garbled."
        log.doubt(said + _samples(offered), encoding=next(iter(offered)))
    return text


def _samples(offered: dict[str, str]) -> str:
    spelt = "; ".join(f"{name} gives {shown(sample)}" for name, sample in offered.items())
    return f" Likelier encodings: {spelt}." if offered else ""


def _inherited_encoding(data: bytes, log: Log) -> str | None:
    """For a label file that is not UTF-8: the encoding that was given for the graph, if it can be read so."""
    encoding = log.keywords.get("encoding")
    if log.as_before or not isinstance(encoding, str) or _is_utf8(data):
        return None
    try:
        return encoding if "\n".encode(encoding) == b"\n" and data.decode(encoding) else None
    except (LookupError, ValueError):
        return None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        high, low = data[start:_START:2], data[1 - start : _START : 2]
        if high.count(0) > len(high) / 4 and low.count(0) <= len(low) / 20:
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode().lower()
    return None


def _is_utf8(data: bytes) -> bool:
    return data.isascii() or len(data.decode(errors="ignore").encode()) == len(data)


def _likely_encoding(data: bytes) -> str | None:
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    text = data.decode(errors="replace")
    invalid = text.count("\ufffd") - data.count("\ufffd".encode())
    valid = len(text) - len(text.encode("ascii", errors="ignore")) - invalid
    if valid >= invalid:
        return "utf-8"  # Any invalid bytes among so many valid ones are damage.
    # Western words have an accent here and there; other alphabets fill whole words with such bytes.
    return None if re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}", data) else "cp1252"
