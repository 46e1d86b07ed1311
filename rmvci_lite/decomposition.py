"""Section 5, Lemma 4: from marginals q to a strategy of at most n + 1 sets."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from rmvci_lite._core.display import set_text
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid
from rmvci_lite._core.mixture import Listed, Mixture
from rmvci_lite._core.separation import not_a_matroid
from rmvci_lite._core.types import TOLERANCE, Label, Mask, Point, Vector
from rmvci_lite._strategy_arrays import strategy_of
from rmvci_lite.comb import Comb
from rmvci_lite.matroids._base import Matroid, arrays_of_matroid, point_inside
from rmvci_lite.strategy import Strategy

__all__ = ["RayStep", "decompose", "ray_steps"]


@dataclass(frozen=True)
class RayStep:
    """The ray from `corner` through `point` leaves the polytope at `exit`.

    The corner gets `probability`, and the next step decomposes `exit`.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> step = next(ray_steps(UniformMatroid("ab", 1), {"a": 0.5, "b": 0.25}))
    >>> step.corner, step.probability, step.exit
    (frozenset(), 0.25, {'a': 0.666667, 'b': 0.333333})
    """

    corner: frozenset[Label]
    probability: float
    point: Point
    exit: Point

    def __repr__(self) -> str:
        return f"RayStep({set_text(self.corner)}: {self.probability:.4g})"


def decompose(matroid: Matroid, marginals: Mapping[Label, float]) -> Strategy:
    """A strategy of at most n + 1 independent sets that has the given marginals.

    The method is the comb (Algorithm 9.1) for budgets, quotas and teams, and ray
    shooting (Algorithm 9.2) for any other matroid. A set with a probability of about
    1e-9 or less is dropped as round-off.

    Parameters
    ----------
    matroid
        The sets that may be used.
    marginals
        ``{element: q}``, a point of the matroid's polytope. A missing element has 0.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> decompose(UniformMatroid("abc", 2), {"a": 0.5, "b": 0.75, "c": 0.75})
    Strategy({b, c}: 0.5, {a, b}: 0.25, {a, c}: 0.25)
    """
    labels, on_arrays = arrays_of_matroid(matroid)
    q = point_inside(labels, on_arrays, marginals, "marginal")
    return strategy_of(decomposed(on_arrays, q), labels)


def decomposed(matroid: ArrayMatroid, q: Vector) -> Mixture:
    """Step 3 of Algorithm 9.3, on arrays."""
    if isinstance(matroid, FastMatroid):
        return Comb.of(matroid, q)
    corners, shares, _, _ = zip(*_rays(matroid, q), strict=True)
    return Listed.of(corners, shares)


def ray_steps(matroid: Matroid, marginals: Mapping[Label, float]) -> Iterator[RayStep]:
    """Lemma 4's ray shooting, for any matroid, one corner at a time.

    It takes the same arguments as `decompose`.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> list(ray_steps(UniformMatroid("ab", 1), {"a": 0.5, "b": 0.25}))
    [RayStep({}: 0.25), RayStep({a}: 0.5), RayStep({b}: 0.25)]
    """
    labels, on_arrays = arrays_of_matroid(matroid)
    q = point_inside(labels, on_arrays, marginals, "marginal")
    return (
        RayStep(labels.set_of(corner), share, labels.point(start), labels.point(end))
        for corner, share, start, end in _rays(on_arrays, q)
    )


def _rays(
    matroid: ArrayMatroid, q: Vector
) -> Iterator[tuple[Mask, float, Vector, Vector]]:
    """Algorithm 9.2 of the book. It yields corner, probability, point and exit.

    There are at most n + 1 rounds, each with a few separations. Unlike the book, we
    treat 0 <= q_v <= 1 as listed as soon as it is tight, which saves rounds. The
    book's p, y, s and R are `q`, `away`, `length` and `unspent`.
    """
    # We add up the normal vectors of the inequalities that have stopped a ray. With
    # this sum as its weights, greedy finds a corner at which all of them are tight.
    normals, unspent = np.zeros(len(q)), 1.0
    for _ in range(len(q) + 1):
        tolerance = 2 * TOLERANCE / unspent  # each ray magnifies the round-off in q
        q = np.where(q > tolerance, q.clip(max=1), 0)  # rounding up could break a limit
        # Step 1: choose a corner. Step 2: stop if q is that corner.
        corner = matroid.heaviest(normals + (q >= 1 - tolerance) - (q == 0))
        away = q - corner
        distance = np.abs(away).max(initial=0)
        if distance <= 10 * tolerance:
            yield corner, unspent, q, q
            return
        # Step 3. An inequality that can stop the ray has a slack of 1 or more at the
        # corner, so its slope is at least `distance`. A smaller slope is round-off.
        length, normal = matroid.longest_step(q, away, flat=distance / 2)
        normals += normal
        if length > tolerance / 10:  # otherwise the inequality was already tight at q
            end = q + length * away  # step 4
            yield corner, unspent * length / (1 + length), q, end
            q, unspent = end, unspent / (1 + length)
    raise not_a_matroid("ray shooting met more faces than there are dimensions")
