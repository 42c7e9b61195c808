"""The names that `import bop` gives."""

from bop.catalogue.datasets import load_dataset
from bop.catalogue.generators import planted_partition
from bop.classification.classify import classify
from bop.classification.explain import Explanation, explain
from bop.classification.flows import flows
from bop.classification.result import Result
from bop.classification.splits import reveal
from bop.classification.suggest import suggest
from bop.classification.views import explain_plus
from bop.classifiers.method import Method
from bop.errors import InputError, InputWarning, MethodError, ResolutionError
from bop.evaluation.assessment import Assessment, assess
from bop.evaluation.draws import sweep
from bop.evaluation.label_check import check_labels
from bop.evaluation.protocol import evaluate, rotations
from bop.evaluation.statistics import borda, summarise, t_tests, win_tie_lose
from bop.figures.draw import draw
from bop.figures.plot import plot
from bop.graph import Graph
from bop.io.convert import as_graph
from bop.io.read import read_graph, read_labels
from bop.io.table_graph import neighbour_graph
from bop.io.write import to_csv, to_graphml
from bop.paths.criticality import criticality
from bop.paths.measures import (
    betweenness,
    fundamental_matrix,
    group_betweenness,
    path_probabilities,
    step_weights,
)
from bop.paths.routes import sample_paths
from bop.support.cache import clear_cache
from bop.viewer.export import explore, to_html

__all__ = [
    "Assessment",
    "Explanation",
    "Graph",
    "InputError",
    "InputWarning",
    "Method",
    "MethodError",
    "ResolutionError",
    "Result",
    "as_graph",
    "assess",
    "betweenness",
    "borda",
    "check_labels",
    "classify",
    "clear_cache",
    "criticality",
    "draw",
    "evaluate",
    "explain",
    "explain_plus",
    "explore",
    "flows",
    "fundamental_matrix",
    "group_betweenness",
    "load_dataset",
    "neighbour_graph",
    "path_probabilities",
    "planted_partition",
    "plot",
    "read_graph",
    "read_labels",
    "reveal",
    "rotations",
    "sample_paths",
    "step_weights",
    "suggest",
    "summarise",
    "sweep",
    "t_tests",
    "to_csv",
    "to_graphml",
    "to_html",
    "win_tie_lose",
]
