"""A table of text cells, as it comes from a text file or a worksheet."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import is_number
from bop.io.guesses import Guesses, Verdict
from bop.io.roles.column import Column
from bop.support.phrases import counted, examples, shown


@dataclass(frozen=True)
class Grid:
    """Cells stripped of spaces, the line on which each row starts, and what surrounded them in the file."""

    cells: np.ndarray
    lines: np.ndarray
    separator: str = ""
    comments: list[str] = field(default_factory=list)
    text: str = ""
    headed: bool = False  # A header stood behind a comment mark.

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @cached_property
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

    def split_header(self, guess: bool | Verdict, guesses: Guesses) -> tuple[list[str] | None, "Grid"]:
        """The header, if there is one, and the rows under it."""
        verdict = guess if isinstance(guess, Verdict) else Verdict(guess)
        headed = guesses.choose(
            "header", "The first row holds", verdict.best, {True: "Column names", False: "Data"}
        )
        if verdict.rival is not None:
            row, reading = examples(filter(None, self.cells[0])), "a header" if headed else "data"
            said = (
                f"Read the first row, {row}, as {reading}{', since' if headed else ', although'} "
                f"{verdict.reason}."
            )
            guesses.doubt(said, header=verdict.rival)
        if not headed:
            return None, self
        header, body = list(self.cells[0]), self.rows(slice(1, None))
        if self.lacks_a_heading() and self._has_row_names(guesses):
            guesses.note(
                "The header is one cell short, so the first column holds row names, as R writes them."
            )
            header = ["", *header[:-1]]
        again = np.flatnonzero(body.cells[:, 0] == self.cells[0, 0])
        again = again[(body.cells[again] == self.cells[0]).all(axis=1)]
        if len(again) and not any(map(is_number, header)):
            guesses.note(f"Skipped {counted(len(again), 'repeat')} of the header.")
            body = body.rows(np.delete(np.arange(len(body)), again))
        return header, body

    def lacks_a_heading(self) -> bool:
        """Whether the first row is one cell shorter than the others, whose first cells all differ."""
        first, rest = self.cells[0], self.cells[1:2000]
        if not len(rest) or first[-1] or not first[:-1].all() or self.width < 2:
            return False
        return bool((rest[:, -1] != "").mean() > 0.5) and len(set(rest[:, 0])) == len(rest)

    def _has_row_names(self, guesses: Guesses) -> bool:
        """R's write.table gives its row names no heading. Or else the last column has lost its own."""
        body = self.rows(slice(1, None))
        if guesses.in_label_file or self.width < 3:
            return guesses.in_label_file or body.has_row_numbers()
        first, second, third = (Column("", body.cells[:, at]) for at in range(3))
        lead = second.overlap(third) - first.overlap(second)
        sure = self.text.lstrip().startswith('"') and f'\n"{body.cells[0, 0]}"' in self.text[:100_000]
        sure = sure or body.has_row_numbers() or (first.integers is not None and not second.numeric)
        sure = sure or (first.integers is not None and words.is_one_of(words.WEIGHT, self.cells[0, -2]))
        guess = sure or lead > 0 or (lead == 0 and first.integers is not None)
        options = {True: "Row names", False: "Data"}
        named = guesses.choose("row_names", "The first column holds", guess, options)
        if not sure and abs(lead) < 0.3:
            reading = "row names" if named else "data"
            guesses.doubt(
                f"The header is one cell short; read the first column as {reading}.", row_names=not named
            )
        return named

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
