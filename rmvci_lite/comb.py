"""Algorithm 9.1 of the book, systematic sampling: the comb.

Lay the q_v end to end, drop a comb on the line at random, and take the vertices under
its teeth. The teeth are 1 apart, so v is taken with chance q_v. Each quota's set is
one stretch of the line, no longer than its capacity, so it never gets too many teeth.
For teams, the line has gaps, which put each vertex where Chapter 11 wants it.

A comb can have as many sets as vertices, each as large as the budget. It stores only
the line, and works out a set, a q_v or a q_uv when one is asked for.
"""

import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import networkx as nx
import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.matroid import ArrayMatroid, FastMatroid
from rmvci_lite._core.mixture import Mixture
from rmvci_lite._core.quotas import Quotas
from rmvci_lite._core.teams import Teams
from rmvci_lite._core.types import TOLERANCE, Indices, Vector

__all__: list[str] = []

# A strategy that was pickled with version 0.2 looks for `Comb` under this name.
sys.modules["rmvci_lite._core.comb"] = sys.modules[__name__]

GAP = -1  # a stretch of the line that belongs to no vertex


@dataclass(frozen=True, eq=False)
class Comb(Mixture):
    """At most n + 1 independent sets that have the given marginals.

    The comb has p = len(chances) positions at which its set changes. So the line is
    measured in whole steps, p of them from one tooth to the next. In position j the
    teeth are at j, j + p, j + 2p, and so on. Vertex ``line[i]`` stretches from
    ``marks[i]`` up to, but not including, ``marks[i + 1]``. A comb for teams keeps
    their `reach`, with a row for each vertex on the line.
    """

    line: Indices
    marks: Indices
    chances: Vector
    size: int
    reach: sp.csr_array | None = None

    @classmethod
    def of(cls, matroid: FastMatroid, q: Vector) -> Self:
        """Step 1, in O(n log n) time. Step 2 draws a position by its `chances`."""
        # A solver's q may exceed a limit by round-off. Both cases remove the excess.
        if isinstance(matroid, Teams):
            line, lengths = _line_for_teams(matroid, q)
        else:
            q = matroid.pulled_in(q)
            line = np.argsort(matroid.place, kind="stable")
            line = line[q[line] > 0]
            lengths = q[line]
        whole, fraction = np.divmod(_running_sums(lengths), 1)
        # The set changes when a tooth passes the end of a vertex's stretch.
        changes = np.unique(np.r_[0, fraction, 1])
        widths = np.diff(changes)
        is_wide = widths > 2 * TOLERANCE  # in a sliver, round-off may break a quota
        positions = (changes[:-1] + widths / 2)[is_wide]
        ends = whole.astype(np.intp) * len(positions) + positions.searchsorted(fraction)
        is_taken = np.diff(ends, prepend=0) > 0
        chances = widths[is_wide] / widths[is_wide].sum()
        line = line[is_taken]
        reach = matroid.reach[line[line != GAP]] if isinstance(matroid, Teams) else None
        return cls(line, np.r_[0, ends[is_taken]], chances, len(q), reach)

    @property
    def vertices(self) -> Indices:
        """The vertices that are ever taken."""
        return np.asarray(self.line[self.line != GAP])

    def members(self, j: int) -> Indices:
        """Step 3: the vertices under the teeth, in position j."""
        teeth = np.arange(j, self.marks[-1], len(self.chances))
        under = self.line[self.marks.searchsorted(teeth, side="right") - 1]
        return np.asarray(under[under != GAP])

    def totals(self, vertices: Indices, weights: Indices | int = 1) -> Indices:
        """For each position of the comb, the weight of these vertices in its set."""
        start, stop = (ends[vertices] for ends in self._stretches)
        p = len(self.chances)
        changes = np.zeros(p, np.intp)
        changes[0] = ((stop // p - start // p) * weights).sum()
        np.add.at(changes, start % p, weights)  # here a tooth enters the stretch
        np.subtract.at(changes, stop % p, weights)
        return changes.cumsum()

    def surely_fits(self, matroid: ArrayMatroid) -> bool:
        if isinstance(matroid, Quotas):
            return all(self._keeps_to(*quota) for quota in matroid.quotas)
        if isinstance(matroid, Teams) and self.reach is not None:
            theirs = matroid.reach[self.vertices]
            return theirs.shape == self.reach.shape and not (self.reach > theirs).nnz
        return False

    def _keeps_to(self, members: Indices, capacity: int) -> bool:
        start, stop = self._stretches
        taken = members[stop[members] > 0]
        span = stop[taken].max() - start[taken].min() if len(taken) else 0
        is_short = span <= capacity * len(self.chances)
        return bool(is_short or self.totals(taken).max() <= capacity)

    def marginals(self) -> Vector:
        return self._length(*self._stretches)

    def odds(self, u: Indices, v: Indices, *, inside: bool) -> tuple[Vector, Vector]:
        """Wound round a circle of length 1, each stretch is an arc, and so is the rest
        of the circle. Two events happen together where their arcs overlap.
        """
        start, stop = self._stretches
        if not inside:
            start, stop = stop, start + len(self.chances)
        arc = self._length(start, stop)
        begins = self._chance_before[start % len(self.chances)]
        lead = (begins[v] - begins[u]) % 1  # how far v's arc begins after u's
        ahead = np.minimum(arc[u] - lead, arc[v]).clip(0)
        wrapped = np.minimum(arc[u], arc[v] - (1 - lead)).clip(0)
        return arc, ahead + wrapped

    @cached_property
    def _stretches(self) -> tuple[Indices, Indices]:
        """Where each vertex starts and stops. Both are 0 if it is never taken."""
        start, stop = np.zeros((2, self.size), np.intp)
        places = np.flatnonzero(self.line != GAP)
        start[self.vertices] = self.marks[places]
        stop[self.vertices] = self.marks[places + 1]
        return start, stop

    @cached_property
    def _chance_before(self) -> Vector:
        return np.append(0, _running_sums(self.chances))

    def _length(self, start: Indices, stop: Indices) -> Vector:
        """The chance that a tooth falls from `start` up to `stop`."""
        p, before = len(self.chances), self._chance_before
        return np.asarray(
            stop // p - start // p + (before[stop % p] - before[start % p])
        )


def _line_for_teams(teams: Teams, q: Vector) -> tuple[Indices, Vector]:
    """The vertices and the gaps in order, and the length of each.

    Each edge of the forest gets an arc of the circle. At every node, the arcs follow
    one another, so no team is in two places and each vertex has one whole arc.
    """
    forest = nx.Graph()
    forest.add_weighted_edges_from(teams.forest(q))
    start: dict[int, float] = defaultdict(float)  # of the first arc at each node
    end: dict[int, float] = defaultdict(float)  # of the last arc at each node
    for parent, child in nx.dfs_edges(forest):
        start[child] = end[parent]
        end[child] = end[parent] = end[parent] + forest[parent][child]["weight"]
    line, lengths, position = [], [], 0.0
    for v in nx.dfs_preorder_nodes(forest):
        if v < teams.size:
            gap = (start[v] - position) % 1
            line += [GAP, v]
            lengths += [gap if gap < 1 - 1e-14 else 0, min(end[v] - start[v], 1)]
            position = end[v]
    return np.array(line, np.intp), np.array(lengths)


def _running_sums(numbers: Vector) -> Vector:
    """`cumsum`, without the drift that it gathers over a million equal terms."""
    coarse = np.round(numbers * 2**24) / 2**24  # these add up exactly
    return np.cumsum(coarse) + np.cumsum(numbers - coarse)
