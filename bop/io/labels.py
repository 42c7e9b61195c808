"""Read a label file: nodes and classes, a wider node table, or a bare column of classes."""

import unicodedata
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph import counted
from bop.io import words
from bop.io.cells import as_names, is_number, text_array
from bop.io.classes import likely_class, read_classes
from bop.io.formats import read_grid
from bop.io.grid import Grid
from bop.io.guesses import Guesses, examples, shown
from bop.io.network import Columns
from bop.io.source import Source, load
from bop.io.write import unguarded


@dataclass(frozen=True)
class LabelFile:
    """The classes of the graph's nodes and then of `added`, the labelled nodes that the graph lacks."""

    classes: np.ndarray
    added: list[str]
    node_data: Columns


def read_label_file(
    source: Source,
    names: np.ndarray,
    guesses: Guesses,
    *,
    ids: np.ndarray | None = None,
    ordered: bool = True,
) -> LabelFile:
    """The file may call the nodes by their `names` or by their `ids`."""
    guesses.in_label_file = True
    grid = read_grid(load(source), guesses)
    if not len(grid):
        raise InputError("The label file has no rows.")
    spellings = [_positions(names), _positions(names if ids is None else ids)]
    if (bare := _bare_column(grid, spellings[0])) is not None:
        result = LabelFile(_in_node_order(bare, names, ordered, guesses), [], {})
    else:
        header = next((row for row, cells in enumerate(grid.cells[:20]) if words.is_node_header(cells)), None)
        first_is_node = any(cell in spellings[0] for cell in grid.cells[0])
        grid = grid.below(0 if first_is_node else grid.title_rows() if header is None else header, guesses)
        result = _by_name(grid, names, spellings, guesses)
    guesses.in_label_file = False
    return result


def _positions(names: np.ndarray) -> dict[str, int]:
    composed = {unicodedata.normalize("NFC", name): at for at, name in enumerate(names)}
    return composed | {name: at for at, name in enumerate(names)}


def _locate(cells: np.ndarray, positions: dict[str, int]) -> np.ndarray:
    def locate(cell: str) -> int:
        spellings = (unguarded(cell), cell, unicodedata.normalize("NFC", cell))
        return next((positions[name] for name in spellings if name in positions), -1)

    codes, distinct = pd.factorize(cells)
    return np.fromiter(map(locate, distinct), dtype=int)[codes]


def _bare_column(grid: Grid, positions: dict[str, int]) -> Grid | None:
    if grid.width == 1:
        return grid
    if len(grid) == 1 and grid.width == len(set(positions.values())) > 2:
        return Grid(grid.cells.T, np.arange(1, grid.width + 1))
    if grid.separator == " " and not any(cell in positions for cell in grid.cells[:200].ravel()):
        spaced = text_array(" ".join(row).strip() for row in grid.cells)  # Classes of several words
        if len(set(spaced)) < len(spaced):
            return Grid(spaced[:, None], grid.lines, text=grid.text)
    return None


def _in_node_order(grid: Grid, names: np.ndarray, ordered: bool, guesses: Guesses) -> np.ndarray:
    count, first, rest = len(names), grid.cells[0, 0], grid.cells[1:, 0]
    named = words.is_one_of(f"{words.CLASS}|{words.WEAK_CLASS}|x", first) and len(grid) != count
    heading = first not in rest and (
        named or (len(grid) == count + 1 and (not is_number(first) or first == "0"))
    )
    header, body = grid.split_header(heading, guesses)
    cells = body.cells[:, 0]
    start = int(grid.lines[0]) + 1 if header else 1
    lines = grid.text.removesuffix("\n").count("\n") + 1 if grid.text else int(grid.lines[-1])
    if len(cells) < count == lines - start + 1 and not grid.comments:  # Empty lines are unknown classes.
        cells = np.full(count, "", dtype=object)
        cells[body.lines - start] = body.cells[:, 0]
    if len(cells) != count:
        raise InputError(
            f"The label file is one column of {counted(len(cells), 'value')}, but the graph has "
            f"{counted(count, 'node')}; give a class for each node, or two columns: node and class."
        )
    if ordered:
        guesses.note("Gave the column of classes to the nodes in their order.")
    elif set(names) in ({str(at + first) for at in range(count)} for first in (0, 1)):
        guesses.note("Gave the column of classes to the nodes in the order of their numbers.")
        cells = cells[names.astype(int) - names.astype(int).min()]
    else:
        raise InputError(
            "The label file is one column, but a list of edges puts the nodes in no order; "
            "give two columns: node and class."
        )
    return read_classes(text_array(map(unguarded, cells)), "the column", guesses, grid.text)


def _has_header(grid: Grid, spellings: list[dict[str, int]]) -> bool:
    first, rest = grid.cells[0], grid.cells[1:]
    if words.is_node_header(first):
        return True
    if not first[0] and first[1:].all():
        return True
    if any((_locate(first[:1], positions) >= 0).any() for positions in spellings):
        return False
    if words.find(f"{words.NODE}|{words.CLASS}", first):
        return True
    return all(not is_number(cell) and cell not in rest[:, at] for at, cell in enumerate(first) if cell)


def _by_name(grid: Grid, names: np.ndarray, spellings: list[dict[str, int]], guesses: Guesses) -> LabelFile:
    header, body = grid.split_header(_has_header(grid, spellings), guesses)
    if not len(body):
        raise InputError("The label file has a header but no rows.")
    if header and words.find_ends(header) and not words.is_node_header(header):
        raise InputError(f"The label file has the columns {examples(header)}: it lists edges, not classes.")
    if header and not words.is_node_header(header):
        guesses.note(f"Read the first row, {examples(header)}, as the header.")
    if header or body.width > 2:
        body.check_widths(header)
    columns = body.columns(header)
    node, where = _node_column(columns, spellings, guesses)
    typed = columns.pop(node)
    if (where < 0).all():
        raise InputError(
            f"No node of the label file is in the graph: the label file has {examples(typed[:4])} "
            f"and the graph has {examples(names[:4])}."
        )
    others = [name for name in columns if (columns[name] != typed).any()] or list(columns)
    if header and not header[0] and len(others) > 1:
        others = [name for name in others if name != "column 1"]
    guess = others[0] if len(others) == 1 else likely_class({name: columns[name] for name in others})
    guess = guess or (others[-1] if others and not header else None)
    column = guesses.choose_column("class_attribute", "Class", guess, columns, "No classes")
    if column is None:
        raise InputError(
            f"The label file does not show which of {examples(columns, 6)} is the class; choose one."
        )
    if column is False:
        return LabelFile(np.full(len(names), None, dtype=object), [], {})
    if len(columns) > 1:
        guesses.note(f"Took the nodes from {shown(node)} and the classes from {shown(column)}.")
    classes = read_classes(text_array(map(unguarded, columns[column])), column, guesses, grid.text)
    placed = np.argsort(where)[-len(names) :] if len(set(where[where >= 0])) == len(names) else []
    node_data = {name: cells[placed] for name, cells in columns.items() if len(placed)}
    return LabelFile(*_assign(typed, where, classes, body.lines, len(names), guesses), node_data)


def _node_column(
    columns: Columns, spellings: list[dict[str, int]], guesses: Guesses
) -> tuple[str, np.ndarray]:
    """The column that names the nodes, and the position in the graph of each, or -1."""

    def located(name: str) -> np.ndarray:
        cells = as_names(columns[name], guesses)
        return max((_locate(cells, positions) for positions in spellings), key=matches)

    def matches(where: np.ndarray) -> int:
        return len(np.unique(where[where >= 0]))

    candidates = [name for name in list(columns)[:20] if not words.is_one_of(words.CLASS, name)] or list(
        columns
    )
    found = {name: matches(located(name)) for name in candidates}
    named = [name for name in candidates if words.is_one_of(words.NODE, name)]
    if not any(found[name] for name in named):
        # A column of classes that happen to be numbers matches a few nodes too, but its values repeat.
        named = [name for name in candidates if len(set(columns[name])) >= 0.9 * len(columns[name])]
        named = [name for name in named if found[name]]
    guess = max(named or candidates[:1], key=lambda name: found[name])
    node = guesses.choose(
        "label_node_column", "Node column (label file)", guess, {name: name for name in columns}
    )
    return node, located(node)


def _assign(
    typed: np.ndarray, where: np.ndarray, classes: np.ndarray, lines: np.ndarray, count: int, guesses: Guesses
) -> tuple[np.ndarray, list[str]]:
    given: dict[int, str] = {}
    added: dict[str, int] = {}
    for name, at, value, line in zip(typed, where.tolist(), classes, lines, strict=True):
        if value is None:
            continue
        if not name:
            raise InputError(f"Line {line} has a class but no node.")
        at = at if at >= 0 else added.setdefault(unguarded(name), count + len(added))
        if given.setdefault(at, value) != value:
            raise InputError(
                f"Line {line} gives {shown(name)} the class {shown(value)}, "
                f"but it already has {shown(given[at])}."
            )
    if not given:
        guesses.note("Every class is empty or unknown.")
    return text_array(map(given.get, range(count + len(added)))), list(added)
