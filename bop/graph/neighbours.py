"""Join each row of a table to the rows that are most like it."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError, whole_number
from bop.graph.encoding import ColumnsByKind, condensed, unread_amounts, unusable
from bop.graph.nearest import nearest
from bop.graph.scales import Scale, are_components
from bop.support.doubts import Doubt, DoubtKind
from bop.support.limits import check_size
from bop.support.phrases import counted, examples, shown
from bop.support.progress import part

DEFAULT_NEIGHBOURS = 10
METRICS = ("euclidean", "cosine")

_SAMPLE = 1000  # Rows on which a column's relation to the others is judged.
_FEWEST_ROWS = 50  # With fewer, even a strong relation may not show.
_WITNESSES = 5  # Nearest rows whose category is compared with a row's own.
# Bounds on the chance that two random rows share a category, which is 1/k for k even categories. The first
# lies between its values for five categories and four, and the second between those for three and two.
_MANY_CATEGORIES, _FEW_CATEGORIES = 0.22, 0.4
_BEYOND_CHANCE = 5  # Standard errors; more than usual, since neighbours' pairs are not independent.


def neighbour_pairs(
    table: pd.DataFrame,
    count: int,
    notes: list[str],
    doubts: list[Doubt] | None = None,
    *,
    scale: bool = True,
    metric: str = "euclidean",
) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of each edge, once. A row in which every value is missing gets none.

    What was guessed is added to `doubts`, or to `notes` if there is no such list.
    """
    count = whole_number(count, "The number of neighbours", 1)
    if not isinstance(scale, bool | np.bool_):
        raise InputError(f"scale must be True or False, not {shown(scale)}.")
    if not isinstance(metric, str) or metric not in METRICS:
        raise InputError(f"metric must be 'euclidean' or 'cosine', not {shown(metric)}.")
    rows = np.flatnonzero(table.notna().any(axis=1))
    check_size(nodes=len(table), edges=len(rows) * min(count, len(rows)) // 2)
    # Only its name can tell a row from its copies. Their order in the table might follow the classes.
    rows = rows[np.argsort(pd.util.hash_array(np.array([ascii(name) for name in table.index[rows]], object)))]
    matrix, guessed, remarks = _measured(table, rows, bool(scale))
    if empty := len(table) - len(rows):
        remarks.append(f"Left {counted(empty, 'row')} without edges, since every value is missing.")
    if metric == "cosine" and (zero := np.diff(matrix.indptr) == 0).any():
        remarks.append(f"Left {counted(zero.sum(), 'row')} without edges, since zeros have no direction.")
        matrix, rows = matrix[~zero], rows[~zero]
    points = _points(matrix, metric) if matrix.nnz else np.zeros((1, 1))
    first, point_of = _first_copies(points)
    if len(first) < 2:
        raise InputError("No column tells the rows apart, so no row is nearer to one than to another.")
    count = min(count, len(rows) - 1)
    with part(0, 1, "Finding each row's nearest"):
        near = nearest(points[first], min(count, len(first) - 1))
    how = ("on one scale" if scale else "as given") + (", by the cosine" if metric == "cosine" else "")
    notes += [
        f"Joined each row to its {count:,} nearest, with {counted(table.shape[1], 'column')} {how}.",
        *remarks,
    ]
    if doubts is None:
        notes += guessed
    else:
        doubts += [Doubt(each, kind=DoubtKind.READING) for each in guessed]
    ends = rows[_links(point_of, near, count)]
    return np.divmod(np.unique(ends.min(axis=0) * len(table) + ends.max(axis=0)), len(table))


def _measured(
    table: pd.DataFrame, rows: np.ndarray, equalise: bool
) -> tuple[sparse.csr_array, list[str], list[str]]:
    """Encode these rows as the points between which distances are measured.

    Returns their coordinates, then sentences on what was guessed, then sentences on what else was done.
    """
    if not len(rows):
        return sparse.csr_array((0, 1)), [], []
    columns = ColumnsByKind.of(table)
    scale, units = columns.scales(equalise)
    matrix = columns.matrix(scale, units)[rows]
    guessed, remarks = list(_guesses(table, columns, scale)), []
    if far := [name for name, out in zip(columns.names, scale.far_out(columns.numbers), strict=True) if out]:
        remarks.append(f"Scaled {examples(far)} without the values that lie far from all the rest.")
    if equalise and are_components(columns.numbers):
        remarks.append(
            "The columns look like principal components, whose noise grows on one scale. "
            "bop.neighbour_graph(table, scale=False) keeps their own sizes."
        )
    alike = _unrelated(columns, matrix)
    if few := [name for name, share in alike.items() if share >= _MANY_CATEGORIES]:
        guessed.append(
            f"The categories of {examples(few)} are unrelated to the other columns, and may split the graph. "
            "Leave out a column that does not matter."
        )
    if unrelated := [name for name in alike if name not in few]:
        guessed.append(
            f"Left {examples(unrelated)} out of the distances: its many categories are unrelated to the "
            "other columns, and would split the graph. If it matters, give it as columns of 0 and 1."
        )
        kept = [each for each in columns.flags if each[0] not in unrelated]
        matrix = replace(columns, flags=kept).matrix(scale, units)[rows]
    return matrix, guessed, remarks


def _guesses(table: pd.DataFrame, columns: ColumnsByKind, scale: Scale) -> Iterator[str]:
    yield from columns.marks_for_missing(scale)
    numbers = set(columns.names)
    for name, column in table.select_dtypes(exclude=["number", "bool"]).items():
        if (name in numbers or unusable(column.to_frame())) and (odd := unread_amounts(column)):
            outcome = "those cells count as missing" if name in numbers else "it counts as text"
            yield (
                f"The column {shown(name)} holds amounts, but {examples(odd)} cannot be read in the unit of "
                f"the rest, so {outcome}. Give them all as numbers in one unit."
            )


def _unrelated(columns: ColumnsByKind, matrix: sparse.csr_array) -> dict[Hashable, float]:
    """Find the columns of categories that have nothing to do with the other columns.

    Such a column would split the graph into an island for each category, since a difference of category
    outweighs the distance between near rows. It shows when rows that are nearest by the other columns share
    its category no more often than chance. Returns that chance under each such column's name.
    """
    start = matrix.shape[1] - sum(flags.shape[1] for _, flags in columns.flags)
    if not columns.flags or not matrix[:, :start].nnz:
        return {}
    sample = matrix[_first_copies(condensed(matrix))[0][:_SAMPLE]]
    if (size := sample.shape[0]) < _FEWEST_ROWS:
        return {}
    unit = 1 / max(abs(sample).max(), 1)
    points = condensed(sample * unit)
    points -= points.mean(axis=0)
    products, found = points @ points.T, {}
    distances = products.diagonal()[:, None] + products.diagonal() - 2 * products
    np.fill_diagonal(distances, np.inf)
    for name, flags in columns.flags:
        own, start = sample[:, start : start + flags.shape[1]], start + flags.shape[1]
        same = (own @ own.T).toarray()
        chance = (same.sum() - same.trace()) / (size * (size - 1))
        if not 0 < chance < _FEW_CATEGORIES or 2 * own.nnz < size:
            continue
        others = distances - unit**2 * (same.diagonal() - 2 * same)
        agree = np.take_along_axis(same, np.argpartition(others, _WITNESSES)[:, :_WITNESSES], axis=1)
        if agree.mean() - chance < _BEYOND_CHANCE * np.sqrt(chance * (1 - chance) / agree.size):
            found[name] = chance
    return found


def _points(matrix: sparse.csr_array, metric: str) -> np.ndarray:
    """The rows as points on which a Euclidean search finds the nearest by `metric`.

    They are rescaled so that their squares cannot overflow.
    """
    points = condensed(matrix)
    if metric == "euclidean":
        points = np.ldexp(points, -np.frexp(abs(points).max())[1])
        return points - np.median(points, axis=0)  # Far from the origin, products lose the differences.
    points /= np.maximum(abs(points).max(axis=1, keepdims=True), 1e-300)
    # Rows that are multiples of each other have one direction; rounding makes them exactly equal.
    return (points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1)).round(12)


def _first_copies(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Group identical rows. Returns the first row of each group, and the number of each row's group.

    The groups are ordered by their values, so the order of the rows does not matter.
    """
    cells = np.ascontiguousarray(points + 0.0)  # The sum turns −0 into 0.
    rows = cells.view(np.dtype((np.void, cells.itemsize * cells.shape[1]))).ravel()
    return np.unique(rows, return_index=True, return_inverse=True)[1:]


def _links(point_of: np.ndarray, near: np.ndarray, count: int) -> np.ndarray:
    """Turn the neighbours of distinct points into links between rows, as a 2 × links array of ends.

    Identical rows are copies of one point: `point_of` gives each row's point, and `near` each point's
    nearest. A row links to its own copies first, and then to one copy of each nearest point, until it has
    `count` links. Every link of a point is also given to one of its copies, so that many copies never form an
    island.
    """
    by_point, copies = np.argsort(point_of, kind="stable"), np.bincount(point_of)
    starts, point = np.cumsum(copies) - copies, point_of[by_point]
    turn, own = (np.arange(len(point)) - starts[point])[:, None], copies[point][:, None]
    row, step = np.nonzero(np.arange(count) < own - 1)
    inside = row, starts[point[row]] + (turn[row, 0] + step + 1) % own[row, 0]
    ranks = np.arange(near.shape[1])
    row, rank = np.nonzero((ranks <= count - own) | (ranks % own == turn))
    other = near[point[row], rank]
    outside = row, starts[other] + row % copies[other]
    return by_point[np.hstack([inside, outside])]
