"""The panel for the selected nodes: why a node has its class, and labelling by hand."""

import html
from typing import Any

import streamlit as st

import bop
from bop.classification.explain import Explanation
from bop.classifiers.registry import PLUS
from bop.dashboard import live, picture, reasons
from bop.dashboard.panels import selection
from bop.dashboard.panels.controls import Study, offer_subgraph
from bop.dashboard.panels.explore import labelling
from bop.dashboard.state import settings
from bop.figures import paint
from bop.support.phrases import counted


def explanation(study: Study) -> Explanation | None:
    """Of the selected node, if there is just one and the exact method applies."""
    node = selection.single(study.graph)
    if node is None or study.result is None or study.large or settings.get("colour") == PLUS:
        return None
    return bop.explain(
        study.graph, study.graph.nodes[node], study.revealed, study.theta, paths=len(reasons.PATH_COLOURS)
    )


def path_lines(study: Study, why: Explanation | None) -> list[dict[str, Any]]:
    paths = [] if why is None else why.paths["path"]
    scene = picture.scene(study)
    lines = [
        paint.line(scene, study.graph, path, reasons.PATH_COLOURS[i], 5 - i, (0, 0.012, -0.012)[i])
        for i, path in enumerate(paths)
    ]
    return lines[::-1]


def show(study: Study, why: Explanation | None) -> None:
    graph, nodes = study.graph, selection.selected(study.graph)
    if not nodes:
        return
    with st.container(border=True, key="panel"):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = graph.nodes[nodes[0]] if len(nodes) == 1 else counted(len(nodes), "node")
            st.html(f'<b style="font-size:1.15rem;overflow-wrap:anywhere">{html.escape(str(title))}</b>')
            if len(nodes) == 1 and study.result is not None:
                ours = settings.get("colour") == PLUS
                st.button(
                    "Ask BoP" if ours else "Ask BoP+",
                    type="tertiary",
                    help="Explains and colours by the paper's BoP, or by our BoP+.",
                    on_click=settings.put,
                    kwargs={"colour": "predicted" if ours else PLUS},
                )
            st.button(
                "Close", type="tertiary", icon=":material/close:", on_click=selection.select, args=(graph, [])
            )
        labelling.controls(study, nodes)
        if len(nodes) == 1 and study.result is not None and settings.get("colour") == PLUS:
            result = bop.classify(graph, study.revealed, PLUS)
            st.html(live.part("", reasons.of_plus(study, result, nodes[0]), study.theta, study.rate))
        elif len(nodes) == 1 and study.result is not None:
            evidence = "" if why is None else reasons.evidence(study, why)
            verdict = reasons.verdict(study, study.result, nodes[0])
            st.html(live.part("", verdict + evidence, study.theta, study.rate))
            if study.large:
                offer_subgraph(study, "Showing the paths behind a class")
