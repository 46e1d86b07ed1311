"""Section 4: the follower's problem. Lemma 1, ILP (4.1), LP (4.2), L and F."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from rmvci_lite._core.checks import chance, check_type
from rmvci_lite._core.clock import deadline_after
from rmvci_lite._core.display import Record
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.matroid import ArrayMatroid
from rmvci_lite._core.mixture import Mixture
from rmvci_lite._core.network import Network
from rmvci_lite._core.objective import Objective
from rmvci_lite._core.polytope import Polytope, Program
from rmvci_lite._core.presolve_follower import Search
from rmvci_lite._core.types import Label, Mask, Point, Vector
from rmvci_lite._strategy_arrays import mixture_of
from rmvci_lite.game import Game, arrays_of

__all__ = ["FollowerProblem", "Response", "best_response"]


def objective_against(strategy: Mixture, network: Network) -> Objective:
    """Step 2 of Algorithm 4.1: the gains of the vertices, and the edges' overlaps.

    The gain of v is d_v (1 - q_v). The overlap of an edge is w^u + w^v - w^uv, which
    is w (1 - q_u - q_v + q_uv). This is its weight times the probability that both of
    its ends are *open*, that is, unprotected.
    """
    is_open, both_open = strategy.odds(network.u, network.v, inside=False)
    gain, overlap = network.degree * is_open, network.w * both_open
    return Objective(gain, network.u, network.v, overlap)


def ilp(objective: Objective, *, integral: bool = True) -> Program:
    """ILP (4.1), but for "x is in the matroid polytope", which `Polytope` adds.

    The objective comes scaled, and has only the vertices that matter, renumbered.
    """
    gain, u, v, overlap = objective
    x = cp.Variable(len(gain), boolean=integral, bounds=[0, 1])  # step 1
    if not len(overlap):
        return Program(x, gain @ x, [])
    # Step 3. By Observation 1 the follower wants z to be small, so one bound is enough.
    z = cp.Variable(len(overlap), bounds=[0, 1])
    return Program(x, gain @ x - overlap @ z, [z >= x[u] + x[v] - 1])


def lp(objective: Objective) -> Program:
    """LP (4.2), the relaxation."""
    return ilp(objective, integral=False)


def optimal_attack(
    objective: Objective, polytope: Polytope, deadline: float
) -> tuple[Mask, float]:
    """Step 4 of Algorithm 4.1: the best attack found in time, and a bound on all."""
    search = Search(objective, polytope.matroid, deadline)
    for small in search.problems(integral=True):  # ever more of the vertices
        x, bound = polytope.maximize(ilp(small.objective), small.among, deadline)
        search.record(small, x, bound)
    return search.best > 0.5, search.bound


def optimal_point(objective: Objective, polytope: Polytope) -> tuple[Vector, float]:
    """An optimal x of LP (4.2), and the LP's value."""
    search = Search(objective, polytope.matroid)
    for small in search.problems(integral=False):
        x, bound = polytope.maximize(lp(small.objective), small.among)
        search.record(small, x, bound)
    return polytope.matroid.pulled_in(search.best), search.bound


def L(objective: Objective, x: Vector) -> float:
    """Equation (4.3)."""
    return objective.value(x, z=np.maximum(x[objective.u] + x[objective.v] - 1, 0))


def F(objective: Objective, x: Vector) -> float:
    """Equation (4.4)."""
    return objective.value(x, z=x[objective.u] * x[objective.v])


@dataclass(frozen=True, repr=False)
class Response(Record):
    """An attack, its expected payoff `value`, and a bound that no attack exceeds.

    Examples
    --------
    >>> import networkx as nx
    >>> best_response(Game(nx.path_graph("abc"), 0, 1), {frozenset(): 1})
    Response(attack={b}, value=2, upper_bound=2)
    """

    attack: frozenset[Label]
    value: float
    upper_bound: float


class FollowerProblem:
    """What the follower faces in a game, once the leader's strategy is fixed.

    Examples
    --------
    >>> import networkx as nx
    >>> game = Game(nx.Graph([("u", "v")]), leader=1, follower=1)
    >>> problem = FollowerProblem(game, {frozenset(): 0.75, frozenset("u"): 0.25})
    >>> problem.effective_weights()
    {('u', 'v'): (0.75, 1.0, 1.0)}
    >>> problem.payoff("u")
    0.75
    >>> problem.L({"u": 0.5, "v": 0.5}), problem.F({"u": 0.5, "v": 0.5})
    (0.875, 0.6875)
    >>> problem.solve_lp()
    {'u': 0, 'v': 1}
    """

    def __init__(self, game: Game, strategy: Mapping[frozenset[Label], float]) -> None:
        self._labels, self._network, leader, self._matroid = arrays_of(game)
        self._strategy = mixture_of(strategy, self._labels, leader)
        self._objective = objective_against(self._strategy, self._network)

    def effective_weights(self) -> dict[tuple[Label, Label], tuple[float, ...]]:
        """``{(u, v): (w^u, w^v, w^uv)}``, the effective weights of each edge.

        They are the expected loss on the edge if u, v or both ends are attacked.
        Parallel edges are added up. A self-loop has only one end, and is not listed.
        """
        u, v, w = self._network.u, self._network.v, self._network.w
        is_open, _ = self._strategy.odds(u, v, inside=False)
        by_u, by_v = w * is_open[u], w * is_open[v]
        by_both = by_u + by_v - self._objective.overlap
        edges = zip(self._labels.at(u), self._labels.at(v), strict=True)
        table: dict[tuple[Label, Label], Vector] = {}
        for edge, row in zip(edges, np.c_[by_u, by_v, by_both], strict=True):
            table[edge] = table.get(edge, 0) + row
        return {edge: tuple(row.tolist()) for edge, row in table.items()}

    def payoff(self, attack: Iterable[Label]) -> float:
        """An attack's expected payoff by Lemma 1, from q_v and q_uv alone."""
        return self._objective.of_set(self._labels.mask(attack))

    def L(self, x: Mapping[Label, float]) -> float:
        """Equation (4.3), anywhere in the unit cube: z_e = max(0, x_u + x_v - 1)."""
        return L(self._objective, self._labels.vector(x, "coordinate", chance))

    def F(self, x: Mapping[Label, float]) -> float:
        """Equation (4.4), anywhere in the unit cube: z_e = x_u x_v."""
        return F(self._objective, self._labels.vector(x, "coordinate", chance))

    def solve_lp(self) -> Point:
        """An optimal x of LP (4.2). The LP's value is ``L(x)``."""
        x, _ = optimal_point(self._objective, Polytope(self._matroid))
        return self._labels.point(x)


def arrays_of_problem(
    problem: FollowerProblem,
) -> tuple[Labels, ArrayMatroid, Objective]:
    """Turn a user's problem into the arrays on which the algorithms work."""
    check_type(problem, FollowerProblem, "The problem")
    return problem._labels, problem._matroid, problem._objective  # noqa: SLF001


def best_response(
    game: Game,
    strategy: Mapping[frozenset[Label], float],
    *,
    time_limit: float | None = None,
) -> Response:
    """The follower's best attack, by ILP (4.1). Its `value` is Θ(strategy).

    This is Algorithm 4.1 of the book. The problem is NP-hard, so the time can grow
    exponentially. Unlike the book, we leave out the vertices that cannot matter, and
    add a rank inequality only when an answer breaks it.

    Parameters
    ----------
    time_limit
        Seconds. At the limit the result is the best attack found, and
        ``value <= Θ(strategy) <= upper_bound``. The check of the strategy and one run
        of the greedy algorithm always go to their end.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> game = Game(running_example(), leader=2, follower=3)
    >>> best_response(game, {frozenset({"Dale", "Elm"}): 1}).value
    20.0
    """
    deadline = deadline_after(time_limit)
    # Step 2 is `objective_against`, which the problem calls. Steps 1 and 3 are `ilp`.
    labels, matroid, objective = arrays_of_problem(FollowerProblem(game, strategy))
    polytope = Polytope(matroid.until(deadline))
    attack, bound = optimal_attack(objective, polytope, deadline)  # step 4
    value = objective.of_set(attack)  # the solver's own value has round-off errors
    return Response(labels.set_of(attack), value, max(bound, value))
