"""Either player's best reply to a mixture, by swaps or exactly.

The follower's problem is ILP (4.1). The leader's has the same shape, with a bonus where
the follower has an overlap, so one class serves both.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import cvxpy as cp
import numpy as np

from rmvci_lite._core.clock import in_time
from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.mixture import Listed, Mixture
from rmvci_lite._core.network import Network, at_ends
from rmvci_lite._core.objective import Objective
from rmvci_lite._core.polytope import Polytope, Program
from rmvci_lite._core.types import TOLERANCE, Mask
from rmvci_lite.exact._swaps import Swaps, optimistic_gains
from rmvci_lite.follower import objective_against, optimal_attack

_MOST_FOUND = 4  # replies from one search


@dataclass(frozen=True, eq=False)
class Reply:
    """Maximize ``constant + objective`` over the independent sets of a matroid.

    Adding a member never lowers the value, and the maximum is of the order of 1.
    `search` and `prove` each return sets that beat a target, and a bound on all sets.
    """

    polytope: Polytope
    constant: float
    objective: Objective

    def value(self, x: Mask) -> float:
        return self.constant + self.objective.of_set(x)

    def search(
        self, played: Listed, target: float, deadline: float
    ) -> tuple[list[Mask], float]:
        """Climb from greedy's set, then from the sets played, until a few are good."""
        matroid, hope = self.polytope.matroid, optimistic_gains(self.objective)
        greedy, swaps = matroid.heaviest(hope), Swaps(self.objective, matroid)
        latest_first = (mask_of(s, matroid.size) for s in reversed(played.sets))
        starts = in_time(chain([greedy], latest_first), deadline)
        tops = (swaps.climb(start, deadline) for start in starts)
        found = list(islice(self._above(target, tops), _MOST_FOUND))
        return found, self.constant + float(hope @ greedy)

    def prove(self, target: float, deadline: float) -> tuple[list[Mask], float]:
        """Solve the integer program, or as much of it as time allows."""
        is_followers = (self.objective.overlap >= 0).all()
        optimal_set = optimal_attack if is_followers else _optimal_defence
        best, bound = optimal_set(self.objective, self.polytope, deadline)
        found = list(self._above(target, [best]))
        return found, max([self.constant + bound, *map(self.value, found)])

    def _above(self, target: float, sets: Iterable[Mask]) -> Iterator[Mask]:
        return (x for x in sets if self.value(x) > target + TOLERANCE)


def _optimal_defence(
    objective: Objective, polytope: Polytope, deadline: float
) -> tuple[Mask, float]:
    """The leader's integer program of Chapter 10, in which no overlap is positive."""
    among = optimistic_gains(objective) > 0
    (gain, u, v, overlap), unit = objective.reduced(among, integral=True)
    x = cp.Variable(len(gain), boolean=True)
    z = cp.Variable(len(overlap), bounds=[0, 1])
    # She wants z to be large, so upper bounds are enough.
    program = Program(x, gain @ x - overlap @ z, [z <= x[u], z <= x[v]])
    best, bound = polytope.maximize(program, among, deadline)
    return np.zeros_like(among) if best is None else best > 0.5, bound * unit


def attack_on(defences: Mixture, network: Network, follower: Polytope) -> Reply:
    """The follower maximizes the loss: the gains, less the overlaps."""
    gain, u, v, overlap = objective_against(defences, network)
    gain[follower.matroid.loops] = 0
    # No attack on a vertex below `light` can match greedy's, overlaps and all.
    greedy = follower.matroid.heaviest(gain)
    light = gain[greedy].min(initial=np.inf) - overlap @ (greedy[u] & greedy[v])
    gain[gain < light] = 0
    return Reply(follower, 0.0, Objective(gain, u, v, overlap).with_edges_in(gain > 0))


def defence_against(attacks: Mixture, network: Network, leader: Polytope) -> Reply:
    """The leader maximizes minus the loss, which is known to be at most 1.

    An edge struck at one end is saved by that end, and one struck at both needs both.
    """
    alone, together = attacks.odds(network.u, network.v, inside=True)
    kept = network.w * together > 0
    u, v, both = network.u[kept], network.v[kept], (network.w * together)[kept]
    one = network.degree * alone - at_ends(u, v, both, len(alone))
    # Whatever is worth more than 1 gets saved, and would drown the small terms.
    one, both = one.clip(0, 2), both.clip(0, 2)
    return Reply(leader, -float(one.sum() + both.sum()), Objective(one, u, v, -both))
