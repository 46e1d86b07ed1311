"""A zero-sum game that grows by one set at a time, and steady replies to feed it."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from rmvci_lite._core.clock import Overdue
from rmvci_lite._core.mixture import Listed
from rmvci_lite._core.solver import RUINOUS, GrowingLP
from rmvci_lite._core.types import Mask, Vector


class MatrixGame:
    """A game between lists of `defences` and `attacks`, one set to a row.

    It is the LP: minimize t, with sum(p) = 1 and p @ losses <= t for every attack.
    `losses` takes sets of fallen vertices, one to a row, and its unit should be near
    the game's value.
    """

    def __init__(
        self, losses: Callable[[Mask], Vector], defence: Mask, attack: Mask
    ) -> None:
        self._losses, self._lp = losses, GrowingLP(costs=np.ones(1))  # only t so far
        self._lp.add_rows([[0]], most=1, least=1)
        self.defences = self.attacks = np.empty((0, len(defence)), bool)
        self._is_ruinous = np.empty(0, bool)
        self.add([defence], [attack])
        self.solve()

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.defences), len(self.attacks)

    def add(self, defences: Iterable[Mask] = (), attacks: Iterable[Mask] = ()) -> bool:
        """Add the sets that are new, and say whether there were any."""
        before = self.shape
        for defence in defences:
            if not (self.defences == defence).all(axis=1).any():
                losses = self._losses(self.attacks & ~defence)
                self._lp.add_column(np.append(1, losses.clip(max=RUINOUS)))
                self.defences = np.vstack([self.defences, defence])
                self._is_ruinous = np.append(self._is_ruinous, (losses > RUINOUS).any())
        for attack in attacks:
            if not (self.attacks == attack).all(axis=1).any():
                losses = self._losses(attack & ~self.defences)
                self._lp.add_rows([np.append(-1, losses.clip(max=RUINOUS))], most=0)
                self.attacks = np.vstack([self.attacks, attack])
                self._is_ruinous |= losses > RUINOUS
        return self.shape != before

    def solve(self, deadline: float = math.inf) -> None:
        """Update `value` and the mixtures `leader` and `follower`, if time allows."""
        with suppress(Overdue):
            values, prices = self._lp.solve(deadline)
            self.value = float(values[0])
            # A ruinous defence has next to no chance, so it costs little to drop it.
            self.leader = _played(self.defences, values[1:] * ~self._is_ruinous)
            self.follower = _played(self.attacks, prices[1:])


class Steadied:
    """One player's replies to points that swing widely from round to round.

    Replies to steadier points stay useful for longer. So we also reply to two points
    between the given one and the best so far: the one whose reply achieved least.
    `reply` returns a reply and what it achieves for the player who makes it.
    """

    def __init__(
        self, reply: Callable[[Vector], tuple[Mask, float]], start: Vector
    ) -> None:
        self._reply, self.best_point = reply, start
        self.first, self.best_value = reply(start)

    def replies(self, point: Vector) -> tuple[list[Mask], float]:
        """Three replies, and what the last achieves against the point itself."""
        found = []
        for pull in 0.8, 0.5, 0:
            near = point + pull * (self.best_point - point)
            reply, value = self._reply(near)
            found.append(reply)
            if value < self.best_value:
                self.best_point, self.best_value = near, value
        return found, value


def _played(sets: Mask, weights: Vector) -> Listed:
    played = weights > 1e-13
    if not played.any():  # nothing can be lost, so every price is 0 and any set will do
        return Listed.of(sets[:1], [1])
    return Listed.of(sets[played], weights[played])
