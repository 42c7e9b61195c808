"""Every method, by name. A new method is one entry here.

The first eight are those of B. Lebichot, I. Kivimäki, K. Françoisse and M. Saerens, "Semi-Supervised
Classification through the Bag-of-Paths Group Betweenness", arXiv:1210.4276.
docs/method.md has their formulas.
"""

import re
from collections.abc import Iterable

from bop.classifiers import bag_of_paths, dwalks, harmonic, script_dwalks, spreading
from bop.classifiers.base import Method
from bop.classifiers.plus import blend
from bop.errors import InputError
from bop.graph.units import lambda_decades, theta_decades
from bop.support.defaults import DEFAULT_THETA

THETAS = tuple(float(f"1e{power}") for power in range(-6, 3))
LAMBDAS = tuple(float(f"1e{power}") for power in range(-6, 7))
ALPHAS = tuple(tenths / 10 for tenths in range(1, 11))

_ENTRIES = (
    Method(
        "BoP",
        "Bag of paths",
        "A node takes the class whose labelled nodes it lies between most, over all paths weighed by cost.",
        bag_of_paths.score,
        bag_of_paths.held_out,
        parameter="theta",
        grid=THETAS,
        default=DEFAULT_THETA,
        unit=theta_decades,
        together=bag_of_paths.together,
        roughly=bag_of_paths.roughly_held_out,
        growing=bag_of_paths.as_labels_grow,
    ),
    Method(
        "RL",
        "Regularised Laplacian",
        "Smooths the labels over the graph, so that neighbours get similar scores; λ says how strongly.",
        spreading.laplacian.score,
        spreading.laplacian.held_out,
        parameter="lam",
        grid=LAMBDAS,
        default=0.1,
        unit=lambda_decades,
        together=spreading.laplacian.together,
    ),
    Method(
        "RNL",
        "Regularised normalised Laplacian",
        "Smooths as RL does, after scaling by degree so that hubs do not dominate.",
        spreading.normalised_laplacian.score,
        spreading.normalised_laplacian.held_out,
        parameter="lam",
        grid=LAMBDAS,
        together=spreading.normalised_laplacian.together,
    ),
    Method(
        "RCT",
        "Regularised commute time",
        "Adds up how often a walk from the node visits each class's labels; it goes on with probability α.",
        spreading.commute_time.score,
        spreading.commute_time.held_out,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=spreading.commute_time.together,
    ),
    Method(
        "HF",
        "Harmonic function",
        "Asks which class's label a random walk from the node is most likely to meet first.",
        harmonic.score,
    ),
    Method(
        "RWWR",
        "Random walk with restart",
        "Runs a PageRank for each class that restarts at its labels, and takes the class that visits most.",
        spreading.restart.score,
        spreading.restart.held_out,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=spreading.restart.together,
    ),
    Method(
        "DW1",
        "Discriminative walks",
        "Counts the visits by walks that start at a class's label and end at the next one that they meet.",
        dwalks.score,
        dwalks.held_out,
    ),
    Method(
        "DW2",
        "Damped discriminative walks",
        "Counts as DW1 does, but a walk goes on only with probability α, so that near labels matter more.",
        dwalks.score,
        dwalks.held_out,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        together=dwalks.together,
    ),
    Method(
        "DW1-script",
        "DW1 as in the paper's scripts",
        "What the released scripts compute for DW1: little more than a vote of labelled neighbours.",
        script_dwalks.score,
        standard=False,
    ),
    Method(
        "DW2-script",
        "DW2 as in the paper's scripts",
        "The same vote of neighbours, damped by α.",
        script_dwalks.score,
        parameter="alpha",
        grid=ALPHAS,
        default=0.8,
        standard=False,
    ),
    Method(
        "BoP+",
        "Bag of paths plus (ours, not the paper's)",
        "Blends paths, neighbours, roles and any features, each weighed by how well it tells held-out "
        "labels.",
        blend.score,
        standard=False,
        ours=True,
    ),
)

METHODS = {method.name: method for method in _ENTRIES}
STANDARD = tuple(method.name for method in _ENTRIES if method.standard)
BASELINES = STANDARD[1:]
PLUS = "BoP+"
SCRIPTS = tuple(method.name for method in _ENTRIES if not method.standard and not method.ours)


def method_named(name: object) -> Method:
    """The method with this name, in any letter case. 'bop-plus' is BoP+."""
    spelt = re.sub(r"[-_ ]?plus$", "+", name.strip().casefold()) if isinstance(name, str) else None
    for method in METHODS.values():
        if method.name.casefold() == spelt:
            return method
    raise InputError(f"There is no method {name!r}. Choose from {', '.join(METHODS)}.")


def methods_named(names: Iterable[str] | None) -> list[Method]:
    """These methods, each once, or by default the paper's eight."""
    names = STANDARD if names is None else [names] if isinstance(names, str) else names
    methods = list(dict.fromkeys(method_named(name) for name in names))
    if not methods:
        raise InputError(f"Name at least one method: {', '.join(METHODS)}.")
    return methods
