"""Mixed attacks that prove a high lower bound, by Proposition 10.4 of the book.

Charge half of each edge inside an attack to each of its ends, and let γ_v be d_v less
the charges to v. The attack then takes at least γ @ (1 - q) from any strategy. So a
mixture of attacks gives a lower bound that needs no integer program.

That bound is high if the attacks avoid neighbours and share out the targets well. We
first mix such attacks evenly, which is quick. Then an LP in q finds the best mixture.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.clock import Overdue, in_time, seconds_left
from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid, by_weight
from rmvci_lite._core.mixture import Listed
from rmvci_lite._core.network import Network
from rmvci_lite._core.polytope import Polytope
from rmvci_lite._core.solver import GrowingLP
from rmvci_lite._core.types import TOLERANCE, Indices, Vector

MOST_TARGETS = 4000  # with more, the LP is too slow to help
_LARGEST_GAMMA = 1e5  # times the game's value: HiGHS cannot weigh more against the rest


def strong_attacks(
    network: Network,
    leader: Polytope,
    follower: ArrayMatroid,
    saddle: tuple[Vector, Vector],
    deadline: float,
) -> Iterator[Listed]:
    """One mixture after another, starting from the q and x of LP (5.3).

    The unit of the network's weights should be near the game's value.
    """
    q, x = saddle
    targets = _targets(network, follower, x)
    if not 0 < len(targets) <= MOST_TARGETS:
        return
    attacker, mixer = _Attacker(network, follower, targets), _Mixer(leader, targets)
    aim = 1 - q[targets]
    attacks = list(in_time(attacker.in_turns(aim, x[targets], len(targets)), deadline))
    if attacks:
        yield Listed(attacks, np.full(len(attacks), 1 / len(attacks)), len(q))
    with suppress(Overdue):
        while True:
            for attack in in_time(attacks, deadline):
                mixer.offer(attack, attacker.gamma(attack))
            if not (mixer.attacks and seconds_left(deadline)):
                return
            yield (best := mixer.solve(deadline))
            # The LP's own point swings widely, so we follow it only slowly.
            aim = 0.8 * aim + 0.2 * mixer.is_open
            shares, batch = best.marginals()[targets], 4 + len(targets) // 16
            attacks = list(in_time(attacker.in_turns(aim, shares, batch), deadline))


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
        self._degree, self._edges = network.degree[targets], (half + half.T).tocsr()
        self._neighbours = [
            (self._edges.indices[a:b].astype(np.intp), self._edges.data[a:b])
            for a, b in pairwise(self._edges.indptr)
        ]

    def in_turns(
        self, is_open: Vector, shares: Vector, count: int
    ) -> Iterator[Indices]:
        """Attacks that strike each target about as often as its share.

        A target that has fallen behind its share looks a little more exposed.
        """
        behind = np.zeros(len(shares))
        for _ in range(count):
            chosen = self._greedy(is_open * np.exp(behind * min(4 / len(shares), 0.1)))
            yield self._targets[chosen]
            behind += shares
            behind[chosen] -= 1

    def gamma(self, attack: Indices) -> Vector:
        struck = mask_of(self._targets.searchsorted(attack), len(self._targets))
        gamma = struck * (self._degree - self._edges @ struck / 2)
        return np.asarray(gamma.clip(max=_LARGEST_GAMMA))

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
            worth[others] -= weights * (is_open[others] + is_open[best]) / 2
        return np.array(chosen, np.intp)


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
        self.attacks: dict[int, Indices] = {}  # by their rows
        self._cuts = 0  # how many of the polytope's cuts the LP has
        self._value, self.is_open = 0.0, np.ones(len(targets))

    def offer(self, attack: Indices, gamma: Vector) -> None:
        """Keep the attack if it cuts off the LP's present optimum."""
        if gamma @ self.is_open > self._value + TOLERANCE:
            row = self._lp.add_rows([-np.append(gamma @ self._E, 1)], most=-gamma.sum())
            self.attacks[row] = attack

    def solve(self, deadline: float) -> Listed:
        cuts = self._leader.cuts[self._cuts :][:, self._targets] @ self._E
        self._lp.add_rows(cuts, self._leader.ranks[self._cuts :])
        self._cuts = len(self._leader.ranks)
        values, prices = self._lp.solve(deadline)
        q = np.zeros(self._leader.matroid.size)
        q[self._targets] = (self._E @ values[:-1]).clip(0, 1)
        self._value, self.is_open = values[-1], 1 - q[self._targets]
        # Any mixture gives a bound. If q is outside, the cuts improve the next one.
        self._leader.cut_off(q)
        played = [i for i in self.attacks if prices[i] > 1e-13] or [max(self.attacks)]
        shares = prices[played].clip(1e-13)
        return Listed([self.attacks[i] for i in played], shares / shares.sum(), len(q))
