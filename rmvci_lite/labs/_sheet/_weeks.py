"""Draw each week's game and solve it. The templates put the results into words.

Each week has a network of its own. So a week's problems can be set alone, and its key
gives away nothing about another week.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from math import lcm
from random import Random
from typing import Any

import networkx as nx

from rmvci_lite.labs import _small as small
from rmvci_lite.labs._sheet import _exact as exact
from rmvci_lite.labs._sheet._exact import VERTICES, Unsuitable, only_best, sets_of

Facts = dict[str, Any]

LARGEST_DENOMINATOR = 12  # of the optimal q and x


def facts_of(seed: str, week: int) -> Facts:
    """The data and the answers of the first suitable game that the seed gives."""
    rng = Random(f"{seed}, week {week}")
    solve, _ = WEEKS[week]
    while True:
        graph = nx.empty_graph(VERTICES)
        for u, v in sorted(rng.sample(list(combinations(VERTICES, 2)), 6)):
            graph.add_edge(u, v, weight=rng.randint(1, 9))
        d = dict(graph.degree(weight="weight"))
        if nx.is_connected(graph):
            with suppress(Unsuitable):
                return {"graph": graph, "d": d} | solve(graph, d, rng)


def game_and_matroid(graph: nx.Graph, d: dict[str, int], rng: Random) -> Facts:
    fixed = {rng.choice(sets_of(2)): Fraction(1)}
    reply = only_best(sets_of(2), lambda A: small.expected_payoff(graph, fixed, A))
    loss = small.expected_payoff(graph, fixed, reply)

    order, size = rng.sample(VERTICES, 5), rng.randint(2, 3)
    nested_or_disjoint = rng.choice([order, order[:4], order[size:]])
    quotas = {
        frozenset(U): rng.randint(1, len(U) - 1)
        for U in (order[:size], nested_or_disjoint)
    }
    independent = small.allowed_sets(VERTICES, quotas)
    heaviest = only_best(independent, lambda S: sum(d[v] for v in S))
    weight, rank = sum(d[v] for v in heaviest), len(heaviest)
    greedy_skips_nothing = weight == sum(sorted(d.values())[-rank:])
    if greedy_skips_nothing or heaviest == reply or weight == loss:
        raise Unsuitable
    return {
        "fixed": next(iter(fixed)),
        "reply": reply,
        "loss": loss,
        "quotas": quotas,
        "bases": [S for S in independent if len(S) == rank],
        "heaviest": heaviest,
        "weight": weight,
    }


def follower(graph: nx.Graph, d: dict[str, int], rng: Random) -> Facts:
    chances = [Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)]
    strategy = dict(zip(rng.sample(sets_of(2), 3), chances, strict=True))
    attack = frozenset(rng.choice(list(graph.edges)))
    return {
        "strategy": strategy,
        "q": {v: small.chance(strategy, v) for v in VERTICES},
        "worth": small.effective_weights(graph, strategy),
        "attack": attack,
        "payoff": small.expected_payoff(graph, strategy, attack),
    }


def rounding(graph: nx.Graph, d: dict[str, int], rng: Random) -> Facts:
    worth = follower(graph, d, rng)["worth"]
    quarters = rng.choice([[0, 2, 2, 2, 2], [0, 1, 2, 2, 3], [0, 1, 1, 3, 3]])
    rng.shuffle(quarters)
    x = {v: Fraction(k, 4) for v, k in zip(VERTICES, quarters, strict=True)}
    path = [(point, small.F(worth, point)) for point in exact.pipage(worth, x)]
    F, L = small.F(worth, x), small.L(worth, x)
    end, gain = path[-1]
    if len({F, L, gain}) < 3:
        raise Unsuitable
    attack = frozenset(v for v in VERTICES if end[v] == 1)
    return {"worth": worth, "x": x, "F": F, "L": L, "path": path, "attack": attack}


def leader(graph: nx.Graph, d: dict[str, int], rng: Random) -> Facts:
    guards, strikes = rng.randint(1, 2), rng.randint(2, 3)
    level, q, x = exact.leader_optimum(d, guards, strikes)
    for vector in q, x:
        if lcm(*(p.denominator for p in vector.values())) > LARGEST_DENOMINATOR:
            raise Unsuitable
    even = Fraction(guards, len(VERTICES))
    return {
        "guards": guards,
        "strikes": strikes,
        "even": even,
        "even_loss": (1 - even) * sum(sorted(d.values())[-strikes:]),
        "level": level,
        "q": q,
        "x": x,
        "value": strikes * level,
    }


def whole(graph: nx.Graph, d: dict[str, int], rng: Random) -> Facts:
    facts = leader(graph, d, rng)
    comb, x = exact.comb(facts["q"]), facts["x"]
    attack = max(
        sets_of(facts["strikes"]), key=lambda A: small.expected_payoff(graph, comb, A)
    )
    loss = small.expected_payoff(graph, comb, attack)
    gamma = small.gamma_by_coins(graph, x)
    bound = sum(sorted(gamma.values())[: -facts["guards"]])
    if bound == loss:
        raise Unsuitable
    return facts | {
        "comb": comb,
        "attack": attack,
        "loss": loss,
        "gamma": gamma,
        "bound": bound,
    }


# For each week: how its game is solved, and the numbers of its problems.
WEEKS: dict[int, tuple[Callable[..., Facts], list[int]]] = {
    1: (game_and_matroid, [1, 2]),
    2: (follower, [3]),
    3: (rounding, [4, 5]),
    4: (leader, [6]),
    5: (whole, [7, 8]),
}
