"""Check the classes that a file gave, and how its rows fit the graph."""

import re
import unicodedata

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.build.labels import Nodes
from bop.io.checks.edges import check_lookalikes
from bop.io.guess.evidence import Rows
from bop.io.log import Log
from bop.io.plan import RowError
from bop.io.tables.grid import Grid
from bop.support.phrases import counted, examples, shown

_LIST_MARK = re.compile(r"""['"]?\s*[;|,+]\s*['"]?""")


def check_table(header: list[str] | None, body: Grid, log: Log) -> None:
    """Refuse a list of edges, and rows that go on with further classes."""
    unasked = log.given("class_attribute") is None
    if unasked and header and words.find_ends(header) and not words.is_node_header(header):
        raise InputError(f"The {log.file} has the columns {examples(header)}: it lists edges, not classes.")
    if unasked and header is None and body.width > max(2, body.widths.min()):
        further, line = set(body.cells[:, 2]) - {""}, body.lines[body.widths.argmax()]
        if 2 * len(further & set(body.cells[:, 1])) > len(further):
            fault = (
                "gives a node several classes, or has a class with a separator in it that needs double quotes"
            )
            raise RowError(f"Line {line} {fault}. A node can have only one class.", line)
    if header or body.width > 2:
        body.check_widths(header)


def no_order(log: Log) -> InputError:
    advice = "give two columns: node and class"
    return InputError(
        f"The {log.file} is one column, but a list of edges puts the nodes in no order; {advice}."
    )


def check_length(count: int, needed: int, nodes: Nodes, log: Log) -> None:
    """Refuse a bare column of classes whose length, `count`, does not fit the graph.

    It must have `needed` values. Beside a list of edges, which omits nodes without edges, it may have more:
    up to twice the number of nodes.
    """
    known = len(nodes.names)
    if count == known < needed:
        raise no_order(log)
    if not needed <= count <= (2 * known if nodes.ordered is False else needed):
        raise InputError(
            f"The {log.file} is one column of {counted(count, 'value')}, but the graph has "
            f"{counted(known, 'node')}; give a class for each node, or two columns: node and class."
        )


def check_column(classes: np.ndarray, log: Log) -> None:
    if len(set(classes)) == len(classes) > Rows.TINY_FILE:
        log.doubt("Every node has a class of its own, so the column may hold names and not classes.")


def check_matches(typed: np.ndarray, where: np.ndarray, nodes: Nodes, log: Log) -> None:
    """Refuse a label file that names no node of the graph; warn if it names few, or spells some otherwise.

    `typed` is each row's node, and `where` its position in the graph, or -1.
    """
    strangers, names = typed[where < 0], nodes.names
    if len(strangers) == len(typed):
        in_order = False in log.choices["label_node_column"].options and log.file == "label file"
        raise InputError(
            f"No node of the {log.file} is in the graph: the {log.file} has {examples(typed[:4])} and the "
            f"graph has {examples(names[:4])}."
            + (
                " If its rows follow the order of the nodes, set label_node_column to False."
                if in_order
                else ""
            )
        )
    if 2 * len(strangers) > len(typed) > 2 and 2 * len(set(where)) < len(names):
        return log.doubt(
            f"Only {len(typed) - len(strangers):,} of its {counted(len(typed), 'node')} are in the graph: "
            f"it has {examples(strangers[:3])} and the graph has {examples(names[:3])}."
        )
    unlisted = {_bare(name): name for name in np.delete(names, where[where >= 0])} if len(strangers) else {}
    if twins := [(name, unlisted[bare]) for name in strangers if (bare := _bare(name)) and bare in unlisted]:
        log.doubt(
            f"Found {counted(len(twins), 'name')} that the graph spells otherwise, such as "
            f"{shown(twins[0][0])} for {shown(twins[0][1])}, and kept them apart. Spell them alike."
        )


def _bare(name: str) -> str:
    """Without case, accents, punctuation and leading zeros."""
    plain = re.sub(r"(?<!\d)0+(?=\d)|(?<=\d)\.0+$", "", unicodedata.normalize("NFKD", name).casefold())
    return re.sub(r"[\u0300-\u036f]|(?<=\D)[\s_.,'’-]|[\s_.,'’](?!\d)", "", plain)


def check_strangers(
    typed: np.ndarray, where: np.ndarray, classes: np.ndarray, lines: np.ndarray, log: Log
) -> None:
    """Report on the rows of a label file whose nodes the graph lacks.

    Those without a class are noted as left out. A first or last row whose class no other row has raises a
    doubt, since it may be a heading or a footnote.
    """
    strange, unknown = (where < 0) & (typed != ""), pd.isna(classes)
    if unknown.all():
        log.note("Every class is empty or unknown.")
    if len(left := typed[strange & unknown]):
        log.note(f"Left out {counted(len(left), 'node')} with no edges and no class: {examples(left)}.")
    sizes = pd.Series(classes).value_counts()
    if (sizes == 1).sum() > 2 or sizes.mean() < 3:  # Among small classes, one more is no surprise.
        return
    for row in (0, -1):
        if strange[row] and not unknown[row] and sizes[classes[row]] == 1:
            log.doubt(
                f"Line {lines[row]} gives {shown(typed[row])}, which has no edges, a class of its own, "
                f"{shown(classes[row])}. It may be a heading or a footnote.",
                skip_rows=sorted([*log.plan["label_skip_rows"], int(lines[row])]),
            )


def check_classes(classes: list[str], log: Log) -> None:
    """Warn of a class that looks like a list of several, and of two classes that look alike.

    'a;b' looks like a list if another class is just 'a' or 'b', or is a list that starts with 'b'. So do
    'a|b' and '[a, b]' in any case.
    """
    parts = {value: list(filter(None, _LIST_MARK.split(value.strip("[](){}'\"")))) for value in classes}
    starts = {own[0] for own in parts.values() if own}
    singles = {own[0] for own in parts.values() if len(own) == 1}
    for value, own in parts.items():
        elsewhere = singles.intersection(own) or starts.intersection(own[1:])
        if len(set(own)) > 1 and (elsewhere or "|" in value or value[0] == "["):
            log.doubt(
                f"Kept {shown(value)} as one class, but it looks like several; a node can have only one."
            )
            break
    check_lookalikes(classes, "classes", log)
