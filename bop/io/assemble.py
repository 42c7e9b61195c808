"""Apply the reading rules to what a reader found: names, direction, weights, costs, classes, positions."""

import re

import numpy as np

from bop.errors import InputError
from bop.graph import Graph
from bop.io import words
from bop.io.cells import as_numbers, number_share
from bop.io.guesses import Guesses
from bop.io.labels.classes import likely_class, read_classes
from bop.io.labels.table import read_label_file
from bop.io.raw import Columns, RawGraph
from bop.io.source import Source
from bop.phrases import counted, examples, shown


def assemble(
    raw: RawGraph, labels: Source | None, guesses: Guesses, *, name: str, weights_are_costs: bool
) -> Graph:
    if not len(raw.sources):
        raise InputError("The file has no edges.")
    node_data = dict(raw.node_data)
    names = _names(raw, node_data, guesses)
    if guesses.preview.empty:
        ends = {"source": names[raw.sources[:10]], "target": names[raw.targets[:10]]}
        guesses.show(ends | {key: cells for key, cells in raw.edge_data.items() if key not in ends})
    directed = _direction(raw, guesses)
    weights, costs = _weights_and_costs(raw, guesses, weights_are_costs)
    added: list[str] = []
    if labels is None:
        classes = _classes(node_data, guesses)
    else:
        file = read_label_file(labels, names, guesses, ids=raw.ids, ordered=raw.ordered)
        classes, added, node_data = file.classes, file.added, file.node_data | node_data
    if added:
        guesses.note(f"Kept {counted(len(added), 'labelled node')} without edges: {examples(added)}.")
    nodes = [*names, *added]
    back = np.flatnonzero(directed & raw.two_way & (raw.sources != raw.targets))
    edges = np.concatenate([np.arange(len(weights)), back])
    graph = Graph.from_arcs(
        nodes,
        np.concatenate([raw.sources, raw.targets[back]]),
        np.concatenate([raw.targets, raw.sources[back]]),
        weights[edges],
        costs=None if costs is None else costs[edges],
        directed=directed,
        positions=None if added else _positions(node_data),
        notes=guesses.notes,
        name=name,
    )
    known = graph.labels if classes is None else graph.align(dict(zip(nodes, classes, strict=True)))
    return graph.but(labels=known, warnings=guesses.warnings)


def _names(raw: RawGraph, node_data: Columns, guesses: Guesses) -> np.ndarray:
    """The nodes' names. The attribute that gives them is taken out of `node_data`."""
    unique = [name for name, cells in node_data.items() if len(set(cells) - {""}) == len(cells)]
    unique = [name for name in unique if not words.is_one_of("x|y|z|betweenness|confidence|score.*", name)]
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


def _weights_and_costs(
    raw: RawGraph, guesses: Guesses, weights_are_costs: bool
) -> tuple[np.ndarray, np.ndarray | None]:
    columns = {name: cells for name, cells in raw.edge_data.items() if (cells != "").any()}
    weight = cost = False
    if columns or guesses.picked("weight") or guesses.picked("cost"):
        priced = guesses.picked("cost") or words.find(words.COST, columns)
        free = [name for name in columns if name.casefold() != str(priced).casefold()]
        weight = guesses.choose_column("weight", "Weight", _likely_weight(raw, free), columns, "All 1")
        if raw.edge_data.keys() != {"weight"} or guesses.picked("cost"):
            guess = words.find(words.COST, (name for name in columns if name != weight)) or False
            cost = guesses.choose_column("cost", "Cost", guess, columns, "1 / weight")
    if weight and weight != "weight":
        guesses.note(f"Took the weights from {shown(weight)}.")
    if not weight and (unused := [name for name in columns if name != cost]):
        guesses.note(f"Gave every edge the weight 1 and did not use {examples(unused)}.")
    weights = _numbers(raw, weight, "weight", guesses) if weight else np.ones(len(raw.sources))
    if weights_are_costs and weight:
        if cost:
            raise InputError(f"The costs can be the weights or the column {shown(cost)}, but not both.")
        guesses.note("Read the weights as costs: an edge's affinity is 1 / cost.")
        with np.errstate(over="ignore"):
            return np.divide(1, weights, out=np.zeros_like(weights), where=weights > 0), weights
    if not cost:
        return weights, None
    guesses.note(f"Took the costs from {shown(cost)}.")
    costs = _numbers(raw, cost, "cost", guesses)
    if (free_ride := (costs == 0) & (weights > 0) & (raw.sources != raw.targets)).any():
        raise InputError(f"{raw.describe('cost', int(free_ride.argmax()))} is 0, but must be above it.")
    return weights, costs


def _likely_weight(raw: RawGraph, names: list[str]) -> str | bool:
    if raw.weight in names:
        return str(raw.weight)
    if named := words.find("weight", names):
        return named
    numeric = [name for name in names if number_share(raw.edge_data[name]) >= 0.5]
    others = [name for name in numeric if not words.is_one_of(words.NOT_WEIGHT, name)]
    return words.find(words.WEIGHT, numeric) or (others[0] if len(others) == 1 else False)


def _numbers(raw: RawGraph, column: str | bool, what: str, guesses: Guesses) -> np.ndarray:
    cells = raw.edge_data[str(column)]
    if what == "weight" and not raw.complete and cells.dtype == object and (blank := cells == "").any():
        guesses.note(f"Gave the weight 1 to {counted(int(blank.sum()), 'edge')} without one.")
        cells = np.where(blank, "1", cells)
    values = as_numbers(cells, guesses, lambda at: raw.describe(what, at), raw.separator)
    for bad, fault in (
        (values < 0, "negative"),
        (np.isinf(values), "infinite"),
        (np.isnan(values), "not a number"),
    ):
        if bad.any():
            at = int(bad.argmax())
            raise InputError(f"{raw.describe(what, at)} is {fault} ({str(cells[at])[:40]}).")
    return values


def _classes(node_data: Columns, guesses: Guesses) -> np.ndarray | None:
    if not node_data and not guesses.picked("class_attribute"):
        return None
    guess = likely_class(node_data) or False
    column = guesses.choose_column("class_attribute", "Class", guess, node_data, "No classes")
    if not column:
        return None
    if column != "class":
        guesses.note(f"Took the classes from the node attribute {shown(column)}.")
    return read_classes(node_data[column], column, guesses)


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
