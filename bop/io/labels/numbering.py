"""Labels that call their nodes otherwise than the graph: from 0 and not from 1, or in another spelling."""

import re
import unicodedata

import numpy as np

from bop.io.cells import text_array
from bop.io.guesses import Guesses
from bop.support.phrases import counted, shown

OFFSETS = {0: "As in the graph", -1: "One higher than the graph's", 1: "One lower than the graph's"}


def whole_numbers(cells: np.ndarray) -> set[int] | None:
    """The numbers, if every cell is one in its plain form. 007 is a name."""
    plain = all(
        cell.isascii() and cell.isdecimal() and len(cell) < 10 and cell == str(int(cell)) for cell in cells
    )
    return set(map(int, cells)) if plain and len(cells) else None


def renumbered(typed: np.ndarray, names: np.ndarray, ordered: bool, guesses: Guesses) -> np.ndarray:
    """A label file's nodes in the graph's numbering. `ordered` says that the graph's file listed all its
    nodes.

    A shift shows only at the ends of the range. It is taken if it gives every node a row, or if the graph
    cannot have the node that is left over; and otherwise it is only offered.
    """
    labelled, nodes = whole_numbers(typed), whole_numbers(names)
    if labelled is None or nodes is None:
        return typed
    offset = 0
    if min(nodes) == 0 < min(labelled) and max(labelled) > max(nodes):
        offset = -1
    elif min(labelled) == 0 < min(nodes) and max(nodes) > max(labelled):
        offset = 1
    moved = {number + offset for number in labelled}
    if not (moved <= nodes or moved >= nodes):
        offset = 0
    if not offset and guesses.picked("label_offset") is None:
        return typed
    sure = ordered and offset == 1 and moved <= nodes
    taken = guesses.choose(
        "label_offset", "The label file's node numbers are", offset * (sure or moved >= nodes), OFFSETS
    )
    own, graphs = ("0", "1") if (taken or offset) == 1 else ("1", "0")
    if taken:
        said = (
            f"Its nodes are numbered from {own} and the graph's from {graphs}, so its {own} is the node "
            f"'{graphs}'."
        )
        guesses.note(said)
        if not sure:
            guesses.doubt(said, label_offset=0)
    else:
        said = (
            f"Took its node numbers as they are, but they may count from {own} and the graph's from {graphs}."
        )
        guesses.doubt(said, label_offset=offset)
    return text_array(str(int(cell) + taken) for cell in typed)


def doubt_respelt(strangers: np.ndarray, unlisted: np.ndarray, guesses: Guesses) -> None:
    """Warn if rows that match no node are spelt much like nodes that have no row."""
    nodes = {_bare(name): name for name in unlisted} if len(strangers) else {}
    if twins := [(name, nodes[bare]) for name in strangers if (bare := _bare(name)) and bare in nodes]:
        guesses.doubt(
            f"Found {counted(len(twins), 'name')} that the graph spells otherwise, such as "
            f"{shown(twins[0][0])} for {shown(twins[0][1])}, and kept them apart. Spell them alike."
        )


def _bare(name: str) -> str:
    """Without case, accents, punctuation and leading zeros."""
    plain = re.sub(r"(?<!\d)0+(?=\d)|(?<=\d)\.0+$", "", unicodedata.normalize("NFKD", name).casefold())
    return re.sub(r"[\u0300-\u036f]|(?<=\D)[\s_.,'’-]|[\s_.,'’](?!\d)", "", plain)
