"""Modules under the paths that they had in earlier releases, for programs and pickles that name them."""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "evaluation.classify": "classification.classify",
    "evaluation.result": "classification.result",
    "evaluation.explain": "classification.explain",
    "evaluation.tuning": "classification.tuning",
    "evaluation.splits": "classification.splits",
    "io.catalogue": "catalogue.datasets",
    "io.download": "catalogue.download",
    "io.generators": "catalogue.generators",
    "io.examples": "catalogue.examples",
    "io.label_column": "io.build.labels",
    "io.classes": "io.build.classes",
    "io.network": "io.raw",
    "io.gml": "io.formats.gml",
    "io.graphml": "io.formats.graphml",
    "io.gexf": "io.formats.gexf",
    "io.pajek": "io.formats.pajek",
    "io.node_link": "io.formats.node_link",
    "io.matrix_market": "io.formats.matrix_market",
    "io.matlab": "io.formats.matlab",
    "io.npz": "io.formats.npz",
    "io.arrays": "io.formats.arrays",
    "io.xml_tree": "io.formats.xml_tree",
    "io.grid": "io.tables.grid",
    "io.delimited": "io.tables.delimited",
    "io.excel": "io.tables.excel",
    "io.edge_list": "io.build.edges",
    "io.matrix_table": "io.build.matrix",
    "io.networkx_edges": "io.formats.line_lists",
    "io.guesses": "io.log",
    "io.weights": "io.build.weights",
    "io.roles": "io.guess",
    "io.labels": "io.planning",
    "io.roles.features": "io.guess.rows",
    "io.roles.classes": "io.guess.classes",
    "io.roles.column": "io.guess.column",
    "io.roles.ends": "io.guess.ends",
    "io.roles.evidence": "io.guess.evidence",
    "io.roles.header": "io.guess.header",
    "io.roles.weight": "io.guess.weight",
    "io.labels.classes": "io.build.classes",
    "io.labels.features": "io.planning.features",
    "io.labels.table": "io.planning.labels",
    "io.labels.column": "io.build.labels",
    "io.labels.communities": "io.build.labels",
    "io.labels.numbering": "io.build.labels",
    "io.labels.row_order": "io.build.labels",
    "io.tables.edge_list": "io.build.edges",
    "io.tables.layout": "io.guess.layout",
    "io.tables.margins": "io.guess.margins",
    "io.tables.list_titles": "io.guess.lists",
    "io.tables.survey_lists": "io.guess.lists",
    "io.tables.neighbour_lists": "io.build.lists",
    "io.tables.matrix_table": "io.build.matrix",
    "io.tables.measurements": "io.build.matrix",
    "io.tables.two_mode": "io.build.matrix",
    "io.tables.networkx_edges": "io.formats.line_lists",
    "io.tables.spaces": "io.tables.delimited",
    "classifiers.kernels": "classifiers.spreading",
    "linalg.kernel": "linalg.solvers",
    "linalg.cores": "linalg.scipy_solvers",
    "cache": "support.cache",
    "progress": "support.progress",
    "limits": "support.limits",
    "phrases": "support.phrases",
    "convert": "io.convert",
    "table_graph": "io.table_graph",
    "arcs": "graph.arcs",
    "labels": "graph.labels",
    "features": "graph.features",
    "encoding": "graph.encoding",
    "units": "graph.units",
    "neighbours": "graph.neighbours",
    "nearest": "graph.nearest",
    "work.edits": "work.piece",
    "dashboard.frame": "dashboard.page",
    "dashboard.settings": "viewer.settings",
}


class FormerPaths(Loader):
    """An import hook that answers a former path with the module itself, and loads nothing until asked."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == "bop" and rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module("bop." + MOVED[module.__name__.removeprefix("bop.")])
