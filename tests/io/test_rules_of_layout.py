"""For the rules on headers, lists, matrices and margins, a small file that is misread without each."""

import pytest
from small_files import NAMES, edges, outcome, table

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")


def ring(row, count=10, header=""):
    """`row` is given a node's number `i`, and a function `n` that names the node so many places on."""
    return table(lambda i: row(i, lambda on: NAMES[(i + on) % count]), header, count)


def square(cell, size, header=""):
    return table(lambda i: ",".join(str(cell(i, j)) for j in range(size)), header, size)


def members(cell, header, count=12):
    return table(
        lambda i: ",".join([f"p{i}", *(str(cell(i, j)) for j in range(header.count(",")))]), header, count
    )


def bit(i, j):
    return (i + 1) >> j & 1


HEADERS = {
    "a heading for weights that are missing": ("ab,cd,weight\nef,gh,\nij,kl,", {"header": True}),
    "four numbers count nothing": ("4,3,1,3\n1,2,1,1\n2,3,1,1\n3,4,1,1", {"header": False}),
    "counts of two sides and of the edges": ("3 7 4\n1 4 1\n1 7 1\n2 5 1\n2 6 1", {"header": True}),
    "counts that are nodes too, above many edges": (
        table(lambda i: f"{1 + i} {1 + (i + 1) % 30}", "30 30"),
        {"header": True, "doubts": 0},
    ),
    "pandas' header over four columns": (
        "0,1,2,3\n0,2,5,7\n1,2,5,8\n2,3,6,9\n3,4,1,1\n1,4,2,2",
        {"header": True},
    ),
    "an edge between letters like the others": ("x,y\na,b\nb,c\nc,a", {"header": False}),
    "an edge between codes like the others": ("ab7,ab8\nab1,ab2\nab2,ab3\nab3,ab1", {"header": False}),
    "row numbers without a heading": ("u,v\n1,2,3\n2,1,3\n3,1,2\n4,2,4", {"row_names": True, "doubts": 0}),
    "row numbers with gaps, before names": ("p,q\n3,ann,x\n7,bo,y\n9,cy,z", {"row_names": True, "doubts": 0}),
    "row names that R has quoted": (
        '"p","q"\n"e1",1,5\n"e2",2,6\n"e3",3,7',
        {"row_names": True, "doubts": 0},
    ),
    "row names before columns that share nodes": ("node1,node2\nx,a,b\ny,b,c\nz,c,a", {"row_names": True}),
    "a comment that names the ends, apart from the table": ("# from to\n\nann bo\nbo cy", {"header": True}),
    "a comment that names twins, apart from the table": ("# node1 node2\n\nann bo\nbo cy", {"header": True}),
    "a comment right above numbers": ("#left,right\n1,2\n2,3", {"header": True}),
    "a comment with a space, right above names": ("# left,right\nann,bo\nbo,cy", {"header": True}),
    "the ends' names outvote commoner marks": ("from;to\na,1;b,2\nb,2;c,3\nc,3\t;d,4\t", {"separator": ";"}),
    "ends named far to the right": (
        edges(
            lambda i, a, b, A, B: "x," * 17 + f"{A},{B}", "".join(f"c{at}," for at in range(17)) + "from,to"
        ),
        {"source_column": "from"},
    ),
    "two columns that name the target first": ("target,source\na,b\nb,c", {"source_column": "source"}),
    "two twins in the other order": ("node2,node1\na,b\nb,c", {"source_column": "node1"}),
}
LISTS = {
    "a few weights beside repeated sources": (
        table(lambda i: f"{i // 2},{i // 2 + 1 + i % 2}" + ["", ",30", ",30,31"][i % 3], "30,31"),
        {"table": "edges"},
    ),
    "words beside repeated sources": (
        "a,b\na,c,late\nb,c,d,a\nc,d,soon\nd,e,b",
        {"table": "edges"},
    ),
    "numbered lists of one or two may be weighted edges": ("1,2,3\n2,3\n3,4,1\n4,1", {"rival": "edges"}),
    "even lists of names": (ring(lambda i, n: f"{n(0)},{n(1)},{n(3)}"), {"table": "adjacency"}),
    "even lists of three numbers": (
        table(lambda i: ",".join(str((i + on) % 9) for on in (0, 1, 2, 4)), "", 9),
        {"table": "adjacency"},
    ),
    "lists under pandas' header": (
        table(
            lambda i: f"{i},{(i + 1) % 8},{(i + 3) % 8 if i % 2 else ''},{(i + 5) % 8 if i == 1 else ''}",
            "0,1,2,3",
            8,
        ),
        {"table": "adjacency", "header": True},
    ),
    "a title over numbered lists": ("Room\n1 2 3\n2 3\n3 4 1 2\n4 1", {"skip_rows": (1,)}),
    "a title of many words": (
        "Who plays with whom\n" + ring(lambda i, n: f"{n(0)},{n(1)},{n(3)}"),
        {"skip_rows": (1,)},
    ),
    "a title with a colon": ("Room:\n" + ring(lambda i, n: f"{n(0)},{n(1)},{n(3)}"), {"skip_rows": (1,)}),
    "a first list of strangers in a tiny file": ("x,y,z\na,b,c\nb,a\nc,a,b,d\nd,c", {"header": False}),
    "a relation is not one of many words": ("a,p,b\nb,q,c,a\nc,r,a\nd,s,a,b,c", {"table": "adjacency"}),
}
MATRICES = {
    "pandas' header over a wide matrix with loops": (
        square(lambda i, j: 1 + i * j, 5, "0,1,2,3,4"),
        {"table": "matrix"},
    ),
    "a sparse matrix with a row too many": (
        square(lambda i, j: int(j == i + 2), 6) + "\n0,0,0,1,0,0\n0,0,0,0,1,0",
        {"table": "matrix"},
    ),
    "a small symmetric matrix with loops": (square(lambda i, j: 1 + i * j, 3), {"table": "matrix"}),
    "a small matrix of 0 and 1 with loops": ("1,1,0\n0,1,1\n1,0,0", {"table": "matrix"}),
    "a matrix that names a node twice": (",a,a,b\na,0,1,1\na,1,0,1\nb,1,1,0", {"refused": "names 'a' twice"}),
    "a matrix with other names on top": (",x,y,z\na,0,2,1\nb,2,0,1\nc,1,1,0", {"refused": "same names"}),
    "the same with ticks": (",x,y,z\na,0,1,1\nb,1,0,1\nc,1,1,0", {"refused": "same names"}),
    "R's names on top of a matrix with loops": (",V1,V2,V3\na,1,1,0\nb,1,1,1\nc,0,1,1", {"table": "matrix"}),
    "row numbers in front of a matrix": (
        "1,0,1,1,0,0,1\n" + table(lambda i: f"{i + 2},1,0,0,1,1,0", "", 5),
        {"row_names": True},
    ),
    "names both ways around words": ("x,a,b,c\na,no,hi,hi\nb,hi,no,lo\nc,hi,lo,no", {"rival": "matrix"}),
    "counts for each member": (
        members(lambda i, j: bit(i, j) * (1 + i % 4), "member,chess,choir,judo,golf"),
        {"table": "rows", "rival": "two-mode"},
    ),
    "a column of outcomes among ticks": (members(bit, "member,chess,choir,judo,outcome"), {"table": "rows"}),
    "a table of nothing but zeros has no two modes": (
        members(lambda i, j: 0, "member,u,v2,w2,x2"),
        {"table": "rows"},
    ),
    "rows that share a name are no members": (
        members(bit, "member,chess,choir,judo,golf") + "\np0,1,1,1,1",
        {"table": "rows", "rival": "edges"},
    ),
}
MARGINS = {
    "a heading that spans columns of words": (
        edges(
            lambda i, a, b, A, B: f"{A},{B},k{i % 2},n{i % 3},m{i % 2}",
            "People,,Notes,,\nwho,whom,sort,note,more",
        ),
        {"skip_rows": (1,)},
    ),
    "several units": (
        table(lambda i: f"p{i},{i}.5,{2 * i}.25", "id,width,mass\nn.a.?,cm,kg", 10),
        {"skip_rows": (2,)},
    ),
    "a mean that is named in the last column": (
        table(lambda i: f"{i}.5,{2 * i}.5,k{i % 2}", "width,mass,sort", 11) + "\n5.5,10.5,mean",
        {"skip_rows": (13,)},
    ),
    "a whole mean that is named so": (
        table(lambda i: f"p{i},{2 * i},{4 * i},{i}.5", "id,width,mass,depth", 11) + "\nmean of all,10,20,5.5",
        {"skip_rows": (13,)},
    ),
}
MEASUREMENTS = {
    "pandas' header": (
        table(lambda i: f"{i}.5,{i % 7}.25,{i % 4}.1", "0,1,2"),
        {"table": "rows", "header": True},
    ),
    "twins beside many measures": (
        table(lambda i: f"{i}.5,{i}.25,{i}.1,{i}.2,{i}.3,{i}.4,u{i},v{i}", "c,d,e,f,g,h,node1,node2"),
        {"table": "edges"},
    ),
    "a column named node": (
        table(lambda i: f"{i}.5,{3 * i},{i % 7}.25", "width,node,mass"),
        {"name_attribute": "node"},
    ),
    "long numbers in front": (
        table(lambda i: f"{1000 + 37 * i},{i}.5,{i % 7}.25", ""),
        {"name_attribute": "column 1"},
    ),
    "a class in front": (
        table(lambda i: f"{i % 3},{i % 4},{i}.5,{i % 7}.25", "species,legs,width,mass"),
        {"table": "rows"},
    ),
}
WEIGHTS = {
    "the combined score": (
        edges(lambda i, a, b, A, B: f"{A},{B},{1 + a},{1 + b}", "from,to,text_score,combined_score"),
        {"weight": "combined_score", "doubts": 0},
    ),
    "an infinite weight is a fault": ("from,to,calls\na,b,inf\nb,c,inf\nc,a,1", {"refused": "infinite"}),
    "a fold": (edges(lambda i, a, b, A, B: f"{A},{B},{1 + i % 5}", "from,to,fold"), {"weight": False}),
    "a flag of 0 and 1": (
        edges(lambda i, a, b, A, B: f"{A},{B},{i % 2}", "from,to,is_new"),
        {"weight": False, "doubts": 0},
    ),
    "words after names with a space": ("ann lee bo\nbo kim cy\ncy ng dan", {"said": "double quotes"}),
    "a node among the words after them": (
        "ann bo x\nbo cy x\ncy ann x\nann dan bo\ndan bo x",
        {"said": "double quotes"},
    ),
}
RULES = HEADERS | LISTS | MATRICES | MARGINS | MEASUREMENTS | WEIGHTS


@pytest.mark.parametrize("rule", RULES)
def test_the_reading(rule):
    content, expected = RULES[rule]
    assert outcome(expected, content) == expected
