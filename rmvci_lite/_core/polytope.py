"""The constraint "x is in the matroid polytope", for a solver.

In general the polytope has too many inequalities to write down. So solve with a few,
add those that the answer breaks, and solve again. The fast path needs only one round.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from networkx.utils import UnionFind

from rmvci_lite._core import solver
from rmvci_lite._core.clock import Overdue, seconds_left
from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid
from rmvci_lite._core.separation import Inequality, not_a_matroid
from rmvci_lite._core.types import TOLERANCE, Mask, Vector

_SLACK = 10 * TOLERANCE  # more than HiGHS allows itself, so each cut is a new one
_VARIABLES_A_SECOND = 50_000  # CVXPY cannot be stopped while it sets a program up


class Program(NamedTuple):
    """Maximize `goal` subject to the `constraints`, with `x` in a matroid polytope."""

    x: cp.Variable
    goal: cp.Expression
    constraints: list[cp.Constraint]


class Polytope:
    """A matroid's description, and the inequalities ``cuts @ x <= ranks`` found so far.

    It calls `on_round` each time that it has solved a program.
    """

    def __init__(
        self, matroid: ArrayMatroid, on_round: Callable[[], object] = lambda: None
    ) -> None:
        self.matroid, self._on_round = matroid, on_round
        self.cuts, self.ranks = sp.csr_array((0, matroid.size)), np.zeros(0)

    def maximize(
        self, program: Program, among: Mask, deadline: float = math.inf
    ) -> tuple[Vector | None, float]:
        """The best point and a proved upper bound on the maximum.

        The program's x has the coordinates in `among`, and the others are 0. Only an
        integer program takes a deadline. Past it, the point is the best found, or None.
        """
        (x, goal, constraints), bound = program, math.inf
        variables = sum(variable.size for variable in goal.variables())
        with suppress(Overdue):
            for _ in range(1000 + 10 * x.size**2):
                if variables > _VARIABLES_A_SECOND * seconds_left(deadline):
                    raise Overdue
                inside = constraints + self._constraints(x, among)
                bound = min(bound, -solver.minimize(-goal, inside, deadline))
                self._on_round()
                point = np.zeros(len(among))
                point[among] = np.asarray(x.value).clip(0, 1)
                if x.attributes["boolean"]:
                    point = point.round()  # HiGHS may call 0.9999991 a binary
                if not self.cut_off(point):
                    return point, bound
            raise not_a_matroid("its inequalities did not come to an end")
        return None, bound

    def _constraints(self, x: cp.Variable, among: Mask) -> list[cp.Constraint]:
        E, A, b = self.matroid.description(np.flatnonzero(among))
        if E.nnz == E.trace() == x.size:  # E is the identity, so y is x
            rows, limits = sp.vstack([A, self.cuts[:, among]]), np.r_[b, self.ranks]
            return [rows @ x <= limits] if len(limits) else []
        y = cp.Variable(E.shape[1], nonneg=True)
        return [x == E @ y, A @ y <= b]

    def cut_off(self, point: Vector) -> bool:
        """Add inequalities that the point breaks, and say whether there were any."""
        if isinstance(self.matroid, FastMatroid):
            return False
        worst = self.matroid.most_violated(point)
        if worst.excess(point) <= _SLACK:
            return False
        cuts = [c for c in self._facets(worst.members) if c.excess(point) > _SLACK]
        members, ranks = zip(*(cuts or [worst]), strict=True)
        self.cuts = sp.vstack([self.cuts, sp.csr_array(np.array(members))], "csr")
        self.ranks = np.r_[self.ranks, ranks]
        return True

    def _facets(self, members: Mask) -> Iterator[Inequality]:
        """Sharpen one set's inequality: take its closure and split it into parts.

        Elements on a common circuit stay together, so the parts' ranks add up to the
        whole's, and their inequalities imply the whole's.
        """
        matroid, parts = self.matroid, UnionFind()
        in_base = matroid.greedy(np.flatnonzero(members))
        base = np.flatnonzero(in_base)
        for element in np.flatnonzero(~in_base):
            if not matroid.is_independent(larger := np.append(base, element)):
                circuit = [
                    b for b in base if matroid.is_independent(larger[larger != b])
                ]
                parts.union(element, *circuit)
        for part in sorted(parts.to_sets(), key=min):
            in_part = mask_of(list(part), matroid.size)
            yield Inequality(in_part, int((in_part & in_base).sum()))
