"""The criticality of every node, against the definition, which takes a new inverse for each."""

from functools import partial

import numpy as np
from scipy import special

import bop
from benchmarks.measure import seconds, show

NODES = 2000


def by_deletion(steps: np.ndarray, whole: np.ndarray, node: int) -> float:
    others = np.ix_(*[np.delete(np.arange(len(steps)), node)] * 2)
    before, after = whole[others], np.linalg.inv(np.eye(len(steps) - 1) - steps[others])
    return float(special.kl_div(np.maximum(after, 0) / after.sum(), before / before.sum()).sum())


def main() -> None:
    graph = bop.planted_partition(NODES)
    steps, whole = bop.step_weights(graph).to_numpy(), bop.fundamental_matrix(graph).to_numpy()
    unit = seconds(lambda: np.linalg.inv(whole))
    deleting = NODES * seconds(partial(by_deletion, steps, whole, graph.hub))
    times = {theta: seconds(partial(bop.criticality, graph, theta), repeats=1) for theta in (1e-6, 0.1, 100)}
    print(f"{graph}. Deleting is timed on one node, and multiplied.")
    show(
        ["how", "seconds", "inverses", "times sooner"],
        [
            (name, f"{time:.1f}", f"{time / unit:,.0f}", f"{deleting / time:.0f}")
            for name, time in [
                ("Deleting each node", deleting),
                *((f"θ = {at:g}", times[at]) for at in times),
            ]
        ],
    )
