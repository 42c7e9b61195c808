"""Evaluate several graphs, on several cores, keeping each finished run so that an interruption loses none.

The journal is a file of JSON lines, one for each finished run: `format` (1), `key` (a digest of the graph,
its labels, the seed and the methods), `rate`, `run` and the table's `rows`. From 1.2.0 on it also names
the `release` that computed them, which older releases ignore.
"""

import hashlib
import json
import multiprocessing
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from bop import __version__
from bop.classifiers.registry import BOP, PLUS, methods_named
from bop.errors import InputError, warn
from bop.evaluation import worker
from bop.evaluation.protocol import COLUMNS, check_rates, collect, evaluate_run
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.graph.labels import class_codes
from bop.support.phrases import counted

FORMAT = 1
_CHANGED = (BOP, PLUS)  # The methods whose answers differ between releases.

_Unit = tuple[str, float, int]  # graph, rate, run


@dataclass(frozen=True)
class Batch:
    """Every (rate, run) of `plan` on each of the named graphs."""

    graphs: dict[str, Graph]
    plan: list[tuple[float, int]]
    seed: int
    methods: list[str]
    exact: bool | None = None

    def __setstate__(self, state: dict) -> None:
        vars(self).update(state, graphs={name: graph.checked() for name, graph in state["graphs"].items()})

    def key(self, name: str) -> str:
        graph = self.graphs[name]
        digest = hashlib.sha256(repr((graph.fingerprint, self.seed, self.methods, self.exact)).encode())
        digest.update(graph.name_hashes.tobytes() + class_codes(graph.labels, graph.classes).tobytes())
        for method in methods_named(self.methods):
            if method.uses_features:
                digest.update(feature_digest(graph.features))
            if method.author == "user":  # Runs of another version of its code are never resumed.
                digest.update(method.version.encode())
        return digest.hexdigest()[:32]

    def rows(self, unit: _Unit) -> list[list]:
        name, rate, run = unit
        table = evaluate_run(
            self.graphs[name], rate, run, self.seed, methods_named(self.methods), self.exact
        ).table
        return table.astype(object).where(table.notna(), None).to_numpy().tolist()


def run_batch(
    batch: Batch,
    journal: Path,
    jobs: int,
    tell: Callable[[int, int, int], None],
    caution: Callable[[list[str]], None] = warn,
) -> pd.DataFrame:
    """The table of `evaluate`, with a `graph` column.

    `tell` gets the runs kept, done, and in all. `caution` gets any warnings, before the first run.
    """
    for graph in batch.graphs.values():
        check_rates(graph, {rate for rate, _ in batch.plan})
    keys = {name: batch.key(name) for name in batch.graphs}
    earlier = _read(journal)
    units = [(name, rate, run) for name in batch.graphs for rate, run in batch.plan]
    found = {unit: earlier[key] for unit in units if (key := (keys[unit[0]], *unit[1:])) in earlier}
    done, kept = {unit: rows for unit, (rows, _) in found.items()}, len(found)
    tell(kept, kept, len(units))
    changed = [name for name in _CHANGED if name in batch.methods]
    if changed and (others := sum(release != __version__ for _, release in found.values())):
        whose = (
            f"Another release computed {counted(others, 'kept run')}, "
            f"and its {' and '.join(changed)} may give other answers."
        )
        caution([f"{whose} To use this release alone, delete {journal} and start again."])
    with journal.open("a", encoding="utf-8") as file:
        file.write("\n")  # Ends a line that an interruption cut short.
        for unit, rows in _computed(batch, [unit for unit in units if unit not in done], jobs):
            line = {"format": FORMAT, "key": keys[unit[0]], "rate": unit[1], "run": unit[2], "rows": rows}
            print(json.dumps(line | {"release": __version__}), file=file, flush=True)
            done[unit] = rows
            tell(kept, len(done), len(units))
    tables = {
        name: collect(
            (
                pd.DataFrame(done[name, *unit], columns=COLUMNS).astype({"parameter": float})
                for unit in batch.plan
            ),
            graph,
        )
        for name, graph in batch.graphs.items()
    }
    return pd.concat(tables, names=["graph"]).reset_index(level="graph").reset_index(drop=True)


def _read(journal: Path) -> dict[tuple[str, float, int], tuple[list, str | None]]:
    """The rows of each run, and the release that computed them."""
    entries = {}
    for line in journal.read_bytes().splitlines() if journal.exists() else ():
        try:
            entry = json.loads(line)
            if entry["format"] == FORMAT:
                entries[entry["key"], entry["rate"], entry["run"]] = entry["rows"], entry.get("release")
        except (ValueError, KeyError, TypeError):
            continue  # A line cut short: that run is done again.
    return entries


def _computed(batch: Batch, units: list[_Unit], jobs: int) -> Iterator[tuple[_Unit, list[list]]]:
    if jobs == 1 or len(units) < 2:
        yield from ((unit, batch.rows(unit)) for unit in units)
        return
    pool = ProcessPoolExecutor(
        jobs, multiprocessing.get_context("spawn"), worker.start, (pickle.dumps(batch),)
    )
    try:
        with worker.interrupts_held():
            futures = {pool.submit(worker.work, unit): unit for unit in units}
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    except BrokenProcessPool:
        raise InputError(
            "A worker was stopped, perhaps for lack of memory. Run again with fewer jobs."
        ) from None
    finally:
        for process in multiprocessing.active_children():
            process.terminate()
        pool.shutdown(cancel_futures=True)
