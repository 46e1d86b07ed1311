"""A matroid as the algorithms see it: its elements are the positions 0, ..., n - 1.

The general path, `ByOracle`, needs only the test of independence. The fast path,
`FastMatroid`, is for a polytope with a short description. Neither checks its input.
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core import separation
from rmvci_lite._core.clock import stop_if_overdue
from rmvci_lite._core.labels import Labels, mask_of
from rmvci_lite._core.separation import Inequality, Step
from rmvci_lite._core.types import TOLERANCE, Edge, Indices, Label, Mask, Vector


class Description(NamedTuple):
    """The points x = E y with y >= 0, A y <= b and x <= 1. For quotas, y is x."""

    E: sp.csr_array
    A: sp.csr_array
    b: Vector


class ArrayMatroid(ABC):
    """Greedy and the polytope of a matroid on `size` elements.

    The methods here work for any matroid. The fast path replaces some of them.
    """

    size: int

    @abstractmethod
    def is_independent(self, positions: Indices) -> bool: ...

    @abstractmethod
    def fitting(self, candidates: Iterable[int]) -> Iterator[int]:
        """Go through the candidates, keeping each that leaves the set independent."""

    def greedy(self, order: Indices) -> Mask:
        return mask_of(list(self.fitting(order.tolist())), self.size)

    def heaviest(self, weights: Vector) -> Mask:
        return self.greedy(by_weight(weights))

    @cached_property
    def rank(self) -> int:
        return int(self.greedy(np.arange(self.size)).sum())

    @cached_property
    def loops(self) -> Mask:
        """The elements that are in no independent set."""
        singles = np.arange(self.size)[:, None]
        return np.array([not self.is_independent(one) for one in singles], bool)

    def description(self, vertices: Indices) -> Description:
        """What is known of the polytope with no search, on these vertices alone."""
        rows = np.array([np.ones(len(vertices)), self.loops[vertices]])
        identity = sp.eye_array(len(vertices), format="csr")
        return Description(identity, sp.csr_array(rows), np.array([self.rank, 0.0]))

    def most_violated(self, x: Vector) -> Inequality:
        """The inequality x(U) <= r(U) in which the left side is furthest ahead."""
        return separation.most_violated(self.greedy, x, self._known_bases)

    @cached_property
    def _known_bases(self) -> deque[Mask]:
        """The latest bases from separations. They make the next one faster."""
        return deque(maxlen=8 * self.size + 1)

    def pulled_in(self, x: Vector) -> Vector:
        """A point of the polytope near x, which a solver may have left just outside."""
        excess = self.most_violated(x).excess(x)
        return x / (1 + excess) if excess > TOLERANCE / 10 else x

    def longest_step(
        self, x: Vector, direction: Vector, flat: float = TOLERANCE
    ) -> Step:
        """The longest feasible step: go too far, then back to the worst inequality."""
        step = separation.step_in_cube(x, direction)
        while step.length > 0:
            end = x + step.length * direction
            worst = self.most_violated(end)
            slope = float(direction[worst.members].sum())
            # With a slope that is `flat`, the excess is round-off that x brought along.
            if worst.excess(end) <= TOLERANCE or slope <= flat:
                break
            step = Step(max(-worst.excess(x) / slope, 0.0), worst.members.astype(float))
        return step

    def until(self, deadline: float) -> Self:
        """The same matroid. A slow one raises `Overdue` after the deadline."""
        return self


class FastMatroid(ArrayMatroid):
    """A matroid whose `description` is its whole polytope: `Quotas` or `Teams`.

    Two elements with the same number in `place` can be exchanged for each other.
    """

    place: Indices

    @abstractmethod
    def greedy(self, order: Indices, copies: int = 1) -> Mask:
        """With `copies`, every capacity is that many times as large."""

    @abstractmethod
    def filled(self, floor: Vector, ceiling: Vector) -> Vector:
        """Raise the point `floor` towards `ceiling`, as far as the polytope allows."""

    @abstractmethod
    def forest(self, x: Vector) -> list[Edge]:
        """x as a flow on a forest. The nodes from `size` on stand for the limits."""

    def pulled_in(self, x: Vector) -> Vector:
        x = x.clip(0, 1)
        return self.filled(np.floor(x), x)  # a certain vertex stays certain


@dataclass(eq=False)
class ByOracle(ArrayMatroid):
    """A matroid that has no structure to use, only a test on sets of labels."""

    labels: Labels
    test: Callable[[frozenset[Label]], bool]
    faster_greedy: Callable[[Indices], Mask] | None = None
    deadline: float = math.inf

    def __post_init__(self) -> None:
        self.size = len(self.labels)

    def until(self, deadline: float) -> Self:
        return replace(self, deadline=deadline)

    def is_independent(self, positions: Indices) -> bool:
        stop_if_overdue(self.deadline)
        return self.test(frozenset(self.labels.at(positions)))

    def fitting(self, candidates: Iterable[int]) -> Iterator[int]:
        kept: frozenset[Label] = frozenset()
        for element in candidates:
            stop_if_overdue(self.deadline)
            if self.test(larger := kept | {self.labels.elements[element]}):
                kept = larger
                yield element

    def greedy(self, order: Indices) -> Mask:
        stop_if_overdue(self.deadline)
        return (self.faster_greedy or super().greedy)(order)


def by_weight(weights: Vector) -> Indices:
    """The positions of the positive weights, heaviest first."""
    positive = np.flatnonzero(weights > 0)
    return positive[np.argsort(-weights[positive], kind="stable")]
