"""The centralities that people know, and how far BoP's betweenness ranks the nodes as they do."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from bop.evaluation.ranking import ranks
from bop.graph import Graph
from bop.paths import classical
from bop.support.cache import CACHE
from bop.support.limits import EXACT_NODES
from bop.support.phrases import in_words, number

DEGREE, CLOSENESS = "degree", "current-flow closeness"
CURRENT_FLOW, SHORTEST_PATH = "current-flow betweenness", "shortest-path betweenness"
_MOST_WORK = 300_000_000  # Nodes × edges, for a betweenness. It then takes about ten seconds.


def _pairs(graph: Graph) -> int:
    """The ordered pairs of other nodes. Dividing by them scales a betweenness as networkx does."""
    return (len(graph) - 1) * (len(graph) - 2)


_MEASURES: dict[str, Callable[[Graph], np.ndarray]] = {
    DEGREE: classical.degree,
    CLOSENESS: classical.current_flow_closeness,
    CURRENT_FLOW: lambda graph: 2 * classical.current_flow_betweenness(graph) / _pairs(graph),
    SHORTEST_PATH: lambda graph: classical.shortest_path_betweenness(graph) / _pairs(graph),
}


def left_out(graph: Graph) -> dict[str, str]:
    """By measure: why this graph does not get it."""
    is_costly = len(graph) > EXACT_NODES or len(graph) * graph.edge_count > _MOST_WORK
    causes = [
        (len(graph) < 3, "the graph has fewer than three nodes", [CLOSENESS, CURRENT_FLOW, SHORTEST_PATH]),
        (graph.directed, "currents need an undirected graph", [CLOSENESS, CURRENT_FLOW]),
        (graph.components.any(), "no current flows between the graph's components", [CLOSENESS]),
        (is_costly, "the graph is too large", [CURRENT_FLOW, SHORTEST_PATH]),
        (len(graph) > EXACT_NODES, "the graph is too large", [CLOSENESS]),
    ]
    return {name: cause for holds, cause, names in reversed(causes) if holds for name in names}


def why_left_out(graph: Graph) -> str:
    """The same in sentences, or nothing."""
    reasons, said = left_out(graph), []
    for cause in dict.fromkeys(reasons.values()):
        names = [name for name in _MEASURES if reasons.get(name) == cause]
        said.append(
            f"{in_words(names).capitalize()} {'are' if names[1:] else 'is'} left out, because {cause}."
        )
    return " ".join(said)


def offered(graph: Graph) -> list[str]:
    return [name for name in _MEASURES if name not in left_out(graph)]


def known_measures(graph: Graph) -> pd.DataFrame:
    """Nodes × the measures that are `offered`."""
    found = {name: CACHE.get(_key(graph, name), partial(_MEASURES[name], graph)) for name in offered(graph)}
    return pd.DataFrame(found, graph.nodes)


def are_at_hand(graph: Graph) -> bool:
    return all(_key(graph, name) in CACHE for name in offered(graph))


def _key(graph: Graph, name: str) -> tuple[str, ...]:
    return "known measure", graph.fingerprint, name


def rank_correlations(known: pd.DataFrame, between: pd.DataFrame) -> pd.DataFrame:
    """θ × the known measures: Spearman's correlation with the betweenness, wherever both vary."""
    ours = _ranks(between)
    return pd.DataFrame({name: ours.corrwith(theirs) for name, theirs in _ranks(known).items()}, dtype=float)


def resemblance(known: pd.DataFrame, between: pd.Series, theta: float) -> str:
    """A sentence on which measure ranks the nodes most as the betweenness at this θ does."""
    table = rank_correlations(known, between.to_frame())
    if table.empty:
        return "There are no two rankings to compare: the values are the same at every node."
    best, *others = table.iloc[0].sort_values(ascending=False, kind="stable").items()
    rest = f", against {in_words(f'{value:.3f} for {name}' for name, value in others)}" if others else ""
    nearest = "is nearest to" if others else "can be compared only with"
    return (
        f"At θ = {number(theta)} it {nearest} **{best[0]}**: their rank correlation is {best[1]:.3f}{rest}."
    )


def _ranks(table: pd.DataFrame) -> pd.DataFrame:
    """The ranks within each column that varies."""
    ranked = table.reset_index(drop=True).apply(lambda column: ranks(column, "average", scale=column.max()))
    return ranked.loc[:, ranked.nunique() > 1]
