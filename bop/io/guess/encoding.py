"""Whether text that was read in one encoding looks garbled, and which encodings would read better."""

import re
from contextlib import suppress
from itertools import pairwise

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows Western (cp1252)",
    "cp1250": "Windows Central European (cp1250)",
    "cp1251": "Windows Cyrillic (cp1251)",
    "gb18030": "Chinese (GB 18030)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (cp949)",
    "cp950": "Traditional Chinese (Big5)",
    "cp1253": "Windows Greek (cp1253)",
    "cp1254": "Windows Turkish (cp1254)",
    "cp1257": "Windows Baltic (cp1257)",
    "cp1255": "Windows Hebrew (cp1255)",
    "cp1256": "Windows Arabic (cp1256)",
    "iso8859-2": "Latin-2",
    "latin-1": "Latin-1",
    "mac-roman": "Mac Roman",
    "cp850": "DOS Western (cp850)",
}
_SEEN = 50_000  # Bytes
_MOST_OFFERED = 4
_WORD = re.compile(r"[A-Za-z]*+(?:[^\x00-\x7f\xa0]++[A-Za-z]*+)+")
_WESTERN_MARKS = "’‘“”„«»–—…·°²€£¥§®©™µºª×½¿¡´•"
# What ř, ć, ě and č turn into, in places where no Western language has these letters
_CENTRAL = re.compile(r"(?i)ø[aiíá]|øe\w|iæ$|ì\w|è[aeiouí]")
_ODD_LETTERS = (
    "ðþýÐÞÝŸƒ"  # Icelandic has some, but they are far more often Turkish or Czech letters, misread.
)


def garbled(text: str) -> list[str]:
    """The words that no language would spell so, such as 'Wroc³aw' and 'Ìîñêâà'."""
    return [word for word in _words(text) if _is_garbled(word)]


def likelier(data: bytes) -> dict[str, str]:
    """The encodings that give the fewest garbled words, each with a sample of how it spells them."""
    start = data if len(data) <= _SEEN else data[:_SEEN].rpartition(b"\n")[0]
    first = next((line for line in start.splitlines() if garbled(line.decode("cp1252", "replace"))), start)
    found: dict[str, tuple[str, int]] = {}
    for name in ENCODINGS:
        with suppress(UnicodeDecodeError):
            sample = " ".join(_words(first.decode(name))[:2])[:30]
            found.setdefault(sample, (name, len(garbled(start.decode(name)))))
    fewest = min((count for _, count in found.values()), default=0)
    best = [(name, sample) for sample, (name, count) in found.items() if count == fewest and sample]
    return dict(best[:_MOST_OFFERED])


def _words(text: str) -> list[str]:
    """Those with a letter or a mark outside ASCII."""
    return _WORD.findall(text[:_SEEN])


def _is_garbled(word: str) -> bool:
    word = word.strip(_WESTERN_MARKS.replace("£", "").replace("¥", ""))
    if len(word) < 2 or not any(map(str.isalpha, word)):
        return False
    latin = [letter <= "ɏ" for letter in word if letter.isalpha()]
    is_cased = any(letter.islower() or letter.isupper() for letter in word if letter > "ɏ")
    return (
        any(not letter.isalpha() and letter not in "’´–—·、・°²×" for letter in word)
        or any(letter in _ODD_LETTERS or "\uff61" <= letter <= "\uff9f" for letter in word)  # Half-width kana
        or _CENTRAL.search(word) is not None
        or any(one.islower() and two.isupper() and not two.isascii() for one, two in pairwise(word))
        or (any(latin) and not all(latin) and is_cased)
        or (all(latin) and re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$", word) is not None)
    )
