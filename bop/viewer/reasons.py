"""Why a node has its class, as HTML. Every name is escaped."""

import math
from html import escape
from typing import Any

import pandas as pd

import bop
from bop.classification.explain import Explanation
from bop.classification.result import Result
from bop.classifiers.registry import PLUS
from bop.figures import paint
from bop.figures.scales import amount
from bop.figures.style import colour
from bop.viewer.study import Study

PATH_COLOURS = ("#7B5CE0", "#E0457B", "#8C9096")
_SHOWN = 4


def of_node(study: Study) -> tuple[str, list[dict[str, Any]]]:
    """The reasons for the selected node's class, and the lines of the paths that they name."""
    graph, node = study.graph, study.node
    if node is None or study.result is None:
        return "", []
    if study.settings.colour == PLUS:
        return _of_plus(study, bop.classify(graph, study.revealed, PLUS), node), []
    if study.large:
        return _verdict(study, study.result, node), []
    why = bop.explain(graph, graph.nodes[node], study.revealed, study.theta, paths=len(PATH_COLOURS))
    lines = [
        paint.line(study.scene, graph, path, PATH_COLOURS[i], 5 - i, (0, 0.012, -0.012)[i])
        for i, path in enumerate(why.paths["path"])
    ]
    return _verdict(study, study.result, node) + _evidence(study, why), lines[::-1]


def _verdict(study: Study, result: Result, node: int) -> str:
    """The node's class, whether that is right, and its largest shares."""
    label, truth = result.labels.iloc[node], study.graph.labels.iloc[node]
    ours = result.method == PLUS
    if result.unreached.iloc[node]:
        cause = "no path from a label, through this node, leads to a label of that class"
        return f"<p>Unreached: {'it has no path to a label, and no features' if ours else cause}.</p>"
    verb = "Revealed as" if result.given.iloc[node] else "Estimated as" if result.estimated else "Predicted"
    sentence = f"{verb} <b>{escape(str(label))}</b>"
    if truth is not None:
        sentence += (
            ", which is correct" if truth == label else f", but its true class is <b>{escape(str(truth))}</b>"
        )
    if result.given.iloc[node] and ours:
        return f"<div>{sentence}.</div>"
    if result.given.iloc[node]:
        if result.log_scores[label].iloc[node] == -math.inf:
            return (
                f"<div>{sentence}. It lies between no two other labels of that class, so has no score.</div>"
            )
        sentence += ". The other labels alone would give it these shares"
    else:
        sentence += ". Probabilities" if ours else ". Shares"
    shares = result.shares.iloc[node].nlargest(_SHOWN)
    tints = [colour(study.classes.index(name)) for name in shares.index]
    return f"<div>{sentence}:</div>" + _bars(shares, paint.percentages(shares.tolist()), tints)


def _of_plus(study: Study, result: Result, node: int) -> str:
    """BoP+'s probabilities, and how much each view adds to the winner's lead over the next class."""
    said = _verdict(study, result, node)
    if result.given.iloc[node] or result.unreached.iloc[node] or len(result.classes) < 2:
        return said
    views, first = (
        bop.explain_plus(study.graph, study.graph.nodes[node], study.revealed),
        result.labels.iloc[node],
    )
    second = result.log_scores.iloc[node].drop(first).idxmax()
    lead = views[first] - views[second]
    lead = lead.iloc[(-lead.abs()).argsort(kind="stable")]
    tints = [colour(study.classes.index(first if each > 0 else second)) for each in lead]
    return (
        f"{said}<p>What each view adds to the lead of <b>{lead.sum():.2f}</b> over "
        f"{escape(str(second))}, in log-odds:</p>"
        + _bars(lead.abs() / (lead.abs().max() or 1), [f"{round(each, 2) + 0:+.2f}" for each in lead], tints)
    )


def _evidence(study: Study, why: Explanation) -> str:
    """The labelled nodes that contribute most, and the most probable paths."""
    if why.contributions.empty:
        return ""
    shares = why.contributions["share"]
    top = shares.head(_SHOWN)
    rest = f" (top {len(top)} of {len(shares)})" if len(shares) > len(top) else ""
    kind = "round trips" if why.round_trips else "paths"
    because = "No path between two labels of this class passes here, so round trips count. " * why.round_trips
    return (
        f"<p>Labelled nodes behind that score{rest}:</p>"
        + _bars(top, [f"{share:.1%}" for share in top], [colour(study.classes.index(why.label))] * len(top))
        + f"<p>{because}The most probable {kind} through it:</p>"
        + "".join(map(_path, why.paths.itertuples(), PATH_COLOURS))
    )


def _path(row: Any, tint: str) -> str:
    names = [escape(str(name)) for name in row.path]
    route = " → ".join(names if len(names) <= 7 else [*names[:3], "…", *names[-3:]])
    share = f" · {row.share:.1%} of the score" if row.share >= 0.001 else ""
    return (
        f'<div class="bop-path" style="--tint:{tint}">{route} <i>· cost {amount(row.cost)}{share}</i></div>'
    )


def _bars(shares: pd.Series, texts: list[str], tints: list[str]) -> str:
    rows = "".join(
        f'<span>{escape(str(name))}</span><i style="width:{share:.1%};background:{tint}"></i>'
        f"<span>{text}</span>"
        for (name, share), text, tint in zip(shares.items(), texts, tints, strict=True)
    )
    return f'<div class="bop-shares">{rows}</div>'
