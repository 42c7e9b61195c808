"""Read one worksheet of an .xlsx workbook as text cells."""

import io
import warnings
import zipfile
from itertools import islice
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_text
from bop.io.guards import check_table, parsing
from bop.io.guesses import Guesses
from bop.io.tables.grid import Grid
from bop.phrases import shown


def read_excel(members: dict[str, bytes], guesses: Guesses) -> Grid:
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
        title = next(iter(sheets))
        if len(sheets) > 1:
            guess = max(sheets, key=lambda title: _promise(sheets[title], guesses.in_label_file))
            title = guesses.choose("sheet", "Worksheet", guess, {title: title for title in sheets})
            guesses.note(f"Read the worksheet {shown(title)}, one of {len(sheets)}.")
        return _cells(sheets[title])


def _promise(sheet: Any, for_labels: bool) -> tuple[bool, bool]:
    rows = [[as_text(cell) for cell in row] for row in islice(sheet.iter_rows(values_only=True), 20)]
    edges = any(words.find_ends(row) for row in rows) or words.is_one_of("edges|links", sheet.title)
    nodes = any(words.find(words.CLASS, row) for row in rows) and not edges
    return nodes if for_labels else edges, any(sum(map(bool, row)) > 1 for row in rows)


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
    return Grid(cells, np.array(lines, dtype=int)).trimmed()
