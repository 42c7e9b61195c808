"""No-break spaces, which text from web pages and word processors has both between cells and inside them."""

import re

from bop.io.cells import NO_BREAK, plain_spaces
from bop.io.guesses import Guesses
from bop.support.phrases import shown

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")


def with_plain_separators(text: str, guesses: Guesses) -> str:
    """In a table that white space divides, a no-break space parts two cells if they also occur apart.

    Otherwise it holds one name or number together.
    """
    if text.isascii() or not NO_BREAK.search(text) or guesses.picked("separator") not in (None, " "):
        return text
    rows = [line for line in text.split("\n") if line.strip() and line.lstrip()[0] not in "#%"]
    if 2 * sum(bool(re.search(r"[;|]|\D,|,\D|,.*,", line)) for line in rows[:200]) >= len(rows[:200]):
        return text
    if any("\t" in line or "," in line for line in rows[:200]) and not any(
        " " in line for line in rows[:200]
    ):
        return text
    data = re.sub(r'"[^"\n]*+"', "q", "\n".join(rows))
    if all("\t" in line for line in rows[:200]):
        return text
    cells = set(re.findall(r"[^ \t\n]+", data))
    alone = {cell.strip().removesuffix(":") for cell in cells}
    joined = {cell: cell.split() for cell in sorted(cells) if NO_BREAK.search(cell)}
    only_separator = not re.search(r"[ \t]", data)
    parted = {cell for cell, parts in joined.items() if only_separator or _are_cells(parts, alone)}
    unclear = [cell for cell, parts in joined.items() if cell not in parted and alone.intersection(parts)]
    if unclear := [cell for cell in unclear if not _THOUSANDS.fullmatch(plain_spaces(cell))]:
        guesses.doubt(
            f"Read {shown(plain_spaces(unclear[0]))} as one cell, since the space in it is a no-break space. "
            "If it is two, type a plain space there."
        )
    if not parted:
        return text
    guesses.note("Read no-break spaces between cells as plain spaces.")
    cell = r'"[^"\n]*+"|[^ \t\n]+'
    return re.sub(cell, lambda match: plain_spaces(match[0]) if match[0] in parted else match[0], text)


def _are_cells(parts: list[str], alone: set[str]) -> bool:
    """Whether a cell is padded, or is made of cells that stand alone elsewhere, or of several numbers."""
    numbers = all(re.fullmatch(r"[\d.]+", part) for part in parts) and not _THOUSANDS.fullmatch(
        " ".join(parts)
    )
    return len(parts) < 2 or numbers or parts[0].endswith(":") or alone.issuperset(parts)
