"""Read a label file and match its rows to the nodes of a graph."""

import unicodedata
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, is_number, number_share, text_array, unguarded
from bop.io.detect import read_grid
from bop.io.guesses import Guesses
from bop.io.labels.classes import is_fraction, likely_class, read_classes
from bop.io.labels.column import bare_column, read_label_column
from bop.io.raw import Columns, numbered
from bop.io.source import Source, load
from bop.io.tables.grid import Grid
from bop.phrases import examples, shown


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
    ordered: bool | None,
    ids: np.ndarray | None = None,
) -> LabelFile:
    """The file may call the nodes by their `names` or by their `ids`.

    `ordered` is whether the graph's file put the nodes in an order, or None if that is not known.
    """
    guesses.in_label_file = True
    grid = read_grid(load(source), guesses)
    if not len(grid):
        raise InputError("The label file has no rows.")
    spellings = [_positions(names)] if ids is None or ids is names else [_positions(names), _positions(ids)]
    if (bare := bare_column(grid, spellings[0], len(names))) is not None:
        result = LabelFile(read_label_column(bare, names, ordered, guesses), [], {})
    else:
        header = next((row for row, cells in enumerate(grid.cells[:20]) if words.is_node_header(cells)), None)
        if header is not None or not any(cell in spellings[0] for cell in grid.cells[0]):
            grid = grid.below(grid.title_rows() if header is None else header, guesses)
        result = _by_name(grid, names, spellings, ordered is not False, guesses)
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


def _by_name(
    grid: Grid, names: np.ndarray, spellings: list[dict[str, int]], ordered: bool, guesses: Guesses
) -> LabelFile:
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
    if ordered and "0" in typed[where < 0] and (names == numbered(len(names))).all():
        shifted = _locate(typed, {str(at): at for at in range(len(names))})
        if shifted.min() >= 0:
            guesses.note("Its nodes are numbered from 0 and the graph's from 1, so its 0 is the node '1'.")
            where = shifted
    if (where < 0).all():
        raise InputError(
            f"No node of the label file is in the graph: the label file has {examples(typed[:4])} "
            f"and the graph has {examples(names[:4])}."
        )
    guess = _likely_column(columns, typed, header, len(names))
    column = guesses.choose_column("class_attribute", "Class", guess, columns, "No classes")
    if column is None:
        raise InputError(
            f"No column of the label file looks like a class; choose one of {examples(columns, 6)}."
        )
    if column is False:
        return LabelFile(np.full(len(names), None, dtype=object), [], {})
    if len(columns) > 1:
        guesses.note(f"Took the nodes from {shown(node)} and the classes from {shown(column)}.")
    classes = read_classes(text_array(map(unguarded, columns[column])), column, guesses, grid.text)
    placed: np.ndarray | list[int] = (
        np.argsort(where)[-len(names) :] if len(set(where[where >= 0])) == len(names) else []
    )
    node_data = {name: cells[placed] for name, cells in columns.items() if len(placed)}
    return LabelFile(*_assign(typed, where, classes, body.lines, len(names), guesses), node_data)


def _likely_column(columns: Columns, nodes: np.ndarray, header: list[str] | None, count: int) -> str | None:
    if header and not header[0]:
        columns = {name: cells for name, cells in columns.items() if name != "column 1"} or columns
    if label := words.find("label|name", columns):  # In Gephi's node tables these are names.
        cells = columns[label]
        unique = len(set(cells)) == len(cells) and (len(columns) > 1 or len(cells) >= count > 2)
        if (cells == nodes).all() or unique:
            rest = {name: cells for name, cells in columns.items() if name != label}
            whole = [name for name in rest if not any(map(is_fraction, rest[name]))]
            return likely_class(rest) or (
                whole[0] if len(whole) == 1 and (rest[whole[0]] != "").any() else None
            )
    if len(columns) == 1:
        return next(iter(columns))
    whole = [name for name, cells in columns.items() if not any(map(is_fraction, cells))]
    return likely_class(columns) or (whole[-1] if whole and (header is None or len(whole) == 1) else None)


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
        # Classes that are numbers match numbered nodes too, so numbers count only in the first column,
        # beside words, or where they name many nodes once each.
        worded = number_share(columns[candidates[0]]) < 0.5
        named = [
            name
            for at, name in enumerate(candidates)
            if found[name]
            and (
                at == 0
                or number_share(columns[name]) < 0.5
                or (found[name] == len(columns[name]) and (worded or found[name] > 20))
            )
        ]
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
