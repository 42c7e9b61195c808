"""Read a graph, and its classes, from the files that people already have."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, TypedDict, Unpack

import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.io.assemble import assemble
from bop.io.cells import text_array
from bop.io.detect import read_raw
from bop.io.guesses import Choice, Guesses, ReadError
from bop.io.labels.table import read_label_file
from bop.io.source import File, Source, load
from bop.support.doubts import Doubt
from bop.support.phrases import counted, examples, shown

__all__ = ["Choice", "Doubt", "ReadError", "Reading", "inspect_graph", "read_graph", "read_labels"]


class LabelOptions(TypedDict, total=False):
    """The guesses about a label file. None leaves a guess to the reader."""

    class_attribute: str | bool | None
    unknown_class: str | bool | None
    label_node_column: str | bool | None
    label_header: bool | None
    label_separator: str | None
    label_encoding: str | None
    label_sheet: str | None
    label_table: str | None
    label_offset: int | None


class Options(LabelOptions, total=False):
    """The keywords of `read_graph`."""

    name: str | None
    directed: bool | None
    source_column: str | None
    target_column: str | None
    weight: str | bool | None
    cost: str | bool | None
    name_attribute: str | bool | None
    weights_are_costs: bool | None
    row_names: bool | None
    largest_component: bool
    header: bool | None
    table: str | None
    separator: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    variable: str | None
    features: bool | Sequence[str] | Source | None
    neighbours: int | None


@dataclass(frozen=True, eq=False)
class Reading:
    """A graph and how it was read.

    Attributes
    ----------
    format : a short name, such as 'GraphML' or 'Edge list (text)'
    preview, node_preview : the first rows of the edges, and of the nodes or the label file, as text
    doubts : the graph's warnings, each with the keywords that settle it
    choices : each guess that applies to the file, under the keyword that overrides it
    features : the columns and arrays that `features=True` would take, with the number of features in each
    formerly : the keywords for release 1.1.0's guesses, where those made sense and are no longer the default
    """

    graph: Graph
    format: str
    preview: pd.DataFrame
    choices: dict[str, Choice]
    node_preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    features: dict[str, int] = field(default_factory=dict)
    formerly: dict[str, Any] = field(default_factory=dict)

    @property
    def doubts(self) -> list[Doubt]:
        return self.graph.doubts


def read_graph(source: Source, labels: Source | None = None, **options: Unpack[Options]) -> Graph:
    """Read a graph from a file in any of the formats of docs/formats.md.

    Each option overrides one guess. None leaves it to the reader, and False means that there is none.

    Parameters
    ----------
    source, labels
        A path, bytes or a binary file object. `labels` is a table of nodes and classes, or a bare column.
    name
        The file's name, where `source` has none. It also names the graph.
    directed
        By default a graph is directed only if the file says so or its matrix is not symmetric.
    source_column, target_column, weight, cost
        A column or edge attribute. Without a header the columns are 'column 1', 'column 2' and so on.
    class_attribute
        The node attribute, or the column of the label file, that holds the classes.
    unknown_class
        A class, such as 'NA' or '-1', that means unknown.
    name_attribute
        The node attribute that names the nodes; False for their ids.
    weights_are_costs
        Take each weight as a cost, and its inverse as the affinity.
    largest_component
        Keep only the largest component.
    table, header, row_names
        'edges', 'matrix', 'adjacency', 'sif', 'two-mode' for a table of members by groups, 'two-mode-edges'
        for edges whose two ends are numbered apart, or 'rows' for measurements without edges; whether the
        first row holds names; whether the first column holds row names.
    features
        True for all that describes the nodes, names of columns or arrays, or a file. By default none.
    neighbours
        To how many of its nearest each row of a table of measurements is joined; 10 by default.
    separator, decimal, encoding, sheet
        The character between cells, ' ' for any white space; '.' or ','; a Python codec; a worksheet.
    variable
        The adjacency matrix among the arrays of a .mat or .npz file.
    label_node_column, label_header, label_separator, label_encoding, label_sheet
        The same for the label file. With `label_node_column=False` its rows follow the order of the nodes.
    label_table, label_offset
        'nodes', or 'communities' for one on each line; what to add to the label file's node numbers.

    Returns
    -------
    Graph
        Its `notes` say what was assumed, and its `warnings` what is in doubt.

    Raises
    ------
    ReadError
        An `InputError` that names the cause and, where there is one, the line.

    Examples
    --------
    >>> read_graph(b"source,target\\na,b\\nb,c\\n", labels=b"node,class\\na,x\\nc,y\\n").classes
    ['x', 'y']
    """
    return inspect_graph(source, labels, **options).graph


def inspect_graph(source: Source, labels: Source | None = None, **options: Unpack[Options]) -> Reading:
    """As `read_graph`, but with the format, a preview and the guesses that were made.

    Parameters
    ----------
    source, labels, **options
        As for `read_graph`.

    Returns
    -------
    Reading
        The graph, its format, its first rows and each guess.

    Examples
    --------
    >>> inspect_graph(b"from,to,calls\\na,b,2\\n").choices["weight"].value
    'calls'
    """
    picks = _checked(options, Options)
    name, largest = picks.pop("name", None), picks.pop("largest_component", None)
    guesses = Guesses(picks)
    try:
        file = load(source, name, with_nodes=True)
        kind, raw = read_raw(file, guesses)
        stem = PurePath(file.name).stem if file.name[:4] != "out." else file.name[4:]  # KONECT's out.NAME
        graph = assemble(raw, _label_source(file, labels, guesses), guesses, name=stem or "graph")
    except InputError as error:
        raise guesses.refusal(error) from error.__cause__
    if unused := [
        key for key, value in guesses.picks.items() if key not in (*guesses.choices, "features") and value
    ]:
        graph.notes.append(f"Ignored {examples(unused, 9)}, which this file has no use for.")
    warn(graph.warnings)
    return Reading(
        graph.largest_component() if largest else graph,
        kind,
        guesses.preview,
        guesses.choices,
        guesses.node_preview,
        guesses.features,
        guesses.formerly,
    )


def read_labels(source: Source, graph: Graph, **options: Unpack[LabelOptions]) -> pd.Series:
    """The classes in a label file, over the nodes of `graph`, missing where unknown.

    Parameters
    ----------
    source : path, bytes or binary file
        A table of nodes and classes, or a bare column.
    graph : Graph
        The graph whose nodes the file names.
    **options
        The keywords of `read_graph` that apply to a label file.

    Returns
    -------
    Series
        `attrs["notes"]` and `attrs["warnings"]` say what was assumed, and which rows were left out.

    Examples
    --------
    >>> read_labels(b"node,class\\na,x\\n", read_graph(b"a,b\\nb,c\\n")).tolist()
    ['x', None, None]
    """
    guesses = Guesses(_checked(options, LabelOptions))
    names = text_array(map(str, graph.nodes))
    try:
        file = read_label_file(source, names, guesses, ordered=None)
    except InputError as error:
        raise guesses.refusal(error) from error.__cause__
    if file.added:
        lacking = counted(len(file.added), "labelled node")
        guesses.note(f"Left out {lacking} that the graph does not have: {examples(file.added)}.")
    labels = pd.Series(file.classes[: len(graph)], index=graph.nodes, dtype=object, name="class")
    labels.attrs.update(notes=guesses.notes, warnings=guesses.warnings, doubts=guesses.doubts)
    warn(guesses.warnings)
    return labels


def _label_source(file: File, labels: Source | None, guesses: Guesses) -> Source | None:
    """The label file that was given, or else the table of nodes that was zipped with the edges."""
    if labels is None and guesses.node_sheet:
        guesses.note(
            f"The worksheet {shown(guesses.node_sheet)} seems to hold classes. "
            "To read them, give the workbook as the label file too."
        )
    if file.nodes is None:
        return labels
    name, nodes = file.nodes
    if unread := [*file.unread, *([] if labels is None else [name])]:
        guesses.note(f"Did not read {examples(unread)} in the zip file.")
    if labels is not None:
        return labels
    guesses.note(
        f"Took the edges from {shown(file.name)} and the nodes from {shown(name)}, as the label file."
    )
    guesses.needs_classes = False
    return nodes


def _checked(options: Any, known: Any) -> dict[str, Any]:
    if unknown := [key for key in options if key not in known.__annotations__]:
        raise TypeError(
            f"Unexpected keyword {unknown[0]!r}; the keywords are {', '.join(known.__annotations__)}."
        )
    return dict(options)
