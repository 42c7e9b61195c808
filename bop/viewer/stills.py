"""A view's picture and bars as Plotly figures in JSON, which the browser saves as images."""

from bop.evaluation.standing import known_standings, standing
from bop.figures.accuracy import standing_bars
from bop.figures.still import still
from bop.viewer import bars
from bop.viewer.settings import CHOICES
from bop.viewer.view import View


def graph(view: View, theta: float, rate: int | None) -> str:
    frame = view.frame(theta, rate)
    return still(view.study.scene, frame.paint, frame.lines, False, view.study.selected).to_json()


def accuracy(view: View, theta: float, rate: int | None) -> str:
    study = view.study.at(theta, rate)
    own = standing(study.graph, study.revealed, "BoP", theta)
    rows = {f"<b>BoP</b> {bars.title(study, 'BoP', own)}": own}
    tuned = known_standings(study.graph, study.revealed, CHOICES)
    for name, entry in tuned.items():
        rows[f"<b>{name}</b> {bars.TUNED if name == 'BoP' else bars.title(study, name, entry)}"] = entry
    chosen = own if study.method == "BoP" else tuned.get(study.method)
    return standing_bars(rows, chosen, f"{bars.scored_on(study)}, with 95% intervals").to_json()
