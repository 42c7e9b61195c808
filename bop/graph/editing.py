"""The work behind `Graph.edited`: delete nodes, cut edges, then add nodes and set edges."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError, positive_number
from bop.graph.arcs import Arcs
from bop.graph.labels import locate
from bop.support.limits import check_size
from bop.support.phrases import counted, number, shown, spelling


class Links(Protocol):
    """All that editing needs of a graph."""

    @property
    def nodes(self) -> pd.Index: ...
    @property
    def adjacency(self) -> sparse.csr_array: ...
    @property
    def costs(self) -> sparse.csr_array | None: ...
    @property
    def directed(self) -> bool: ...


class Edited(NamedTuple):
    """The result of an edit. `nodes` are the survivors, whose old positions are `kept`, then any new ones."""

    kept: np.ndarray
    nodes: pd.Index
    arcs: Arcs
    notes: list[str]


def edited(graph: Links, add: Any, remove: Any, drop: Any, nodes: Any) -> Edited:
    named = _namer(graph.nodes)
    added = [(named(a), named(b), *weight) for a, b, *weight in _edges(add, "add", (2, 3))]
    cut = [(named(a), named(b)) for a, b in _edges(remove, "remove", (2,))]
    gone = locate(graph.nodes, [named(node) for node in _listed(drop, "drop")])
    arcs, kept = _without(graph, cut), np.setdiff1d(np.arange(len(graph.nodes)), gone)
    old, new = graph.nodes[kept], [named(node) for node in _listed(nodes, "nodes")]
    if taken := [node for node in new if node in old]:
        raise InputError(f"The graph has a node {shown(taken[0])} already.")
    new = list(dict.fromkeys(new + [end for edge in added for end in edge[:2] if end not in old]))
    names = pd.Index([*old, *new], tupleize_cols=False, name="node") if new else old
    arcs = arcs.take(np.isin(arcs.sources, kept) & np.isin(arcs.targets, kept))
    sources, targets = np.searchsorted(kept, [arcs.sources, arcs.targets])
    return Edited(
        kept,
        names,
        *_with(Arcs(len(names), sources, targets, arcs.weights, arcs.costs), names, added, graph.directed),
    )


def has_own_costs(graph: Links) -> bool:
    """Whether the graph's costs say more than its weights do: they are stored, and are not 1 / weight.

    A graph that was read from distances stores costs, but its weights are their inverses, so it gives False.
    """
    return graph.costs is not None and not _are_inverses(graph.costs.data, graph.adjacency.data)


def _are_inverses(costs: np.ndarray, weights: np.ndarray) -> bool:
    return np.allclose(costs * weights, 1, 1e-12, 0)


def _namer(nodes: pd.Index) -> Any:
    """A function that gives the graph's own name for one that is spelt alike, so that 1 finds '1'."""
    by_spelling = {spelling(node): node for node in nodes.tolist()}

    def named(name: Any) -> Hashable:
        if not isinstance(name, Hashable) or (pd.api.types.is_scalar(name) and pd.isna(name)):
            raise InputError(f"A node cannot be named {shown(name)}.")
        return name if name in nodes else by_spelling.setdefault(spelling(name), name)

    return named


def _listed(values: Any, keyword: str) -> list[Any]:
    if isinstance(values, pd.DataFrame):
        return list(values.itertuples(index=False, name=None))
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"`{keyword}` takes a list, not {shown(values)}.")
    return list(values)


def _edges(values: Any, keyword: str, lengths: tuple[int, ...]) -> list[tuple]:
    edges = _listed(values, keyword)
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in lengths:
            form = "(a, b)" + (" or (a, b, weight)" if 3 in lengths else "")
            raise InputError(f"Each edge in `{keyword}` is {form}, not {shown(edge)}.")
    return [tuple(edge.tolist() if isinstance(edge, np.ndarray) else edge) for edge in edges]


def _keys(nodes: pd.Index, edges: Sequence[tuple], directed: bool) -> np.ndarray:
    """Identify each arc of these edges by one number, source · n + target, so that arcs can be compared.

    There is a row for each edge, with one key if the graph is directed and one for each direction if not.
    """
    a, b = (locate(nodes, [edge[end] for edge in edges]).astype(np.int64) for end in (0, 1))
    return np.column_stack([a * len(nodes) + b, b * len(nodes) + a][: 1 if directed else 2])


def _without(graph: Links, cut: Sequence[tuple]) -> Arcs:
    arcs, keys = Arcs.of(graph.nodes, graph.adjacency, graph.costs), _keys(graph.nodes, cut, graph.directed)
    own = arcs.sources * arcs.size + arcs.targets
    if (missing := ~np.isin(keys[:, 0], own)).any():
        a, b = map(shown, cut[int(missing.argmax())])
        raise InputError(f"There is no edge from {a} to {b} to remove.")
    return arcs.take(~np.isin(own, keys))


def _with(old: Arcs, nodes: pd.Index, added: Sequence[tuple], directed: bool) -> tuple[Arcs, list[str]]:
    """The arcs with these edges set, and a note if their costs had to be made up."""
    weights: dict[int, float] = {}
    for (a, b, *weight), keys in zip(added, _keys(nodes, added, directed).tolist(), strict=True):
        if a == b:
            raise InputError(f"An edge cannot join {shown(a)} to itself.")
        what = f"The weight of the edge from {shown(a)} to {shown(b)}"
        weights |= dict.fromkeys(keys, positive_number(weight[0], what) if weight else 1.0)
    own, set_keys = old.sources * len(nodes) + old.targets, np.fromiter(weights, np.int64)
    keys = np.union1d(own, set_keys)
    values, costs, notes = np.zeros(len(keys)), None, []
    values[np.searchsorted(keys, own)] = old.weights
    values[np.searchsorted(keys, set_keys)] = list(weights.values())
    per_edge = 1 if directed else 2
    if old.costs is not None:
        usual = float(np.median(old.costs)) if len(own) else 1.0
        costs = np.full(len(keys), usual)
        costs[np.searchsorted(keys, own)] = old.costs
        if _are_inverses(old.costs, old.weights):
            costs[np.searchsorted(keys, set_keys)] = [1 / weight for weight in weights.values()]
        elif fresh := (len(keys) - len(own)) // per_edge:
            notes.append(f"Gave {counted(fresh, 'new edge')} the median of the costs, {number(usual)}.")
    check_size(len(nodes), len(keys) // per_edge)
    return Arcs.checked(nodes, *np.divmod(keys, max(len(nodes), 1)), values, costs), notes
