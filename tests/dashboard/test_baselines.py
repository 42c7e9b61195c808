"""A baseline has a slider, explains its scores, and does on How it works what that page says."""

import json
import re
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from apps import (
    act,
    bars,
    charts,
    classes_drawn,
    frame_of,
    link_of,
    messages,
    on_screen,
    opened,
    press,
    report,
    said,
    view_of,
)
from graphs import random_graph

import bop
from bop.catalogue.generators import toy_graph
from bop.classification.contributions import contributions
from bop.classifiers.registry import BASELINES, METHODS
from bop.viewer.baselines import LESSONS

BOOKS = bop.load_dataset("polbooks")
LABELS = bop.reveal(BOOKS, 0.1)


def sliders(app):
    return messages(app, "sliders")[-1]


@pytest.mark.parametrize(("name", "setting"), [("RWWR", "alpha"), ("RL", "lam")])
def test_the_slider_starts_tuned_and_every_stop_is_that_value(name, setting):
    app, tuned = opened(by=name, theta=2), bop.classify(BOOKS, LABELS, name)
    slider, view = sliders(app), view_of(app)
    assert slider["name"] == setting and float(slider["stops"][slider["tuned"]]["exact"]) == tuned.parameter
    assert classes_drawn(app) == tuned.labels.tolist() and setting not in link_of(app)
    for stop in slider["stops"][:: len(slider["stops"]) - 1]:
        result = bop.classify(BOOKS, LABELS, name, **{setting: float(stop["exact"])})
        held = json.loads(view.frame_json(stop["value"], 10))
        app = report(app, **{setting: stop["exact"]})
        assert classes_drawn(app) == result.labels.tolist() and held["paint"] == frame_of(app)["paint"]
        assert (
            bars(app)[name] == f"{result.accuracy(BOOKS.labels):.1%}"
            and float(link_of(app)[setting]) == result.parameter
        )
        assert f"not tuned, at the slider's {METHODS[name].setting(result.parameter)}" in said(app)
        assert (
            f"tuned, at {METHODS[name].setting(tuned.parameter)}: {tuned.accuracy(BOOKS.labels):.1%}"
            in said(app)
        )
    assert frame_of(app)["paint"]["size"] == frame_of(opened(theta=2))["paint"]["size"]
    assert setting not in link_of(press(app, "Best")) and link_of(app)["theta"] == "2"


def test_the_value_is_in_the_pin_and_in_reproduce_and_the_next_method_starts_tuned(capsys):
    app = report(act(opened(by="RWWR", alpha=0.25, show="code"), pin=True), alpha=1)
    assert "α = 0.25" in frame_of(app)["pinned"]["title"] and "α = 1" in frame_of(app)["paint"]["title"]
    exec(app.code[0].value, names := {})
    assert names["result"].parameter == 1 and "chosen by cross-validation" not in app.code[1].value
    assert "alpha" not in link_of(report(app, by="RCT")) and "α = 0.25" in frame_of(app)["pinned"]["title"]
    assert "is not valid" in said(opened(by="RCT", alpha=2))


@pytest.mark.parametrize("name", ["HF", "DW1", "BoP+"])
def test_a_method_without_a_parameter_says_so(name):
    slider = sliders(opened(by=name))
    assert (
        slider["locked"] and slider["label"] == f"{name} has no parameter" and "θ = 0.01" in slider["aside"]
    )


def test_range_of_theta_goes_through_the_chosen_methods_parameter(monkeypatch):
    monkeypatch.setattr("bop.evaluation.effort.RUNS", 3)
    app = opened("Range of θ", by="RWWR")
    ((mean, _, _, *rivals, _),) = (chart["data"] for chart in charts(app))
    expected = bop.sweep(BOOKS, "RWWR", runs=3).groupby("parameter")["accuracy"].mean()
    assert mean["x"] == expected.index.tolist() and mean["y"] == pytest.approx(expected.tolist())
    assert [line["name"].split()[0] for line in rivals] == ["BoP", "RL", "RNL", "RCT", "HF", "DW1", "DW2"]
    assert (
        "Accuracy over α" in said(app)
        and sliders(opened("Range of θ", by="HF", graph="karate"))["name"] == "theta"
    )


@pytest.mark.parametrize("name", BASELINES)
@pytest.mark.parametrize("seed", range(4))
def test_contributions_sum_to_the_score(seed, name):
    graph = random_graph(seed, 14, 0.25, decades=2, directed=bool(seed % 2), classes=2, labelled=0.4)
    for value in METHODS[name].grid[::4] or [None]:
        result = bop.classify(graph, method=METHODS[name].at(value))
        for node in np.flatnonzero(~result.given & ~result.unreached):
            found, label = contributions(graph, graph.labels, result, node), result.labels.iloc[node]
            assert set(graph.labels[found.index]) == {label} and found["share"].sum() == pytest.approx(1)
            assert found["contribution"].sum() == pytest.approx(result.scores.iloc[node][label], rel=1e-6)


@pytest.mark.parametrize("name", ["RL", "RNL", "RCT", "HF"])
def test_a_contribution_is_the_score_of_that_label_as_a_class_of_its_own(name):
    method, node = METHODS[name].at(METHODS[name].default if METHODS[name].parameter else None), 50
    found = contributions(BOOKS, LABELS, bop.classify(BOOKS, LABELS, method), node)
    alone = bop.classify(BOOKS, {each: each for each in LABELS.dropna().index}, method).scores.iloc[node]
    np.testing.assert_allclose(found["contribution"], alone[found.index])
    shown = said(opened(by=name, node=BOOKS.nodes[node], **method.keywords(method.value)))
    assert f"{found['share'].iloc[0]:.1%}" in shown.partition("Labelled nodes behind that score")[2]


def test_a_baselines_narrow_lead_gets_a_sentence_and_no_long_decimals():
    result = bop.classify(BOOKS, LABELS, "RWWR", alpha=1)
    top = np.sort(result.log_scores[~result.given].to_numpy())[:, -2:]
    node = result.labels[~result.given].index[np.diff(top).argmin()]
    app, (first, second) = opened(by="RWWR", alpha=1, node=node), result.shares.loc[node].nlargest(2).index
    assert f"<b>{first}</b> only just leads <b>{second}</b>, compared with the other nodes" in said(app)
    assert not re.search(r">[\d.]+\.\d\d+%<", frame_of(app)["aside"])
    assert not any(re.search(r"\.\d\d+%", text) for text in frame_of(app)["paint"]["hover"])


@pytest.mark.parametrize("name", ["BoP", "HF", "RWWR"])
def test_shades_rise_with_the_picked_classs_score(name):
    app = opened(by=name, colour="score", of="liberal")
    look, result = frame_of(app)["paint"], on_screen(app).result
    scores = result.scores["liberal"][~result.given & (result.scores["liberal"] > 0)]
    tones = pd.Series(look["tone"], BOOKS.nodes)[scores.sort_values().index]
    assert (
        tones.is_monotonic_increasing
        and (tones.iloc[0], tones.iloc[-1]) == (0, 31)
        and look["of"] == "liberal"
    )
    assert [float(text.lstrip("≤≥ ")) for _, text in look["scale"]["ticks"]] == pytest.approx(
        [scores.min(), np.sqrt(scores.min() * scores.max()), scores.max()], rel=0.05
    )


def test_the_printed_scores_follow_from_the_printed_formulas():
    graph, app = toy_graph(), opened("How it works")
    A = graph.adjacency.toarray()
    D, eye = np.diag(A.sum(axis=1)), np.eye(len(A))
    known = {
        "A": A,
        "D": D,
        "I": eye,
        "L": D - A,
        "P": np.linalg.inv(D) @ A,
        "R": np.diag(A.sum(axis=1) ** -0.5),
    }
    for name, formula, chart in zip(BASELINES, app.latex[-7:], app.get("plotly_chart")[-7:], strict=True):
        table, value = (
            json.loads(chart.proto.spec)["data"][0],
            min(METHODS[name].default, 1 - 1e-6 * (name == "DW1")),
        )
        for label, row in zip(table["y"], table["text"], strict=True):
            y, shown = (graph.labels == label).to_numpy(float), np.array([float(text or 0) for text in row])
            if name == "HF":
                expected = np.where(graph.labels.isna(), known["P"] @ shown, y)
            else:
                names = known | {"y": y, "n": y.sum(), "v": value, "Q": known["P"] * (1 - y)[:, None]}
                expected = eval(as_python(formula.value), names | {"inv": np.linalg.inv})
            np.testing.assert_allclose(shown, expected, rtol=6e-3)


def as_python(latex):
    """For the few forms that these formulas have: `v` is the parameter, and `R` is D to the power −½."""
    text = (
        latex.strip("$\n ")
        .removeprefix("s = ")
        .replace(r"\,", "")
        .replace("D^{-1/2}", "R")
        .replace(r"^\top", ".T")
    )
    text = re.sub(r"\\(alpha|lambda) ", "v * ", text).replace(r"\alpha)", "v) * ")
    return re.sub(
        r"(?<=[A-Z)]) (?=[A-Zyv])", " @ ", re.sub(r"\(([^()]*)\)\^\{-1\}", r"inv(\1)", text)
    ).replace("@ v * ", "* v @ ")


def lesson(name):
    (address,) = re.findall(rf"\]\(\./\?([^)]*by={name})\)", said(opened("How it works")))

    app = opened(**dict(parse_qsl(address)))
    study = on_screen(app)
    assert study.method == name and all(f"{name} gives the class" in each.value for each in app.warning)
    return study, study.result.labels[~study.result.given], study.result.accuracy(study.graph.labels)


@pytest.mark.parametrize("name", ["RL", "RCT"])
def test_the_class_with_most_labels_takes_every_book(name):
    study, guessed, _ = lesson(name)
    assert "most labels takes every book" in LESSONS[name].claim and set(guessed) == {
        study.revealed.mode()[0]
    }
    other = bop.reveal(BOOKS, 0.3).where(BOOKS.labels == "liberal", study.revealed)
    assert set(bop.classify(BOOKS, other, study.chosen).labels[other.isna()]) == {"liberal"}


def test_the_other_lessons():
    study, guessed, accuracy = lesson("RNL")
    assert f"{accuracy:.0%}" in LESSONS["RNL"].claim and "neutral" not in set(guessed)
    assert ((study.revealed == "neutral").sum(), study.revealed.count()) == (1, 10)
    study, guessed, accuracy = lesson("HF")
    assert set(guessed) == {study.revealed["hub"]} and accuracy == pytest.approx(1 / 3)
    assert all(
        contributions(study.graph, study.revealed, study.result, node).index[0] == "hub"
        for node in study.graph.locate(guessed.index[-20:])
    )
    assert lesson("RWWR")[2] == 1
    study, guessed, _ = lesson("DW1")
    assert set(guessed) == {
        pd.Series(BOOKS.adjacency.sum(axis=1), BOOKS.nodes).groupby(study.revealed).sum().idxmin()
    }
    study, _, accuracy = lesson("DW2")
    assert accuracy > 0.8 and study.by("DW1").result.accuracy(study.graph.labels) < 0.5
