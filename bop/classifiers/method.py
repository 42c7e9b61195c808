"""A method: a function that classifies, with the parameter to tune. It is a user's, or built in."""

import math
import secrets
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import pairwise
from numbers import Real
from typing import Any, Literal, Self

import numpy as np

from bop.classifiers.base import SYMBOLS, UNREACHED, Folds, Problem, Scores
from bop.classifiers.calling import called
from bop.errors import InputError, positive_number
from bop.graph import Graph
from bop.graph.units import moved
from bop.support.phrases import number, shown
from bop.support.progress import steps


@dataclass(frozen=True)
class Method:
    """A method of your own, which goes wherever the name of a method does.

    A plain function goes there too. Wrap it in this to name it, or to have a parameter tuned.

    Parameters
    ----------
    name : str
        What tables, bars and links call it. It may not be the name of a built-in method.
    function : callable
        `function(adjacency, y)` gets a copy of the graph as a SciPy CSR array, and a class number for each
        node, from 0, with −1 for unknown. It returns a class number for each node, with −1 for none, or
        scores as nodes × classes, of which the largest wins. A node whose scores are all zero gets no class.
        If any score is negative, all are taken as logarithms.
    parameter : str, optional
        The keyword by which `function` takes the number to tune.
    grid : sequence of numbers
        The values that tuning tries. Of those that tie for best, the nearest to the default wins.
    default : number, optional
        The value for labels that are too few to tune on; by default the middle of the grid.

    Examples
    --------
    >>> import bop, networkx as nx, numpy as np
    >>> def vote(adjacency, y, steps):
    ...     scores = np.equal.outer(y, np.arange(y.max() + 1)).astype(float)
    ...     for _ in range(steps):
    ...         scores += adjacency @ scores
    ...     return scores
    >>> method = Method("Vote", vote, parameter="steps", grid=[1, 2, 8])
    >>> bop.classify(nx.path_graph(6), {0: "a", 5: "b"}, method).labels.tolist()
    ['a', 'a', 'a', 'b', 'b', 'b']
    >>> int(bop.classify(nx.path_graph(6), {0: "a", 5: "b"}, method.at(1)).unreached.sum())
    2
    """

    name: str
    function: Callable[..., Any]
    parameter: str | None = None
    grid: Sequence[float] = ()
    default: float = math.nan
    _: KW_ONLY
    value: float | None = None  # Of the parameter, if `at` has fixed it
    version: str = field(default="", repr=False)  # Results are cached under it, and never without one.

    title = "yours, not the paper's"
    summary = "It comes from the code of whoever started this program."
    author = "user"
    uses_features = gives_probabilities = uses_paths = False

    def __post_init__(self) -> None:
        name = self.name
        if not isinstance(name, str) or not name.strip() or not name.isprintable() or {*",:"} & {*name}:
            raise InputError(f"A method needs a name on one line, without , or :, not {shown(name)}.")
        if not callable(self.function):
            raise InputError(f"The method {name} needs a function, not {shown(self.function)}.")
        grid = tuple(dict.fromkeys(map(self._finite, self.grid))) if np.ndim(self.grid) == 1 else ()  # type: ignore[arg-type]
        if (self.parameter is None) == bool(grid) or not isinstance(self.parameter, str | None):
            raise InputError(
                f"Give the method {name} both a parameter's name and a grid of numbers, or neither."
            )
        middle = sorted(grid)[len(grid) // 2] if grid else 1.0
        vars(self).update(
            grid=grid, default=middle if self.default is math.nan else self._finite(self.default)
        )

    def at(self, value: float | None) -> Self:
        """The method with its parameter fixed, so that it is not tuned.

        Parameters
        ----------
        value : number or None
            None leaves it to be tuned.

        Returns
        -------
        Method

        Examples
        --------
        >>> Method("Any", lambda adjacency, y, depth: y, "depth", [1, 2]).at(2).value
        2
        """
        if value is not None and self.parameter is None:
            raise InputError(f"{self.name} has no parameter, so it takes no value.")
        return replace(self, value=None if value is None else self.checked(value))

    @property
    def symbol(self) -> str:
        return SYMBOLS.get(self.parameter or "", self.parameter or "")

    @property
    def caption(self) -> str:
        """The name, marked if the method is not the paper's."""
        return self.name + {"ours": " (ours)", "user": " (yours)"}.get(self.author, "")

    def setting(self, value: float | None) -> str:
        """'θ = 0.1', or nothing for a method without a parameter."""
        return "" if self.parameter is None or value is None else f"{self.symbol} = {number(value)}"

    def for_one_call(self) -> Self:
        """With a version of its own, unless it has one: by the next call, its code or its data may differ."""
        return self if self.version else replace(self, version=secrets.token_hex(8))

    def key(self, problem: Problem) -> tuple[Any, ...]:
        """What a cached result of this method depends on, but for its parameter."""
        return problem.key, self.name, self.version, problem.feature_key if self.uses_features else b""

    def unit(self, graph: Graph) -> int:
        """The decades by which the grid and the default move on a graph whose weights are far from 1."""
        return 0

    def on(self, graph: Graph) -> Self:
        """The method with the grid and the default that suit this graph's weights."""
        return self

    def checked(self, value: object) -> float:
        """`value` as this method's parameter, or an error that says what it may be."""
        return next((each for each in self.grid if each == self._finite(value)), self._finite(value))

    def score(self, problem: Problem, value: float) -> Scores:
        return called(self.name, self.function, problem, {self.parameter: value} if self.parameter else {})

    def winners(self, problems: Sequence[Problem], value: float) -> np.ndarray:
        """Problems × nodes: the class that `score` gives each node. The problems are on one graph."""
        return np.array([self.score(problem, value).winners() for problem in steps(problems)])

    def held_out(self, problem: Problem, value: float, folds: Folds) -> np.ndarray:
        """The class predicted for each held-out label, from the labels of the other folds."""
        winners = np.full(len(problem.nodes), UNREACHED)
        for fold in steps(range(folds.tested)):
            out = folds.of == fold
            winners[out] = self.score(problem.only(~out), value).winners()[problem.nodes[out]]
        return winners[folds.held]

    def _finite(self, value: Any) -> float:
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(
                f"A value of {self.name}'s parameter must be a finite number, not {shown(value)}."
            )
        return value.item() if isinstance(value, np.generic) else value  # type: ignore[return-value]


@dataclass(frozen=True, kw_only=True)
class BuiltIn(Method):
    """One of the product's own methods. Its `function` takes a `Problem` and a value, and gives `Scores`.

    Attributes
    ----------
    author : 'paper' for its eight, 'scripts' for the variants in its released code, or 'ours'
    uses_paths : its parameter is θ and its scores are sums over the bag of paths, so it has flows, a walker
        and a lead in steps
    decades : as `unit`
    shortcut : gives the winners of `held_out` sooner, or None if it cannot
    together : the same for a whole grid, by value. It leaves out the values that it cannot do
    roughly : a cheaper stand-in for `held_out`, for a method whose every value is slow on a large graph.
        Tuning on such a graph uses it, and tries only part of the grid
    by_label : takes a problem, a value, a class's labelled nodes and a node without a label. It gives the
        logarithm of each label's part in that node's score for the class
    growing : gives `winners` sooner, for problems that each have all the labels of the one before
    """

    title: str
    summary: str
    author: Literal["paper", "scripts", "ours"] = "paper"
    uses_paths: bool = False
    uses_features: bool = False
    gives_probabilities: bool = False
    version: str = "built in"
    decades: Callable[[Graph], int] = lambda _: 0
    shortcut: Callable[[Problem, float, Folds], np.ndarray | None] | None = None
    together: Callable[[Problem, Sequence[float], Folds], dict[float, np.ndarray]] = lambda *_: {}
    roughly: Callable[[Problem, float, Folds], np.ndarray] | None = None
    by_label: Callable[[Problem, float, np.ndarray, int], np.ndarray] | None = None
    growing: Callable[[Sequence[Problem], float], np.ndarray] | None = None

    def unit(self, graph: Graph) -> int:
        return self.decades(graph)

    def on(self, graph: Graph) -> Self:
        decades = self.unit(graph)
        grid = tuple(moved(value, decades) for value in self.grid)
        return replace(self, grid=grid, default=moved(self.default, decades), decades=lambda _: 0)

    def keywords(self, value: float | None) -> dict[str, Any]:
        """The keywords that give `classify` this value of the parameter, if the method has one."""
        return {} if self.parameter is None else {self.parameter: value}

    def checked(self, value: object) -> float:
        found = positive_number(value, self.symbol)
        if self.parameter == "alpha" and found > 1:
            raise InputError(f"α must be above 0 and at most 1, not {value!r}.")
        return found

    def score(self, problem: Problem, value: float) -> Scores:
        return self.function(problem, value)

    def winners(self, problems: Sequence[Problem], value: float) -> np.ndarray:
        if self.growing and problems[0].exact and all(a.is_within(b) for a, b in pairwise(problems)):
            return self.growing(problems, value)
        return super().winners(problems, value)

    def held_out(self, problem: Problem, value: float, folds: Folds) -> np.ndarray:
        winners = self.shortcut(problem, value, folds) if self.shortcut else None
        return super().held_out(problem, value, folds) if winners is None else winners


MethodLike = str | Method | Callable[..., Any]
