"""The classes of nodes: from the forms in which users hold them to one Series over all nodes."""

import hashlib
import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph.rows import order_doubts
from bop.support.doubts import Doubt, DoubtKind
from bop.support.limits import check_size
from bop.support.phrases import counted, shown, spelling

Labels: TypeAlias = Mapping[Any, Any] | pd.Series | pd.DataFrame | np.ndarray | Sequence[Any]

PLACEHOLDERS = {"", "?", "-", "-1", "na", "n/a", "<na>", "nan", "null", "none", "unknown"}
PLACEHOLDERS |= {"unlabeled", "unlabelled", "\\n"}
_BY_NODE = "Give the whole table, or make its column of nodes the index with table.set_index(...)."


def label_series(nodes: pd.Index, labels: Labels, classes: Collection[Any] = ()) -> pd.Series:
    """`labels` over all of `nodes`, None where unknown.

    A value that equals one of `classes` is spelt as that is: pandas turns 1 into 1.0 beside a missing value.
    """
    labels = _as_series(nodes, labels)
    if _has_row_numbers(labels, nodes) and len(labels) == len(nodes):
        raise InputError(f"The labels have row numbers from 0, but the graph has no node 0. {_BY_NODE}")
    known = labels.notna().to_numpy()
    given = labels.to_numpy(dtype=object)[known]
    if labels.index.equals(nodes):
        where = np.flatnonzero(known)
    else:
        where = locate(nodes, labels.index[known].tolist())
    try:
        distinct = set(given)
    except TypeError:
        raise InputError("A class must be a name or a number, not a list or a table.") from None
    check_size(classes=len(distinct))
    if any(isinstance(value, float) for value in distinct):
        own = {name: name for name in classes}
        given = np.fromiter((own.get(value, value) for value in given), dtype=object)
    values = np.full(len(nodes), None, dtype=object)
    values[where] = given
    if (clash := values[where] != given).any():
        raise InputError(f"Node {nodes[where[clash]].tolist()[0]!r} is given two different classes.")
    return pd.Series(values, index=nodes, dtype=object, name="class")


def _has_row_numbers(labels: pd.Series, nodes: pd.Index) -> bool:
    """Whether the labels' index seems to be pandas' row numbers: 0, 1, 2, … for a graph with no node 0."""
    counts = labels.index.name is None and len(labels) > 1 and labels.index.dtype.kind in "iu"
    return counts and 0 not in nodes and labels.index.sort_values().equals(pd.RangeIndex(len(labels)))


def may_have_row_numbers(labels: pd.Series, nodes: pd.Index) -> bool:
    """Whether labels that were taken by node may be a table's column, whose rows are one off the nodes.

    After `dropna()` the row numbers have gaps. A column still has its name, unlike a Series made of a dict.
    """
    index = labels.index
    if _has_row_numbers(labels, nodes):
        return True
    is_column = labels.name is not None and index.name is None and index.dtype.kind in "iu"
    return is_column and 0 not in nodes and 1 in nodes and bool((index + 1).isin(nodes).all())


def is_by_position(labels: Labels) -> bool:
    """Whether labels come in node order, where −1 is unknown, and not by node."""
    return not isinstance(labels, Mapping | pd.Series | pd.DataFrame)


def label_doubts(given: Labels, labels: pd.Series, settled: Collection[Any] = ()) -> list[Doubt]:
    """Doubts about `labels`, which were made from `given`. The classes in `settled` are beyond doubt."""
    classes, doubts = labels.dropna().unique().tolist(), []
    spelt = {spelling(name) for name in classes}
    if is_by_position(given) and classes == [1] and labels.isna().any():
        said = (
            "In an array or list −1 means unknown, which leaves only the class 1. If the classes are −1 and "
            "1, give them as a Series or a dict."
        )
        doubts.append(Doubt(said, kind=DoubtKind.ONE_CLASS_LEFT))
    if is_by_position(given):
        doubts += order_doubts(labels.index, "labels", "a dict or Series by node")
    if isinstance(given, pd.Series) and may_have_row_numbers(given, labels.index):
        said = f"Took the labels' row numbers for nodes, although the graph has no node 0. {_BY_NODE}"
        doubts.append(Doubt(said, kind=DoubtKind.NODE_ORDER))
    for name in classes:
        if name not in settled and is_placeholder(spelling(name), spelt):
            said = (
                f"Kept {shown(name)} as a class, although it looks like a mark for unknown. If it is one, "
                "put None in its place."
            )
            doubts.append(Doubt(said, kind=DoubtKind.PLACEHOLDER_CLASS, subject=name))
    if len(spelt) < len(classes) and not set(classes) <= set(settled):
        said = "Some classes differ in type alone, as 1 and '1' do, and are kept apart."
        doubts.append(Doubt(said, kind=DoubtKind.CLASSES_ALIKE))
    return doubts


def still_in_doubt(doubts: Iterable[Doubt], labels: pd.Series) -> list[Doubt]:
    """`doubts` without those about classes that `labels` no longer has."""
    about_classes = (DoubtKind.PLACEHOLDER_CLASS, DoubtKind.CLASSES_ALIKE)
    current = [(doubt.kind, doubt.subject) for doubt in label_doubts({}, labels)]
    return [each for each in doubts if each.kind not in about_classes or (each.kind, each.subject) in current]


def is_placeholder(name: str, classes: Collection[str]) -> bool:
    """Whether a class looks like a mark for "unknown", given all the `classes`.

    Words such as 'NA' do. So does a negative number that is the only one, such as −100, unless the classes
    are just a pair like −1 and 1. So do 99, 999, 9999 and 255 if all other classes are numbers below 20.
    """
    others = set(classes) - {name}
    if re.fullmatch(r"-[1-9]\d*", name):
        return others not in ({name[1:]}, {f"+{name[1:]}"}) and not any(
            other.startswith("-") for other in others
        )
    if re.fullmatch(r"9{2,4}|255", name):
        return all(re.fullmatch(r"1?\d", other) for other in others)
    return name.strip().lower() in PLACEHOLDERS


def typed(labels: pd.Series, kinds: tuple[type, ...] = (Real, np.bool_)) -> pd.Series:
    """Give labels a numeric dtype, as scikit-learn needs, if every one is a number of these `kinds`."""
    values = labels.unique()
    return labels.infer_objects() if all(isinstance(value, kinds) for value in values) else labels


def stored(labels: pd.Series) -> pd.Series:
    """Labels in the dtype that a graph keeps them in: integer if all are integers, and otherwise unchanged.

    Integers are safe to convert, since pandas still lets a user set one of them to None.
    """
    return labels if isinstance(labels.iloc[0], bool) else typed(labels, (Integral,))


def sort_classes(classes: Iterable[Any]) -> list[Any]:
    """Classes in their own order, or in the order of their text where types are mixed."""
    classes = list(classes)
    try:
        return sorted(classes)
    except TypeError:
        return sorted(classes, key=str)


def in_reading_order(classes: Iterable[Any]) -> list[Any]:
    """Classes as people sort them, 2 before 10. This is for showing; ties go by `sort_classes`."""

    def key(name: Any) -> list[Any]:
        if re.fullmatch(r"-?\d{1,15}(\.\d+)?", text := str(name)):
            return ["", float(text)]
        return [float(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]+)", text))]

    return sorted(classes, key=key)


def class_codes(labels: pd.Series, classes: list) -> np.ndarray:
    """The place of each label in `classes`, or −1 where it is missing."""
    return pd.Index(classes, dtype=object, tupleize_cols=False).get_indexer(pd.Index(labels, dtype=object))


def digest(labels: pd.Series) -> bytes:
    """A key that changes when the class of any position does."""
    codes, classes = pd.factorize(labels)
    return hashlib.sha256(codes.tobytes() + ascii(list(classes)).encode()).digest()


def locate(nodes: pd.Index, names: list[Hashable]) -> np.ndarray:
    """The positions of `names` among `nodes`."""
    found = nodes.get_indexer(pd.Index(names, tupleize_cols=False, dtype=object))
    if (found < 0).any():
        examples = ", ".join(repr(node) for node in nodes[:3].tolist())
        raise InputError(f"The graph has no node {names[found.argmin()]!r}; its nodes look like {examples}.")
    return found


def _as_series(nodes: pd.Index, labels: Labels) -> pd.Series:
    if isinstance(labels, pd.Series):
        return labels
    if isinstance(labels, Mapping):
        index = pd.Index(list(labels), tupleize_cols=False, dtype=object)
        return pd.Series(list(labels.values()), index=index, dtype=object)
    if isinstance(labels, pd.DataFrame | str | bytes) or not (
        isinstance(labels, Sequence) or hasattr(labels, "__array__")
    ):
        raise InputError(
            "Labels must map nodes to classes (a dict or Series) or list them in node order, "
            f"not be a {type(labels).__name__}."
        )
    if not isinstance(labels, Sequence):
        array = np.asanyarray(labels)
        if array.ndim == 0 or array.size != len(array):
            raise InputError(
                f"An array of labels needs one class for each node, not the shape {array.shape}."
            )
        labels = array.ravel().tolist()
    if len(labels) != len(nodes):
        raise InputError(
            f"Labels in node order need a value for each node, but there are {counted(len(labels), 'value')} "
            f"for {counted(len(nodes), 'node')}. Put −1 where the class is unknown."
        )
    # NumPy turns the −1 of a list of names into text.
    values = [None if isinstance(value, Real | str) and value in (-1, "-1") else value for value in labels]
    return pd.Series(values, index=nodes, dtype=object)
