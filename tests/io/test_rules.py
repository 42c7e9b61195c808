"""For each of the judges' rules that no sample file shows, a small file that is misread without it."""

import pytest
from small_files import NAMES, RING, edges, nodes, outcome, table

from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

LAST_TWO = {"source_column": "column 2", "target_column": "column 3"}
RULES = {
    # The ends
    "dates under start and end": (
        edges(
            lambda i, a, b, A, B: f"2020-01-0{1 + i % 9},2020-02-0{1 + i % 9},{A},{B}", "start,end,who,whom"
        ),
        {"source_column": "who"},
    ),
    "long ids that look like times": (
        edges(lambda i, a, b, A, B: f"{1_500_000_000 + a},{1_500_000_000 + b},{1 + i % 3},{2 + i % 4}"),
        {"source_column": "column 1", "target_column": "column 2"},
    ),
    "a hub named NA": ("NA,ash,1\nNA,bay,2\nNA,box,3", {"source_column": "column 1"}),
    "AM and PM": (
        edges(lambda i, a, b, A, B: f"9:{10 + i} {'AP'[i % 2]}M {A} x{B}"),
        {"source_column": "column 3", "target_column": "column 4"},
    ),
    "a weight before the ends": (
        edges(lambda i, a, b, A, B: f"{1 + a},{a},{b}", "weight,p,q"),
        {"source_column": "p"},
    ),
    "the id of the edge": (
        edges(lambda i, a, b, A, B: f"e{7 * i}x,{A},x{B}", "edge_id,p,q"),
        {"source_column": "p"},
    ),
    "row numbers": (edges(lambda i, a, b, A, B: f"{i},{a},{b}"), LAST_TWO),
    "ticks before names": (edges(lambda i, a, b, A, B: f"{20 * i},{A},x{B}"), LAST_TWO),
    "a few kinds before the ends": (
        edges(lambda i, a, b, A, B: f"{A},{'ux'[i % 2]},x{B}"),
        {"target_column": "column 3"},
    ),
    "a relation between numbers": (
        edges(lambda i, a, b, A, B: f"{a},likes,{20 + b}"),
        {"target_column": "column 3"},
    ),
    "a constant is no end": ("1,7,1\n1,8,1\n1,9,1\n1,6,1", {"target_column": "column 2"}),
    # The weight
    "a word for weight": (
        edges(lambda i, a, b, A, B: f"{A},{B},{1 + a},{1 + b}", "from,to,score_a,count"),
        {"weight": "count"},
    ),
    "a distance": (
        edges(lambda i, a, b, A, B: f"{A},{B},{9 + a},{1 + b}", "from,to,km,calls"),
        {"weight": "calls"},
    ),
    # The header
    "no other row is a lone edge either": ("ab,cd\nef,gh\nij,kl\nmn,op", {"header": False}),
    "words above codes": (
        edges(lambda i, a, b, A, B: f"p{a},q{i}", "seller,item") + "\nx1,y1",
        {"header": True},
    ),
    "pandas' header beside its twin": ("0,1\n0,1\n1,2\n2,3", {"header": True}),
    "a header behind a comment mark": (
        edges(lambda i, a, b, A, B: f"{A},{B}", "# node1,node2"),
        {"header": True},
    ),
    "a separator that parts the ends' names": ("from,to\na;1,b;2\nb;2,c;3", {"separator": ","}),
    "a header that lacks its last name": ("from,to\nann,bo,1\nbo,cy,2\ncy,ann,3", {"row_names": False}),
    # The layout
    "from and to in a matrix's corner": ("from,to,b,c\nto,0,1,1\nb,1,0,0\nc,1,0,0", {"table": "matrix"}),
    "colons after the nodes": ("a: x y\nb: z\nc: u v w", {"table": "adjacency"}),
    "some edges have a weight": ("1,2\n1,3,2\n2,3\n3,4,1\n4,1\n2,4,1", {"table": "edges"}),
    "nodes with names such as 2.1": (edges(lambda i, a, b, A, B: f"{a}.1,{b}.1"), {"table": "edges"}),
    "one measure is a weight": (table(lambda i: f"{i % 7},{i % 5 + 9},{i}.5", ""), {"table": "edges"}),
    "names beside measures": (
        edges(lambda i, a, b, A, B: f"{i}.5,{a}.25,{A},{B},{b}.5,{i}.75", "p,q,r,s,u,w"),
        {"table": "edges"},
    ),
    "many scores": (
        table(lambda i: ",".join(str((i * (at + 2) + at * i * i) % 5) for at in range(9)), ""),
        {"table": "rows"},
    ),
    "yes or no for each person": (
        table(lambda i: f"p{i},{i % 2},{i // 2 % 2},{i // 3 % 2},{i // 5 % 2}", "name,fever,cough,rash,pain"),
        {"table": "rows"},
    ),
    # Lines to leave out
    "a title with an empty line under it": (
        "Room B\n\nash bay box\nbay ash\nbox ash elm bay\nelm box",
        {"skip_rows": (1,)},
    ),
    "a row above a matrix": ("x,to,to,to\nx,a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0", {"skip_rows": (1,)}),
    "a total first": ("from,to,calls\nTotal,,6\na,b,1\nb,c,2\nc,a,3", {"skip_rows": (2,)}),
    "subtotals": (
        "from,to,calls\na,b,1\na,c,2\na Total,,3\nb,c,4\nb Total,,4\nGrand Total,,7",
        {"skip_rows": (4, 6, 7)},
    ),
    "sums without a name": (
        table(lambda i: f"p{i},{i}.5,{2 * i}.25", "id,width,height", 10) + "\np99,50,92.5",
        {"skip_rows": (12,)},
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_the_plan(rule):
    content, expected = RULES[rule]
    assert outcome(expected, content) == expected


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            edges(lambda i, a, b, A, B: f"{A},{B},{1 + a}.5", "Vertex 1,Vertex 2,Width"),
            "how the edges were drawn",
        ),
        (edges(lambda i, a, b, A, B: f"{A},{B},0.0{1 + a}", "from,to,pvalue"), "p-values"),
        (edges(lambda i, a, b, A, B: f"{A},{B},{5 + a}", "from,to,time"), "how long they take"),
        (edges(lambda i, a, b, A, B: f"{A},{B},{int(i != 3)}", "from,to,mutual"), "a flag"),
        (edges(lambda i, a, b, A, B: f"{A},{B},{NAMES[i % 2]}"), "names nodes too"),
        (edges(lambda i, a, b, A, B: f"0{900 + 7 * i % 60},{a},{20 + b}"), "'column 2' and 'column 3' fit"),
        (edges(lambda i, a, b, A, B: f"{1990 + 7 * i % 23},{a},{20 + b}"), "'column 2' and 'column 3' fit"),
        (RING + "\nFIG,ash", "'fig' and 'FIG'"),
    ],
)
def test_the_doubt(content, said):
    assert said in " ".join(inspect_graph(content.encode()).graph.warnings)


@pytest.mark.parametrize(
    ("labels", "column"),
    [
        (nodes(lambda i: f"{'xy'[i % 2]},{i % 3}", "node,colouring,true_label"), "true_label"),
        (nodes(lambda i: f"one,{'xy'[i % 2]}", "node,class,side"), "side"),
        (nodes(lambda i: f"{['yes', 'no'][i % 2]},{'xyz'[i % 3]}", "node,smokes,side"), "side"),
    ],
)
def test_the_class(labels, column):
    assert inspect_graph(RING.encode(), labels.encode()).plan["class_attribute"] == column


def test_a_name_in_the_suffix_tells_the_layout():
    assert inspect_graph(b"a pp b\nb pp c", name="x.sif").plan["table"] == "sif"


def test_a_matrix_that_was_cut_short_is_no_table_of_measurements():
    rows = (",".join(str(abs(row - at) / 4) for at in range(12)) for row in range(9))
    with pytest.raises(ReadError, match="must be square"):
        inspect_graph("\n".join(rows).encode())


def test_a_dirty_cell_in_a_two_mode_table_is_named():
    content = table(
        lambda i: f"p{i},{i % 2},{'1?' if i == 4 else 1},{i // 2 % 2}", "member,chess,choir,judo", 12
    )
    with pytest.raises(ReadError, match="Line 6: the weight of the edge from 'p4' to 'choir' is '1\\?'"):
        inspect_graph(content.encode())


def test_a_bare_column_of_names_is_in_doubt():
    matrix = "\n".join(",".join(str(int(abs(row - at) == 1)) for at in range(15)) for row in range(15))
    assert "may hold names" in inspect_graph(matrix.encode(), "\n".join(NAMES).encode()).graph.warnings[0]
