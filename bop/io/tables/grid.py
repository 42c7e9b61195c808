"""A table of text cells, as it comes from a text file or a worksheet."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io.cells import is_number
from bop.io.guesses import Guesses
from bop.phrases import counted, shown


@dataclass(frozen=True)
class Grid:
    """Cells stripped of spaces, the line on which each row starts, and what surrounded them in the file."""

    cells: np.ndarray
    lines: np.ndarray
    separator: str = ""
    comments: list[str] = field(default_factory=list)
    text: str = ""

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @property
    def widths(self) -> np.ndarray:
        """For each row, the number of cells up to its last filled one."""
        return self.width - (self.cells != "")[:, ::-1].argmax(axis=1)

    def rows(self, keep: Any) -> "Grid":
        return replace(self, cells=self.cells[keep], lines=self.lines[keep])

    def trimmed(self) -> "Grid":
        """Without empty rows, and without empty columns at either side."""
        filled = self.cells != ""
        rows, columns = filled.any(axis=1), np.flatnonzero(filled.any(axis=0))
        kept = self if rows.all() else self.rows(rows)
        return replace(kept, cells=kept.cells[:, columns[0] : columns[-1] + 1]) if len(columns) else kept

    def below(self, row: int, guesses: Guesses) -> "Grid":
        """The table that starts at `row`, under a title."""
        if row == 0:
            return self
        title = (" " if self.separator == " " else ", ").join(filter(None, self.cells[0]))
        guesses.note(f"Skipped {counted(row, 'line')} above the table, starting with {shown(title)}.")
        return self.rows(slice(row, None)).trimmed()

    def title_rows(self) -> int:
        """How many of the first rows hold a title: one cell, or words above a table of numbers."""
        counts = (self.cells[:50] != "").sum(axis=1)
        usual = np.bincount(counts[len(counts) // 2 :]).argmax()
        numeric = self.separator == " " and all(map(is_number, self.cells[len(counts) - 1, :usual]))
        for row, count in enumerate(counts):
            words = not all(map(is_number, filter(None, self.cells[row])))
            if not ((count == 1 and usual > 1) or (numeric and words and count not in (usual, usual - 1))):
                return row
        return 0

    def split_header(self, guess: bool, guesses: Guesses) -> tuple[list[str] | None, "Grid"]:
        """The header, if there is one, and the rows under it."""
        options = {True: "Column names", False: "Data"}
        if not guesses.choose("header", "The first row holds", guess, options):
            return None, self
        header, body = list(self.cells[0]), self.rows(slice(1, None))
        if len(body) and not header[-1] and (body.cells[:, -1] != "").any() and body.has_row_numbers():
            header = ["", *header[:-1]]  # R's write.table gives its row numbers no heading.
        again = np.flatnonzero(body.cells[:, 0] == self.cells[0, 0])
        again = again[(body.cells[again] == self.cells[0]).all(axis=1)]
        if len(again) and not any(map(is_number, header)):
            guesses.note(f"Skipped {counted(len(again), 'repeat')} of the header.")
            body = body.rows(np.delete(np.arange(len(body)), again))
        return header, body

    def has_row_numbers(self) -> bool:
        """Whether the first column counts the rows, as R and pandas write it."""
        first = self.cells[:1000, 0]
        if not all(cell.isdecimal() and len(cell) < 10 for cell in first):
            return False
        steps = np.diff(first.astype(int))
        quoted = f'\n"{first[0]}"' in self.text[:10_000]
        return bool((steps > 0).all()) if quoted else first[0] in ("0", "1") and bool((steps == 1).all())

    def columns(self, header: list[str] | None) -> dict[str, np.ndarray]:
        """The columns by name. One without a heading is 'column 1', 'column 2' and so on."""
        columns: dict[str, np.ndarray] = {}
        for at in range(self.width):
            name = (header[at] if header else "") or f"column {at + 1}"
            while name in columns:
                name = f"{name} ({at + 1})"
            columns[name] = self.cells[:, at]
        return columns

    def check_widths(self, header: list[str] | None) -> None:
        """Refuse rows that fell apart because a name or a number holds the separator."""
        if self.separator not in (" ", ",") or not len(self):
            return
        widths = self.widths
        if header:
            expected = max((at + 1 for at, name in enumerate(header) if name), default=0)
            odd = widths > expected
            odd &= not (odd.all() and self.separator == " ")
        else:
            expected = int(widths.min() if self.separator == "," else np.bincount(widths).argmax())
            odd = widths != expected
            if self.separator == "," and odd.any():
                row = odd.argmax()
                odd &= expected > 2 and self.cells[row, expected].isdigit()
        if odd.any():
            row = odd.argmax()
            others = "the header has" if header else "other lines have"
            raise InputError(
                f"Line {self.lines[row]} has {counted(widths[row], 'cell')} where {others} {expected}; "
                f"a value with a {'comma' if self.separator == ',' else 'space'} in it needs double quotes."
            )
