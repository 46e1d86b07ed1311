"""LP (5.3), reduced and scaled before it is solved, and restored afterwards.

Three things happen: the values are scaled, the light vertices are left out, and tied
vertices are merged. None of them changes the optimum.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from rmvci_lite._core.matroid import ArrayMatroid, Description, FastMatroid, by_weight
from rmvci_lite._core.solver import RUINOUS
from rmvci_lite._core.types import Indices, Mask, Vector


@dataclass(frozen=True)
class SmallLP:
    """LP (5.3), in which entry i stands for ``copies[i]`` vertices of value ``d[i]``.

    `entry_of` gives the entry of each vertex of the game, or -1 if it is left out.
    """

    d: Vector
    copies: Indices
    leader: Description
    follower: Description
    entry_of: Indices
    is_ruinous: Mask

    def restored(self, q: Vector, x: Vector) -> tuple[Vector, Vector]:
        """The solution on all the vertices. Those that were left out get 0."""
        q, x = (np.append(z, 0)[self.entry_of] for z in (q, x))
        # The LP has seen the ruinous values only capped, so we always protect them.
        rare = (1 - q[self.is_ruinous]).clip(0).sum()
        return np.where(self.is_ruinous, 1, (q - rare) / (1 - rare)), x

    def holds(self, attack: Mask) -> bool:
        return bool((self.entry_of[attack] >= 0).all())


def scaled(
    values: Vector, leader: ArrayMatroid, follower: ArrayMatroid
) -> tuple[Vector, float]:
    """The values in a unit that suits HiGHS, whose tolerances are absolute; the unit.

    The optimum is within a factor n + 1 of the largest value that greedy leaves open,
    so that is the unit. If it is 0, the leader can guard all that has any value.
    """
    d = np.where(follower.loops, 0, values)
    unit = float(d[~leader.heaviest(d)].max(initial=0))
    if 0 < unit < d.max(initial=0) / 1e100:
        raise ValueError(
            f"The values run from {unit:.3g} to {d.max():.3g}, too far for "
            "floating point. Lower the largest weights, or set the least to 0."
        )
    return d / (unit or d.max(initial=0) or 1), unit


def presolved(
    d: Vector, leader: FastMatroid, follower: FastMatroid
) -> Iterator[SmallLP]:
    """LPs on ever more of the heaviest vertices, for scaled values. It has no end."""
    order = by_weight(d)
    busiest = leader.greedy(order)
    waiting = order[~busiest[order]]
    tie, first, copies = _ties(d, leader.place, follower.place)
    for power in count(1):
        admitted = np.unique(tie[busiest | follower.greedy(waiting, copies=4**power)])
        chosen, entry = first[admitted], np.full(len(first), -1)
        entry[admitted] = np.arange(len(admitted))
        yield SmallLP(
            np.minimum(d[chosen], RUINOUS),
            copies[admitted],
            leader.description(chosen),
            follower.description(chosen),
            entry[tie],
            d > RUINOUS,
        )


def _ties(*keys: Vector | Indices) -> tuple[Indices, Indices, Indices]:
    """Group the vertices that agree in every key, and number the groups.

    It returns each vertex's group, and each group's first vertex and size. Vertices
    with the same value and the same limits can be exchanged. The LP is convex, so the
    mean of an optimum over all such exchanges is an optimum that treats them alike.
    """
    order = np.lexsort(keys)
    is_new = np.r_[True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0)]
    first_of = np.empty_like(order)
    first_of[order] = order[is_new][np.cumsum(is_new) - 1]
    first, group, sizes = np.unique(first_of, return_inverse=True, return_counts=True)
    return group, first, sizes
