"""Makers of small tables, and what the reader makes of them."""

import networkx as nx

from bop.io.read import ReadError, inspect_graph

PAIRS = sorted(nx.gnm_random_graph(15, 30, seed=1).edges, key=lambda pair: (7 * pair[0] + 3 * pair[1]) % 11)
NAMES = [start + end for start in ("ash", "bay", "fig", "gum", "oak") for end in ("", "er", "ton")]
RING = "from,to\n" + "\n".join(f"{NAMES[at - 1]},{name}" for at, name in enumerate(NAMES))


def edges(row, header=""):
    """`row` is given the row's number `i` and its ends, as numbers `a`, `b` and as names `A`, `B`."""
    rows = (row(i, a, b, NAMES[a], NAMES[b]) for i, (a, b) in enumerate(PAIRS))
    return "\n".join(filter(None, [header, *rows]))


def nodes(row, header):
    return "\n".join([header, *(f"{name},{row(i)}" for i, name in enumerate(NAMES))])


def table(row, header, count=30):
    return "\n".join(filter(None, [header, *map(row, range(count))]))


def outcome(expected, graph, labels=None, **options):
    """What the reading has for each key of `expected`: a keyword of its plan, or one of these.

    `doubts` is their number, and `rival` the other layout that one of them offers. `said`, `noted` and
    `refused` are words of a warning, a note and a refusal.
    """
    try:
        reading = inspect_graph(graph.encode(), labels and labels.encode(), **options)
    except ReadError as refusal:
        found = {key: choice.value for key, choice in refusal.choices.items()} | {"refused": str(refusal)}
    else:
        rivals = [doubt.other["table"] for doubt in reading.doubts if "table" in doubt.other]
        found = dict(reading.plan) | {"doubts": len(reading.doubts), "rival": next(iter(rivals), None)}
        found |= {"said": " ".join(reading.graph.warnings), "noted": " ".join(reading.graph.notes)}
        if reading.graph.features is not None:
            found["features"] = list(reading.graph.features)
    for key in ("said", "noted", "refused"):
        if key in expected and expected[key] in found.get(key, ""):
            found[key] = expected[key]
    return {key: found.get(key, found.get("refused", "nothing")) for key in expected}
