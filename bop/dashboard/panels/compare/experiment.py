"""Run the paper's protocol for a page, a run at a time, so that it can fill in and be stopped."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import pandas as pd
import streamlit as st

from bop.classifiers.method import Method
from bop.classifiers.registry import METHODS
from bop.dashboard import parts
from bop.dashboard.state import session
from bop.errors import InputError
from bop.evaluation.protocol import Run, check_rates, collect, evaluate_run, schedule
from bop.graph import Graph
from bop.support.cache import Cache
from bop.support.phrases import in_words, percent
from bop.support.progress import part
from bop.viewer import contest
from bop.viewer.settings import offered_own
from bop.viewer.study import Study, identity

_REDRAW = 3  # Seconds. Drawing takes the server and the browser a third of one.
_KEPT = 40  # Experiments that a session keeps; each is a few small tables.
FINISHED = Cache(limit=100 * 10**6)
"""Every tab's runs, by what they were computed from, so that a reload finds them again."""


@dataclass
class Experiment:
    """The finished runs on one graph."""

    key: object
    graph: Graph
    chosen: tuple[Method, ...]
    seed: int
    finished: dict[tuple[float, int], Run] = field(default_factory=dict)

    @property
    def runs(self) -> dict[tuple[float, int], Run]:
        """Those of the finished runs that the settings ask for."""
        return {unit: self.finished[unit] for unit in _plan() if unit in self.finished}

    @property
    def table(self) -> pd.DataFrame:
        return self.table_of(list(self.runs))

    @property
    def failures(self) -> dict[str, str]:
        """For each of a user's methods that has failed in some run, the cause."""
        return {name: cause for run in self.runs.values() for name, cause in run.failures.items()}

    @property
    def methods(self) -> list[Method]:
        """The chosen ones that have not failed."""
        return [method for method in self.chosen if method.name not in self.failures]

    def is_whole(self, run: Run) -> bool:
        """Whether the run has every method that counts. It skips any that had failed at another rate."""
        return all(method.name in run.seconds or method.name in run.failures for method in self.methods)

    def table_of(self, units: list[tuple[float, int]]) -> pd.DataFrame:
        table = collect((self.finished[unit].table for unit in units), self.graph)
        return table[~table["method"].isin(list(self.failures))].reset_index(drop=True)


def experiment_on(study: Study) -> Experiment:
    """On the study's graph, with all its labels as the user has left them."""
    graph = contest.graph_of(study)
    check_rates(graph, {rate for rate, _ in _plan()})
    settings = session.settings()
    offered = METHODS | {method.name: method for method in offered_own()}
    methods = tuple(offered[name] for name in contest.methods(settings, len(graph)))
    key = identity(graph), tuple((method.name, method.version) for method in methods), settings.seed
    kept = session.current().experiments
    found = {unit: run for unit in _plan() if (run := FINISHED.peek((key, unit)))}
    kept[key] = found | kept.pop(key, {})
    if len(kept) > _KEPT:
        del kept[next(iter(kept))]
    experiment = Experiment(key, graph, methods, settings.seed, kept[key])
    for unit, run in experiment.runs.items():
        if not experiment.is_whole(run):
            del experiment.finished[unit]
    if not experiment.methods:
        raise InputError(
            " ".join(["None of the chosen methods can be run on it.", *experiment.failures.values()])
        )
    return experiment


def of_all(experiments: dict[str, Experiment]) -> pd.DataFrame:
    """The runs that every graph has finished, so that a ranking is over them all."""
    units = [unit for unit in _plan() if all(unit in each.finished for each in experiments.values())]
    tables = [each.table_of(units).assign(graph=name) for name, each in experiments.items() if units]
    return pd.concat(tables) if tables else pd.DataFrame()


def _tell_of_failures(experiments: list[Experiment]) -> None:
    """Once for each method, however many graphs it has failed on."""
    for name in dict.fromkeys(name for each in experiments for name in each.failures):
        failed = [each for each in experiments if name in each.failures]
        said = f"{failed[0].failures[name]} It is left out on {in_words(each.graph.name for each in failed)}"
        keeps = ", and so of the joint ranking. The other graphs keep its results"
        parts.notice(f"{said}{keeps * (len(failed) < len(experiments))}.")


def run(experiments: list[Experiment], draw: Callable[[str], None], at_once: bool) -> None:
    """Do the runs that are missing. `draw(key)` shows what there is so far, with a key for its charts."""
    _tell_of_failures(experiments)
    todo = [(each, unit) for unit in _plan() for each in experiments if unit not in each.finished]
    total = len(experiments) * len(_plan())
    switches, graphs = session.current().running, tuple(each.graph.fingerprint for each in experiments)
    running = bool(todo) and switches.get(graphs, at_once)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Stop" if running else "Go on" if len(todo) < total else "Start"
        if todo:
            kind: Literal["primary", "secondary"] = "secondary" if running else "primary"
            st.button(label, type=kind, on_click=switches.update, args=({graphs: not running},))
        status = st.empty()

    def report(done: int) -> None:
        status.progress(
            done / total,
            f"{done} of {total} runs: {session.settings().runs} at each rate",
        )

    if running:
        busy: list[bool] = []
        _notice_a_stop(busy, graphs)
        busy.append(True)
    slot, drawn = st.empty(), 0.0
    for done, (each, unit) in enumerate(todo if running else [], total - len(todo)):
        report(done)
        if done and time.monotonic() - drawn > _REDRAW:
            with slot.container():
                draw(f"after {done}")
            drawn = time.monotonic()
        with part(0, 1, f"Run {unit[1] + 1} at {percent(unit[0])}"):
            compute = partial(
                evaluate_run, each.graph, *unit, each.seed, list(each.chosen), failures=each.failures
            )
            shared = FINISHED.get((each.key, unit), compute)
            each.finished[unit] = shared if each.is_whole(shared) else compute()
        if not each.methods:
            break
    if running:
        st.rerun()
    if todo:
        report(total - len(todo))
    if len(todo) < total:
        with slot.container():
            draw("")


@st.fragment(run_every=1)
def _notice_a_stop(busy: list[bool], graphs: object) -> None:
    """Streamlit's own Stop ends the page where it is. A timed fragment runs only once the page has ended.

    The page fills `busy` after it has called this, and does not end by itself while it is busy.
    """
    if busy:
        session.current().running[graphs] = False
        st.rerun()


def _plan() -> list[tuple[float, int]]:
    return schedule([each / 100 for each in contest.percents(session.settings())], session.settings().runs)
