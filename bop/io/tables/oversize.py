"""Refuse an edge list with too many edges before its cells become Python strings, which takes far longer."""

import io

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io.guards import check_table
from bop.io.log import Log
from bop.io.planning.roles import plan_edge_roles
from bop.io.planning.tables import read_table
from bop.io.tables.delimited import read_delimited
from bop.support import limits

_START = 200_000  # Characters from which the plan is made.


def check_edge_count(text: str, log: Log) -> None:
    """Rows may repeat an edge, so distinct pairs are counted. The full reading decides odd cases."""
    check_table(rows := text.count("\n"))
    if rows <= limits.MAX_EDGES:
        return
    trial = Log(log.keywords)
    try:
        raw = read_table(read_delimited(text[: text.rfind("\n", 0, _START) + 1], trial), "", trial)
        plan_edge_roles(raw, trial)
        if (plan := trial.plan)["table"] != "edges" or raw.lines is None:
            return
        used = filter(None, map(plan.get, ("source_column", "target_column", "weight")))
        places = list(map(list(trial.previews["edges"]).index, used))
        table = pd.read_csv(
            io.BytesIO(text.split("\n", int(raw.lines[0]) - 1)[-1].encode()),
            sep=r"\s+" if plan["separator"] == " " else plan["separator"],
            header=None,
            usecols=places,
            skipinitialspace=True,
            low_memory=False,
        )
    except (InputError, ValueError):
        return
    if plan.get("weight"):
        table = table[pd.to_numeric(table[places[2]], errors="coerce") > 0]
    codes, nodes = pd.factorize(pd.concat([table[place] for place in places[:2]]))
    ends = codes.reshape(2, -1)
    ends = ends[:, ends[0] != ends[1]]
    if not plan["directed"]:
        ends = np.array([ends.min(axis=0), ends.max(axis=0)])
    pairs = np.sort(ends[0] * (len(nodes) + 1) + ends[1])
    limits.check_size(edges=int(np.count_nonzero(np.diff(pairs))) + 1)
