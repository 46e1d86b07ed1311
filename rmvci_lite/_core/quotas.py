"""The fast path for a laminar matroid, whose polytope is one short system A x <= b.

A budget is a laminar matroid with one set, and a partition is one with disjoint sets,
so this class serves all three.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.display import set_text
from rmvci_lite._core.labels import Labels, mask_of
from rmvci_lite._core.matroid import Description, FastMatroid
from rmvci_lite._core.separation import Inequality
from rmvci_lite._core.types import Edge, Indices, Mask, Vector


class Quotas(FastMatroid):
    """Sets that are nested or disjoint, each with the most that may be chosen from it.

    `quotas` holds those that can bind, inner sets first. Sorted by `place`, the
    elements stand in a line in which every set is one stretch. Elements with the same
    place lie in the same sets.
    """

    def __init__(self, labels: Labels, quotas: list[tuple[Indices, int]]) -> None:
        quotas = sorted(quotas, key=lambda quota: len(quota[0]))
        self.size = len(labels)
        self.place = _lay_out(labels, [members for members, _ in quotas])
        self.quotas = [(np.sort(s), most) for s, most in quotas if most < len(s)]
        self.matrix = incidence([members for members, _ in self.quotas], self.size)
        self.capacities = np.array([most for _, most in self.quotas], float)

    def is_independent(self, positions: Indices) -> bool:
        counts = self.matrix @ mask_of(positions, self.size)
        return bool((counts <= self.capacities).all())

    def greedy(self, order: Indices, copies: int = 1) -> Mask:
        """Each set, from the inside out, keeps its earliest survivors."""
        kept, turn = mask_of(order, self.size), np.empty(self.size, np.intp)
        turn[order] = np.arange(len(order))
        for members, capacity in self.quotas:
            rivals, room = members[kept[members]], capacity * copies
            if len(rivals) > room:
                kept[rivals[np.argpartition(turn[rivals], room)[room:]]] = False
        return kept

    def fitting(self, candidates: Iterable[int]) -> Iterator[int]:
        room, by_element = self.capacities.tolist(), self.matrix.tocsc()
        for element in candidates:
            start, stop = by_element.indptr[element : element + 2]
            rows = by_element.indices[start:stop].tolist()
            if all(room[row] for row in rows):
                for row in rows:
                    room[row] -= 1
                yield element

    @cached_property
    def loops(self) -> Mask:
        return np.asarray((self.capacities == 0) @ self.matrix > 0)

    def description(self, vertices: Indices) -> Description:
        identity = sp.eye_array(len(vertices), format="csr")
        return Description(identity, self.matrix[:, vertices], self.capacities)

    def most_violated(self, x: Vector) -> Inequality:
        """Pour x up through the quotas. The sets that overflow are the answer."""
        overflowing, flow = x > 1, np.minimum(x, 1)
        for members, capacity in self.quotas:
            if (total := flow[members].sum()) > capacity:
                overflowing[members] = True
                flow[members] *= capacity / total
        return Inequality(overflowing, round(flow[overflowing].sum()))

    def filled(self, floor: Vector, ceiling: Vector) -> Vector:
        extra = ceiling - floor
        for members, capacity in self.quotas:
            room = max(capacity - floor[members].sum(), 0)
            if (wanted := extra[members].sum()) > room:
                extra[members] *= room / wanted
        return floor + extra

    def forest(self, x: Vector) -> list[Edge]:
        """Each vertex and each set sends its flow to the next larger set."""
        edges, sender = [], np.arange(self.size)
        sets = [*(members for members, _ in self.quotas), np.arange(self.size)]
        for node, members in enumerate(sets, start=self.size):
            parts, part_of = np.unique(sender[members], return_inverse=True)
            amounts = np.bincount(part_of, x[members]).tolist()
            for part, amount in zip(parts.tolist(), amounts, strict=True):
                edges.append((part, node, amount))
            sender[members] = node
        return edges


def incidence(sets: list[Indices], size: int) -> sp.csr_array:
    """A sparse matrix with a row for each set, and a 1 for each of its members."""
    rows = [np.empty(0, np.intp), *sets]
    columns, row_ends = np.concatenate(rows), np.cumsum([len(row) for row in rows])
    return sp.csr_array((np.ones(len(columns)), columns, row_ends), (len(sets), size))


def _lay_out(labels: Labels, sets: list[Indices]) -> Indices:
    """From the largest down, each set takes the next free stretch of its parent's."""
    innermost = np.full(len(labels), len(sets))  # len(sets) stands for "in no set"
    next_free = np.zeros(len(sets) + 1, np.intp)
    for row, members in reversed(list(enumerate(sets))):
        if not len(members):
            continue
        parent = innermost[members].min()
        if (innermost[members] != parent).any():
            one, other = (set_text(labels.at(s)) for s in (members, sets[parent]))
            raise ValueError(
                f"The sets {one} and {other} cross. Make one hold the other, or "
                "make them disjoint: crossing quotas need not give a matroid. To "
                "forbid some vertices, give each of them its own quota of 0, as in "
                "{frozenset([v]): 0}."
            )
        innermost[members], next_free[row] = row, next_free[parent]
        next_free[parent] += len(members)
    return np.asarray(next_free[innermost])
