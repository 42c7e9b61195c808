"""A graph from a table that has no edges."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.graph.encoding import unread_amounts, unusable
from bop.graph.features import as_table, feature_doubts
from bop.graph.labels import Labels
from bop.graph.neighbours import DEFAULT_NEIGHBOURS, neighbour_pairs
from bop.io import words
from bop.io.guess.evidence import Rows
from bop.support.doubts import Doubt, as_warnings
from bop.support.phrases import examples, shown

_FEWEST_COUNTED = 10  # Fewer whole numbers may be consecutive by chance.


def neighbour_graph(
    table: Any,
    k: int = DEFAULT_NEIGHBOURS,
    labels: Labels | Hashable | None = None,
    scale: bool = True,
    metric: str = "euclidean",
) -> Graph:
    """Join each row of a table to its k nearest, by default after putting the columns on one scale.

    Parameters
    ----------
    table : DataFrame, array or sparse matrix
        A row for each node; the index of a DataFrame names them. Text counts as categories, and values may
        be missing. A column of ids is left out.
    k : int
        Two rows are joined if either is among the other's k nearest. Copies of a row count as one neighbour.
    labels : column name, dict, Series, array or list, optional
        The known classes; by default a column named like `class`. That column plays no part in the edges.
    scale : bool
        False keeps the columns' own sizes, which suits principal components and embeddings.
    metric : {"euclidean", "cosine"}
        The distance between rows, after any scaling. The cosine ignores a row's length.

    Returns
    -------
    Graph
        Undirected and unweighted. The columns are its `features` too.

    Warns
    -----
    InputWarning
        If a value such as −9999 is taken for missing, amounts are in several units, or a column of many
        categories is left out of the distances because it is unrelated to the others.

    Examples
    --------
    >>> import pandas as pd
    >>> birds = pd.DataFrame({"grams": [20, 22, 900, 950], "kind": ["finch", None, "duck", None]})
    >>> neighbour_graph(birds, k=1, labels="kind")
    <Graph 'table': 4 nodes, 2 edges, undirected>
    """
    table, notes = as_table(table), list[str]()
    known = _known(table, labels, notes)
    of_classes = [known.name] if isinstance(known, pd.Series) and known.name in table else []
    if ids := [name for name in table if name not in of_classes and _holds_ids(table, name)]:
        notes.append(f"Left out {examples(ids)}, which only tells the rows apart.")
    features = table.drop(columns=[*of_classes, *ids])
    if features.empty:
        raise InputError("The table has no measurements to compare its rows by.")
    doubts: list[Doubt] = []
    pairs = neighbour_pairs(features, k, notes, doubts, scale=scale, metric=metric)
    graph = Graph.from_arcs(table.index, *pairs, notes=notes, name="table")
    graph = graph if known is None else graph.with_labels(known)
    features = features.set_axis(graph.nodes).copy()
    warn(new := list(dict.fromkeys(as_warnings(doubts + feature_doubts(features, graph.labels)))))
    return graph.but(features=features, warnings=new + graph.warnings)


def _known(table: pd.DataFrame, labels: Any, notes: list[str]) -> Any:
    """The labels that were given, or the column that holds them. Refuses repeated row or column names."""
    if table.columns.has_duplicates:
        raise InputError(f"Two columns are both named {shown(table.columns[table.columns.duplicated()][0])}.")
    if table.index.has_duplicates:
        raise InputError(
            "Some rows share a name in the index; number them with table.reset_index(drop=True)."
        )
    names = (name for name in table if isinstance(name, str))
    if labels is None and (labels := words.find(f"{words.TRUTH}|label|target", names)):
        notes.append(f"Took the classes from the column {shown(labels)}.")
    if isinstance(labels, str | int) and labels not in table:
        raise InputError(f"The table has no column {shown(labels)}; it has {examples(table.columns, 6)}.")
    return table[labels] if isinstance(labels, str | int) else labels


def _holds_ids(table: pd.DataFrame, name: Hashable) -> bool:
    if not isinstance(name, str):
        return False
    named = words.heads_rows(name) or words.is_one_of(words.IDENTIFIER, "".join(words.parts(name)[-1:]))
    column = table[name].dropna()
    named |= column.dtype.kind in "iu" and len(column) > Rows.ENOUGH and words.is_one_of(words.CASE, name)
    if column.dtype.kind in "iu":
        counts = (
            len(column) >= _FEWEST_COUNTED
            and column.max() - column.min() == len(column) - 1
            and table.shape[1] > 2
        )
        return (named or counts) and len(column) > 2 and column.is_unique
    free_text = bool(unusable(table[[name]])) and not unread_amounts(column)
    return free_text or (named and len(column) > 2 and column.astype(str).is_unique)
