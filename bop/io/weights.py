"""The weights and costs of a raw graph's edges."""

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import ERRORS, NO_VALUE, as_numbers, fault_of, text_array
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph
from bop.io.roles.column import Column, examined
from bop.io.roles.weight import is_distance, judge_weight, marks_ties
from bop.support.phrases import counted, examples, shown

_AS_NUMBER = dict.fromkeys(("true", "yes", "t", "y", "x"), "1")
_AS_NUMBER |= dict.fromkeys(("false", "no", "f", "n", "", "na"), "0")


def weights_and_costs(raw: RawGraph, guesses: Guesses) -> tuple[np.ndarray, np.ndarray | None]:
    columns = examined(
        {
            name: cells
            for name, cells in raw.edge_data.items()
            if (cells[:9] != "").any() or (cells != "").any()
        }
    )
    weight = cost = False
    if columns or guesses.picked("weight") or guesses.picked("cost"):
        priced = guesses.picked("cost") or words.find(words.COST, columns)
        free = {name: column for name, column in columns.items() if name.casefold() != str(priced).casefold()}
        all_pairs = any(map(marks_ties, free.values())) and raw.lists_all_pairs()
        verdict = judge_weight(free, raw.leading, all_pairs)
        weight = guesses.decide_column("weight", "Weight", verdict, columns, "All 1")
        if raw.edge_data.keys() != {"weight"} or guesses.picked("cost"):
            guess = words.find(words.COST, (name for name in columns if name != weight)) or False
            cost = guesses.choose_column("cost", "Cost", guess, columns, "1 / weight")
    if weight and weight != "weight":
        guesses.note(f"Took the weights from {shown(weight)}.")
    if unused := [name for name in columns if name not in (weight, cost)]:
        start = "Did not use" if weight else "Gave every edge the weight 1 and did not use"
        guesses.note(f"{start} {examples(unused)}.")
    if not weight and guesses.picked("weight") is None:
        _doubt_failed_columns(columns, guesses)
    weights = _numbers(raw, weight, "weight", guesses) if weight else np.ones(len(raw.sources))
    if weight and _are_costs(columns[str(weight)], bool(cost), guesses):
        if cost:
            raise InputError(f"The costs can be the weights or the column {shown(cost)}, but not both.")
        guesses.note("Read the weights as costs: an edge's affinity is 1 / cost.")
        if zeros := int(((weights == 0) & (raw.sources != raw.targets)).sum()):
            guesses.doubt(f"Dropped {counted(zeros, 'edge')} of cost 0; a cost must be above it.")
        with np.errstate(over="ignore"):
            return np.divide(1, weights, out=np.zeros_like(weights), where=weights > 0), weights
    if not cost:
        return weights, None
    guesses.note(f"Took the costs from {shown(cost)}.")
    costs = _numbers(raw, cost, "cost", guesses)
    if (free_ride := (costs == 0) & (weights > 0) & (raw.sources != raw.targets)).any():
        raise InputError(f"{raw.describe('cost', int(free_ride.argmax()))} is 0, but must be above it.")
    return weights, costs


def _doubt_failed_columns(columns: dict[str, Column], guesses: Guesses) -> None:
    """A column of nothing but errors may have been the weights."""
    for name, column in columns.items():
        if not column.sample and (cell := column.cells[0]) in ERRORS - {NO_VALUE}:
            guesses.doubt(f"Gave every edge the weight 1, but {shown(name)} {fault_of(cell)}.")


def _are_costs(column: Column, priced: bool, guesses: Guesses) -> bool:
    """A column that the user names as the weight is an affinity unless they say otherwise."""
    named = is_distance(column) and not priced
    guess = named and guesses.picked("weight") is None
    options = {False: "A stronger tie", True: "A longer way"}
    are_costs = guesses.choose("weights_are_costs", "A larger weight is", guess, options)
    if named and not are_costs:
        text = f"Read {shown(column.name)} as the strength of ties, but these look like distances."
        guesses.doubt(text, weights_are_costs=True)
    return are_costs


def _numbers(raw: RawGraph, column: str | bool, what: str, guesses: Guesses) -> np.ndarray:
    cells = raw.edge_data[str(column)]
    if what == "weight" and not raw.complete and cells.dtype == object and (blank := cells == "").any():
        guesses.note(f"Gave the weight 1 to {counted(int(blank.sum()), 'edge')} without one.")
        cells = np.where(blank, "1", cells)
    if (
        what == "weight"
        and cells.dtype == object
        and marks_ties(Column("", cells))
        and (guesses.picked("weight") or raw.lists_all_pairs())
    ):
        cells = text_array(_AS_NUMBER.get(cell.lower(), cell) for cell in cells)
    values = as_numbers(cells, guesses, lambda at: raw.describe(what, at), raw.separator)
    for bad, fault in (
        (values < 0, "negative"),
        (np.isinf(values), "infinite"),
        (np.isnan(values), "not a number"),
    ):
        if bad.any():
            at = int(bad.argmax())
            raise InputError(f"{raw.describe(what, at)} is {fault} ({str(cells[at])[:40]}).")
    return values
