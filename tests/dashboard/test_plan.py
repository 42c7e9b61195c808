"""The Upload page shows the reader's plan, and asks which column is the class."""

from pathlib import Path

from apps import clean, opened, press, session_of, upload

FOLDER = Path(__file__).parents[1] / "io" / "from-research"


def graph_of(app):
    return session_of(app).desk.piece().reading.graph


def test_each_candidate_for_the_class_is_one_click_away():
    app = upload(opened("Upload"), "graph", "edges.csv", (FOLDER / "class-among-three.csv").read_bytes())
    upload(app, "labels", "nodes.csv", (FOLDER / "class-among-three.labels.csv").read_bytes())
    assert "Which column is the class?" in app.warning[0].value
    assert any("3 classes" in each.value and each.value.count("8") == 3 for each in app.caption)
    assert graph_of(press(app, "quarry")).classes == ["1", "2", "3"] and not app.warning
    assert graph_of(press(app, "polish")).classes == ["1", "2"]


def test_a_refused_line_is_one_click_from_being_left_out_and_can_be_typed():
    app = upload(opened("Upload"), "graph", "edges.csv", b"from,to,weight\na,b,1\nb,c,-2\nc,d,1\nd,e,1")
    assert "negative" in app.error[0].value and "skip_rows" not in app.error[0].value
    assert graph_of(press(app, "Lines to leave out")).edge_count == 3
    typed = next(each for each in app.text_input if each.label == "Lines to leave out")
    assert typed.value == "3"
    assert graph_of(clean(typed.set_value("2, 3").run())).edge_count == 2
