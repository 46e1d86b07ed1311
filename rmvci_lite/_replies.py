"""Beyond the paper: either player's best reply to a mixture, by swaps or exactly.

The follower's problem is (4.1). The leader's has the same shape, with a bonus where
the follower has a penalty, so one class serves both.
"""

from dataclasses import dataclass
from functools import cached_property

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from rmvci_lite._network import Network
from rmvci_lite._solver import seconds_left
from rmvci_lite._types import TOLERANCE, Indices, Mask, Vector
from rmvci_lite.matroids import Matroid
from rmvci_lite.matroids._base import by_weight
from rmvci_lite.matroids._program import Polytope

_MOST_DROPS = 32  # a swap drops one of this many weakest members


@dataclass(frozen=True, eq=False)
class Reply:
    """Maximize ``constant + linear @ x + pair @ (x[u] * x[v])`` over independent x."""

    matroid: Matroid
    constant: float
    linear: Vector
    u: Indices
    v: Indices
    pair: Vector

    def value(self, x: Mask) -> float:
        pairs = self.pair @ (x[self.u] & x[self.v])
        return float(self.constant + self.linear @ x + pairs)

    @cached_property
    def hope(self) -> Vector:
        """Weights that overrate every set: no penalties, and half a bonus an end."""
        half, n = np.maximum(self.pair, 0) / 2, len(self.linear)
        shares = np.bincount(self.u, half, n) + np.bincount(self.v, half, n)
        return self.linear + shares

    @cached_property
    def greedy(self) -> Mask:
        return self.matroid._heaviest(self.hope)

    @property
    def ceiling(self) -> float:
        """No set has a higher value."""
        return self.constant + float(self.hope @ self.greedy)

    @cached_property
    def _pairs(self) -> sp.csr_array | Vector:
        """The pairs as a symmetric matrix. A small one is faster when dense."""
        n = len(self.linear)
        if n <= 500:
            upper = np.bincount(self.u * n + self.v, self.pair, n * n).reshape(n, n)
            return upper + upper.T
        upper = sp.csr_array((self.pair, (self.u, self.v)), shape=(n, n))
        return upper + upper.T

    def climb(self, x: Mask, deadline: float) -> Mask:
        """Swap a member for an outsider while that raises the value."""
        for _ in range(len(x)):
            if not seconds_left(deadline) or (better := self._swap(x)) is None:
                break
            x = better
        return x

    def _swap(self, x: Mask) -> Mask | None:
        worth, members = self.linear + self._pairs @ x, np.flatnonzero(x)
        drops = members[np.argsort(worth[members], kind="stable")[:_MOST_DROPS]]
        gains = worth - self._pairs[drops] - worth[drops, None] - TOLERANCE
        gains[:, members] = 0
        for row in by_weight(gains.max(axis=1)):
            # Greedy keeps the other members, then the best outsider that fits.
            order = np.concatenate(
                [members[members != drops[row]], by_weight(gains[row])]
            )
            swapped = self.matroid._greedy(order)
            if swapped.sum() >= len(members):
                return swapped
        return None

    def prove(self, polytope: Polytope, deadline: float) -> tuple[Mask, float]:
        """The integer program: the best set found in time, and a bound on all sets."""
        x = cp.Variable(len(self.linear), boolean=True)
        objective, constraints = self.linear @ x, []
        if len(self.pair):
            z = cp.Variable(len(self.pair), bounds=[0, 1])
            objective += self.pair @ z
            # z is x_u x_v. It needs holding only on the side that it leans to.
            if self.pair.max() > 0:
                constraints = [z <= x[self.u], z <= x[self.v]]
            else:
                constraints = [z >= x[self.u] + x[self.v] - 1]
        point, bound = polytope.maximize(x, objective, constraints, deadline)
        best = self.greedy if point is None else point > 0
        return best, max(self.constant + bound, self.value(best))


def attack_on(
    defences: Mask, chances: Vector, network: Network, follower: Matroid
) -> Reply:
    """The follower maximizes the loss: the gains, less the overlaps."""
    alone, together = _odds(~defences, chances, network)
    gain = np.where(follower._loops(), 0, network.degree * alone)
    u, v, overlap = network.u, network.v, network.w * together
    kept = (overlap > 0) & (gain[u] > 0) & (gain[v] > 0)
    return Reply(follower, 0.0, gain, u[kept], v[kept], -overlap[kept])


def defence_against(
    attacks: Mask, chances: Vector, network: Network, leader: Matroid, cap: float
) -> Reply:
    """The leader maximizes minus the loss, which is known to be below `cap`.

    An edge struck at one end is saved by that end, and one struck at both needs both.
    """
    alone, together = _odds(attacks, chances, network)
    kept, n = network.w * together > 0, len(alone)
    u, v, both = network.u[kept], network.v[kept], (network.w * together)[kept]
    one = network.degree * alone - np.bincount(u, both, n) - np.bincount(v, both, n)
    # What is worth more than `cap` gets saved anyway, and would drown the small terms.
    one, both = one.clip(0, cap), both.clip(0, cap)
    return Reply(leader, -float(one.sum() + both.sum()), one, u, v, both)


def _odds(sets: Mask, chances: Vector, network: Network) -> tuple[Vector, Vector]:
    """The chance that a random set holds each vertex, and both ends of each edge."""
    sets, chances, u, v = sets[chances > 0], chances[chances > 0], network.u, network.v
    varies = (sets != sets[0]).any(axis=0)
    alone = sets[0].astype(float)
    alone[varies] = chances @ sets[:, varies]
    # On a large graph nearly every edge has an end that leaves nothing to chance.
    together, tied = alone[u] * alone[v], varies[u] & varies[v]
    together[tied] = chances @ (sets[:, u[tied]] & sets[:, v[tied]])
    return alone, together
