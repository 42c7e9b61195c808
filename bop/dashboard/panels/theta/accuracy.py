"""Which value to report: a method's accuracy over many draws, as a curve and as a map over the rates."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from bop.classification.tuning import is_decisive
from bop.classifiers.registry import STANDARD
from bop.dashboard import mount, parts
from bop.dashboard.panels.explore import comparison, exports
from bop.dashboard.state import session
from bop.evaluation import best_theta
from bop.evaluation.standing import can_score, hidden_nodes
from bop.evaluation.stepwise import EXTRAS, ManyDraws, StepwiseSweep
from bop.figures import theta as charts
from bop.support.phrases import counted, file_name
from bop.viewer.accuracy_map import accuracy_map
from bop.viewer.dial import Dial
from bop.viewer.study import Study, digest_of, identity

_PERCENTS = (5, 10, 20, 30, 50, 70, 90)


def sweep_of(study: Study, runs: int) -> StepwiseSweep:
    """The session's sweep. What it knows of the many draws outlasts a change of rate, method or this draw."""
    state = session.current()
    of_draws = digest_of(
        identity(study.data), identity(study.original), study.given, study.share, study.wrong, runs
    )
    key = of_draws, study.rate, study.problem, study.method, tuple(study.raced)
    if state.sweep is None or state.sweep[0] != key:

        def revealed(rate: float, seed: int) -> pd.Series:
            return study.but(seed=seed, **{study.share: round(100 * rate)}).revealed

        kept = state.sweep[1].many if state.sweep and state.sweep[0][0] == of_draws else None
        rates, method = [percent / 100 for percent in _percents(study)], study.methods[study.method]
        many = kept or ManyDraws(study.graph, revealed, runs)
        rivals = [name for name in STANDARD if name != method.name and name in study.raced]
        asked = set() if study.large else set(EXTRAS)
        state.sweep = (
            key,
            StepwiseSweep(method, study.revealed, many, (study.rate or 100) / 100, rates, rivals, asked),
        )
    return state.sweep[1]


def _percents(study: Study) -> list[int]:
    """The map's rates. Labels that were all given by hand have no slider, and are all used."""
    if study.rate is None:
        return [100]
    return sorted({*_PERCENTS, study.rate, *([100] if study.share == "used" else [])})


def curve(dial: Dial, steps: StepwiseSweep, values: Sequence[float], own: pd.Series) -> None:
    """`own` is the accuracy at each value with the labels that the picture shows."""
    study, method = dial.study, steps.method
    if not can_score(study.graph, study.revealed):
        st.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes. "
            "Label nodes on the Explore page, or upload labels."
        )
        return
    on_hidden, symbol = bool(hidden_nodes(study.graph, study.revealed).any()), parts.plain(method.symbol)
    table = steps.many.table(method, [steps.rate], values)
    draws, labels = table["run"].nunique() or steps.many.runs, counted(study.revealed.count(), "label")
    if on_hidden:
        share = "labelled" if study.share == "rate" else "of your labels"
        st.subheader(f"Accuracy over {counted(draws, 'draw')}, {study.rate}% {share}", anchor=False)
    else:
        st.subheader(f"Accuracy, estimated {counted(draws, 'time')} from {labels}", anchor=False)
    if table["parameter"].nunique() > 1 or len(own) > 1:
        mean, tuned = best_theta.curve(table), steps.many.tuned_at(steps.rate)
        others = {name: tuned[name]["accuracy"].mean() for name in steps.rivals if name in tuned}
        could_tune = steps.tuned is not None and is_decisive(steps.tuned.tuning)
        chosen = steps.tuned.parameter if steps.tuned and could_tune else None
        figure = charts.accuracy_curve(method, mean, own, others, dial.value, chosen)
        mount.chart(figure, f"accuracy against {method.parameter}")
        if len(mean) and _is_complete(steps, [steps.rate], values):
            verdict = best_theta.best_range(mean["mean"], on_hidden, symbol)
            choice = (
                best_theta.tuned_choice(tuned[method.name], on_hidden, symbol) if method.name in tuned else ""
            )
            st.markdown(f"{verdict} {choice}")
        if steps.tuned and not could_tune:
            st.caption(
                f"This draw's labels cannot tell one {symbol} from another, so no tuned {symbol} is marked."
            )
    comparison.warn_if_rough(study)


def over_rates(dial: Dial, steps: StepwiseSweep, values: Sequence[float]) -> None:
    """The map, and the download of all that it and the curve are made from."""
    study, table = dial.study, steps.many.table(steps.method, steps.rates, values)
    if table.empty or not can_score(study.graph, study.revealed):
        return
    complete, symbol = _is_complete(steps, steps.rates, values), parts.plain(steps.method.symbol)
    if len(steps.rates) > 1:
        means = best_theta.means(table)
        st.subheader(f"Accuracy over {symbol} and the labelling rate", anchor=False)
        mount.slot("map")
        mount.send("map", accuracy_map(means, steps.rates, dial, values))
        said = (
            f"Each cell is the mean of {counted(steps.many.runs, 'draw')}, in percent; an underlined one "
            "is within a point of its row's best. "
            f"Click a cell, or use the arrow keys and Enter, to show that {symbol} and rate."
        )
        if study.share == "used":
            said += f" A rate is a share of your {counted(int(study.graph.labels.count()), 'label')}."
        st.caption(said)
        if complete:
            st.markdown(best_theta.trend(means, symbol))
    name = exports.named(study, file_name("sweep", study.method, study.settings.graph))
    parts.download("Every draw's accuracy, as CSV", table, name, disabled=not complete)


def _is_complete(steps: StepwiseSweep, rates: Sequence[float], values: Sequence[float]) -> bool:
    return not any(steps.many.lacking(steps.method, rates, value) for value in values)
