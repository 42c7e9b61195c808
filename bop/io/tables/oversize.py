"""Refuse an edge list with too many edges before its cells become Python strings, which takes far longer."""

import io

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io.guards import check_table
from bop.io.guesses import Guesses
from bop.io.roles.column import examined
from bop.io.roles.weight import judge_weight
from bop.io.tables.delimited import read_delimited
from bop.io.tables.layout import read_table
from bop.support import limits

_START = 200_000  # Characters from which the layout is learnt.


def check_edge_count(text: str, guesses: Guesses) -> None:
    """Rows may repeat an edge, so distinct pairs are counted. If anything is odd, the full reading
    decides.
    """
    check_table(rows := text.count("\n"))
    if rows <= limits.MAX_EDGES:
        return
    trial = Guesses(guesses.picks)
    try:
        raw = read_table(read_delimited(text[: text.rfind("\n", 0, _START) + 1], trial), trial)
        if trial.choices["table"].value != "edges" or raw.lines is None:
            return
        names, separator = list(trial.preview), trial.choices["separator"].value
        weight = guesses.picks.get("weight", judge_weight(examined(raw.edge_data)).best)
        used = [
            trial.choices["source_column"].value,
            trial.choices["target_column"].value,
            *filter(None, [weight]),
        ]
        places = [names.index(name) for name in used]
        table = pd.read_csv(
            io.BytesIO(text.split("\n", int(raw.lines[0]) - 1)[-1].encode()),
            sep=r"\s+" if separator == " " else separator,
            header=None,
            usecols=places,
            skipinitialspace=True,
            low_memory=False,
        )
    except (InputError, ValueError):
        return
    if weight:
        table = table[pd.to_numeric(table[places[2]], errors="coerce") > 0]
    codes, nodes = pd.factorize(pd.concat([table[place] for place in places[:2]]))
    ends = codes.reshape(2, -1)
    ends = ends[:, ends[0] != ends[1]]
    if not guesses.picks.get("directed", raw.directed):
        ends = np.array([ends.min(axis=0), ends.max(axis=0)])
    pairs = np.sort(ends[0] * (len(nodes) + 1) + ends[1])
    limits.check_size(edges=int(np.count_nonzero(np.diff(pairs))) + 1)
