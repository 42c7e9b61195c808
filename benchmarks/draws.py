"""A sweep over many draws, in inverses; and what the paths on the edges add to the server's step of θ."""

import statistics
from functools import partial
from unittest import mock

import numpy as np

import bop
from benchmarks import data
from benchmarks.measure import seconds, show, verdict
from bop.viewer import picture
from bop.viewer.export import study_for
from bop.viewer.view import View

RATES = (0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9)


def sweeps() -> None:
    graph, rows = data.ng7(), []
    unit = seconds(partial(np.linalg.inv, 200 * np.eye(len(graph)) - graph.adjacency.toarray()), repeats=15)
    for theta, target in ((1e-6, 6), (0.1, 6), (5, 6), (100, None)):
        ratio = seconds(partial(bop.sweep, graph, values=[theta], rates=RATES), repeats=3) / unit
        rows.append((f"θ = {theta:g}", ratio, verdict(ratio, target)))
    print(f"Seven rates × 20 draws on {graph}. One inverse takes {unit:.3f} s.")
    show(["sweep", "inverses", "target"], rows)


def steps_of_theta() -> None:
    """Each θ is new, so its inverse is computed. The frames with and without paths take turns."""
    rows = []
    for graph in (bop.planted_partition(1000), data.ng7()):
        for rate in (10, 50, 90):
            view = View(study_for(graph).but(rate=rate), picture.explore, (None,))
            view.frame_json(view.study.theta, rate)
            ratios = []
            for theta in view.study.stops()[:21]:
                nearby = theta * (1 + rate / 1e4), theta * (1 - rate / 1e4)
                drawn = seconds(partial(view.frame_json, nearby[0], rate), lambda: None, 1)
                with mock.patch.object(picture, "_add_paths"):
                    ratios.append(drawn / seconds(partial(view.frame_json, nearby[1], rate), lambda: None, 1))
            ratio = statistics.median(ratios)
            rows.append((f"{graph.name}, {rate}% labelled", ratio, verdict(ratio, 1.2)))
    show(["a step of θ", "times as long with paths", "target"], rows)


def main() -> None:
    sweeps()
    steps_of_theta()
