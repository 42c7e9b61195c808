"""Plan which of the nodes' attributes say where to draw them, and place the nodes."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from bop.graph import Graph
from bop.graph.places import completed, projected
from bop.io import words
from bop.io.cells import as_number
from bop.io.log import Log
from bop.io.tables.grid import Columns
from bop.support.phrases import counted, examples, in_words, shown

_AXIS = "{0}|pos{0}|{0}pos|{0}coord|coord{0}|{0}coordinate|position{0}"
_LONGITUDE = r"lon|lng|long|longitude|longitud|längengrad|lengtegraad"
_LATITUDE = r"lat|latitude|latitud|breitengrad|breedtegraad"
_POINT = "pos|position|coords|coordinates"
_PAIR = re.compile(r"[(\[]?\s*([^\s,|;()\[\]]+)[\s,|;]+([^\s,|;()\[\]!]+)(?:[\s,|;]+[^\s,|;]+)?\s*[)\]!]?")
_DOWNWARD, _MAP = ", with y downward", ", as a map"
_FARTHEST = 1e100
_MOST = 0.5  # Coordinates are used unasked if more than this share of the nodes have them.


@dataclass(frozen=True)
class Coordinates:
    """`points` has a row for each node, with NaN if it has none. `manner` is how the `columns` were read."""

    columns: tuple[str, ...]
    points: np.ndarray
    manner: str = ""

    @property
    def name(self) -> str:
        """Its value of the keyword `positions`."""
        return ",".join(self.columns) + (" downward" if self.manner == _DOWNWARD else "")

    @property
    def caption(self) -> str:
        return in_words([shown(name) for name in self.columns]) + self.manner

    @property
    def lacking(self) -> np.ndarray:
        return np.asarray(np.isnan(self.points).any(axis=1))


def coordinates_in(columns: Columns) -> list[Coordinates]:
    """Every way to place the nodes by these columns of text, the likeliest first."""
    found = []
    x, y = (words.find(_AXIS.format(axis), columns) for axis in "xy")
    if x and y:
        found.append(Coordinates((x, y), np.column_stack([_numbers(columns[x]), _numbers(columns[y])])))
    if point := words.find(_POINT, columns):
        pairs = [each.groups() if (each := _PAIR.fullmatch(cell)) else ("", "") for cell in columns[point]]
        found.append(Coordinates((point,), _numbers(np.array(pairs, dtype=object).ravel()).reshape(-1, 2)))
    east, north = (_heading(each, columns) for each in (_LONGITUDE, _LATITUDE))
    if east and north and _go_together(east, north):
        degrees = np.column_stack([_numbers(columns[east]), _numbers(columns[north])])
        degrees[~(abs(degrees) <= (360, 90)).all(axis=1)] = np.nan  # Such as −999 for unknown
        if not np.isnan(degrees).all():
            found.append(Coordinates((east, north), projected(*degrees.T), _MAP))
    return [
        each for each in found if not each.lacking.all() and np.ptp(each.points[~each.lacking], axis=0).any()
    ]


def may_be_coordinate(name: str) -> bool:
    """Whether an attribute's name is that of a coordinate, such as 'x', 'pos' or 'stop_lat'."""
    axes = "|".join(_AXIS.format(axis) for axis in "xy")
    return words.is_one_of(f"{axes}|{_POINT}", name) or words.says(f"{_LONGITUDE}|{_LATITUDE}", name)


def coordinate_columns(columns: Columns) -> set[str]:
    return {name for each in coordinates_in(columns) for name in each.columns}


def with_positions(
    graph: Graph,
    columns: Columns,
    of_classes: Collection[str],
    log: Log,
    y_downward: bool = False,
    of_ends: Collection[str] = (),
) -> Graph:
    """Give the graph positions from any coordinates among `columns`, which have a cell for each node.

    The columns `of_classes` are never used, so that the picture cannot give the classes away. Those
    `of_ends` were gathered from the edges, as 'x' is from 'x1' and 'x2'.
    """
    found = coordinates_in({name: cells for name, cells in columns.items() if name not in of_classes})
    if not found and not log.given("positions"):
        return graph
    offered: dict[str, Coordinates] = {}
    for each in found:
        flipped = [] if each.manner else [replace(each, points=each.points * (1, -1), manner=_DOWNWARD)]
        ways = [*flipped, each] if y_downward and not log.as_before else [each, *flipped]
        offered |= {way.name: way for way in ways}

    def judge() -> str | bool:
        if log.as_before:
            return _as_before(offered, of_ends)
        if usable := [name for name, each in offered.items() if each.lacking.mean() < _MOST]:
            return usable[0]
        few = counted(int((~found[0].lacking).sum()), "node")
        log.note(f"Used our own layout, since only {few} can be placed by {examples(found[0].columns)}.")
        return False

    options = {name: f"From {each.caption}" for name, each in offered.items()} | {False: "Our layout"}
    if not (chosen := offered.get(log.decide("positions", "Positions", options, judge))):
        return graph
    log.note(f"Took the positions from {chosen.caption}.")
    if len(lacking := graph.nodes[chosen.lacking]):
        log.note(
            f"Placed {counted(len(lacking), 'node')} without coordinates beside their neighbours or, if they "
            f"have none, under the rest: {examples(lacking.tolist())}."
        )
    return graph.but(positions=completed(chosen.points, graph.adjacency), to_scale=True)


def _as_before(offered: dict[str, Coordinates], of_ends: Collection[str]) -> str | bool:
    """Until release 1.3.0, only the nodes' own x and y counted, and only if every node had them."""
    first = next(iter(offered.values()))
    is_plain = len(first.columns) == 2 and words.is_one_of("x|posx|xpos", first.columns[0])
    return is_plain and first.columns[0] not in of_ends and not first.lacking.any() and first.name


def _heading(vocabulary: str, columns: Columns) -> str | None:
    """A name such as 'lat', or else one such as 'stop_lat'."""
    longer = (name for name in columns if words.says(vocabulary, name))
    return words.find(vocabulary, columns) or next(longer, None)


def _go_together(east: str, north: str) -> bool:
    """Short forms must stand among the same words, as in 'stop_lon' and 'stop_lat' but not 'long_term'."""
    rests = [
        [word for word in words.parts(name) if not re.fullmatch(f"{_LONGITUDE}|{_LATITUDE}", word)]
        for name in (east, north)
    ]
    is_spelt_out = not words.says("lon|lng|long", east) and not words.says("lat", north)
    return east != north and (rests[0] == rests[1] or is_spelt_out)


def _numbers(cells: np.ndarray) -> np.ndarray:
    """NaN for a cell that is no number. A coordinate has no thousands, so a comma marks its decimals."""
    try:
        values = cells.astype(float)
    except ValueError:
        plain = (cell.replace(",", ".") for cell in cells)
        values = np.array([as_number(cell, ".") for cell in plain], dtype=float)
    return np.where(abs(values) < _FARTHEST, values, np.nan)
