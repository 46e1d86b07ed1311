"""Sections 5 and 6: the linearization, and LP (5.3) by duality or by cuts.

The linearization needs only one value d_v for each vertex, and not the edges. So these
functions take values and two matroids or budgets, and they solve other problems too.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from rmvci_lite._core.checks import chance, mapping, non_negative
from rmvci_lite._core.display import Record
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.matrix_game import MatrixGame, Steadied
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid
from rmvci_lite._core.mixture import Mixture
from rmvci_lite._core.presolve_leader import SmallLP, presolved, scaled
from rmvci_lite._core.solver import SolverError, minimize
from rmvci_lite._core.types import TOLERANCE, Label, Mask, Point, Vector
from rmvci_lite.matroids._base import Matroid, arrays_of_matroid
from rmvci_lite.matroids._laminar import as_matroid

__all__ = ["Saddle", "cut_steps", "linearized", "solve_by_cuts", "solve_by_duality"]


class Surrogate:
    """LP (5.3): q minimizes the sum of d_v (1 - q_v) x_v, and x maximizes it."""

    def __init__(
        self, values: Vector, leader: ArrayMatroid, follower: ArrayMatroid
    ) -> None:
        self.leader, self.follower = leader, follower
        self.d, self.unit = scaled(values, leader, follower)

    def best_attack(self, q: Vector) -> tuple[Mask, float]:
        """The best attack against the marginals q, by greedy, and its payoff."""
        exposure = self.d * (1 - q)
        attack = self.follower.heaviest(exposure)
        return attack, float(exposure @ attack)

    def best_defence(self, x: Vector) -> tuple[Mask, float]:
        """The best defence against x, by greedy, and its payoff (minus the loss)."""
        threat = self.d * x
        defence = self.leader.heaviest(threat)
        return defence, -float(threat @ ~defence)


class Marginals(NamedTuple):
    """A player's point in (5.3), and sets with probabilities that give it, if known."""

    vector: Vector
    mixture: Mixture | None = None


def optimal_marginals(
    problem: Surrogate, on_round: Callable[[], object] = lambda: None
) -> tuple[Marginals, Marginals]:
    """The optimal q and x of LP (5.3): by duality if possible, and else by cuts."""
    leader, follower = problem.leader, problem.follower
    if not (isinstance(leader, FastMatroid) and isinstance(follower, FastMatroid)):
        for mixtures in cuts_and_corners(problem):
            on_round()
            defences, attacks = (Marginals(m.marginals(), m) for m in mixtures)
        return defences, attacks

    if problem.unit == 0:  # the leader can protect all that has any value
        everything = leader.heaviest(problem.d).astype(float)
        return Marginals(everything), Marginals(np.zeros(leader.size))
    for small in presolved(problem.d, leader, follower):  # ever more of the vertices
        q, x = small.restored(*dualize_and_combine(small))
        on_round()
        attack, _ = problem.best_attack(q)
        if small.holds(attack):  # the follower has no use for the other vertices
            break
    # Round-off may leave a point just outside its polytope. The comb mends that for q.
    return Marginals(q.clip(0, 1)), Marginals(follower.pulled_in(x))


def dualize_and_combine(problem: SmallLP) -> tuple[Vector, Vector]:
    """Section 6's LP, which is Proposition 8.1 of the book. It returns q and x.

    It is one LP of the size of the two descriptions, and it solves (5.3) exactly. The
    leader has q = E y with A y <= a, and the follower has x = G z with B z <= b. For
    quotas, as in the book, E and G are identity matrices. For teams, see Chapter 11.

    The dual of the follower's LP has a variable lam for each row of B, and a variable
    mu for each x_v <= 1. Entry v stands for copies[v] vertices that are alike. In the
    book, every entry of `copies` is 1.
    """
    d, copies = problem.d, problem.copies
    (E, A, a), (G, B, b) = problem.leader, problem.follower
    q = cp.Variable(len(d), bounds=[0, 1])
    mu = cp.Variable(len(d), nonneg=True)
    lam = cp.Variable(len(b), nonneg=True) if len(b) else np.zeros(0)
    covering = B.T @ lam + G.T @ mu >= G.T @ cp.multiply(d, 1 - q)
    limits = [q == 0]  # if no team reaches any of these vertices
    if E.nnz:
        y = cp.Variable(E.shape[1], nonneg=True)
        limits = [cp.multiply(copies, q) == E @ y, A @ y <= a]
    minimize(b @ lam + copies @ mu, [covering, *limits])
    return np.asarray(q.value), G @ covering.dual_value / copies


def cuts_and_corners(problem: Surrogate) -> Iterator[tuple[Mixture, Mixture]]:
    """A variant of Algorithm 8.1, for any matroids. It yields each round's mixtures.

    As in the book, each best attack is a new cut. Unlike the book, we write q as a
    mixture of corners, and add each best defence as a new corner. So q is always
    feasible, and step 2 is not needed. We also answer two points that lie nearer to the
    best q and x so far, because that saves rounds.

    The last round solves (5.3) exactly. A round costs one LP and six runs of greedy,
    but we know no polynomial bound on the number of rounds.
    """
    busiest = problem.leader.heaviest(problem.d)
    follower = Steadied(problem.best_attack, start=busiest.astype(float))
    leader = Steadied(problem.best_defence, start=np.zeros(len(busiest)))
    game = MatrixGame(lambda fallen: fallen @ problem.d, busiest, follower.first)
    for _ in range(1000 + 100 * len(busiest)):
        yield game.leader, game.follower
        attacks, upper = follower.replies(game.leader.marginals())
        defences, minus_lower = leader.replies(game.follower.marginals())
        is_new = game.add(defences, attacks)
        if upper + minus_lower <= TOLERANCE * upper or not is_new:
            return
        game.solve()
    raise SolverError("The cuts did not converge. Are both limits matroids?")


@dataclass(frozen=True, repr=False)
class Saddle(Record):
    """A point for each player in (5.3), with a bound on each side of the optimum.

    Against the marginals `q`, no attack gains more than `value`. Against any
    marginals, the follower's mixture `x` gains at least `lower_bound`. At the optimum
    the two numbers are equal.

    Examples
    --------
    >>> solve_by_duality({"a": 3, "b": 1}, leader=1, follower=1).x
    {'a': 0.25, 'b': 0.75}
    """

    q: Point = field(repr=False)
    x: Point = field(repr=False)
    lower_bound: float
    value: float


def linearized(
    values: Mapping[Label, float], q: Mapping[Label, float], x: Mapping[Label, float]
) -> float:
    """Lemma 3's function: the sum of ``d_v x_v (1 - q_v)``. A missing entry is 0.

    Examples
    --------
    >>> linearized({"a": 4, "b": 2}, q={"a": 0.75}, x={"a": 1, "b": 0.5})
    2.0
    """
    labels = Labels(mapping(values, "values", "{vertex: d}"))
    d = labels.vector(values, "value", non_negative)
    exposed = 1 - labels.vector(q, "marginal", chance)
    return float(d * exposed @ labels.vector(x, "coordinate", chance))


def solve_by_duality(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> Saddle:
    """LP (5.3) by Section 6's dualize-and-combine, for quotas or teams on each side.

    Examples
    --------
    >>> solve_by_duality({"a": 3, "b": 1}, leader=1, follower=1).q
    {'a': 0.75, 'b': 0.25}
    """
    labels, problem = surrogate_of(values, leader, follower)
    for given, matroid in (leader, problem.leader), (follower, problem.follower):
        if not isinstance(matroid, FastMatroid):
            raise TypeError(
                "Dualize-and-combine needs two uniform, partition, laminar or "
                "transversal matroids, with no rule overridden. For this "
                f"{type(given).__name__}, use solve_by_cuts."
            )
    q, x = optimal_marginals(problem)
    return _saddle(labels, problem, problem.leader.pulled_in(q.vector), x.vector)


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
    """Solve (5.3) with a few sets for each player, add best responses, and repeat.

    Each attack is a cut of Lemma 4's LP. Each defence is a corner of the leader's
    polytope, so q needs no separation.

    Examples
    --------
    >>> for step in cut_steps({"a": 3, "b": 1}, leader=1, follower=1):
    ...     print(step)
    Saddle(lower_bound=0, value=1)
    Saddle(lower_bound=0, value=3)
    Saddle(lower_bound=0.75, value=0.75)
    """
    labels, problem = surrogate_of(values, leader, follower)
    return (
        _saddle(labels, problem, defences.marginals(), attacks.marginals())
        for defences, attacks in cuts_and_corners(problem)
    )


def surrogate_of(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> tuple[Labels, Surrogate]:
    """Turn a user's values and limits into the arrays on which the algorithms work."""
    labels = Labels(mapping(values, "values", "{vertex: d}"))
    _, guards = arrays_of_matroid(as_matroid(leader, labels, "leader"))
    _, strikes = arrays_of_matroid(as_matroid(follower, labels, "follower"))
    d = labels.vector(values, "value", non_negative)
    return labels, Surrogate(d, guards, strikes)


def _saddle(labels: Labels, problem: Surrogate, q: Vector, x: Vector) -> Saddle:
    high = problem.best_attack(q)[1] * problem.unit
    low = -problem.best_defence(x)[1] * problem.unit
    return Saddle(labels.point(q), labels.point(x), min(low, high), high)
