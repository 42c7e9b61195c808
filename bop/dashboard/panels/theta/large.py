"""What Range of θ says and offers on a graph that is too large for the exact method."""

import shlex
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import session
from bop.evaluation.standing import can_score
from bop.evaluation.stepwise import StepwiseSweep
from bop.support.phrases import counted, file_name, number
from bop.viewer.study import Study
from bop.work import archive

_COMMAND_RUNS = 3


def say_what_is_used(study: Study, steps: StepwiseSweep, values: Sequence[float]) -> None:
    """And offer the slow parts that have not been asked for."""
    st.caption(
        f"This judges all {len(study.graph):,} nodes, by the large-graph estimate. To save time it uses "
        f"{counted(len(values), 'value')} of {parts.plain(study.chosen.symbol)} and "
        f"{counted(steps.many.runs, 'draw')}."
    )
    scored = can_score(study.graph, study.revealed)
    offers = {
        "baselines": "Add the baselines" if scored and steps.rivals else "",
        "map": "Add the map of rates" if scored and len(steps.all_rates) > 1 else "",
        "betweenness": "Add betweenness" if study.uses_paths else "",
    }
    with st.container(horizontal=True, gap="xsmall"):
        for extra, label in offers.items():
            if label and extra not in steps.asked:
                st.button(label, on_click=steps.ask, args=(extra,))


def give_the_command(study: Study, values: Sequence[float]) -> None:
    """The work file stands for any graph, with its reading and its hand labels."""
    work, link = session.desk().piece().work, replace(study.settings, around=None).link()
    name = (file_name(work.title.rsplit(".", 1)[0]) or "graph") + archive.SUFFIX
    st.info(
        f"With {len(study.graph):,} nodes and {study.graph.edge_count:,} edges, going through "
        f"{parts.plain(study.chosen.symbol)} takes too long for a page. Save the graph, and run this instead:"
    )
    words = ["bop", "sweep", f"./{name}", "--method", study.method, "--values", *map(number, values)]
    words += ["--rates", f"{(study.rate or 100) / 100:g}", "--runs", str(_COMMAND_RUNS), "-o", "sweep.csv"]
    st.code(shlex.join(words), "sh", wrap_lines=True)
    if study.wrong:
        st.caption("The command flips no labels.")
    parts.file(f"Save {parts.plain(name)}", lambda: archive.pack(work, link), name, type="primary")
