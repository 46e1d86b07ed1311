"""Section 2: a mixed strategy π. Section 4: its marginals q_v and q_uv."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rmvci_lite._core.checks import distribution, generator, labels, whole_number
from rmvci_lite._core.display import Table, abridged, likeliest, ordered
from rmvci_lite._core.types import Label, Point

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
    >>> coin.sample(30, seed=1) == coin.sample(30, seed=1)
    True
    """

    def __init__(self, probabilities: Mapping[frozenset[Label], float]) -> None:
        given: Any = probabilities
        if type(self) is Strategy and hasattr(given, "comb_on"):
            # It has too many sets to list. We become the same kind, and share its comb.
            self.__class__, self.__dict__ = type(given), vars(given)
        else:
            self._probabilities = distribution(given)

    def __getitem__(self, protected: frozenset[Label]) -> float:
        return self._probabilities[protected]

    def __iter__(self) -> Iterator[frozenset[Label]]:
        return iter(self._probabilities)

    def __len__(self) -> int:
        return len(self._probabilities)

    def marginal(self, *vertices: Label) -> float:
        """The probability that all the given vertices are protected: q_v, or q_uv."""
        chances = (p for defence, p in self.items() if defence.issuperset(vertices))
        return min(math.fsum(chances), 1.0)

    def marginals(self, vertices: Iterable[Label] | None = None) -> Point:
        """``{v: q_v}`` for the given vertices, or for all that are ever protected."""
        q = self._positive_marginals()
        listed = ordered(q) if vertices is None else labels(vertices, "vertices")
        return Point(listed, [min(q.get(v, 0), 1.0) for v in listed])

    def sample(self, days: int, *, seed: int | None) -> list[frozenset[Label]]:
        """Draw one set for each day, independently. The same seed repeats the draws."""
        days = whole_number(days, "The number of days")
        drawn = generator(seed).choice(len(self), size=days, p=list(self.values()))
        return list(self._sets_at(drawn))

    def _positive_marginals(self) -> Mapping[Label, float]:
        q: dict[Label, float] = defaultdict(float)
        for protected, p in self.items():
            for v in protected:
                q[v] += p
        return q

    def _sets_at(self, rows: Iterable[int]) -> Iterator[frozenset[Label]]:
        return map(list(self).__getitem__, rows)

    def __repr__(self) -> str:
        texts = [": ".join(row) for row in likeliest(self.values(), self._sets_at)]
        return f"Strategy({abridged(texts, len(self))})"

    def _repr_html_(self) -> str:
        rows = likeliest(self.values(), self._sets_at)
        if len(rows) < len(self):
            rows.append((f"... {len(self) - len(rows)} more sets", ""))
        return Table(["protect", "probability"], rows)._repr_html_()
