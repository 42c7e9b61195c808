"""The `bop` command's arguments.

This module imports only what loads at once, so that help and mistakes in the words cost no wait. Each
subcommand therefore names its function, as "module:function", in place of importing it.
"""

import argparse
from typing import NoReturn

import bop
from bop.support.defaults import RATES, RUNS, THETA_BY_UNIT
from bop.support.lists import listed

_GRAPH_HELP = "a file, a name from bop datasets, or - for standard input"
_METHODS = "BoP, RL, RNL, RCT, HF, RWWR, DW1, DW2, RL-script, RNL-script, DW1-script, DW2-script, BoP+"
_SUMMARIES = ["runs", "summary", "t-tests", "win-tie-lose", "borda"]
_EXAMPLES = """examples:
  bop app                                    open the dashboard
  bop datasets                               list the graphs that have a name
  bop classify karate --rate 0.2             keep 20% of the labels, predict the rest
  bop classify edges.csv --labels nodes.csv  classify your own graph
  bop export football -o football.html       a page that needs no server
  bop export --lesson mine.md -o course.html the same for a whole lesson
  bop classify --help                        see the options of one command
"""

READING_OPTIONS = {
    "source_column": "the column of the edges' first ends",
    "target_column": "the column of the edges' second ends",
    "weight": "the column or attribute of affinities",
    "cost": "the column or attribute of costs",
    "class_attribute": "the column or attribute of classes",
    "unknown_class": "a class, such as NA, that means unknown",
    "name_attribute": "the attribute that names the nodes",
    "positions": "the attributes to draw the nodes by, such as x,y or lon,lat; '' for our layout",
    "table": "edges, matrix, adjacency, sif, two-mode, two-mode-edges, or rows of measurements",
    "separator": "the character between cells",
    "decimal": "the decimal mark",
    "encoding": "the text encoding",
    "sheet": "the worksheet",
    "variable": "the adjacency matrix in a .mat or .npz file",
    "label_node_column": "the label file's column of nodes; '' if its rows follow the order of the nodes",
    "label_separator": "the label file's character between cells",
    "label_encoding": "the label file's text encoding",
    "label_sheet": "the label file's worksheet",
    "label_table": "what each line holds: nodes, classes alone, or communities",
    "label_offset": "what to add to the label file's node numbers: -1, 0 or 1",
    "list_separator": "the character between the neighbours in one cell",
}
LISTS = {
    "skip_rows": "the numbers of the lines to leave out; '' keeps titles and totals too",
    "label_skip_rows": "the same for the label file",
    "skip_columns": "the numbers of a matrix's columns to leave out",
    "attribute_columns": "the numbers of the columns about each node, in a matrix or lists",
    "fillers": "the marks that stand for no neighbour in lists",
    "categories": "the features that mix numbers and words and are categories",
    "repairs": "what the text needs before it is split",
    "label_repairs": "the same for the label file",
}
SWITCHES = {
    "weights_are_costs": "whether a larger weight is a weaker tie",
    "header": "whether the first row names columns",
    "label_header": "the same for the label file",
    "row_names": "whether the first column holds row names, as R writes them",
    "label_row_names": "the same for the label file",
    "weights_are_ticks": "whether the weights are yes or no",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"bop: {message}. See {self.prog} --help.\n")


def parser_of_bop() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="bop",
        description="Semi-supervised classification on graphs with the bag of paths.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"bop {bop.__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    choices.add_parser(
        "app", help="start the dashboard; takes --plugin FILE, --lesson FILE, and Streamlit's options"
    )

    datasets = choices.add_parser("datasets", help="list the graphs that can be given by name")
    datasets.set_defaults(command="datasets:list_datasets")

    classify = choices.add_parser("classify", help="give every node a class")
    classify.set_defaults(command="subcommands:classify")
    _add_classifying(classify, "BoP")
    classify.set_defaults(method=None)  # Saved work brings its own.
    classify.add_argument(
        "--no-betweenness",
        dest="betweenness",
        action="store_false",
        help="leave out BoP's betweenness column, which is most of the wait on a large graph",
    )

    checking = choices.add_parser("check", help="how far to trust a method, and which labels look wrong")
    checking.set_defaults(command="check:check")
    _add_classifying(checking, "BoP+")
    checking.add_argument(
        "--suggest", type=int, default=1, metavar="N", help="name N nodes to label next; 1 by default"
    )

    export = choices.add_parser("export", help="a view with its sliders, or a whole lesson, as one HTML file")
    export.set_defaults(command="export:export")
    export.add_argument("graph", metavar="GRAPH", nargs="?", help=_GRAPH_HELP)
    export.add_argument("--lesson", metavar="FILE", help="in place of GRAPH: every step of this lesson")
    export.add_argument("--method", help="the one that is chosen at first; BoP by default")
    export.add_argument("--theta", type=float, help="where θ starts")
    export.add_argument("--rate", type=float, help="where the labelling rate starts, such as 0.1")
    export.add_argument("--seed", type=int, help="which labels are revealed")
    export.add_argument("--wrong", type=float, help="the share of the revealed labels to flip")
    export.add_argument("--title", help="the page's heading; by default the graph's name")
    export.add_argument("--notes", metavar="FILE", help="Markdown to show above the picture")

    betweenness = choices.add_parser("betweenness", help="the bag-of-paths betweenness of every node")
    betweenness.set_defaults(command="subcommands:betweenness")
    criticality = choices.add_parser(
        "criticality", help="how much deleting each node changes the bag of paths"
    )
    criticality.set_defaults(command="subcommands:criticality")
    for command in (betweenness, criticality):
        command.add_argument("graph", metavar="GRAPH", help=_GRAPH_HELP)
        command.add_argument(
            "--theta",
            type=float,
            default=THETA_BY_UNIT,
            help="θ; by default %(default)s, moved to suit the unit of the costs",
        )

    evaluate = choices.add_parser("evaluate", help="run the paper's protocol; resumes if interrupted")
    evaluate.set_defaults(command="subcommands:evaluate")
    evaluate.add_argument(
        "graphs", metavar="GRAPH", nargs="+", help=f"{_GRAPH_HELP}; 'paper' is the paper's 14"
    )
    evaluate.add_argument(
        "--rates",
        nargs="+",
        default=list(map(str, RATES)),
        help="such as 0.3 or 2%%; tenths follow the paper's protocol",
    )
    evaluate.add_argument("--runs", type=int, default=RUNS, help="%(default)s by default")
    evaluate.add_argument("--seed", type=int, default=0)
    evaluate.add_argument("--methods", nargs="+", help="the paper's eight, and any plugin's, by default")
    evaluate.add_argument("--jobs", type=int, default=1, help="how many processes to use; 1 by default")
    evaluate.add_argument(
        "--report", choices=["rotations", *_SUMMARIES], default="rotations", help="the table to write"
    )

    sweep = choices.add_parser("sweep", help="accuracy at each value of θ, λ or α, over many draws of labels")
    sweep.set_defaults(command="subcommands:sweep")
    sweep.add_argument("graph", metavar="GRAPH", help=_GRAPH_HELP)
    sweep.add_argument("--method", default="BoP", help=f"{_METHODS}; BoP by default")
    sweep.add_argument("--values", nargs="+", help="of the method's parameter; by default its whole range")
    sweep.add_argument("--rates", nargs="+", default=["0.1"], help="above 0 and at most 1; 0.1 by default")
    sweep.add_argument("--runs", type=int, default=RUNS, help="draws at each rate; %(default)s by default")
    sweep.add_argument("--seed", type=int, default=0, help="of the first draw")

    report = choices.add_parser("report", help="summarise a table that evaluate or sweep wrote")
    report.set_defaults(command="subcommands:report")
    report.add_argument("results", metavar="FILE", help="or - for standard input")
    report.add_argument("--report", choices=_SUMMARIES, default="summary", help="the table to write")

    for command in (report, sweep):
        hint = "markdown and latex give methods × rates, with intervals and the best in bold"
        command.add_argument("--format", choices=["csv", "markdown", "latex"], default="csv", help=hint)
        command.add_argument(
            "--figure", metavar="FILE", help="also draw the results: .html, .svg, .pdf or .png"
        )

    saved = choices.add_parser("work", help="list or remove the work that the dashboard has saved")
    actions = saved.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="a table of every browser's work, the latest first")
    listing.set_defaults(command="work:list_work")
    remove = actions.add_parser("remove", help="delete work for good, whoever made it")
    remove.set_defaults(command="work:remove_work", output=None)
    remove.add_argument("ids", metavar="ID", nargs="*", help="from bop work list, or from a link's work=")
    remove.add_argument(
        "--older-than", type=float, metavar="DAYS", help="in place of ids: all that was last changed earlier"
    )

    for command in (
        classify,
        checking,
        betweenness,
        criticality,
        evaluate,
        sweep,
        export,
        report,
        listing,
        datasets,
    ):
        command.add_argument("-o", "--output", metavar="FILE", help="by default -, standard output")
    for command in (classify, checking, evaluate, sweep, export):
        command.add_argument(
            "--plugin", action="append", metavar="FILE", help="a Python file of your own methods"
        )
    for command in (classify, checking, betweenness, evaluate):
        _add_method(command)
    for command in (classify, checking, betweenness, criticality, evaluate, sweep, export):
        _add_reading(command)
        command.usage = "%(prog)s GRAPH [options]"  # The default would list every reading flag.
    evaluate.usage = "%(prog)s GRAPH [GRAPH ...] [options]"
    export.usage = "%(prog)s (GRAPH | --lesson FILE) [options]"
    return parser


def _add_classifying(parser: argparse.ArgumentParser, method: str) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=_GRAPH_HELP)
    parser.add_argument("--method", default=method, help=f"{_METHODS}; {method} by default")
    parser.add_argument("--theta", type=float, help="θ, for BoP; tuned if left out")
    parser.add_argument("--lam", type=float, help="λ, for RL, RNL and their scripts; tuned if left out")
    parser.add_argument("--alpha", type=float, help="α, for RCT, RWWR and DW2; tuned if left out")
    parser.add_argument(
        "--rate", type=float, help="reveal only this share of the labels, as the dashboard does"
    )
    parser.add_argument("--seed", type=int, default=0, help="which labels --rate reveals")


def _add_method(parser: argparse.ArgumentParser) -> None:
    method = parser.add_mutually_exclusive_group()
    method.add_argument("--exact", action="store_const", const=True, help="force the exact method")
    method.add_argument(
        "--estimate", dest="exact", action="store_const", const=False, help="force the estimate"
    )


def _add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading the graph", "What is left out is guessed, with a note. An empty NAME, '', means none."
    )
    group.add_argument("--labels", metavar="FILE", help="a file of nodes and their classes")
    group.add_argument(
        "--features",
        nargs="?",
        const=True,
        metavar="NAMES",
        help="for BoP+: all that describes the nodes; or these columns, with commas between; or this file",
    )
    group.add_argument(
        "--neighbours",
        "-k",
        type=int,
        metavar="K",
        help="join each row of a table without edges to its K nearest",
    )
    direction = group.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_const", const=True)
    direction.add_argument("--undirected", dest="directed", action="store_const", const=False)
    group.add_argument("--largest-component", action="store_true", help="drop all other nodes")
    for option, text in SWITCHES.items():
        group.add_argument("--" + option.replace("_", "-"), action=argparse.BooleanOptionalAction, help=text)
    for option, text in READING_OPTIONS.items():
        group.add_argument("--" + option.replace("_", "-"), metavar="NAME", help=text)
    for option, text in LISTS.items():
        group.add_argument("--" + option.replace("_", "-"), metavar="A,B", type=listed, help=text)


def with_ids_guarded(words: list[str]) -> list[str]:
    """The command's words, with an apostrophe before each id that argparse would take for an option.

    That is how the CSV of `bop work list` spells an id that starts with '-', so `remove_work` takes both.
    """
    if words[:2] != ["work", "remove"]:
        return words
    guarded = words[:2]
    for word in words[2:]:
        is_option = word.partition("=")[0] in ("-h", "--help", "--", "--older-than")
        is_days = guarded[-1] == "--older-than"
        guarded.append(f"'{word}" if word.startswith("-") and not is_option and not is_days else word)
    return guarded
