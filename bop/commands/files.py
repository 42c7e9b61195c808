"""The files that a command reads and writes. `-` is standard input or output."""

import os
import re
import shlex
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import pandas as pd

import bop
from bop.catalogue.datasets import datasets
from bop.commands.arguments import LISTS, READING_OPTIONS, SWITCHES
from bop.commands.console import say, say_doubts
from bop.errors import InputError
from bop.graph import Graph
from bop.io.guards import MAX_BYTES
from bop.io.planning.features import names_a_file
from bop.io.read import LabelOptions, ReadError, inspect_graph, read_labels
from bop.io.write import for_spreadsheets, to_csv, to_graphml
from bop.support.phrases import counted
from bop.viewer import opening
from bop.viewer.contrast import edited_note
from bop.viewer.study import Study
from bop.work import archive

STANDARD = "-"


def check(arguments: Namespace) -> None:
    """Refuse, before any work is done, an output that cannot be written or would replace an input."""
    given = vars(arguments)
    inputs = [
        *given.get("graphs", ()),
        *(given.get(key) for key in ("graph", "labels", "results", "notes", "lesson")),
    ]
    inputs += [given["features"]] if isinstance(given.get("features"), str) else []
    inputs += given.get("plugin") or []
    if inputs.count(STANDARD) > 1:
        raise InputError("Only one file can come from standard input.")
    if arguments.output == STANDARD:
        arguments.output = None
    if not arguments.output:
        return
    output = Path(arguments.output)
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: name a file in a folder that exists.")
    if arguments.command == "export:export":
        if output.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"Cannot write {output}: the output is a web page, so end its name in .html.")
    elif output.suffix.lower() in (".xlsx", ".xls", ".json", ".gml", ".gexf"):
        raise InputError(f"Cannot write {output}: the output is CSV, or GraphML for a .graphml name.")
    for written in (output, Path(f"{output}.partial")):
        if written.is_file() and any(_is_same(name, written) for name in inputs if name):
            raise InputError(f"Cannot write {written}: it is also an input, which would be lost.")


def source(name: str) -> str | bytes:
    return sys.stdin.buffer.read(MAX_BYTES + 1) if name == STANDARD else name


def open_graph(name: str, arguments: Namespace) -> Graph:
    """The graph in the file of this name or, if there is none, the data set."""
    try:
        return _opened(name, arguments)
    except ReadError as error:
        raise InputError(error.sentence(_as_flag)) from None


def _opened(name: str, arguments: Namespace) -> Graph:
    keys = (*READING_OPTIONS, *LISTS, *SWITCHES, "neighbours", "features")
    guesses: dict[str, Any] = {
        key: False if value == "" else value for key in keys if (value := getattr(arguments, key)) is not None
    }
    if isinstance(names := guesses.get("features"), str) and not names_a_file(names):
        guesses["features"] = [each.strip() for each in names.split(",")]
    label_file = arguments.labels and source(arguments.labels)
    if is_work(name):
        study = open_work(name, arguments)
        return study.data.but(labels=study.revealed)
    if name.lower() in datasets() and not Path(name).is_file():
        graph = bop.load_dataset(name)
        for_labels = {key: guesses.pop(key) for key in LabelOptions.__annotations__ if key in guesses}
        if guesses.get("features") is False or (
            guesses.get("features") is True and graph.features is not None
        ):
            graph = graph if guesses.pop("features") else graph.with_features(None)
        if guesses or (arguments.directed and not graph.directed):
            option = next(iter(guesses), "directed").replace("_", "-")
            raise InputError(f"--{option} says how to read a file, but {name} is a data set.")
        if arguments.labels:
            labels = read_labels(label_file, graph, **for_labels)
            graph = graph.but(labels=labels, notes=labels.attrs["notes"], warnings=labels.attrs["warnings"])
        graph = graph.undirected() if arguments.directed is False else graph
        graph = graph.largest_component() if arguments.largest_component else graph
    elif name == STANDARD or Path(name).exists():
        options = {"directed": arguments.directed, "largest_component": arguments.largest_component}
        graph = inspect_graph(source(name), label_file, **options, **guesses).graph
    else:
        raise InputError(f"There is no file {name!r}, nor such a data set: {', '.join(datasets())}.")
    say(*graph.notes)
    say_doubts(doubt.sentence(_as_flag) for doubt in graph.doubts)
    return graph


def is_work(name: str) -> bool:
    return name.lower().endswith(archive.SUFFIX)


def reading_flags(arguments: Namespace) -> list[str]:
    """Those that were given, without their dashes."""
    keys = (*READING_OPTIONS, *LISTS, *SWITCHES, "labels", "features", "neighbours", "directed")
    given = [key for key in keys if getattr(arguments, key) is not None]
    return [key.replace("_", "-") for key in given + ["largest_component"] * arguments.largest_component]


def open_work(name: str, arguments: Namespace) -> Study:
    """What the dashboard shows for this work file."""
    if flags := reading_flags(arguments):
        raise InputError(f"--{flags[0]} says how to read a file, but {name} holds its own way.")
    with Path(name).open("rb") as file:
        study = opening.opened(*archive.unpack(file.read(MAX_BYTES + 1)))
    flipped = f", {study.flipped.sum():,} of them flipped on purpose" if study.flipped.any() else ""
    say(
        *study.data.notes,
        *filter(None, [edited_note(study)]),
        f"The work has {counted(study.revealed.count(), 'revealed label')}{flipped}.",
    )
    say_doubts(doubt.text for doubt in study.data.doubts)
    return study


def write(table: pd.DataFrame, arguments: Namespace, graph: Graph | None = None) -> None:
    if not arguments.output:
        sys.stdout.buffer.write(to_csv(table).encode())
        sys.stdout.flush()
    elif graph is not None and arguments.output.lower().endswith(".graphml"):
        Path(arguments.output).write_bytes(to_graphml(graph, table))
    else:
        Path(arguments.output).write_bytes(for_spreadsheets(table))


def _as_flag(keyword: str, value: Any) -> str:
    flag = keyword.replace("_", "-")
    if keyword in SWITCHES:
        return f"--{flag}" if value else f"--no-{flag}"
    text = ",".join(map(str, value)) if isinstance(value, list) else "" if value is False else str(value)
    quoted = (
        text
        if re.fullmatch(r"[\w.,-]+", text)
        else f'"{text}"'
        if re.fullmatch(r"[\w .:-]*", text)
        else shlex.quote(text)
    )
    return f"--{flag}{'=' if text.startswith('-') else ' '}{quoted}"


def _is_same(name: str, path: Path) -> bool:
    if name != STANDARD:
        return Path(name).expanduser().exists() and path.samefile(Path(name).expanduser())
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()), path.stat())
    except (OSError, ValueError, AttributeError):  # Standard input is no file.
        return False
