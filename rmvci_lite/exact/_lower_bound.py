"""A lower bound on the optimum that needs no integer program, for any two matroids.

Write o_v = 1 - q_v. An attack takes the sum of d_v o_v over its vertices, less the
weight of each edge inside it times the chance that both ends are open. That chance is
at most o_u, and at most o_v. So charge each such edge to one of its ends, and let γ_v
be d_v less the charges to v. The attack then takes at least γ @ o from any strategy.

For a mixture of attacks, greedy finds the q that makes the mean of γ @ o least, and
that least value is a lower bound. It holds for any attacks, and it is high if they
avoid neighbours and share out the targets well. We first mix such attacks evenly, which
is quick. Then an LP in q finds the best mixture.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.clock import Overdue, in_time, seconds_left
from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid, by_weight
from rmvci_lite._core.mixture import Listed, Mixture
from rmvci_lite._core.network import Network
from rmvci_lite._core.polytope import Polytope
from rmvci_lite._core.solver import GrowingLP
from rmvci_lite._core.types import TOLERANCE, Indices, Vector

MOST_TARGETS = 4000  # with more, the LP is too slow to help
_LARGEST_GAMMA = 1e5  # times the game's value; a smaller γ is still a bound


class Bound(NamedTuple):
    """No strategy loses less than `value` to these `attacks`."""

    value: float
    attacks: Mixture


class _Turn(NamedTuple):
    """The vertices of one attack, and its γ at each target."""

    attack: Indices
    gamma: Vector


def lower_bounds(
    network: Network,
    leader: Polytope,
    follower: ArrayMatroid,
    saddle: tuple[Vector, Vector],
    deadline: float,
) -> Iterator[Bound]:
    """One bound after another, starting from the q and x of LP (5.3).

    The unit of the network's weights should be near the game's value.
    """
    q, x = saddle
    targets = _targets(network, follower, x)
    if not 0 < len(targets) <= MOST_TARGETS:
        return
    attacker = _Attacker(network, follower, targets)
    mixer = _Mixer(leader, targets)
    aim = 1 - q[targets]
    turns = list(in_time(attacker.in_turns(aim, x[targets], len(targets)), deadline))
    if turns:
        yield mixer.bound(turns, np.ones(len(turns)))
    with suppress(Overdue):
        while True:
            for turn in in_time(turns, deadline):
                mixer.offer(turn)
            if not (mixer.turns and seconds_left(deadline)):
                return
            yield (bound := mixer.solve(deadline))
            # The LP's own point swings widely, so we follow it only slowly.
            aim = 0.8 * aim + 0.2 * mixer.is_open
            shares, batch = bound.attacks.marginals()[targets], 4 + len(targets) // 16
            turns = list(in_time(attacker.in_turns(aim, shares, batch), deadline))


def _targets(network: Network, follower: ArrayMatroid, x: Vector) -> Indices:
    """The vertices that are likely to be worth attacking."""
    if isinstance(follower, FastMatroid):
        heavy = follower.greedy(by_weight(network.degree), copies=8)
        return np.flatnonzero(heavy | (x > 0))
    return np.flatnonzero(network.degree)


class _Attacker:
    """Builds attacks on the `targets`. Its vectors have one entry for each target."""

    def __init__(
        self, network: Network, matroid: ArrayMatroid, targets: Indices
    ) -> None:
        self._matroid, self._targets = matroid, targets
        shape = matroid.size, matroid.size
        half = sp.csr_array((network.w, (network.u, network.v)), shape)
        half = half[targets][:, targets]
        edges = (half + half.T).tocsr()
        self._degree, self._edges = network.degree[targets], edges.tocoo()
        self._neighbours = [
            (edges.indices[a:b].astype(np.intp), edges.data[a:b])
            for a, b in pairwise(edges.indptr)
        ]

    def in_turns(self, is_open: Vector, shares: Vector, count: int) -> Iterator[_Turn]:
        """Attacks that strike each target about as often as its share.

        A target that has fallen behind its share looks a little more exposed.
        """
        behind = np.zeros(len(shares))
        for _ in range(count):
            tilted = is_open * np.exp(behind * min(4 / len(shares), 0.1))
            chosen = self._greedy(tilted)
            yield _Turn(self._targets[chosen], self._gamma(chosen, tilted))
            behind += shares
            behind[chosen] -= 1

    def _greedy(self, is_open: Vector) -> Indices:
        """Take the target that adds most, and lower the worth of its neighbours."""
        worth, chosen = self._degree * is_open, []

        def best_first() -> Iterator[int]:
            while worth[best := int(worth.argmax())] > 0:
                worth[best] = 0
                yield self._targets[best]

        for vertex in islice(self._matroid.fitting(best_first()), self._matroid.rank):
            chosen.append(best := self._targets.searchsorted(vertex))
            others, weights = self._neighbours[best]
            worth[others] -= weights * np.minimum(is_open[others], is_open[best])
        return np.array(chosen, np.intp)

    def _gamma(self, chosen: Indices, is_open: Vector) -> Vector:
        """An edge counts at the end that is more often open; in a tie, half at each."""
        struck, edges = mask_of(chosen, len(is_open)), self._edges
        inner = struck[edges.row] & struck[edges.col]  # each edge, from both its ends
        here, there = edges.row[inner], edges.col[inner]
        part = (1 + np.sign(np.round(is_open[there] - is_open[here], 9))) / 2
        charged = np.bincount(here, part * edges.data[inner], len(is_open))
        # Round-off in the difference of two large numbers must not raise the bound.
        gamma = struck * self._degree * (1 - 1e-12) - charged
        return np.asarray(gamma.clip(0, _LARGEST_GAMMA))


class _Mixer:
    """The LP: minimize t, with q in the leader's polytope and γ @ (1 - q) <= t.

    Its columns are the y of the leader's description, with q = E y, and then t. The
    prices of the attacks' rows are their best mixture.
    """

    def __init__(self, leader: Polytope, targets: Indices) -> None:
        self._leader, self._targets = leader, targets
        self._E, A, b = leader.matroid.description(targets)
        y = np.ones(self._E.shape[1])
        self._lp = GrowingLP(costs=np.append(0 * y, 1), most=np.append(y, np.inf))
        self._lp.add_rows(A, most=b)
        shared = self._E[np.diff(self._E.indptr) > 1]  # here y <= 1 leaves q <= 1 open
        self._lp.add_rows(shared, most=1)
        self.turns: dict[int, _Turn] = {}  # by their rows
        self._cuts = 0  # how many of the polytope's cuts the LP has
        self._value, self.is_open = 0.0, np.ones(len(targets))

    def offer(self, turn: _Turn) -> None:
        """Keep the attack if it cuts off the LP's present optimum."""
        if turn.gamma @ self.is_open > self._value + TOLERANCE:
            entries = np.append(turn.gamma @ self._E, 1)
            row = self._lp.add_rows([-entries], most=-turn.gamma.sum())
            self.turns[row] = turn

    def solve(self, deadline: float) -> Bound:
        cuts = self._leader.cuts[self._cuts :][:, self._targets] @ self._E
        self._lp.add_rows(cuts, self._leader.ranks[self._cuts :])
        self._cuts = len(self._leader.ranks)
        values, prices = self._lp.solve(deadline)
        q = (self._E @ values[:-1]).clip(0, 1)
        self._value, self.is_open = values[-1], 1 - q
        # The bound is sound even if q is outside the polytope. The cuts serve the next.
        self._leader.cut_off(self._on_all_vertices(q))
        played = [row for row in self.turns if prices[row] > 1e-13] or [max(self.turns)]
        return self.bound([self.turns[i] for i in played], prices[played].clip(1e-13))

    def bound(self, turns: list[_Turn], weights: Vector) -> Bound:
        """What these attacks prove, with chances in proportion to the weights."""
        matroid, chances = self._leader.matroid, weights / weights.sum()
        mean = self._on_all_vertices(chances @ [turn.gamma for turn in turns])
        attacks = Listed([turn.attack for turn in turns], chances, matroid.size)
        return Bound(float(mean @ ~matroid.heaviest(mean)), attacks)

    def _on_all_vertices(self, on_targets: Vector) -> Vector:
        vector = np.zeros(self._leader.matroid.size)
        vector[self._targets] = on_targets
        return vector
