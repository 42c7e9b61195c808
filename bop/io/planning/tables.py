"""Plan how a table gives nodes and edges, and have it built."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import gephi, words
from bop.io.build.edges import build_edges, edge_columns
from bop.io.build.lists import LIST_SEPARATORS, build_lists, listed
from bop.io.build.matrix import build_matrix, build_rows, build_two_mode, square_part
from bop.io.checks.edges import check_edges, refuse_nodes_above_edges
from bop.io.guess import header, layout, lists, margins, matrix, rows
from bop.io.guess.described import ends_with_classes
from bop.io.guess.ends import judge_ends, lack_an_end
from bop.io.log import Log
from bop.io.plan import Verdict
from bop.io.raw import RawGraph
from bop.io.tables.delimited import read_delimited
from bop.io.tables.grid import Columns, Grid
from bop.support.phrases import examples, shown

_FIRST_ROW, _FIRST_COLUMN = "The first row holds", "The first column holds"
_NODE_NAMES = {True: "Node names", False: "Data"}
_ROW_NAMES = {True: "Row names", False: "Data"}


def read_table(grid: Grid, suffix: str, log: Log) -> RawGraph:
    if len(grid) and grid.width == 1 and any(all(mark in cell for cell in grid.cells[:, 0]) for mark in ",;"):
        log.note("Split the only column, whose cells each hold a whole row.")
        gaps = np.diff(grid.lines, prepend=0).tolist()
        text = "".join("\n" * gap + cell for gap, cell in zip(gaps, grid.cells[:, 0], strict=True))
        grid = read_delimited(text[1:], log)
    if not len(grid):
        raise InputError("The file has no edges.")
    log.show(grid.columns(None))
    table = _plan_layout(rest := log.skip(log.skip_given(grid), margins.judge_headings), suffix, log)
    plan, build = _STEPS[table]
    plan(log.skip(rest, lists.judge_title if plan is _plan_lists else margins.judge_title), log)
    raw = build(grid.without(log.plan["skip_rows"]), log.plan, log)
    check_edges(raw, rest, log)
    return raw


def read_edges(grid: Grid, log: Log) -> RawGraph:
    """A table that can only be a list of edges."""
    _plan_edges(log.skip_given(grid), log)
    raw = build_edges(grid.without(log.plan["skip_rows"]), log.plan, log)
    check_edges(raw, grid, log)
    return raw


def _plan_layout(grid: Grid, suffix: str, log: Log) -> str:
    judge = partial(_judge_layout, grid, suffix, log)
    joined = log.given("neighbours") is not None
    table = log.decide("table", "The table is", layout.LAYOUTS, (lambda: "rows") if joined else judge)
    if log.given("table") is None and (obstacle := layout.obstacle(grid)):
        log.formerly["table"] = table
        raise InputError(obstacle)
    return table


def _gephi_ends(names: Iterable[str], log: Log) -> tuple[str, str] | None:
    """The source and the target among Gephi's translated headings, if `words.find_ends` finds none."""
    return None if log.as_before or words.find_ends(names := list(names)) else gephi.ends(names)


def _judge_layout(grid: Grid, suffix: str, log: Log) -> Verdict:
    """Guess the table's layout, with three exceptions to `layout.judge_layout`.

    An ARFF table holds measurements unless it names two ends. Gephi's translated headings mean a list of
    edges. So do rows without a header that give each end's class, as 'ann red bob blue' does.
    """
    if suffix == ".arff" and grid.headed and not log.as_before:
        twins = words.find_twins(grid.cells[0])  # Unless they start a series, as v1 and v2 before v3 do
        stems = [name.rstrip("0123456789") for name in grid.cells[0]]
        has_ends = words.find_ends(grid.cells[0]) or (
            twins and stems.count(twins[0].rstrip("0123456789")) < 3
        )
        return Verdict("edges") if has_ends else Verdict("rows", note=layout.JOINED)
    verdict = layout.judge_layout(grid, suffix, may_skip=log.given("skip_rows") is None)
    if verdict.best != "matrix" and _gephi_ends(grid.cells[0], log):
        return Verdict("edges")
    may_have_classes = (
        verdict.best in ("edges", "adjacency", "sif") and suffix != ".sif" and not log.as_before
    )
    if may_have_classes and ends_with_classes(grid) and not header.judge_edge_header(grid).best:
        return Verdict("edges")
    return verdict


def plan_header(grid: Grid, log: Log, judge: Callable[[Grid], Any]) -> tuple[list[str] | None, Grid]:
    """The header, if there is one, and the rows under it."""
    headed, row_names = _plan_first_row(grid, log, judge), False
    if headed and grid.is_one_heading_short:
        row_names = log.decide(
            "row_names", _FIRST_COLUMN, _ROW_NAMES, partial(header.judge_row_names, grid, bool(log.file))
        )
    if row_names:
        log.note("The header is one cell short, so the first column holds row names, as R writes them.")
    return (log.skip(grid, margins.judge_repeats) if headed else grid).split_header(headed, row_names)


def _plan_first_row(grid: Grid, log: Log, judge: Callable[[Grid], Any]) -> bool:
    return log.decide("header", _FIRST_ROW, {True: "Column names", False: "Data"}, partial(judge, grid))


def _plan_edges(grid: Grid, log: Log) -> None:
    plan_header(grid, log, (lambda _: True) if _gephi_ends(grid.cells[0], log) else header.judge_edge_header)
    names, body, columns = edge_columns(grid.without(log.plan["skip_rows"]), log.plan, log)
    source, target = _plan_ends(columns, names, body, log)
    if not names and body.width > 3:
        _plan_classes_of_ends(body, (list(columns).index(source), list(columns).index(target)), log)
    ends, given = np.column_stack([columns[source], columns[target]]), log.given("target_column") is not None
    log.skip(
        body,
        lambda body: [
            *margins.judge_summaries(body, bool(names), lack_an_end(ends), given),
            *margins.judge_unnamed(body, ends),
            *([] if log.as_before else margins.judge_nulls(body, ends)),
        ],
    )
    refuse_nodes_above_edges(body, ends, log)


def _plan_classes_of_ends(body: Grid, ends: tuple[int, int], log: Log) -> None:
    def judge() -> list[int]:
        readings = {} if log.as_before else dict(reversed(ends_with_classes(body)))
        return [at + 1 for at in readings.get(ends, ())]

    options = {at + 1: f"column {at + 1}" for at in range(body.width) if at not in ends}
    log.decide_several(
        "attribute_columns", "Columns with the source's and the target's class", options, judge
    )


def _judge_ends(columns: Columns, names: list[str] | None, body: Grid, log: Log) -> Verdict:
    if translated := _gephi_ends(names or (), log):
        return Verdict(translated)
    usual = judge_ends(columns, row_names=bool(names and not names[0]))
    if not names and not log.as_before and (readings := ends_with_classes(body)):
        pairs = list(dict.fromkeys(tuple(list(columns)[at] for at in ends) for ends, _ in readings))
        pairs.sort(key=lambda pair: pair[0] != usual.best[0])  # The usual source stays, if classes fit it.
        return Verdict(pairs[0], pairs[1] if pairs[1:] else None)
    return usual


def _plan_ends(columns: Columns, names: list[str] | None, body: Grid, log: Log) -> tuple[str, str]:
    """Decide the source and the target column.

    If the user names only one, the other comes from the guessed pair, avoiding the column that is taken.
    """
    pair, options = (
        cache(partial(_judge_ends, columns, names, body, log)),
        {name: name for name in columns},
    )

    def guess(end: int, taken: Any) -> str:
        return pair().best[1 - end if pair().best[end].casefold() == str(taken).casefold() else end]

    source = log.decide(
        "source_column", "Source column", options, lambda: guess(0, log.given("target_column"))
    )
    target = log.decide("target_column", "Target column", options, lambda: guess(1, source))
    if source == target:
        raise InputError(f"The source and the target cannot both be the column {shown(source)}.")
    took = f"Took {shown(source)} as the source and {shown(target)} as the target"
    if (names or [source, target] != list(columns)[:2]) and not words.find_ends([source, target]):
        log.note(f"{took}.")
    if log.given("source_column") is log.given("target_column") is None and (rival := pair().rival):
        reason = f"the columns {shown(rival[0])} and {shown(rival[1])} fit as well"
        log.doubt(f"{took}, but {reason}.", source_column=rival[0], target_column=rival[1])
    return source, target


def _plan_lists(grid: Grid, log: Log) -> None:
    sif = log.plan["table"] == "sif"
    plain = sif or log.given("header") is False
    attributes = _plan_attributes(grid, log, (lambda _: []) if plain else lists.judge_attribute_columns)
    headed = _plan_first_row(
        grid.without_columns(attributes), log, (lambda _: False) if sif else lists.judge_header
    )
    names, body = grid.without_columns(attributes).split_header(headed)
    if not len(body):
        raise InputError("The file has a header but no edges.")
    log.show(body.columns(names))
    if body.width == 2:
        options: dict[Any, str] = {False: "Nothing: a cell is one node"} | LIST_SEPARATORS
        log.decide(
            "list_separator",
            "Between the neighbours in a cell",
            options,
            partial(lists.judge_list_separator, body),
        )
    log.skip(
        listed(grid, log.plan),
        partial(margins.judge_summaries, headed=False) if headed else lists.judge_lone_word,
    )
    if not sif:
        body = listed(grid.without(log.plan["skip_rows"]), log.plan)
        marks = {mark: mark for mark in sorted(set(body.cells[:, -1]) - {"", *body.cells[:, 0]})}
        log.decide_several(
            "fillers", "Marks for no neighbour", marks, partial(lists.judge_fillers, body, headed)
        )


def _plan_attributes(grid: Grid, log: Log, judge: Callable[[Grid], list[int]]) -> tuple[int, ...]:
    return log.decide_several(
        "attribute_columns", "Columns about each node", _later_columns(grid), partial(judge, grid)
    )


def _later_columns(grid: Grid) -> dict[int, str]:
    return {at: f"{at}: {cell}" for at, cell in enumerate(grid.top[1:], start=2)}


def _plan_totals(grid: Grid, log: Log, two_mode: bool) -> tuple[Grid, tuple[int, ...]]:
    judge = partial(matrix.judge_total_column, grid, two_mode)
    if totals := log.decide_several("skip_columns", "Columns to leave out", _later_columns(grid), judge):
        log.note(
            f"Left out the totals or other columns headed {examples(grid.top[at - 1] for at in totals)}."
        )
    return log.skip(grid, partial(matrix.judge_margins, two_mode=two_mode)), totals


def _plan_matrix(grid: Grid, log: Log) -> None:
    grid, totals = _plan_totals(grid, log, two_mode=False)
    square = square_part(
        grid, totals, _plan_attributes(grid, log, partial(matrix.judge_attribute_columns, totals=totals))
    )
    headed = log.decide("header", _FIRST_ROW, _NODE_NAMES, partial(matrix.judge_names_on_top, square))
    log.decide("row_names", _FIRST_COLUMN, _NODE_NAMES, partial(matrix.judge_names_in_front, square, headed))


def _plan_two_mode(grid: Grid, log: Log) -> None:
    grid, totals = _plan_totals(grid, log, two_mode=True)
    log.decide(
        "header", _FIRST_ROW, _NODE_NAMES, partial(matrix.judge_two_mode_header, grid.without_columns(totals))
    )


def _plan_rows(grid: Grid, log: Log) -> None:
    names, body = plan_header(grid, log, rows.judge_header)
    body = (
        log.skip(
            log.skip(body, margins.judge_footnotes), partial(margins.judge_summaries, headed=bool(names))
        )
        if len(body)
        else body
    )
    columns = body.columns(names)

    def judge() -> Verdict:
        verdict = rows.judge_ids(columns, unheaded=bool(names and not names[0]))
        told = log.given("row_names")  # This also settles a doubt about the first column.
        return Verdict(told and verdict.best) if verdict.doubt and told is not None else verdict

    log.decide_column("name_attribute", "Node names", columns, "The rows' numbers", judge)


_STEPS = {
    "edges": (_plan_edges, build_edges),
    "two-mode-edges": (_plan_edges, build_edges),
    "adjacency": (_plan_lists, build_lists),
    "sif": (_plan_lists, build_lists),
    "matrix": (_plan_matrix, build_matrix),
    "two-mode": (_plan_two_mode, build_two_mode),
    "rows": (_plan_rows, build_rows),
}
