"""Section 4: the follower's problem. Lemma 1, ILP (4.1), LP (4.2), L and F."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from rmvci_lite._display import Table, set_text
from rmvci_lite._solver import deadline_after
from rmvci_lite._types import Label, Mask, Point, Vector
from rmvci_lite.game import Game
from rmvci_lite.matroids._base import chance
from rmvci_lite.matroids._program import Polytope

__all__ = ["FollowerProblem", "Response", "best_response"]


@dataclass(frozen=True)
class Response:
    """An attack, its expected payoff `value`, and a bound that no attack exceeds."""

    attack: frozenset[Label]
    value: float
    upper_bound: float

    def _cells(self) -> dict[str, str]:
        return {
            "attack": set_text(self.attack),
            "value": f"{self.value:.6g}",
            "upper_bound": f"{self.upper_bound:.6g}",
        }

    def __repr__(self) -> str:
        return f"Response({', '.join(map('='.join, self._cells().items()))})"

    def _repr_html_(self) -> str:
        return Table(self._cells(), [self._cells().values()])._repr_html_()


class FollowerProblem:
    """What the follower faces once the leader's strategy is fixed.

    Gathered by vertex, the objective of (4.1) is the sum of ``d_v (1 - q_v) x_v``
    less the sum of ``(w^u + w^v - w^uv) z_e``: the gains, less the overlaps.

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
        self._network, self._matroid = game._network, game.follower
        u, v = self._network.u, self._network.v
        # These are 1 - q_v and 1 - q_u - q_v + q_uv, summed so that nothing cancels.
        self._exposed, self._both_exposed = (
            np.zeros(len(game.vertices)),
            np.zeros(len(u)),
        )
        for protected, p in game._checked(strategy).items():
            exposed = ~self._matroid._mask(protected)
            self._exposed += p * exposed
            self._both_exposed += p * (exposed[u] & exposed[v])
        self._gain = self._network.degree * self._exposed
        self._overlap = self._network.w * self._both_exposed

    def effective_weights(self) -> dict[tuple[Label, Label], tuple[float, ...]]:
        """``{(u, v): (w^u, w^v, w^uv)}``: an edge's worth if u, v or both are attacked."""
        network, labels = self._network, self._matroid._elements
        by_u, by_v = (network.w * self._exposed[end] for end in (network.u, network.v))
        rows = np.c_[by_u, by_v, by_u + by_v - self._overlap]
        merged: dict[tuple[Label, Label], Vector] = defaultdict(lambda: np.zeros(3))
        for u, v, row in zip(network.u, network.v, rows, strict=True):
            merged[labels[u], labels[v]] += row
        return {edge: tuple(row.tolist()) for edge, row in merged.items()}

    def payoff(self, attack: Iterable[Label]) -> float:
        """An attack's expected payoff by Lemma 1, from q_v and q_uv alone."""
        return self._F(self._matroid._mask(attack).astype(float))

    def L(self, x: Mapping[Label, float]) -> float:
        """Equation (4.3), at any point of the unit cube: z_e = max(0, x_u + x_v - 1)."""
        point = self._matroid._vector(x, "coordinate", chance)
        z = np.maximum(point[self._network.u] + point[self._network.v] - 1, 0)
        return float(self._gain @ point - self._overlap @ z)

    def F(self, x: Mapping[Label, float]) -> float:
        """Equation (4.4), at any point of the unit cube: z_e = x_u x_v."""
        return self._F(self._matroid._vector(x, "coordinate", chance))

    def solve_lp(self) -> Point:
        """An optimal x of LP (4.2). The LP's value is ``L(x)``."""
        return self._matroid._point(self._relax()[0])

    def _F(self, x: Vector) -> float:
        z = x[self._network.u] * x[self._network.v]
        return float(self._gain @ x - self._overlap @ z)

    def _relax(self) -> tuple[Vector, float]:
        x, value = self._maximize(Polytope(self._matroid), integral=False)
        assert x is not None
        return x, value

    def _maximize(
        self, polytope: Polytope, *, integral: bool, deadline: float = math.inf
    ) -> tuple[Vector | None, float]:
        """ILP (4.1) or LP (4.2): the best x, and a bound on the objective."""
        gain = np.where(self._matroid._loops(), 0, self._gain)
        if not gain.any():
            return np.zeros(len(gain)), 0.0
        u, v = self._network.u, self._network.v
        matters = (self._overlap > 0) & (gain[u] > 0) & (gain[v] > 0)
        u, v, overlap = u[matters], v[matters], self._overlap[matters]
        # HiGHS's tolerances are absolute. In this unit the optimum is at least 1,000.
        unit = gain.max() / 1000

        x = cp.Variable(len(gain), boolean=integral, bounds=[0, 1])
        objective, constraints = (gain / unit) @ x, []
        if matters.any():
            # By Observation 1 each z sinks to its lower limit: z <= x is not needed.
            z = cp.Variable(len(overlap), bounds=[0, 1])
            objective -= (overlap / unit) @ z
            constraints.append(z >= x[u] + x[v] - 1)
        point, bound = polytope.maximize(x, objective, constraints, deadline)
        return point, bound * unit

    def _best_response(self, polytope: Polytope, deadline: float) -> Response:
        # Ignoring the overlaps gives an attack and a bound to fall back on.
        attack = self._matroid._heaviest(self._gain)
        ceiling = float(self._gain @ attack)
        x, bound = self._maximize(polytope, integral=True, deadline=deadline)
        if x is not None and self._F(x) >= self._F(attack.astype(float)):
            attack = x > 0
        return self._response(attack, min(bound, ceiling))

    def _response(self, attack: Mask, bound: float) -> Response:
        """The value comes from the set itself, never from the solver."""
        value = self._F(attack.astype(float))
        return Response(self._matroid._labels(attack), value, max(float(bound), value))


def best_response(
    game: Game,
    strategy: Mapping[frozenset[Label], float],
    *,
    time_limit: float | None = None,
) -> Response:
    """The follower's best attack, by ILP (4.1). Its `value` is Θ(strategy).

    The problem is NP-hard, so the time can grow exponentially.

    Parameters
    ----------
    game, strategy
        The game, and the leader's strategy in it.
    time_limit
        Seconds. At the limit the result is the best attack found, and
        ``value <= Θ(strategy) <= upper_bound``.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> game = Game(running_example(), leader=2, follower=3)
    >>> best_response(game, {frozenset(): 1})
    Response(attack={Birch, Dale, Elm}, value=25, upper_bound=25)
    """
    deadline = deadline_after(time_limit)
    problem = FollowerProblem(game, strategy)
    return problem._best_response(Polytope(game.follower), deadline)
