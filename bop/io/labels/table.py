"""Read a label file and match its rows to the nodes of a graph."""

import unicodedata
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import (
    ERRORS,
    as_names,
    fault_of,
    is_number,
    number_share,
    plain_spaces,
    text_array,
    unguarded,
    without_exponent,
    without_point_zero,
)
from bop.io.detect import read_grid
from bop.io.guesses import Guesses, NamedFileError, Verdict
from bop.io.labels.classes import choose_class, read_classes
from bop.io.labels.column import bare_column, read_label_column
from bop.io.labels.communities import as_rows, lists_communities
from bop.io.labels.numbering import doubt_respelt, renumbered
from bop.io.labels.row_order import names_no_nodes, nodes_by_row
from bop.io.raw import Columns
from bop.io.roles.classes import with_derived
from bop.io.roles.column import Column, Kind, examined
from bop.io.roles.evidence import ForNodeColumn
from bop.io.roles.features import class_columns
from bop.io.source import File, Source, load
from bop.io.tables.grid import Grid
from bop.io.tables.margins import without_headings, without_margins
from bop.support.phrases import counted, examples, shown


@dataclass(frozen=True)
class LabelFile:
    """The classes of the graph's nodes and then of `added`, the labelled nodes that the graph lacks."""

    classes: np.ndarray
    added: list[str]
    node_data: Columns
    of_classes: frozenset[str] = frozenset()  # The columns of `node_data` that tell the classes.


def read_label_file(
    source: Source | File,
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
        raise NamedFileError(f"The {guesses.table_name} has no rows.")
    spellings = [_positions(names)] if ids is None or ids is names else [_positions(names), _positions(ids)]
    known = spellings[0].keys() | spellings[-1].keys()
    bare = bare_column(grid, spellings[0], len(names))
    guess = "communities" if bare is None and lists_communities(grid, known) else "nodes"
    if guess != "nodes" or guesses.picked("table"):
        guess = guesses.choose(
            "table", "A line holds", guess, {"nodes": "A node", "communities": "A community"}
        )
    if guess == "communities":
        result = _by_name(
            ["node", "class"], as_rows(grid, known, guesses), names, spellings, True, None, guesses
        )
    elif bare is not None:
        result = LabelFile(*read_label_column(bare, names, ordered, guesses), {})
    else:
        grid = grid if any(cell in known for cell in grid.cells[0]) else without_headings(grid, guesses)
        start = next((row for row, cells in enumerate(grid.cells[:20]) if words.is_node_header(cells)), None)
        if start is not None or not (grid.lacks_a_heading() or any(cell in known for cell in grid.cells[0])):
            grid = grid.below(grid.title_rows() if start is None else start, guesses)
        header, body = grid.split_header(_has_header(grid, spellings), guesses)
        body = without_margins(
            body, guesses, bool(header), _locate(body.cells[:, 0], dict.fromkeys(known, 0)) < 0
        )
        by_row = nodes_by_row(names, len(body), bool(ordered))
        result = _by_name(header, body, names, spellings, ordered is not False, by_row, guesses)
    guesses.in_label_file = False
    return result


def _positions(names: np.ndarray) -> dict[str, int]:
    composed = {unicodedata.normalize("NFC", name): at for at, name in enumerate(names)}
    return (
        {without_exponent(plain_spaces(name)): at for at, name in enumerate(names)}
        | composed
        | {name: at for at, name in enumerate(names)}
    )


def _locate(cells: np.ndarray, positions: dict[str, int]) -> np.ndarray:
    def locate(cell: str) -> int:
        spellings = (
            unguarded(cell),
            cell,
            unicodedata.normalize("NFC", cell),
            f"{cell}.0",
            plain_spaces(cell),
            without_exponent(cell),
        )
        return next((positions[name] for name in spellings if name in positions), -1)

    codes, distinct = pd.factorize(cells)
    return np.fromiter(map(locate, distinct), dtype=int)[codes]


def _has_header(grid: Grid, spellings: list[dict[str, int]]) -> bool:
    first, rest = grid.cells[0], grid.cells[1:]
    if grid.headed or words.is_node_header(first):
        return True
    if list(first) == [str(at) for at in range(len(first))] and len(rest):  # As pandas heads columns
        complete = "0" not in spellings[0] and spellings[0].keys() <= set(rest[:, 0])
        return complete or "0" in rest[:, 0] or any(number_share(column) == 0 for column in rest.T)
    if not first[0] and first[1:].all():
        return True
    if first[0] == "X" and grid.width > 2 and number_share(rest[:, 0]) == 1:  # R's row names, read back
        return True
    if any((_locate(first[:1], positions) >= 0).any() for positions in spellings):
        return False
    if words.find(f"{words.NODE}|{words.CLASS}", first):
        return True
    return all(not is_number(cell) and cell not in rest[:, at] for at, cell in enumerate(first) if cell)


def _by_name(
    header: list[str] | None,
    body: Grid,
    names: np.ndarray,
    spellings: list[dict[str, int]],
    ordered: bool,
    by_row: np.ndarray | None,
    guesses: Guesses,
) -> LabelFile:
    if not len(body):
        raise NamedFileError(f"The {guesses.table_name} has a header but no rows.")
    if header and words.find_ends(header) and not words.is_node_header(header):
        raise NamedFileError(
            f"The {guesses.table_name} has the columns {examples(header)}: it lists edges, not classes."
        )
    if header and not words.is_node_header(header):
        guesses.note(f"Read the first row, {examples(header)}, as the header.")
    if header is None and body.width > 2 and _lists_several(body):
        raise InputError(
            f"Line {body.lines[body.widths.argmax()]} gives a node several classes, or has a class with a "
            "separator in it that needs double quotes. A node can have only one class."
        )
    if header or body.width > 2:
        body.check_widths(header)
    columns = body.columns(header)
    guesses.show(columns)
    node, typed = _node_column(columns, spellings, names, by_row, guesses)
    if node:
        del columns[node]
    if header and not header[0] and len(columns) > 1:
        columns.pop("column 1", None)  # Row names
    if len(spellings) == 1:
        typed = renumbered(typed, names, ordered, guesses)
    where = _best_match(typed, spellings)
    if (where < 0).all():
        in_order = by_row is not None and guesses.table_name == "label file"
        raise NamedFileError(
            f"No node of the {guesses.table_name} is in the graph: the {guesses.table_name} has "
            f"{examples(typed[:4])} and the graph has {examples(names[:4])}."
            + " If its rows follow the order of the nodes, set label_node_column to False."
            * in_order
        )
    if 2 * (where < 0).sum() > len(where) > 2 and 2 * len(set(where)) < len(names):
        guesses.doubt(
            f"Only {(where >= 0).sum():,} of its {counted(len(where), 'node')} are in the graph: it has "
            f"{examples(typed[where < 0][:3])} and the graph has {examples(names[:3])}."
        )
    else:
        doubt_respelt(typed[where < 0], np.delete(names, where[where >= 0]), guesses)
    if (label := words.find("label|name", columns)) and _are_names(columns, label, typed, len(names)):
        columns = {
            name: cells
            for name, cells in columns.items()
            if name != label or str(guesses.picked("class_attribute")).casefold() == label.casefold()
        }
    row = np.full(len(names), -1)
    row[where[where >= 0]] = np.flatnonzero(where >= 0)

    def node_data(added: list[str]) -> Columns:
        lacking = {unguarded(typed[at]): at for at in np.flatnonzero(where < 0).tolist()}
        rows = np.append(row, [lacking[name] for name in added]).astype(int)
        return {name: np.append(cells, "")[rows] for name, cells in columns.items()}

    guesses.show(body.columns(header) | with_derived(columns))
    if (chosen := choose_class(columns, guesses, required=guesses.needs_classes)) is None:
        return LabelFile(
            np.full(len(names), None, dtype=object), [], node_data([]), class_columns(columns, None)
        )
    column, cells = chosen
    if len(columns) > 1:
        nodes = f"the nodes from {shown(node)} and " if node else ""
        guesses.note(f"Took {nodes}the classes from {shown(column)}.")
    classes = read_classes(text_array(map(unguarded, cells)), column, guesses, body.text)
    _remark_on_strangers(typed, where, classes, body.lines, guesses)
    classes, added = _assign(typed, where, classes, body.lines, len(names), guesses)
    return LabelFile(classes, added, node_data(added), class_columns(columns, Column(column, cells)))


def _remark_on_strangers(
    typed: np.ndarray, where: np.ndarray, classes: np.ndarray, lines: np.ndarray, guesses: Guesses
) -> None:
    """Rows for nodes that the graph lacks: those that are left out, and those that may be no nodes at all."""
    strange, unknown = (where < 0) & (typed != ""), pd.isna(classes)
    if guesses.table_name == "label file" and len(left := typed[strange & unknown]):
        guesses.note(f"Left out {counted(len(left), 'node')} with no edges and no class: {examples(left)}.")
    sizes = pd.Series(classes).value_counts()
    if (sizes == 1).sum() > 2 or sizes.mean() < 3:  # Among small classes, one more is no surprise.
        return
    for row in (0, -1):
        if strange[row] and not unknown[row] and sizes[classes[row]] == 1:
            guesses.doubt(
                f"Line {lines[row]} gives {shown(typed[row])}, which has no edges, a class of its own, "
                f"{shown(classes[row])}. If it is a heading or a footnote, delete it."
            )


def _lists_several(body: Grid) -> bool:
    """Whether some rows go on with values that are the class on other rows."""
    further = set(body.cells[:, 2]) - {""}
    return body.widths.min() < body.width and 2 * len(further & set(body.cells[:, 1])) > len(further)


def _are_names(columns: Columns, label: str, nodes: np.ndarray, count: int) -> bool:
    """In Gephi's node tables 'Label' holds names, not classes."""
    cells = columns[label]
    unique = len(set(cells)) == len(cells) and (len(columns) > 1 or len(cells) >= count > 2)
    return bool(unique or (cells == nodes).all())


def _matches(where: np.ndarray) -> int:
    return len(np.unique(where[where >= 0]))


def _best_match(cells: np.ndarray, spellings: list[dict[str, int]]) -> np.ndarray:
    """The position in the graph of each cell's node, or -1."""
    return max((_locate(cells, positions) for positions in spellings), key=_matches)


def _node_column(
    columns: Columns,
    spellings: list[dict[str, int]],
    names: np.ndarray,
    by_row: np.ndarray | None,
    guesses: Guesses,
) -> tuple[str | None, np.ndarray]:
    """The column that names most nodes once each, and its cells as the graph spells them.

    If none does and the rows can follow the nodes' order, there is no column, and the cells are `by_row`.
    """

    def spelt(name: str, guesses: Guesses) -> np.ndarray:
        cells = as_names(columns[name], guesses)
        return cells if cells[0] in spellings[0] else without_point_zero([cells], guesses)[0]

    seen = list(examined(columns).values())[:20]
    first, rows = seen[0], len(seen[0].cells)
    untitled = "column 1" in columns and "column 2" not in columns
    row_names = len(seen) > 2 and first.numeric and (untitled or first.name in ("X", "...1", "Unnamed: 0"))
    class_first = not first.unnamed and rows >= 5 and 2 * first.distinct <= rows + 1
    scores: dict[str, float] = {}
    matches = {}
    for column in seen:
        found = matches[column.name] = _matches(_best_match(spelt(column.name, Guesses({})), spellings))
        named = words.is_one_of(words.NODE, column.name) or (column.kind is Kind.IDENTIFIER and column.unique)
        score = found / rows * (1 + ForNodeColumn.NAMED_AS_NODE_BONUS * named)
        if column is first:
            score += ForNodeColumn.FIRST + ForNodeColumn.ROW_NAMES * row_names * found / rows
        elif column.numeric and not named:
            # Classes, features and row numbers match numbered nodes by chance, so numbers need more.
            score *= column.unique and (not first.numeric or row_names or class_first or found > 20)
        scores[column.name] = score + ForNodeColumn.NAMED_AS_CLASS * words.is_one_of(words.CLASS, column.name)
    best = Verdict.of(scores).best
    options: dict[str | bool, str] = {name: name for name in columns}
    unnamed = False
    if by_row is not None:
        options[False] = "None: rows in node order"
        unnamed = names_no_nodes(Column(best, columns[best]), matches[best], seen, names)
    node = guesses.choose(
        "label_node_column", "Node column (label file)", False if unnamed else best, options
    )
    if node is False and by_row is not None:
        said = f"gave its rows to the nodes in their order: {examples(by_row[:3])} and so on."
        guesses.note(said[0].upper() + said[1:])
        guesses.doubt(f"No column names the nodes, so {said}", label_node_column=best)
        return None, by_row
    ranked = by_row is not None and node and Column(node, columns[node]).ends_with(words.RANK)
    if ranked and (columns[node] != by_row).any():
        said = f"Took the nodes from {shown(node)}, but it may rank rows that follow the order of the nodes."
        guesses.doubt(said, label_node_column=False)
    return node, spelt(node, guesses)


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
        if name in ERRORS:
            raise InputError(f"Line {line}: the node {fault_of(name)}.")
        at = at if at >= 0 else added.setdefault(unguarded(name), count + len(added))
        if given.setdefault(at, value) != value:
            raise InputError(
                f"Line {line} gives {shown(name)} the class {shown(value)}, "
                f"but it already has {shown(given[at])}, and cannot have several."
            )
    if not given:
        guesses.note("Every class is empty or unknown.")
    return text_array(map(given.get, range(count + len(added)))), list(added)
