"""Open and drive a page without a browser."""

import json
import re
from unittest import mock

from benchmarks import pages
from bop.dashboard import server
from bop.dashboard.panels.upload import boxes, files
from bop.dashboard.state.desk import Desk
from bop.dashboard.state.upload import shown_graph
from bop.work.model import File


def opened(page="Explore", upload=None, **link):
    app = pages.ready(page, upload)
    link = link or {"seed": 0}  # Without any parameter, Explore would open on its view for newcomers.
    app.query_params.update({name: str(value) for name, value in link.items()})
    return clean(app.run())


def clean(app):
    assert not app.exception, app.exception[0].value
    return app


def session_of(app):
    return app.session_state["session"]


def press(app, label):
    return clean(next(button for button in app.button if button.label.startswith(label)).click().run())


def box(app, label):
    return next(each for each in (*app.selectbox, *app.radio) if each.label == label)


def label_box(app):
    return box(app, "Label as")


def report(app, **settings):
    return clean(pages.report(app, **settings))


def upload(app, role, name, content):
    """Give a file to the box for a new "graph", or to that for the open graph's "labels"."""
    if role == "graph":
        return upload_together(app, File(name, content))
    with mock.patch("streamlit.session_state", app.session_state):
        files.receive_labels(shown_graph(session_of(app).desk), File(name, content))
    return clean(app.run())


def upload_together(app, *given):
    with mock.patch("streamlit.session_state", app.session_state):
        files.receive_new(*given)
    return clean(app.run())


def choose(app, **values):
    """Override guesses of the reader."""
    with mock.patch("streamlit.session_state", app.session_state):
        boxes.overriding()(**values)
    return clean(app.run())


def change(app, **parts):
    """Replace parts of the current work, as one step."""
    state = session_of(app)
    state.do(Desk.with_piece_changed, state.desk.origin(), lambda piece: piece.editing(**parts))
    return clean(app.run())


def select(app, names):
    session_of(app).do(Desk.with_selection, names)
    return clean(app.run())


def messages(app, kind):
    """What the last run sent to the viewer."""
    sent = [json.loads(part.proto.json) for part in app.get("bidi_component")]
    return [data["content"] for data in sent if data.get("kind") == kind]


def link_of(app):
    return {name: text for name, text in messages(app, "link")[-1].items() if text is not None}


def view_of(app):
    return server.VIEWS.get(messages(app, "view")[-1]["id"])


def on_screen(app):
    return view_of(app).study


def frame_of(app):
    """The frame on screen, with the bars that came after it."""
    frame, late = json.loads(messages(app, "view")[-1]["frame"]), [{}, *messages(app, "bars")][-1]
    frame["bars"] = re.sub(
        r"<!--(\S+?)-->.*?<!--/-->", lambda place: late.get(place[1], place[0]), frame["bars"]
    )
    return frame


def classes_drawn(app):
    look = frame_of(app)["paint"]
    return [[*look["classes"], None][tone] for tone in look["tone"]]


def said(app):
    kinds = app.markdown, app.caption, app.subheader, app.info, app.warning, app.error
    texts = [element.value for kind in kinds for element in kind]
    texts += [element.proto.body for element in app.get("html") if "<style>" not in element.proto.body]
    if any(messages(app, "view")):
        texts += [frame_of(app)["bars"], frame_of(app)["aside"]]
    return " ".join(texts).replace("\\", "")


def bars(app):
    """The accuracy that is printed beside each method's bar."""
    return dict(re.findall(r'data-method="(.*?)".*?bop-score">(.*?)<', said(app)))


def charts(app):
    """The figures over θ."""
    return [json.loads(chart["figure"]) for chart in messages(app, "chart")]


def act(app, **action):
    """What the viewer reports of its tools: an `edit`, `undo` or `pin`."""
    state = session_of(app)
    state.do(Desk.with_report, {"on": state.desk.token, **action})
    assert state.desk.messages == ()
    return clean(app.run())


def edge(app, a, b, weight=1):
    return act(app, edit={"do": "edge", "from": a, "to": b, "weight": weight})
