"""The book's algorithms for five vertices, in exact fractions and with no solver."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, combinations, pairwise
from typing import Any, TypeVar

from rmvci_lite.labs._small import F, StrategyDict, Worth

VERTICES = "abcde"

Choice = TypeVar("Choice")
Vector = dict[str, Fraction]


class Unsuitable(Exception):
    """The game has a tie, teaches little, or has numbers that are hard by hand."""


def only_best(choices: Sequence[Choice], value: Callable[[Choice], Any]) -> Choice:
    values = [value(choice) for choice in choices]
    if values.count(max(values)) > 1:
        raise Unsuitable
    return choices[values.index(max(values))]


def sets_of(size: int) -> list[frozenset[str]]:
    return [frozenset(members) for members in combinations(VERTICES, size)]


def pipage(worth: Worth, x: Vector) -> list[Vector]:
    """The point after each move of the first two fractional coordinates."""
    path = []
    while fractional := [v for v in VERTICES if 0 < x[v] < 1]:
        i, j = fractional[:2]
        lengths = min(1 - x[i], x[j]), -min(x[i], 1 - x[j])
        ends = [x | {i: x[i] + s, j: x[j] - s} for s in lengths]
        x = only_best(ends, lambda end: F(worth, end))
        path.append(x)
    return path


def leader_optimum(
    d: dict[str, int], guards: int, strikes: int
) -> tuple[Fraction, Vector, Vector]:
    """The level, q and x of problem (5.3), if q and x are unique."""
    heaviest = sorted(d.values(), reverse=True)
    level = max(
        Fraction(m - guards) / sum(Fraction(1, degree) for degree in heaviest[:m])
        for m in range(1, len(d) + 1)
    )
    above = [v for v in d if d[v] > level]
    q, x = dict.fromkeys(d, Fraction(0)), dict.fromkeys(d, Fraction(0))
    for v in above:
        q[v] = 1 - level / d[v]
        x[v] = strikes * level / (len(above) - guards) / d[v]
    # If q and x are strictly between 0 and 1 above the level, and no degree equals the
    # level, then each of the two forces the other, and so both are unique.
    if level in heaviest or max(x.values()) >= 1:
        raise Unsuitable
    return level, q, x


def comb(q: Vector) -> StrategyDict:
    marks = [Fraction(0), *accumulate(q.values())]
    start = dict(zip(q, marks, strict=False))
    cuts = sorted({Fraction(1), *(mark % 1 for mark in marks)})
    return {
        frozenset(v for v in q if (low - start[v]) % 1 < q[v]): high - low
        for low, high in pairwise(cuts)
    }
