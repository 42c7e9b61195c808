"""How to get a study's classes again: as lines of Python, and as a sentence for a methods section."""

from bop import __version__
from bop.catalogue.datasets import paper_datasets
from bop.graph import Graph
from bop.support.phrases import counted
from bop.viewer import opening
from bop.viewer.study import Study
from bop.work.model import ROLES, Work


def needs(study: Study, work: Work) -> str:
    """What must be in place for `code` to run."""
    said = f"It needs Python and this package: run 'pip install .' in the folder of release {__version__}."
    if study.chosen.author == "user":
        said += f" Set BOP_PLUGIN to the file that has {study.method}."
    if names := [work.source.files[role].name for role in ROLES if role in work.source.files]:
        return f"{said} Then run it in the folder that holds {' and '.join(names)}."
    if study.settings.graph in paper_datasets():
        return f"{said} Its first run downloads the data set."
    return said


def code(study: Study, work: Work, whole: Graph) -> str:
    """`whole` is the graph as it came. An upload's files must be in the current folder.

    Every name is written as a literal, so stays text.
    """
    settings, lines = study.settings, ["import bop", "", f"graph = bop.{_source(study, work)}"]
    shaping = []
    if settings.around is not None:
        shaping += [f"centre = graph.locate([{settings.around!r}])[0]"]
        shaping += [f"graph = graph.subgraph(graph.around(centre, {opening.SUBGRAPH}))"]
    if settings.undirected:
        shaping += ["graph = graph.undirected()"]
    wrong = f", wrong={study.wrong:g}" if study.wrong else ""
    draw = f"labels = bop.reveal(graph, {(study.rate or 100) / 100:g}, seed={settings.seed}{wrong})"
    done = work.edits.changes.keywords(whole)
    if not len(whole):
        lines[-1] = f"graph = bop.Graph.from_arcs({done.pop('nodes')!r}, [], [])"
    if done:  # The labels are drawn from the graph as it came, so that an edit reveals no others.
        source = "graph"
        if settings.around is not None:
            source, lines = "whole", [*lines, "whole = graph", *shaping]
        edit = f"graph = {source}.edited({', '.join(f'{name}={each!r}' for name, each in done.items())})"
        lines += [draw, edit, *shaping, "labels = graph.align(labels[labels.index.isin(graph.nodes)])"]
    else:
        lines += [*shaping, draw]
    if work.edits.renames:
        lines += [f"labels[:] = [{work.edits.renames!r}.get(name, name) for name in labels]"]
    if given := {node: label for node, label in study.given.items() if node in study.graph.nodes}:
        lines += [f"by_hand = {given!r}", "labels.loc[list(by_hand)] = list(by_hand.values())"]
    keywords = "".join(f", {name}={value!r}" for name, value in study.keywords.items())
    method = repr(study.method)
    if study.value is not None and study.chosen.author == "user":
        lines.insert(1, "from bop.classifiers.registry import method_named")
        method = f"method_named({method}).at({study.chosen.value!r})"
    elif study.value is not None:
        keywords = f", {study.dial_setting}={study.value!r}"
    lines += [f"result = bop.classify(graph, labels, {method}{keywords})", "print(result.labels)"]
    return "\n".join(lines)


def sentence(study: Study) -> str:
    result, method, revealed = study.result, study.chosen, study.revealed
    assert result is not None
    features = study.graph.features
    others = {"ours": "an extension by the software's authors", "user": "our own method"}
    how = others.get(method.author, method.title[0].lower() + method.title[1:])
    if method.uses_features and features is not None:
        how += f", with {counted(features.shape[1], 'feature')}"
    if chosen := method.setting(result.parameter):
        how += f", {chosen}"
        if any(result.tuning.values()):
            how += ", chosen by cross-validation on the labels"
    if result.estimated:
        how += ", by its large-graph estimate"
    if study.settings.around is not None:
        how += f", on the subgraph around {study.settings.around}"
    if study.settings.undirected:
        how += ", ignoring direction"
    labels = f"{counted(revealed.count(), 'label')} in {counted(revealed.nunique(), 'class')}"
    sources = []
    if study.rate and study.rate < 100:
        sources.append(f"{study.rate}% of each class's known labels, drawn with seed {study.settings.seed}")
    if flips := int(study.flipped.sum()):
        sources.append(f"{flips:,} flipped to another class")
    if by_hand := sum(node in revealed.index for node in study.given):
        sources.append(f"{by_hand:,} set or hidden by hand")
    labels += f" ({'; '.join(sources)})" if sources else ""
    labels += f", leaving {result.unreached.sum():,} unreached" if result.unreached.any() else ""
    if study.editing and study.editing.summary:
        labels += f", on a graph edited by hand ({study.editing.summary})"
    guessed = counted(int((~result.given & ~result.unreached).sum()), "node")
    return (
        f"We classified {guessed} of {len(revealed):,} with {method.name} ({how}) from {labels}, "
        f"using Bag-of-Paths Explorer {__version__}."
    )


def _source(study: Study, work: Work) -> str:
    settings = study.settings
    if work.source.files:
        words = [
            repr(work.source.files[role].name) for role in ("graph", "labels") if role in work.source.files
        ]
        words += [f"{key}={each!r}" for key, each in work.source.options.items()]
        return f"read_graph({', '.join(words)})"
    if settings.graph == "planted":
        return f"planted_partition{settings.size, settings.classes, settings.mixing, settings.imbalance}"
    return f"load_dataset({settings.graph!r})"
