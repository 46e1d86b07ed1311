"""Section 2: a mixed strategy π. Section 4: its marginals q_v and q_uv."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from rmvci_lite._checks import mapping, non_negative, whole_number
from rmvci_lite._display import MOST_SHOWN, Table, abridged, ordered, set_text
from rmvci_lite._types import TOLERANCE, Label, Point

__all__ = ["Strategy"]


class Strategy(Mapping[frozenset[Label], float]):
    """A probability distribution over sets of vertices, as a read-only mapping.

    Parameters
    ----------
    probabilities
        ``{frozenset: probability}``, summing to 1. Sets of probability 0 are dropped.

    Examples
    --------
    >>> coin = Strategy({frozenset("ab"): 0.75, frozenset("bc"): 0.25})
    >>> coin
    Strategy({a, b}: 0.75, {b, c}: 0.25)
    >>> coin.marginals()
    {'a': 0.75, 'b': 1, 'c': 0.25}
    >>> coin.marginal("a", "b")
    0.75
    """

    __slots__ = ("_probabilities",)

    def __init__(self, probabilities: Mapping[frozenset[Label], float]) -> None:
        given = mapping(probabilities, "The strategy", "{frozenset: probability}")
        self._probabilities: dict[frozenset[Label], float] = {}
        for protected, p in given.items():
            if not isinstance(protected, frozenset):
                raise TypeError(
                    f"The strategy's key {protected!r} is not a frozenset; "
                    "write each set of vertices as frozenset({...})."
                )
            if not (isinstance(p, float) and 0 <= p <= 1):
                p = non_negative(p, f"The probability of {set_text(protected)}")
            if p > 0:
                self._probabilities[protected] = float(p)
        total = math.fsum(self.values())
        if abs(total - 1) > TOLERANCE:
            raise ValueError(
                f"The probabilities sum to {total:.12g}, not 1; divide each by their "
                "sum, or give what is missing to the empty set, frozenset()."
            )

    def __getitem__(self, protected: frozenset[Label]) -> float:
        return self._probabilities[protected]

    def __iter__(self) -> Iterator[frozenset[Label]]:
        return iter(self._probabilities)

    def __len__(self) -> int:
        return len(self._probabilities)

    def marginal(self, *vertices: Label) -> float:
        """The chance that all the given vertices are protected: q_v, or q_uv."""
        return math.fsum(p for posts, p in self.items() if posts.issuperset(vertices))

    def marginals(self, vertices: Iterable[Label] | None = None) -> Point:
        """``{v: q_v}`` for the given vertices, or else for all that are ever protected."""
        q: dict[Label, float] = defaultdict(float)
        for protected, p in self.items():
            for v in protected:
                q[v] += p
        listed = ordered(q) if vertices is None else list(vertices)
        return Point(listed, [min(q[v], 1.0) for v in listed])

    def sample(self, days: int, *, seed: int | None) -> list[frozenset[Label]]:
        """Draw one set a day, independently. ``seed=None`` cannot be replayed."""
        days = whole_number(days, "The number of days")
        if isinstance(seed, float | str) or (isinstance(seed, int) and seed < 0):
            raise ValueError(
                f"The seed is {seed!r}; give an int of 0 or more, or None."
            )
        sets, chances = list(self), list(self.values())
        drawn = np.random.default_rng(seed).choice(len(sets), size=days, p=chances)
        return [sets[i] for i in drawn]

    def _rows(self) -> list[tuple[str, str]]:
        rows = [(set_text(posts), f"{p:.4g}") for posts, p in self.items()]
        return sorted(rows, key=lambda row: (-float(row[1]), row[0]))

    def __repr__(self) -> str:
        return f"Strategy({abridged([f'{posts}: {p}' for posts, p in self._rows()])})"

    def _repr_html_(self) -> str:
        rows = self._rows()
        if len(rows) > MOST_SHOWN:
            rows[MOST_SHOWN:] = [(f"... {len(rows) - MOST_SHOWN} more sets", "")]
        return Table(["protect", "probability"], rows)._repr_html_()
