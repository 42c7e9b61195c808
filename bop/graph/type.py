"""The one graph type."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import InputError, warn
from bop.graph.arcs import Arcs
from bop.graph.editing import edited
from bop.graph.features import feature_doubts, feature_table
from bop.graph.labels import Labels, label_doubts, label_series, locate, sort_classes, still_in_doubt, stored
from bop.graph.places import completed
from bop.support.doubts import Doubt, DoubtKind, as_doubts, as_warnings
from bop.support.limits import check_size
from bop.support.phrases import counted

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A weighted graph without loops, some of whose nodes may carry a class.

    Get one from `load_dataset`, `read_graph`, `as_graph` or `Graph.from_arcs`, which check their input.
    The weights are read-only, because results are cached by content. Those of a deep copy can be edited.

    Attributes
    ----------
    nodes : Index
        The names, in the order of the matrix.
    adjacency : csr_array
        Affinities; symmetric unless `directed`.
    labels : Series
        The class of each node, missing where unknown.
    costs : csr_array or None
        Arc costs, stored on the same entries as `adjacency`. None means 1 / affinity.
    positions : ndarray or None
        Nodes × 2 coordinates that came with the graph.
    notes : list of str
        What was assumed, merged or dropped on the way in.
    warnings : list of str
        What may have been misunderstood on the way in. `doubts` gives the same as objects.
    features : DataFrame or None
        Nodes × features, if any were asked for. Only BoP+ uses them.
    to_scale : bool
        Whether `positions` keep their proportions when drawn. A layout of ours fills the picture instead.
    attributes : DataFrame or None
        All else that the graph's source says about its nodes. Only exports use it.
    """

    nodes: pd.Index
    adjacency: sparse.csr_array
    directed: bool
    labels: pd.Series
    costs: sparse.csr_array | None = None
    positions: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)
    name: str = "graph"
    warnings: list[str] = field(default_factory=list)
    features: pd.DataFrame | None = None
    to_scale: bool = True
    attributes: pd.DataFrame | None = None

    def __post_init__(self) -> None:
        for matrix in self._matrices:
            matrix.sort_indices()
            matrix.data.flags.writeable = False
        vars(self).update(_frozen=self._arrays, _facts={})

    def __getstate__(self) -> dict[str, Any]:
        """A copy's arrays are its own to edit, so nothing that was derived from them goes with it."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = {"warnings": []} | state  # A pickle from 1.0.0 has none.
        vars(self).update({each.name: state.get(each.name) for each in fields(self)}, _frozen=(), _facts={})
        for matrix in self._matrices:  # From Python 3.14 on, a pickle keeps an array read-only.
            matrix.data = np.require(matrix.data, requirements="W")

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

        Loops and zero weights are dropped. Repeats of an arc add up. In an undirected graph a pair takes
        the larger of its two directions. Arcs that merge keep their least cost. Each leaves a note.

        Parameters
        ----------
        nodes : iterable
            The names, each once.
        sources, targets : array_like of int
            The two ends of each arc.
        weights, costs : array_like of float, optional
            By default a weight is 1, and a cost is 1 / weight.
        directed : bool
            Whether an arc leads one way only.
        labels : dict, Series, array or list, optional
            The known classes, as for `with_labels`.
        positions, notes, name : optional
            As the attributes of the same names.

        Returns
        -------
        Graph

        Examples
        --------
        >>> Graph.from_arcs("abc", [0, 1], [1, 2])
        <Graph 'graph': 3 nodes, 2 edges, undirected>
        """
        index = pd.Index(list(nodes), tupleize_cols=False, name="node")
        if len(index) == 0:
            raise InputError("The graph has no nodes.")
        check_size(nodes=len(index))
        if not index.is_unique:
            raise InputError(f"Two nodes are both named {index[index.duplicated()][0]!r}.")
        arcs = Arcs.checked(index, sources, targets, weights, costs)
        said = list(notes)
        arcs = arcs.without_loops_and_zeros(said).with_repeats_added(said)
        if not directed:
            arcs = arcs.mirrored(said)
        check_size(edges=len(arcs.weights) // (1 if directed else 2))
        graph = cls(
            nodes=index,
            adjacency=arcs.matrix(arcs.weights),
            directed=bool(directed),
            labels=label_series(index, {}),
            costs=None if arcs.costs is None else arcs.matrix(arcs.costs),
            positions=positions,
            notes=said,
            name=name,
        )
        return graph if labels is None else graph.with_labels(labels)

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
        return sort_classes(self.labels.dropna().unique().tolist())

    @property
    def doubts(self) -> list[Doubt]:
        """Each of `warnings` as an object, with its `kind`, its `text` and the keywords that settle it."""
        return as_doubts(self.warnings)

    @property
    def arc_costs(self) -> np.ndarray:
        """The cost of each stored entry of `adjacency`."""
        with np.errstate(over="ignore"):
            return 1 / self.adjacency.data if self.costs is None else self.costs.data

    @property
    def fingerprint(self) -> str:
        """A digest of the arcs, weights and costs. Names and labels play no part."""

        def compute() -> str:
            hashed = hashlib.sha256(b"directed" if self.directed else b"undirected")
            for part in (self.adjacency.indptr, self.adjacency.indices, self.adjacency.data, self.arc_costs):
                hashed.update(np.ascontiguousarray(part).data)
            return hashed.hexdigest()

        return self._fact("fingerprint", compute)

    @property
    def components(self) -> np.ndarray:
        """For each node, the number of its component, direction ignored."""
        return self._fact(
            "components", lambda: csgraph.connected_components(self.adjacency, directed=False)[1]
        )

    @property
    def hub(self) -> int:
        """The position of the node with the most successors."""
        return int(np.diff(self.adjacency.indptr).argmax())

    @property
    def name_hashes(self) -> np.ndarray:
        """A number for each node that depends on its name alone, not on its place in the file."""
        return self._fact(
            "name_hashes",
            lambda: pd.util.hash_array(np.array([ascii(str(name)) for name in self.nodes], dtype=object)),
        )

    @property
    def unlabelled(self) -> "Graph":
        """The same graph without any label, and without its attributes, which may hold them."""
        return self.but(
            labels=pd.Series([None] * len(self), self.nodes, dtype=object, name="class"), attributes=None
        )

    def locate(self, names: Iterable[Hashable]) -> np.ndarray:
        """The positions of the named nodes.

        Parameters
        ----------
        names : iterable
            Nodes of the graph.

        Returns
        -------
        ndarray of int
            In the order of `names`.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.locate(["c", "a"]).tolist()
        [2, 0]
        """
        return locate(self.nodes, list(names))

    def align(self, labels: Labels) -> pd.Series:
        """`labels` as a Series over all nodes, missing where unknown.

        Parameters
        ----------
        labels : dict, Series, array or list
            As for `with_labels`.

        Returns
        -------
        Series
            In node order.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.align({"b": "x"}).tolist()
        [None, 'x', None, None]
        """
        return label_series(self.nodes, labels, self.classes)

    def with_labels(self, labels: Labels) -> "Graph":
        """The same graph with these labels in place of its own.

        Parameters
        ----------
        labels : dict, Series, array or list
            Classes by node, or in node order with −1 for unknown.

        Returns
        -------
        Graph

        Examples
        --------
        >>> Graph.from_arcs("abc", [0, 1], [1, 2]).with_labels([0, -1, 1]).labels.to_dict()
        {'a': 0, 'b': None, 'c': 1}
        """
        aligned = self.align(labels)
        kept = as_warnings(still_in_doubt(self.doubts, aligned))
        new = as_warnings(label_doubts(labels, aligned, self.classes))
        warn(new)
        return self.but(labels=stored(aligned), warnings=list(dict.fromkeys(kept + new)))

    def with_features(self, features: Any) -> "Graph":
        """The same graph with these features in place of its own.

        Parameters
        ----------
        features : DataFrame, array, sparse matrix or None
            A row for each node: by the index of a DataFrame or its column of ids, or else in node order.

        Returns
        -------
        Graph

        Examples
        --------
        >>> Graph.from_arcs("abc", [0, 1], [1, 2]).with_features([[1, 5], [2, 7], [0, 9]]).features.shape
        (3, 2)
        """
        table, doubts = (None, []) if features is None else feature_table(self.nodes, features)
        new = [] if table is None else as_warnings(doubts + feature_doubts(table, self.labels))
        warn(new)
        return self.but(features=table, warnings=list(dict.fromkeys(self.warnings + new)))

    def but(self, **changes: Any) -> "Graph":
        """The same nodes and arcs, with other values for such attributes as `notes` and `positions`.

        Parameters
        ----------
        **changes
            New values of attributes other than `nodes`, `adjacency`, `costs` and `directed`.

        Returns
        -------
        Graph
            It shares its matrices with this one.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.but(name="chain").name
        'chain'
        """
        if arcs := changes.keys() & {"nodes", "adjacency", "costs", "directed"}:
            raise InputError(f"A graph with other {min(arcs)} is a new graph: use bop.as_graph.")
        graph = self.checked()
        changed = replace(graph, **changes)
        vars(changed).update(_facts=vars(graph)["_facts"])
        return changed

    def checked(self) -> "Graph":
        """This graph or, if its matrices can have been edited, a read-only copy of what they now hold.

        Returns
        -------
        Graph

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.checked() is graph
        True
        """
        if self._is_frozen:
            return self
        graph = self._with_arcs(Arcs.of(self.nodes, self.adjacency, self.costs))
        if graph.directed or all((matrix != matrix.T).nnz == 0 for matrix in graph._matrices):
            return graph
        said = "The matrix of this undirected graph was edited and is not symmetric, so it is now directed."
        new = as_warnings([Doubt(said, kind=DoubtKind.MADE_DIRECTED)])
        warn(new)
        return replace(graph, directed=True, warnings=[*self.warnings, *new])

    def undirected(self) -> "Graph":
        """The graph with direction ignored: a pair takes its larger weight and its least cost.

        Returns
        -------
        Graph

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.undirected().adjacency.nnz
        4
        """
        graph = self.checked()
        if not graph.directed:
            return graph
        arcs = Arcs.of(graph.nodes, graph.adjacency, graph.costs).mirrored([])
        return replace(graph._with_arcs(arcs), directed=False)

    def subgraph(self, keep: np.ndarray) -> "Graph":
        """The nodes at the positions `keep`, and the edges among them.

        Parameters
        ----------
        keep : ndarray of int
            Positions, as from `locate`.

        Returns
        -------
        Graph
            With its nodes in the order of `keep`.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.subgraph(graph.locate("ab")).edge_count
        1
        """
        graph = self.checked()
        return replace(
            graph,
            nodes=self.nodes[keep],
            adjacency=graph.adjacency[keep][:, keep],
            labels=self.labels.iloc[keep],
            costs=None if graph.costs is None else graph.costs[keep][:, keep],
            positions=None if self.positions is None else self.positions[keep],
            features=None if self.features is None else self.features.iloc[keep],
            attributes=None if self.attributes is None else self.attributes.iloc[keep],
        )

    def edited(
        self,
        add: Iterable[Sequence[Any]] = (),
        remove: Iterable[Sequence[Hashable]] = (),
        drop: Iterable[Hashable] = (),
        *,
        nodes: Iterable[Hashable] = (),
    ) -> "Graph":
        """A new graph with some edges and nodes taken away, and then others put in.

        Parameters
        ----------
        add : iterable of (a, b) or (a, b, weight)
            Edges to set, with a weight of 1 by default. One that exists takes the new weight. A name that
            the graph lacks makes a node, without a class or features. If costs are not 1 / weight,
            an edge keeps its cost, and a new one gets the median.
        remove : iterable of (a, b)
            Edges to cut. In a directed graph, only the arc from a to b.
        drop : iterable
            Nodes to delete, with their edges.
        nodes : iterable
            New nodes, which need no edge.

        Returns
        -------
        Graph
            The other nodes keep their order, classes, features and positions. New ones come last.

        Raises
        ------
        InputError
            If something to take away is not there, an edge is a loop, or a weight is not above 0.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1, 2], [1, 2, 3])
        >>> changed = graph.edited(add=[("a", "e", 2.0)], remove=[("a", "b")], drop=["d"])
        >>> list(changed.nodes), changed.edge_count
        (['a', 'b', 'c', 'e'], 2)
        """
        kept, names, arcs, notes = edited(self.checked(), add, remove, drop, nodes)
        graph, new = self.subgraph(kept)._with_arcs(arcs), len(names) - len(kept)
        graph = replace(graph, nodes=names, notes=[*self.notes, *notes])
        return graph._grown(new) if new else graph

    def _grown(self, new: int) -> "Graph":
        """Extend the labels, tables and positions to the last `new` nodes, which have just been added."""
        labels = pd.Series([*self.labels.astype(object), *[None] * new], self.nodes, object, "class")
        tables = {name: getattr(self, name) for name in ("features", "attributes")}
        grown = {name: table.reindex(self.nodes) for name, table in tables.items() if table is not None}
        if self.positions is not None:
            grown["positions"] = completed(
                np.vstack([self.positions, np.full((new, 2), np.nan)]), self.adjacency
            )
        return replace(self, labels=stored(labels), **grown)

    def joined_to(self, nodes: np.ndarray) -> np.ndarray:
        """True for the nodes that share a component with one of `nodes`, direction ignored.

        Parameters
        ----------
        nodes : ndarray
            Positions, or a mask.

        Returns
        -------
        ndarray of bool
            In node order.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.joined_to(graph.locate("c")).tolist()
        [True, True, True, False]
        """
        return np.isin(self.components, self.components[nodes])

    def around(self, node: int, count: int) -> np.ndarray:
        """The positions of up to `count` nodes that are fewest hops from this one, direction ignored.

        Parameters
        ----------
        node, count : int
            A position, and how many nodes to give at most.

        Returns
        -------
        ndarray of int
            In rising order.

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> graph.around(2, 2).tolist()
        [1, 2]
        """
        order = csgraph.breadth_first_order(
            self.adjacency, node, not self.directed, return_predecessors=False
        )
        return np.sort(order[:count])

    def largest_component(self) -> "Graph":
        """The largest component, direction ignored, with a note on what was left out.

        Returns
        -------
        Graph

        Examples
        --------
        >>> graph = Graph.from_arcs("abcd", [0, 1], [1, 2], directed=True)
        >>> list(graph.largest_component().nodes)
        ['a', 'b', 'c']
        """
        keep = np.flatnonzero(self.components == np.bincount(self.components).argmax())
        if len(keep) == len(self):
            return self
        note = f"Kept the largest component and dropped {counted(len(self) - len(keep), 'other node')}."
        return replace(self.subgraph(keep), notes=[*self.notes, note])

    def _with_arcs(self, arcs: Arcs) -> "Graph":
        costs = None if arcs.costs is None else arcs.matrix(arcs.costs)
        return replace(self, adjacency=arcs.matrix(arcs.weights), costs=costs)

    @property
    def _matrices(self) -> list[sparse.csr_array]:
        return [matrix for matrix in (self.adjacency, self.costs) if matrix is not None]

    @property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        return tuple(
            part for matrix in self._matrices for part in (matrix.data, matrix.indices, matrix.indptr)
        )

    @property
    def _is_frozen(self) -> bool:
        """Whether the matrices are certainly as they were when the graph was made.

        Being read-only is not enough: SciPy adds an entry by replacing a matrix's arrays. So they must also
        still be the same objects.
        """
        same = list(map(id, self._arrays)) == list(map(id, vars(self)["_frozen"]))
        return same and not any(matrix.data.flags.writeable for matrix in self._matrices)

    def _fact(self, name: str, compute: Callable[[], T]) -> T:
        """A value that depends on the nodes and arcs alone, kept for as long as those cannot change."""
        facts = vars(self)["_facts"] if self._is_frozen else {}
        if name not in facts:
            facts[name] = compute()
        return facts[name]
