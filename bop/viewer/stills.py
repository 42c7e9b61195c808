"""A view's picture and bars as Plotly figures in JSON, which the browser saves as images."""

from dataclasses import replace

from bop.evaluation.standing import known_standings
from bop.figures.accuracy import standing_bars
from bop.figures.marks import Panel
from bop.figures.still import caption_of, still
from bop.figures.style import literal
from bop.viewer import bars
from bop.viewer.contrast import CURRENT, PINNED, edited_note
from bop.viewer.view import View


def graph(view: View, theta: float, rate: int | None) -> str:
    frame = view.frame(theta, rate)
    scene, selected, pinned = view.study.scene, view.study.selected, view.pinned_scene
    now = Panel(scene, frame.paint, lines=frame.lines, selected=selected)
    if pinned is None or frame.pinned is None:
        return still([now], caption_of(now)).to_json()
    # Paper has no pin, so the titles lose 'Pinned' and 'Now', and the note goes by the panels' order.
    note = frame.paint.note.replace(PINNED, "the first").replace(CURRENT, "the second")
    shared = replace(now, look=replace(frame.paint, title="", path_length="", note=note))
    left, right = (look.title.partition(": ")[2] for look in (frame.pinned, frame.paint))
    panels = [Panel(pinned, frame.pinned, left), replace(now, title=right)]
    return still(panels, caption_of(shared)).to_json()


def accuracy(view: View, theta: float, rate: int | None) -> str:
    study = view.dial.at(theta, rate)
    tuned, rows = known_standings(study.graph, study.revealed, study.raced.values()), {}
    untuned = {name: bars.untuned(study, name) for name in study.raced}
    for name in study.raced:
        if entry := untuned[name]:
            rows[f"<b>{literal(name)}</b> {literal(bars.title(study, name, entry))}"] = entry
        if entry := tuned.get(name):
            said = bars.TUNED if untuned[name] else bars.title(study, name, entry)
            rows[f"<b>{literal(name)}</b> {said}"] = entry
    chosen = untuned[study.method] or tuned.get(study.method)
    edited = " of the edited graph" if edited_note(study) else ""
    return standing_bars(rows, chosen, f"{bars.scored_on(study)}{edited}, with 95% intervals").to_json()
