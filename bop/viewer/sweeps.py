"""A study's sweep over its method's parameter, and the curve and the verdict that it gives."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from bop.classification.tuning import is_decisive
from bop.classifiers.registry import STANDARD
from bop.evaluation import best_theta
from bop.evaluation.standing import hidden_nodes
from bop.evaluation.stepwise import EXTRAS, ManyDraws, StepwiseSweep
from bop.evaluation.sweep import Sweep
from bop.figures.theta import accuracy_curve
from bop.support.phrases import counted
from bop.viewer.study import Study

_PERCENTS = (5, 10, 20, 30, 50, 70, 90)


def sweep_of(study: Study, runs: int, kept: ManyDraws | None = None) -> StepwiseSweep:
    """Nothing is computed yet. `kept` is what an earlier sweep knows of the same draws."""

    def revealed(rate: float, seed: int) -> pd.Series:
        return study.but(seed=seed, **{study.share: round(100 * rate)}).revealed

    rates, method = [percent / 100 for percent in _percents(study)], study.methods[study.method]
    many = kept or ManyDraws(study.graph, revealed, runs)
    rivals = [name for name in STANDARD if name != method.name and name in study.raced]
    asked = set() if study.large else set(EXTRAS)
    return StepwiseSweep(method, study.revealed, many, (study.rate or 100) / 100, rates, rivals, asked)


def _percents(study: Study) -> list[int]:
    """The map's rates. Labels that were all given by hand have no slider, and are all used."""
    if study.rate is None:
        return [100]
    return sorted({*_PERCENTS, study.rate, *([100] if study.share == "used" else [])})


def heading(study: Study, steps: StepwiseSweep, values: Sequence[float]) -> str:
    draws = steps.many.table(steps.method, [steps.rate], values)["run"].nunique() or steps.many.runs
    if not hidden_nodes(study.graph, study.revealed).any():
        return f"Accuracy, estimated {counted(draws, 'time')} from {counted(study.revealed.count(), 'label')}"
    share = "labelled" if study.share == "rate" else "of your labels"
    return f"Accuracy over {counted(draws, 'draw')}, {study.rate}% {share}"


def curve(steps: StepwiseSweep, values: Sequence[float], current: float) -> go.Figure | None:
    """None until two values are known."""
    table, own = steps.many.table(steps.method, [steps.rate], values), Sweep.of(steps.points).accuracy
    if table["parameter"].nunique() < 2 and len(own) < 2:
        return None
    tuned = steps.many.tuned_at(steps.rate)
    others = {name: tuned[name]["accuracy"].mean() for name in steps.rivals if name in tuned}
    chosen = steps.tuned.parameter if steps.tuned and is_decisive(steps.tuned.tuning) else None
    return accuracy_curve(steps.method, best_theta.curve(table), own, others, current, chosen)


def verdict(study: Study, steps: StepwiseSweep, values: Sequence[float], symbol: str) -> str:
    """Markdown, in which the parameter is this `symbol`. It is empty until every value is known."""
    table = steps.many.table(steps.method, [steps.rate], values)
    if table.empty or any(steps.many.lacking(steps.method, [steps.rate], value) for value in values):
        return ""
    on_hidden, tuned = bool(hidden_nodes(study.graph, study.revealed).any()), steps.many.tuned_at(steps.rate)
    said = best_theta.best_range(best_theta.curve(table)["mean"], on_hidden, symbol)
    if steps.method.name in tuned:
        said += f" {best_theta.tuned_choice(tuned[steps.method.name], on_hidden, symbol)}"
    return said
