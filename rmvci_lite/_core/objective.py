"""The objective of ILP (4.1), as the plain data that passes to and from the solver."""

from typing import NamedTuple, Self

import numpy as np

from rmvci_lite._core.types import Indices, Mask, Vector


class Objective(NamedTuple):
    """``gain @ x - overlap @ z``, where z[e] says that u[e] and v[e] are both in x."""

    gain: Vector
    u: Indices
    v: Indices
    overlap: Vector

    def value(self, x: Vector | Mask, z: Vector | Mask) -> float:
        return float(self.gain @ x - self.overlap @ z)

    def of_set(self, x: Mask) -> float:
        return self.value(x, x[self.u] & x[self.v])

    def with_edges_in(self, vertices: Mask) -> Self:
        """The same, but for the overlaps that are 0 or have an end elsewhere."""
        gain, u, v, overlap = self
        kept = vertices[u] & vertices[v] & (overlap != 0)
        return type(self)(gain, u[kept], v[kept], overlap[kept])

    def reduced(self, vertices: Mask, integral: bool) -> tuple[Self, float]:
        """On these vertices alone, renumbered and scaled; and its unit.

        HiGHS's tolerances are absolute: 1e-6 in an integer program, and 1e-9 in an LP.
        We scale the largest gain so that both resolve 12 digits.
        """
        gain, u, v, overlap = self.with_edges_in(vertices)
        gain, number = gain[vertices], np.cumsum(vertices) - 1
        unit = float(np.abs(np.r_[gain, overlap]).max()) / (1e6 if integral else 1e3)
        return type(self)(gain / unit, number[u], number[v], overlap / unit), unit
