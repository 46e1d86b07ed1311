"""Section 5: Theorem 2, the leader's strategy, with a lower and an upper bound."""

from dataclasses import dataclass, field

from tqdm import tqdm

from rmvci_lite._core.display import Record
from rmvci_lite._core.mixture import Mixture
from rmvci_lite._core.network import GameArrays, at_ends
from rmvci_lite._core.round_off import within_factor_2
from rmvci_lite._core.types import Vector
from rmvci_lite._strategy_arrays import strategy_of
from rmvci_lite.decomposition import decomposed
from rmvci_lite.game import Game, arrays_of
from rmvci_lite.strategy import Strategy
from rmvci_lite.surrogate import Surrogate, optimal_marginals

__all__ = ["Solution", "solve"]


@dataclass(frozen=True, repr=False)
class Solution(Record):
    """A strategy with ``lower_bound <= OPT <= Θ(strategy) <= upper_bound``.

    `mixed_attack` proves the lower bound: it is a random choice among allowed attacks
    that takes at least `lower_bound` from every defence. Only `solve_exact` gives one.

    Examples
    --------
    >>> import networkx as nx
    >>> solve(Game(nx.Graph([("u", "v")]), leader=1, follower=1)).strategy
    Strategy({u}: 0.5, {v}: 0.5)
    """

    strategy: Strategy
    lower_bound: float
    upper_bound: float
    mixed_attack: Strategy | None = field(default=None, compare=False, repr=False)

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.strategy._repr_html_()


def solve(game: Game, *, progress: bool = False) -> Solution:
    """A strategy of at most n + 1 sets that loses at most twice the optimum.

    This is Algorithm 9.3 of the book. The paper's Theorem 2 gives the ratio 8/3, and
    the book's Theorem 10.1 gives 2. The result's `upper_bound` is the value of LP
    (5.3). Its `lower_bound` is at least half of that, and usually much closer to it.

    With budgets, quotas or teams on both sides, the cost is a few LPs on the heaviest
    vertices. For other matroids we use cuts in place of the ellipsoid method. They are
    much faster, but have no polynomial bound. With `progress`, a bar counts the LPs.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> plan = solve(Game(running_example(), leader=2, follower=3))
    >>> round(plan.upper_bound, 6), round(plan.strategy.marginal("Dale"), 4)
    (15.0, 0.6667)
    """
    _, network, leader, follower = arrays = arrays_of(game)

    # Step 1: the weighted degrees.
    d = network.degree

    # Step 2: LP (5.3) gives the leader's marginals q, and the follower's x.
    with tqdm(desc="solve", unit=" LPs", disable=not progress) as bar:
        q, x = optimal_marginals(Surrogate(d, leader, follower), bar.update)

    # Step 3: decompose q. The cuts have already found it as at most n + 1 sets.
    strategy = q.mixture or decomposed(leader, q.vector)

    return with_bounds(arrays, strategy, x.vector)


def with_bounds(game: GameArrays, strategy: Mixture, x: Vector) -> Solution:
    """Compute both bounds from the strategy and x, without trusting the solver."""
    labels, network, _, follower = game

    # Inequality (5.5): no attack gains more than the linearized loss.
    exposure = network.degree * (1 - strategy.marginals())
    upper = float(exposure @ follower.heaviest(exposure))

    # Proposition 10.3 of the book, in which both ends count as x_u x_v.
    lower = least_loss(game, x, both=x[network.u] * x[network.v])

    return Solution(strategy_of(strategy, labels), *within_factor_2(lower, upper))


def least_loss(game: GameArrays, x: Vector, both: Vector) -> float:
    """Every strategy loses at least the sum of gamma_v (1 - q_v). Greedy minimizes it.

    Vertex v is attacked with chance x[v], and both ends of edge e with chance both[e].
    """
    _, network, leader, _ = game
    halves = at_ends(network.u, network.v, network.w * both / 2, len(x))
    gamma = network.degree * x - halves
    return float(gamma @ ~leader.heaviest(gamma))
