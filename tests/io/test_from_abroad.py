"""Files in other languages and encodings, and from databases, pandas, Java and Weka."""

import json
from pathlib import Path

import pandas as pd
import pytest

import bop
from bop.io.read import ReadError, inspect_graph
from bop.work import reading as saved
from bop.work.model import File, Source, Work

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

FOLDER = Path(__file__).with_name("from-abroad")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
ONE_STEP_AWAY = ("class-among-codes.txt", "codepage-central.csv", "codepage-chinese.csv")
TREES = ["ash", "bay", "elm", "fir", "oak", "yew"]
PAIRS = [*zip(TREES, TREES[1:] + TREES[:1], strict=True), ("ash", "elm"), ("fir", "yew")]
RING = "".join(f"{a},{b}\n" for a, b in [("source", "target"), *PAIRS]).encode()
SIDES = dict(zip(TREES, ["north"] * 3 + ["south"] * 3, strict=True))


def read(name, **options):
    labels = CASES[name].get("labels_file")
    return inspect_graph(FOLDER / name, labels and FOLDER / labels, **options)


def said(name):
    try:
        return " ".join(read(name).graph.warnings)
    except ReadError as error:
        return str(error)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "nodes" in case])
def test_the_graph_is_the_one_that_was_meant_or_the_message_leads_to_it(name):
    case, options = CASES[name], {"class_attribute": "band"} if name == "class-with-halves.csv" else {}
    if options or name in ONE_STEP_AWAY:
        assert any(word in said(name).lower() for word in case["or_says"])
        try:
            options = options or read(name).doubts[0].other
        except ReadError as error:
            options = error.remedies[0]
    graph = read(name, **options).graph
    assert "or_says" in case or graph.warnings == []
    assert (sorted(graph.nodes), graph.directed) == (case["nodes"], case["directed"])
    assert graph.labels.dropna().to_dict() == case["labels"] and graph.edge_count == len(case["edges"])
    assert all(graph.adjacency[tuple(graph.locate([a, b]))] == weight for a, b, weight in case["edges"])


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "says" in case])
def test_the_message_names_the_cause(name):
    assert any(word in said(name).lower() for word in CASES[name]["says"])


@pytest.mark.parametrize(
    ("head", "one_way", "two_way"),
    [
        ("Quelle,Ziel,Typ,Id,Gewicht", "Gerichtet", "Ungerichtet"),
        ("Source,Destination,Type,Id,Poids", "Dirigé", "Non dirigé"),
        ("Origem,Destino,Tipo,Id,Peso", "Dirigido", "Não dirigido"),
        ("Источник,Получатель,Тип,Ид,Вес", "Ориентированное", "Неориентированное"),
        ("源,目标,类型,Id,权重", "有向的", "无向的"),
    ],
)
def test_gephis_edges_in_any_language(head, one_way, two_way):
    for kind in (one_way, two_way):
        rows = [f"{at},{(at + 1) % 9},{kind},{at},{at % 3 + 2}" for at in range(9)]
        graph = bop.read_graph("\n".join([head, *rows]).encode())
        assert (len(graph), graph.directed, graph.warnings) == (9, kind == one_way, [])
        assert set(graph.adjacency.data) == {2, 3, 4}


def test_a_direction_given_in_english_outweighs_a_translated_one():
    rows = [f"{a},{b},Directed,Ungerichtet" for a, b in PAIRS]
    assert bop.read_graph("\n".join(["Source,Target,Type,Art", *rows]).encode()).directed


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Москва", "Тверь", "Омск"]),
        ("cp1254", ["Muğla", "Eskişehir", "Aydın"]),
        ("cp1253", ["Αθήνα", "Πάτρα", "Βόλος"]),
        ("cp932", ["東京", "大阪", "さっぽろ"]),
        ("cp949", ["서울", "부산", "대구"]),
    ],
)
def test_garbled_names_come_with_the_encoding_that_spells_them(encoding, names):
    content = "source,target\n{0},{1}\n{1},{2}\n".format(*names).encode(encoding)
    try:
        message = bop.read_graph(content).warnings[0]
    except ReadError as error:
        message = str(error)
    assert f"{encoding} gives '{names[0]} {names[1]}'" in message


def test_western_text_is_not_doubted():
    names = ["São João", "Çà-et-là", "Müller’s", "Ærø", "l’Été", "N° 5", "20 m²", "£5", "Coruña", "¿Qué?"]
    content = "source;target\n" + "".join(f"{name};hub\n" for name in names)
    assert bop.read_graph(content.encode("cp1252")).warnings == []


def test_a_label_file_inherits_the_encoding_unless_it_is_utf8():
    edges, labels = "source,target\nŁódź,Płock\nPłock,Toruń\n".encode("cp1250"), "node,class\nŁódź,duży\n"
    for content in (labels.encode("cp1250"), labels.encode()):
        assert bop.read_graph(edges, content, encoding="cp1250").labels.dropna().to_dict() == {"Łódź": "duży"}


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "values"])
def test_labels_as_pandas_writes_them(orient):
    table = pd.DataFrame({"node": TREES, "class": SIDES.values(), "age": range(6)})
    for each in (table, table.set_index("node")) if orient not in ("records", "values") else (table,):
        assert bop.read_graph(RING, each.to_json(orient=orient).encode()).labels.to_dict() == SIDES
    if orient in ("index", "split", "table"):
        assert (
            bop.read_graph(RING, pd.Series(SIDES).to_json(orient=orient).encode()).labels.to_dict() == SIDES
        )


@pytest.mark.parametrize("how", [{}, {"orient": "split"}, {"orient": "records", "lines": True}])
def test_edges_as_pandas_writes_them(how):
    content = pd.DataFrame(PAIRS, columns=["source", "target"]).to_json(**how)
    assert bop.read_graph(content.encode()).fingerprint == bop.read_graph(RING).fingerprint


def test_a_databases_null_is_no_class_and_no_node_of_a_label_file():
    graph = bop.read_graph(RING, b"node,class\nash,x\nbay,\\N\nelm,y\n\\N,x\n")
    assert graph.labels.dropna().to_dict() == {"ash": "x", "elm": "y"} and len(graph) == 6


@pytest.mark.parametrize("row", ["{a} {x} {b} {y}", "{a},{b},{x},{y}", "{a}\t{b}\t1.5\t{x}\t{y}"])
def test_rows_without_a_header_can_carry_each_ends_class(row):
    content = "\n".join(row.format(a=a, b=b, x=SIDES[a], y=SIDES[b]) for a, b in PAIRS).encode()
    reading = inspect_graph(content)
    assert reading.graph.labels.to_dict() == SIDES and reading.graph.edge_count == 8 and not reading.doubts
    assert inspect_graph(content, **reading.plan).graph.labels.to_dict() == SIDES


def test_numbered_ends_can_carry_numbered_classes_but_weights_are_none():
    pairs = [(at, (at + step) % 12) for at in range(12) for step in (1, 2)]
    graph = bop.read_graph("\n".join(f"{a} {b} {a // 4} {b // 4}" for a, b in pairs).encode())
    assert graph.labels.to_dict() == {str(at): str(at // 4) for at in range(12)}
    assert set(graph.adjacency.data) == {1}
    assert bop.read_graph("\n".join(f"{a} {b} {1 + a * b % 3} 1" for a, b in pairs).encode()).classes == []


def test_a_column_that_would_do_as_well_as_the_target_is_named():
    rows = [f"u{at % 5}\tsong{at % 4}\tband{at % 3 + at % 2}" for at in range(20)]
    (doubt,) = inspect_graph("\n".join(rows).encode(), table="edges").doubts
    assert {doubt.taken["target_column"], doubt.other["target_column"]} == {"column 2", "column 3"}


def test_ids_that_start_again_are_seen_in_columns_of_types_too():
    rows = ["from,from_type,to,to_type", *(f"{at},author,{(at + 1) % 5},paper" for at in range(5))]
    assert "start again" in bop.read_graph("\n".join(rows).encode()).warnings[0]
    rows[1:] = [f"{at},author,{at % 3 + 10},paper" for at in range(5)]
    assert not any("start again" in each for each in bop.read_graph("\n".join(rows).encode()).warnings)


def test_a_key_may_stand_inside_the_graph():
    content = b"""<graphml><graph edgedefault="undirected">
    <key id="d0" for="node" attr.name="class"><default>x</default></key>
    <key id="d1" for="edge" attr.name="weight"/>
    <node id="a"/><node id="b"><data key="d0">y</data></node>
    <edge source="a" target="b"><data key="d1">3</data></edge>
    </graph></graphml>"""
    graph = bop.read_graph(content)
    assert (graph.labels.tolist(), graph.adjacency[0, 1], graph.warnings) == (["x", "y"], 3, [])


ARFF = """% It's invented
@RELATION 'two sides'
@attribute name string
@attribute 'leaf width' real % in mm
@attribute height numeric
@attribute mass numeric
@attribute class { été, 'très, très froid' }
@data
""" + "".join(
    f"""'{tree}', {at}.5, {"?" if at == 1 else at + 0.25},{at}.1, """
    + ("été\n" if at < 3 else "'très, très froid'\n")
    for at, tree in enumerate(TREES)
)
SEASONS = dict(zip(TREES, ["été"] * 3 + ["très, très froid"] * 3, strict=True))


def test_arff_is_a_table_of_measurements_and_a_label_file():
    graph = bop.read_graph(ARFF.encode(), neighbours=2)
    assert graph.labels.to_dict() == SEASONS and list(graph.features) == ["leaf width", "height", "mass"]
    assert bop.read_graph(RING, ARFF.encode()).labels.to_dict() == SEASONS
    reading = inspect_graph(FOLDER.with_name("from-research") / "measurements.arff")
    assert (
        reading.graph.labels.value_counts().to_dict() == {"north": 8, "east": 8, "south": 8}
        and not reading.doubts
    )
    assert (
        "ARFF"
        in inspect_graph(FOLDER.with_name("from-research") / "measurements.arff", **reading.plan).format
    )


@pytest.mark.parametrize(
    ("row", "cause"), [("{0 x}", "sparse"), ("a,1,2", "Line 15 has 3 values"), ("a,1,2,3,hiver", "hiver")]
)
def test_a_bad_row_of_arff_is_named(row, cause):
    with pytest.raises(ReadError, match=cause):
        bop.read_graph((ARFF + row).encode())


@pytest.mark.parametrize(
    ("name", "size", "directed", "classes"),
    [
        ("null-as-backslash-n.csv", 7, False, 0),
        ("directed-in-spanish.csv", 5, False, 0),
        ("ends-around-link.tsv", 12, False, 0),
        ("end-column-missing.csv", 11, False, 0),
        ("labels-from-pandas.csv", 7, False, 2),
        ("labels-true-false.csv", 6, False, 1),
    ],
)
def test_work_that_an_earlier_release_saved_keeps_its_misreading(name, size, directed, classes):
    """The figures are those of release 1.3.0."""
    names = {"graph": name, "labels": CASES[name].get("labels_file")}
    files = {role: File(each, (FOLDER / each).read_bytes()) for role, each in names.items() if each}
    graph = saved.read(saved.as_saved(Work(Source(("upload", ""), files)), {"plan": {}}).source).graph
    assert (len(graph), graph.directed, len(graph.classes)) == (size, directed, classes)


@pytest.mark.parametrize(
    ("graph", "labels"), [(b"source,target,weight\na,b,0xFFFFFFFFp999\nb,c,1\n", None), (RING, b" \n")]
)
def test_a_huge_hexadecimal_and_a_blank_json_file_are_refused(tmp_path, graph, labels):
    (tmp_path / "labels.json").write_bytes(labels or b"")
    with pytest.raises(ReadError):
        bop.read_graph(graph, labels and tmp_path / "labels.json")


def test_a_word_for_directed_that_we_lack_is_a_doubt():
    content = (FOLDER / "directed-in-spanish.csv").read_bytes().replace(b"Dirigido", b"Con flecha")
    assert [doubt.other for doubt in inspect_graph(content).doubts] == [{"directed": True}]


def test_json_lines_under_a_comment_are_not_read_as_a_table():
    with pytest.raises(ReadError, match=r"JSON.*line 1"):
        bop.read_graph(b"# exported\n" + (FOLDER / "edges-as-json-lines.jsonl").read_bytes())


def test_one_slip_among_the_ends_classes_changes_no_role():
    content = (FOLDER / "ends-around-link.tsv").read_bytes().replace(b"\trecipe\t", b"\tRecipe\t", 1)
    graph = bop.read_graph(content)
    assert len(graph) == 15 and graph.labels.count() == 14 and "several classes" in " ".join(graph.warnings)


@pytest.mark.parametrize("rows_at_a_time", [1, 4])
@pytest.mark.parametrize("form", ["{t} {a} {b} {of_a} {of_b}", "{t} {a} {of_a} {b} {of_b}"])
def test_a_time_may_come_before_the_ends_and_their_classes(form, rows_at_a_time):
    truth = bop.load_dataset("karate")
    side = truth.labels.str.replace(" ", "")
    arcs = [
        (truth.nodes[a], truth.nodes[b]) for a, b in zip(*truth.adjacency.nonzero(), strict=True) if a < b
    ]
    rows = (
        form.format(t=1385982020 + 20 * (at // rows_at_a_time), a=a, b=b, of_a=side[a], of_b=side[b])
        for at, (a, b) in enumerate(arcs)
    )
    graph = bop.read_graph("\n".join(rows).encode())
    assert graph.labels.to_dict() == side.rename(str).to_dict() and graph.adjacency.sum() == 2 * 78


def arff(attributes, rows):
    declared = [f"@attribute {name} {kind}" for name, kind in attributes.items()]
    return "\n".join(["@relation r", *declared, "@data", *rows]).encode()


def test_the_last_nominal_attribute_of_arff_is_the_class_unless_another_is_named_so():
    rows = [f"{'abc'[at % 3]},{at * 1.5},{at * at % 7}.5,{'yes' if at < 6 else 'no'}" for at in range(14)]
    others = {"heat": "real", "damp": "real", "play": "{yes,no}"}
    assert bop.read_graph(arff({"outlook": "{a,b,c}"} | others, rows)).classes == ["no", "yes"]
    assert bop.read_graph(arff({"class": "{a,b,c}"} | others, rows)).classes == ["a", "b", "c"]
    with pytest.raises(ReadError, match="peut-être"):
        bop.read_graph(arff({"outlook": "{a,b,c}"} | others, [*rows, "a,1,1,peut-être"]))


def test_a_series_of_attributes_is_no_pair_of_ends():
    rows = [",".join([*f"{at:04b}", "ab"[at % 3 > 0]]) for at in range(16)]
    votes = dict.fromkeys(["v0", "v1", "v2", "v3"], "{0,1}") | {"party": "{a,b}"}
    assert len(bop.read_graph(arff(votes, rows))) == 16
    pairs = arff({"v1": "string", "v2": "string"}, [f"{a},{b}" for a, b in PAIRS])
    assert sorted(bop.read_graph(pairs).nodes) == TREES


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table"])
@pytest.mark.parametrize("is_indexed", [False, True])
def test_row_numbers_in_the_json_of_pandas_are_not_taken_for_numbered_nodes(orient, is_indexed):
    table = pd.DataFrame({"id": [3, 2, 5, 0, 1, 4], "side": ["red", None, "red", "blue", "blue", "blue"]})
    ring = "source,target\n" + "".join(f"{at},{(at + 1) % 6}\n" for at in range(6))
    written = (table.set_index("id") if is_indexed and orient != "records" else table).to_json(orient=orient)
    labels = bop.read_graph(ring.encode(), labels=written.encode()).labels.dropna()
    assert labels.to_dict() == {"3": "red", "5": "red", "0": "blue", "1": "blue", "4": "blue"}


def test_json_lines_may_be_arrays():
    graph = bop.read_graph("".join(json.dumps([a, b, 2]) + "\n" for a, b in PAIRS).encode())
    assert sorted(graph.nodes) == TREES and graph.adjacency.sum() == 4 * len(PAIRS)


def test_nodes_above_the_edges_are_named_however_they_are_set_apart():
    nodes, edges = ("".join(f"{a},{b}\n" for a, b in each) for each in (SIDES.items(), PAIRS))
    with pytest.raises(ReadError, match="nodes above its edges, which start on line 9"):
        bop.read_graph(f"id,class\n{nodes}\nsource,target\n{edges}".encode())
    for mark in ("# Edges", "#"):
        warnings = bop.read_graph(f"# Nodes\n{nodes}{mark}\n{edges}".encode()).warnings
        assert "above line 8 seem to list nodes" in " ".join(warnings)
    assert bop.read_graph(f"# A ring\n#\n# Edges\n{edges}#\n".encode()).warnings == []


def test_a_direction_is_no_end():
    with pytest.raises(ReadError, match="only one column of nodes"):
        bop.read_graph(("Target,Type\n" + "".join(f"{tree},Directed\n" for tree in TREES)).encode())


@pytest.mark.parametrize(
    ("name", "encoding"),
    [(name, "cp1250") for name in ("Třebíč", "Jiří", "Babić", "Čech", "Věra")]
    + [(name, "cp1252") for name in ("Søren", "Bøe", "Hélène", "Forlì", "Kjær")],
)
def test_central_european_names_are_told_from_western_ones(name, encoding):
    doubts = inspect_graph(RING.decode().replace("ash", name).encode(encoding)).doubts
    assert [each.other["encoding"] for each in doubts] == ["cp1250"] * (encoding == "cp1250")


@pytest.mark.parametrize(
    ("heads", "is_map"),
    [("stop_lon,stop_lat", True), ("Longitude (E),Latitude (N)", True), ("long_term,lat_score", False)],
)
def test_short_words_for_longitude_and_latitude_must_go_together(heads, is_map):
    rows = [f"{tree},{SIDES[tree]},{at}.5,{at * at}.25" for at, tree in enumerate(TREES)]
    graph = bop.read_graph(RING, labels="\n".join([f"id,class,{heads}", *rows]).encode())
    assert (graph.positions is not None) == is_map


def reopened(name, text):
    """The graph of work that release 1.3.0 saved."""
    file = File(name, text.encode())
    work = saved.as_saved(Work(Source(("upload", file.digest), {"graph": file})), {"plan": {}})
    return saved.read(work.source).graph


def test_saved_work_gains_neither_inner_keys_nor_coordinates_from_its_edges():
    inner = (
        '<graphml><graph><key id="c" for="node" attr.name="class"><default>red</default></key>'
        '<node id="a"/><node id="b"><data key="c">blue</data></node>'
        '<edge source="a" target="b"/></graph></graphml>'
    )
    assert bop.read_graph(inner.encode()).labels["a"] == "red"
    assert pd.isna(reopened("g.graphml", inner).labels["a"])
    rows = [f"{a},{b},{TREES.index(a)},{ord(a[0])},{TREES.index(b)},{ord(b[0])}" for a, b in PAIRS]
    placed = "\n".join(["from,to,x1,y1,x2,y2", *rows])
    assert bop.read_graph(placed.encode()).positions is not None
    assert reopened("g.csv", placed).positions is None


def test_a_time_before_the_ends_is_no_end_in_a_graph_of_two_sides_either():
    pairs = [(user, film) for user in range(12) for film in range(20, 26) if (user + film) % 3]
    rows = (f"{1400000000 + 20 * at} u{a} f{b} {'AB'[a < 6]} A" for at, (a, b) in enumerate(pairs))
    graph = bop.read_graph("\n".join(rows).encode())
    assert (len(graph), graph.labels["u0"], graph.labels["f20"]) == (18, "B", "A")
