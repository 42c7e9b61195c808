"""Paths from the bag for a walker to play. They grow as 1 / θ, so only their first steps are drawn."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC
from bop.paths.bag import Bag, bag_of
from bop.paths.routes import Towards, generator


@dataclass(frozen=True)
class Walks:
    """Each path's nodes as positions, whether it is `whole`, and the mean steps of all such paths."""

    paths: list[list[int]]
    whole: list[bool]
    mean_steps: float


def between(
    graph: Graph, theta: float, start: int, end: int, count: int, seed: int, most: int
) -> Walks | None:
    """The paths of `sample_paths`, which stop when they first reach `end`. None if there is none."""
    towards, bag = Towards.of(graph, theta, end), bag_of(graph, theta)
    if towards.remaining[start] == -np.inf:
        return None
    drawn = [towards.drawn(start, generator(seed, draw), most) for draw in range(count)]
    steps = _steps_into(bag, np.array([start, end]), end)
    return _walks(graph, [start] * count, drawn, steps[0] - steps[1])


def through(
    graph: Graph,
    theta: float,
    node: int,
    labels: np.ndarray,
    round_trips: bool,
    count: int,
    seed: int,
    most: int,
) -> Walks | None:
    """The paths behind a node's score for the class of these `labels`, which it is not among.

    The ends (i, k) are drawn in proportion to z_ij z_jk / z_jj. Then comes a path from i up to its first
    visit to the node, and from there any path to k, which may pass k on its way.
    """
    bag, at = bag_of(graph, theta), np.array([node])
    into, out_of = bag.log_hitting(labels, at)[:, 0], bag.log_fundamental(at, labels)[0]

    def partners(weights: np.ndarray) -> np.ndarray:
        """For each label, the weight of the labels that can be the path's other end."""
        return weights if round_trips else LOGARITHMIC.others(weights[:, None])[:, 0]

    firsts, lasts = (np.exp(logs.normalised(a + partners(b))) for a, b in ((into, out_of), (out_of, into)))
    if not firsts.any():
        return None
    towards, starts, drawn = cache(partial(Towards.of, graph, theta)), [], []
    for random in (generator(seed, draw) for draw in range(count)):
        first = last = random.choice(len(labels), p=firsts)
        if not round_trips:
            others = np.where(np.arange(len(labels)) == first, -np.inf, out_of)
            last = random.choice(len(labels), p=np.exp(logs.normalised(others)))
        arcs, has_ended = towards(node).drawn(labels[first], random, most)
        if has_ended:
            onward, has_ended = towards(labels[last]).drawn(node, random, most - len(arcs), may_pass=True)
            arcs += onward
        starts.append(labels[first])
        drawn.append((arcs, has_ended))
    arriving = _steps_into(bag, np.append(labels, node), node)
    leaving = _mean_steps(bag.log_fundamental(at)[0], bag.log_fundamental(columns=labels).T, out_of)
    return _walks(graph, starts, drawn, firsts @ arriving[:-1] - arriving[-1] + lasts @ leaving)


def _steps_into(bag: Bag, starts: np.ndarray, end: int) -> np.ndarray:
    """The mean steps of all paths from each start to the end. Less the end's own, those to a first visit."""
    column = bag.log_fundamental(columns=np.array([end]))[:, 0]
    return _mean_steps(column, bag.log_fundamental(starts), column[starts])


def _mean_steps(shared: np.ndarray, each: np.ndarray, total: np.ndarray) -> np.ndarray:
    """A path from i to k visits Σ_u z_iu z_uk / z_ik nodes on average, which is one more than its steps."""
    return np.maximum(np.exp(logs.total(each + shared, axis=1) - logs.finite(total)) - 1, 0)


def _walks(graph: Graph, starts: list[int], drawn: list[tuple[list[int], bool]], mean_steps: float) -> Walks:
    paths = [
        [int(start), *graph.adjacency.indices[arcs].tolist()]
        for start, (arcs, _) in zip(starts, drawn, strict=True)
    ]
    return Walks(paths, [whole for _, whole in drawn], max(float(mean_steps), 1.0))
