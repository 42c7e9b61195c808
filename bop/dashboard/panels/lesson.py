"""The lesson's strip, which `browser/lesson.js` draws above any page, and the button that starts it."""

import streamlit as st

from bop.dashboard import mount, parts
from bop.dashboard.state import lesson, session
from bop.errors import InputError


def strip() -> None:
    state = session.current()
    try:
        steps = lesson.steps()
    except InputError as error:
        parts.notice(str(error))
        steps = []
    if state.desk.step is None or not steps:
        mount.send("lesson", None)
        return
    number = min(state.desk.step, len(steps))  # The teacher may have shortened the file meanwhile.
    with state.notices:
        mount.slot("lesson")
    step = steps[number - 1]
    mount.send("lesson", {"number": number, "count": len(steps), "title": step.title, "html": step.html})


def invitation() -> None:
    if lesson.offered():
        st.button(
            "New to this? Start the lesson",
            type="primary",
            on_click=session.current().open_step,
        )
