"""The true values of small games, by enumeration.

The labs use floats. The problem sheet passes fractions, and gets exact results.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import combinations
from typing import Any

import networkx as nx

Set = frozenset[str]
Number = Any  # a float or a fraction
Numbers = Mapping[str, Number]
QuotaDict = dict[Set, int]
StrategyDict = dict[Set, Number]
Worth = dict[tuple[str, str], tuple[Number, Number, Number]]
# A function of x_u, x_v, the overlap b and the effective weight wuv.
Charge = Callable[[float, float, float, float], float]


def subsets(elements: Collection[str]) -> list[Set]:
    """All subsets, the smallest first."""
    sizes = range(len(elements) + 1)
    return [frozenset(S) for size in sizes for S in combinations(elements, size)]


def allowed_sets(vertices: Collection[str], quotas: QuotaDict) -> list[Set]:
    return [
        S
        for S in subsets(vertices)
        if all(len(S & members) <= most for members, most in quotas.items())
    ]


def total(numbers: Numbers, chosen: Iterable[str]) -> float:
    return math.fsum(numbers[v] for v in chosen)


def heaviest(numbers: Numbers, sets: Iterable[Set]) -> Set:
    return max(sets, key=lambda chosen: total(numbers, chosen))


def until_first_misfit(numbers: Numbers, sets: list[Set]) -> float:
    """What greedy gains if it stops at the first element that does not fit."""
    order = sorted(numbers, key=numbers.__getitem__, reverse=True)
    starts = (frozenset(order[:size]) for size in range(len(order) + 1))
    return max(total(numbers, start) for start in starts if start in sets)


def chance(mixture: StrategyDict, *vertices: str) -> Number:
    return sum(p for chosen, p in mixture.items() if chosen >= set(vertices))


def expected_payoff(graph: nx.Graph, strategy: StrategyDict, attack: Set) -> Number:
    return sum(
        p * w
        for protected, p in strategy.items()
        for u, v, w in graph.edges(data="weight")
        if {u, v} & (attack - protected)
    )


def payoffs(
    graph: nx.Graph, strategy: StrategyDict, quotas: QuotaDict
) -> tuple[dict[Set, float], Set]:
    """The expected payoff of each allowed attack, and a best attack."""
    gain = {A: expected_payoff(graph, strategy, A) for A in allowed_sets(graph, quotas)}
    return gain, max(gain, key=gain.__getitem__)


def objective(worth: Worth, x: Numbers, charge: Charge) -> Number:
    """What the two ends of each edge gain separately, less a charge for the overlap."""
    return sum(
        x[u] * wu + x[v] * wv - charge(x[u], x[v], wu + wv - wuv, wuv)
        for (u, v), (wu, wv, wuv) in worth.items()
    )


def L(worth: Worth, x: Numbers) -> Number:
    return objective(worth, x, lambda xu, xv, b, wuv: max(0, xu + xv - 1) * b)


def F(worth: Worth, x: Numbers) -> Number:
    if not isinstance(x, Mapping):  # the reader's code calls this function
        raise TypeError("F takes a dictionary {vertex: number}.")
    return objective(worth, x, lambda xu, xv, b, wuv: xu * xv * b)


def gamma_by_coins(graph: nx.Graph, x: Numbers) -> dict[str, Number]:
    """The gamma of Proposition 10.3, for vertices that are attacked independently."""
    return {
        v: x[v] * sum(w * (1 - x[u] / 2) for _, u, w in graph.edges(v, "weight"))
        for v in graph
    }


def effective_weights(graph: nx.Graph, strategy: StrategyDict) -> Worth:
    return {
        (u, v): (
            w * (1 - chance(strategy, u)),
            w * (1 - chance(strategy, v)),
            w * (1 - chance(strategy, u, v)),
        )
        for u, v, w in graph.edges(data="weight")
    }
