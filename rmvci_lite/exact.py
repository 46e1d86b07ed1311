"""Beyond the paper: the optimum of (2.2) itself, by double oracle.

Solve the game over a few sets a side, add each player's reply to the other's mixture,
and repeat. Swaps find most replies. The two integer programs prove the bounds.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np
from tqdm import tqdm

from rmvci_lite._checks import non_negative
from rmvci_lite._replies import Reply, attack_on, defence_against
from rmvci_lite._solver import MatrixGame, SolverError, deadline_after, seconds_left
from rmvci_lite._types import TOLERANCE, Mask, Vector
from rmvci_lite.decomposition import _comb, _strategy
from rmvci_lite.game import Game
from rmvci_lite.leader import Solution, _solve
from rmvci_lite.matroids import LaminarMatroid, Matroid
from rmvci_lite.matroids._program import Polytope

__all__ = ["ExactStep", "exact_steps", "solve_exact"]

_MOST_SEEDS = 300  # sets a side, taken over from `solve`
_STARTS = 4  # searches a side in an ordinary round
_SCALE = 1000.0  # HiGHS's tolerances are absolute, so `solve`'s value is scaled to this


@dataclass(frozen=True)
class ExactStep:
    """The best `solution` proved so far, and the small game that is being solved.

    That game has `defences` rows and `attacks` columns. Its value, `estimate`, tends
    to the optimum but may lie on either side of it.
    """

    solution: Solution
    estimate: float
    defences: int
    attacks: int

    def __repr__(self) -> str:
        return (
            f"ExactStep(lower_bound={self.solution.lower_bound:.6g}, "
            f"upper_bound={self.solution.upper_bound:.6g}, "
            f"estimate={self.estimate:.6g}, {self.defences} by {self.attacks})"
        )


def solve_exact(
    game: Game,
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    progress: bool = False,
) -> Solution:
    """An optimal strategy, with both bounds proved and never worse than `solve`'s.

    Both players' replies are NP-hard, so the time can grow exponentially.

    Parameters
    ----------
    game
        The game.
    gap
        Stop once the bounds differ by at most this fraction of the upper one.
    time_limit
        Seconds. At the limit the result is the best strategy and bounds proved so
        far. The first step, `solve`, always runs to its end.
    progress
        Whether to show the rounds and the bounds in a progress bar.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> best = solve_exact(Game(running_example(), leader=2, follower=3))
    >>> round(best.lower_bound, 3), round(best.upper_bound, 3)
    (13.667, 13.667)
    """
    steps = exact_steps(game, gap=gap, time_limit=time_limit)
    with tqdm(desc="solve_exact", unit=" rounds", disable=not progress) as bar:
        for step in steps:
            best = step.solution
            bounds = f"{best.lower_bound:.6g} <= optimum <= {best.upper_bound:.6g}"
            bar.set_postfix_str(bounds, refresh=False)
            bar.update()
    return best


def exact_steps(
    game: Game,
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    prove_every_round: bool = False,
) -> Iterator[ExactStep]:
    """The rounds of `solve_exact`. The first step holds the solution of `solve`.

    With `prove_every_round`, each round adds just the two exact replies, as in the
    textbook. That is slower, but it shows the bounds closing step by step.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> first, *_, last = exact_steps(Game(running_example(), leader=2, follower=3))
    >>> round(first.solution.upper_bound, 3), round(last.solution.upper_bound, 3)
    (15.0, 13.667)
    """
    gap = max(non_negative(gap, "The gap"), 10 * TOLERANCE)
    return _steps(game, gap, deadline_after(time_limit), prove_every_round)


def _steps(
    game: Game, gap: float, deadline: float, prove_every_round: bool
) -> Iterator[ExactStep]:
    start, x = _solve(game)
    small = _SmallGame(game, start)
    small.seed(x, deadline)
    yield small.step()
    proof_is_due = seconds_left(deadline) / 2
    while small.gap() > gap and seconds_left(deadline):
        sides, size = small.unsettled(gap), small.size()
        if not prove_every_round:
            for side, reply in sides:
                small.search(side, reply, deadline)
        # Estimates alone would leave nothing to show when the time is up.
        if small.size() == size or seconds_left(deadline) < proof_is_due:
            for waiting, (side, reply) in zip((len(sides), 1), sides, strict=False):
                small.prove(
                    side, reply, deadline_after(seconds_left(deadline) / waiting)
                )
            proof_is_due = seconds_left(deadline) / 2
        if small.size() == size and small.gap() > gap:
            if deadline == math.inf:
                raise SolverError(
                    "Round-off keeps the bounds apart. Ask for a wider gap."
                )
        small.solve()
        yield small.step()


class _Side:
    """One player's sets, their chances, and the best bound on this player's reply."""

    def __init__(self, matroid: Matroid, sign: int, bound: float) -> None:
        self.matroid, self.polytope, self.sign = matroid, Polytope(matroid), sign
        self.sets = np.empty((0, len(matroid._elements)), bool)
        self.chances, self.bound = np.empty(0), sign * bound


class _SmallGame:
    def __init__(self, game: Game, start: Solution) -> None:
        self.best, self.unit = start, (start.upper_bound or 1) / _SCALE
        network = game._network
        self.network = replace(
            network, w=network.w / self.unit, degree=network.degree / self.unit
        )
        self.leader = _Side(game.leader, -1, start.lower_bound / self.unit)
        self.follower = _Side(game.follower, 1, start.upper_bound / self.unit)
        self.matrix = MatrixGame()

    def seed(self, x: Vector, deadline: float) -> None:
        leader, follower = self.leader.matroid, self.follower.matroid
        defences = map(leader._mask, self.best.strategy)
        attacks = iter([follower._heaviest(x)])
        if isinstance(follower, LaminarMatroid):
            attacks = (follower._mask(attack) for attack, _ in _comb(follower, x))
        for defence, attack in islice(zip_longest(defences, attacks), _MOST_SEEDS):
            for side, chosen in (self.leader, defence), (self.follower, attack):
                if chosen is not None:
                    self.add(side, chosen)
            if not seconds_left(deadline):
                break
        self.solve()

    def add(self, side: _Side, chosen: Mask) -> None:
        if (side.sets == chosen).all(axis=1).any():
            return
        side.sets = np.vstack([side.sets, chosen])
        if side is self.leader:
            self.matrix.add_row(self.network.coverages(self.follower.sets & ~chosen))
        else:
            self.matrix.add_column(self.network.coverages(chosen & ~self.leader.sets))

    def solve(self) -> None:
        self.leader.chances, self.follower.chances = self.matrix.solve()
        self.estimate = self.matrix.value()

    def unsettled(self, gap: float) -> list[tuple[_Side, Reply]]:
        leader, follower, sides = self.leader, self.follower, []
        if follower.bound - self.estimate > gap / 2 * follower.bound:
            sides.append(
                (
                    follower,
                    attack_on(
                        leader.sets, leader.chances, self.network, follower.matroid
                    ),
                )
            )
        if leader.bound + self.estimate > gap / 2 * follower.bound:
            sides.append(
                (
                    leader,
                    defence_against(
                        follower.sets,
                        follower.chances,
                        self.network,
                        leader.matroid,
                        2 * _SCALE,
                    ),
                )
            )
        return sides

    def search(self, side: _Side, reply: Reply, deadline: float) -> None:
        self.record(side, reply.ceiling)
        played = side.sets[np.flatnonzero(side.chances)[::-1]]
        found = 0
        for start in [reply.greedy, *played]:
            top = reply.climb(start, deadline)
            if reply.value(top) > side.sign * self.estimate + _SCALE * TOLERANCE:
                self.add(side, top)
                found += 1
            if found == _STARTS or not seconds_left(deadline):
                break

    def prove(self, side: _Side, reply: Reply, deadline: float) -> None:
        best, bound = reply.prove(side.polytope, deadline)
        self.record(side, bound)
        if reply.value(best) > side.sign * self.estimate + _SCALE * TOLERANCE:
            self.add(side, best)

    def record(self, side: _Side, bound: float) -> None:
        if bound >= side.bound:
            return
        side.bound, best = bound, self.best
        if side is self.follower:
            played = np.flatnonzero(self.leader.chances)
            sets = map(self.leader.matroid._labels, self.leader.sets[played])
            strategy = _strategy(zip(sets, self.leader.chances[played], strict=True))
            high = min(max(bound * self.unit, best.lower_bound), best.upper_bound)
            self.best = Solution(strategy, best.lower_bound, high)
        else:
            low = min(max(-bound * self.unit, best.lower_bound), best.upper_bound)
            self.best = replace(best, lower_bound=low)

    def size(self) -> tuple[int, int]:
        return len(self.leader.sets), len(self.follower.sets)

    def gap(self) -> float:
        low, high = self.best.lower_bound, self.best.upper_bound
        return (high - low) / (high or 1)

    def step(self) -> ExactStep:
        return ExactStep(self.best, self.estimate * self.unit, *self.size())
