"""Separation for the polytope {x >= 0 : x(U) <= r(U) for all U}, from greedy alone.

Separation is the one hard step. The paper cites Cunningham's polynomial algorithm
for it. Wolfe's, used here, is exact and far shorter, but has no polynomial bound.
In floating point it can overlook an excess below about 1e-8.
"""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from rmvci_lite._core.types import TOLERANCE, Indices, Mask, Vector

_DUST = 1e-13  # round-off in a sum of a few coordinates


class Inequality(NamedTuple):
    """x(members) <= rank."""

    members: Mask
    rank: int

    def excess(self, x: Vector) -> float:
        return float(x[self.members].sum()) - self.rank


class Step(NamedTuple):
    """How far a point can move, and the outward normal of the face that stops it."""

    length: float
    normal: Vector


def not_a_matroid(symptom: str) -> ValueError:
    return ValueError(
        f"The independence test does not describe a matroid: {symptom}. "
        "On a small ground set, rmvci_lite.matroids.check_axioms finds the cause."
    )


def most_violated(
    greedy: Callable[[Indices], Mask], x: Vector, known_bases: deque[Mask]
) -> Inequality:
    """The set U that maximizes x(U) - r(U).

    Let b be the mixture of bases nearest to x. The elements where b falls short of x
    form such a set. Each round sorts the elements by the present b - x and runs
    greedy, which gives both a base to mix in and the rank of every prefix.

    The bases are added to `known_bases`. The first round mixes in all of those too,
    which saves most rounds if they come from a nearby x.
    """
    # Some best set holds every element at 1 and none at 0, so only the rest are open.
    ones = np.flatnonzero(x >= 1 - _DUST)
    rest = np.flatnonzero((x > _DUST) & (x < 1 - _DUST))
    corners, surplus = np.empty((0, len(rest))), -x[rest]
    best, largest, distance = Inequality(np.zeros(len(x), bool), 0), 0.0, np.inf
    for turn in range(1000 + 100 * len(rest) ** 2):
        order = np.concatenate([ones, rest[np.argsort(surplus, kind="stable")]])
        base = greedy(order)
        known_bases.append(base)
        excesses = np.cumsum(np.r_[0.0, x[order] - base[order]])
        if excesses.max() > largest + _DUST:
            largest, prefix = excesses.max(), order[: excesses.argmax()]
            best = Inequality(np.isin(np.arange(len(x)), prefix), base[prefix].sum())
        new = np.array([base] if turn else known_bases)
        for part in ones, rest:  # an older set is a base here only if it is as large
            new = new[new[:, part].sum(axis=1) == base[part].sum()]
        corners, surplus = _nearest_to_origin(np.vstack([corners, (new - x)[:, rest]]))
        # As b(U) <= r(U), no set's excess is above the total shortfall of b.
        shortfall = excesses[len(ones)] - surplus[surplus < 0].sum()
        previous, distance = distance, float(surplus @ surplus)
        if shortfall <= largest + TOLERANCE / 100 or distance >= previous:
            return best
    raise not_a_matroid("separation did not come to an end")


def _nearest_to_origin(points: Vector) -> tuple[Vector, Vector]:
    """The points that mix to the shortest vector of their hull, and that vector."""
    # Least squares that also pulls the weights' sum towards 1 gets their ratios right.
    lifted = np.vstack([points.T, np.ones(len(points))])
    target = np.r_[np.zeros(points.shape[1]), 1.0]
    weights, _ = nnls(lifted, target, maxiter=100 * len(points))
    return points[weights > 0], weights @ points / weights.sum()


def step_in_cube(x: Vector, direction: Vector) -> Step:
    """The longest step that keeps 0 <= x <= 1."""
    moving = np.flatnonzero(direction)
    lengths = ((direction[moving] > 0) - x[moving]) / direction[moving]
    first, normal = moving[lengths.argmin()], np.zeros(len(x))
    normal[first] = np.sign(direction[first])
    return Step(max(float(lengths.min()), 0.0), normal)
