"""Read a graph, and its classes, from the files that people already have."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from types import MappingProxyType
from typing import Any, TypedDict, Unpack

import pandas as pd

from bop.errors import warn
from bop.graph import Graph
from bop.io.assemble import assemble
from bop.io.build.labels import Nodes
from bop.io.cells import text_array
from bop.io.detect import read_raw
from bop.io.log import Log
from bop.io.plan import Choice, Plan, ReadError
from bop.io.planning.labels import read_label_file
from bop.io.source import Source, Unpacked, load
from bop.support.doubts import Doubt, as_warnings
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
    label_skip_rows: Sequence[int] | bool | None
    label_row_names: bool | None
    label_repairs: Sequence[str] | bool | None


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
    skip_rows: Sequence[int] | bool | None
    skip_columns: Sequence[int] | bool | None
    attribute_columns: Sequence[int] | bool | None
    list_separator: str | bool | None
    fillers: Sequence[str] | bool | None
    weights_are_ticks: bool | None
    categories: Sequence[str] | bool | None
    repairs: Sequence[str] | bool | None
    positions: str | bool | None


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
    formerly : the keywords for earlier releases' guesses, where those are no longer the default
    class_candidates : each column that could be the class, best first, with the size of each of its classes
    plan : every decision, read-only; `read_graph(source, labels, **plan)` gives this graph with no guess
    """

    graph: Graph
    format: str
    preview: pd.DataFrame
    choices: dict[str, Choice]
    node_preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    features: dict[str, int] = field(default_factory=dict)
    formerly: dict[str, Any] = field(default_factory=dict)
    class_candidates: dict[str, dict[str, int]] = field(default_factory=dict)
    _plan: dict[str, Any] = field(default_factory=dict, repr=False)

    @property
    def plan(self) -> Plan:
        return MappingProxyType(self._plan)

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
    weights_are_costs, weights_are_ticks
        Take each weight as a cost, and its inverse as the affinity; or as yes or no, where no is no edge.
    largest_component
        Keep only the largest component.
    table, header, row_names
        'edges', 'matrix', 'adjacency', 'sif', 'two-mode' for a table of members by groups, 'two-mode-edges'
        for edges whose two ends are numbered apart, or 'rows' for measurements without edges; whether the
        first row holds names; whether the first column holds row names.
    skip_rows
        The numbers of the lines to leave out, counted from 1. False keeps titles, units and totals too.
    skip_columns, attribute_columns
        In a matrix or lists, the numbers of the columns to leave out, and of those about each node. In
        an edge list without a header, the latter are the two with the classes of the source and the target.
    list_separator, fillers
        In lists, the mark between the neighbours in one cell, and the marks that stand for no neighbour.
    repairs
        What the text needs before it is split; see docs/formats.md.
    features, categories
        True for all that describes the nodes, names of columns or arrays, or a file; by default none. Which
        of those that mix numbers and words are categories.
    positions
        The attributes to draw the nodes by, such as 'x,y', 'x,y downward', 'lon,lat' or 'pos'; False for our
        own layout.
    neighbours
        To how many of its nearest each row of a table of measurements is joined; 10 by default.
    separator, decimal, encoding, sheet
        The character between cells, ' ' for any white space; '.' or ','; a Python codec; a worksheet.
    variable
        The adjacency matrix among the arrays of a .mat or .npz file.
    label_node_column, label_header, label_separator, label_encoding, label_sheet, label_skip_rows
        The same for the label file. With `label_node_column=False` its rows follow the order of the nodes.
    label_row_names, label_repairs
        Likewise.
    label_table, label_offset
        What each line holds, 'nodes', 'classes' alone or 'communities'; what to add to its node numbers.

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
    return reading_of(source, labels, _checked(options, Options))


def reading_of(
    source: Source, labels: Source | None, keywords: dict[str, Any], as_before: bool = False
) -> Reading:
    """`as_before` guesses as release 1.3.0 did."""
    keywords = dict(keywords)
    name, largest = keywords.pop("name", None), keywords.pop("largest_component", None)
    log = Log(keywords, as_before=as_before)
    with log.refusing():
        file = load(source, name, with_nodes=True)
        kind, raw = read_raw(file, log)
        stem = PurePath(file.name).stem if file.name[:4] != "out." else file.name[4:]  # KONECT's out.NAME
        nodes = _label_source(file, labels, log)
        graph = assemble(raw, nodes, log, name=stem or "graph", needs_classes=nodes is labels)
    if unused := [key for key, value in keywords.items() if key not in (*log.choices, "features") and value]:
        graph.notes.append(f"Ignored {examples(unused, 9)}, which this file has no use for.")
    warn(graph.warnings)
    edges, nodes_shown = (log.previews.get(what, pd.DataFrame()) for what in ("edges", "nodes"))
    offers = log.found["features"], log.formerly, log.found.get("class_candidates", {})
    graph = graph.largest_component() if largest else graph
    return Reading(graph, kind, edges, log.choices, nodes_shown, *offers, _plan_of(log, bool(largest)))


def _plan_of(log: Log, largest: bool) -> dict[str, Any]:
    """The keywords that repeat this reading with no guess.

    The decimal mark is included only if the user set it, since each column may otherwise have its own.
    """
    features = log.found.get("features_taken", log.given("features"))
    plan = {**log.plan, "decimal": log.given("decimal"), "features": features, "largest_component": largest}
    return {keyword: value for keyword, value in plan.items() if value is not None}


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
    log = Log(_checked(options, LabelOptions))
    file = read_label_file(source, Nodes(text_array(map(str, graph.nodes)), ordered=None), log)
    if file.added:
        lacking = counted(len(file.added), "labelled node")
        log.note(f"Left out {lacking} that the graph does not have: {examples(file.added)}.")
    labels = pd.Series(file.classes[: len(graph)], index=graph.nodes, dtype=object, name="class")
    labels.attrs.update(notes=log.notes, warnings=as_warnings(log.doubts), doubts=log.doubts)
    warn(labels.attrs["warnings"])
    return labels


def _label_source(file: Unpacked, labels: Source | None, log: Log) -> Source | None:
    """The label file that was given, or else the table of nodes that was zipped with the edges."""
    if labels is None and (sheet := log.found.get("node_sheet")):
        log.note(
            f"The worksheet {shown(sheet)} seems to hold classes. "
            "To read them, give the workbook as the label file too."
        )
    if file.nodes is None:
        return labels
    name, nodes = file.nodes
    if unread := [*file.unread, *([] if labels is None else [name])]:
        log.note(f"Did not read {examples(unread)} in the zip file.")
    if labels is not None:
        return labels
    log.note(f"Took the edges from {shown(file.name)} and the nodes from {shown(name)}, as the label file.")
    return nodes


def _checked(options: Any, known: Any) -> dict[str, Any]:
    if unknown := [key for key in options if key not in known.__annotations__]:
        raise TypeError(
            f"Unexpected keyword {unknown[0]!r}; the keywords are {', '.join(known.__annotations__)}."
        )
    return dict(options)
