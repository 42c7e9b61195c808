"""Why a node has its class, as HTML. Every name is escaped."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd

from bop.classification.contributions import contributions
from bop.classification.explain import Explanation, explain
from bop.classification.result import Result
from bop.classification.views import explain_plus
from bop.classifiers.registry import BOP, PLUS
from bop.evaluation.leads import Leads
from bop.figures import paint
from bop.figures.scales import amount
from bop.figures.style import colour
from bop.viewer.study import Study

PATH_COLOURS = ("#7B5CE0", "#E0457B", "#8C9096")
_SHOWN = 4
_UNREACHED = {
    BOP: "no path leads from a label, through this node, to a label of the same class",
    PLUS: "it has no path to a label, and no features",
}


def of_node(study: Study) -> tuple[str, list[dict[str, Any]]]:
    """The reasons for the selected node's class, and the lines of the paths that they name.

    A labelled node's own scores are not what the other labels would give it, so its label is really hidden.
    """
    graph, node = study.graph, study.node
    if node is None or study.result is None:
        return "", []
    said = (
        _predicted(study, study.result, node) if study.revealed.iloc[node] is None else _revealed(study, node)
    )
    if study.revealed.iloc[node] is not None:
        study = study.hiding(node)
    result = study.result
    if result is None or result.unreached.iloc[node]:
        return f"<div>{said}</div>", []
    leads = Leads.of(graph, result)
    lead = leads.sentence(node, [_bold(name) for name in result.classes])
    if leads.unit:
        said = f"<div>{said}</div><div>{lead}</div>{_behind(study, result, leads, node)}"
    else:
        shares = result.shares.iloc[node].nlargest(_SHOWN)
        tints = [colour(study.classes.index(name)) for name in shares.index]
        said = f"<div>{said} {paint.shares_title(study.method)}:</div>"
        said += _bars(shares, [f"{share:.1%}" for share in shares], tints) + (
            f"<p>{lead}</p>" if lead else ""
        )
    if study.method == PLUS and len(result.classes) > 1:
        return said + _of_plus(study, result, node), []
    if study.large:
        return said, []
    if not study.uses_paths:
        found = contributions(graph, study.revealed, result, node)
        return said + _contributors(study, found, result.labels.iloc[node]), []
    why = explain(graph, graph.nodes[node], study.revealed, study.theta, paths=len(PATH_COLOURS))
    lines = [
        paint.line(study.scene, graph, path, PATH_COLOURS[i], 5 - i, (0, 0.012, -0.012)[i])
        for i, path in enumerate(why.paths["path"])
    ]
    return said + _evidence(study, why), lines[::-1]


def _behind(study: Study, result: Result, leads: Leads, node: int) -> str:
    """A bar for each class, shorter by as much as it is behind, on a scale that most nodes' leads fit."""
    if len(result.classes) < 2:
        return ""
    names, gaps = [result.classes[code] for code in leads.order[node, :_SHOWN]], leads.gaps[node, :_SHOWN]
    usual = leads.gaps[np.isfinite(leads.gaps[:, 1]) & ~result.given.to_numpy(), 1]
    reach = 1.1 * max(gaps[np.isfinite(gaps)].max(), np.quantile(usual, 0.9) if len(usual) else 0)
    lengths = np.exp(-gaps) if leads.unit == "ratio" else np.maximum(1 - gaps / (reach or 1), 0)
    texts = [
        f"{leads.size(gap).removeprefix('a ')} behind" if gap < np.inf else "no path" for gap in gaps[1:]
    ]
    tints = [colour(study.classes.index(name)) for name in names]
    return _bars(pd.Series(lengths, names), ["best", *texts], tints)


def _predicted(study: Study, result: Result, node: int) -> str:
    label, truth = result.labels.iloc[node], study.graph.labels.iloc[node]
    if result.unreached.iloc[node]:
        why = _UNREACHED.get(study.method, "it has no score for any class")
        return f"Unreached by {escape(study.method)}: {why}."
    said = f"{'Estimated as' if result.estimated else 'Predicted'} {_bold(label)}"
    said += f" by {escape(study.method)}" if not study.uses_paths else ""
    if truth is not None:
        return said + (
            ", which is correct." if truth == label else f", but its true class is {_bold(truth)}."
        )
    hidden = study.data.labels.iloc[node]
    return said + ("." if hidden is None else f". You hid its label, {_bold(hidden)}, so it is not scored.")


def _revealed(study: Study, node: int) -> str:
    label, theirs = study.revealed.iloc[node], study.data.labels.iloc[node]
    said = f"Revealed as {_bold(label)}"
    how = "by a deliberate flip" if study.flipped[node] else "by hand"
    said += "." if theirs in (None, label) else f" {how}, where the data has {_bold(theirs)}."
    if (study.revealed == label).sum() == 1:
        said += " It is the only label of its class."
    without = study.hiding(node).result
    if without is None:
        return said
    outcome = (
        "leave it unreached"
        if without.unreached.iloc[node]
        else f"predict {_bold(without.labels.iloc[node])}"
    )
    return f"{said} Without this label, {escape(study.method)} would {outcome}."


def _bold(name: Any) -> str:
    return f"<b>{escape(str(name))}</b>"


def _of_plus(study: Study, result: Result, node: int) -> str:
    """How much each view adds to the winner's lead over the next class."""
    views, first = (
        explain_plus(study.graph, study.graph.nodes[node], study.revealed),
        result.labels.iloc[node],
    )
    second = result.log_scores.iloc[node].drop(first).idxmax()
    lead = views[first] - views[second]
    lead = lead.iloc[(-lead.abs()).argsort(kind="stable")]
    tints = [colour(study.classes.index(first if each > 0 else second)) for each in lead]
    return (
        f"<p>What each view adds to the lead of <b>{lead.sum():.2f}</b> over "
        f"{escape(str(second))}, in log-odds:</p>"
        + _bars(lead.abs() / (lead.abs().max() or 1), [f"{round(each, 2) + 0:+.2f}" for each in lead], tints)
    )


def _contributors(study: Study, found: pd.DataFrame, label: Any) -> str:
    """The labelled nodes that contribute most, each with its share of the score for this class."""
    top = found["share"].head(_SHOWN)
    if top.empty:
        return ""
    rest = f" (top {len(top)} of {len(found)})" if len(found) > len(top) else ""
    bars = _bars(top, [f"{share:.1%}" for share in top], [colour(study.classes.index(label))] * len(top))
    return f"<p>Labelled nodes behind that score{rest}:</p>{bars}"


def _evidence(study: Study, why: Explanation) -> str:
    """The labelled nodes that contribute most, and the most probable paths."""
    if why.contributions.empty:
        return ""
    kind = "round trips" if why.round_trips else "paths"
    because = (
        "No path between two labels of this class passes here, so round trips count. "
        if why.round_trips
        else ""
    )
    return (
        _contributors(study, why.contributions, why.label)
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
