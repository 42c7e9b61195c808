"""The features that a user asks for: out of the files' columns and arrays, or out of a file of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph.features import as_table
from bop.io import words
from bop.io.build.labels import Nodes
from bop.io.cells import ERRORS, as_numbers, is_among, is_number
from bop.io.detect import named_arrays, read_grid
from bop.io.formats.node_arrays import by_node
from bop.io.guess import rows
from bop.io.guess.column import examined
from bop.io.log import Log
from bop.io.plan import ReadError
from bop.io.planning.labels import read_label_file
from bop.io.source import Source, load
from bop.io.tables.grid import Columns
from bop.support.phrases import counted, examples, shown

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".npy", ".npz", ".mat")


@dataclass(frozen=True)
class Found:
    """Columns of text and blocks of numbers, with a row for each node.

    `of_classes` are never features, and `of_places` only by name or if there is nothing else.
    """

    columns: Columns
    blocks: dict[str, Any] = field(default_factory=dict)
    of_classes: frozenset[str] = frozenset()
    separator: str = ""
    of_places: frozenset[str] = frozenset()

    @cached_property
    def offered(self) -> dict[str, int]:
        """What `features=True` takes, and how many features each holds. An array such as X stands alone."""
        widths = {name: block.shape[1] for name, block in self.blocks.items()}
        if named := {name: width for name, width in widths.items() if words.says(words.FEATURES, name)}:
            return named
        unfit = f"{words.SPLIT}|{words.CLASS_OR_LABEL}|y"
        found = {name: width for name, width in widths.items() if not words.says(unfit, name)} | {
            name: 1
            for name, column in examined(self.columns).items()
            if name not in self.of_classes and rows.describes_nodes(column, len(self.columns))
        }
        return {name: width for name, width in found.items() if name not in self.of_places} or found

    def table(self, names: Sequence[str], count: int, log: Log) -> pd.DataFrame:
        """These columns and blocks, for `count` nodes. Nodes past a column's end have no value."""
        names = self._checked(names, log)
        columns = self._values([name for name in names if name in self.columns], log)
        parts = [pd.DataFrame({name: pd.Series(cells) for name, cells in columns.items()})] if columns else []
        parts += [_numbered(self.blocks[name], name) for name in names if name not in self.columns]
        table = as_table(pd.concat(parts, axis=1))
        log.note(f"Took {counted(table.shape[1], 'feature')} ({examples(names)}).")
        return table.reindex(range(count))

    def _checked(self, names: Sequence[str], log: Log) -> list[str]:
        for name in names:
            if name not in self.columns and name not in self.blocks and name not in self.of_classes:
                offered = examples(self.offered, 6) or "none"
                raise InputError(
                    f"There is no column {shown(name)} to take as a feature; there are {offered}."
                )
        if classes := [name for name in names if name in self.of_classes]:
            log.doubt(f"Left {examples(classes)} out of the features, since it holds the classes.")
        if not (names := [name for name in dict.fromkeys(names) if name not in classes]):
            raise InputError(
                "Found no features: no column or array describes the nodes, but for their classes."
            )
        return names

    def _values(self, names: list[str], log: Log) -> Columns:
        """Each column as numbers or as categories. Only one that has both needs a decision."""
        split = {name: _Split.of(self.columns[name]) for name in names}
        mixed = {name: each.number_share for name, each in split.items() if 0 < each.number_share < 1}
        options, judge = {name: name for name in mixed}, partial(rows.judge_categories, mixed)
        categories = (
            log.decide_several("categories", "Features read as categories", options, judge) if mixed else ()
        )
        return {
            name: each.categories()
            if name in categories or not each.number_share
            else each.numbers(name, self.separator, log)
            for name, each in split.items()
        }


class _Split(NamedTuple):
    """A column's different `cells`, which of them each row has, and which are missing or numbers."""

    codes: np.ndarray
    cells: np.ndarray
    missing: np.ndarray
    numeric: np.ndarray
    number_share: float

    @classmethod
    def of(cls, column: np.ndarray) -> "_Split":
        codes, cells = pd.factorize(column)
        missing, numeric = is_among(cells, words.MISSING | ERRORS), np.array(list(map(is_number, cells)))
        return cls(
            codes,
            cells,
            missing,
            numeric,
            1 if missing.all() else numeric[codes].sum() / (~missing)[codes].sum(),
        )

    def categories(self) -> np.ndarray:
        return np.where(self.missing, np.array(None), self.cells)[self.codes]

    def numbers(self, name: str, separator: str, log: Log) -> np.ndarray:
        if len(odd := self.cells[~self.numeric & ~self.missing]):
            log.doubt(
                f"Read {examples(odd)} in {shown(name)} as missing, since the rest are numbers.",
                categories=[*log.plan["categories"], name],
            )
        values = np.full(len(self.cells), np.nan)
        values[self.numeric] = as_numbers(
            self.cells[self.numeric],
            log,
            lambda _, said: InputError(f"A value of {shown(name)} {said}."),
            separator,
        )
        return values[self.codes]


def read_features(found: Found, nodes: Nodes, always: bool, log: Log) -> pd.DataFrame | None:
    """The table that the keyword `features` asks for. Rows of measurements `always` need one."""
    asked = log.given("features")
    log.found["features"] = {
        name: width for name, width in found.offered.items() if name not in found.of_places
    }
    if asked is None or asked is False:
        asked = always or None
    if isinstance(asked, str) and (asked in found.columns | found.blocks or not names_a_file(asked)):
        asked = [asked]
    if asked is True or isinstance(asked, list | tuple | set | pd.Index):
        names = log.found["features_taken"] = tuple(map(str, found.offered if asked is True else asked))
        return found.table(names, len(nodes.names), log)
    if asked is None:
        return None
    found = _in_file(asked, nodes, found.of_classes, log)
    return found.table(list(found.offered), len(nodes.names), log)


def names_a_file(text: str) -> bool:
    """Whether text is a path, even a mistyped one, and not a column's name."""
    return Path(text).is_file() or Path(text).suffix.lower() in _SUFFIXES


def _numbered(block: Any, name: str) -> pd.DataFrame:
    table = as_table(block if sparse.issparse(block) else np.asarray(block, dtype=float))
    return table.set_axis([f"{name} {at + 1}" for at in range(table.shape[1])], axis=1)


def _in_file(source: Source, nodes: Nodes, of_classes: frozenset[str], log: Log) -> Found:
    """A node table is read as a label file without classes would be. Bare rows follow the nodes' order."""
    own, file = Log({"class_attribute": False}, "feature file"), load(source)
    try:
        with own.refusing():
            if (arrays := named_arrays(file, own)) is not None:
                return Found({}, _blocks(arrays, nodes))
            grid = read_grid(file, own)
            header, body = grid.split_header(len(grid) > 1 and rows.judge_header(grid))
            if rows.follow_the_nodes(body.cells[:, 0], nodes.names):
                return Found(body.rows(_order(nodes)).columns(header), {}, of_classes, grid.separator)
            table = read_label_file(file, nodes, own)
    except ReadError as error:  # Without its keywords, which would settle the label file and not this one.
        raise InputError(error.cause) from None
    for doubt in own.doubts:
        log.doubt(doubt.text)
    return Found(table.node_data, {}, of_classes | table.of_classes, grid.separator)


def _blocks(arrays: dict[str, Any], nodes: Nodes) -> dict[str, Any]:
    fitting = {
        name: by_node(array, len(nodes.names))
        for name, array in arrays.items()
        if not rows.names_classes(name)
    }
    blocks = {
        name: table for name, table in fitting.items() if table is not None and table.dtype.kind in "biuf"
    }
    if not blocks:
        raise InputError(f"The feature file has no array with a row for each of {len(nodes.names):,} nodes.")
    return {name: table[_order(nodes)] for name, table in blocks.items()}


def _order(nodes: Nodes) -> np.ndarray:
    """For a feature file that names no nodes, the number of each node's row."""
    if nodes.ordered:
        return np.arange(len(nodes.names))
    if nodes.numbers is None or nodes.by_row(len(nodes.names)) is None:
        raise InputError("The feature file names no nodes, and a list of edges puts them in no order.")
    return nodes.names.astype(int) - min(nodes.numbers)
