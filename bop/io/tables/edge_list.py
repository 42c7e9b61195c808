"""Read a table with one edge a row, in the conventions of spreadsheets, Gephi, SNAP and KONECT."""

import re

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, is_number, note_lookalikes, number_share
from bop.io.guesses import Guesses
from bop.io.raw import Columns, RawGraph
from bop.io.tables.grid import Grid
from bop.limits import check_size
from bop.phrases import examples, shown

_ONE_WAY = {"directed": True, "undirected": False, "mutual": False, "": False}
_YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_edge_list(grid: Grid, guesses: Guesses) -> RawGraph:
    header, body = grid.split_header(_has_header(grid), guesses)
    columns = body.columns(header)
    guesses.show(columns)
    if header is None:
        guesses.note(
            f"Read the first row, {examples(filter(None, grid.cells[0]))}, as an edge, not a header."
        )
    if not len(body):
        raise InputError("The file has a header but no edges.")
    if len(columns) < 2:
        raise InputError(
            f"An edge needs a source and a target, but line {body.lines[0]} holds only "
            f"{shown(body.cells[0, 0])}."
        )
    body.check_widths(header)
    if header is None and grid.separator == " " and grid.width > 3 and not any(map(is_number, grid.cells[0])):
        raise InputError(
            f"Line {grid.lines[0]} reads like a sentence, not like a source, a target and a weight."
        )
    source, target = _choose_ends(columns, header, body, guesses)
    ends = np.column_stack([columns.pop(source), columns.pop(target)])
    if (missing := ends.ravel() == "").any():
        row, end = divmod(int(missing.argmax()), 2)
        raise InputError(f"Line {body.lines[row]} has no {'target' if end else 'source'} node.")
    ends = as_names(ends.ravel(), guesses).reshape(-1, 2)
    if _konect_kind(grid) == "bip":
        guesses.note("The two sides of this bipartite graph are numbered apart: they are named L1… and R1….")
        ends = np.array(["L", "R"], dtype=object) + ends
    codes, ids = pd.factorize(ends.ravel())
    check_size(nodes=len(ids))
    note_lookalikes(ids, "nodes", guesses)
    raw = RawGraph(ids, codes[0::2], codes[1::2], lines=body.lines, separator=grid.separator)
    raw.ordered, raw.complete = False, True
    raw.edge_data = {name: cells for name, cells in columns.items() if (cells != "").any()}
    if header is None:
        raw.weight = _likely_weight(raw.edge_data)
    _read_direction(raw, grid)
    return raw


def find_header(grid: Grid) -> int | None:
    """The row, among the first, that names a source and a target column."""
    for row, cells in enumerate(grid.cells[:20]):
        ends = words.find_ends(cells)
        if ends and not any(map(is_number, cells)):
            under = grid.cells[row + 1 : row + 1000]
            sentence = (
                grid.separator == " " and len(under) and (cells != "").sum() > (under[0] != "").sum() + 1
            )
            word_graph = row > 0 and (grid.cells[:row] != "").sum(axis=1).min() == (cells != "").sum()
            if not sentence and not word_graph:
                return row
    return None


def _has_header(grid: Grid) -> bool:
    first, rest = grid.cells[0], grid.cells[1:]
    if find_header(grid) == 0:
        return True
    if len(rest) and grid.width > 2 and not first[0] and grid.rows(slice(1, None)).has_row_numbers():
        return True
    if any(name and (rest[:, :2] == name).any() for name in first[:2]):
        return False
    if words.find_twins(first) or words.find(words.WEIGHT, first[2:]) or words.is_node_header(first):
        return True
    has_digit = re.compile(r"\d").search
    return len(rest) > 0 and any(
        (name and not is_number(name) and number_share(rest[:200, at]) > 0.9)
        or (name and not has_digit(name) and len(rest) > 3 and all(map(has_digit, rest[:200, at])))
        for at, name in enumerate(first[:50])
    )


def _choose_ends(columns: Columns, header: list[str] | None, body: Grid, guesses: Guesses) -> tuple[str, str]:
    names = list(columns)
    guess = words.find_ends(names) or words.find_twins(names)
    if guess is None:
        counts = header is not None and words.is_one_of("|id|index|row|no|nr", header[0])
        likely = names[1:] if counts and len(names) > 2 and body.has_row_numbers() else names
        likely = [name for name in likely if (columns[name][:200] != "").any()]
        plain = [name for name in likely if not words.is_one_of(f"{words.WEIGHT}|{words.COST}", name)]
        text = [name for name in plain if number_share(columns[name][:200]) < 0.5]
        if len(text) == 2 and len(plain) == 3 and text[0] != plain[0]:
            plain = text  # A number comes first, then two names.
        if header is None and len(plain) == 3 and _is_relation(*(columns[name][:1000] for name in plain)):
            del plain[1]
        first, second, *_ = plain if len(plain) > 1 else names
        guess = first, second
    options = {name: name for name in names}
    source = guesses.choose("source_column", "Source column", guess[0], options)
    target = guesses.choose("target_column", "Target column", guess[source != guess[1]], options)
    if source == target and guesses.picked("source_column") is None:
        source = guesses.choose("source_column", "Source column", guess[1], options)
    if source == target:
        raise InputError(f"The source and the target cannot both be the column {shown(source)}.")
    if (header or [source, target] != names[:2]) and not words.find_ends([source, target]):
        if words.is_node_header([source, target]) and guesses.picked("target_column") is None:
            raise InputError(
                f"The columns {examples(names)} describe nodes, not edges; give this file as the "
                "label file, beside a file of edges."
            )
        guesses.note(f"Took {shown(source)} as the source and {shown(target)} as the target.")
    return source, target


def _is_relation(left: np.ndarray, middle: np.ndarray, right: np.ndarray) -> bool:
    """Whether the middle column stands between the nodes, as in 'a -> b' and Cytoscape's 'a pp b'."""
    if set(middle) <= {"->", "--", "-", "→"}:
        return True
    apart = not set(middle) & {*left, *right} and number_share(middle) == 0
    return apart and bool(set(left) & set(right)) and len(set(middle)) < len(set(right))


def _likely_weight(columns: Columns) -> str | None:
    """Without a header, the first further column of numbers, unless they are Unix times."""
    for name, cells in columns.items():
        numbers = number_share(cells) >= 0.5 or cells[0].lower().lstrip("+-") in ("inf", "nan")
        if numbers and not all(re.fullmatch(r"[89]\d{8}|1\d{9}", cell) for cell in cells[:200]):
            return name
    return None


def _konect_kind(grid: Grid) -> str | None:
    kind = re.match(r"%\s*(sym|asym|bip)\b", grid.comments[0]) if grid.comments else None
    return kind[1] if kind else None


def _read_direction(raw: RawGraph, grid: Grid) -> None:
    for word, meanings in (("type|direction", _ONE_WAY), ("directed", _YES)):
        if column := words.find(word, raw.edge_data):
            codes, said = pd.factorize(raw.edge_data[column])
            if all(value.lower() in meanings for value in said):
                raw.set_directions(np.array([meanings[value.lower()] for value in said])[codes])
                del raw.edge_data[column]
                return
            if any(value.lower() in ("directed", "undirected") for value in said):
                odd = next(at for at, value in enumerate(said) if value.lower() not in meanings)
                raise InputError(
                    f"{raw.describe('type', int((codes == odd).argmax()))} is {shown(said[odd])}, "
                    "but should be Directed or Undirected."
                )
    if kind := _konect_kind(grid):
        raw.directed = kind == "asym"
    elif snap := re.search(r"(?im)^[#%]\s*(un)?directed\b(?!\s*[:=])", "\n".join(grid.comments)):
        raw.directed = not snap[1]
