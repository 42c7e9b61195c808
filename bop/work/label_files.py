"""A label file: which of two files it is, and which choices about it outlast an update."""

from dataclasses import replace

import numpy as np

from bop.io import words
from bop.io.read import LabelOptions, ReadError, Reading
from bop.work.model import DRAFT, File, Source
from bop.work.reading import read

_LEAVES_FOR_A_CLASS = 4
_ABOUT_LABELS = LabelOptions.__annotations__.keys()


def with_labels_of(source: Source, other: Source) -> Source:
    """The source with the other's label file, or none, and with the other's choices on how to read that."""
    owners = {"graph": source, "labels": other}
    files = {role: each.files[role] for role, each in owners.items() if role in each.files}
    options = {key: each for key, each in source.options.items() if key not in _ABOUT_LABELS}
    options |= {key: each for key, each in other.options.items() if key in _ABOUT_LABELS}
    return replace(source, files=files, options=options)


def with_label_file(source: Source, file: File, like: Source) -> Source:
    """The source with this label file, read like that of `like` if it still has all of that one's columns."""
    afresh, former = with_labels_of(source, Source(DRAFT, {"labels": file})), like.files.get("labels")
    choices = {key: each for key, each in like.options.items() if key in _ABOUT_LABELS}
    if former is None or not choices:
        return afresh
    if former.content == file.content:
        return replace(afresh, options=afresh.options | choices)
    choices.pop("label_skip_rows", None)  # Lines move.
    if _is_utf8(file):  # Nearly any file can be read in a code page, though wrongly.
        choices.pop("label_encoding", None)
    columns = set(read(like).node_preview)
    # A file that was saved anew may have its columns in another layout.
    for kept in (choices, {key: each for key, each in choices.items() if not key.startswith("label_")}):
        alike = replace(afresh, options=afresh.options | kept)
        if isinstance(outcome := read(alike), Reading) and columns <= set(outcome.node_preview):
            return alike
    return afresh


def _is_utf8(file: File) -> bool:
    return b"\0" not in file.content and file.content.decode(errors="ignore").encode() == file.content


def graph_and_labels(one: File, other: File) -> tuple[File, File]:
    """The two files in their likelier roles, whichever of them came first."""

    def merit(pair: tuple[File, File]) -> tuple:
        graph, labels = pair
        both = read(Source(DRAFT, {"graph": graph, "labels": labels}))
        classes = len(both.graph.classes) if isinstance(both, Reading) else 0
        alone = read(Source(DRAFT, {"graph": graph}))
        # Edges that are misread as labels give many classes. The digest only settles a complete tie.
        is_graph = isinstance(alone, Reading) and not looks_like_labels(alone)
        return is_graph, classes > 0, -classes, len(graph.content), graph.digest

    return max((one, other), (other, one), key=merit)


def looks_like_labels(outcome: Reading | ReadError) -> bool:
    """Whether the graph is a separate star for each class, as rows of node and class are if read as edges."""
    if isinstance(outcome, ReadError) or outcome.graph.classes or words.find_ends(list(outcome.preview)):
        return False
    ties = (outcome.graph.adjacency + outcome.graph.adjacency.T).tocoo()
    degrees = np.bincount(ties.row)
    # Numbered classes, from 0 or 1, are nodes as well. Their own rows then join the stars.
    centres = set(outcome.graph.nodes[np.flatnonzero(degrees > 2)])
    numbers = ({str(first + at) for at in range(len(centres))} for first in (0, 1))
    if centres in numbers and 1 < len(centres) <= (degrees == 1).sum() / _LEAVES_FOR_A_CLASS:
        return bool(((degrees == 1) | (degrees > 2)).all() and outcome.graph.edge_count <= len(degrees))
    are_stars = (np.minimum(degrees[ties.row], degrees[ties.col]) == 1).all()
    return bool(ties.nnz and are_stars and outcome.graph.components.max() > 0)
