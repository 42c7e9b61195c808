"""What each of the `bop` command's subcommands does. Tables go to the output, all else to standard error."""

import io
import os
import warnings
from argparse import Namespace
from pathlib import Path

import pandas as pd

import bop
from bop.catalogue.datasets import paper_datasets
from bop.catalogue.download import cache_folder
from bop.classifiers.base import SYMBOLS
from bop.classifiers.method import MethodLike
from bop.classifiers.registry import BOP, STANDARD, method_named, methods_named, own_methods, uses_paths
from bop.commands.console import say, say_doubts
from bop.commands.files import is_work, open_graph, open_work, source, write
from bop.commands.reports import check_figure, write_figure, write_report
from bop.errors import InputError, InputWarning, ResolutionError, whole_number
from bop.evaluation import best_theta, statistics
from bop.evaluation.batch import Batch, run_batch
from bop.evaluation.protocol import schedule
from bop.graph.units import theta_decades, unit_note
from bop.io.cells import unguarded
from bop.io.log import Log
from bop.io.source import load
from bop.io.text import decode
from bop.paths.measures import with_theta
from bop.support.limits import use_exact
from bop.support.phrases import number


def classify(arguments: Namespace) -> None:
    values = {name: getattr(arguments, name) for name in SYMBOLS}
    method: MethodLike = arguments.method or BOP
    if is_work(arguments.graph):  # What is not given is as on the dashboard.
        study = open_work(arguments.graph, arguments)
        study = study.by(method_named(arguments.method or study.method).name)
        graph, labels, truth, method = study.data, study.revealed, study.graph.labels, study.method
        method = study.chosen if study.method in study.methods else method
        values = study.keywords | {name: value for name, value in values.items() if value is not None}
        if arguments.rate is not None:
            labels = bop.reveal(graph.with_labels(study.known), arguments.rate, arguments.seed)
    else:
        graph = open_graph(arguments.graph, arguments)
        truth = graph.labels
        labels = truth if arguments.rate is None else bop.reveal(graph, arguments.rate, arguments.seed)
    if not labels.count():
        raise InputError("No node has a class. Give a file of nodes and their classes with --labels.")
    result = bop.classify(graph, labels, method, exact=arguments.exact, **values)
    notes = [note for note in result.notes if note not in graph.notes]
    chosen = method_named(result.method)
    if result.tuning:
        notes.insert(0, f"Cross-validation on the known labels chose {chosen.symbol} = {result.parameter:g}.")
    if (accuracy := result.accuracy(truth)) is not None:
        notes.append(f"Accuracy on the hidden labels: {accuracy:.1%}.")
    if result.given.all():
        notes.append("Every node has a given class, so none is predicted. To hide some, use --rate.")
    elif not chosen.gives_probabilities:
        notes.append("The column confidence is a share of the scores, not a probability. BoP+ gives those.")
    between = None
    if arguments.betweenness and uses_paths(result.method) and result.parameter is not None:
        try:
            between = bop.betweenness(graph, result.parameter, exact=arguments.exact)
        except ResolutionError as error:
            notes.append(f"The betweenness is left out. {error}")
    say(*notes)
    say_doubts(doubt.sentence() for doubt in result.doubts if doubt not in graph.doubts)
    write(result.table(between), arguments, graph)


def betweenness(arguments: Namespace) -> None:
    graph = open_graph(arguments.graph, arguments)
    _write_measure(bop.betweenness(graph, arguments.theta, exact=arguments.exact), graph, arguments)


def criticality(arguments: Namespace) -> None:
    graph = open_graph(arguments.graph, arguments)
    _write_measure(bop.criticality(graph, arguments.theta), graph, arguments)


def _write_measure(values: pd.Series, graph: bop.Graph, arguments: Namespace) -> None:
    if decades := theta_decades(graph):
        _, theta = with_theta(graph, arguments.theta)
        say(f"{unit_note('θ', decades)} Used θ = {number(theta)}.")
    if values.attrs["estimated"]:
        say("This is an estimate, from a sample of sources.")
    write(values.rename_axis("node").reset_index(), arguments, graph)


def evaluate(arguments: Namespace) -> None:
    plan = schedule([_rate(word) for word in _words(arguments.rates)], arguments.runs)
    named = (
        _method_words(arguments.methods)
        if arguments.methods
        else [*STANDARD, *(each.name for each in own_methods())]
    )
    methods = [method.name for method in methods_named(named)]
    jobs = min(whole_number(arguments.jobs, "The number of jobs", 1), os.cpu_count() or 1)
    groups = [
        paper_datasets() if word == "paper" and not Path(word).is_file() else [word]
        for word in arguments.graphs
    ]
    graphs = {name: open_graph(name, arguments) for group in groups for name in group}
    if not all(use_exact(len(graph), arguments.exact) for graph in graphs.values()):
        say("These accuracies are those of the large-graph estimates.")
    batch = Batch(graphs, plan, whole_number(arguments.seed, "The seed"), methods, arguments.exact)
    if arguments.output and not str(arguments.output).startswith("/dev/"):
        journal = Path(f"{arguments.output}.partial")
    else:
        journal = cache_folder() / f"{''.join(batch.key(name)[:6] for name in list(graphs)[:20])}.partial"
        journal.parent.mkdir(parents=True, exist_ok=True)

    def tell(kept: int, done: int, total: int) -> None:
        if done > kept:
            say(f"Finished {done} of {total} runs.")
        elif kept:
            say(f"Resuming with {kept} of {total} runs kept in {journal}.")

    results = run_batch(batch, journal, jobs, tell, say_doubts)
    write_report(results, arguments, arguments.report)
    journal.unlink(missing_ok=True)
    means = statistics.run_means(results).groupby(["graph", "rate"], sort=False).mean()
    say("Mean accuracy, %:", (100 * means).round(1).rename_axis(columns=None).to_string())


def sweep(arguments: Namespace) -> None:
    check_figure(arguments)
    rates = [_rate(word) for word in _words(arguments.rates)]
    values = arguments.values and [_value(word) for word in _words(arguments.values)]
    if is_work(arguments.graph):  # The draws are made from all its labels, not from those that it shows.
        study = open_work(arguments.graph, arguments)
        graph = study.data.with_labels(study.known)
        say("The sweep draws afresh from all its labels, and flips none.")
    else:
        graph = open_graph(arguments.graph, arguments)
    if not use_exact(len(graph), None):
        say("These accuracies are those of the large-graph estimates.")
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", InputWarning)
        table = bop.sweep(graph, arguments.method, values, rates, arguments.runs, arguments.seed)
    say_doubts(str(each.message) for each in raised)
    titled = table.assign(graph=graph.name)
    if arguments.format == "csv":
        write(table, arguments)
        write_figure(titled, arguments)
    else:
        write_report(titled, arguments, "summary")
    if symbol := method_named(arguments.method).symbol:
        means = (100 * best_theta.means(table)).round(1).rename(index="{:.4g}".format, columns=number)
        say("Mean accuracy, %:", means.T.rename_axis(symbol).to_string())


def report(arguments: Namespace) -> None:
    check_figure(arguments)
    text = decode(load(source(arguments.results)).data, Log({}))
    numbers = ("rate", "accuracy", "parameter", "labels")
    try:
        results = pd.read_csv(
            io.StringIO(text),
            converters={"graph": unguarded, "method": unguarded},
            dtype=dict.fromkeys(numbers, float),
            keep_default_na=False,  # A graph may be named NA.
            na_values={name: [""] for name in numbers},
        )
    except ValueError:
        raise InputError(f"{arguments.results} is not a table that bop evaluate wrote.") from None
    write_report(results, arguments, arguments.report)


def _words(values: list[str]) -> list[str]:
    return [word for value in values for word in value.replace(",", " ").split()]


def _method_words(values: list[str]) -> list[str]:
    """The name of a user's own method may have a space in it."""
    own = [method.name.casefold() for method in own_methods()]
    return [word for value in values for word in ([value] if value.casefold() in own else _words([value]))]


def _rate(word: str) -> float:
    try:
        return float(word[:-1]) / 100 if word.endswith("%") else float(word)
    except ValueError:
        raise InputError(
            f"A labelling rate is a number such as 0.1, not {word!r}. Put GRAPH before --rates."
        ) from None


def _value(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        raise InputError(
            f"A value is a number such as 0.1, not {word!r}. Put GRAPH before --values."
        ) from None
