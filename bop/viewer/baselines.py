"""Each baseline for How it works: its formula, and a view in which it does well or fails, with the reason."""

from dataclasses import dataclass

SYMBOLS = (
    "$A$ holds the strengths $a_{ij}$, $D$ their row sums on its diagonal, $P = D^{-1} A$ the chances "
    "$p_{ij}$, and $L = D - A$. For each class, $y$ has a 1 at each of its $n$ labels, and $s$ is its "
    "scores. RL, RNL and RCT first average $A$ with its transpose, and α = 1 stands for 0.999999."
)
_HUB = {"graph": "hub", "labels": '{"hub":"north"}'}


@dataclass(frozen=True)
class Lesson:
    """`link` has the parameters of Explore's address. Tests hold `claim` against that view."""

    formula: str
    link: dict[str, str]
    claim: str
    aside: str = ""


LESSONS = {
    "RL": Lesson(
        r"s = (I + \lambda L)^{-1}\, y",
        {"graph": "polbooks", "lam": "1000000"},
        "At a huge λ the scores are flat, and the class with most labels takes every book",
    ),
    "RNL": Lesson(
        r"s = (I + \lambda\, D^{-1/2} L\, D^{-1/2})^{-1}\, y",
        {"graph": "polbooks", "lam": "1"},
        "It gets 84% of the books right, but no neutral one: that class has one label against nine",
    ),
    "RCT": Lesson(
        r"s = (D - \alpha A)^{-1}\, y",
        {"graph": "polbooks", "alpha": "1"},
        "At α = 1 a walk forgets its start, and the class with most labels takes every book",
    ),
    "HF": Lesson(
        r"s_j = \sum_k p_{jk}\, s_k",
        _HUB,
        "A walk stops at the first label, which is mostly the hub, so the hub's class takes every node",
        "This holds at each node without a label. At a label, $s$ is $y$.",
    ),
    "RWWR": Lesson(
        r"s = (1 - \alpha)(I - \alpha P^\top)^{-1}\, y / n",
        _HUB,
        "Its walks go on past the labelled hub, and it gets every node right where HF gets a third",
    ),
    "DW1": Lesson(
        r"s = (I - \alpha Q^\top)^{-1}\, \alpha P^\top y / n",
        {"graph": "polbooks"},
        "The class whose labels have the fewest edges has the longest walks, and takes every book",
        "$Q$ is $P$ with zeros in the rows of the class's labels, and α is 1.",
    ),
    "DW2": Lesson(
        r"s = (I - \alpha Q^\top)^{-1}\, \alpha P^\top y / n",
        {"graph": "moons", "alpha": "0.5"},
        "Short walks stay near their labels: it gets over 80% right where DW1 gets under half",
        "$Q$ is as for DW1.",
    ),
}
