"""The features that a user asks for: out of the files' columns and arrays, or out of a file of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph.features import as_table
from bop.io import words
from bop.io.cells import ERRORS, as_numbers, is_number, number_share, text_array
from bop.io.detect import named_arrays, read_grid
from bop.io.formats.node_arrays import by_node
from bop.io.guesses import Guesses
from bop.io.labels.numbering import whole_numbers
from bop.io.labels.table import read_label_file
from bop.io.raw import Columns
from bop.io.roles.column import Column, examined
from bop.io.roles.features import describes_nodes, names_classes
from bop.io.source import Source, load
from bop.io.tables.measurements import has_header
from bop.support.phrases import counted, examples, shown

_MISSING = {"", "?", ".", "-", "–", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", *ERRORS}


@dataclass(frozen=True)
class Found:
    """Columns of text and blocks of numbers, with a row for each node. `of_classes` are never features."""

    columns: Columns
    blocks: dict[str, Any] = field(default_factory=dict)
    of_classes: frozenset[str] = frozenset()
    separator: str = ""

    @property
    def offered(self) -> dict[str, int]:
        """What `features=True` takes, and how many features each holds. An array such as X stands alone."""
        said = [Column(name, np.empty(0)) for name in self.blocks]
        blocks = [each.name for each in said if each.says(words.FEATURES)]
        if blocks:
            return {name: self.blocks[name].shape[1] for name in blocks}
        unfit = f"{words.SPLIT}|{words.CLASS}|labels?|y"
        return {each.name: self.blocks[each.name].shape[1] for each in said if not each.says(unfit)} | {
            name: 1
            for name, column in examined(self.columns).items()
            if name not in self.of_classes and describes_nodes(column, len(self.columns))
        }

    def table(self, names: Sequence[str], count: int, guesses: Guesses) -> pd.DataFrame:
        """These columns and blocks, for `count` nodes. Nodes past a column's end have no value."""
        for name in names:
            if name not in self.columns and name not in self.blocks and name not in self.of_classes:
                offered = examples(self.offered, 6) or "none"
                raise InputError(
                    f"There is no column {shown(name)} to take as a feature; there are {offered}."
                )
        if classes := [name for name in names if name in self.of_classes]:
            guesses.doubt(f"Left {examples(classes)} out of the features, since it holds the classes.")
        names = [name for name in dict.fromkeys(names) if name not in classes]
        if not names:
            raise InputError(
                "Found no features: no column or array describes the nodes, but for their classes."
            )
        columns = {name: self._values(name, guesses) for name in names if name in self.columns}
        parts = [pd.DataFrame({name: pd.Series(cells) for name, cells in columns.items()})] if columns else []
        parts += [_numbered(self.blocks[name], name) for name in names if name not in self.columns]
        table = as_table(pd.concat(parts, axis=1))
        guesses.note(f"Took {counted(table.shape[1], 'feature')} ({examples(names)}).")
        return table.reindex(range(count))

    def _values(self, name: str, guesses: Guesses) -> np.ndarray:
        """A column as numbers if nine cells in ten are, and otherwise as categories."""
        codes, cells = pd.factorize(self.columns[name])
        missing = np.array([cell in _MISSING for cell in cells])
        numeric = np.array([is_number(cell) for cell in cells])
        if numeric[codes].sum() < 0.9 * (~missing)[codes].sum():
            return np.where(missing, None, cells)[codes]
        if (odd := ~numeric & ~missing).any():
            guesses.doubt(
                f"Read {examples(cells[odd])} in {shown(name)} as missing, since the rest are numbers."
            )
        values = np.full(len(cells), np.nan)
        values[numeric] = as_numbers(
            cells[numeric], guesses, lambda _: f"A value of {shown(name)}", self.separator
        )
        return values[codes]


def asked_features(found: Found, nodes: list[str], ordered: bool, guesses: Guesses) -> pd.DataFrame | None:
    """The table that the keyword `features` asks for: True, names of columns, or a file."""
    asked = guesses.picked("features")
    guesses.features = found.offered
    if asked is None or asked is False:
        return None
    if isinstance(asked, str) and (asked in found.columns | found.blocks or not names_a_file(asked)):
        asked = [asked]
    if isinstance(asked, list | tuple | set | pd.Index):
        return found.table(list(map(str, asked)), len(nodes), guesses)
    if asked is not True:
        found = _in_file(asked, text_array(nodes), ordered, found.of_classes, guesses)
    return found.table(list(found.offered), len(nodes), guesses)


def names_a_file(text: str) -> bool:
    """Whether text is a path, even a mistyped one, and not a column's name."""
    return Path(text).is_file() or Path(text).suffix.lower() in (
        ".csv",
        ".tsv",
        ".txt",
        ".xlsx",
        ".npy",
        ".npz",
        ".mat",
    )


def _numbered(block: Any, name: str) -> pd.DataFrame:
    table = as_table(block if sparse.issparse(block) else np.asarray(block, dtype=float))
    return table.set_axis([f"{name} {at + 1}" for at in range(table.shape[1])], axis=1)


def _in_file(
    source: Source, nodes: np.ndarray, ordered: bool, of_classes: frozenset[str], guesses: Guesses
) -> Found:
    """A node table is read as a label file without classes would be. Bare rows follow the nodes' order."""
    own, file = Guesses({"class_attribute": False}, "feature file"), load(source)
    try:
        if (arrays := named_arrays(file, own)) is not None:
            fitting = {name: by_node(array, len(nodes)) for name, array in arrays.items()}
            blocks = {
                name: table[_order(nodes, ordered)]
                for name, table in fitting.items()
                if table is not None and table.dtype.kind in "biuf" and not names_classes(name)
            }
            if not blocks:
                raise InputError(
                    f"The feature file has no array with a row for each of {len(nodes):,} nodes."
                )
            return Found({}, blocks)
        grid = read_grid(file, own)
        headed = len(grid) > 1 and has_header(grid)
        first = grid.cells[headed:, :1].ravel()
        if len(first) == len(nodes) and number_share(first) == 1 and not _names_most(first, nodes):
            header, body = grid.split_header(headed, own)
            return Found(body.rows(_order(nodes, ordered)).columns(header), {}, of_classes, grid.separator)
        table = read_label_file(file, nodes, own, ordered=ordered)
    except InputError as error:
        raise InputError(str(own.refusal(error))) from None
    for doubt in own.doubts:  # Without its keywords, which would settle the label file and not this one.
        guesses.doubt(doubt.text)
    return Found(table.node_data, {}, of_classes | table.of_classes, grid.separator)


def _names_most(cells: np.ndarray, nodes: np.ndarray) -> bool:
    return len({cell.removesuffix(".0") for cell in cells} & set(nodes)) > 0.9 * len(nodes) - 1


def _order(nodes: np.ndarray, ordered: bool) -> np.ndarray:
    """The row of each node in a table that names none."""
    if ordered:
        return np.arange(len(nodes))
    numbers = whole_numbers(nodes)
    if numbers is None or min(numbers) > 1 or max(numbers) - min(numbers) + 1 != len(nodes):
        raise InputError("The feature file names no nodes, and a list of edges puts them in no order.")
    return np.array([int(name) for name in nodes]) - min(numbers)
