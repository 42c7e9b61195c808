"""A view's picture and bars as Plotly figures in JSON, which the browser saves as images."""

from bop.classifiers.registry import BASELINES, PLUS
from bop.evaluation.standing import known_standings, standing
from bop.figures.accuracy import setting, standing_bars
from bop.figures.still import still
from bop.viewer.bars import scored_on
from bop.viewer.view import View


def graph(view: View, theta: float, rate: int | None) -> str:
    frame = view.frame(theta, rate)
    return still(view.study.scene, frame.paint, frame.lines, named=False).to_json()


def accuracy(view: View, theta: float, rate: int | None) -> str:
    study = view.study.at(theta, rate)
    others = known_standings(study.graph, study.revealed, (*BASELINES, PLUS)).values()
    title = f"{scored_on(study)}, with 95% intervals<br>BoP at {setting('BoP', theta)}, the baselines tuned"
    own = standing(study.graph, study.revealed, "BoP", theta)
    return standing_bars([own, *others], title).to_json()
