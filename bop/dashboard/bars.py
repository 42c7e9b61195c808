"""The methods' accuracies as bars, in HTML so that the browser can swap one while a slider is held."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.dashboard import live
from bop.dashboard.panels.controls import Study
from bop.dashboard.state import settings
from bop.evaluation.standing import Standing, can_score, hidden_nodes, majority_accuracy, standing
from bop.figures.accuracy import setting
from bop.support.phrases import counted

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


def moving_parts(study: Study) -> dict[str, str]:
    """What follows the sliders: the heading and BoP's bar."""
    if not can_score(study.graph, study.revealed):
        return {"bop": "<h3>Too few labels to measure accuracy</h3>"}
    return {"bop": Bars.of(study).top}


@dataclass(frozen=True)
class Bars:
    """What stays the same while the other methods fill in."""

    study: Study
    own: Standing
    majority: float
    top: str

    @classmethod
    def of(cls, study: Study) -> "Bars":
        own = standing(study.graph, study.revealed, "BoP", study.theta)
        majority = majority_accuracy(study.graph, study.revealed)
        return cls(study, own, majority, f"<h3>{scored_on(study)}</h3>{_bar(study, 'BoP', own, majority)}")


def chart(bars: Bars, others: Mapping[str, Standing], compact: bool) -> str:
    """All the bars. A method that is not among `others` keeps its place, and shows that it is awaited."""
    study, majority = bars.study, bars.majority
    keys = [
        f'<span tabindex="0"><i class="bop-key-interval"></i>95% interval'
        f'<span class="bop-about">{_LUCK}</span></span>',
        '<span><i class="bop-key-majority"></i>largest class: '
        f'<span class="bop-value">{majority:.0%}</span></span>',
    ]
    if any(each.unreached for each in (bars.own, *others.values())):
        keys.append('<span><i class="bop-key-unreached"></i>unreached, so wrong</span>')
    return (
        f'<div class="bop-bars{" bop-compact" * compact}" data-format="{settings.get("image")}">'
        + '<button class="bop-save" title="Save the bars as a picture">Save</button>'
        + live.part("bop", bars.top, study.theta, study.rate)
        + f'<div data-rate="{study.rate or ""}">'
        + "".join(_bar(study, name, others.get(name), majority) for name in BASELINES)
        + f'<div class="bop-ours">{_bar(study, PLUS, others.get(PLUS), majority)}</div>'
        + f'<div class="bop-keys">{"".join(keys)}</div></div></div>'
    )


def _bar(study: Study, name: str, entry: Standing | None, majority: float) -> str:
    method, marks, numbers = METHODS[name], "", ""
    about = [f"<b>{name}: {method.title}.</b> {method.summary}"]
    value = "…" if entry is None else "no result"
    if entry is not None and entry.accuracy is not None:
        (low, high), value = entry.interval, f"{entry.accuracy:.1%}"
        numbers = f' data-numbers="{entry.accuracy:.4f},{low:.4f},{high:.4f}"'
        marks = (
            f'<i class="bop-right" style="width:{entry.accuracy:.2%}"></i>'
            f'<i class="bop-unreached" style="left:{entry.accuracy:.2%};width:{entry.unreached:.2%}"></i>'
            f'<i class="bop-interval" style="left:{low:.2%};width:{high - low:.2%}"></i>'
            f'<i class="bop-majority" style="left:{majority:.2%}"></i>'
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
        f'<div class="bop-bar" data-method="{name}" tabindex="0"{numbers}><b>{name}</b>'
        f'<span class="bop-title">{title}</span><span class="bop-lost bop-value">{lost}</span>'
        f'<span class="bop-score bop-value">{value}</span><span class="bop-track">{marks}</span>'
        f'<span class="bop-about" role="tooltip">{" ".join(about)}</span></div>'
    )
