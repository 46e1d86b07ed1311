"""Budgets, partitions and nested quotas: Section 6's easy case, made more general."""

from collections.abc import Iterable, Mapping

import numpy as np

from rmvci_lite._core.checks import NUMBER_TYPES, labels, mapping, whole_number
from rmvci_lite._core.display import set_text
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.quotas import Quotas
from rmvci_lite._core.types import Label
from rmvci_lite.matroids._base import Matroid, reordered


class LaminarMatroid(Matroid):
    """Quotas on sets that are nested or disjoint, such as regions within a country.

    Parameters
    ----------
    groundset
        The elements. One that is in no set is not limited.
    capacities
        ``{frozenset: the most that may be chosen from it}``.

    Examples
    --------
    >>> quotas = LaminarMatroid("abcd", {frozenset("ab"): 1, frozenset("abcd"): 2})
    >>> quotas.is_independent("ac"), quotas.is_independent("ab")
    (True, False)
    """

    def __init__(
        self, groundset: Iterable[Label], capacities: Mapping[frozenset[Label], int]
    ) -> None:
        super().__init__(groundset)
        given = mapping(capacities, "capacities", "{frozenset: capacity}")
        quotas = []
        for members, capacity in given.items():
            if not isinstance(members, frozenset):
                raise TypeError(f"The key {members!r} is no set; write frozenset(...).")
            if type(capacity) is not int or capacity < 0:  # naming a large set is slow
                what = f"The capacity of {set_text(members)}"
                capacity = whole_number(capacity, what)
            quotas.append((self._positions(members), capacity))
        self._quotas = Quotas(self._ground_labels, quotas)

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        return self._quotas.is_independent(self._positions(elements))

    def _fast_path(self) -> Quotas:
        return self._quotas

    def _order_by(self, labels: Labels) -> None:
        if labels.elements != self._elements:
            moved_to = labels.positions(self._elements)
            moved = [(moved_to[members], most) for members, most in self._quotas.quotas]
            self._quotas = Quotas(labels, moved)
        super()._order_by(labels)


class PartitionMatroid(LaminarMatroid):
    """Each element is in one block, and each block has a quota.

    Parameters
    ----------
    block_of
        ``{element: block}``.
    capacities
        ``{block: the most that may be chosen from it}``.

    Examples
    --------
    >>> region = {"a": "west", "b": "west", "c": "east"}
    >>> PartitionMatroid(region, {"west": 1, "east": 1})
    <PartitionMatroid of rank 2 on 3 elements>
    """

    def __init__(
        self, block_of: Mapping[Label, Label], capacities: Mapping[Label, int]
    ) -> None:
        block_of = mapping(block_of, "block_of", "{element: block}")
        capacities = mapping(capacities, "capacities", "{block: capacity}")
        Matroid.__init__(self, block_of)
        members: dict[Label, list[int]] = {block: [] for block in capacities}
        for i, block in enumerate(labels(block_of.values(), "block_of")):
            if block not in members:
                raise ValueError(
                    f"Block {block!r}, of {self._elements[i]!r}, has no capacity; "
                    "add it to capacities."
                )
            members[block].append(i)
        quotas = []
        for block, capacity in capacities.items():
            most = whole_number(capacity, f"The capacity of block {block!r}")
            quotas.append((np.array(members[block], np.intp), most))
        self._quotas = Quotas(self._ground_labels, quotas)


class UniformMatroid(LaminarMatroid):
    """A plain budget: any `rank` elements of the ground set, or fewer.

    The budget may be 0, or more than there are elements.

    Examples
    --------
    >>> len(UniformMatroid("abcd", 2).bases())
    6
    """

    def __init__(self, groundset: Iterable[Label], rank: int) -> None:
        Matroid.__init__(self, groundset)
        self._budget = whole_number(rank, "The rank (the budget)")
        everything = np.arange(len(self._elements))
        self._quotas = Quotas(self._ground_labels, [(everything, self._budget)])

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        return len(elements) <= self._budget

    def _fast_path(self) -> Quotas:
        return self._quotas  # repeated here, because it holds for this rule too


def as_matroid(limit: object, vertices: Labels, whose: str) -> Matroid:
    """A player's matroid or budget, as a matroid in the order of the vertices."""
    if isinstance(limit, Matroid):
        return reordered(limit, vertices, whose)
    if not isinstance(limit, NUMBER_TYPES):
        raise TypeError(f"The {whose} is {limit!r}; give a matroid or a whole number.")
    return UniformMatroid(vertices, whole_number(limit, f"The {whose}'s budget"))
