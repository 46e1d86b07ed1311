"""Sections 5 and 6: the linearization, and LP (5.3) by duality or by cuts.

The linearization sees the graph only through one value d_v a vertex. So these
functions take values and two matroids, (or budgets), and serve other problems too.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from rmvci_lite._checks import mapping, non_negative
from rmvci_lite._solver import MatrixGame, SolverError, minimize
from rmvci_lite._types import TOLERANCE, Label, Mask, Point, Vector
from rmvci_lite.decomposition import _decompose, _strategy
from rmvci_lite.matroids import LaminarMatroid, Matroid, UniformMatroid
from rmvci_lite.matroids._base import by_weight, chance
from rmvci_lite.matroids._laminar import as_matroid
from rmvci_lite.strategy import Strategy

__all__ = ["Saddle", "cut_steps", "linearized", "solve_by_cuts", "solve_by_duality"]


@dataclass(frozen=True)
class Saddle:
    """A pair for (5.3): no attack takes more than `value` from the marginals `q`,
    and the mixed attack `x` takes at least `lower_bound` from any marginals.

    At the optimum the two numbers meet.
    """

    q: Point
    x: Point
    lower_bound: float
    value: float

    def __repr__(self) -> str:
        return f"Saddle(lower_bound={self.lower_bound:.6g}, value={self.value:.6g})"


def linearized(
    values: Mapping[Label, float], q: Mapping[Label, float], x: Mapping[Label, float]
) -> float:
    """Lemma 3's function: the sum of ``d_v x_v (1 - q_v)``. A missing entry is 0.

    Examples
    --------
    >>> linearized({"a": 4, "b": 2}, q={"a": 0.75}, x={"a": 1, "b": 0.5})
    2.0
    """
    space = UniformMatroid(values, 0)
    d = space._vector(values, "value", non_negative)
    exposed = 1 - space._vector(q, "marginal", chance)
    return float(d * exposed @ space._vector(x, "coordinate", chance))


def solve_by_duality(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> Saddle:
    """LP (5.3) by Section 6's dualize-and-combine, for two laminar matroids.

    Examples
    --------
    >>> solve_by_duality({"a": 3, "b": 1}, leader=1, follower=1).q
    {'a': 0.75, 'b': 0.25}
    """
    problem = _Surrogate.of(values, leader, follower)
    return problem.saddle(*problem.by_duality())


def solve_by_cuts(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> Saddle:
    """LP (5.3) for any two matroids: the last of `cut_steps`.

    Examples
    --------
    >>> solve_by_cuts({"a": 3, "b": 1}, leader=1, follower=1)
    Saddle(lower_bound=0.75, value=0.75)
    """
    return deque(cut_steps(values, leader, follower), maxlen=1).pop()


def cut_steps(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> Iterator[Saddle]:
    """Solve (5.3) over a few sets a side, add greedy replies, and repeat.

    An attack is a cut of Lemma 4's epigraph form. A defence is a corner of the
    leader's polytope, so q needs no separation.
    """
    problem = _Surrogate.of(values, leader, follower)
    return (problem.saddle(step.q, step.x) for step in problem.by_cuts())


class _Round(NamedTuple):
    q: Vector
    x: Vector
    defences: np.ndarray
    chances: Vector


class _Surrogate:
    """LP (5.3) on arrays, with both matroids in the order of the values."""

    def __init__(self, values: Vector, leader: Matroid, follower: Matroid) -> None:
        self.leader, self.follower = leader, follower
        d = np.where(follower._loops(), 0, values)
        self.order = by_weight(d)
        self.busiest = leader._greedy(self.order)
        # HiGHS's tolerances are absolute. The optimum is within a factor n + 1 of the
        # largest value that greedy leaves open, so that value is the unit.
        self.unit = float(d[~self.busiest].max(initial=0))
        self.d = d / (self.unit or d.max(initial=0) or 1)

    @staticmethod
    def of(
        values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
    ) -> "_Surrogate":
        index = {v: i for i, v in enumerate(mapping(values, "values", "{vertex: d}"))}
        leader = as_matroid(leader, index, "leader")
        follower = as_matroid(follower, index, "follower")
        return _Surrogate(
            leader._vector(values, "value", non_negative), leader, follower
        )

    def best_attack(self, q: Vector) -> tuple[Mask, float]:
        exposure = self.d * (1 - q)
        attack = self.follower._heaviest(exposure)
        return attack, float(exposure @ attack)

    def best_defence(self, x: Vector) -> tuple[Mask, float]:
        threat = self.d * x
        defence = self.leader._heaviest(threat)
        return defence, float(threat @ ~defence)

    def saddle(self, q: Vector, x: Vector) -> Saddle:
        low, high = self.best_defence(x)[1], self.best_attack(q)[1]
        point = self.leader._point
        return Saddle(point(q), point(x), min(low, high) * self.unit, high * self.unit)

    def optimal_strategy(self) -> tuple[Strategy, Vector]:
        """Lemma 4 by the quickest route: a strategy, and the follower's mixture x."""
        if all(isinstance(m, LaminarMatroid) for m in (self.leader, self.follower)):
            q, x = self.by_duality()
            return _decompose(self.leader, q), x
        # A basic solution mixes at most n + 1 sets, so it needs no decomposing.
        last = deque(self.by_cuts(), maxlen=1).pop()
        sets = map(self.leader._labels, last.defences)
        return _strategy(zip(sets, last.chances, strict=True)), last.x

    def by_duality(self) -> tuple[Vector, Vector]:
        """Solve on the heaviest vertices, and admit more until the rest do not matter."""
        follower = self.follower
        if not (
            isinstance(self.leader, LaminarMatroid)
            and isinstance(follower, LaminarMatroid)
        ):
            raise TypeError(
                "Dualize-and-combine needs two uniform, partition or laminar matroids. "
                "For any others, use solve_by_cuts."
            )
        if not self.unit:
            return self.busiest.astype(float), np.zeros(len(self.d))
        copies = 4
        while True:
            waiting = self.order[~self.busiest[self.order]]
            admitted = self.busiest | follower._greedy(waiting, copies)
            q, x, value = self._combined_program(admitted)
            everyone_is_in = admitted.sum() == len(self.order)
            if everyone_is_in or self.best_attack(q)[1] <= value * (1 + TOLERANCE):
                return q, x
            copies *= 4

    def _combined_program(self, admitted: Mask) -> tuple[Vector, Vector, float]:
        """Section 6's LP. The follower's x is the price of the covering constraints."""
        leader_rows, leader_limits = self.leader._known_inequalities()
        follower_rows, follower_limits = self.follower._known_inequalities()
        d = self.d[admitted]

        q = cp.Variable(len(d), bounds=[0, 1])
        mu = cp.Variable(len(d), nonneg=True)  # the prices of x_v <= 1
        cost: cp.Expression = cp.sum(mu)
        price: cp.Expression = mu
        if len(follower_limits):
            lam = cp.Variable(len(follower_limits), nonneg=True)  # those of the quotas
            cost += follower_limits @ lam
            price += follower_rows[:, admitted].T @ lam
        covering = price >= cp.multiply(d, 1 - q)
        value = minimize(
            cost, [covering, leader_rows[:, admitted] @ q <= leader_limits]
        )

        marginals, x = np.zeros((2, len(self.d)))
        marginals[admitted], x[admitted] = q.value, covering.dual_value
        return marginals.clip(0, 1), x.clip(0, 1), value

    def by_cuts(self) -> Iterator[_Round]:
        game, d = MatrixGame(), self.d
        defences = attacks = np.empty((0, len(d)), bool)
        defence, attack = self.busiest, self.best_attack(self.busiest * 1.0)[0]
        for _ in range(1000 + 100 * len(d)):
            known = len(defences) + len(attacks)
            if not (defences == defence).all(axis=1).any():
                game.add_row(attacks @ (d * ~defence))
                defences = np.vstack([defences, defence])
            if not (attacks == attack).all(axis=1).any():
                game.add_column(~defences @ (d * attack))
                attacks = np.vstack([attacks, attack])
            if len(defences) + len(attacks) == known:
                return
            chances, attack_chances = game.solve()
            q, x = (
                (chances @ defences).clip(0, 1),
                (attack_chances @ attacks).clip(0, 1),
            )
            yield _Round(q, x, defences, chances)
            (defence, low), (attack, high) = self.best_defence(x), self.best_attack(q)
            if high - low <= TOLERANCE * high:
                return
        raise SolverError("The cuts did not converge. Are both limits matroids?")
