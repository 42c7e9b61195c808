"""How often `classify` doubts a result on the bundled graphs, and how often that result was sound."""

import warnings
from collections import Counter

import bop
from bop.catalogue.datasets import datasets
from bop.support.doubts import Doubt

RATES, SEEDS = (0.1, 0.3, 0.5), range(10)
METHODS = ("BoP", "RL", "RNL", "RCT", "HF", "RWWR", "DW1", "DW2", "BoP+")


def is_true(doubt: Doubt, result: bop.Result, graph: bop.Graph) -> bool:
    """Whether the hidden labels bear it out: the class has half, or twice, as many nodes as it should."""
    if doubt.subject is None:
        return True  # The other doubts state what can be counted.
    hidden = ~result.given & graph.labels.notna()
    got, due = ((labels[hidden] == doubt.subject).sum() for labels in (result.labels, graph.labels))
    others_got, others_due = hidden.sum() - got, hidden.sum() - due
    return 2 * got < due or got > 2 * due or 2 * others_got < others_due


def main() -> None:
    warnings.simplefilter("ignore", bop.InputWarning)
    counts: Counter[tuple[str, str]] = Counter()
    graphs = [bop.load_dataset(name) for name, entry in datasets().items() if not entry.file]
    for graph in graphs:
        for labels in (bop.reveal(graph, rate, seed) for rate in RATES for seed in SEEDS):
            for method in METHODS:
                result = bop.classify(graph, labels, method)
                verdicts = [is_true(doubt, result, graph) for doubt in result.doubts]
                counts[method, "quiet" if not verdicts else "true" if all(verdicts) else "false"] += 1
    print(f"{len(graphs)} graphs, {len(graphs) * len(RATES) * len(SEEDS)} tuned results for each method")
    for method in METHODS:
        print(f"{method:5} {counts[method, 'true']:4} true alarms {counts[method, 'false']:4} false")
