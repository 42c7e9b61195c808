"""What the user has changed in a graph by hand: nodes, edges, weights and places."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from bop.figures.layout import laid_out, positions, unit_square
from bop.graph import Graph
from bop.support.phrases import counted

Pair = tuple[str, str]
_FARTHEST = 100  # In widths of the picture


@dataclass(frozen=True)
class Changes:
    """The difference from the graph as it came. Nothing in it is changed in place.

    Attributes
    ----------
    added, dropped : nodes. One that was added and then deleted is in both, so its name is not used again
    weights : for each edge that was set, its weight, or 0 if it was cut
    places : for each node that was added or moved, its place; the graph as it came fills the unit square
    """

    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    weights: dict[Pair, float] = field(default_factory=dict)
    places: dict[str, tuple[float, float]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len({*self.added, *self.dropped, *self.places}) + len(self.weights)

    def keywords(self, graph: Graph) -> dict[str, list[Any]]:
        """For `graph.edited`. What does not fit, as after the graph's file was revised, is left out."""
        own = set(graph.nodes)
        nodes = [node for node in self.added if node not in own and node not in self.dropped]
        present, add, remove = own.union(nodes).difference(self.dropped), [], []
        for (a, b), weight in self.weights.items():
            if a in present and b in present and weight != weight_of(graph, a, b):
                if weight:
                    add.append((a, b, weight))
                else:
                    remove.append((a, b))
        found = {"add": add, "remove": remove, "drop": [n for n in self.dropped if n in own], "nodes": nodes}
        return {name: values for name, values in found.items() if values}  # type: ignore[misc]

    def applied(self, graph: Graph) -> Graph:
        """The edited graph, in which the nodes that were not moved are where `graph` has them drawn."""
        edited = laid_out(graph).edited(**self.keywords(graph))
        points, (corner, sides) = np.array(edited.positions, dtype=float), unit_square(graph)
        for node, place in self.places.items():
            if node in edited.nodes:
                points[edited.nodes.get_loc(node)] = corner + sides * place
        return edited.but(positions=points)

    def summary(self, graph: Graph, undirected: bool = False) -> str:
        """Such as '1 edge cut, 2 nodes added'. If the graph is shown `undirected`, two arcs are one edge."""
        done, directed = self.keywords(graph), graph.directed and not undirected
        touched = [edge[:2] for edge in (*done.get("add", ()), *done.get("remove", ()))]
        edges = {frozenset({(a, b)} if directed else {(a, b), (b, a)}) for a, b in touched}
        weights = [
            (max(weight_of(graph, *arc) for arc in arcs), max(self.weight(graph, *arc) for arc in arcs))
            for arcs in edges
        ]
        edge = "arc" if directed else "edge"
        counts = [
            (len(done.get("nodes", ())), "node", "added"),
            (len(done.get("drop", ())), "node", "deleted"),
            (sum(node in graph.nodes and node not in self.dropped for node in self.places), "node", "moved"),
            (sum(0 == was < now for was, now in weights), edge, "drawn"),
            (sum(0 == now < was for was, now in weights), edge, "cut"),
            (sum(0 < was != now > 0 for was, now in weights), "weight", "changed"),
        ]
        return ", ".join(f"{counted(number, noun)} {verb}" for number, noun, verb in counts if number)

    def weight(self, graph: Graph, a: str, b: str) -> float:
        """The weight of the edge from a to b as it now is."""
        reverse = None if graph.directed else self.weights.get((b, a))
        return self.weights.get((a, b), weight_of(graph, a, b) if reverse is None else reverse)

    def with_node(self, graph: Graph, x: float, y: float, taken: Collection[str] = ()) -> "Changes":
        """With one more node, named by the first number that is neither in use nor `taken`."""
        used = {*graph.nodes, *self.added, *taken}
        prefix = "new " if len(graph) else ""
        name = next(f"{prefix}{number}" for number in count(1) if f"{prefix}{number}" not in used)
        return replace(self, added=(*self.added, name)).moving(name, x, y)

    def moving(self, node: str, x: float, y: float) -> "Changes":
        x, y = (round(min(max(value, -_FARTHEST), _FARTHEST), 3) for value in (x, y))
        return replace(self, places=self.places | {node: (x, y)})

    def dropping(self, node: str) -> "Changes":
        weights = {pair: weight for pair, weight in self.weights.items() if node not in pair}
        return replace(self, dropped=(*self.dropped, node), weights=weights)

    def weighing(self, graph: Graph, a: str, b: str, weight: float) -> "Changes":
        """With this weight on the edge from a to b. A weight of 0 cuts it."""
        same = [(a, b)] if graph.directed else [(a, b), (b, a)]
        weights = {pair: value for pair, value in self.weights.items() if pair not in same}
        return replace(self, weights=weights | ({} if weight == weight_of(graph, a, b) else {(a, b): weight}))

    def following(self, name_of: Callable[[str], str | None]) -> "Changes":
        """The same changes to nodes that have other names. Those to a node that has none are left out."""
        pairs = {(name_of(a), name_of(b)): weight for (a, b), weight in self.weights.items()}
        return Changes(
            tuple(filter(None, map(name_of, self.added))),
            tuple(filter(None, map(name_of, self.dropped))),
            {(a, b): weight for (a, b), weight in pairs.items() if a and b},
            {name: place for node, place in self.places.items() if (name := name_of(node))},
        )

    def redrawn(self, old: Graph, new: Graph, names: dict[str, str]) -> "Changes":
        """With each place where it was among the nodes, if `new` draws those elsewhere than `old` does.

        `names` has each old node's name in the new graph.
        """
        shared = [node for node in old.nodes if names.get(node) in new.nodes] if self.places else []
        if not shared:
            return self
        was, now = positions(old)[old.locate(shared)], positions(new)[new.locate(map(names.get, shared))]
        if np.allclose(was, now):
            return self
        changes = self
        for node, place in self.places.items():
            changes = changes.moving(node, *_among(np.array(place), was, now).tolist())
        return changes

    def record(self) -> dict[str, Any]:
        """For JSON. Parts that are empty are left out."""
        parts = {
            "added": list(self.added),
            "dropped": list(self.dropped),
            "weights": [[*pair, weight] for pair, weight in self.weights.items()],
            "places": {node: list(place) for node, place in self.places.items()},
        }
        return {name: part for name, part in parts.items() if part}

    @classmethod
    def of(cls, record: Any) -> "Changes":
        """The inverse of `record`. A ValueError says that it is not valid."""
        empty: dict[str, Any] = {"added": [], "dropped": [], "weights": [], "places": {}}
        match empty | record if isinstance(record, dict) else None:
            case {
                "added": [*added],
                "dropped": [*gone],
                "weights": [*rows],
                "places": {**places},
                **rest,
            } if (
                not rest
                and all(map(_is_name, [*added, *gone, *places]))
                and all(map(_is_edge, rows))
                and all(map(_is_place, places.values()))
            ):
                return cls(
                    tuple(dict.fromkeys(added)),
                    tuple(dict.fromkeys(gone)),
                    {(a, b): float(weight) for a, b, weight in rows},
                    {str(node): tuple(place) for node, place in places.items()},  # type: ignore[arg-type, misc]
                )
        raise ValueError("its changes to the graph are not valid")


def _among(place: np.ndarray, was: np.ndarray, now: np.ndarray) -> np.ndarray:
    """Where a place goes when the points around it move from `was` to `now`."""
    lifted = np.column_stack([was, np.ones(len(was))])
    linear, _, rank, _ = np.linalg.lstsq(lifted, now)
    if rank == 3 and np.allclose(lifted @ linear, now, atol=1e-6):  # The picture was only mirrored or scaled.
        return np.asarray(np.append(place, 1) @ linear)
    gaps = np.linalg.norm(was - place, axis=1)
    nearest = np.argsort(gaps)[:3]
    return np.asarray(np.average(now[nearest], axis=0, weights=1 / (gaps[nearest] + 0.05)))


def weight_of(graph: Graph, a: str, b: str) -> float:
    """0 if there is no such edge, or no such node."""
    if a not in graph.nodes or b not in graph.nodes:
        return 0.0
    return float(graph.adjacency[graph.nodes.get_loc(a), graph.nodes.get_loc(b)])


def is_weight(value: Any) -> bool:
    """Within the range in which weights, and costs of 1 / weight, can be added up."""
    return _is_number(value) and (value == 0 or 1e-250 <= value <= 1e250)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and -math.inf < value < math.inf


def _is_name(name: Any) -> bool:
    return isinstance(name, str) and not any("\ud800" <= letter <= "\udfff" for letter in name)


def _is_edge(row: Any) -> bool:
    match row:
        case [a, b, weight]:
            return _is_name(a) and _is_name(b) and a != b and is_weight(weight)
    return False


def _is_place(place: Any) -> bool:
    match place:
        case [x, y]:
            return all(_is_number(value) and abs(value) <= _FARTHEST for value in (x, y))
    return False
