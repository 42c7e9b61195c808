"""The definitions, summed term by term in high precision. Slow, and independent of `bop`'s numerics."""

from itertools import permutations

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 80


class Oracle:
    def __init__(self, graph, theta):
        self.size = size = len(graph)
        affinity = graph.adjacency.toarray()
        costs = None if graph.costs is None else graph.costs.toarray()
        rows = [[mp.mpf(i == j % size) for j in range(2 * size)] for i in range(size)]
        for i, j in zip(*np.nonzero(affinity), strict=True):
            cost = 1 / mp.mpf(affinity[i, j]) if costs is None else mp.mpf(costs[i, j])
            rows[i][j] = (
                -mp.mpf(affinity[i, j]) / mp.fsum(affinity[i].tolist()) * mp.exp(-mp.mpf(theta) * cost)
            )
        for p in range(size):  # Gauss–Jordan without row swaps keeps exact zeros exact.
            rows[p] = [value / rows[p][p] for value in rows[p]]
            for i in set(range(size)) - {p}:
                rows[i] = [value - rows[i][p] * pivot for value, pivot in zip(rows[i], rows[p], strict=True)]
        self.z = [row[size:] for row in rows]

    def through(self, i, k):
        z = self.z
        return [mp.mpf(0) if j in (i, k) else z[i][j] * z[j][k] / z[j][j] for j in range(self.size)]

    def summed(self, pairs):
        terms = [self.through(i, k) for i, k in pairs]
        return [mp.fsum(term[j] for term in terms) for j in range(self.size)]

    def betweenness(self):
        shares = [scaled(self.through(i, k)) for i, k in permutations(range(self.size), 2)]
        return floats(map(mp.fsum, zip(*shares, strict=True))), sum(any(share) for share in shares)

    def scores_and_shares(self, members):
        """For each class's nodes in `members`: log scores and shares, both nodes × classes."""
        trips = [self.summed((i, i) for i in nodes) for nodes in members]
        pairs = [self.summed(permutations(nodes, 2)) for nodes in members]

        def by_round_trips(values):
            reached = sum(map(bool, values))
            total = mp.mpf(reached) / (reached - 1) if reached > 1 and any(map(any, pairs)) else 1
            return [total * value for value in scaled(values)]

        columns = (scaled(p) if any(p) else by_round_trips(t) for p, t in zip(pairs, trips, strict=True))
        scores = list(zip(*columns, strict=True))
        shares = [scaled(row if any(row) else [t[j] for t in trips]) for j, row in enumerate(scores)]
        return np.array([floats(map(mp.log, row)) for row in scores]), np.array(
            [floats(row) for row in shares]
        )


def scaled(values):
    total = mp.fsum(values)
    return [value / total if total else value for value in values]


def floats(values):
    return np.array([float(value) for value in values])
