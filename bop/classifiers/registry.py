"""Every method, by name. A new method is one entry here.

The first eight are those of B. Lebichot, I. Kivimäki, K. Françoisse and M. Saerens, "Semi-Supervised
Classification through the Bag-of-Paths Group Betweenness", arXiv:1210.4276.
docs/method.md has their formulas.
"""

import re
from collections.abc import Iterable

from bop.classifiers import bag_of_paths, dwalks, harmonic, script_dwalks, script_laplacians, spreading
from bop.classifiers.method import BuiltIn, Method, MethodLike
from bop.classifiers.plugins import plugged_in
from bop.classifiers.plus import blend
from bop.errors import InputError
from bop.graph.units import lambda_decades, theta_decades
from bop.support.defaults import DEFAULT_THETA

THETAS = tuple(float(f"1e{power}") for power in range(-6, 3))
LAMBDAS = tuple(float(f"1e{power}") for power in range(-6, 7))
ALPHAS = tuple(tenths / 10 for tenths in range(1, 11))

BOP = "BoP"
"""The paper's own method, which is chosen wherever none is named."""

_ENTRIES = (
    BuiltIn(
        BOP,
        bag_of_paths.score,
        title="Bag of paths",
        summary="A node takes the class whose labelled nodes it lies between most, over all paths weighed"
        " by cost.",
        uses_paths=True,
        shortcut=bag_of_paths.held_out,
        parameter="theta",
        grid=THETAS,
        default=DEFAULT_THETA,
        decades=theta_decades,
        together=bag_of_paths.together,
        roughly=bag_of_paths.roughly_held_out,
        growing=bag_of_paths.as_labels_grow,
    ),
    BuiltIn(
        "RL",
        spreading.laplacian.score,
        title="Regularised Laplacian",
        summary="Smooths the labels over the graph, so that neighbours get similar scores; λ says how "
        "strongly.",
        shortcut=spreading.laplacian.held_out,
        by_label=spreading.laplacian.by_label,
        parameter="lam",
        grid=LAMBDAS,
        default=0.1,
        decades=lambda_decades,
        together=spreading.laplacian.together,
    ),
    BuiltIn(
        "RNL",
        spreading.normalised_laplacian.score,
        title="Regularised normalised Laplacian",
        summary="Smooths as RL does, after scaling by degree so that hubs do not dominate.",
        shortcut=spreading.normalised_laplacian.held_out,
        by_label=spreading.normalised_laplacian.by_label,
        parameter="lam",
        grid=LAMBDAS,
        together=spreading.normalised_laplacian.together,
    ),
    BuiltIn(
        "RCT",
        spreading.commute_time.score,
        title="Regularised commute time",
        summary="Adds up how often a walk from the node visits each class's labels; it goes on with "
        "probability α.",
        shortcut=spreading.commute_time.held_out,
        by_label=spreading.commute_time.by_label,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=spreading.commute_time.together,
    ),
    BuiltIn(
        "HF",
        harmonic.score,
        title="Harmonic function",
        summary="Asks which class's label a random walk from the node is most likely to meet first.",
        by_label=harmonic.by_label,
    ),
    BuiltIn(
        "RWWR",
        spreading.restart.score,
        title="Random walk with restart",
        summary="Runs a PageRank for each class that restarts at its labels, and takes the class that "
        "visits most.",
        shortcut=spreading.restart.held_out,
        by_label=spreading.restart.by_label,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=spreading.restart.together,
    ),
    BuiltIn(
        "DW1",
        dwalks.score,
        title="Discriminative walks",
        summary="Counts the visits by walks that start at a class's label and end at the next one that "
        "they meet.",
        shortcut=dwalks.held_out,
        by_label=dwalks.by_label,
    ),
    BuiltIn(
        "DW2",
        dwalks.score,
        title="Damped discriminative walks",
        summary="Counts as DW1 does, but a walk goes on only with probability α, so that near labels "
        "matter more.",
        shortcut=dwalks.held_out,
        by_label=dwalks.by_label,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=dwalks.together,
    ),
    BuiltIn(
        "DW1-script",
        script_dwalks.score,
        title="DW1 as in the paper's scripts",
        summary="What the released scripts compute for DW1: little more than a vote of labelled neighbours.",
        author="scripts",
    ),
    BuiltIn(
        "DW2-script",
        script_dwalks.score,
        title="DW2 as in the paper's scripts",
        summary="The same vote of neighbours, damped by α.",
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        author="scripts",
    ),
    BuiltIn(
        "BoP+",
        blend.score,
        title="Bag of paths plus (ours, not the paper's)",
        summary="Blends paths, neighbours, roles and any features, each weighed by how well it tells "
        "held-out labels.",
        author="ours",
        uses_features=True,
        gives_probabilities=True,
    ),
    BuiltIn(
        "RL-script",
        script_laplacians.plain.score,
        title="RL as in the paper's scripts",
        summary="Holds only the labelled nodes to their labels, so that it acts much like HF.",
        parameter="lam",
        grid=LAMBDAS,
        default=0.1,
        decades=lambda_decades,
        together=script_laplacians.plain.together,
        author="scripts",
    ),
    BuiltIn(
        "RNL-script",
        script_laplacians.normalised.score,
        title="RNL as in the paper's scripts",
        summary="The same, but it multiplies the Laplacian by the degrees where the paper's text divides.",
        parameter="lam",
        grid=LAMBDAS,
        default=0.1,
        decades=lambda_decades,
        together=script_laplacians.normalised.together,
        author="scripts",
    ),
)

METHODS = {method.name: method for method in _ENTRIES}
STANDARD = tuple(method.name for method in _ENTRIES if method.author == "paper")
BASELINES = STANDARD[1:]
PLUS = "BoP+"
SCRIPTS = tuple(method.name for method in _ENTRIES if method.author == "scripts")


def gives_probabilities(name: str) -> bool:
    return name in METHODS and METHODS[name].gives_probabilities


def uses_paths(name: str) -> bool:
    return name in METHODS and METHODS[name].uses_paths


def own_methods() -> list[Method]:
    """Those of the user's plugins. It raises if any plugin is broken."""
    methods, faults = sound_plugins()
    if faults:
        raise faults[0]
    return methods


def sound_plugins() -> tuple[list[Method], list[InputError]]:
    """The methods of the plugins that load, and what is wrong with each of the others."""
    methods: list[Method] = []
    faults = []
    for found in plugged_in():
        try:
            if isinstance(found, InputError):
                raise found
            methods = _distinct([*methods, *found])
        except InputError as error:
            faults.append(error)
    return methods, faults


def method_named(method: object) -> Method:
    """The method that a name, a function or a `Method` stands for. Letter case does not matter in a name."""
    if isinstance(method, Method):
        return method if isinstance(method, BuiltIn) else _distinct([method])[0].for_one_call()
    if callable(method):
        return method_named(Method(getattr(method, "__name__", type(method).__name__), method))
    # Plugins are loaded only for a name that is not built in, so a broken one holds up no other method.
    for offered in (METHODS.values, lambda: sound_plugins()[0]):
        for each in offered():
            if isinstance(method, str) and _spelling(each.name) == _spelling(method):
                return each
    names = [*METHODS, *(each.name for each in own_methods())]
    raise InputError(f"There is no method {method!r}. Choose from {', '.join(names)}.")


def methods_named(methods: Iterable[MethodLike] | MethodLike | None) -> list[Method]:
    """These methods, each once, or by default the paper's eight."""
    if isinstance(methods, str) or not isinstance(methods, Iterable):
        methods = STANDARD if methods is None else [methods]
    found = list(dict.fromkeys(map(method_named, dict.fromkeys(methods))))
    if not found:
        raise InputError(f"Name at least one method: {', '.join(METHODS)}.")
    _distinct([each for each in found if not isinstance(each, BuiltIn)])
    return found


def _distinct(own: Iterable[Method]) -> list[Method]:
    """A user's methods, unless one has the name of another, or of a built-in one."""
    taken, methods = set(map(_spelling, METHODS)), list(own)
    for method in methods:
        if _spelling(method.name) in taken:
            raise InputError(
                f"Two methods are named {method.name}. Give yours another name, with bop.Method."
            )
        taken.add(_spelling(method.name))
    return methods


def _spelling(name: str) -> str:
    """'bop-plus' is BoP+."""
    return re.sub(r"[-_ ]?plus$", "+", name.strip().casefold())
