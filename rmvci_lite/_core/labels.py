"""The one place where a user's labels become positions in arrays, and back."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from rmvci_lite._core import checks
from rmvci_lite._core.display import in_order, set_text
from rmvci_lite._core.types import Indices, Label, Mask, Point, Vector


class Labels:
    """A ground set in a fixed order. `index` gives the position of each element."""

    def __init__(self, elements: Iterable[Label]) -> None:
        self.elements = checks.labels(in_order(elements), "The ground set")
        self.index = dict(zip(self.elements, range(len(self.elements)), strict=True))
        if len(self.index) < len(self.elements):
            twice = [e for e, count in Counter(self.elements).items() if count > 1]
            raise ValueError(
                f"The ground set repeats {set_text(twice)}; list each once."
            )

    def __len__(self) -> int:
        return len(self.elements)

    def __iter__(self) -> Iterator[Label]:
        return iter(self.elements)

    # From labels to arrays. These check what the user gave.

    def positions(self, elements: Iterable[Label]) -> Indices:
        listed = checks.collection(elements, "The set of elements")
        try:
            return np.fromiter(map(self.index.__getitem__, listed), np.intp)
        except KeyError as unknown:
            raise ValueError(
                f"{unknown.args[0]!r} is unknown; choose from the ground set, "
                f"{set_text(map(repr, self.elements))}."
            ) from None

    def mask(self, elements: Iterable[Label]) -> Mask:
        return mask_of(self.positions(elements), len(self))

    def vector(
        self,
        numbers: Mapping[Label, float],
        what: str,
        check: Callable[[object, str], float],
    ) -> Vector:
        """``{element: number}`` as an array, with 0 for an element that is missing."""
        given = checks.mapping(numbers, f"The table of {what}s", "{element: number}")
        x = np.zeros(len(self))
        x[self.positions(given)] = [
            check(number, f"The {what} of {label!r}") for label, number in given.items()
        ]
        return x

    # From arrays to labels.

    def at(self, positions: Indices) -> Iterator[Label]:
        return map(self.elements.__getitem__, positions.tolist())

    def set_of(self, mask: Mask) -> frozenset[Label]:
        return frozenset(self.at(np.flatnonzero(mask)))

    def point(self, x: Vector) -> Point:
        return Point(self.elements, x)


def mask_of(positions: Indices | list[int], size: int) -> Mask:
    mask = np.zeros(size, bool)
    mask[positions] = True
    return mask
