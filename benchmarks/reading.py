"""Reading an edge list, against pandas reading the same bytes."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd

import bop
from benchmarks.measure import seconds, show


def row(edges: int) -> tuple[str, float, float, float]:
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.integers(150_000, size=(edges, 2)), columns=["source", "target"])
    data = table.assign(weight=random.integers(1, 10_000, edges) / 100).to_csv(index=False).encode()

    def ours() -> None:
        with suppress(bop.InputError):
            bop.read_graph(data)

    time = seconds(ours, repeats=3)
    as_text = seconds(lambda: pd.read_csv(io.BytesIO(data), dtype=str), repeats=3)
    as_numbers = seconds(lambda: pd.read_csv(io.BytesIO(data)), repeats=3)
    return f"{edges:,} rows", time, time / as_text, time / as_numbers


def main() -> None:
    print("The longer file is past the limit, and is refused.")
    show(["file", "seconds", "× read_csv as text", "× read_csv as numbers"], map(row, (1_000_000, 3_000_000)))
