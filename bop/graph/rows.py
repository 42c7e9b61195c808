"""Which node each row of a user's table or array belongs to."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.support.doubts import Doubt, DoubtKind
from bop.support.phrases import counted, examples, shown, spelling

_NAMES_NODES = re.compile(r"(?i)(node|vertex)?[ _.-]?(id|name|key|index)?")
_NAMES_IDS = re.compile(r"(?i:.*[ _.-](?:id|idx|index|key)|idx|unnamed: 0)|.*[a-z]I[dD]")
_FEWEST = 8  # Among fewer rows, any small numbers may happen to be the nodes.


def aligned(nodes: pd.Index, table: pd.DataFrame, indexed: bool) -> tuple[pd.DataFrame, list[Doubt]]:
    """The table with a row for each of `nodes`: by a column of their names, by its index, or in node order.

    Only a table that is `indexed`, as a DataFrame is, can name its rows.
    """
    column = _column_of_nodes(nodes, table) if indexed else None
    counted_rows = table.index.equals(pd.RangeIndex(len(table)))
    doubts = _id_doubts(nodes, table) if indexed and counted_rows and column is None else []
    if column is not None:
        table = table.drop(columns=column).set_axis(_as_nodes(nodes, table[column]))
        if not table.shape[1]:
            raise InputError(f"The features have no column but {shown(column)}, which names the nodes.")
    elif not indexed or (counted_rows and not table.index.isin(nodes).all()):
        if len(table) != len(nodes):
            rows, count = counted(len(table), "row"), counted(len(nodes), "node")
            raise InputError(f"The features have {rows}, but the graph has {count}.")
        doubts = doubts or order_doubts(nodes, "rows of the features", "a DataFrame by node")
        return table.set_axis(nodes).copy(), doubts
    if not table.index.isin(nodes).any():
        raise InputError(
            f"No row of the features is a node: they have {examples(table.index.tolist())} "
            f"and the graph has {examples(nodes.tolist())}."
        )
    if not table.index.is_unique:
        raise InputError(f"The features have two rows for {shown(table.index[table.index.duplicated()][0])}.")
    return table.reindex(nodes), doubts + _match_doubts(nodes, table.index)


def _match_doubts(nodes: pd.Index, rows: pd.Index) -> list[Doubt]:
    """Doubts on matching rows to nodes by name: under half the nodes have one, or numbers are off by one."""
    matched = nodes.isin(rows)
    if matched.mean() < 0.5:
        text = (
            f"Only {matched.sum():,} of {counted(len(nodes), 'node')} have a row of features. The rows may "
            f"name the nodes in another way: there is none for {examples(nodes[~matched].tolist())}."
        )
        return [Doubt(text, kind=DoubtKind.MISSING_FEATURES)]
    if len(rows) != len(nodes) or (~matched).sum() != 1:
        return []
    if {spelling(rows[~rows.isin(nodes)][0]), spelling(nodes[~matched][0])} != {"0", str(len(nodes))}:
        return []
    own, graphs = (0, 1) if spelling(nodes[~matched][0]) != "0" else (1, 0)
    text = (
        f"Took the numbers of the features' rows as they are, but they count from {own} and the nodes from "
        f"{graphs}. If the row {own} is the node {graphs}, renumber the rows."
    )
    return [Doubt(text, kind=DoubtKind.NODE_ORDER)]


def _id_doubts(nodes: pd.Index, table: pd.DataFrame) -> list[Doubt]:
    """A doubt if rows are matched to nodes by position although one of the columns may name them.

    That column either holds the nodes in another order, or is called an id but holds none of them.
    """
    for name, column in _keys(table):
        found, advice = _as_nodes(nodes, column), f"give table.set_index({shown(name)})"
        if found.isin(nodes).all() and len(column) >= _FEWEST:
            if found.equals(nodes) or column.tolist() == list(range(len(column))):
                continue
            reason = f"holds the nodes in another order. If it names them, {advice}"
        elif _is_called_id(name) and name != "Unnamed: 0" and not found.isin(nodes).any():
            reason = (
                f"has {examples(column.tolist())} where the graph has {examples(nodes.tolist())}. If the "
                "order is right, drop that column"
            )
        else:
            continue
        text = f"Matched the rows of the features to the nodes by position, but {shown(name)} {reason}."
        return [Doubt(text, kind=DoubtKind.NODE_ORDER)]
    return []


def _keys(table: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    """The columns that could identify the rows: named, of integers or text, and without repeats.

    Only the first few and the last few columns are looked at.
    """
    places = sorted({*range(table.shape[1])[:_FEWEST], *range(table.shape[1])[-_FEWEST:]})
    for at in places if len(table) > 2 else ():
        name, column = table.columns[at], table.iloc[:, at]
        plain = column.dtype.kind in "iu" or pd.api.types.is_string_dtype(column)
        if isinstance(name, str) and plain and column.is_unique:
            yield name, column


def _is_called_id(name: str) -> bool:
    return name.lower() == "id" or bool(_NAMES_IDS.fullmatch(name))


def order_doubts(nodes: pd.Index, what: str, instead: str) -> list[Doubt]:
    """A doubt if values were matched by position to nodes that are numbered out of order, as in 3, 1, 2.

    The user may have meant the order 1, 2, 3. `what` names the values, and `instead` is the form to advise.
    """
    if nodes.dtype.kind not in "iu" and not all(isinstance(name, str) and name.isdecimal() for name in nodes):
        return []
    numbers = np.array([int(name) for name in nodes], dtype=object) if nodes.dtype.kind not in "iu" else nodes
    if pd.Index(numbers).is_monotonic_increasing:
        return []
    start = ", ".join(map(shown, nodes[:4].tolist()))
    text = (
        f"Matched the {what} to the nodes in the graph's own order, which starts {start}. "
        f"If they are in the order of the nodes' numbers, give {instead}."
    )
    return [Doubt(text, kind=DoubtKind.NODE_ORDER)]


def _column_of_nodes(nodes: pd.Index, table: pd.DataFrame) -> object:
    """The name of the column that says which node each row is for, or None.

    It holds names of nodes, and is either called something like 'id' or could not match them by chance, as a
    column of ranks 1 … n could.
    """
    if table.index.name is not None or not table.columns.is_unique:
        return None
    if table.index.dtype.kind not in "iu" and table.index.isin(nodes).any():
        return None
    for name, kind in table.dtypes.items():
        called = isinstance(name, str) and bool(name) and bool(_NAMES_NODES.fullmatch(name))
        if called or kind.kind == "O":
            found = _as_nodes(nodes, table[name]).isin(nodes)
            if (found.any() if called else found.mean() > 0.9) and (called or table[name].is_unique):
                return name
    for name, column in _keys(table):
        ranks = column.dtype.kind in "iu" and column.max() <= len(nodes)
        telling = _is_called_id(name) or (not ranks and len(column) >= _FEWEST)
        if telling and _as_nodes(nodes, column).isin(nodes).all() and 2 * len(column) >= len(nodes):
            return name
    return None


def _as_nodes(nodes: pd.Index, column: pd.Series) -> pd.Index:
    """Match a column's values to the nodes by spelling, so that 7.0 finds '7'. The rest become text."""
    spelt = {spelling(name): name for name in nodes}
    return pd.Index([spelt.get(spelling(value), spelling(value)) for value in column], tupleize_cols=False)
