"""The methods' accuracies as bars, in HTML. A frame has BoP's; the tuned ones are put in as they come."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from urllib.parse import quote

import pandas as pd

from bop.classifiers.registry import BASELINES, BOP, PLUS, uses_paths
from bop.evaluation.standing import Standing, can_score, hidden_nodes, majority_accuracy, standing
from bop.paths import classical
from bop.support.phrases import counted
from bop.viewer.study import Study

DW1_NOTE = (
    "DW1 usually sits at or below chance on undirected graphs: "
    "the class whose labels have the least weight of edges wins nearly everywhere."
)
TUNED = "tuned like the baselines"


def scored_on(study: Study) -> str:
    """What the accuracies are measured on."""
    where = "" if study.settings.around is None else " of this subgraph"
    if hidden := int(hidden_nodes(study.graph, study.revealed).sum()):
        return f"Accuracy on {counted(hidden, 'hidden node')}{where}"
    return f"Accuracy, estimated from {counted(study.revealed.count(), 'label')}{where}"


def chart(study: Study, with_own: bool) -> str:
    """A click on a bar chooses its method. While the column is needed for more, the baselines fold away."""
    if not study.revealed.count():
        return ""
    if not can_score(study.graph, study.revealed):
        names = "".join(f"<button {_chooses(study, name)}>{escape(name)}</button>" for name in study.raced)
        return f'<div class="bop-bars"><h3>Method</h3><div class="bop-unscored">{names}</div></div>'
    folded = [
        name
        for name in BASELINES
        if name in study.raced and name != study.method and (study.selected or study.settings.show)
    ]
    shown = [name for name in study.raced if name not in folded]
    fold = (
        f"<details><summary>{counted(len(folded), 'baseline')}</summary>{_awaited(study, folded)}</details>"
    )
    majority = majority_accuracy(study.graph, study.revealed)
    return (
        f'<div class="bop-bars" style="--majority:{majority:.2%}"><h3>{scored_on(study)}</h3>'
        f"{''.join(_row(study, name, with_own) for name in shown)}{fold if folded else ''}"
        '<div class="bop-keys">'
        '<span><i class="bop-interval"></i>how far luck could move it (95% interval)</span>'
        f'<span><i class="bop-majority"></i>largest class: {majority:.0%}</span>'
        '<span class="bop-key-unreached"><i class="bop-unreached"></i>unreached, so wrong</span></div></div>'
    )


def untuned(study: Study, name: str) -> Standing | None:
    """The standing at a value that a slider gives: BoP's θ, or the chosen method's once it has been moved."""
    if not _is_untuned(study, name):
        return None
    return standing(study.graph, study.revealed, study.methods[name], _value(study, name))


def _is_untuned(study: Study, name: str) -> bool:
    return uses_paths(name) or (name == study.method and study.value is not None)


def _value(study: Study, name: str) -> float | None:
    return study.theta if uses_paths(name) else study.value


def _row(study: Study, name: str, at_once: bool) -> str:
    """A bar that is not tuned is part of the frame, and has a mark under it for the tuned method."""
    if not _is_untuned(study, name):
        return _awaited(study, [name])
    bar = (
        _bar(study, name, untuned(study, name))
        if at_once or not uses_paths(name)
        else _awaited(study, [name])
    )
    return f'{bar}<div class="bop-tuned"><!--tuned:{_word(name)}:{study.problem}--><!--/--></div>'


def late(study: Study, own: Standing | None, tuned: Iterable[Standing]) -> dict[str, str]:
    """The tuned methods' bars and marks, and BoP's `own` bar, by the names of the places that await them."""
    bars = {_place(study, BOP): _bar(study, BOP, own)} if own else {}
    for entry in tuned:
        name = entry.method
        if not uses_paths(name):
            bars[_place(study, name)] = _bar(
                study.turned(None) if _is_untuned(study, name) else study, name, entry
            )
        if entry.accuracy is not None and name in (BOP, study.method):
            how = TUNED if uses_paths(name) else f"tuned, at {escape(study.chosen.setting(entry.parameter))}"
            text = f"{how}: {entry.accuracy:.1%}"
            side = f"right:{1 - entry.accuracy:.2%}" if entry.accuracy > 0.5 else f"left:{entry.accuracy:.2%}"
            mark = f"{text} ▲" if entry.accuracy > 0.5 else f"▲ {text}"
            bars[f"tuned:{_word(name)}:{study.problem}"] = f'<span style="{side}">{mark}</span>'
    return bars


def filled(chart: str, late: Mapping[str, str]) -> str:
    """A chart with the `late` bars in their places, as the browser's `withLateBars` puts them."""
    return re.sub(r"<!--(\S+?)-->.*?<!--/-->", lambda place: late.get(place[1], place[0]), chart)


def _awaited(study: Study, names: Iterable[str]) -> str:
    return "".join(f"<!--{_place(study, name)}-->{_bar(study, name, None)}<!--/-->" for name in names)


def _place(study: Study, name: str) -> str:
    """It names all that the bar depends on, so that none is shown for other labels than its own."""
    return f"{_word(name)}:{study.problem}:{study.theta if name == 'BoP' else ''}:{name == study.method}"


def _word(name: str) -> str:
    """A name as it can stand in an HTML comment."""
    return quote(name).replace("-", "%2D")


def _chooses(study: Study, name: str) -> str:
    return f'data-method="{escape(name)}" aria-pressed="{str(name == study.method).lower()}"'


def _bar(study: Study, name: str, entry: Standing | None) -> str:
    method, marks = study.methods[name], ""
    about = [f"<b>{escape(name)}: {method.title}.</b> {method.summary}"]
    value = "…" if entry is None else "no result"
    if entry is not None and entry.accuracy is not None:
        (low, high), value = entry.interval, f"{entry.accuracy:.1%}"
        marks = (
            f'<i class="bop-right" style="width:{entry.accuracy:.2%}"></i>'
            f'<i class="bop-interval" style="left:{low:.2%};width:{high - low:.2%}"></i>'
            '<i class="bop-majority"></i>'
        )
        if entry.unreached:
            hatched = f"left:{entry.accuracy:.2%};width:{entry.unreached:.2%}"
            marks += f'<i class="bop-unreached" style="{hatched}"></i>'
        about.append(f"Its 95% interval is {low:.0%} to {high:.0%}.")
        if not _is_untuned(study, name) and (chosen := escape(method.setting(entry.parameter))):
            about.append(f"{chosen}, tuned on the revealed labels, or the default if they are too few.")
    if name == "DW1" and not study.graph.directed:
        about.append(DW1_NOTE)
    if name == PLUS and study.graph.features is not None:
        about.append(f"It alone uses the {counted(study.graph.features.shape[1], 'feature')}.")
    about.append(escape(entry.reason) if entry else "")
    kind = "" if method.author == "paper" else " bop-ours"
    lost = f"{entry.unreached:.0%} unreached" if entry and entry.unreached >= 0.005 else ""
    return (
        f'<button class="bop-bar{kind}" {_chooses(study, name)}><b>{escape(name)}</b>'
        f'<span class="bop-title">{escape(title(study, name, entry), quote=False)}</span>'
        f'<span class="bop-lost">{lost}</span>'
        f'<span class="bop-score">{value}</span><span class="bop-track">{marks}</span>'
        f'<span class="bop-about" role="tooltip">{" ".join(about)}</span></button>'
    )


def title(study: Study, name: str, entry: Standing | None) -> str:
    if _is_untuned(study, name):
        setting = study.methods[name].setting(_value(study, name))
        return (
            f"Bag of paths, not tuned: {setting}"
            if uses_paths(name)
            else f"not tuned, at the slider's {setting}"
        )
    if name == PLUS:
        return "ours, not the paper's" + (", with features" if study.graph.features is not None else "")
    if name == "DW1" and entry and entry.accuracy is not None and not study.graph.directed:
        if _favours_the_least_linked(study):
            return "favours the class with the least-linked labels"
        if entry.accuracy < majority_accuracy(study.graph, study.revealed):
            return "often below chance on undirected graphs"
    return study.methods[name].title


def _favours_the_least_linked(study: Study) -> bool:
    """Whether DW1 gives most of the nodes that it guesses to the class whose labels have the least degree."""
    result = study.by("DW1").result
    assert result is not None
    degrees = pd.Series(classical.degree(study.graph), study.graph.nodes)
    least = degrees.groupby(study.revealed).sum().idxmin()
    return bool((result.labels[~result.given] == least).mean() > 0.6)
