"""Section 5, Lemma 4: LP (5.3) by the ellipsoid method, the paper's own route.

It needs only the two separation oracles. This module exists for teaching: the two
methods in `surrogate` are much faster, and `solve` uses them.
"""

import math
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from rmvci_lite._core.display import Record
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.matroid import ArrayMatroid
from rmvci_lite._core.solver import SolverError
from rmvci_lite._core.types import Label, Point, Vector
from rmvci_lite.matroids import Matroid
from rmvci_lite.surrogate import Surrogate, surrogate_of

__all__ = ["EllipsoidStep", "ellipsoid_steps", "solve_by_ellipsoid"]

_MOST_VERTICES = 16
_GAP = 1e-8


@dataclass(frozen=True, eq=False, repr=False)
class EllipsoidStep(Record):
    """An ellipsoid ``center + axes @ (unit ball)`` that contains an optimal q.

    The cut keeps the half where ``normal @ (q - center) <= 0``. It comes from an
    attack if the center is `feasible`, and otherwise from the leader's polytope. The
    arrays follow the order of the values. `q` is the best feasible point so far, and
    the optimum lies between `lower_bound` and that point's `value`.

    Examples
    --------
    >>> next(ellipsoid_steps({"a": 3, "b": 1}, leader=1, follower=1)).center.tolist()
    [0.5, 0.5]
    """

    center: Vector = field(repr=False)
    axes: Vector = field(repr=False)
    normal: Vector = field(repr=False)
    feasible: bool = field(repr=False)
    q: Point = field(repr=False)
    lower_bound: float
    value: float


def solve_by_ellipsoid(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> EllipsoidStep:
    """The last of `ellipsoid_steps`: its bounds agree to eight digits.

    Examples
    --------
    >>> solve_by_ellipsoid({"a": 3, "b": 1}, leader=1, follower=1)
    EllipsoidStep(lower_bound=0.75, value=0.75)
    """
    return deque(ellipsoid_steps(values, leader, follower), maxlen=1).pop()


def ellipsoid_steps(
    values: Mapping[Label, float], leader: Matroid | int, follower: Matroid | int
) -> Iterator[EllipsoidStep]:
    """Cut an ellipsoid through its center, again and again. For at most 16 vertices.

    This is Algorithm 8.2 of the book. The number of steps grows like n² for each digit
    of accuracy. Unlike the book, we stop as soon as a lower bound meets the best value.

    Examples
    --------
    >>> first, *_, last = ellipsoid_steps({"a": 3, "b": 1}, leader=1, follower=1)
    >>> first.value, round(last.value, 3)
    (1.0, 0.75)
    """
    labels, problem = surrogate_of(values, leader, follower)
    if len(labels) > _MOST_VERTICES:
        raise ValueError(
            f"The ellipsoid method takes at most {_MOST_VERTICES} vertices, not "
            f"{len(labels)}. Use solve_by_cuts or solve_by_duality."
        )
    return _steps(labels, problem)


def _steps(labels: Labels, problem: Surrogate) -> Iterator[EllipsoidStep]:
    # The method needs a polytope with volume, so it leaves out the q_v that must be 0.
    free = ~problem.leader.loops & (problem.d > 0)
    n = int(free.sum())
    center, axes = free / 2, np.eye(len(free))[:, free] * math.sqrt(n) / 2
    best = problem.leader.heaviest(problem.d).astype(float)
    low, high = 0.0, problem.best_attack(best)[1]
    for _ in range(200 * (n + 1) ** 2):
        normal = _violated_inequality(problem.leader, center)
        feasible = normal is None
        if normal is None:
            attack, loss = problem.best_attack(center)
            normal = -problem.d * attack
            if loss < high:
                best, high = center, loss
            # The least payoff of this attack in the ellipsoid is a lower bound.
            low = min(max(low, loss - float(np.linalg.norm(normal @ axes))), high)
        bounds = low * problem.unit, high * problem.unit
        yield EllipsoidStep(center, axes, normal, feasible, labels.point(best), *bounds)
        if high - low <= _GAP * high:
            return
        center, axes = _around_half(center, axes, normal)
    raise SolverError("The ellipsoids did not converge. Are both limits matroids?")


def _violated_inequality(leader: ArrayMatroid, q: Vector) -> Vector | None:
    """The normal of an inequality of the leader's polytope that q breaks, if any."""
    if ((q < 0) | (q > 1)).any():
        return np.select([q < 0, q > 1], [-1.0, 1.0])
    worst = leader.most_violated(q)
    return worst.members.astype(float) if worst.excess(q) > 0 else None


def _around_half(center: Vector, axes: Vector, normal: Vector) -> tuple[Vector, Vector]:
    """The smallest ellipsoid around the half that `normal` points away from."""
    n = axes.shape[1]
    u = normal @ axes / np.linalg.norm(normal @ axes)  # as in the book's Algorithm 8.2
    alpha = n / (n + 1)
    beta = n / math.sqrt(n * n - 1) if n > 1 else 1.0
    new_axes = beta * axes + (alpha - beta) * np.outer(axes @ u, u)
    return center - axes @ u / (n + 1), new_axes
