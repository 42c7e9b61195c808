"""Open and drive a page without a browser."""

import json
import re
from unittest import mock

from streamlit.testing.v1 import AppTest

from bop.catalogue.datasets import HOME
from bop.dashboard import picture
from bop.dashboard.frame import PAGES
from bop.dashboard.state.sources import Source
from bop.work.model import File


def opened(page="Explore", upload=None, **link):
    app = AppTest.from_file(HOME / PAGES[page], default_timeout=300)
    if upload is not None:
        app.session_state["upload"] = Source(("upload",), upload)
        link["graph"] = "upload"
    app.query_params.update({name: str(value) for name, value in link.items()})
    return clean(app.run())


def clean(app):
    assert not app.exception, app.exception[0].value
    return app


def press(app, label):
    return clean(next(button for button in app.button if button.label.startswith(label)).click().run())


def label_box(app):
    return next(box for box in app.selectbox if box.label == "Label as")


def said(app):
    kinds = app.markdown, app.caption, app.subheader, app.info, app.warning, app.error
    texts = [element.value for kind in kinds for element in kind]
    return " ".join(
        [*texts, *(element.proto.body for element in app.get("html") if "<style>" not in element.proto.body)]
    ).replace("\\", "")


def bars(app):
    """The accuracy that is printed beside each method's bar."""
    return dict(re.findall(r'data-method="(.*?)".*?bop-score bop-value">(.*?)<', said(app)))


def charts(app):
    """The figures over θ."""
    given = [json.loads(part.proto.json) for part in app.get("bidi_component")]
    return [json.loads(data["figure"]) for data in given if "figure" in data]


def on_screen(app):
    """The study that Explore shows."""
    with mock.patch.object(picture, "show", wraps=picture.show) as show:
        app.run()
    return show.call_args.args[0]


def upload(app, role, name, content):
    app.session_state["uploads"].receive(role, File(name, content))
    with mock.patch("streamlit.switch_page"):
        app.run()
    return opened(**{name: "".join(value) for name, value in app.query_params.items()})
