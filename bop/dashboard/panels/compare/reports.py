"""The Compare page's charts and tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.classifiers.registry import method_named
from bop.dashboard import parts, widgets
from bop.dashboard.panels.compare.experiment import Experiment
from bop.dashboard.state import session
from bop.evaluation import paper
from bop.figures import accuracy as charts
from bop.graph import Graph
from bop.support.phrases import counted
from bop.viewer import bars
from bop.viewer.study import is_partial


def say_what_rates_mean(graph: Graph) -> None:
    if graph.labels.hasnans:
        known, at = int(graph.labels.count()), session.settings().at
        said = (
            f"On {graph.name} a rate is a share of the {counted(known, 'label')}, not of the {len(graph):,} "
            f"nodes: at {at}% the methods see about {counted(round(known * at / 100), 'label')}, and are "
            "tested on the rest."
        )
        caution = " Every run deals the same labels again, so a gap between methods may not hold elsewhere."
        st.info(parts.plain(said + caution * is_partial(graph)))


def curves(results: pd.DataFrame, key: str, graph: Graph | None = None) -> None:
    """Accuracy against labelling rate, and which differences are significant. A stored run has no graph."""
    left, right = _two_columns(f"curves {key}")
    directed, partial = (graph.directed, is_partial(graph)) if graph else (False, False)
    axis = f"Share of the {graph.labels.count():,} labels" if graph and partial else "Labelling rate"
    with left:
        st.subheader("Accuracy against labelling rate", anchor=False)
        parts.chart(
            charts.rate_curves(bop.summarise(results), axis), "accuracy against rate", f"curves {key}"
        )
        st.caption(
            "Bands are 95% confidence intervals over the runs. Click a method to show or hide it. "
            + ("" if directed else bars.DW1_NOTE)
        )
    with right:
        st.subheader(f"Row against column, at {session.settings().at}%", anchor=False)
        tests = _at_rate(bop.t_tests(results))
        if tests.empty:
            st.info("No run at this rate has finished yet.")
        else:
            parts.chart(charts.significance_map(tests, not partial), "significance", f"significance {key}")
            marks = "A colour and a star mark a gap that a one-sided paired t-test finds at 5%."
            untested = "None is starred, since runs on the same labels are no new evidence."
            st.caption(f"The gap in points of accuracy. {untested if partial else marks}")


def details(experiment: Experiment) -> None:
    """The tuned parameters, the times and a confusion matrix."""
    runs = [run for (rate, _), run in experiment.runs.items() if round(100 * rate) == session.settings().at]
    if not runs:
        return
    left, right = _two_columns("details")
    with left:
        st.subheader(f"What tuning chose, and the time, at {session.settings().at}%", anchor=False)
        results = _at_rate(experiment.table)
        table = pd.DataFrame(
            {
                "method": charts.named(name),
                "most often": _commonest(name, results.loc[results["method"] == name, "parameter"]),
                "ms per split": round(
                    1000 * sum(run.seconds[name] for run in runs) / (len(results) / len(experiment.methods)),
                    1,
                ),
            }
            for name in experiment.methods
        )
        st.dataframe(table, hide_index=True)
        st.caption(
            "A time covers tuning and classifying. "
            "An inverse is counted once, for the first method that needs it."
        )
        parts.download("Parameters and times", table, "parameters and times")
    with right:
        st.subheader("Confusion matrix", anchor=False)
        method = st.selectbox(
            "Method", label_visibility="collapsed", **widgets.choice("method", experiment.methods)
        )
        counts, classes = np.sum([run.confusion[method] for run in runs], axis=0), experiment.graph.classes
        parts.chart(charts.confusion_map(counts, classes), "confusion")
        rows = [[name, *row] for name, row in zip(classes, counts.tolist(), strict=True)]
        parts.download(
            "Confusion matrix", pd.DataFrame(rows, columns=["true class", *classes, "unreached"]), "confusion"
        )


def rankings(results: pd.DataFrame, key: str, stored: bool = False) -> None:
    """Borda points and Win/Tie/Lose over several graphs. A stored run has the paper's points beside it."""
    points, record = paper.borda_beside_paper() if stored else bop.borda(results), bop.win_tie_lose(results)
    left, right = _two_columns(f"rankings {key}")
    with left:
        st.subheader("Borda points: ours (the paper's)" if stored else "Borda points", anchor=False)
        cells = points["points"].map("{:g}".format) + (
            " (" + points["paper"].astype(str) + ")" if stored else ""
        )
        st.table(_by_rate(points.assign(cell=cells), "method"))
        st.subheader("BoP's Win/Tie/Lose", anchor=False)
        st.table(
            _by_rate(
                record.assign(cell=record[["win", "tie", "lose"]].astype(str).agg("/".join, axis=1)), "rival"
            )
        )
    with right:
        st.subheader(f"Graphs on which the row beats the column, at {session.settings().at}%", anchor=False)
        if not (tests := _at_rate(bop.t_tests(results))).empty:
            parts.chart(charts.wins_map(tests), "wins", f"wins {key}")
        st.caption(
            "A win is a one-sided paired t-test over the runs, at 5%. "
            "On each graph, Borda gives 1 point to the least accurate method, "
            "and 1 more for each place above it."
        )
        if not key:
            with st.container(horizontal=True):
                parts.download("Borda", points, "borda")
                parts.download("Win/Tie/Lose", record, "win-tie-lose")


def downloads(results: pd.DataFrame, tested: bool = True) -> None:
    with st.container(horizontal=True):
        parts.download("All accuracies", results, "accuracies")
        parts.download("Means and intervals", lambda: bop.summarise(results), "summary")
        if tested:
            parts.download("t-tests", lambda: bop.t_tests(results), "t-tests")


def _at_rate(table: pd.DataFrame) -> pd.DataFrame:
    return table[(100 * table["rate"]).round() == session.settings().at]


def _by_rate(table: pd.DataFrame, rows: str) -> pd.DataFrame:
    wide = table.pivot(index=rows, columns="rate", values="cell").loc[table[rows].unique()]
    return wide.rename(index=charts.named, columns="{:.0%}".format).rename_axis(index=None, columns=None)


def _commonest(name: str, values: pd.Series) -> str:
    shares = values.value_counts(normalize=True).head(3)
    return (
        ", ".join(f"{method_named(name).setting(value)} ({share:.0%})" for value, share in shares.items())
        or "no parameter"
    )


def _two_columns(name: str) -> Sequence[DeltaGenerator]:
    """On a narrow screen they are stacked, or the grids' numbers would not fit their cells."""
    return st.container(key=f"wide_{name}").columns([54, 46], gap="medium")
