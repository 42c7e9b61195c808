"""What every format's reader hands back: nodes and edges as the file has them, before any rule applies."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.io.cells import as_attribute, as_text, text_array
from bop.io.guards import MAX_ROWS, check_table
from bop.io.plan import RowError
from bop.io.tables.grid import Columns
from bop.support.limits import check_size
from bop.support.phrases import shown

Record = Mapping[str, Any]


@dataclass
class RawGraph:
    """The raw form of a `Graph`: nodes, and edges whose ends are positions in `ids`.

    Attributes
    ----------
    directed : what the file says; None if it says nothing
    two_way : for all edges or for each, whether it stands for both arcs in a directed graph
    node_data, edge_data : attributes, as text; a matrix's weights are floats
    lines : the line of each edge, where the format has lines
    naming : whether a unique label names its node: always, where the ids merely count the nodes, or never
    ordered : the file puts the nodes in an order, so that a bare column of classes can follow it
    complete : every edge must have a weight, as in a table; otherwise a missing one is 1
    leading : the columns of a table that stand before an end of the edges, where weights seldom do
    end_pairs : two columns such as 'from_team' and 'to_team', and what they say by node, under 'team'
    blocks : tables of numbers with a row for each node, which are too wide to be attributes
    measured : the file has no edges, and its nodes are to be joined by their attributes
    y_downward : the file is from a tool whose y runs down the screen
    """

    ids: np.ndarray
    sources: np.ndarray
    targets: np.ndarray
    directed: bool | None = None
    two_way: bool | np.ndarray = False
    node_data: Columns = field(default_factory=dict)
    edge_data: Columns = field(default_factory=dict)
    lines: np.ndarray | None = None
    naming: Literal["label", "label if counted", "id"] = "label if counted"
    ordered: bool = True
    complete: bool = False
    separator: str = ""
    leading: list[str] = field(default_factory=list)
    blocks: dict[str, Any] = field(default_factory=dict)
    measured: bool = False
    y_downward: bool = False
    end_pairs: dict[str, tuple[str, str, np.ndarray]] = field(default_factory=dict)

    @property
    def of_ends(self) -> list[str]:
        """The columns that describe an end of the edge, and not the edge."""
        return [name for one, two, _ in self.end_pairs.values() for name in (one, two)]

    @property
    def filled_edge_data(self) -> Columns:
        return {name: cells for name, cells in self.edge_data.items() if cells.dtype != object or any(cells)}

    def fault(self, what: str, edge: int, said: str, remedy: dict[str, Any] | None = None) -> RowError:
        """The refusal of one value of an edge."""
        source, target = (shown(self.ids[ends[edge]]) for ends in (self.sources, self.targets))
        line = None if self.lines is None else self.lines[edge]
        start = "The" if line is None else f"Line {line}: the"
        return RowError(f"{start} {what} of the edge from {source} to {target} {said}.", line, remedy)

    def lists_all_pairs(self) -> bool:
        """Whether a table has a row for every pair of nodes, or of two separate sides, and no repeats."""
        count, apart = len(self.ids), self.sources != self.targets
        if not self.complete or count < 4:
            return False
        if len(pd.unique(self.sources.astype(np.int64) * count + self.targets)) < len(self.sources):
            return False
        low, high = np.sort([self.sources[apart], self.targets[apart]], axis=0).astype(np.int64)
        pairs, left, right = (
            len(pd.unique(each)) for each in (low * count + high, self.sources, self.targets)
        )
        two_sides = left + right == count and min(left, right) > 2
        return pairs == (left * right if two_sides else count * (count - 1) // 2)

    def set_directions(self, one_way: Iterable[bool]) -> None:
        """Take each edge's own direction. One arc makes the graph directed."""
        arcs = np.fromiter(one_way, dtype=bool)
        self.directed = bool(arcs.any())
        self.two_way = ~arcs if self.directed else False


def numbered(count: int) -> np.ndarray:
    """The names '1' … 'n'."""
    check_size(nodes=count)
    return text_array(map(str, range(1, count + 1)))


def columns_of(records: Sequence[Record], declared: Record | None = None) -> Columns:
    """Records as columns of text. `declared` has the default of each attribute that the file announces."""
    defaults = {name: None for record in records for name in record} | dict(declared or {})
    check_table(len(records), len(defaults))
    return {
        as_text(name): text_array(as_attribute(record.get(name, default)) for record in records)
        for name, default in defaults.items()
    }


def from_ids(
    ids: Iterable[Any], ends: Iterable[tuple[Any, Any]], lines: Iterable[int] | None = None, **details: Any
) -> RawGraph:
    """A raw graph from declared nodes, and edges that name their ends by id."""
    index = pd.Index(text_array(map(as_text, ids)), dtype=object)
    check_size(nodes=len(index))
    if "" in index:
        raise InputError(f"Node number {int((index == '').argmax()) + 1} in the file has no id.")
    if not index.is_unique:
        raise InputError(f"Two nodes have the same id, {shown(index[index.duplicated()][0])}.")
    named = text_array(as_text(end) for pair in ends for end in pair)
    found = index.get_indexer(pd.Index(named, dtype=object))
    if (found < 0).any():  # A tool may have turned 2 into 2.0.
        plain = pd.Index([name.removesuffix(".0") for name in named], dtype=object)
        found = np.where(found < 0, index.get_indexer(plain), found)
    at_line = None if lines is None else np.fromiter(lines, dtype=int)
    if (found < 0).any():
        at = int(found.argmin())
        edge = f"Edge number {at // 2 + 1}" if at_line is None else f"The edge on line {at_line[at // 2]}"
        if not named[at]:
            raise InputError(f"{edge} has no {'target' if at % 2 else 'source'}.")
        raise InputError(f"{edge} names the node {shown(named[at])}, which the file does not declare.")
    return RawGraph(index.to_numpy(), found[0::2], found[1::2], lines=at_line, **details)


def from_entries(
    ids: np.ndarray,
    rows: np.ndarray,
    columns: np.ndarray,
    values: np.ndarray,
    lines: np.ndarray | None = None,
) -> RawGraph:
    """A raw graph from a matrix's entries: directed unless it is symmetric up to rounding."""
    symmetric = False
    if (abs(values) < 1e250).all():
        matrix = sparse.csr_array((values, (rows, columns)), shape=(len(ids), len(ids)))
        symmetric = (abs(matrix - matrix.T) > 1e-12 * abs(matrix)).nnz == 0
    keep = rows <= columns if symmetric else slice(None)
    return RawGraph(
        ids,
        rows[keep],
        columns[keep],
        directed=not symmetric,
        two_way=symmetric,
        edge_data={"weight": values[keep]},
        lines=None if lines is None else lines[keep],
    )


def check_matrix(rows: int, columns: int, entries: int) -> None:
    if rows != columns:
        raise InputError(f"An adjacency matrix must be square; this one is {rows:,} × {columns:,}.")
    check_size(nodes=rows, edges=entries // 2 if entries > MAX_ROWS else 0)
