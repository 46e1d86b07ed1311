"""Section 4: Theorem 1's pipage rounding, Corollary 1, and the randomized variant."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from tqdm import tqdm

from rmvci_lite._core.checks import generator, whole_number
from rmvci_lite._core.forest_rounding import rounded_on_forest
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid
from rmvci_lite._core.objective import Objective
from rmvci_lite._core.polytope import Polytope
from rmvci_lite._core.round_off import snapped
from rmvci_lite._core.separation import not_a_matroid
from rmvci_lite._core.types import TOLERANCE, Indices, Label, Mask, Point, Vector
from rmvci_lite.follower import (
    F,
    FollowerProblem,
    Response,
    arrays_of_problem,
    optimal_point,
)
from rmvci_lite.game import Game
from rmvci_lite.matroids._base import Matroid, arrays_of_matroid, point_inside

__all__ = ["PipageStep", "approximate_response", "pipage_steps", "random_defences"]

_Move = tuple[Vector, tuple[int, ...], Mask]  # the new x, what moved, and the set W


@dataclass(frozen=True)
class PipageStep:
    """The point `x` after one move, and its `value` F(x).

    `moved` is empty at the start. It is ``(i,)`` after a raise of x_i, or after a
    round-off error in x_i was removed. It is ``(i, j)`` after an exchange that
    increased x_i and decreased x_j. Such a pair lies in the tight set `tight`.

    Examples
    --------
    >>> import networkx as nx
    >>> problem = FollowerProblem(Game(nx.path_graph(3), 0, 1), {frozenset(): 1})
    >>> list(pipage_steps(problem, {0: 0.5, 1: 0.5}))
    [PipageStep(moved=(), value=1.25), PipageStep(moved=(1, 0), value=2)]
    """

    x: Point
    value: float
    moved: tuple[Label, ...]
    tight: frozenset[Label]

    def __repr__(self) -> str:
        return f"PipageStep(moved={self.moved}, value={self.value:.6g})"


def pipage_steps(
    problem: FollowerProblem, x: Mapping[Label, float]
) -> Iterator[PipageStep]:
    """Round a point of the follower's polytope to a base. F never decreases.

    This is Algorithm 6.1 of the book. There are at most n raises and n² exchanges,
    each with a few separations. The last step's point is integral.

    Parameters
    ----------
    problem
        The follower's matroid and the function F.
    x
        ``{vertex: x_v}``, such as ``problem.solve_lp()``. A missing vertex has 0.

    Examples
    --------
    >>> import networkx as nx
    >>> problem = FollowerProblem(Game(nx.path_graph(3), 0, 1), {frozenset(): 1})
    >>> for step in pipage_steps(problem, {0: 0.5, 1: 0.25}):
    ...     print(step.x, step.value)
    {0: 0.5, 1: 0.25, 2: 0} 0.875
    {0: 0.5, 1: 0.5, 2: 0} 1.25
    {0: 0, 1: 1, 2: 0} 2.0
    """
    labels, matroid, objective = arrays_of_problem(problem)
    start = point_inside(labels, matroid, x, "coordinate")
    return (
        PipageStep(
            labels.point(point),
            F(objective, point),
            tuple(labels.elements[i] for i in moved),
            labels.set_of(tight),
        )
        for point, moved, tight in _uphill(matroid, objective, start)
    )


def approximate_response(
    game: Game, strategy: Mapping[frozenset[Label], float], *, progress: bool = False
) -> Response:
    """Corollary 1: solve LP (4.2) and round, for at least 3/4 of the best payoff.

    This is Algorithm 6.2 of the book. The result's `upper_bound` is the value of the
    LP. Unless the follower has quotas or teams, most of the time goes to separation.
    With `progress`, a bar counts the LPs and the moves.

    Examples
    --------
    >>> import networkx as nx
    >>> game = Game(nx.complete_graph(10), leader=0, follower=5)
    >>> response = approximate_response(game, {frozenset(): 1})
    >>> round(response.value), round(response.upper_bound)
    (35, 45)
    """
    labels, matroid, objective = arrays_of_problem(FollowerProblem(game, strategy))
    with tqdm(desc="approximate_response", unit=" steps", disable=not progress) as bar:
        # Step 1: solve LP (4.2).
        x, lp_value = optimal_point(objective, Polytope(matroid, bar.update))
        # Step 2: round its solution by Algorithm 6.1.
        for point, _, _ in _uphill(matroid, objective, x):
            x = point
            bar.update()
    # Step 3: attack the vertices with x_v = 1.
    value = F(objective, x)
    return Response(labels.set_of(x > 0.5), value, max(lp_value, value))


def random_defences(
    matroid: Matroid, marginals: Mapping[Label, float], days: int, *, seed: int | None
) -> list[frozenset[Label]]:
    """Draw one base for each day, by randomized pipage rounding (Exercise 6.3).

    Each vertex is protected with at least its marginal, so the guarantee of `solve`
    still holds. Also q_uv <= q_u q_v, so one vertex tells little about the others
    (Chapter 11). With budgets, quotas or teams, a day takes about one move for each
    fractional marginal. With other matroids, it takes as long as `pipage_steps`.

    Parameters
    ----------
    matroid, marginals
        The leader's matroid, and a point of its polytope, ``{vertex: q_v}``.
    days
        The number of days. Each is drawn independently of the others.
    seed
        The same seed repeats the draws, so keep it secret and use it only once.
        ``None`` gives draws that cannot be repeated.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> q = {"a": 1, "b": 0.5, "c": 0.5}
    >>> days = random_defences(UniformMatroid("abc", 2), q, days=100, seed=0)
    >>> sorted({"".join(sorted(day)) for day in days})
    ['ab', 'ac']
    """
    labels, on_arrays = arrays_of_matroid(matroid)
    q = point_inside(labels, on_arrays, marginals, "marginal")
    return [labels.set_of(base) for base in random_bases(on_arrays, q, days, seed)]


def random_bases(
    matroid: ArrayMatroid, q: Vector, days: int, seed: int | None
) -> Iterator[Mask]:
    """`random_defences` on arrays."""
    days, random = whole_number(days, "The number of days"), generator(seed)

    def goes_up(up: float, down: float) -> bool:
        """With these odds, the mean of the two ends is the present point."""
        return random.random() * (up + down) < down

    def takes_first(x: Vector, i: int, first: Vector, second: Vector) -> bool:
        return goes_up(first[i] - x[i], x[i] - second[i])

    q = matroid.pulled_in(q)
    order = np.argsort(-q, kind="stable")
    if isinstance(matroid, FastMatroid):
        q = matroid.filled(q, np.maximum(q, matroid.greedy(order)))  # the raises
        forest = matroid.forest(q)
        for _ in range(days):
            random.shuffle(forest)  # a fixed order would tie each vertex to one partner
            yield rounded_on_forest(q, forest, goes_up)
    else:
        for _ in range(days):
            *_, (corner, _, _) = _moves(matroid, q, order, takes_first)
            yield corner > 0.5


def _uphill(matroid: ArrayMatroid, objective: Objective, x: Vector) -> Iterator[_Move]:
    """The moves of Algorithm 6.1, by which F never decreases."""

    def takes_first(x: Vector, i: int, first: Vector, second: Vector) -> bool:
        # F is convex between the two ends, so the better one is no worse than x. The
        # factor keeps round-off from deciding a tie.
        return F(objective, second) <= F(objective, first) * (1 + 1e-13)

    return _moves(matroid, x, np.argsort(-objective.gain, kind="stable"), takes_first)


def _moves(
    matroid: ArrayMatroid,
    x: Vector,
    order: Indices,
    takes_first: Callable[[Vector, int, Vector, Vector], bool],
) -> Iterator[_Move]:
    """Algorithm 6.1, with the `order` of the raises and the choice of an end left open.

    It differs from the book in two ways. If one end is x itself, we take that end and
    go on in the tight set that blocks the move. And W stays until it has no fractional
    vertex left; then we return to the tight set that it came from.
    """
    everything = np.ones(len(x), bool)
    x = snapped(x)
    yield x, (), ~everything

    # Step 1. An exchange keeps the sum of x, so first raise that sum to the rank.
    for i in order:
        if x[i] < 1 and x.sum() < matroid.rank - TOLERANCE:
            higher, _ = _longest_move(matroid, x, everything, i)
            if higher[i] > x[i]:
                x = higher
                yield x, (i,), ~everything

    # Each exchange makes a coordinate integral, or finds a smaller tight set.
    nested_tight_sets = [everything]
    while nested_tight_sets:
        # Step 2: choose two fractional vertices in W.
        tight = nested_tight_sets[-1]
        fractional = np.flatnonzero(tight & (x > 0) & (x < 1))
        if len(fractional) == 1:
            # The sum over a tight set is an integer, so this is a round-off error.
            x = np.where(tight, x.round(), x)
            yield x, tuple(fractional), tight
        if len(fractional) < 2:
            nested_tight_sets.pop()
            continue
        i, j = fractional[:2]

        # Step 3: move to one of the two ends.
        end, blocking_set = _longest_move(matroid, x, tight, i, j)
        if end[i] > x[i]:
            other_end, other_set = _longest_move(matroid, x, tight, j, i)
            if other_end[j] == x[j] or not takes_first(x, i, end, other_end):
                i, j, end, blocking_set = j, i, other_end, other_set
        if end[i] > x[i]:
            x = end
            yield x, (i, j), tight

        # Step 4: if a set with i and without j stopped the exchange, make W smaller.
        if x[i] < 1 and x[j] > 0:
            nested_tight_sets.append(tight & blocking_set)

    if not matroid.is_independent(np.flatnonzero(x > 0.5)):
        raise not_a_matroid("rounding ended on a dependent set")


def _longest_move(
    matroid: ArrayMatroid, x: Vector, tight: Mask, up: int, down: int | None = None
) -> tuple[Vector, Mask]:
    """The end of the longest move along e_up - e_down, and the set that stops it."""
    direction = np.zeros(len(x))
    direction[up] = 1
    if down is not None:
        direction[down] = -1
    # If any set stops a move inside a tight set, a subset of that tight set does.
    length, normal = matroid.longest_step(x * tight, direction)
    end = snapped(x + length * direction) if length > TOLERANCE else x
    return end, normal > 0
