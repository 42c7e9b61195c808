"""The arcs of a raw graph: their direction, weights and costs."""

from functools import partial
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_numbers, is_among
from bop.io.log import Log
from bop.io.plan import Plan
from bop.io.raw import RawGraph
from bop.support.phrases import counted, examples, shown


def build_arcs(raw: RawGraph, plan: Plan, log: Log) -> dict[str, Any]:
    """The keywords of `Graph.from_arcs` for the file's edges."""
    directed = plan["directed"]
    _note_direction(raw, directed, log)
    weights, costs = _weights_and_costs(raw, plan, log)
    back = np.flatnonzero(directed & raw.two_way & (raw.sources != raw.targets))
    edges = np.concatenate([np.arange(len(weights)), back])
    return {
        "sources": np.concatenate([raw.sources, raw.targets[back]]),
        "targets": np.concatenate([raw.targets, raw.sources[back]]),
        "weights": weights[edges],
        "costs": None if costs is None else costs[edges],
        "directed": directed,
    }


def _note_direction(raw: RawGraph, directed: bool, log: Log) -> None:
    if directed and raw.directed:
        log.note("Read as directed, since the file says so or its matrix is not symmetric.")
        if mixed := int(np.sum(raw.two_way)):
            log.note(f"Read {counted(mixed, 'undirected edge')} as an arc each way.")
    elif raw.directed:
        log.note("Read as undirected, although the file is directed.")
    elif raw.directed is None and not directed:
        log.note("Read as undirected, since the file does not say otherwise.")


def _weights_and_costs(raw: RawGraph, plan: Plan, log: Log) -> tuple[np.ndarray, np.ndarray | None]:
    weight, cost = plan.get("weight"), plan.get("cost")
    if weight and weight != "weight":
        log.note(f"Took the weights from {shown(weight)}.")
    if unused := [name for name in raw.filled_edge_data if name not in (weight, cost, *raw.of_ends)]:
        log.note(f"{'Did' if weight else 'Gave every edge the weight 1 and did'} not use {examples(unused)}.")
    weights = (
        _numbers(raw, _weight_cells(raw, weight, log), "weight", log) if weight else np.ones(len(raw.sources))
    )
    if plan.get("weights_are_costs"):
        if cost:
            raise InputError(f"The costs can be the weights or the column {shown(cost)}, but not both.")
        return _affinities(raw, weights, log), weights
    if not cost:
        return weights, None
    log.note(f"Took the costs from {shown(cost)}.")
    costs = _numbers(raw, raw.edge_data[cost], "cost", log)
    if (free := (costs == 0) & (weights > 0) & (raw.sources != raw.targets)).any():
        raise raw.fault("cost", int(free.argmax()), "is 0, but must be above it", {"cost": False})
    return weights, costs


def _affinities(raw: RawGraph, costs: np.ndarray, log: Log) -> np.ndarray:
    log.note("Read the weights as costs: an edge's affinity is 1 / cost.")
    if zeros := int(((costs == 0) & (raw.sources != raw.targets)).sum()):
        log.doubt(f"Dropped {counted(zeros, 'edge')} of cost 0; a cost must be above it.")
    with np.errstate(over="ignore"):
        return np.divide(1, costs, out=np.zeros_like(costs), where=costs > 0)


def _weight_cells(raw: RawGraph, name: str, log: Log) -> np.ndarray:
    """The cells of the weight column, ready to be read as numbers.

    An empty one becomes 1, except in a table, where every edge needs a weight. If the plan says that the
    weights are ticks, yes becomes 1, and no or an empty cell 0.
    """
    cells = raw.edge_data[name]
    if not raw.complete and cells.dtype == object and (blank := cells == "").any():
        log.note(f"Gave the weight 1 to {counted(int(blank.sum()), 'edge')} without one.")
        cells = np.where(blank, "1", cells)
    if log.plan.get("weights_are_ticks"):
        cells = np.select([is_among(cells, words.YES), is_among(cells, words.NO)], ["1", "0"], cells)
    return cells


def _numbers(raw: RawGraph, cells: np.ndarray, what: str, log: Log) -> np.ndarray:
    fault = partial(raw.fault, what, remedy={what: False})
    values = as_numbers(cells, log, fault, raw.separator)
    for bad, said in (
        (values < 0, "negative"),
        (np.isinf(values), "infinite"),
        (np.isnan(values), "not a number"),
    ):
        if bad.any():
            raise fault(at := int(bad.argmax()), f"is {said} ({cells[at]!s:.40})")
    return values
