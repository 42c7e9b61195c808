"""The one graph type."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import InputError
from bop.limits import check_size

Labels: TypeAlias = Mapping[Any, Any] | pd.Series


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A weighted graph without loops, some of whose nodes may carry a class.

    Get one from `load_dataset`, `read_graph`, `as_graph` or `Graph.from_arcs`, which check their input.
    The weights are read-only, because results are cached by content.

    Attributes
    ----------
    nodes : the names, in the order of the matrix
    adjacency : affinities; symmetric unless `directed`
    labels : the class of each node, missing where unknown
    costs : arc costs, stored on the same entries as `adjacency`; None means 1 / affinity
    positions : nodes × 2 coordinates that came with the graph, or None
    notes : what was assumed, merged or dropped on the way in, as sentences
    """

    nodes: pd.Index
    adjacency: sparse.csr_array
    directed: bool
    labels: pd.Series
    costs: sparse.csr_array | None = None
    positions: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)
    name: str = "graph"

    def __post_init__(self) -> None:
        for matrix in (self.adjacency, self.costs):
            if matrix is not None:
                matrix.sort_indices()
                matrix.data.flags.writeable = False

    @classmethod
    def from_arcs(
        cls,
        nodes: Iterable[Hashable],
        sources: Any,
        targets: Any,
        weights: Any = None,
        *,
        directed: bool = False,
        costs: Any = None,
        labels: Labels | None = None,
        positions: np.ndarray | None = None,
        notes: Iterable[str] = (),
        name: str = "graph",
    ) -> "Graph":
        """Build a graph from arcs whose ends are positions in `nodes`.

        Loops and zero weights are dropped. Repeats of an arc add up, and their costs are averaged by
        weight. In an undirected graph a pair takes the larger of its two directions. Each leaves a note.
        """
        index = pd.Index(list(nodes), tupleize_cols=False, name="node")
        if len(index) == 0:
            raise InputError("The graph has no nodes.")
        check_size(nodes=len(index))
        if not index.is_unique:
            raise InputError(f"Two nodes are both named {index[index.duplicated()][0]!r}.")
        arcs = _Arcs.checked(index, sources, targets, weights, costs)
        said = list(notes)
        arcs = arcs.without_loops_and_zeros(said).with_repeats_added(said)
        if not directed:
            arcs = arcs.mirrored(said)
        check_size(edges=len(arcs.weights) // (1 if directed else 2))
        return cls(
            nodes=index,
            adjacency=arcs.matrix(arcs.weights),
            directed=bool(directed),
            labels=label_series(index, {} if labels is None else labels),
            costs=None if arcs.costs is None else arcs.matrix(arcs.costs),
            positions=positions,
            notes=said,
            name=name,
        )

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<Graph {self.name!r}: {len(self)} nodes, {self.edge_count} edges, {kind}>"

    @property
    def edge_count(self) -> int:
        """Arcs if the graph is directed, otherwise pairs."""
        return int(self.adjacency.nnz // (1 if self.directed else 2))

    @property
    def classes(self) -> list[Any]:
        """The distinct known classes, sorted."""
        return sort_classes(self.labels.dropna().unique())

    @property
    def arc_costs(self) -> np.ndarray:
        """The cost of each stored entry of `adjacency`."""
        with np.errstate(over="ignore"):
            return 1 / self.adjacency.data if self.costs is None else self.costs.data

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the arcs, weights and costs. Names and labels play no part."""
        hashed = hashlib.sha256(b"directed" if self.directed else b"undirected")
        for part in (self.adjacency.indptr, self.adjacency.indices, self.adjacency.data, self.arc_costs):
            hashed.update(np.ascontiguousarray(part).data)
        return hashed.hexdigest()

    @cached_property
    def components(self) -> np.ndarray:
        """For each node, the number of its component, direction ignored."""
        return csgraph.connected_components(self.adjacency, directed=False)[1]

    @cached_property
    def name_hashes(self) -> np.ndarray:
        """A number for each node that depends on its name alone, not on its place in the file."""
        return pd.util.hash_array(np.array([ascii(name) for name in map(str, self.nodes)], dtype=object))

    @cached_property
    def unlabelled(self) -> "Graph":
        """The same graph without any label."""
        return self.with_labels({})

    def locate(self, names: Iterable[Hashable]) -> np.ndarray:
        """The positions of the named nodes."""
        return _locate(self.nodes, list(names))

    def align(self, labels: Labels) -> pd.Series:
        """`labels` as a Series over all nodes, missing where unknown."""
        return label_series(self.nodes, labels)

    def with_labels(self, labels: Labels) -> "Graph":
        """The same graph with these labels in place of its own."""
        relabelled = replace(self, labels=self.align(labels))
        vars(relabelled).update(fingerprint=self.fingerprint, name_hashes=self.name_hashes)
        return relabelled

    def undirected(self) -> "Graph":
        """The graph with direction ignored: a pair takes the larger of its two directions."""
        if not self.directed:
            return self
        ends = self.adjacency.tocoo()
        costs = None if self.costs is None else self.costs.data
        arcs = _Arcs(len(self), ends.row.astype(np.int64), ends.col.astype(np.int64), ends.data, costs)
        arcs = arcs.mirrored([])
        return replace(
            self,
            adjacency=arcs.matrix(arcs.weights),
            costs=None if arcs.costs is None else arcs.matrix(arcs.costs),
            directed=False,
        )

    def subgraph(self, keep: np.ndarray) -> "Graph":
        """The nodes at the positions `keep`, and the edges among them."""
        return replace(
            self,
            nodes=self.nodes[keep],
            adjacency=self.adjacency[keep][:, keep],
            labels=self.labels.iloc[keep],
            costs=None if self.costs is None else self.costs[keep][:, keep],
            positions=None if self.positions is None else self.positions[keep],
        )

    def joined_to(self, nodes: np.ndarray) -> np.ndarray:
        """True for the nodes that share a component with one of `nodes`, direction ignored."""
        return np.isin(self.components, self.components[nodes])

    def around(self, node: int, count: int) -> np.ndarray:
        """The positions of up to `count` nodes that are fewest hops from this one, direction ignored."""
        order = csgraph.breadth_first_order(
            self.adjacency, node, not self.directed, return_predecessors=False
        )
        return np.sort(order[:count])

    def largest_component(self) -> "Graph":
        """The largest component, direction ignored, with a note on what was left out."""
        keep = np.flatnonzero(self.components == np.bincount(self.components).argmax())
        if len(keep) == len(self):
            return self
        note = f"Kept the largest component and dropped {counted(len(self) - len(keep), 'other node')}."
        return replace(self.subgraph(keep), notes=[*self.notes, note])


def counted(count: int, noun: str) -> str:
    """'1 loop', '2,000 loops', '3 classes'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def digest(labels: pd.Series) -> bytes:
    """A key that changes when the class of any position does."""
    codes, classes = pd.factorize(labels)
    return hashlib.sha256(codes.tobytes() + ascii(list(classes)).encode()).digest()


def sort_classes(classes: Iterable[Any]) -> list[Any]:
    """Classes in their own order, or in the order of their text where types are mixed."""
    classes = list(classes)
    try:
        return sorted(classes)
    except TypeError:
        return sorted(classes, key=str)


def _locate(nodes: pd.Index, names: list[Hashable]) -> np.ndarray:
    found = nodes.get_indexer(pd.Index(names, tupleize_cols=False, dtype=object))
    if (found < 0).any():
        examples = ", ".join(repr(node) for node in nodes[:3].tolist())
        raise InputError(f"The graph has no node {names[found.argmin()]!r}; its nodes look like {examples}.")
    return found


def label_series(nodes: pd.Index, labels: Labels) -> pd.Series:
    """`labels` over all of `nodes`, missing where unknown."""
    if isinstance(labels, Mapping):
        index = pd.Index(list(labels), tupleize_cols=False, dtype=object)
        labels = pd.Series(list(labels.values()), index=index, dtype=object)
    elif not isinstance(labels, pd.Series):
        raise InputError(f"Labels must map nodes to classes (a dict or Series), not {type(labels).__name__}.")
    known = labels.notna().to_numpy()
    given = labels.to_numpy(dtype=object)[known]
    if labels.index.equals(nodes):
        where = np.flatnonzero(known)
    else:
        where = _locate(nodes, labels.index[known].tolist())
    values = np.full(len(nodes), None, dtype=object)
    values[where] = given
    try:
        check_size(classes=len(set(given)))
    except TypeError:
        raise InputError("A class must be a name or a number, not a list or a table.") from None
    if (clash := values[where] != given).any():
        raise InputError(f"Node {nodes[where[clash]].tolist()[0]!r} is given two different classes.")
    return pd.Series(values, index=nodes, dtype=object, name="class")


@dataclass(frozen=True)
class _Arcs:
    """Parallel arrays of arcs on their way to becoming a matrix."""

    size: int
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    costs: np.ndarray | None

    @classmethod
    def checked(cls, nodes: pd.Index, sources: Any, targets: Any, weights: Any, costs: Any) -> "_Arcs":
        sources, targets = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
        try:
            weights = np.ones(len(sources)) if weights is None else np.asarray(weights, dtype=float)
            costs = None if costs is None else np.asarray(costs, dtype=float)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"Weights and costs must be numbers: {error}.") from None
        if any(part.shape != sources.shape for part in (targets, weights, costs) if part is not None):
            raise InputError("Sources, targets, weights and costs must have one value for each arc.")
        if any(((ends < 0) | (ends >= len(nodes))).any() for ends in (sources, targets)):
            raise InputError(f"The ends of arcs must be positions from 0 to {len(nodes) - 1}.")
        faults = [
            (weights < 0, weights, "a negative weight"),
            (~np.isfinite(weights), weights, "a weight that is not a finite number"),
        ]
        if costs is not None:
            unusable = ~(np.isfinite(costs) & (costs > 0)) & (weights > 0) & (sources != targets)
            faults.append((unusable, costs, "a cost that is not a finite number above 0"))
        for bad, values, fault in faults:
            if bad.any():
                at = bad.argmax()
                source, target = nodes[[sources[at], targets[at]]].tolist()
                raise InputError(f"The edge from {source!r} to {target!r} has {fault} ({values[at]:g}).")
        if weights.max(initial=0) > 1e250:
            raise InputError(f"A weight of {weights.max():g} is too large to add up; rescale the weights.")
        return cls(len(nodes), sources, targets, weights, costs)

    def take(self, keep: np.ndarray) -> "_Arcs":
        costs = None if self.costs is None else self.costs[keep]
        return _Arcs(self.size, self.sources[keep], self.targets[keep], self.weights[keep], costs)

    def without_loops_and_zeros(self, notes: list[str]) -> "_Arcs":
        loops = self.sources == self.targets
        zeros = (self.weights == 0) & ~loops
        if loops.any():
            notes.append(f"Dropped {counted(loops.sum(), 'loop')} and kept the nodes.")
        if zeros.any():
            notes.append(f"Dropped {counted(zeros.sum(), 'edge')} of weight zero and kept the nodes.")
        return self.take(~(loops | zeros))

    def with_repeats_added(self, notes: list[str]) -> "_Arcs":
        keys, first, arc = np.unique(
            self.sources * self.size + self.targets, return_index=True, return_inverse=True
        )
        if len(keys) == len(arc):
            return self.take(first)
        notes.append(f"Added up the weights of {counted(len(arc) - len(keys), 'repeated edge')}.")
        weights = np.bincount(arc, self.weights)
        costs = None if self.costs is None else np.bincount(arc, self.weights / weights[arc] * self.costs)
        return replace(self.take(first), weights=weights, costs=costs)

    def mirrored(self, notes: list[str]) -> "_Arcs":
        pairs = np.minimum(self.sources, self.targets) * self.size + np.maximum(self.sources, self.targets)
        order = np.lexsort(
            (-self.weights, pairs) if self.costs is None else (self.costs, -self.weights, pairs)
        )
        one = self.take(order[np.diff(pairs[order], prepend=-1) != 0])
        if twice := len(pairs) - len(one.weights):
            notes.append(f"Took the larger weight for {counted(twice, 'pair')} listed in both directions.")
        return _Arcs(
            self.size,
            np.concatenate([one.sources, one.targets]),
            np.concatenate([one.targets, one.sources]),
            np.tile(one.weights, 2),
            None if one.costs is None else np.tile(one.costs, 2),
        )

    def matrix(self, values: np.ndarray) -> sparse.csr_array:
        ends = (self.sources.astype(np.int32), self.targets.astype(np.int32))
        return sparse.csr_array((values, ends), shape=(self.size, self.size))
