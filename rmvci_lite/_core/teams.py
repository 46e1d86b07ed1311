"""The fast path for a transversal matroid, in which each vertex needs its own team.

Let y_vt be the chance that team t is at vertex v. The polytope holds the points
x_v = sum of y_vt over t, for which no vertex and no team has a sum above 1.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.matroid import Description, FastMatroid
from rmvci_lite._core.separation import Inequality
from rmvci_lite._core.solver import GrowingLP
from rmvci_lite._core.types import Edge, Indices, Mask, Vector

_UNIT = 1024  # a flow is measured in small units, since HiGHS's tolerance is absolute


class Teams(FastMatroid):
    """``reach[v, t]`` says whether team t can go to vertex v."""

    def __init__(self, reach: sp.csr_array) -> None:
        self.reach, self.size = reach, reach.shape[0]
        teams, ends = tuple(reach.indices.tolist()), reach.indptr.tolist()
        self._teams_of = [teams[a:b] for a, b in pairwise(ends)]
        first_with: dict[tuple[int, ...], int] = {}
        places = [first_with.setdefault(row, v) for v, row in enumerate(self._teams_of)]
        self.place = np.array(places, np.intp)

    def is_independent(self, positions: Indices) -> bool:
        return len(list(self.fitting(positions.tolist()))) == len(positions)

    def greedy(self, order: Indices, copies: int = 1) -> Mask:
        return mask_of(list(self.fitting(order.tolist(), copies)), self.size)

    def fitting(self, candidates: Iterable[int], copies: int = 1) -> Iterator[int]:
        """Search for a team with room. The teams on the way there exchange posts."""
        posts: dict[int, set[int]] = defaultdict(set)
        hopeless: set[int] = set()  # a search from these teams has failed before

        def try_to_add(element: int) -> bool:
            # Each team that we reach would take over one vertex from another team.
            takes: dict[int, tuple[int, int]] = {}
            waiting = [(element, -1)]
            for vertex, former_team in waiting:  # the list grows as it is read
                for team in self._teams_of[vertex]:
                    if team in takes or team in hopeless:
                        continue
                    takes[team] = vertex, former_team
                    if len(posts[team]) < copies:
                        while team >= 0:
                            vertex, former_team = takes[team]
                            posts[team].add(vertex)
                            posts[former_team].discard(vertex)
                            team = former_team
                        return True
                    waiting += [(post, team) for post in posts[team]]
            hopeless.update(takes)
            return False

        return filter(try_to_add, candidates)

    @cached_property
    def loops(self) -> Mask:
        return np.asarray(np.diff(self.reach.indptr) == 0)

    def description(self, vertices: Indices) -> Description:
        pairs = self.reach[vertices].tocoo()
        n, teams = pairs.shape
        ones, y = np.ones(pairs.nnz), np.arange(pairs.nnz)
        E = sp.csr_array((ones, (pairs.row, y)), (n, pairs.nnz))
        A = sp.csr_array((ones, (pairs.col, y)), (teams, pairs.nnz))
        return Description(E, A, np.ones(teams))

    def most_violated(self, x: Vector) -> Inequality:
        """The vertices that could not send more flow, even if they had more to send."""
        _, stuck = self._largest_flow(0 * x, x.clip(0, 1))
        members = mask_of(stuck, self.size) | (x > 1)
        return Inequality(members, int(self.greedy(np.flatnonzero(members)).sum()))

    def filled(self, floor: Vector, ceiling: Vector) -> Vector:
        x, (edges, _) = np.zeros(self.size), self._largest_flow(floor, ceiling)
        for vertex, _, amount in edges:
            x[vertex] += amount
        return np.where(x > ceiling - 1e-13, ceiling, x)

    def forest(self, x: Vector) -> list[Edge]:
        """The y of a corner of the LP. It has no cycle, or it would be no corner.

        For the same reason, at most one team in each tree has a sum below 1. If x is
        just outside the polytope, the flow carries as much of it as it can.
        """
        edges, _ = self._largest_flow(np.floor(x), x)
        return edges

    def _largest_flow(
        self, floor: Vector, ceiling: Vector
    ) -> tuple[list[Edge], Indices]:
        """The edges that carry it, and the vertices that are unable to send more."""
        used = np.flatnonzero(ceiling > 0)
        pairs = self.reach[used].tocoo()
        if not pairs.nnz:
            return [], used
        floor = np.where(floor < 1, floor - 1e-12, 1)  # in case round-off raised it
        (E, A, b), lp = self.description(used), GrowingLP(costs=-np.ones(pairs.nnz))
        lp.add_rows(E, most=ceiling[used] * _UNIT, least=floor[used] * _UNIT)
        lp.add_rows(A, most=b * _UNIT)
        flow, prices = lp.solve()
        ends = used[pairs.row].tolist(), (self.size + pairs.col).tolist()
        edges = zip(*ends, (flow / _UNIT).tolist(), strict=True)
        carrying = [(v, team, amount) for v, team, amount in edges if amount > 1e-15]
        return carrying, used[prices[: len(used)] < 0.5]
