"""The methods' accuracies as bars, in HTML. A frame has BoP's; the others are put in as they come."""

from collections.abc import Iterable
from html import escape

from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.evaluation.standing import Standing, can_score, hidden_nodes, majority_accuracy, standing
from bop.figures.accuracy import setting
from bop.support.phrases import counted
from bop.viewer.study import Study

DW1_NOTE = (
    "DW1 usually sits at or below chance on undirected graphs: "
    "the class whose labels have the fewest edges wins nearly everywhere."
)
_LUCK = (
    "These nodes are a sample, so bars whose intervals overlap much may differ by luck. "
    "Reshuffle the labels, or see Compare for many draws."
)


def scored_on(study: Study) -> str:
    """What the accuracies are measured on."""
    if hidden := int(hidden_nodes(study.graph, study.revealed).sum()):
        return f"Accuracy on {counted(hidden, 'hidden node')}"
    return "Accuracy, estimated by cross-validation"


def chart(study: Study, with_own: bool) -> str:
    """All the bars. The tuned methods keep their places, and show that they are awaited."""
    if not can_score(study.graph, study.revealed):
        return "<h3>Too few labels to measure accuracy</h3>"
    own = standing(study.graph, study.revealed, "BoP", study.theta) if with_own else None
    majority = majority_accuracy(study.graph, study.revealed)
    return (
        f'<div class="bop-bars{" bop-compact" * bool(study.selected)}" style="--majority:{majority:.2%}">'
        f"<h3>{scored_on(study)}</h3>"
        + (_bar(study, "BoP", own) if own else _awaited(study, "BoP"))
        + "".join(_awaited(study, name) for name in (*BASELINES, PLUS))
        + '<div class="bop-keys"><span tabindex="0"><i class="bop-interval"></i>95% interval'
        f'<span class="bop-about">{_LUCK}</span></span>'
        f'<span><i class="bop-majority"></i>largest class: {majority:.0%}</span>'
        '<span class="bop-key-unreached"><i class="bop-unreached"></i>unreached, so wrong</span>'
        f'<button data-save="{study.settings.image}" title="Save the bars as a picture">Save</button>'
        "</div></div>"
    )


def late(study: Study, standings: Iterable[Standing]) -> dict[str, str]:
    """These bars, by the names of the places that await them."""
    return {_place(study, entry.method): _bar(study, entry.method, entry) for entry in standings}


def _awaited(study: Study, name: str) -> str:
    return f"<!--{_place(study, name)}-->{_bar(study, name, None)}<!--/-->"


def _place(study: Study, name: str) -> str:
    """It names all that the bar depends on, so that none is shown for other labels than its own."""
    return f"{name}:{study.problem}:{study.theta if name == 'BoP' else ''}"


def _bar(study: Study, name: str, entry: Standing | None) -> str:
    method, marks = METHODS[name], ""
    about = [f"<b>{name}: {method.title}.</b> {method.summary}"]
    value = "…" if entry is None else "no result"
    if entry is not None and entry.accuracy is not None:
        (low, high), value = entry.interval, f"{entry.accuracy:.1%}"
        marks = (
            f'<i class="bop-right" style="width:{entry.accuracy:.2%}"></i>'
            f'<i class="bop-interval" style="left:{low:.2%};width:{high - low:.2%}"></i>'
            '<i class="bop-majority"></i>'
        )
        if entry.unreached:
            marks += (
                f'<i class="bop-unreached" style="left:{entry.accuracy:.2%};width:{entry.unreached:.2%}"></i>'
            )
        about.append(f"Between {low:.0%} and {high:.0%}, with 95% confidence.")
        if chosen := setting(name, entry.parameter):
            about.append(
                f"{chosen}, {'from the slider' if name == 'BoP' else 'tuned on the revealed labels'}."
            )
    if name == "DW1" and not study.graph.directed:
        about.append(DW1_NOTE)
    if name == PLUS and study.graph.features is not None:
        about.append(f"It alone uses the {counted(study.graph.features.shape[1], 'feature')}.")
    about.append(escape(entry.reason) if entry else "")
    lost = f"{entry.unreached:.0%} unreached" if entry and entry.unreached >= 0.005 else ""
    title = "ours, not the paper's" if method.ours else method.title
    title += ", with features" * (method.ours and study.graph.features is not None)
    return (
        f'<div class="bop-bar{" bop-ours" * method.ours}" data-method="{name}" tabindex="0"><b>{name}</b>'
        f'<span class="bop-title">{title}</span><span class="bop-lost">{lost}</span>'
        f'<span class="bop-score">{value}</span><span class="bop-track">{marks}</span>'
        f'<span class="bop-about" role="tooltip">{" ".join(about)}</span></div>'
    )
