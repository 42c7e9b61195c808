"""Small files that show what can be uploaded: an invented institute in three forms, and a table of wines."""

import pandas as pd

from bop.catalogue.datasets import load_dataset
from bop.graph import Graph
from bop.io.write import to_csv, to_graphml

_GROUPS = {
    "optics": ["Ada", "Bram", "Chloé", "Dev", "Elif", "Femi"],
    "genetics": ["Greta", "Hugo", "Inès", "Jun", "Kofi", "Lena"],
    "robotics": ["Mateo", "Nour", "Olga", "Piet", "Quinn", "Rosa"],
}
_WITHIN = [(0, 1, 4), (0, 2, 3), (1, 2, 2), (1, 3, 3), (2, 4, 2), (3, 4, 1), (3, 5, 2), (0, 5, 1)]
_BETWEEN = [(4, 9, 1), (5, 16, 1), (10, 15, 2), (11, 17, 1)]


def example_files() -> dict[str, bytes]:
    """File names and contents: an edge list, its label file, a matrix, all in GraphML, and a table."""
    people = [person for members in _GROUPS.values() for person in members]
    papers = [(u + start, v + start, count) for start in (0, 6, 12) for u, v, count in _WITHIN] + _BETWEEN
    known = {person: group for group, members in _GROUPS.items() for person in members[:3]}
    sources, targets, weights = zip(*papers, strict=True)
    graph = Graph.from_arcs(people, sources, targets, weights, labels=known)
    edges = pd.DataFrame(
        [(people[u], people[v], count) for u, v, count in papers], columns=["source", "target", "weight"]
    )
    matrix = pd.DataFrame(graph.adjacency.toarray().astype(int), columns=people)
    matrix.insert(0, "", people)
    wine = load_dataset("wine")
    return {
        "coauthors-edges.csv": to_csv(edges).encode(),
        "coauthors-labels.csv": to_csv(graph.labels.reset_index()).encode(),
        "coauthors-matrix.csv": to_csv(matrix).encode(),
        "coauthors.graphml": to_graphml(graph),
        "wine-table.csv": to_csv(pd.concat([wine.features, wine.labels], axis=1).reset_index()).encode(),
    }
