"""Print the project's speed and memory figures."""

import argparse
import importlib
import subprocess
import sys

PARTS = {
    "slider": "the work behind a move of each slider, beside the printed formulas and two peers",
    "draws": "a sweep over many draws, and what the paths add to a step of θ",
    "split": "one split of the paper's protocol, against solving afresh",
    "criticality": "criticality, against deleting each node",
    "timing": "the paper's timing table",
    "memory": "the peak memory of the Explore page",
    "hand": "the waits in the browser, and a first picture against a bare Streamlit page",
    "accuracy": "BoP+ against the paper's methods and other libraries",
    "networks": "BoP+ on the standard graphs, beside GCN, APPNP and GraphSAGE if they are installed",
    "plus": "the time and memory of BoP+, and of a table's graph",
    "trust": "the bias of the estimated accuracy, rare classes, wrong labels, the gain of suggestions",
    "tuning": "what tuning gains or costs each method with few, uneven or lone labels",
    "classroom": "ten tabs on one cold link, and thirty that move sliders",
    "fairness": "a quick frame beside slow ones, a tab beside huge graphs, and silences in long work",
    "alarms": "how often a result is doubted, and how often wrongly",
    "reading": "a long edge list, against pandas",
    "large": "the large-graph method: against a peer, and as the graph grows",
    "classes": "BoP on 200,000 nodes in 200 classes",
    "baselines": "all seven baselines tuned on a large graph, against a peer",
    "cliffs": "a tuned θ on a large graph, θ = 100, the command, and a refusal",
    "agreement": "the large-graph estimates against the exact results",
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"{name:10} {about}" for name, about in PARTS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all of them by default")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    if len(parts) == 1:
        print(f"\n== {parts[0]}: {PARTS[parts[0]]}", flush=True)
        importlib.import_module(f"benchmarks.{parts[0]}").main()
        return
    for name in parts:  # Each has its own process, so that none inherits another's caches or main module.
        subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)


if __name__ == "__main__":
    main()
