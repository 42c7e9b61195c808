"""Apply the reading rules to what a reader found: names, direction, weights, costs, classes, positions."""

import re
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph import Graph
from bop.graph.features import feature_doubts
from bop.graph.neighbours import DEFAULT_NEIGHBOURS, neighbour_pairs
from bop.io import words
from bop.io.checks import doubts_on, guessed_in
from bop.io.guesses import Guesses
from bop.io.labels.classes import choose_class, read_classes
from bop.io.labels.features import Found, asked_features
from bop.io.labels.table import read_label_file
from bop.io.raw import Columns, RawGraph
from bop.io.roles.classes import with_derived
from bop.io.roles.column import Column
from bop.io.roles.features import class_columns
from bop.io.source import Source
from bop.io.weights import weights_and_costs
from bop.support.phrases import counted, examples, shown

_NEIGHBOURS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50)


def assemble(raw: RawGraph, labels: Source | None, guesses: Guesses, *, name: str) -> Graph:
    if not len(raw.sources) and not raw.measured:
        raise InputError("The file has no edges.")
    node_data = dict(raw.node_data)
    names = raw.ids if raw.measured else _names(raw, node_data, guesses)
    arcs = None if raw.measured else _arcs(raw, names, guesses)
    added: list[str] = []
    if labels is None:
        guesses.show({"node": names} | with_derived(node_data) if node_data else {}, of_nodes=True)
        classes, of_classes = _classes(node_data, guesses)
    else:
        file = read_label_file(labels, names, guesses, ids=raw.ids, ordered=raw.ordered)
        of_classes = file.of_classes | class_columns(node_data, None)
        classes, added, node_data = file.classes, file.added, file.node_data | node_data
    if added:
        guesses.note(f"Kept {counted(len(added), 'labelled node')} without edges: {examples(added)}.")
    nodes, found = [*names, *added], Found(node_data, raw.blocks, of_classes, raw.separator)
    features = asked_features(found, nodes, raw.ordered, guesses)
    if arcs is None:
        guesses.preview = pd.DataFrame()
        features = found.table(list(found.offered), len(nodes), guesses) if features is None else features
        arcs = _joined(features, guesses)
    positions = None if added else _positions(node_data)
    graph = Graph.from_arcs(nodes, **arcs, positions=positions, notes=guesses.notes, name=name)
    known = graph.labels if classes is None else graph.align(dict(zip(nodes, classes, strict=True)))
    if features is not None:
        features = features.set_axis(graph.nodes)
        for doubt in feature_doubts(features, known):
            guesses.add_doubt(doubt)
    for doubt in doubts_on(graph.but(labels=known), guessed_in(guesses, raw, arcs)):
        guesses.add_doubt(doubt)
    return graph.but(labels=known, warnings=guesses.warnings, features=features)


def _arcs(raw: RawGraph, names: np.ndarray, guesses: Guesses) -> dict[str, Any]:
    """The keywords of `Graph.from_arcs` for the file's edges."""
    if guesses.preview.empty:
        ends = {"source": names[raw.sources[:10]], "target": names[raw.targets[:10]]}
        guesses.show(ends | {key: cells for key, cells in raw.edge_data.items() if key not in ends})
    directed = _direction(raw, guesses)
    weights, costs = weights_and_costs(raw, guesses)
    back = np.flatnonzero(directed & raw.two_way & (raw.sources != raw.targets))
    edges = np.concatenate([np.arange(len(weights)), back])
    return {
        "sources": np.concatenate([raw.sources, raw.targets[back]]),
        "targets": np.concatenate([raw.targets, raw.sources[back]]),
        "weights": weights[edges],
        "costs": None if costs is None else costs[edges],
        "directed": directed,
    }


def _joined(features: pd.DataFrame, guesses: Guesses) -> dict[str, Any]:
    """The same for a table without edges."""
    given = guesses.picked("neighbours")
    count = DEFAULT_NEIGHBOURS if given is None else given
    sources, targets = neighbour_pairs(features, count, guesses.notes, guesses.doubts)
    options = {each: str(each) for each in sorted({*_NEIGHBOURS, count})}
    guesses.choose("neighbours", "Neighbours of each row (k)", count, options)
    return {"sources": sources, "targets": targets}


def _names(raw: RawGraph, node_data: Columns, guesses: Guesses) -> np.ndarray:
    """The nodes' names. The attribute that gives them is taken out of `node_data`."""
    unique = [name for name, cells in node_data.items() if len(set(cells) - {""}) == len(cells)]
    unique = [
        name
        for name in unique
        if not words.is_one_of("x|y|z|betweenness|criticality|confidence|score.*|suid", name)
    ]
    if raw.naming == "label":
        guess = words.find("label" if words.find("label", node_data) else "name", unique)
        if guess is None and words.find("label", node_data):
            guesses.note("The labels are not unique, so the ids name the nodes.")
    else:
        counters = all(re.fullmatch(r"n?\d+", name) for name in raw.ids)
        guess = words.find("name|names|nodenames|label", unique) if counters else None
    if not unique:
        return raw.ids
    column = guesses.choose_column("name_attribute", "Node names", guess or False, unique, "The ids")
    if not column:
        return raw.ids
    names = node_data.pop(column)
    if (names != raw.ids).any():
        guesses.note(f"Named the nodes after their attribute {shown(column)}.")
    return names


def _direction(raw: RawGraph, guesses: Guesses) -> bool:
    options = {False: "Undirected", True: "Directed"}
    directed = bool(guesses.choose("directed", "Direction", bool(raw.directed), options))
    if directed and raw.directed:
        guesses.note("Read as directed, since the file says so or its matrix is not symmetric.")
        if mixed := int(np.sum(raw.two_way)):
            guesses.note(f"Read {counted(mixed, 'undirected edge')} as an arc each way.")
    elif raw.directed:
        guesses.note("Read as undirected, although the file is directed.")
    elif raw.directed is None and not directed:
        guesses.note("Read as undirected, since the file does not say otherwise.")
    return directed


def _classes(node_data: Columns, guesses: Guesses) -> tuple[np.ndarray | None, frozenset[str]]:
    """The classes, and the attributes that tell them."""
    asked = node_data or guesses.picked("class_attribute")
    if not asked or (chosen := choose_class(node_data, guesses, required=False)) is None:
        return None, class_columns(node_data, None)
    column, cells = chosen
    if column != "class":
        guesses.note(f"Took the classes from the node attribute {shown(column)}.")
    return read_classes(cells, column, guesses), class_columns(node_data, Column(column, cells))


def _positions(node_data: Columns) -> np.ndarray | None:
    """The file's own coordinates, if every node has them and they are not all one point."""
    x, y = words.find("x|posx|xpos", node_data), words.find("y|posy|ypos", node_data)
    if x is None or y is None:
        return None
    try:
        positions = np.column_stack([node_data[x], node_data[y]]).astype(float)
    except ValueError:
        return None
    return positions if (abs(positions) < 1e100).all() and (positions != positions[0]).any() else None
