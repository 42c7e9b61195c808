"""Make up for the pairs of labels that the large-graph estimate misses.

The estimate deals a class's labels into groups and counts only the paths between different groups. At one of
the class's own labels it leaves out that label's whole group, where the exact method leaves out the label
alone. A class with more labels thus loses more of its total. At a small θ, where every score is almost the
same at all nodes, scaling by that total would hand the class the whole graph.

There, the paths from i to k weigh the same through every node, in proportion to w_k, the weight of all paths
that end at k. So the share of the pairs that is missed at a node can be told from counts and from w.
"""

import numpy as np

from bop.linalg.arithmetic import PLAIN
from bop.paths.sums import Sums


def log_corrections(
    nodes: np.ndarray,
    groups: np.ndarray,
    classes: np.ndarray,
    class_count: int,
    components: np.ndarray,
    arriving: np.ndarray,
) -> np.ndarray:
    """Classes × nodes: the log of the factor by which each estimated sum over pairs falls short.

    The label at `nodes[i]` is in group `groups[i]` of class `classes[i]`. `components` and `arriving`, which
    is w, have a value for every node. Only labels of one class in one component pair up: these form a *cell*.
    """
    corrections = np.zeros((class_count, len(components)))
    if not len(nodes):
        return corrections
    keys, cell = np.unique(classes * len(components) + components[nodes], return_inverse=True)
    # The last group stays empty, so that leaving it out gives the sum over all groups.
    counts, weights = np.zeros((2, groups.max() + 2, len(keys)))
    np.add.at(counts, (groups, cell), 1)
    np.add.at(weights, (groups, cell), arriving[nodes])
    counted = Sums.of_units(counts, weights, PLAIN).others(len(counts)).table[2]
    size, weight = counts.sum(axis=0), weights.sum(axis=0)

    elsewhere = _log_ratio((size - 1) * weight, counted[-1])
    at_labels = _log_ratio((size[cell] - 2) * (weight[cell] - arriving[nodes]), counted[groups, cell])
    corrections[tuple(np.divmod(keys, len(components)))] = elsewhere  # So far a column is a component.
    corrections = corrections[:, components]
    corrections[classes, nodes] = at_labels
    return corrections


def _log_ratio(every: np.ndarray, counted: np.ndarray) -> np.ndarray:
    """Zero where no pair was counted, since there is then nothing to scale."""
    return np.log(np.divide(every, counted, out=np.ones(len(every)), where=(counted > 0) & (every > 0)))
