"""Which θ to report: BoP's accuracy over many draws, as a curve and as a map over the rates."""

import pandas as pd
import streamlit as st

from bop.classification.tuning import is_decisive
from bop.dashboard import mount, parts
from bop.dashboard.panels.explore import comparison, exports
from bop.dashboard.state import session
from bop.evaluation import best_theta
from bop.evaluation.standing import can_score, hidden_nodes
from bop.evaluation.stepwise import ManyDraws, StepwiseSweep
from bop.figures import theta as charts
from bop.support.defaults import RUNS
from bop.support.phrases import counted
from bop.viewer.accuracy_map import accuracy_map
from bop.viewer.study import Study, digest_of, identity

_PERCENTS = (5, 10, 20, 30, 50, 70, 90)


def sweep_of(study: Study) -> StepwiseSweep:
    """The session's sweep. What it knows of the many draws outlasts a change of the rate or of this draw."""
    state = session.current()
    of_draws = digest_of(
        identity(study.data), identity(study.original), study.given, study.share, study.wrong
    )
    key = of_draws, study.rate, study.problem
    if state.sweep is None or state.sweep[0] != key:

        def revealed(rate: float, seed: int) -> pd.Series:
            return study.but(seed=seed, **{study.share: round(100 * rate)}).revealed

        kept = state.sweep[1].many if state.sweep and state.sweep[0][0] == of_draws else None
        rates = [percent / 100 for percent in _percents(study)]
        many = kept or ManyDraws(study.graph, revealed)
        state.sweep = key, StepwiseSweep(study.revealed, many, (study.rate or 100) / 100, rates)
    return state.sweep[1]


def _percents(study: Study) -> list[int]:
    """The map's rates. Labels that were all given by hand have no slider, and are all used."""
    if study.rate is None:
        return [100]
    return sorted({*_PERCENTS, study.rate, *([100] if study.share == "used" else [])})


def curve(study: Study, steps: StepwiseSweep, own: pd.Series) -> None:
    """`own` is the accuracy at each θ with the labels that the picture shows."""
    if not can_score(study.graph, study.revealed):
        st.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes. "
            "Label nodes on the Explore page, or upload labels."
        )
        return
    on_hidden = bool(hidden_nodes(study.graph, study.revealed).any())
    table = steps.many.table([steps.rate], study.stops())
    draws = table["run"].nunique() or RUNS
    if on_hidden:
        share = "labelled" if study.share == "rate" else "of your labels"
        st.subheader(f"Accuracy over {draws} draws, {study.rate}% {share}", anchor=False)
    else:
        st.subheader(
            f"Accuracy, estimated {draws} times from {counted(study.revealed.count(), 'label')}", anchor=False
        )
    if table["parameter"].nunique() > 1:
        mean, tuned = best_theta.curve(table), steps.many.tuned_at(steps.rate)
        baselines = {name: rows["accuracy"].mean() for name, rows in tuned.items() if name != "BoP"}
        could_tune = steps.tuned is not None and is_decisive(steps.tuned.tuning)
        chosen = steps.tuned.parameter if steps.tuned and could_tune else None
        mount.chart(
            charts.accuracy_curve(mean, own, baselines, study.theta, chosen), "accuracy against theta"
        )
        if _has_every_theta(study, steps) and "BoP" in tuned:
            verdict = best_theta.best_range(mean["mean"], on_hidden)
            st.markdown(f"{verdict} {best_theta.tuned_choice(tuned['BoP'], on_hidden)}")
        if steps.tuned and not could_tune:
            st.caption("This draw's labels cannot tell one θ from another, so no tuned θ is marked.")
    comparison.warn_if_rough(study)


def over_rates(study: Study, steps: StepwiseSweep) -> None:
    """The map, and the download of all that it and the curve are made from."""
    table = steps.many.table(steps.rates, study.stops())
    if table.empty or not can_score(study.graph, study.revealed):
        return
    complete = _has_every_theta(study, steps)
    if len(steps.rates) > 1:
        means = best_theta.means(table)
        st.subheader("Accuracy over θ and the labelling rate", anchor=False)
        mount.slot("map")
        mount.send("map", accuracy_map(means, steps.rates, study.stops()))
        said = (
            f"Each cell is the mean of {RUNS} draws, in percent; an underlined one is within a point of its "
            "row's best. Choose a cell, by a click or with the arrow keys and Enter, to show that θ and rate."
        )
        if study.share == "used":
            said += f" A rate is a share of your {counted(int(study.graph.labels.count()), 'label')}."
        st.caption(said)
        if complete:
            st.markdown(best_theta.trend(means))
    name = exports.named(study, f"sweep-BoP-{study.settings.graph}")
    parts.download("Every draw's accuracy, as CSV", table, name, disabled=not complete)


def _has_every_theta(study: Study, steps: StepwiseSweep) -> bool:
    return not any(steps.many.lacking(steps.rates, theta) for theta in study.stops())
