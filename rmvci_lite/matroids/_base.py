"""Section 2: a matroid, and all that follows from its independence oracle."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, combinations

import numpy as np

from rmvci_lite._core.checks import chance, check_type, finite_number, non_negative
from rmvci_lite._core.display import set_text
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.matroid import ArrayMatroid, ByOracle
from rmvci_lite._core.types import TOLERANCE, Indices, Label, Mask, Vector

_LARGEST_ENUMERATION = 200_000  # subsets


@dataclass(frozen=True)
class Violation:
    """A set whose coordinates add up to `total`, which is more than its `rank`.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> violation = UniformMatroid("abc", 1).most_violated({"a": 0.75, "b": 0.5})
    >>> violation.total - violation.rank
    0.25
    """

    elements: frozenset[Label]
    total: float
    rank: int

    def __repr__(self) -> str:
        elements = set_text(self.elements)
        return f"Violation({elements} sums to {self.total:.10g}, rank {self.rank})"


class Matroid(ABC):
    """The methods that every matroid has. To define your own, use `OracleMatroid`.

    A subclass of a family may override `is_independent`. Every algorithm then obeys the
    new rule, and uses its general method in place of the family's faster one. If you
    override `rank`, `closure`, `bases`, `independent_sets` or `groundset`, the result
    must agree with `is_independent`, or the algorithms raise an error. They do not call
    the remaining methods, which do not define the rule.

    Examples
    --------
    >>> from rmvci_lite import GraphicMatroid
    >>> triangle = GraphicMatroid({"a": (1, 2), "b": (2, 3), "c": (3, 1)})
    >>> triangle.rank(), triangle.is_independent("abc"), len(triangle.bases())
    (2, False, 3)
    >>> sorted(triangle.closure("ab"))
    ['a', 'b', 'c']
    >>> sorted(triangle.max_weight_independent({"a": 1, "b": 5, "c": 3}))
    ['b', 'c']
    >>> triangle.most_violated({"a": 0.9, "b": 0.9, "c": 0.5})
    Violation({a, b, c} sums to 2.3, rank 2)
    >>> triangle.longest_step({"a": 0.75, "b": 0.75}, direction={"c": 1})
    0.5
    """

    def __init__(self, groundset: Iterable[Label]) -> None:
        labels = groundset if isinstance(groundset, Labels) else Labels(groundset)
        Matroid._order_by(self, labels)

    def __repr__(self) -> str:
        name, size = type(self).__name__, len(self._elements)
        return f"<{name} of rank {self.rank()} on {size} elements>"

    def groundset(self) -> frozenset[Label]:
        """All the elements."""
        return frozenset(self._elements)

    def is_independent(self, elements: Iterable[Label]) -> bool:
        """Whether these elements may be chosen together."""
        return self._is_independent(self._labels(self._mask(elements)))

    def rank(self, elements: Iterable[Label] | None = None) -> int:
        """The size of the largest independent subset, by default of the ground set."""
        members = self._mask(self._elements if elements is None else elements)
        return int(self._arrays().greedy(np.flatnonzero(members)).sum())

    def closure(self, elements: Iterable[Label]) -> frozenset[Label]:
        """All the elements that can join these without raising their rank."""
        members = np.flatnonzero(self._mask(elements))
        base = self._labels(self._arrays().greedy(members))
        return base | {e for e in self._elements if not self._rule()(base | {e})}

    def max_weight_independent(
        self, weights: Mapping[Label, float]
    ) -> frozenset[Label]:
        """The heaviest independent set, by greedy. All its weights are positive."""
        vector = self._ground_labels.vector(weights, "weight", finite_number)
        return self._labels(self._arrays().heaviest(vector))

    def independent_sets(self) -> list[frozenset[Label]]:
        """Every independent set, smallest first.

        It raises an error if more than 200,000 subsets are no larger than the rank.
        """
        sizes, rule = range(self.rank() + 1), self._rule()
        counts = accumulate(math.comb(len(self._elements), size) for size in sizes)
        if any(count > _LARGEST_ENUMERATION for count in counts):
            raise ValueError(
                f"Rank {sizes[-1]} on {len(self._elements)} elements leaves more than "
                f"{_LARGEST_ENUMERATION:,} subsets to list. Take a smaller case; "
                "solve and best_response need no list."
            )
        subsets = (s for size in sizes for s in combinations(self._elements, size))
        return list(filter(rule, map(frozenset, subsets)))

    def bases(self) -> list[frozenset[Label]]:
        """The largest independent sets, under the limit of `independent_sets`."""
        sets = self.independent_sets()
        return [elements for elements in sets if len(elements) == len(sets[-1])]

    def most_violated(self, point: Mapping[Label, float]) -> Violation | None:
        """The rank inequality that `point` violates most, or None if there is none.

        Here and elsewhere, an element that a point omits has coordinate 0.
        """
        x = self._ground_labels.vector(point, "coordinate", non_negative)
        return _violation(*arrays_of_matroid(self), x)

    def longest_step(
        self, point: Mapping[Label, float], direction: Mapping[Label, float]
    ) -> float:
        """The largest s for which ``point + s * direction`` is in the polytope."""
        labels, matroid = arrays_of_matroid(self)
        x = point_inside(labels, matroid, point, "coordinate")
        heading = labels.vector(direction, "direction", finite_number)
        if not heading.any():
            raise ValueError("The direction is 0; give one with a non-zero entry.")
        norm = np.abs(heading).max()
        return float(matroid.longest_step(x, heading / norm).length / norm)

    # A family gives the test of independence, and may give a faster greedy.

    @abstractmethod
    def _is_independent(self, elements: frozenset[Label]) -> bool: ...

    def _greedy(self, order: Indices) -> Mask:
        """Go through `order`, keeping each element that leaves the set independent."""
        return ByOracle(self._ground_labels, self._rule()).greedy(order)

    # A family may use these three, and `_elements` and `_index`. A game works on a
    # copy with the elements in the graph's order, so a family must not store positions.

    def _positions(self, elements: Iterable[Label]) -> Indices:
        return self._ground_labels.positions(elements)

    def _mask(self, elements: Iterable[Label]) -> Mask:
        return self._ground_labels.mask(elements)

    def _labels(self, mask: Mask) -> frozenset[Label]:
        return self._ground_labels.set_of(mask)

    # A family with a fast path overrides these two.

    def _fast_path(self) -> ArrayMatroid | None:
        return None

    def _order_by(self, labels: Labels) -> None:
        self._ground_labels = labels
        self._elements, self._index = labels.elements, labels.index

    # A family's shortcut is right only for the rule that it was written for.

    def _arrays(self) -> ArrayMatroid:
        if self._follows_rule("_fast_path") and (fast := self._fast_path()):
            return fast
        greedy = self._greedy if self._follows_rule("_greedy") else None
        return ByOracle(self._ground_labels, self._rule(), greedy)

    def _rule(self) -> Callable[[frozenset[Label]], bool]:
        is_overridden = _overridden(self, "is_independent")
        return self.is_independent if is_overridden else self._is_independent

    def _follows_rule(self, shortcut: str) -> bool:
        """Whether no subclass has changed the rule since the shortcut was defined."""
        names = {shortcut, "is_independent", "_is_independent"}
        latest = next(c for c in type(self).__mro__ if vars(c).keys() & names)
        return shortcut in vars(latest)


def labels_of(matroid: Matroid) -> Labels:
    check_type(matroid, Matroid, "The matroid")
    return matroid._ground_labels  # noqa: SLF001


def arrays_of_matroid(matroid: Matroid) -> tuple[Labels, ArrayMatroid]:
    """Turn a user's matroid into the arrays on which the algorithms work."""
    labels, arrays = labels_of(matroid), matroid._arrays()  # noqa: SLF001
    if isinstance(arrays, ByOracle) and not arrays.test(frozenset()):
        raise ValueError(
            f"This {type(matroid).__name__} is no matroid: its test rejects the empty "
            "set. The test must return True or False, and not a rank. For a rank "
            "function r, use lambda chosen: r(chosen) == len(chosen)."
        )
    for method in _overridden(matroid, "groundset", "independent_sets", "bases"):
        _check_override(matroid, method)
    if not (methods := _overridden(matroid, "rank", "closure")):
        return labels, arrays

    def test(chosen: frozenset[Label]) -> bool:
        for method in methods:
            _check_override(matroid, method, chosen)
        return matroid.is_independent(chosen)

    return labels, ByOracle(labels, test)


def _overridden(matroid: Matroid, *methods: str) -> list[str]:
    return [m for m in methods if getattr(type(matroid), m) is not getattr(Matroid, m)]


def _check_override(matroid: Matroid, method: str, *chosen: frozenset[Label]) -> None:
    """Raise unless a subclass's method gives what follows from `is_independent`."""

    def answer_of(owner: type) -> object:
        with suppress(ValueError):  # there may be too many sets to list
            answer = getattr(owner, method)(matroid, *chosen)
            return set(answer) if isinstance(answer, Iterable) else answer
        return None

    if answer_of(type(matroid)) != answer_of(Matroid):
        name = type(matroid).__name__
        where = f" on {set_text(*chosen)}" if chosen else ""
        raise TypeError(
            f"{name}.{method} and {name}.is_independent disagree{where}. The "
            "algorithms follow is_independent, so put your rule there."
        )


def reordered(matroid: Matroid, vertices: Labels, whose: str) -> Matroid:
    """A copy of a player's matroid, with its elements in the order of the vertices."""
    elements, wanted = labels_of(matroid).index.keys(), vertices.index.keys()
    if elements != wanted:
        raise ValueError(
            f"The {whose}'s ground set must be exactly the vertices, but it lacks "
            f"{set_text(map(repr, wanted - elements))} and adds "
            f"{set_text(map(repr, elements - wanted))}. To forbid a vertex, keep it in "
            "the ground set and give it its own quota of 0, as in "
            "LaminarMatroid(graph, {frozenset([v]): 0})."
        )
    twin = copy.copy(matroid)
    twin._order_by(vertices)  # noqa: SLF001
    return twin


def point_inside(
    labels: Labels, matroid: ArrayMatroid, point: Mapping[Label, float], what: str
) -> Vector:
    """Check that a user's point is in the polytope, and return it as an array."""
    x = labels.vector(point, what, chance)
    if violation := _violation(labels, matroid, x):
        raise ValueError(
            f"The {what}s are outside the matroid polytope: those of "
            f"{set_text(violation.elements)} sum to {violation.total:.10g}, above "
            f"that set's rank, {violation.rank}. Lower them."
        )
    return x


def _violation(labels: Labels, matroid: ArrayMatroid, x: Vector) -> Violation | None:
    members, rank = matroid.most_violated(x)
    total = float(x[members].sum())
    if total <= rank + TOLERANCE:
        return None
    return Violation(labels.set_of(members), total, int(rank))
