"""The few types that every module shares.

Users see labels. Inside the package a point is a `Vector` and a set is a `Mask`,
both with one entry for each element of a ground set, in that ground set's order.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rmvci_lite._core.display import Table, abridged

Label: TypeAlias = Any  # any hashable
Vector: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Edge: TypeAlias = tuple[int, int, float]  # from, to, and an amount of flow

TOLERANCE = 1e-9  # on probabilities, and on weights once they are scaled


class Point(Mapping[Label, float]):
    """A read-only ``{label: number}`` that prints rounded."""

    def __init__(self, labels: Iterable[Hashable], numbers: Iterable[float]) -> None:
        plain = (float(number) + 0.0 for number in numbers)  # -0.0 + 0.0 is 0.0
        self._numbers = dict(zip(labels, plain, strict=True))

    def __getitem__(self, label: Label) -> float:
        return self._numbers[label]

    def __iter__(self) -> Iterator[Label]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        entries = [f"{label!r}: {number:.6g}" for label, number in self.items()]
        return "{" + abridged(entries) + "}"

    def _repr_html_(self) -> str | None:
        if len(self) > 8:  # too wide for one row: the abridged text shows instead
            return None
        return Table(self, [[f"{x:.6g}" for x in self.values()]])._repr_html_()
