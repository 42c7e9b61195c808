"""The Compare page's charts and tables."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.classifiers.registry import METHODS, method_named
from bop.dashboard import parts, widgets
from bop.dashboard.panels.compare.experiment import Experiment
from bop.dashboard.state import session
from bop.evaluation import paper
from bop.evaluation.protocol import in_tenths, labels_at
from bop.evaluation.statistics import leads
from bop.evaluation.tables import accuracy_tables, what_rates_mean
from bop.figures import accuracy as charts
from bop.figures.panels import panels
from bop.graph import Graph
from bop.support.phrases import counted, percent
from bop.viewer import bars, contest
from bop.viewer.study import is_partial

_ONE_METHOD = "Choose a second method to compare it with."
_NARROW_CLASSES = 5  # A confusion matrix of more classes scrolls sideways on a phone.


def say_what_rates_mean(graph: Graph) -> None:
    rates = [each / 100 for each in contest.percents(session.settings())]
    if not all(map(in_tenths, rates)):
        counts = pd.DataFrame({"rate": rates, "labels": [labels_at(graph, rate) for rate in rates]})
        st.caption(parts.plain(what_rates_mean(counts, graph.name)))
    if graph.labels.hasnans:
        known, at = int(graph.labels.count()), session.settings().at
        seen = counted(round(labels_at(graph, at / 100)), "label")
        said = (
            f"On {graph.name} a rate is a share of the {counted(known, 'label')}, not of the {len(graph):,} "
            f"nodes: at {at:g}% the methods see about {seen}, and are tested on the rest."
        )
        caution = " Every run deals the same labels again, so a gap between methods may not hold elsewhere."
        st.info(parts.plain(said + caution * is_partial(graph)))


def curves(results: pd.DataFrame, key: str, graph: Graph | None = None) -> None:
    """Accuracy against labelling rate, and which differences are significant. A stored run has no graph."""
    left, right = _two_columns(f"curves {key}")
    directed, is_sample = (graph.directed, is_partial(graph)) if graph else (False, False)
    axis = f"Share of the {graph.labels.count():,} labels" if graph and is_sample else "Labelling rate"
    with left:
        st.subheader("Accuracy against labelling rate", anchor=False)
        parts.chart(
            charts.rate_curves(bop.summarise(results), axis), "accuracy against rate", f"curves {key}"
        )
        st.caption(
            "Bands are 95% confidence intervals over the runs. Click a method to show or hide it. "
            + ("" if directed or "DW1" not in set(results["method"]) else bars.DW1_NOTE)
        )
        say_how_rates_are_run(results)
    with right:
        tests, method = _at_rate(bop.t_tests(results)), _chosen(results)
        st.subheader(f"{parts.plain(method)} against the rest, at {session.settings().at:g}%", anchor=False)
        if tests.empty:
            st.info(
                _ONE_METHOD if results["method"].nunique() == 1 else "No run at this rate has finished yet."
            )
            return
        parts.chart(
            charts.gap_bars(leads(_at_rate(results), method), method, not is_sample), "gaps", f"gaps {key}"
        )
        marks = "A colour and a star mark a gap that a one-sided paired t-test finds at 5%."
        untested = "None is starred, since runs on the same labels are no new evidence."
        st.caption(f"The gap in points of accuracy, and its 90% interval. {untested if is_sample else marks}")
        if not key:
            with st.expander("Every pair: row against column"):
                parts.chart(charts.significance_map(tests, not is_sample), "significance")


def say_how_rates_are_run(results: pd.DataFrame) -> None:
    kinds, seed = set(map(in_tenths, results["rate"].unique())), session.settings().seed
    papers = (
        "Rates in tenths follow the paper, whose way of tuning handicaps the baselines when labels are few. "
        "So they can differ from Explore's bars, whose tuning hides a label from every class at once."
    )
    ours = (
        f"Other rates are our addition: the runs are Explore's draws with the seeds {seed}, {seed + 1} and "
        "so on, tuned as they are there. A label set by hand is drawn like any other."
    )
    st.caption(" ".join([papers] * (True in kinds) + [ours] * (False in kinds)))


def _chosen(results: pd.DataFrame) -> str:
    """The method that is chosen on Explore, if it is among these, or else the first."""
    return (
        session.settings().by
        if session.settings().by in set(results["method"])
        else results["method"].iloc[0]
    )


def details(experiment: Experiment, edited: bool) -> None:
    """The tuned parameters, the times and a confusion matrix."""
    mark = "-edited" * edited
    runs = [
        run for (rate, _), run in experiment.runs.items() if np.isclose(100 * rate, session.settings().at)
    ]
    if not runs:
        return
    left, right = _two_columns("details")
    with left:
        st.subheader(f"What tuning chose, and the time, at {session.settings().at:g}%", anchor=False)
        results, names = _at_rate(experiment.table), [method.name for method in experiment.methods]
        table = pd.DataFrame(
            {
                "method": charts.named(name),
                "most often": _commonest(name, results.loc[results["method"] == name, "parameter"]),
                "ms per split": round(
                    1000 * sum(run.seconds[name] for run in runs) / (len(results) / len(names)),
                    1,
                ),
            }
            for name in names
        )
        st.dataframe(table, hide_index=True)
        st.caption(
            "A time covers tuning and classifying. "
            "An inverse is counted once, for the first method that needs it."
        )
        parts.download("Parameters and times", table, f"parameters and times{mark}")
    with right:
        st.subheader("Confusion matrix", anchor=False)
        method = st.selectbox("Method", label_visibility="collapsed", **widgets.choice("method", names))
        counts, classes = np.sum([run.confusion[method] for run in runs], axis=0), experiment.graph.classes
        with st.container(
            key="matrix_small_confusion" if len(classes) > _NARROW_CLASSES else "confusion_box"
        ):
            parts.chart(charts.confusion_map(counts, classes), "confusion")
        rows = [[name, *row] for name, row in zip(classes, counts.tolist(), strict=True)]
        parts.download(
            "Confusion matrix",
            pd.DataFrame(rows, columns=["true class", *classes, "unreached"]),
            f"confusion{mark}",
        )


def rankings(
    results: pd.DataFrame,
    key: str,
    stored: bool = False,
    untested: Sequence[str] = (),
    edited: Sequence[str] = (),
) -> None:
    """Borda points and Win/Tie/Lose over several graphs. A stored run has the paper's points beside it.

    The graphs that are `untested` count for Borda, but for no win.
    """
    points, method = paper.borda_beside_paper() if stored else bop.borda(results), _chosen(results)
    tested = results[~results["graph"].isin(untested)]
    left, right = _two_columns(f"rankings {key}")
    with left:
        st.subheader("Borda points: ours (the paper's)" if stored else "Borda points", anchor=False)
        cells = points["points"].map("{:g}".format)
        cells += " (" + points["paper"].astype(str) + ")" if stored else ""
        st.table(_by_rate(points.assign(cell=cells), "method"))
        st.caption("On each graph, the least accurate method gets 1 point, and each place above it 1 more.")
        if not all(map(in_tenths, results["rate"].unique())):
            say_how_rates_are_run(results)
        if not key:
            parts.download("Borda", points, _named("borda", edited))
    with right:
        st.subheader(f"{parts.plain(method)}'s Win/Tie/Lose", anchor=False)
        if results["method"].nunique() == 1:
            st.info(_ONE_METHOD)
            return
        if tested.empty:
            st.info("No win is counted, since every graph is only partly labelled.")
            return
        record = bop.win_tie_lose(tested, method)
        st.table(
            _by_rate(
                record.assign(cell=record[["win", "tie", "lose"]].astype(str).agg("/".join, axis=1)), "rival"
            )
        )
        over = counted(tested["graph"].nunique(), "graph")
        said = f"Over {over}. A win is a one-sided paired t-test over the runs, at 5%."
        if untested:
            said += " Partly labelled graphs are left out: runs on the same labels are no new evidence."
        st.caption(said)
        if not key:
            parts.download("Win/Tie/Lose", record, _named("win-tie-lose", edited))
            if not (tests := _at_rate(bop.t_tests(tested))).empty:
                with st.expander(
                    f"Every pair: graphs on which the row beats the column, at {session.settings().at:g}%"
                ):
                    parts.chart(charts.wins_map(tests), "wins")


def each_graph(results: pd.DataFrame) -> None:
    """A panel for each graph."""
    figure = panels(results).update_layout(
        width=None,
        template=None,
        legend={"orientation": "h", "y": 1, "yref": "container", "yanchor": "top"},
        margin_t=110,
    )
    with st.container(key="matrix_large_panels" if results["graph"].nunique() > 2 else None):
        parts.chart(figure, f"accuracy on {results['graph'].iloc[0]} and others")


def downloads(results: pd.DataFrame, untested: Sequence[str] = (), edited: Sequence[str] = ()) -> None:
    """`results` has a `graph` column. `untested` graphs get no t-tests, and `edited` ones are marked."""
    marked = results.assign(graph=results["graph"].replace({name: f"{name} (edited)" for name in edited}))
    tested, named = marked[~results["graph"].isin(untested).to_numpy()], partial(_named, edited=edited)
    with st.container(horizontal=True):
        parts.download("All accuracies", marked, named("accuracies"))
        parts.download("Means and intervals", lambda: bop.summarise(marked), named("summary"))
        if len(tested):
            parts.download("t-tests", lambda: bop.t_tests(tested), named("t-tests"))
        name = named("accuracy")
        parts.file("Table, as Markdown", lambda: accuracy_tables(marked, "markdown").encode(), f"{name}.md")
        parts.file("Table, as LaTeX", lambda: accuracy_tables(marked, "latex").encode(), f"{name}.tex")


def _named(stem: str, edited: Sequence[str]) -> str:
    return stem + "-edited" * bool(edited)


def _at_rate(table: pd.DataFrame) -> pd.DataFrame:
    return table[np.isclose(100 * table["rate"].astype(float), session.settings().at)]


def _by_rate(table: pd.DataFrame, rows: str) -> pd.DataFrame:
    """A table's cells are Markdown, so a user's names are escaped."""
    wide = table.pivot(index=rows, columns="rate", values="cell").loc[table[rows].unique()]
    return wide.rename(
        index=lambda name: parts.plain(charts.named(name)) if name not in METHODS else charts.named(name),
        columns=percent,
    ).rename_axis(index=None, columns=None)


def _commonest(name: str, values: pd.Series) -> str:
    shares = values.value_counts(normalize=True).head(3)
    return (
        ", ".join(f"{method_named(name).setting(value)} ({share:.0%})" for value, share in shares.items())
        or "no parameter"
    )


def _two_columns(name: str) -> Sequence[DeltaGenerator]:
    """On a narrow screen they are stacked, or the grids' numbers would not fit their cells."""
    return st.container(key=f"wide_{name}").columns([54, 46], gap="medium")
