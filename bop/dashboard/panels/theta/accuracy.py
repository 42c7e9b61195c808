"""Which value to report: a method's accuracy over many draws, as a curve and as a map over the rates."""

from collections.abc import Sequence

import streamlit as st

from bop.classification.tuning import is_decisive
from bop.dashboard import mount, parts
from bop.dashboard.panels.explore import comparison, exports
from bop.dashboard.state import session
from bop.evaluation import best_theta
from bop.evaluation.standing import can_score
from bop.evaluation.stepwise import StepwiseSweep
from bop.support.phrases import counted, file_name
from bop.viewer import sweeps
from bop.viewer.accuracy_map import accuracy_map
from bop.viewer.dial import Dial
from bop.viewer.settings import deciding
from bop.viewer.study import Study, digest_of, identity


def sweep_of(study: Study, runs: int) -> StepwiseSweep:
    """The session's sweep. What it knows of the many draws outlasts a change of rate, method or this draw."""
    state = session.current()
    shared = [getattr(study.settings, name) for name in deciding("every draw")]
    of_draws = digest_of(
        identity(study.data), identity(study.original), study.given, study.share, shared, runs
    )
    key = of_draws, study.rate, study.problem, study.method, tuple(study.raced)
    if state.sweep is None or state.sweep[0] != key:
        kept = state.sweep[1].many if state.sweep and state.sweep[0][0] == of_draws else None
        state.sweep = key, sweeps.sweep_of(study, runs, kept)
    return state.sweep[1]


def curve(dial: Dial, steps: StepwiseSweep, values: Sequence[float]) -> None:
    study, method = dial.study, steps.method
    if not can_score(study.graph, study.revealed):
        st.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes. "
            "Label nodes on the Explore page, or upload labels."
        )
        return
    symbol = parts.plain(method.symbol)
    st.subheader(sweeps.heading(study, steps, values), anchor=False)
    if figure := sweeps.curve(steps, values, dial.value):
        mount.chart(figure, f"accuracy against {method.parameter}")
        if verdict := sweeps.verdict(study, steps, values, symbol):
            st.markdown(verdict)
        if steps.tuned and not is_decisive(steps.tuned.tuning):
            st.caption(
                f"This draw's labels cannot tell one {symbol} from another, so no tuned {symbol} is marked."
            )
    comparison.warn_if_rough(study)


def over_rates(dial: Dial, steps: StepwiseSweep, values: Sequence[float]) -> None:
    """The map, and the download of all that it and the curve are made from."""
    study, table = dial.study, steps.many.table(steps.method, steps.rates, values)
    if table.empty or not can_score(study.graph, study.revealed):
        return
    complete = not any(steps.many.lacking(steps.method, steps.rates, value) for value in values)
    symbol = parts.plain(steps.method.symbol)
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
