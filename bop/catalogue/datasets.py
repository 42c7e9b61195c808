"""The named data sets: bundled in `datasets/`, generated, or the paper's, which are downloaded."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import pandas as pd
from scipy.io import loadmat

from bop.catalogue.download import fetch
from bop.catalogue.teaching import GENERATORS
from bop.errors import InputError
from bop.graph import Graph
from bop.io.convert import from_matrix

_PACKAGE = Path(__file__).parents[1]
HOME = _PACKAGE / "_home" if (_PACKAGE / "_home").is_dir() else _PACKAGE.parent
"""The folder that holds `app.py`, `pages/` and `datasets/`: inside the package once that is installed."""


@dataclass(frozen=True)
class Dataset:
    """An entry of `datasets/catalogue.toml`. One with a `file` is downloaded."""

    name: str
    title: str
    about: str
    credit: str
    terms: str
    directed: bool = False
    file: str = ""
    sha256: str = ""
    classes: list[str] = field(default_factory=list)
    kind: str = "class"  # What a class is.
    tip: str = ""  # What to try on a graph that is made to teach.


@cache
def datasets() -> dict[str, Dataset]:
    """Every data set by name, the bundled ones first."""
    entries = tomllib.loads((HOME / "datasets" / "catalogue.toml").read_text(encoding="utf-8"))
    families = entries.pop("families")
    return {name: Dataset(name, **families.get(e.pop("family", ""), {}) | e) for name, e in entries.items()}


def paper_datasets() -> list[str]:
    """The names of the paper's 14 data sets."""
    return [name for name, entry in datasets().items() if entry.file]


def load_dataset(name: str) -> Graph:
    """A data set by name.

    Bundled: karate, football, polbooks, polblogs, drosophila, and digits and wine, which have features.
    Made to teach: bridges, hub, moons and grid.
    Downloaded on first use into `BOP_DATA_DIR` or the user's cache: ng1 to ng9, cornell, texas, washington,
    wisconsin and imdb.

    Parameters
    ----------
    name : str
        In any letter case.

    Returns
    -------
    Graph
        With a class on every node.

    Examples
    --------
    >>> load_dataset("karate")
    <Graph 'karate': 34 nodes, 78 edges, undirected>
    """
    entry = datasets().get(name.strip().lower()) if isinstance(name, str) else None
    if entry is None:
        raise InputError(f"There is no data set {name!r}. Choose from {', '.join(datasets())}.")
    if entry.tip:
        return GENERATORS[entry.name]()
    return _downloaded(entry) if entry.file else _bundled(entry)


def _bundled(entry: Dataset) -> Graph:
    nodes, edges = (
        pd.read_csv(HOME / "datasets" / entry.name / f"{table}.csv", dtype=str, keep_default_na=False)
        for table in ("nodes", "edges")
    )
    nodes = nodes.set_index("label")
    graph = Graph.from_arcs(
        nodes.index,
        edges["source"].astype(int),
        edges["target"].astype(int),
        edges["weight"].astype(float) if "weight" in edges else None,
        directed=entry.directed,
        labels=nodes["class"],
        positions=nodes[["x", "y"]].to_numpy(dtype=float),
        name=entry.name,
    ).but(to_scale=False)
    features = HOME / "datasets" / entry.name / "features.csv"
    return graph.but(features=pd.read_csv(features).set_axis(graph.nodes)) if features.exists() else graph


def _downloaded(entry: Dataset) -> Graph:
    content = loadmat(fetch(entry.file, entry.sha256))
    codes = content["classeo"].ravel().astype(int)
    names = [str(number + 1) for number in range(len(codes))]
    classes = [entry.classes[code - 1] if entry.classes else str(code) for code in codes]
    return from_matrix(
        content["Docr"], nodes=names, labels=dict(zip(names, classes, strict=True)), name=entry.name
    )
