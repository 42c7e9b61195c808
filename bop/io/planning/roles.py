"""Plan which attribute names the nodes, and which is the weight, the cost and the class."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import gephi, words
from bop.io.build.classes import KNOWN, NO_CLASS, build_classes, is_export, is_one_hot, with_derived
from bop.io.cells import is_among
from bop.io.checks.labels import check_classes
from bop.io.guess.classes import judge_class, judge_unknown, rank_classes
from bop.io.guess.column import Column, examined
from bop.io.guess.weight import is_distance, judge_ticks, judge_weight
from bop.io.log import Log
from bop.io.plan import Verdict
from bop.io.planning.positions import coordinate_columns
from bop.io.raw import RawGraph
from bop.io.tables.grid import Columns
from bop.support.limits import MAX_CLASSES
from bop.support.phrases import examples, shown

_NO_NAMES = "x|y|z|betweenness|criticality|confidence|score.*|suid"


def plan_names(raw: RawGraph, log: Log) -> str | bool:
    """The attribute that names the nodes, or False for their ids."""
    unique = [name for name, cells in raw.node_data.items() if len(set(cells) - {""}) == len(cells)]
    unique = [name for name in unique if not words.is_one_of(_NO_NAMES, name)]
    label = words.find("label", raw.node_data)
    if raw.naming == "label" and label and label not in unique:
        log.note("The labels are not unique, so the ids name the nodes.")

    def judge() -> str | bool:
        if raw.naming == "label":
            return words.find("label" if label else "name", unique) or False
        counters = raw.naming != "id" and all(re.fullmatch(r"n?\d+", name) for name in raw.ids)
        return (counters and words.find("name|names|nodenames|label", unique)) or False

    return bool(unique) and log.decide_column("name_attribute", "Node names", unique, "The ids", judge)


def plan_edge_roles(raw: RawGraph, log: Log) -> None:
    log.decide(
        "directed", "Direction", {False: "Undirected", True: "Directed"}, partial(_judge_direction, raw)
    )
    columns = examined(raw.filled_edge_data)
    if not (columns or log.given("weight") or log.given("cost")):
        return
    priced = str(log.given("cost") or words.find(words.COST, columns)).casefold()
    free = {name: column for name, column in columns.items() if name.casefold() != priced}
    weight = log.decide_column(
        "weight", "Weight", columns, "All 1", partial(judge_weight, free, raw, log.as_before)
    )
    if is_distance(str(log.formerly.get("weight"))):
        log.formerly["weights_are_costs"] = True
    cost = False
    if raw.edge_data.keys() != {"weight"} or log.given("cost"):
        cost = log.decide_column(
            "cost",
            "Cost",
            columns,
            "1 / weight",
            lambda: words.find(words.COST, columns.keys() - {weight}) or False,
        )
    if weight:
        _plan_meaning_of_weights(raw, columns[weight], bool(cost), log)


def _judge_direction(raw: RawGraph) -> Verdict:
    """What the file says. Gephi's column 'Type' may say it in a word of another language that we lack."""
    column = (
        gephi.direction(raw.edge_data)
        if raw.directed is None and words.find("id|ид", raw.edge_data)
        else None
    )
    if column and words.key(column) != "type" and len(said := pd.unique(raw.edge_data[column])) <= 2:
        return Verdict(
            False,
            True,
            f"Read the edges as undirected, but {shown(said[0])} in {shown(column)} may mean directed.",
        )
    return Verdict(bool(raw.directed))


def _plan_meaning_of_weights(raw: RawGraph, column: Column, priced: bool, log: Log) -> None:
    def judge() -> Verdict:
        """A column that the user names as the weight is an affinity unless they say otherwise."""
        distances = is_distance(column.name) and not priced
        if distances and log.given("weight") is not None:
            doubt = f"Read {shown(column.name)} as the strength of ties, but these look like distances."
            return Verdict(False, True, doubt)
        return Verdict(distances)

    log.decide(
        "weights_are_costs", "A larger weight is", {False: "A stronger tie", True: "A longer way"}, judge
    )
    if column.cells.dtype == object:
        ticks = partial(judge_ticks, column.cells, raw, log.given("weight") is not None)
        log.decide("weights_are_ticks", "The weights are", {False: "Numbers", True: "Yes or no"}, ticks)


def plan_class(
    columns: Columns, log: Log, required: bool = False, few_rows: bool = False
) -> tuple[str, np.ndarray] | None:
    """The name and the cells of the class column, which may be made up of several."""
    offered, of_places = with_derived(columns), set() if log.as_before else coordinate_columns(columns)
    ranking = rank_classes(examined(offered), required, few_rows)
    if of_places:  # Coordinates are never the class. A label file with nothing else needs no class.
        scores = {name: score for name, score in ranking.scores.items() if name not in of_places}
        others = {name: each for name, each in ranking.columns.items() if name not in of_places}
        ranking = replace(ranking, columns=others, scores=scores, required=required and bool(scores))
    log.found["class_candidates"] = {
        name: dict(Counter(offered[name][~is_among(offered[name], NO_CLASS)]).most_common(MAX_CLASSES + 1))
        for name in (*ranking.candidates, *ranking.long_shots)
    }
    names = [
        name
        for name in offered
        if not is_one_hot(name) or name in (*ranking.scores, log.given("class_attribute"))
    ]
    log.show({name: offered[name] for name in names}, of_nodes=True, beside=True)
    judge = partial(judge_class, ranking, measured=log.plan.get("table") == "rows" and not log.file)
    if (last := log.found.get("last_nominal")) in ranking.scores and not words.find(words.TRUTH, columns):
        judge = partial(
            Verdict, last, note=f"Took the last attribute, {shown(last)}, as the class, as Weka does."
        )
    column = log.decide_column("class_attribute", "Class", names, "No classes", judge)
    if column is None:
        likeliest = dict.fromkeys([*log.found["class_candidates"], *columns])
        raise InputError(
            f"No column of the {log.file} looks like a class; choose one of {examples(likeliest, 12)}. "
            "If a node has several classes, keep one."
        )
    if column == KNOWN and is_export(columns):
        log.note(
            "This is an export with predictions, so only the labels that were known are read. "
            "The column 'class' has every prediction."
        )
    return (column, offered[column]) if column else None


def read_classes(cells: np.ndarray, column: str, log: Log, text: str = "") -> np.ndarray:
    """The classes, with None where unknown. `text` is the table that they come from, if any."""
    distinct = [value for value in pd.unique(cells).tolist() if value not in NO_CLASS][: MAX_CLASSES + 1]
    unknown = log.decide_column(
        "unknown_class",
        "Class that means unknown",
        distinct,
        "None",
        partial(judge_unknown, distinct, text, log.as_before),
    )
    classes = build_classes(cells, column, unknown, log)
    check_classes([value for value in distinct if value != unknown], log)
    return classes
