"""Read one worksheet of an .xlsx workbook as text cells."""

import io
import posixpath
import re
import warnings
import zipfile
from itertools import islice
from typing import Any
from xml.etree import ElementTree

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import NO_VALUE, as_text
from bop.io.guards import check_table, parsing
from bop.io.guess.evidence import ForSheet, Seen
from bop.io.log import Log
from bop.io.plan import Verdict
from bop.io.tables.grid import Grid
from bop.support.phrases import counted, shown

_FORMULA = re.compile(
    rb"""<(?:\w++:)?c(?=\s)(?=[^>]*?\sr=["']([A-Z]{1,3})(\d{1,9})["'])([^>]*+)>\s*+"""
    rb"<(?:\w++:)?f\b(?:[^>]*/>|[^>]*+>[^<]*+</(?:\w++:)?f>)\s*+(?:<(?:\w++:)?v(?:\s[^>/]*+)?>([^<]*+))?"
)


def read_excel(members: dict[str, bytes], log: Log) -> Grid:
    import openpyxl

    if "xl/workbook.bin" in members:
        raise InputError("The file is a binary Excel workbook (.xlsb); save it as .xlsx or CSV.")
    checked = io.BytesIO()  # Packed again from the members, whose sizes are known to be true.
    with parsing("Excel"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it drops.
        with zipfile.ZipFile(checked, "w") as archive:
            for name, data in members.items():
                if any("<!DOCTYPE".encode(code) in data for code in ("ascii", "utf-16-le")):
                    raise InputError("The workbook declares XML entities, which are not expanded.")
                archive.writestr(name, data)
        book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        for sheet in sheets.values():
            sheet.reset_dimensions()  # Many programs state them wrongly.
        title = _choose_sheet(sheets, log) if len(sheets) > 1 else next(iter(sheets))
        grid, source = _cells(sheets[title]), members[_part(members, title)]
        _fill_merged(grid, source, log)
        _mark_formulas(grid, source, log)
        if hidden := len(re.findall(rb'<(?:\w+:)?row [^>]*\bhidden="(?:1|true)"', source)):
            log.note(f"Read {counted(hidden, 'hidden row')} with the others.")
        return grid.trimmed()


def _part(members: dict[str, bytes], title: str) -> str:
    """The member that holds a sheet's XML: the package links to the workbook, and that to its sheets."""
    book = (
        _linked(members, "", "Type", ".*/officeDocument") if "_rels/.rels" in members else "xl/workbook.xml"
    )
    sheets = ElementTree.fromstring(members[book]).iterfind("{*}sheets/{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == title)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    return _linked(members, book, "Id", re.escape(link))


def _linked(members: dict[str, bytes], part: str, attribute: str, pattern: str) -> str:
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(members[posixpath.join(folder, "_rels", f"{name}.rels")])
    target = next(each.attrib["Target"] for each in links if re.fullmatch(pattern, each.get(attribute, "")))
    return posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")


def _choose_sheet(sheets: dict[str, Any], log: Log) -> str:
    for_graph, for_labels = {}, {}
    for title, sheet in sheets.items():
        for_graph[title], for_labels[title] = _scores(sheet)
    scores, options = for_labels if log.file else for_graph, {title: title for title in sheets}
    verdict = Verdict.of(scores).explained("the worksheet")
    title = log.decide(
        "sheet", "Worksheet", options, lambda: verdict if scores[verdict.best] > 0 else verdict.best
    )
    log.note(f"Read the worksheet {shown(title)}, one of {len(sheets)}.")
    if (of_nodes := Verdict.of(for_labels).best) != title and for_labels[of_nodes] > ForSheet.TABLE:
        log.found["node_sheet"] = of_nodes
    return title


def _scores(sheet: Any) -> tuple[float, float]:
    """How likely a sheet is to hold the graph, and the labels."""
    rows = [
        [as_text(cell) for cell in row] for row in islice(sheet.iter_rows(values_only=True), Seen.TOP_ROWS)
    ]
    edges = any(words.find_ends(row) for row in rows) or words.is_one_of("edges|links", sheet.title)
    nodes = any(words.find(words.CLASS, row) for row in rows) and not edges
    score = ForSheet.TABLE if any(sum(map(bool, row)) > 1 for row in rows) else 0
    score += 0 if sheet.sheet_state == "visible" else ForSheet.HIDDEN
    apt, inapt = ForSheet.APT_HEADER, ForSheet.INAPT_HEADER
    return score + apt * edges + inapt * nodes, score + apt * nodes + inapt * edges


def _fill_merged(grid: Grid, source: bytes, log: Log) -> None:
    """A cell that is merged downwards holds its value for every row that it spans."""
    merged = 0
    for column, top, bottom in re.findall(rb'mergeCell ref="([A-Z]{1,3})(\d{1,9}):[A-Z]+(\d{1,9})"', source):
        start, end = np.searchsorted(grid.lines, [int(top), int(bottom) + 1])
        at = _column_number(column)
        if end - start > 1 and at < grid.width and grid.lines[start] == int(top):
            grid.cells[start:end, at] = grid.cells[start, at]
            merged += 1
    if merged:
        log.note(f"Gave the value of {counted(merged, 'merged cell')} to each row that it spans.")


def _mark_formulas(grid: Grid, source: bytes, log: Log) -> None:
    """Libraries write formulas without computing them, and store no value or, as XlsxWriter does, a 0."""
    formulas = _FORMULA.findall(source)
    missing = [
        (column, int(row)) for column, row, rest, value in formulas if not value and b'"str"' not in rest
    ]
    for column, row in missing:
        place, at = np.searchsorted(grid.lines, row), _column_number(column)
        if place < len(grid) and grid.lines[place] == row and at < grid.width:
            grid.cells[place, at] = NO_VALUE
    advice = "open the workbook in a spreadsheet and save it again"
    if missing and not len(grid):
        raise InputError(f"The worksheet holds only formulas with no stored value; {advice}.")
    if missing:
        first = f"{missing[0][0].decode()}{missing[0][1]}"
        log.doubt(
            f"Found {counted(len(missing), 'formula')} with no stored value, from {first} on; {advice}."
        )
    elif len(formulas) > 1 and all(value == b"0" for *_, value in formulas):
        log.doubt(f"Every formula has the stored value 0, as if none had been computed; {advice}.")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _cells(sheet: Any) -> Grid:
    rows, lines, width, seen = [], [], 1, 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        seen = max(seen, len(values))
        check_table(line, seen)
        row = [as_text(value) for value in values]
        if any(row):
            rows.append(row)
            lines.append(line)
            width = max(width, len(row))
    cells = np.full((len(rows), width), "", dtype=object)
    for at, row in enumerate(rows):
        cells[at, : len(row)] = row
    return Grid(cells, np.array(lines, dtype=int))
