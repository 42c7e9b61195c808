"""The bag-of-paths classifier: a node takes the class whose labelled nodes it lies between most.

This is section V of the paper that `registry.py` cites. docs/method.md has the cases that it leaves open.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bop.classifiers.base import TIE, Folds, Problem, Scores
from bop.classifiers.stacks import is_small
from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.solvers import FEWEST_COLUMNS
from bop.linalg.threads import in_threads
from bop.paths.bag import Bag, Bags, bag_of
from bop.paths.diagonal import log_diagonal
from bop.paths.estimate import GROUPS, SparseBag
from bop.paths.missed import log_corrections
from bop.paths.sums import Sums
from bop.support.cache import CACHE
from bop.support.progress import pulse, steps

_BATCH = 2_000_000  # Sets × nodes solved for at a time.
_EXACT_BATCH = 18_000  # The same for exact sums, which are quickest while they stay in the processor's cache.
_LANDMARKS = 16  # z_jj is common to the classes of a node, so a rough estimate will do.
_ROUGH_SOLVES = 256  # Groups of all classes together, for one θ in tuning.
_FEWEST_GROUPS = 4
_SURELY_LOST = 2000  # No ratio of weights brings exp(−θ · cost) from beyond this back into range.
_FLAT = 1e8  # If walks return to their start this often, rounding may hide how scores differ.


@dataclass(frozen=True)
class ClassSums:
    """Logarithms of each class's unscaled score and round trips at some nodes, and of the scale.

    Classes are the first axis and nodes the last. Cross-validation puts θ and folds between them.
    """

    score: np.ndarray
    round_trips: np.ndarray
    total: np.ndarray
    by_pairs: np.ndarray  # False for a class that is scored by round trips, having no pair.
    reached: np.ndarray  # The number of nodes, of all in the graph, at which the score is above zero.

    @classmethod
    def of(
        cls, sums: Sums, log_diagonal: np.ndarray, *at: np.ndarray | slice, missed: np.ndarray | float = 0.0
    ) -> "ClassSums":
        """`at` indexes the last axes; without it, all nodes are kept. `missed` corrects estimated pairs."""
        score = sums.log_pairs - (log_diagonal - missed)
        log_diagonal = np.broadcast_to(log_diagonal, score.shape)
        by_pairs = (score > -np.inf).any(axis=-1)
        if not by_pairs.all():
            score[~by_pairs] = sums[~by_pairs].log_round_trips - log_diagonal[~by_pairs]
        reached = np.count_nonzero(score > -np.inf, axis=-1)
        kept: Any = (..., *at)
        round_trips = sums.ops.to_log(sums.table[3][kept]) - log_diagonal[kept]
        return cls(score[kept], round_trips, logs.finite(logs.total(score, axis=-1)), by_pairs, reached)

    @classmethod
    def join(cls, parts: list["ClassSums"]) -> "ClassSums":
        return cls(*(np.concatenate(field) for field in zip(*(vars(p).values() for p in parts), strict=True)))

    def scores(self) -> Scores:
        """Each class's scores sum to 1, unless it has round trips while another class has pairs.

        At a small θ every score is almost the same at all nodes, so a class whose sum is shared among fewer
        nodes would win them all. A pair's paths score at every node but two, their ends, and a round trip at
        every node but one. So round trips that reach r nodes sum to r / (r − 1), as if they had a second end.
        """
        beside_pairs = ~self.by_pairs & self.by_pairs.any(axis=0) & (self.reached > 1)
        total = (self.total + np.log1p(-1 / np.where(beside_pairs, self.reached, np.inf)))[..., None]
        noise = TIE + 16 * np.finfo(float).eps * abs(total).max(axis=0)
        return Scores(self.score - total, self.round_trips, noise)


def score(problem: Problem, theta: float) -> Scores:
    if not problem.exact:
        bag = _sparse_bag(problem, theta)
        return _from_groups(problem, bag, bag.groups_for(problem.counts), np.arange(len(problem.graph)))
    scores = class_sums(problem, theta).scores()
    if (
        _is_flat(problem, theta)
        and (np.delete(scores.leaders(), problem.nodes, axis=1).sum(axis=0) > 1).any()
    ):
        raise ResolutionError(
            f"θ = {theta:.3g} is so small against the costs that the class scores differ only by "
            "rounding error.",
            "Raise θ.",
        )
    return scores


def _sparse_bag(problem: Problem, theta: float, solves_only: bool = False) -> SparseBag:
    """Refuse before any solve if some node that needs a class has only edges whose weight must underflow."""
    graph = problem.graph
    bag = SparseBag.of(graph, theta, solves_only, problem.class_count)
    if not graph.directed and graph.arc_costs.max(initial=0) > _SURELY_LOST / bag.theta:
        usable = bag.walk.adjacency.copy()
        usable.data = (graph.arc_costs <= _SURELY_LOST / bag.theta).astype(float)
        if (graph.joined_to(problem.nodes) & (problem.code_at < 0) & (usable.sum(axis=1) == 0)).any():
            raise bag.too_steep()
    return bag


def _is_flat(problem: Problem, theta: float) -> bool:
    return bool(bag_of(problem.graph, theta).longest_stay > np.log(_FLAT))


def as_labels_grow(problems: Sequence[Problem], theta: float) -> np.ndarray:
    """The exact winners, problems × nodes. Each problem's new labels merge into the sums so far."""
    bag, last = bag_of(problems[0].graph, theta), problems[-1]
    if _is_flat(last, theta):  # Each problem must be checked by itself.
        return np.array([score(problem, theta).winners() for problem in problems])
    joins = np.sum([problem.code_at[last.nodes] < 0 for problem in problems], axis=0)
    batches, parts = list(_batches(last, joins, len(problems), _EXACT_BATCH)), dict[int, ClassSums]()

    def add(number: int) -> None:
        sums = bag.sums(*batches[number]).accumulated()
        parts[number] = ClassSums.of(Sums(sums.table.swapaxes(1, 2), sums.ops), bag.log_diagonal)

    in_threads(add, len(batches))
    return ClassSums.join([parts[number] for number in sorted(parts)]).scores().winners()


def class_sums(problem: Problem, theta: float) -> ClassSums:
    """The exact sums of every class at every node."""
    bag = bag_of(problem.graph, theta)
    return ClassSums.of(bag.sums(problem.nodes, problem.codes, (problem.class_count,)), bag.log_diagonal)


def held_out(problem: Problem, theta: float, folds: Folds) -> np.ndarray | None:
    """Each fold is summed once; merging all but one of them gives the scores without that one.

    The estimate takes the folds as its groups. With few folds, it would miss most pairs or all of them.
    """
    if problem.exact:
        return _exactly_held_out(problem, Bags.of([bag_of(problem.graph, theta)]), folds)[0]
    if folds.count < GROUPS:
        return None
    return _fold_by_fold(problem, _sparse_bag(problem, theta), folds)


def roughly_held_out(problem: Problem, theta: float, folds: Folds) -> np.ndarray:
    """`held_out` on a large graph, but sooner: the core is not inverted if that can be avoided.

    With labels to spare, the tested folds are also held out all at once. The rest are dealt into as many
    groups as `score` would take, since that number matters at the least θ, unless the classes are many.
    """
    bag = _sparse_bag(problem, theta, solves_only=True)
    if 2 * folds.tested >= folds.count:
        return _fold_by_fold(problem, bag, folds)
    rest = problem.only(~folds.held)
    count = min(bag.groups_for(rest.counts), max(_FEWEST_GROUPS, _ROUGH_SOLVES // rest.class_count))
    return _from_groups(rest, bag, count, problem.nodes[folds.held]).winners()


def together(problem: Problem, grid: Sequence[float], folds: Folds) -> dict[float, np.ndarray]:
    """On a small graph, `held_out` for all the bags in doubles at once, and for all those in logarithms."""
    if not is_small(problem):
        return {}

    def stacks() -> list[tuple[list[float], Bags]]:
        kinds: dict[bool, dict[float, Bag]] = {}
        for theta in grid:
            with suppress(ResolutionError):
                bag = bag_of(problem.graph, theta)
                kinds.setdefault(bag.logarithmic, {})[theta] = bag
        return [(list(kind), Bags.of(list(kind.values()))) for kind in kinds.values()]

    winners: dict[float, np.ndarray] = {}
    for thetas, bags in CACHE.get(("bags", problem.graph.fingerprint, *grid), stacks, inverse=True):
        winners.update(zip(thetas, _exactly_held_out(problem, bags, folds), strict=True))
    return winners


def _exactly_held_out(problem: Problem, bags: Bags, folds: Folds) -> np.ndarray:
    """The winners, θ × held-out labels. Each fold's nodes are a row of one table, padded with node 0."""
    own = folds.of[folds.held]
    turns = np.cumsum(own == np.arange(folds.tested)[:, None], axis=1)[own, np.arange(len(own))] - 1
    places = np.zeros((folds.tested, turns.max() + 1), dtype=int)
    places[own, turns] = problem.nodes[folds.held]
    parts = []
    for batch in _batches(problem, folds.of, folds.count, _EXACT_BATCH // len(bags.log_diagonal)):
        sums = Sums(np.moveaxis(bags.sums(*batch).others(folds.tested).table, 1, -2), bags.ops)
        parts.append(ClassSums.of(sums, bags.log_diagonal[:, None], np.arange(folds.tested)[:, None], places))
    return ClassSums.join(parts).scores().winners()[:, own, turns]


def _batches(
    problem: Problem, groups: np.ndarray, count: int, size: int
) -> Iterator[tuple[np.ndarray, np.ndarray, tuple[int, int]]]:
    """A few classes at a time: their nodes, each one's place in a groups × classes table, and its shape."""
    width = max(1, size // (count * len(problem.graph)))
    for first in steps(range(0, problem.class_count, width)):
        classes = min(width, problem.class_count - first)
        inside = (problem.codes >= first) & (problem.codes < first + classes)
        yield problem.nodes[inside], (groups * classes + problem.codes - first)[inside], (count, classes)


def _fold_by_fold(problem: Problem, bag: SparseBag, folds: Folds) -> np.ndarray:
    """The estimated winners, with each fold as a group."""
    places = [problem.nodes[folds.of == fold] for fold in range(folds.tested)]
    winners = np.empty(len(problem.nodes), dtype=int)
    for fold, scores in enumerate(_estimated(problem, bag, folds.of, folds.count, places, united=False)):
        winners[folds.of == fold] = scores.winners()
    return winners[folds.held]


def _from_groups(problem: Problem, bag: SparseBag, count: int, nodes: np.ndarray) -> Scores:
    """The estimated scores at these nodes, with each class dealt into `count` groups."""
    groups = bag.deal(problem.nodes, problem.codes, count)
    return _estimated(problem, bag, groups, count, [nodes], united=True)[0]


def _estimated(
    problem: Problem, bag: SparseBag, groups: np.ndarray, count: int, places: list[np.ndarray], united: bool
) -> list[Scores]:
    """The scores at `places[g]` from all groups but g or, if `united`, at `places[0]` from all groups."""
    diagonal = log_diagonal(bag, _LANDMARKS)

    def missed(nodes: np.ndarray, sets: np.ndarray, shape: tuple[int, int]) -> list[np.ndarray]:
        group, code = np.divmod(sets, shape[1])
        used = [group >= 0] if united else [group != fold for fold in range(len(places))]
        known = problem.graph.components, bag.arriving()
        return [log_corrections(nodes[each], group[each], code[each], shape[1], *known) for each in used]

    def merged(sums: Sums, corrections: list[np.ndarray]) -> list[ClassSums]:
        unions = [sums] if united else sums.without_each(len(places))
        return [
            ClassSums.of(union, diagonal, at, missed=correction)
            for union, at, correction in zip(unions, places, corrections, strict=True)
        ]

    lower, upper, any_lost = [], [], False
    size = max(_BATCH, FEWEST_COLUMNS * len(problem.graph)) if bag.rough else _BATCH
    for batch in _batches(problem, groups, count, size):
        (low, high), corrections = bag.sums(*batch, united=united), missed(*batch)
        lower.append(merged(low, corrections))
        upper.append(lower[-1] if high is None else merged(high, corrections))
        any_lost |= high is not None
        for least, most in zip(lower[-1], upper[-1], strict=True):
            if (most.total > least.total + 1e-6).any() or (most.by_pairs > least.by_pairs).any():
                raise bag.too_steep()
    scores = []
    for index, nodes in enumerate(places):
        pulse()
        least = ClassSums.join([batch[index] for batch in lower])
        if any_lost:
            pulse()
            most = ClassSums.join([batch[index] for batch in upper])
            least = replace(least, reached=most.reached)  # A weight that was lost is still above zero.
            if (_doubtful(least, most) & ~(united & np.isin(nodes, problem.nodes))).any():
                raise bag.too_steep()
        pulse()
        scores.append(least.scores())
    return scores


def _doubtful(least: ClassSums, most: ClassSums) -> np.ndarray:
    """The nodes at which weights lost to underflow could change the winner."""
    pulse()
    low, high = least.scores(), most.scores()
    pulse()
    best = low.log.max(axis=0)
    beaten = np.where(low.log == best, -np.inf, high.log).max(axis=0) > best + 1e-6
    return beaten | (best == -np.inf) & (high.evidence.max(axis=0) != low.evidence.max(axis=0))
