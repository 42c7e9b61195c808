"""Semi-supervised classification on graphs with the bag of paths."""

from bop.convert import as_graph
from bop.errors import InputError, ResolutionError
from bop.evaluation.classify import classify
from bop.evaluation.protocol import evaluate, rotations
from bop.evaluation.result import Result
from bop.evaluation.splits import reveal
from bop.graph import Graph
from bop.io.catalogue import load_dataset
from bop.io.generators import planted_partition
from bop.paths.measures import (
    betweenness,
    fundamental_matrix,
    group_betweenness,
    path_probabilities,
    step_weights,
)
