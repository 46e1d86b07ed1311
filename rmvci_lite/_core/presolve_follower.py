"""ILP (4.1) and LP (4.2), reduced and scaled before they are solved.

On a large graph we admit the vertices with the largest gains, and ignore the overlaps
of the rest. That can only raise the maximum, and among the rest it leaves greedy's set,
the *reserve*, as the only one worth having. If some point truly reaches the bound that
results, it is optimal. If not, we admit more.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from rmvci_lite._core.clock import Overdue, in_time
from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid, by_weight
from rmvci_lite._core.objective import Objective
from rmvci_lite._core.types import Indices, Mask, Vector

_MANY_EDGES = 2000  # a program with more is worth reducing
_RESOLUTION = 1e-12  # see `Objective.reduced`


class SmallProblem(NamedTuple):
    """An `objective` in a new `unit`, whose x has only the coordinates in `among`."""

    objective: Objective
    unit: float
    among: Mask
    bounds_all: bool  # whether its maximum is a bound on every point, not only its own


class Search:
    """It offers ever larger problems, and keeps the `best` point and the `bound`."""

    def __init__(
        self, objective: Objective, matroid: ArrayMatroid, deadline: float = math.inf
    ) -> None:
        self._objective, self._matroid, self._deadline = objective, matroid, deadline
        # Greedy's set is the answer if the time runs out, so it has no deadline.
        self._greedy = matroid.until(math.inf).heaviest(objective.gain)
        self.best = np.zeros(matroid.size)
        self.bound = float(objective.gain @ self._greedy)  # as if nothing overlapped

    def problems(self, *, integral: bool) -> Iterator[SmallProblem]:
        """The caller solves each problem, and passes the result to `record`."""
        with suppress(Overdue):
            for admitted, among, bounds_all in self._stages():
                if self._is_optimal(self.best):
                    return
                relaxed = self._objective.with_edges_in(admitted)
                objective, unit = relaxed.reduced(among, integral)
                yield SmallProblem(objective, unit, among, bounds_all)
        if self._deadline < math.inf and not self._is_optimal(self.best):
            self.best = max(self.best, self._greedy.astype(float), key=self._value)

    def record(self, small: SmallProblem, x: Vector | None, bound: float) -> None:
        if x is not None:
            self.best = max(x, self.best, key=self._value)
        if small.bounds_all:
            self.bound = min(self.bound, bound * small.unit)

    def _stages(self) -> Iterator[tuple[Mask, Mask, bool]]:
        """The admitted vertices, all the vertices of the program, and `bounds_all`."""
        matroid, gain = self._matroid, self._objective.gain
        if self._is_optimal(self._greedy.astype(float)):
            yield self._greedy, self._greedy, False
            if self._is_optimal(self.best):
                return
        useful = (gain > 0) & ~matroid.loops
        edges = len(self._objective.with_edges_in(useful).overlap)
        if edges > _MANY_EDGES and isinstance(matroid, FastMatroid):
            order = _by_gain(gain, useful)
            spread_out = matroid.greedy(order)
            self._greedy = max(spread_out, self._greedy, key=self._objective.of_set)
            for power in in_time(range(len(order)), self._deadline):
                admitted = matroid.greedy(order, copies=2 * 4**power)
                if admitted.sum() >= len(order) / 2:
                    break
                yield admitted, admitted | matroid.heaviest(gain * ~admitted), True
                # In a tie the reserve looks best, but the admitted may do as well.
                yield admitted, admitted, False
        yield from in_time([(useful, useful, True)], self._deadline)

    def _value(self, x: Vector) -> float:
        _, u, v, _ = self._objective
        return self._objective.value(x, np.maximum(x[u] + x[v] - 1, 0))

    def _is_optimal(self, x: Vector) -> bool:
        return self.bound - self._value(x) <= _RESOLUTION * self.bound


def _by_gain(gain: Vector, useful: Mask) -> Indices:
    """The useful vertices, the largest gain first.

    Neighbours often stand together, so a shuffle breaks ties with few overlaps.
    """
    shuffle = np.random.default_rng(0).permutation(len(gain))
    rounded = np.round(gain * useful / gain[useful].max() / _RESOLUTION * 10)
    return shuffle[by_weight((rounded + useful)[shuffle])]
