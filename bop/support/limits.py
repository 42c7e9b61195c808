"""The sizes that the product accepts."""

from bop.errors import InputError

MAX_NODES = 200_000
MAX_EDGES = 2_000_000
MAX_CLASSES = 200
MAX_FEATURES = 20_000
MAX_FEATURE_VALUES = 50_000_000
MAX_CATEGORIES = 200
"""Of a feature that is text, this many of the commonest values count."""

MAX_KEPT_ATTRIBUTES = 5_000_000
"""A graph keeps its nodes' attributes, for exports, up to this many cells."""

EXACT_NODES = 5_000
"""Up to here results are exact by default; above, they are estimated without an n × n matrix."""

MAX_EXACT_NODES = 15_000
"""The most for which `exact=True` is honoured: one n × n matrix is then 1.8 GB."""

MAX_CRITICALITY_NODES = 3_000
"""Criticality has no estimate, and its time is cubic."""

MAX_EDITED_NODES = 1_000
"""The most that can be edited by hand in the picture, which follows each edit."""

MAX_LESSON_BYTES = 500_000
MAX_STEPS = 300
MAX_VIEWS = 600
MAX_IMAGES = 100
MAX_IMAGE_BYTES = 20_000_000
"""Of a lesson: its text, its steps, its links to the dashboard, and all its images together."""


def check_size(nodes: int = 0, edges: int = 0, classes: int = 0) -> None:
    """Refuse counts past the stated limits."""
    for count, limit, what in (
        (nodes, MAX_NODES, "nodes"),
        (edges, MAX_EDGES, "edges"),
        (classes, MAX_CLASSES, "classes"),
    ):
        if count > limit:
            raise InputError(f"The graph has {count:,} {what}; the limit is {limit:,}.")


def check_features(columns: int, values: int) -> None:
    """Refuse features past the stated limits. The zeros of a sparse matrix are no values."""
    for count, limit, what in ((columns, MAX_FEATURES, "columns"), (values, MAX_FEATURE_VALUES, "values")):
        if count > limit:
            raise InputError(f"The features have {count:,} {what}; the limit is {limit:,}.")


def use_exact(nodes: int, exact: bool | None) -> bool:
    """Settle the `exact` keyword: left out, the size of the graph decides."""
    if exact and nodes > MAX_EXACT_NODES:
        raise InputError(
            f"The exact method takes up to {MAX_EXACT_NODES:,} nodes and this graph has {nodes:,}. "
            "Use the estimate, or a subgraph."
        )
    return nodes <= EXACT_NODES if exact is None else bool(exact)
