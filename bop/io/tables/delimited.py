"""Split text into cells: find the comments and the separator, then let pandas parse."""

import csv
import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import ERRORS, is_number
from bop.io.guards import check_table, parsing
from bop.io.guesses import Guesses
from bop.io.tables.grid import Grid
from bop.io.tables.spaces import with_plain_separators
from bop.support.phrases import counted

SEPARATORS = {"\t": "Tab", ";": "Semicolon", "|": "Vertical bar", ",": "Comma", " ": "Spaces"}

_MARKED = re.compile(rf"^[ \t]*+(?!{'|'.join(map(re.escape, sorted(ERRORS)))})(?:[#%]|//).*", re.MULTILINE)
_QUOTED_OR_MARKED = re.compile(rf'(?<![^\n\t;|, ])"[^"]*+(?>(?:""[^"]*+)*)"|{_MARKED.pattern}', re.MULTILINE)
_strip = np.frompyfunc(str.strip, 1, 1)


def read_delimited(text: str, guesses: Guesses) -> Grid:
    check_table(text.count("\n"))
    declared = re.match(r'(?i)"?sep=([\t;|,])"?[\t;,]*(?=\n)', text)  # Excel's hint
    text = text[declared.end() :] if declared else text
    text = with_plain_separators(text, guesses)
    sample = _sample(text)
    if len(sample) > 1 and all(re.fullmatch(r"[^;\t ,]*+[\t ,][^;]*+;\s*", line) for line in sample):
        guesses.note("Dropped the semicolon that ends each line.")
        text = re.sub(r"(?m);[ \t]*$", "", text)
        sample = _sample(text)
    if _lists_behind_colons(sample):
        text = re.sub(r"(?m)^([^:,\n]++:)[ \t]*+\[?(.*?)\]?[ \t]*$", r"\1,\2", text)
        sample = _sample(text)
    given = guesses.picked("separator")
    options = dict(SEPARATORS)
    if isinstance(given, str) and len(given) == 1 and given.isascii() and given not in '\n\r"\0':
        options.setdefault(given, given)
    guess = declared[1] if declared else _likely_separator(sample)
    separator = guesses.choose("separator", "Separator", guess, options)
    text, comments, headed = _without_comments(text, separator, sample, guesses)
    if separator == "\t" and _aligned_with_tabs(sample):
        text = re.sub(r"\t\t+", "\t", text)
    return replace(split(text, separator), comments=comments, headed=headed)


def split(text: str, separator: str = " ", first_line: int = 1) -> Grid:
    """The cells of `text`, in which a space as the separator stands for any run of spaces and tabs."""
    check_table(text.count("\n"))
    data, count = text.encode(), text.count("\n") + 1
    width = _widest(data, separator)
    check_table(count, width)
    if not text.strip():
        return Grid(np.empty((0, 1), dtype=object), np.empty(0, dtype=int), separator)
    with parsing("text"):
        try:
            frame = pd.read_csv(
                io.BytesIO((separator.join("x" * width) + "\n").encode() + data),  # Sets the width.
                sep=r"\s+" if separator == " " else separator,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            odd = next((at for at, line in enumerate(text.split("\n")) if line.count('"') % 2), None)
            if odd is None:
                raise
            raise InputError(f"Line {first_line + odd} opens a quote that is not closed.") from error
    cells = frame.to_numpy()[1:]
    if not text.isascii() or any(mark in text for mark in set(' \t"\v\f') - {separator}):
        cells = _strip(cells)
    starts = first_line + np.arange(len(cells))
    if '"' in text and len(cells) < count - text.endswith("\n"):
        breaks = np.array([sum(cell.count("\n") for cell in row) for row in frame.to_numpy()[1:]])
        starts += np.cumsum(breaks) - breaks
    return Grid(cells, starts, separator, text=text).trimmed()


def _widest(data: bytes, separator: str) -> int:
    """The most cells that a line can have."""
    marks = np.frombuffer(b"\n" + data, dtype=np.uint8)
    if separator == " ":
        blank = (marks == ord(" ")) | (marks == ord("\t")) | (marks == ord("\n"))
        starts = np.append(blank[:-1] & ~blank[1:], False)
    else:
        starts = (marks == ord(separator)) | (marks == ord("\n"))
    places = np.flatnonzero(starts)
    return int(np.diff(np.searchsorted(places, np.flatnonzero(marks == ord("\n"))), append=len(places)).max())


def _sample(text: str) -> list[str]:
    """The first lines that hold data, with quoted cells masked."""
    lines = re.sub(r'(?<![^\n\t;|, ])"[^"]*+(?>(?:""[^"]*+)*)"', "q", text[:300_000]).split("\n")
    lines = [line for line in lines[: -1 if len(text) > 300_000 else None] or lines if line.strip()]
    return ([line for line in lines if not _MARKED.match(line)] or lines)[:200]


def _lists_behind_colons(sample: list[str]) -> bool:
    """Whether lines are like 'a: b, c' or 'a: [b, c]', in which the colon parts cells as the commas do."""
    sample = sample[1:] if len(sample) > 3 and ":" not in sample[0] else sample  # A title
    heads = [re.match(r"[^:,;|\t]++:(?=\s|$)", line) for line in sample]
    distinct = {head[0] for head in heads if head}
    listed = [line.partition(":")[2] for line in sample]
    plain = not any(":" in line for line in listed)
    return len(distinct) == len(sample) > 1 and plain and any("," in line for line in listed)


def _likely_separator(sample: list[str]) -> str:
    rows = [line.split() for line in sample[len(sample) > 2 :]]
    if all(len(row) > 1 and all(is_number(cell) and cell[-1] != "," for cell in row) for row in rows):
        aligned = all(re.fullmatch(r"[^ ]*", line) for line in sample)
        return "\t" if aligned else " "
    counts = {mark: sum(mark in line.strip(" ") for line in sample) for mark in "\t;|,"}
    for line in sample[:20]:
        for mark in counts:
            if mark in line and words.find_ends(line.split(mark)):
                return mark
    best = max(counts, key=lambda mark: counts[mark])
    if counts[best] >= len(sample) / 2:
        return best
    return (
        " "
        if sum(" " in line.strip() for line in sample) >= len(sample) / 2
        else best
        if counts[best]
        else ","
    )


def _aligned_with_tabs(sample: list[str]) -> bool:
    rows = [line.strip("\t").split("\t") for line in sample]
    return len({len(row) for row in rows}) > 1 and len({len(row) - row.count("") for row in rows}) == 1


def _without_comments(
    text: str, separator: str, sample: list[str], guesses: Guesses
) -> tuple[str, list[str], bool]:
    """Blank the comments. A line such as '#tag,#other' is data, and '# source,target' is the header."""
    if not any(mark in text for mark in ("#", "%", "//")):
        return text, [], False

    def cells(line: str) -> list[str]:
        return next(csv.reader([line.strip()[:10_000]], delimiter=separator, skipinitialspace=True), [])

    rows = [cells(line.replace("\t", " ") if separator == " " else line) for line in sample]
    widths = {len(row) for row in rows}
    numbered = all(row and is_number(row[0]) for row in rows[len(rows) > 1 :])
    headed = any(words.find_ends(row) for row in rows[:20])
    data = re.search(r"(?m)^[ \t]*+(?![#%]|//)\S", text)
    comments: list[str] = []
    promoted = False

    def mend(match: re.Match[str]) -> str:
        nonlocal headed, promoted
        line = match[0].strip()
        if line.startswith('"'):
            return match[0]
        bare = line.lstrip("#%/ \t")
        bare = re.sub(r"\s+", " ", bare) if separator == " " else bare
        above = data is None or match.start() < data.start()
        if above and not headed and len(comments) < 100:
            names = cells(bare)
            known = words.find_ends(names[:3]) or words.find_twins(names) or words.is_node_header(names)
            # Other words head the table if they stand right above it, set apart as its cells are.
            adjacent = data is not None and match.end() + 1 == data.start() and separator != " "
            worded = len(names) > 1 and all(
                name and not is_number(name) and len(name.split()) < 5 for name in names
            )
            unlike = (
                numbered or line[1:2].isspace() or any(is_number(cell) for row in rows[:1] for cell in row)
            )
            if (known or (adjacent and worded and unlike)) and len(names) in widths:
                headed = promoted = True
                return bare
        # Among numbered nodes, a mark before a number switches that row off.
        could_be_name = not numbered or (headed and not above and not bare[:1].isdigit())
        if could_be_name and re.match(r"[#%][^\s#%]", line) and len(cells(line)) in widths:
            guesses.note("Read lines that start with # or % and have the shape of a row as data.")
            return match[0]
        comments.append(line)
        return ""

    text = (_QUOTED_OR_MARKED if '"' in text else _MARKED).sub(mend, text)
    if comments:
        guesses.note(f"Skipped {counted(len(comments), 'comment line')}.")
    return text, comments[:100], promoted
