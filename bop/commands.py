"""What each of the `bop` command's subcommands does. Tables go to the output, all else to standard error."""

import os
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

import bop
from bop import progress
from bop.catalogue.datasets import datasets, paper_datasets
from bop.catalogue.download import cache_folder
from bop.classifiers.base import SYMBOLS
from bop.classifiers.registry import METHODS, methods_named
from bop.errors import InputError, ResolutionError, whole_number
from bop.evaluation import statistics
from bop.evaluation.batch import Batch, run_batch
from bop.evaluation.protocol import schedule
from bop.graph import Graph
from bop.io.read import LabelOptions, read_labels
from bop.io.write import to_csv, to_graphml
from bop.limits import use_exact

READING_OPTIONS = {
    "source_column": "the column of the edges' first ends",
    "target_column": "the column of the edges' second ends",
    "weight": "the column or attribute of affinities",
    "cost": "the column or attribute of costs",
    "class_attribute": "the column or attribute of classes",
    "unknown_class": "a class, such as NA, that means unknown",
    "name_attribute": "the attribute that names the nodes",
    "table": "edges or matrix",
    "separator": "the character between cells",
    "decimal": "the decimal mark",
    "encoding": "the text encoding",
    "sheet": "the worksheet",
    "variable": "the adjacency matrix in a .mat or .npz file",
    "label_node_column": "the label file's column of nodes",
    "label_separator": "the label file's character between cells",
    "label_encoding": "the label file's text encoding",
    "label_sheet": "the label file's worksheet",
}

REPORTS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "rotations": lambda results: results,
    "runs": lambda results: statistics.run_means(results).stack().round(8).rename("accuracy").reset_index(),
    "summary": statistics.summarise,
    "t-tests": statistics.t_tests,
    "win-tie-lose": statistics.win_tie_lose,
    "borda": statistics.borda,
}


def run(arguments: Namespace) -> None:
    """Run a subcommand, telling of work that takes more than a few seconds."""
    if arguments.output and (Path(arguments.output).is_dir() or not Path(arguments.output).parent.is_dir()):
        raise InputError(f"Cannot write {arguments.output}: name a file in a folder that exists.")
    if Path(arguments.output or "").suffix.lower() in (".xlsx", ".xls", ".json", ".gml", ".gexf"):
        raise InputError(
            f"Cannot write {arguments.output}: the output is CSV, or GraphML for a .graphml name."
        )
    told = time.monotonic()

    def tell(fraction: float, text: str) -> None:
        nonlocal told
        if text and time.monotonic() - told > 3:
            told = time.monotonic()
            _say(f"{text}: {fraction:.0%}")

    with progress.listen(tell):
        arguments.command(arguments)


def classify(arguments: Namespace) -> None:
    graph = _open(arguments.graph, arguments)
    if not graph.classes:
        raise InputError("No node has a class. Give a file of nodes and their classes with --labels.")
    labels = graph.labels if arguments.rate is None else bop.reveal(graph, arguments.rate, arguments.seed)
    values = {name: getattr(arguments, name) for name in SYMBOLS}
    result = bop.classify(graph, labels, arguments.method, exact=arguments.exact, **values)
    notes = list(result.notes)
    if result.tuning and (name := METHODS[result.method].parameter):
        notes.insert(0, f"Cross-validation on the known labels chose {SYMBOLS[name]} = {result.parameter:g}.")
    if (accuracy := result.accuracy(graph.labels)) is not None:
        notes.append(f"Accuracy on the hidden labels: {accuracy:.1%}.")
    if result.given.all():
        notes.append("Every node has a given class, so none is predicted. To hide some, use --rate.")
    between = None
    if result.method == "BoP" and result.parameter is not None:
        try:
            between = bop.betweenness(graph, result.parameter, exact=arguments.exact)
        except ResolutionError as error:
            notes.append(f"The betweenness is left out. {error}")
    _say(*notes)
    _write(result.table(between), arguments, graph)


def betweenness(arguments: Namespace) -> None:
    graph = _open(arguments.graph, arguments)
    values = bop.betweenness(graph, arguments.theta, exact=arguments.exact)
    if values.attrs["estimated"]:
        _say("This is an estimate, from a sample of sources.")
    _write(values.rename_axis("node").reset_index(), arguments, graph)


def evaluate(arguments: Namespace) -> None:
    plan = schedule([_rate(word) for word in _words(arguments.rates)], arguments.runs)
    methods = [method.name for method in methods_named(arguments.methods and _words(arguments.methods))]
    jobs = min(whole_number(arguments.jobs, "The number of jobs", 1), os.cpu_count() or 1)
    groups = [
        paper_datasets() if word == "paper" and not Path(word).is_file() else [word]
        for word in arguments.graphs
    ]
    graphs = {name: _open(name, arguments) for group in groups for name in group}
    if not all(use_exact(len(graph), arguments.exact) for graph in graphs.values()):
        _say("These accuracies are those of the large-graph estimates.")
    batch = Batch(graphs, plan, whole_number(arguments.seed, "The seed"), methods, arguments.exact)
    if arguments.output and not str(arguments.output).startswith("/dev/"):
        journal = Path(f"{arguments.output}.partial")
    else:
        journal = cache_folder() / f"{''.join(batch.key(name)[:6] for name in list(graphs)[:20])}.partial"
        journal.parent.mkdir(parents=True, exist_ok=True)

    def tell(kept: int, done: int, total: int) -> None:
        if done > kept:
            _say(f"Finished {done} of {total} runs.")
        elif kept:
            _say(f"Resuming with {kept} of {total} runs kept in {journal}.")

    results = run_batch(batch, journal, jobs, tell)
    _write_report(results, arguments)
    journal.unlink(missing_ok=True)
    means = statistics.run_means(results).groupby(["graph", "rate"], sort=False).mean()
    _say("Mean accuracy, %:", (100 * means).round(1).rename_axis(columns=None).to_string())


def report(arguments: Namespace) -> None:
    try:
        results = pd.read_csv(arguments.results, dtype={"graph": str, "rate": float, "accuracy": float})
    except ValueError:
        raise InputError(f"{arguments.results} is not a table that bop evaluate wrote.") from None
    _write_report(results, arguments)


def _open(name: str, arguments: Namespace) -> Graph:
    """The graph in the file of this name or, if there is none, the data set."""
    keys = (*READING_OPTIONS, "header", "label_header")
    guesses: dict[str, Any] = {
        key: False if value == "" else value for key in keys if (value := getattr(arguments, key)) is not None
    }
    if arguments.weights_are_costs:
        guesses["weights_are_costs"] = True
    if name.lower() in datasets() and not Path(name).is_file():
        graph = bop.load_dataset(name)
        for_labels = {key: guesses.pop(key) for key in LabelOptions.__annotations__ if key in guesses}
        if guesses or (arguments.directed and not graph.directed):
            option = next(iter(guesses), "directed").replace("_", "-")
            raise InputError(f"--{option} says how to read a file, but {name} is a data set.")
        if arguments.labels:
            labels = read_labels(arguments.labels, graph, **for_labels)
            _say(*labels.attrs["notes"])
            graph = graph.with_labels(labels)
        graph = graph.undirected() if arguments.directed is False else graph
        graph = graph.largest_component() if arguments.largest_component else graph
    elif Path(name).exists():
        options = {"directed": arguments.directed, "largest_component": arguments.largest_component}
        graph = bop.read_graph(name, arguments.labels, **options, **guesses)
    else:
        raise InputError(f"There is no file {name!r}, nor such a data set: {', '.join(datasets())}.")
    _say(*graph.notes)
    return graph


def _words(values: list[str]) -> list[str]:
    return [word for value in values for word in value.replace(",", " ").split()]


def _rate(word: str) -> float:
    try:
        return float(word[:-1]) / 100 if word.endswith("%") else float(word)
    except ValueError:
        raise InputError(
            f"A labelling rate is a number such as 0.1, not {word!r}. Put GRAPH before --rates."
        ) from None


def _write_report(results: pd.DataFrame, arguments: Namespace) -> None:
    table = REPORTS[arguments.report](results)
    if arguments.report in ("summary", "t-tests", "win-tie-lose") and results["run"].nunique() < 2:
        _say("Intervals and t-tests need at least two runs, so no difference counts as significant.")
    _write(table, arguments)


def _write(table: pd.DataFrame, arguments: Namespace, graph: Graph | None = None) -> None:
    as_graphml = str(arguments.output).lower().endswith(".graphml")
    content = to_graphml(graph, table) if as_graphml and graph is not None else to_csv(table).encode()
    if arguments.output:
        Path(arguments.output).write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.flush()


def _say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)
