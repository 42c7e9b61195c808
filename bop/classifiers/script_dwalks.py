"""The D-walks as the scripts released with the paper compute them: (I − αPᵀ Diag(y))⁻¹ αP y / n_c.

Walks continue only from the class's own labelled nodes, so this is little more than a vote of neighbours.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from bop.classifiers.base import Problem, Scores, usable_alpha
from bop.errors import InputError
from bop.linalg import logs
from bop.paths.walk import walk_on
from bop.support.limits import EXACT_NODES


def score(problem: Problem, alpha: float) -> Scores:
    if not problem.exact:
        raise InputError(
            f"The scripts' D-walks need the exact method, which suits up to {EXACT_NODES:,} nodes."
        )
    alpha, nodes, codes = usable_alpha(alpha), problem.nodes, problem.codes
    transitions = walk_on(problem.graph).transitions
    labels = np.zeros((len(problem.graph), problem.class_count))
    labels[nodes, codes] = 1
    votes = alpha * (transitions @ labels)
    onward = transitions[nodes]
    within = onward[:, nodes].tocoo()
    within.data *= alpha * (codes[within.row] == codes[within.col])
    within.eliminate_zeros()
    labels[nodes, codes] = spsolve((sparse.eye_array(len(nodes)) - within.T).tocsc(), votes[nodes, codes])
    scores = (votes + alpha * (onward.T @ labels[nodes])) / np.maximum(problem.counts, 1)
    return Scores(logs.log(np.maximum(scores.T, 0)), noise=1e-9)
