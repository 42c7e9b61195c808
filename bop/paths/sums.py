"""Sums over pairs of labelled nodes, which merge without subtraction."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bop.linalg import logs
from bop.linalg.arithmetic import PLAIN, Arithmetic
from bop.support.progress import pulse


@dataclass(frozen=True)
class Sums:
    """For sets of nodes, four sums at every node j. The last axis of `table` is j and the first is:

    0. into: Σ z_ij over i in the set, i ≠ j
    1. out of: Σ z_jk over k in the set, k ≠ j
    2. pairs: Σ z_ij z_jk over distinct i and k
    3. round trips: Σ z_ij z_ji

    A factor that depends on j alone may be missing from all of them.
    """

    table: np.ndarray
    ops: Arithmetic

    @classmethod
    def of_units(cls, into: np.ndarray, out_of: np.ndarray, ops: Arithmetic) -> "Sums":
        """Sets within which no pair counts: single nodes, or the groups of the estimate."""
        return cls(np.stack([into, out_of, np.full_like(into, ops.zero), ops.multiply(into, out_of)]), ops)

    @classmethod
    def of_members(cls, into: np.ndarray, out_of: np.ndarray, ops: Arithmetic) -> "Sums":
        """Sets whose members lie along the first axis of two arrays, which are overwritten."""
        if len(into) == 1:
            return cls.of_units(into[0], out_of[0], ops)
        if ops is PLAIN:
            return cls(_accumulated(into, out_of), ops)
        # Logarithms are slow to add. Once the member with the largest z_ij is set apart, the others can be
        # scaled into plain doubles: a pair that is lost there is dwarfed by one with that member.
        pulse()
        top = into.argmax(axis=0)[None]
        first = [np.take_along_axis(side, top, axis=0)[0] for side in (into, out_of)]
        for side in (into, out_of):
            np.put_along_axis(side, top, ops.zero, axis=0)
        a, b = logs.finite(into.max(axis=0)), logs.finite(out_of.max(axis=0))
        pulse()
        table = logs.log(_accumulated(logs.relative(into - a), logs.relative(out_of - b)))
        table[:3] += a, b, a + b
        pulse()
        table[3] = logs.total(into + out_of, axis=0)
        return cls.of_units(first[0], first[1], ops) + cls(table, ops)

    @classmethod
    def empty(cls, shape: tuple[int, ...], ops: Arithmetic) -> "Sums":
        return cls(np.full((4, *shape), ops.zero), ops)

    def __len__(self) -> int:
        return self.table.shape[1]

    def __getitem__(self, sets: Any) -> "Sums":
        return Sums(self.table[:, sets], self.ops)

    def __add__(self, other: "Sums") -> "Sums":
        """The sums of the union of disjoint sets."""
        ops, one, two = self.ops, self.table, other.table
        table = ops.add(one, two)
        table[2] = ops.add(table[2], ops.add(ops.multiply(one[0], two[1]), ops.multiply(two[0], one[1])))
        return Sums(table, ops)

    def accumulated(self) -> "Sums":
        """For each set along the first axis, its union with all those before it. It overwrites the table."""
        for index in range(1, len(self)):
            self.table[:, index] = (self[index - 1] + self[index]).table
        return self

    def without_each(self, count: int) -> list["Sums"]:
        """For each of the first `count` sets along the first axis, the union of all the others."""
        unions = self.others(count)
        return [unions[index] for index in range(count)]

    def others(self, count: int) -> "Sums":
        """`without_each` as one table: the sets before each, merged with those after it."""
        last = len(self) - 1
        runs = np.empty((4, len(self), 2, *self.table.shape[2:]))
        runs[:, 0] = self.ops.zero
        for index in range(last):  # From both ends at once, for as long as both are needed.
            ends = slice(0 if index < count - 1 else 1, 2)
            added = self[[index, last - index][ends]]
            runs[:, index + 1, ends] = (
                Sums(runs[:, index, ends], self.ops) + added if index else added
            ).table
        return Sums(runs[:, :count, 0], self.ops) + Sums(runs[:, ::-1, 1][:, :count], self.ops)

    @property
    def log_pairs(self) -> np.ndarray:
        return self.ops.to_log(self.table[2])

    @property
    def log_round_trips(self) -> np.ndarray:
        return self.ops.to_log(self.table[3])


def _accumulated(into: np.ndarray, out_of: np.ndarray) -> np.ndarray:
    """The table of `Sums` in plain doubles: each member in turn pairs with those before it."""
    table = np.zeros((4, *into.shape[1:]))
    for a, b in zip(into, out_of, strict=True):
        table[2] += a * table[1] + b * table[0]
        table[0] += a
        table[1] += b
    table[3] = np.einsum("i...,i...->...", into, out_of)
    return table
