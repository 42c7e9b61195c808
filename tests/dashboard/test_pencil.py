"""Each number on How it works follows from the formulas as the page prints them."""

import json
import math
import re
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest
from apps import act, box, clean, edge, frame_of, messages, on_screen, opened, said

import bop


def group(text):
    """The inside of the braces that `text` starts with, and what follows them."""
    depth = 0
    for place, letter in enumerate(text):
        depth += (letter == "{") - (letter == "}")
        if not depth:
            return text[1:place], text[place + 1 :]
    raise AssertionError(text)


def value_of(latex, known):
    """Evaluate a product of fractions, sums, powers of e and symbols. A sum takes in all that follows it."""
    text = re.sub(r"^(\s|\\,|\\cdot)+", "", latex)
    if not text:
        return 1.0
    if text.startswith(r"\frac"):
        above, rest = group(text[5:])
        below, rest = group(rest)
        top = value_of(above, known)
        return (top and top / value_of(below, known)) * value_of(rest, known)
    if text.startswith(r"\sum_"):
        limits, term = group(text[5:])
        letters = re.findall(r"\b[a-z]\b", re.split(r"\\text", limits.removeprefix(r"\substack{"))[0])
        unequal, total = re.findall(r"(\w) \\ne (\w)", limits), 0.0
        for nodes in product(known["class" if "in the class" in limits else "nodes"], repeat=len(letters)):
            inner = known | dict(zip(letters, nodes, strict=True))
            total += value_of(term, inner) if all(inner[a] != inner[b] for a, b in unequal) else 0
        return total
    if text.startswith("e^"):
        power, rest = group(text[2:])
        return math.exp(value_of(power, known)) * value_of(rest, known)
    if text[0] == "-":
        return -value_of(text[1:], known)
    if text == "r - 1":
        return known["r"] - 1
    token, name, indices = re.match(r"((\\theta|\\text\{\w+\}|\w)(?:_\{?(\w+)\}?)?)", text).groups()
    value = 1 if name == "1" else known[name]
    return (value[tuple(known[each] for each in indices)] if indices else value) * value_of(
        text[len(token) :], known
    )


class Pencil:
    """Works down the page. It starts from the costs in the picture, and checks each table on its way."""

    def __init__(self, app):
        self.formulas = [each.value.strip("$\n ").split(" = ", 1) for each in app.latex[:-7]]
        self.tables = [json.loads(chart.proto.spec)["data"][0] for chart in app.get("plotly_chart")]
        self.tables = (
            self.tables[:-7] if on_screen(app).graph.labels.count() else self.tables
        )  # Not the baselines'
        scene, study = json.loads(messages(app, "view")[-1]["scene"]), on_screen(app)
        self.names, self.labels = scene["names"], study.graph.labels
        self.costs = np.full((len(self.names),) * 2, np.inf)
        self.costs[scene["from"], scene["to"]] = list(map(float, scene["costs"]))
        if not scene["directed"]:
            self.costs = np.minimum(self.costs, self.costs.T)
        self.known = {"nodes": range(len(self.names)), r"\theta": study.theta, "c": self.costs}

    def formula(self, left):
        assert self.formulas[0][0] == left
        return self.formulas.pop(0)[1]

    def matrix(self, name):
        formula, nodes = self.formula(f"{name}_{{ij}}"), self.known["nodes"]
        self.known[name] = np.array(
            [[value_of(formula, self.known | {"i": i, "j": j}) for j in nodes] for i in nodes]
        )
        return self.known[name]

    def printed(self):
        table = self.tables.pop(0)
        return table["y"], np.array([[float(text or 0) for text in row] for row in table["text"]])

    def check(self, values):
        np.testing.assert_allclose(self.printed()[1], values, rtol=5.1e-3)  # Three digits are printed.

    def steps(self):
        if self.formulas[0][0] == "a_{ij}":
            self.matrix("a")
        else:
            self.known["a"] = self.printed()[1]
        self.check(self.matrix("p"))
        self.check(self.matrix("w"))
        assert re.search(r"Z &=.*&= \(I - W\)\^\{-1\}", self.formulas.pop(0)[0])
        self.known["z"] = np.linalg.inv(np.eye(len(self.names)) - self.known["w"])
        self.check(self.known["z"])

    def paths(self, html):
        formula, rows = (
            self.formula(r"\text{probability}"),
            re.findall(r"<td>(.*?)</td>\s*<td>(.*?)</td>\s*<td>([\d.]+)%", html),
        )
        rows = [row for row in rows if "…" not in row[0]]
        for path, cost, percent in rows:
            nodes = [self.names.index(name) for name in path.split("–")]
            weight = math.prod(self.known["w"][step] for step in pairwise(nodes))
            chance = value_of(formula, self.known | {r"\text{weight}": weight, "s": nodes[0], "t": nodes[-1]})
            assert 100 * chance == pytest.approx(float(percent), abs=0.051) and nodes.count(nodes[-1]) == 1
            assert sum(self.costs[step] for step in pairwise(nodes)) == pytest.approx(float(cost), rel=1e-3)
        return len(rows)

    def scores(self):
        """Returns the classes of each table."""
        tables = []
        while self.tables:
            raw, scaled, (classes, shown) = (
                self.formula("b_j"),
                self.formula(r"\text{score}_j"),
                self.printed(),
            )
            for name, row in zip(classes, shown, strict=True):
                known = self.known | {"class": np.flatnonzero(self.labels == name).tolist()}
                b = np.array([value_of(raw, known | {"j": j}) for j in known["nodes"]])
                known |= {"b": b, "r": np.count_nonzero(b)}
                np.testing.assert_allclose(
                    row, [value_of(scaled, known | {"j": j}) for j in known["nodes"]], rtol=5.1e-3
                )
            tables.append(classes)
        assert self.formulas == []
        return tables


def worked_through(app):
    pencil = Pencil(app)
    pencil.steps()
    assert pencil.paths(frame_of(app)["aside"]) > 0
    return pencil.scores()


@pytest.mark.parametrize("theta", [1e-6, 0.01, 1, 20])
def test_the_example(theta):
    app = opened("How it works", theta=theta)
    assert worked_through(app) == [["east", "west"]]
    assert "stops as soon as it reaches H" in said(app) and not app.radio[:-1]


@pytest.mark.parametrize("costs", [False, True])
def test_a_directed_upload_with_a_lone_label_and_names_like_markup(costs):
    starts, ends = [0, 1, 1, 2, 3, 3, 4, 2], [1, 0, 2, 3, 1, 4, 0, 4]
    graph = bop.Graph.from_arcs(
        [f"*{letter}*" for letter in "abcde"],
        starts,
        ends,
        [1, 2, 4, 1, 2, 4, 1, 2],
        costs=[1, 2] * 4 if costs else None,
        directed=True,
        labels={"*a*": "x", "*c*": "x", "*e*": "y"},
    )
    app = opened("How it works", graph, own=1, theta=0.5)
    assert worked_through(app) == [["x"], ["y"]]
    assert any(r"\*b\* is" in each.value for each in app.markdown)


def test_a_drawing_on_the_blank_canvas_is_offered():
    app = opened(graph="blank", theta=1)
    for x in range(3):
        act(app, edit={"do": "add", "x": x / 2, "y": x % 2})
    edge(app, "1", "2", 2)
    app = clean(app.switch_page("../../pages/4_How_it_works.py").run())
    assert len(on_screen(app).graph) == 8
    app = clean(box(app, "Graph").set_value(True).run())
    assert on_screen(app).graph.nodes.tolist() == ["1", "2", "3"] and not app.error
    assert "No path leads from" in frame_of(app)["aside"] and "needs labels" in said(app)
    Pencil(app).steps()


def test_hidden_labels_stay_off_the_page_and_a_larger_graph_gets_the_example():
    small = bop.as_graph(nx.relabel_nodes(nx.path_graph(8), str), labels=list("aaaabbbb"))
    assert on_screen(opened("How it works", small, own=1, rate=50)).graph.labels.count() == 4
    app = opened("How it works", bop.load_dataset("karate"), own=1)
    assert len(on_screen(app).graph) == 8 and "up to 16 nodes" in said(app)
