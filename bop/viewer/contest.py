"""What a link to Compare asks for: which methods, at which rates."""

from bop.catalogue.datasets import paper_datasets
from bop.classifiers.registry import PLUS, SCRIPTS, STANDARD
from bop.graph import Graph
from bop.support.limits import EXACT_NODES
from bop.viewer.settings import PERCENTS, Settings, offered_own
from bop.viewer.study import Study


def usual_methods() -> tuple[str, ...]:
    return *STANDARD, *(method.name for method in offered_own())


def methods(settings: Settings, nodes: int = 0) -> list[str]:
    """The chosen ones and those that a switch adds. On a large graph the scripts' cannot be run."""
    wanted = [*(settings.methods or usual_methods()), *SCRIPTS * settings.scripts, *(PLUS,) * settings.plus]
    return [name for name in dict.fromkeys(wanted) if name not in SCRIPTS or nodes <= EXACT_NODES]


def percents(settings: Settings) -> list[float]:
    """They always take in the rate that is looked at."""
    return sorted({*settings.rates, settings.at})


def is_stored(settings: Settings) -> bool:
    """Whether the stored run of the paper's experiment has this graph, and all these methods and rates."""
    has_all = {*percents(settings)} <= {*PERCENTS} and {*settings.methods} <= {*STANDARD}
    return settings.graph in paper_datasets() and has_all


def graph_of(study: Study) -> Graph:
    """With all its labels as the user has left them."""
    return study.data.with_labels(study.known) if len(study.data) else study.data
