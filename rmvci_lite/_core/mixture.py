"""A probability distribution over sets of positions, and its q_v and q_uv."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy.sparse as sp

from rmvci_lite._core.labels import mask_of
from rmvci_lite._core.matroid import ArrayMatroid
from rmvci_lite._core.quotas import Quotas, incidence
from rmvci_lite._core.types import Indices, Mask, Vector


class Mixture(ABC):
    """A strategy on arrays: sets of vertices, out of `size`, with their `chances`.

    A `Comb` can have too many sets to list. So ask these questions, and do not loop.
    """

    chances: Vector
    size: int

    @abstractmethod
    def members(self, j: int) -> Indices:
        """The set number j."""

    @abstractmethod
    def marginals(self) -> Vector: ...

    @abstractmethod
    def odds(self, u: Indices, v: Indices, *, inside: bool) -> tuple[Vector, Vector]:
        """The chance of being `inside` the random set, or else outside it.

        It is given for each vertex (q_v), and for both ends of each edge (q_uv).
        """

    @abstractmethod
    def surely_fits(self, matroid: ArrayMatroid) -> bool:
        """Whether a quick test shows that all the sets are independent."""

    def masks(self) -> Iterator[Mask]:
        return (mask_of(self.members(j), self.size) for j in range(len(self.chances)))


@dataclass(frozen=True, eq=False)
class Listed(Mixture):
    """A mixture that holds a list of its `sets`."""

    sets: list[Indices]
    chances: Vector
    size: int

    @classmethod
    def of(cls, masks: Iterable[Mask], weights: Iterable[float]) -> Self:
        """The given sets, with chances in proportion to the weights."""
        rows, shares = list(masks), np.fromiter(weights, float)
        sets = [row.nonzero()[0] for row in rows]
        return cls(sets, shares / shares.sum(), len(rows[0]))

    def members(self, j: int) -> Indices:
        return self.sets[j]

    def surely_fits(self, matroid: ArrayMatroid) -> bool:
        if not isinstance(matroid, Quotas):
            return False
        counts = (incidence(self.sets, self.size) @ matroid.matrix.T).tocoo()
        return bool((counts.data <= matroid.capacities[counts.col]).all())

    def marginals(self) -> Vector:
        """Exactly 1 for a member of every set, whatever round-off does to the sum."""
        vertices, sets = self._entries()
        is_always_in = np.bincount(vertices, minlength=self.size) == len(self.sets)
        q = np.bincount(vertices, self.chances[sets], self.size)
        return np.where(is_always_in, 1.0, q).clip(0, 1)

    def odds(self, u: Indices, v: Indices, *, inside: bool) -> tuple[Vector, Vector]:
        """In floating point, 1 - q_v loses a tiny chance. So we add up the chances of
        each vertex's rarer state, and subtract only to get those of the usual state.
        """
        usually_in = self.marginals() > 0.5
        is_rare = self._departures_from(usually_in, edges=len(u))
        rare, both_rare = is_rare @ self.chances, np.zeros(len(u))
        varying = np.flatnonzero((rare[u] > 0) & (rare[v] > 0))
        batches = 1 + len(varying) * len(self.sets) // 50_000_000  # to save memory
        for e in np.array_split(varying, batches):
            both_rare[e] = (is_rare[u[e]] * is_rare[v[e]]) @ self.chances
        # The event is `usual + sign * is_rare`. For an edge, multiply two of these.
        usual = usually_in == inside
        sign = np.where(usual, -1, 1)
        alone = usual + sign * rare
        together = usual[u] * alone[v] + sign[u] * (
            usual[v] * rare[u] + sign[v] * both_rare
        )
        return alone, together.clip(0)

    def _entries(self) -> tuple[Indices, Indices]:
        """Each pair of a vertex and a set that holds it."""
        sizes = [len(members) for members in self.sets]
        return np.concatenate(self.sets), np.repeat(np.arange(len(sizes)), sizes)

    def _departures_from(self, usually_in: Mask, edges: int) -> sp.csr_array | Mask:
        """For each vertex and each set, whether the vertex is in its rarer state."""
        (vertices, sets), shape = self._entries(), (self.size, len(self.sets))
        if (self.size + edges) * len(self.sets) <= 1_000_000:  # faster if it is dense
            table = np.zeros(shape, bool)
            table[vertices, sets] = True
            return np.asarray(table != usually_in[:, None])
        holds = sp.csr_array((np.ones(len(sets), bool), (vertices, sets)), shape)
        everywhere = sp.csr_array(np.ones((1, len(self.sets)), bool))
        return holds != sp.csr_array(usually_in[:, None]) @ everywhere
