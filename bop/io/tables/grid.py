"""A table of text cells, as it comes from a text file or a worksheet."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from bop.io.plan import RowError
from bop.support.phrases import counted

Columns = dict[str, np.ndarray]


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

    @property
    def has_gaps(self) -> bool:
        """Whether some row has an empty cell before a filled one."""
        return bool(((self.cells != "").sum(axis=1) < self.widths).any())

    def head(self, count: int) -> "Grid":
        return self.rows(slice(0, count))

    def under(self, count: int) -> "Grid":
        return self.rows(slice(count, None))

    def rows(self, keep: Any) -> "Grid":
        return replace(self, cells=self.cells[keep], lines=self.lines[keep])

    def trimmed(self) -> "Grid":
        """Without empty rows, and without empty columns at either side."""
        filled = self.cells != ""
        rows, columns = filled.any(axis=1), np.flatnonzero(filled.any(axis=0))
        kept = self if rows.all() else self.rows(rows)
        return replace(kept, cells=kept.cells[:, columns[0] : columns[-1] + 1]) if len(columns) else kept

    def without(self, lines: Collection[int]) -> "Grid":
        """Without these lines. Columns that only a title above the table had filled go too."""
        if not len(lines) or (kept := ~np.isin(self.lines, list(lines))).all():
            return self
        start = int(kept.argmax())
        return (self.under(start).trimmed() if start else self).rows(kept[start:])

    def without_columns(self, numbers: Collection[int]) -> "Grid":
        """The grid without the columns that have these numbers, counted from 1."""
        return (
            replace(self, cells=np.delete(self.cells, [at - 1 for at in numbers], axis=1))
            if numbers
            else self
        )

    @property
    def is_one_heading_short(self) -> bool:
        """Whether only the last cell of the first row is empty, as when R gives row names no heading."""
        return len(self) > 1 and self.width > 1 and not self.cells[0, -1] and bool(self.cells[0, :-1].all())

    @property
    def top(self) -> np.ndarray:
        """The first row of a matrix. R leaves out the corner, so its names stand one cell to the left."""
        first = self.cells[0]
        return np.roll(first, 1) if first[0] and not first[-1] else first

    def split_header(self, headed: bool, row_names: bool = False) -> tuple[list[str] | None, "Grid"]:
        """The header, if there is one, and the rows under it. Row names have no heading."""
        if not headed:
            return None, self
        header = list(self.cells[0])
        return ["", *header[:-1]] if row_names else header, self.under(1)

    def columns(self, header: list[str] | None) -> Columns:
        """The columns by name. One without a heading is 'column 1', 'column 2' and so on."""
        columns: Columns = {}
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
            raise RowError(
                f"Line {self.lines[row]} has {counted(widths[row], 'cell')} where {others} {expected}; "
                f"a value with a {'comma' if self.separator == ',' else 'space'} in it needs double quotes.",
                self.lines[row],
            )
