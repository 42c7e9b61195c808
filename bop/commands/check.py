"""`bop check`: the table of labels goes to the output, and how far to trust the method to standard error."""

from argparse import Namespace
from typing import Any

import pandas as pd

import bop
from bop.classifiers.base import SYMBOLS
from bop.classifiers.registry import method_named
from bop.commands import files
from bop.commands.console import say, say_doubts
from bop.errors import InputError, whole_number
from bop.evaluation.assessment import TOO_FEW
from bop.evaluation.standing import can_score
from bop.support.phrases import counted, examples


def check(arguments: Namespace) -> None:
    count = whole_number(arguments.suggest, "--suggest")
    whole = files.open_graph(arguments.graph, arguments)
    if not whole.classes:
        raise InputError("No node has a class. Give a file of nodes and their classes with --labels.")
    rate = arguments.rate
    graph = whole if rate is None else whole.with_labels(bop.reveal(whole, rate, arguments.seed))
    options = {name: getattr(arguments, name) for name in ("method", "exact", *SYMBOLS)}
    result = bop.classify(graph, **options)
    if arguments.features and not method_named(result.method).uses_features:
        say(f"{result.method} does not use features; BoP+ does.")
    _say_assessment(graph, options)
    if (accuracy := result.accuracy(whole.labels)) is not None:
        say(f"Accuracy on the labels that --rate hid: {accuracy:.1%}.")
    table = bop.check_labels(graph, **options)
    _say_doubtful(table)
    if count and len(nodes := bop.suggest(graph, count=count, **options)):
        say(f"Label next: {examples(nodes, count)}.")
    files.write(table.reset_index(), arguments, graph)


def _say_assessment(graph: bop.Graph, options: dict[str, Any]) -> None:
    if not can_score(graph, graph.labels):
        say_doubts([TOO_FEW])
        return
    found = bop.assess(graph, **options)
    symbol = method_named(found.method).symbol
    setting = f" at {symbol} = {found.parameter:g}" if symbol else ""
    say(f"{found.method}{setting}, on held-out labels: {found.summary}.")
    say(found.per_class.reset_index().to_string(index=False, float_format="{:.2f}".format))
    say_doubts(each for each in found.warnings if each not in graph.warnings)


def _say_doubtful(table: pd.DataFrame) -> None:
    if tested := int(table["support"].count()):
        flagged = table.index[table["doubtful"]]
        named = f": {examples(flagged, 5)}" if len(flagged) else "."
        say(f"Doubtful: {len(flagged):,} of {counted(tested, 'tested label')}{named}")
