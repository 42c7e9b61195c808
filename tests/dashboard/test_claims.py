"""What Explore says, against what is really so. One method drives all of it."""

import io
import json
import re
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from apps import (
    bars,
    box,
    change,
    choose,
    classes_drawn,
    clean,
    frame_of,
    label_box,
    link_of,
    messages,
    on_screen,
    opened,
    press,
    report,
    said,
    select,
    session_of,
    upload,
    view_of,
)
from sklearn.metrics import f1_score, precision_score, recall_score

import bop
from bop.catalogue.generators import toy_graph
from bop.cli import main
from bop.dashboard import parts
from bop.figures.style import ACCENT
from bop.viewer import reasons, recipe, stills
from bop.viewer.settings import CHOICES, Settings, deciding
from bop.viewer.study import Study
from bop.work import archive
from bop.work.model import Edits, File, Source, Work
from bop.work.piece import Piece

BOOKS, FOOTBALL = bop.load_dataset("polbooks"), bop.load_dataset("football")
PARTLY = BOOKS.with_labels(bop.reveal(BOOKS, 0.3))
ODD = ['it\'s "x"', "a\\b", "'''); raise SystemExit #", "<b>é</b>", "e", "f"]


def downloads(app):
    """Each download's content, by its file's name."""
    with mock.patch.object(parts, "file", wraps=parts.file) as file:
        clean(app.run())
    return {call.args[2]: call.args[1] for call in file.call_args_list}


def predictions(files, method, suffix):
    """The download whose name has this method, and perhaps its parameter."""
    (name,) = [
        each for each in files if re.fullmatch(rf"predictions-{re.escape(method)}(-.*)?\.{suffix}", each)
    ]
    return files[name]


@pytest.mark.parametrize("method", CHOICES)
def test_one_method_drives_the_picture_panel_table_suggestion_and_downloads(method):
    app = report(opened(theta=0.1, node="Spin Sisters", show="nodes"), by=method)
    keywords = {"theta": 0.1} if method == "BoP" else {}
    result = bop.classify(BOOKS, bop.reveal(BOOKS, 0.1), method, **keywords)
    expected, files = result.labels.tolist(), downloads(app)
    assert classes_drawn(app) == expected and f"Predicted <b>{result.labels['Spin Sisters']}</b>" in said(app)
    assert app.dataframe[0].value.set_index("node").loc[BOOKS.nodes, "class"].tolist() == expected
    assert pd.read_csv(io.BytesIO(predictions(files, method, "csv")()))["class"].tolist() == expected
    saved = bop.read_graph(predictions(files, method, "graphml")(), class_attribute="class")
    assert saved.labels.tolist() == expected
    assert re.findall(r'data-method="([^"]*)" aria-pressed="true"', said(app)) == [method]
    suggested = bop.suggest(BOOKS, bop.reveal(BOOKS, 0.1), method, **keywords)
    assert [link_of(press(app, "Suggest"))["node"]] == suggested.tolist()


@pytest.mark.parametrize(
    ("link", "method", "colour"),
    [
        ({"colour": "RL"}, "RL", "predicted"),
        ({"colour": "bop-plus"}, "BoP+", "predicted"),
        ({"export": "BoP ", "colour": "true"}, "BoP+", "true"),
        ({"export": "bop-plus", "colour": "HF"}, "HF", "predicted"),
        ({"method": "RL", "colour": "confidence"}, "BoP", "confidence"),
    ],
)
def test_released_links_choose_the_method(link, method, colour):
    settings, complaints = Settings().updated(link)
    assert (settings.by, settings.colour, complaints) == (method, colour, [])
    assert Settings().updated(settings.link())[0] == settings


@pytest.mark.parametrize("method", ["BoP", "RL", "BoP+"])
def test_without_this_label_is_what_hiding_it_gives(method):
    labels, keywords = bop.reveal(FOOTBALL, 0.3), {"theta": 0.01} if method == "BoP" else {}
    for node in np.flatnonzero(labels.notna())[:: 1 if method == "BoP" else 6]:
        study = Study(FOOTBALL, Settings(rate=30, by=method), FOOTBALL.classes, selected=(int(node),))
        hidden = bop.classify(FOOTBALL, labels.drop(labels.index[node]).dropna(), method, **keywords)
        text = reasons.of_node(study)[0]
        assert f"Without this label, {method} would predict <b>{hidden.labels.iloc[node]}</b>" in text
        if method == "BoP":
            best, second = hidden.log_scores.iloc[node].nlargest(2)
            lead = re.search(r"by about ([\d.]+) step", text)[1]
            assert float(lead) == pytest.approx((best - second) / 0.01, rel=0.05)
        else:
            share = re.search(r"<span>([\d.]+)%</span>", text)[1]
            assert float(share) == pytest.approx(100 * hidden.confidence.iloc[node], abs=0.051)


def test_a_label_that_is_hidden_or_corrected_is_not_scored():
    first, second = PARTLY.labels.dropna().index[:2]
    app = press(opened(upload=PARTLY, node=first), "Hide label")
    rest = PARTLY.with_labels(PARTLY.labels.drop(first).dropna())
    assert "hidden node" not in said(app) and "so it is not scored" in said(app)
    assert bars(app) == bars(opened(upload=rest))
    wrong = next(name for name in BOOKS.classes if name != BOOKS.labels[second])
    clean(label_box(box(app, "Find a node").set_value(second).run()).set_value(wrong).run())
    assert bars(app) == bars(opened(upload=rest.with_labels({**rest.labels.dropna(), second: wrong})))
    assert "Accuracy on 95 hidden" in said(
        opened(labels=f'{{"{bop.reveal(BOOKS, 0.1).dropna().index[0]}":null}}')
    )


def test_shares_are_never_shown_as_probabilities_and_certainty_tells_nodes_apart():
    app = opened(graph="football", rate=30, theta=1e-4, colour="confidence", show="nodes", node="Texas")
    look, table = frame_of(app)["paint"], app.dataframe[0].value
    result = bop.classify(FOOTBALL, bop.reveal(FOOTBALL, 0.3), theta=1e-4)
    assert len(set(look["tone"])) > 25 and "%" not in str(look["scale"]) and "probability" not in table
    assert "Probabilities" not in said(app) + "".join(look["hover"])
    guessed = table.loc[table["source"] == "predicted", "node"]
    assert guessed.tolist() == table["node"].tolist()[: len(guessed)]
    assert result.margin[guessed].is_monotonic_increasing
    table = report(app, by="BoP+").dataframe[0].value.dropna()
    expected = bop.classify(FOOTBALL, bop.reveal(FOOTBALL, 0.3), "BoP+").confidence[table["node"]]
    assert table["probability"].tolist() == expected.tolist() == sorted(expected)


def test_the_bars_say_where_bop_stands_tuned_and_why_dw1_fails():
    labels, text = bop.reveal(BOOKS, 0.1), said(opened())
    assert "Bag of paths, not tuned: θ = 0.01" in text
    assert f"tuned like the baselines: {bop.classify(BOOKS, labels).accuracy(BOOKS.labels):.1%}" in text
    links = pd.Series(BOOKS.adjacency.sum(axis=1), BOOKS.nodes).groupby(labels).sum()
    assert (
        "least-linked labels" in text
        and bop.classify(BOOKS, labels, "DW1").labels.mode()[0] == links.idxmin()
    )
    assert "least-linked" not in said(opened(graph="drosophila"))
    moons = opened(graph="moons", rate=50, wrong=10, edits='{"dropped":["3"]}')
    assert float(bars(moons)["DW1"][:-1]) < 50 and ">often below chance on undirected graphs<" in said(moons)


def test_bop_plus_is_pointed_to_only_where_it_is_clearly_better():
    assert "doing better" not in said(opened(graph="drosophila"))  # On a bundled graph its bar says enough.
    app = opened(upload=bop.load_dataset("drosophila"))
    assert f"doing better here: {float(bars(app)['BoP+'][:-1]):.0f}% against" in said(app)
    assert "doing better" not in said(opened(upload=BOOKS)) + said(report(app, by="BoP+"))
    assert "13 features are lying unused" in said(opened(graph="wine"))
    assert "unused" not in said(opened(graph="wine", by="BoP+"))


def test_features_in_the_files_are_offered_on_explore():
    edges = "source,target\n" + "".join(f"n{at},n{(at * 7 + 1) % 30}\n" for at in range(30))
    nodes = "node,class,height\n" + "".join(
        f"n{at},{'ab'[at % 2] * (at < 12)},{at % 2 + at / 99}\n" for at in range(30)
    )
    app = upload(
        upload(opened("Upload"), "graph", "e.csv", edges.encode()), "labels", "n.csv", nodes.encode()
    )
    app = opened(**link_of(app))
    assert "**1 feature** lying unused" in said(app)
    study = on_screen(press(app, "Give them to BoP+"))
    assert study.method == "BoP+" and list(study.graph.features) == ["height"] and "unused" not in said(app)


def test_how_good_agrees_with_scikit_learn():
    app = opened(graph="football", rate=30, by="RL", show="quality")
    result = bop.classify(FOOTBALL, bop.reveal(FOOTBALL, 0.3), "RL")
    pair, table = (FOOTBALL.labels[~result.given], result.labels[~result.given]), app.dataframe[0].value
    options = {"labels": table["class"].tolist(), "average": None, "zero_division": 0}
    assert table["precision"].tolist() == pytest.approx(precision_score(*pair, **options))
    assert table["recall"].tolist() == pytest.approx(recall_score(*pair, **options))
    assert f"**{bars(app)['RL']}** right" in said(
        app
    ) and f"**{f1_score(*pair, average='macro'):.2f}**" in said(app)


def test_a_wrong_label_is_doubted_and_corrected_by_one_click():
    labels = bop.reveal(BOOKS, 0.5)
    node = bop.classify(BOOKS, labels, theta=0.01).shares["liberal"][labels == "liberal"].idxmax()
    app = opened(
        upload=BOOKS.with_labels(labels.mask(labels.index == node, "conservative")), show="labels", by="BoP+"
    )
    correct = app.button(key=f"correct_{node}")
    assert correct.label == "Make it liberal"
    assert on_screen(clean(correct.click().run())).revealed[node] == "liberal"
    assert f"correct_{node}" not in [button.key for button in app.button]


def reproduced(app):
    names = {}
    exec(app.code[0].value, names)
    return names["result"].labels.tolist()


@pytest.mark.parametrize(
    "link",
    [
        {"graph": "football", "theta": 2, "rate": 7, "seed": 4, "labels": '{"Texas":"mine","Ohio":null}'},
        {
            "graph": "drosophila",
            "undirected": 1,
            "by": "RL",
            "around": bop.load_dataset("drosophila").nodes[5],
        },
        {"graph": "planted", "size": 60, "classes": 4, "mixing": 0.35, "imbalance": 3, "by": "HF"},
        {"graph": "wine", "by": "BoP+"},
    ],
)
def test_the_lines_reproduce_the_view(link):
    app = opened(show="code", **link)
    assert len(app.warning) == len(on_screen(app).result.warnings) and reproduced(app) == classes_drawn(app)
    sentence, study = app.code[1].value, on_screen(app)
    assert all(
        each in sentence for each in (study.method, bop.__version__, f"{study.revealed.count()} labels")
    )


def odd_work():
    edges = pd.DataFrame({"source": ODD, "target": ODD[1:] + ODD[:1], "km": range(1, 7)})
    labels = pd.DataFrame({"node": [ODD[0], ODD[3], ODD[4]], "class": ["x", "y", "y"]})
    files = {
        role: File(name, table.to_csv(index=False).encode())
        for role, name, table in (("graph", "it's.csv", edges), ("labels", "l.csv", labels))
    }
    options, by_hand = {"weight": "km", "weights_are_costs": True}, {ODD[2]: "'z\"", ODD[4]: None}
    return Work(
        Source(("upload", files["graph"].digest), files, options), Edits(by_hand, {"x": "y", "y": "x"})
    )


@pytest.mark.parametrize("method", ["BoP", "RCT"])
def test_an_upload_with_hand_labels_is_reproduced_by_the_lines_and_the_command(method, tmp_path, monkeypatch):
    work = odd_work()
    monkeypatch.chdir(tmp_path)
    packed = archive.pack(work, {"theta": "0.5", "by": method, "show": "code"})
    for file in (*work.source.files.values(), File("work.bopwork", packed)):
        (tmp_path / file.name).write_bytes(file.content)
    app = opened(**link_of(upload(opened("Upload"), "graph", "work.bopwork", packed)))
    assert reproduced(app) == classes_drawn(app) and set(classes_drawn(app)) == {"x", "y", "'z\""}
    assert main(["classify", "work.bopwork", "-o", "out.csv"]) == 0
    ours = pd.read_csv(io.BytesIO(predictions(downloads(app), method, "csv")()))
    assert pd.read_csv("out.csv").equals(ours if method == "BoP" else ours.drop(columns="betweenness"))
    assert main(["classify", "work.bopwork", "--directed"]) == 1


def test_the_rate_and_reshuffle_show_only_where_they_make_sense():
    def offered(app):
        return messages(app, "sliders")[-1]["share"], "Reshuffle" in [button.label for button in app.button]

    assert offered(opened()) == ("rate", True) and offered(opened(rate=100)) == ("rate", False)
    assert offered(opened(upload=PARTLY)) == offered(opened(upload=BOOKS.unlabelled)) == (None, False)
    assert offered(opened(upload=PARTLY, used=50)) == ("used", True)


def test_compare_says_what_a_rate_is_a_share_of_and_stars_nothing(monkeypatch):
    monkeypatch.setattr("bop.dashboard.panels.compare.experiment._plan", lambda: [(0.1, 0), (0.1, 1)])
    app = opened("Compare", upload=PARTLY)
    seen = np.mean([each.count() for each in bop.rotations(PARTLY, 0.1)])
    assert f"share of the {PARTLY.labels.count()} labels" in said(app) and f"about {seen:.0f} labels" in said(
        app
    )
    assert "*" not in app.get("plotly_chart")[1].proto.spec
    assert "*" in opened("Compare").get("plotly_chart")[1].proto.spec


def test_the_planted_graphs_sentence():
    study = on_screen(app := opened(graph="planted", mixing=0.9, size=500))
    ends = [study.graph.labels.to_numpy()[end] for end in study.graph.adjacency.nonzero()]
    assert "about 90% of the edges join two" in said(app) and np.mean(ends[0] != ends[1]) == pytest.approx(
        0.9, abs=0.03
    )


EDGES = b"source,target\na,b\nb,c\nc,d\nd,e\ne,f\n"


def worked_on():
    app = upload(
        upload(opened("Upload"), "graph", "g.csv", EDGES), "labels", "l.csv", b"node,class\na,x\ne,y\n"
    )
    return change(app, labels={"b": "x", "f": "why"}, renames={"y": "why"})


def revealed(app):
    return on_screen(opened(**link_of(app))).revealed.dropna().to_dict()


def test_work_is_offered_to_a_revised_file():
    app = upload(worked_on(), "graph", "g2.csv", EDGES.replace(b"e,f", b"a,c"))
    text = said(app)
    assert all(
        each in text for each in ("revision of g.csv", "l.csv", "1 hand label", "1 renamed class", "'f'")
    )
    assert revealed(press(app, "Carry the work")) == {"a": "x", "b": "x", "e": "why"} and not app.warning


def test_the_old_file_is_no_revision_of_the_new_one():
    app = press(upload(worked_on(), "graph", "g2.csv", EDGES + b"a,c\n"), "Carry the work")
    upload(app, "labels", "new.csv", b"node,class\na,x\nf,y\n")
    state = app.session_state["session"]
    old = next(
        origin for origin, piece in state.desk.pieces.items() if piece.work and piece.work.title == "g.csv"
    )
    state.do(
        lambda desk: (
            desk.with_piece_changed(desk.upload, Piece.giving, ["c"], "x").with_graph(old).put(revised=True)
        )
    )
    assert "revision" not in said(app.run())


def test_another_day_s_work_is_offered_too_but_not_to_another_graph(monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "me")
    worked_on()
    app = upload(opened("Upload"), "graph", "g2.csv", EDGES + b"a,c\n")
    assert "revision of g.csv" in said(app) and not press(app, "Start afresh").warning
    assert not upload(worked_on(), "graph", "other.csv", b"source,target\na,q\nq,r\n").warning


def test_hand_labels_that_override_a_new_label_file_are_shown():
    app = upload(worked_on(), "labels", "new.csv", b"node,class\na,x\nb,y\nf,y\n")
    assert app.dataframe[0].value.to_numpy().tolist() == [["b", "x", "why"]]
    assert (
        revealed(press(app, "Use the files' labels")) == {"a": "x", "b": "why", "f": "why"}
        and not app.warning
    )


def test_work_is_still_offered_after_a_revision_that_got_no_answer():
    app = upload(
        upload(worked_on(), "graph", "g2.csv", EDGES + b"a,c\n"), "graph", "g3.csv", EDGES + b"a,d\n"
    )
    assert revealed(press(app, "Carry the work")) == {"a": "x", "b": "x", "e": "why", "f": "why"}


def test_a_label_file_without_features_replaces_one_with_them():
    app = upload(worked_on(), "labels", "n.csv", b"node,class,age\na,x,1.5\ne,y,2.5\nc,,3.5\n")
    assert session_of(choose(app, features=True)).desk.graph().features is not None
    app = upload(app, "labels", "plain.csv", b"node,class\na,x\nd,y\n")
    assert not app.error and "features are switched off" in said(app) and revealed(app)["d"] == "why"


def test_hiding_a_lassos_labels_leaves_its_hidden_nodes_scored():
    app = opened()
    select(app, BOOKS.nodes[:50].tolist())
    assert "Accuracy on 95 hidden nodes" in said(press(clean(app.run()), "Hide label"))
    assert on_screen(app).revealed.iloc[:50].count() == 0


def test_the_methods_sentence_counts_no_unreached_node_as_classified():
    app = opened(graph="drosophila", show="code")
    lost, labels = classes_drawn(app).count(None), on_screen(app).revealed.count()
    assert f"classified {213 - lost - labels} nodes" in app.code[1].value
    assert f"leaving {lost} unreached" in app.code[1].value


def test_saved_figures_say_what_the_screen_does():
    view = view_of(opened(colour="true", by="DW1", node="Spin Sisters"))
    graph, accuracy = (json.loads(figure(view, 0.01, 10)) for figure in (stills.graph, stills.accuracy))
    assert graph["layout"]["title"]["text"].startswith("True classes; shapes by DW1")
    assert sum(trace.get("marker", {}).get("symbol") == "circle-open" for trace in graph["data"]) == 1
    rows = dict(zip(accuracy["data"][0]["y"], accuracy["data"][0]["marker"]["color"], strict=True))
    (chosen,) = [text for text, colour in rows.items() if colour == ACCENT]
    assert "DW1" in chosen and "least-linked" in chosen
    tuned = bop.classify(BOOKS, bop.reveal(BOOKS, 0.1)).accuracy(BOOKS.labels)
    assert f"tuned like the baselines  {tuned:.1%}" in str(rows)


@pytest.mark.parametrize("name", deciding("graph", "every draw", "this draw", "method"))
def test_every_setting_that_decides_the_classes_is_in_the_recipe(name):
    graph, values = toy_graph(), {"around": "A", "by": "HF", "undirected": True}
    method = {"lam": "RL", "alpha": "RCT", "value": "Own"}.get(name, "BoP")
    own = (bop.Method("Own", lambda adjacency, y, depth: y, "depth", [1]),)
    usual = Study(
        graph,
        Settings(graph="planted", by=method),
        share="used" if name == "used" else "rate",
        own_methods=own,
    )
    other = usual.but(**{name: values.get(name, 0.5 if name == "alpha" else 7)})
    work = Work(Source(("planted",)))
    assert recipe.code(usual, work, graph) != recipe.code(other, work, graph)
