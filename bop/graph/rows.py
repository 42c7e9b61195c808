"""Which node each row of a user's table or array belongs to."""

import re

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.support.doubts import Doubt, DoubtKind
from bop.support.phrases import counted, examples, shown, spelling

_NAMES_NODES = re.compile(r"(?i)(node|vertex)?[ _.-]?(id|name|key|index)?")


def aligned(nodes: pd.Index, table: pd.DataFrame, indexed: bool) -> tuple[pd.DataFrame, list[Doubt]]:
    """The table with a row for each of `nodes`: by a column of their names, by its index, or in node order.

    Only a table that is `indexed`, as a DataFrame is, can name its rows.
    """
    if indexed and (column := _column_of_nodes(nodes, table)) is not None:
        table = table.drop(columns=column).set_axis(_as_nodes(nodes, table[column]))
        if not table.shape[1]:
            raise InputError(f"The features have no column but {shown(column)}, which names the nodes.")
    elif not indexed or (table.index.equals(pd.RangeIndex(len(table))) and not table.index.isin(nodes).all()):
        if len(table) != len(nodes):
            rows, count = counted(len(table), "row"), counted(len(nodes), "node")
            raise InputError(f"The features have {rows}, but the graph has {count}.")
        return table.set_axis(nodes).copy(), order_doubts(
            nodes, "rows of the features", "a DataFrame by node"
        )
    if not table.index.isin(nodes).any():
        raise InputError(
            f"No row of the features is a node: they have {examples(table.index.tolist())} "
            f"and the graph has {examples(nodes.tolist())}."
        )
    if not table.index.is_unique:
        raise InputError(f"The features have two rows for {shown(table.index[table.index.duplicated()][0])}.")
    if (matched := nodes.isin(table.index)).mean() >= 0.5:
        return table.reindex(nodes), []
    text = (
        f"Only {matched.sum():,} of {counted(len(nodes), 'node')} have a row of features. The rows may name "
        f"the nodes in another way: there is none for {examples(nodes[~matched].tolist())}."
    )
    return table.reindex(nodes), [Doubt(text, kind=DoubtKind.MISSING_FEATURES)]


def order_doubts(nodes: pd.Index, what: str, instead: str) -> list[Doubt]:
    """Values in node order are easily meant in the order of the nodes' numbers, if that is another."""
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
    """A column called like an id that holds nodes, or a column of text that holds nothing else."""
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
    return None


def _as_nodes(nodes: pd.Index, column: pd.Series) -> pd.Index:
    """The values, as the nodes that are spelt alike where there are such: 7, 7.0 and '7' are one."""
    spelt = {spelling(name): name for name in nodes}
    return pd.Index([spelt.get(spelling(value), spelling(value)) for value in column], tupleize_cols=False)
