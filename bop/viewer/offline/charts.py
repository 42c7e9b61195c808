"""The main chart of Range of θ or of Compare, as it stands for one link."""

import math
from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from bop.classifiers.registry import BOP
from bop.errors import InputError
from bop.evaluation import paper
from bop.evaluation.protocol import evaluate
from bop.evaluation.standing import can_score
from bop.evaluation.statistics import summarise
from bop.evaluation.tables import PROTOCOLS
from bop.figures.accuracy import rate_curves
from bop.figures.panels import panels
from bop.support.defaults import RUNS
from bop.viewer import contest, sweeps
from bop.viewer.dial import Dial
from bop.viewer.settings import Settings
from bop.viewer.study import Study

Chart = tuple[str, go.Figure, str]
"""A heading, the figure, and the words under it."""


def over_theta(study: Study) -> Chart:
    study = study if study.chosen.parameter else study.by(BOP)
    if not can_score(study.graph, study.revealed):
        raise InputError("Its graph has too few labels to measure accuracy.")
    dial, steps = Dial(study, True), sweeps.sweep_of(study, RUNS)
    steps.asked = {"baselines"}
    steps.work(dial.values, dial.value, math.inf)
    if (figure := sweeps.curve(steps, dial.values, dial.value)) is None:
        raise InputError(f"Its graph cannot be resolved at two values of {study.chosen.symbol}.")
    said = sweeps.verdict(study, steps, dial.values, study.chosen.symbol).replace("**", "")
    return sweeps.heading(study, steps, dial.values), figure, said


def compared(settings: Settings, study_of: Callable[[str | None], Study]) -> Chart:
    """`study_of` gives the study of the graph with a name, or of the link's own."""
    rates = [each / 100 for each in contest.percents(settings)]

    def run(name: str | None) -> pd.DataFrame:
        study = study_of(name)
        graph = contest.graph_of(study)
        return evaluate(
            graph, rates, settings.runs, study.settings.seed, contest.methods(settings, len(graph))
        )

    stored = paper.stored_run()
    stored = stored[stored["method"].isin(contest.methods(settings))]
    if settings.view == "paper":
        results = stored
    elif settings.view == "several":
        results = (
            pd.concat(run(name).assign(graph=name) for name in settings.graphs)
            if settings.graphs
            else stored[:0]
        )
    elif contest.is_stored(settings) and not settings.fresh and not study_of(None).editing:
        results = stored[stored["graph"] == settings.graph]
    else:
        results = run(None)
    if results.empty:
        raise InputError("It has no graph or no method to compare.")
    figure = rate_curves(summarise(results)) if settings.view == "graph" else panels(results, 2)
    said = f"The mean of {results['run'].nunique()} runs, with 95% confidence intervals."
    return "Accuracy against labelling rate", figure, f"{said} {PROTOCOLS}" if "labels" in results else said
