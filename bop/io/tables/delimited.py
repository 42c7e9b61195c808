"""Split text into cells: repair it, find the comments and the separator, and then let pandas parse."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io.cells import ERRORS, NO_BREAK, plain_spaces
from bop.io.guards import check_table, parsing
from bop.io.guess import text as guess
from bop.io.guess.evidence import Seen
from bop.io.log import Log
from bop.io.tables.grid import Grid
from bop.support.phrases import counted, shown

SEPARATORS = {"\t": "Tab", ";": "Semicolon", "|": "Vertical bar", ",": "Comma", " ": "Spaces"}
REPAIRS = {
    "no-break-spaces": "No-break spaces part cells",
    "final-semicolons": "Drop ; at the end of lines",
    "colon-lists": "Split lines like a: b, c",
    "commented-header": "A comment is the header",
    "marked-rows": "Rows may start with # or %",
    "aligned-tabs": "A run of tabs is one",
}

_QUOTED = r'(?<![^\n\t;|, ])"[^"]*+(?>(?:""[^"]*+)*)"'
_MARKED = re.compile(rf"^[ \t]*+(?!{'|'.join(map(re.escape, sorted(ERRORS)))})(?:[#%]|//).*", re.MULTILINE)
_QUOTED_OR_MARKED = re.compile(f"{_QUOTED}|{_MARKED.pattern}", re.MULTILINE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")
_START = 300_000  # The characters from which the first lines are taken.
_LONGEST_ROW = 10_000  # Characters, when a comment is compared with the rows.
_strip = np.frompyfunc(str.strip, 1, 1)


def read_delimited(text: str, log: Log) -> Grid:
    check_table(text.count("\n"))
    declared = re.match(r'(?i)"?sep=([\t;|,])"?[\t;,]*(?=\n)', text)  # Excel's hint
    text = _repaired(text[declared.end() :] if declared else text, log)
    sample, given, options = _sample(text), log.given("separator"), dict(SEPARATORS)
    if isinstance(given, str) and len(given) == 1 and given.isascii() and given not in '\n\r"\0':
        options.setdefault(given, given)
    separator = log.decide(
        "separator", "Separator", options, lambda: declared[1] if declared else guess.judge_separator(sample)
    )
    comments: list[str] = []
    headed = False
    if any(mark in text for mark in ("#", "%", "//")):
        rows = [_cells(line, separator) for line in sample]
        text, headed = _with_commented_header(text, separator, rows, log)
        text, comments = _without_comments(text, separator, rows, headed, log)
    if separator == "\t" and _needs("aligned-tabs", log, lambda: guess.judge_aligned_tabs(sample)):
        text = re.sub(r"\t\t+", "\t", text)
    return replace(split(text, separator), comments=comments, headed=headed)


def _needs(repair: str, log: Log, judge: Callable[[], bool]) -> bool:
    so_far = log.plan.get(log.own("repairs"), ())
    repairs = log.decide_several(
        "repairs", "Repairs to the text", REPAIRS, lambda: sorted({*so_far, repair}) if judge() else so_far
    )
    return repair in repairs


def _repaired(text: str, log: Log) -> str:
    spaced = not text.isascii() and NO_BREAK.search(text) and log.given("separator") in (None, " ")
    if spaced and _needs("no-break-spaces", log, lambda: guess.judge_no_break_spaces(_sample(text))):
        text = _with_plain_spaces(text, log)
    if _needs("final-semicolons", log, lambda: guess.judge_final_semicolons(_sample(text))):
        log.note("Dropped the semicolon that ends each line.")
        text = re.sub(r"(?m);[ \t]*$", "", text)
    if _needs("colon-lists", log, lambda: guess.judge_colon_lists(_sample(text))):
        text = re.sub(r"(?m)^([^:,\n]++:)[ \t]*+\[?(.*?)\]?[ \t]*$", r"\1,\2", text)
    return text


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
    return int(np.add.reduceat(starts, np.flatnonzero(marks == ord("\n")), dtype=np.int32).max())


def _sample(text: str) -> list[str]:
    """The first lines that hold data, with quoted cells masked."""
    lines = re.sub(_QUOTED, "q", text[:_START]).split("\n")
    lines = [line for line in lines[: -1 if len(text) > _START else None] or lines if line.strip()]
    return ([line for line in lines if not _MARKED.match(line)] or lines)[: Seen.CELLS]


def _cells(line: str, separator: str) -> list[str]:
    line = " ".join(line.split()) if separator == " " else line.strip()
    return next(csv.reader([line[:_LONGEST_ROW]], delimiter=separator, skipinitialspace=True), [])


def _start_of_data(text: str) -> int:
    data = re.search(r"(?m)^[ \t]*+(?![#%]|//)\S", text)
    return data.start() if data else len(text)


def _with_commented_header(text: str, separator: str, rows: list[list[str]], log: Log) -> tuple[str, bool]:
    """Uncomment a header such as '# source,target'. Returns the text, and whether there was one.

    Of the comments above the data that have as many cells as a row, it tries the first with known headings,
    or else the last.
    """
    start, widths = _start_of_data(text), set(map(len, rows))
    above = islice(_MARKED.finditer(text, 0, start), Seen.CELLS)
    names = {match: _cells(match[0].lstrip("#%/ \t"), separator) for match in above}
    fitting = [match for match in names if len(names[match]) in widths]
    if not fitting:
        return text, False
    line = next((match for match in fitting if guess.names_roles(names[match])), fitting[-1])
    adjacent = line.end() + 1 == start < len(text) and separator != " "
    if not _needs(
        "commented-header",
        log,
        partial(guess.judge_commented_header, line[0].strip(), names[line], rows, adjacent),
    ):
        return text, False
    return text[: line.start()] + line[0].lstrip("#%/ \t") + text[line.end() :], True


def _without_comments(
    text: str, separator: str, rows: list[list[str]], headed: bool, log: Log
) -> tuple[str, list[str]]:
    """Blank the comments. A line such as '#tag,#other' may be data."""
    start, widths, numbered = _start_of_data(text), set(map(len, rows)), guess.is_numbered(rows)
    comments: list[str] = []

    @cache
    def has_marked_rows() -> bool:
        return _needs("marked-rows", log, lambda: not numbered or headed or guess.has_named_ends(rows))

    def blanked(match: re.Match[str]) -> str:
        line = match[0].strip()
        if line.startswith('"'):
            return match[0]
        # Among numbered nodes, a mark before a number switches that row off.
        is_off = numbered and (match.start() < start or line[1:2].isdigit())
        if (
            not is_off
            and re.match(r"[#%][^\s#%]", line)
            and len(_cells(line, separator)) in widths
            and has_marked_rows()
        ):
            log.note("Read lines that start with # or % and have the shape of a row as data.")
            return match[0]
        comments.append(line)
        return ""

    text = (_QUOTED_OR_MARKED if '"' in text else _MARKED).sub(blanked, text)
    if comments:
        log.note(f"Skipped {counted(len(comments), 'comment line')}.")
    return text, comments[: Seen.CELLS]


def _with_plain_spaces(text: str, log: Log) -> str:
    """Replace the no-break spaces that separate cells with plain ones, and keep those inside a cell.

    The one in 'ann bob' separates if 'ann' and 'bob' are also cells on their own, or if the text has no other
    spaces. `_are_cells` has the further cases.
    """
    data = re.sub(r'"[^"\n]*+"', "q", _MARKED.sub("", text))
    cells = set(re.findall(r"[^ \t\n]+", data))
    alone = {cell.strip().removesuffix(":") for cell in cells}
    joined, only_separator = sorted(filter(NO_BREAK.search, cells)), not re.search(r"[ \t]", data)
    parted = {cell for cell in joined if only_separator or _are_cells(cell.split(), alone)}
    for cell in (plain_spaces(cell) for cell in joined if cell not in parted):
        if alone.intersection(cell.split()) and not _THOUSANDS.fullmatch(cell):
            advice = "If it is two, type a plain space there."
            log.doubt(f"Read {shown(cell)} as one cell, since the space in it is a no-break space. {advice}")
            break
    if parted:
        log.note("Read no-break spaces between cells as plain spaces.")
    return re.sub(
        r'"[^"\n]*+"|[^ \t\n]+', lambda cell: plain_spaces(cell[0]) if cell[0] in parted else cell[0], text
    )


def _are_cells(parts: list[str], alone: set[str]) -> bool:
    """Whether a cell is padded, or is made of cells that stand alone elsewhere, or of several numbers."""
    cell = " ".join(parts)
    numbers = re.fullmatch(r"[\d. ]+", cell) and not _THOUSANDS.fullmatch(cell)
    return len(parts) < 2 or bool(numbers) or parts[0].endswith(":") or alone.issuperset(parts)
