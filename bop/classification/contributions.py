"""Which labels a baseline's score at one node comes from. Each baseline's score is a sum over its labels."""

import numpy as np
import pandas as pd

from bop.classification.result import Result
from bop.classifiers.base import Problem
from bop.classifiers.registry import METHODS
from bop.graph import Graph
from bop.linalg import logs


def contributions(graph: Graph, revealed: pd.Series, result: Result, node: int) -> pd.DataFrame:
    """For the class that `result` gives the node at this position, as `Explanation.contributions`.

    It is empty if the method's scores are no such sums, or the node has no class or a given one.
    """
    method, label = METHODS.get(result.method), result.labels.iloc[node]
    if method is None or method.by_label is None or result.given.iloc[node] or result.unreached.iloc[node]:
        return pd.DataFrame({"share": [], "contribution": []})
    problem, classes = Problem.of(graph, revealed)
    members = problem.members[classes.index(label)]
    parts = method.by_label(problem, result.parameter or method.default, members, node)
    order = np.argsort(-parts, kind="stable")[: np.count_nonzero(parts > -np.inf)]
    columns = {"share": np.exp(logs.normalised(parts)[order]), "contribution": np.exp(parts[order])}
    return pd.DataFrame(columns, graph.nodes[members[order]])
