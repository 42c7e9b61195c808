"""Tables made of columns of known kinds, so that the right reading of each is known too.

A shape such as `year, SOURCE, TARGET, count=calls` lists the columns, each with its heading if it has one.
"""

import random
from dataclasses import dataclass

import networkx as nx

from bop.io.read import ReadError, inspect_graph

NAMES = [start + end for end in ("", "er", "ton", "ley") for start in ("ash", "bay", "fig", "gum", "oak")]

# From the row's number `i` and a random pair `a`, `b`, the cells of the source and the target
ENDS = {
    "numbers": lambda i, a, b: (a, b),
    "numbers from 1": lambda i, a, b: (1 + a, 1 + b),
    "numbers from 100": lambda i, a, b: (100 + a, 100 + b),
    "numbers like years": lambda i, a, b: (2000 + a, 2000 + b),
    "numbers like times": lambda i, a, b: (f"09{10 + a}", f"09{10 + b}"),
    "long ids": lambda i, a, b: (1_500_000_000 + a, 1_500_000_000 + b),
    "two numbered sides": lambda i, a, b: (1 + a, 500 + b),
    "a star": lambda i, a, b: (1, 2 + i),
    "a tree": lambda i, a, b: (1 + i, i // 2),
    "names": lambda i, a, b: (NAMES[a], NAMES[b]),
    "two named sides": lambda i, a, b: (NAMES[a], f"{NAMES[b]}wood"),
    "numbers and names": lambda i, a, b: (1 + a, NAMES[b]),
    "codes": lambda i, a, b: (f"Ab{a}", f"Ab{b}"),
}
# From the row's number `i`, the number of rows `n` and a random generator `r`, a cell
WEIGHTS = {
    "rating": lambda i, n, r: r.randint(1, 5),
    "count": lambda i, n, r: r.randint(1, 60),
    "fraction": lambda i, n, r: f"{r.uniform(0.1, 5):.3f}",
}
IDS = {
    "row number": lambda i, n, r: 1 + i,
    "shuffled number": lambda i, n, r: 1 + 7 * i % n,
    "long number": lambda i, n, r: 70_000 + 1009 * i % 9973,
    "code": lambda i, n, r: f"E{7 * i % n:02}",
}
OTHERS = {
    "tick": lambda i, n, r: 20 * i + r.randint(0, 9),
    "year": lambda i, n, r: r.randint(1990, 2020),
    "date": lambda i, n, r: f"2020-01-{r.randint(10, 28)}",
    "clock": lambda i, n, r: f"{r.randint(6, 11):02}{r.randint(10, 59)}",
    "pointed clock": lambda i, n, r: f"{r.randint(7, 20)}.{r.randint(10, 59)}",
    "time": lambda i, n, r: f"9:{r.randint(10, 59)}",
    "AM or PM": lambda i, n, r: r.choice(["AM", "PM"]),
    "relation": lambda i, n, r: r.choice(["likes", "helps", "fears"]),
    "one relation": lambda i, n, r: "likes",
    "arrow": lambda i, n, r: "->",
    "yes or no": lambda i, n, r: r.choice(["yes", "no"]),
    "zero": lambda i, n, r: 0,
}
CELLS = WEIGHTS | IDS | OTHERS


@dataclass(frozen=True)
class Table:
    """Without `ends`, the rows are measurements."""

    rows: int
    ends: str | None
    shape: str

    @property
    def kinds(self):
        return [column.partition("=")[0] for column in self.shape.split(", ")]

    @property
    def headings(self):
        return [column.partition("=")[2] for column in self.shape.split(", ")]

    def content(self):
        pairs = list(nx.complete_graph(min(4 + self.rows // 3, len(NAMES))).edges)
        chance = random.Random(0)
        lines = [",".join(self.headings)] if any(self.headings) else []
        for i, pair in enumerate(sorted(pairs, key=lambda _: chance.random())[: self.rows]):
            pair = pair[::-1] if chance.random() < 0.5 else pair
            ends = (
                dict(zip(("SOURCE", "TARGET"), ENDS[self.ends](i, *pair), strict=True)) if self.ends else {}
            )
            cells = (ends[kind] if kind in ends else CELLS[kind](i, self.rows, chance) for kind in self.kinds)
            lines.append(",".join(map(str, cells)))
        return "\n".join(lines).encode()

    def right_plan(self):
        def named(*kinds):
            places = [at for at, kind in enumerate(self.kinds) if kind in kinds]
            return bool(places) and (self.headings[places[0]] or f"column {places[0] + 1}")

        plan = {"header": any(self.headings)}
        if not self.ends:
            return plan | {"table": "rows", "name_attribute": named(*IDS)}
        ends = {"source_column": named("SOURCE"), "target_column": named("TARGET")}
        return plan | ends | {"table": "edges", "weight": named(*WEIGHTS)}

    def outcome(self):
        """'right', 'right, in doubt', 'wrong, in doubt', 'refused' or 'wrong'."""
        try:
            reading = inspect_graph(self.content())
        except ReadError:
            return "refused"
        is_right = all(reading.plan.get(key, False) == value for key, value in self.right_plan().items())
        return ("right" if is_right else "wrong") + (", in doubt" if reading.doubts else "")
