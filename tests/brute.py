"""The game by enumeration. It imports nothing from the package, so it can judge it.

A matroid is here just the list of its independent sets, and a strategy a dict.
"""

import math
from itertools import combinations

import numpy as np
from scipy.optimize import linprog

_STRICT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def subsets(elements):
    """Every subset, smallest first."""
    elements = list(elements)
    sizes = range(len(elements) + 1)
    return [frozenset(part) for k in sizes for part in combinations(elements, k)]


def independent_sets(elements, is_independent):
    return [part for part in subsets(elements) if is_independent(part)]


def bases(sets):
    size = max(map(len, sets))
    return [part for part in sets if len(part) == size]


def rank(sets, elements):
    return max(len(part & frozenset(elements)) for part in sets)


def excess(sets, point):
    """The most by which any x(U) exceeds r(U). It is 0 inside the polytope."""
    return max(sum(point[e] for e in u) - rank(sets, u) for u in subsets(point))


def edges(graph):
    """Every ``(u, v, weight)``, self-loops and parallel edges included."""
    return list(graph.edges(data="weight", default=1))


def coverage(graph, vertices):
    return math.fsum(w for u, v, w in edges(graph) if u in vertices or v in vertices)


def degrees(graph):
    return {v: coverage(graph, {v}) for v in graph}


def payoff(graph, protected, attack):
    return coverage(graph, set(attack) - set(protected))


def expected_payoff(graph, strategy, attack):
    return math.fsum(p * payoff(graph, s, attack) for s, p in strategy.items())


def marginal(strategy, *vertices):
    """The chance that all of the vertices are protected."""
    return math.fsum(p for s, p in strategy.items() if set(vertices) <= s)


def theta(graph, strategy, attacks):
    """Θ(strategy): the most that one of the follower's independent sets takes."""
    return max(expected_payoff(graph, strategy, attack) for attack in bases(attacks))


def matrix_game_value(losses):
    """The value of a game with losses of 0 or more, when the rows minimize."""
    losses = np.array(losses, float)
    unit = losses.max(axis=1).min()  # the best fixed row's loss
    if unit == 0:
        return 0.0
    # With p divided by the value, "p sums to 1" turns into the objective.
    limits = np.ones(losses.shape[1])
    return unit / _maximum(np.ones(len(losses)), losses.T / unit, limits, top=None)


def game_value(graph, defences, attacks):
    """OPT, from both players' independent sets."""
    columns = bases(attacks)
    return matrix_game_value(
        [[payoff(graph, s, t) for t in columns] for s in bases(defences)]
    )


def surrogate_value(values, defences, attacks):
    """The value of LP (5.3), for ``values = degrees(graph)`` or any others."""
    columns = bases(attacks)
    return matrix_game_value(
        [
            [math.fsum(values[v] for v in t - s) for t in columns]
            for s in bases(defences)
        ]
    )


def effective_weights(strategy, u, v, w):
    """What the edge uv yields when u alone, v alone, or both are attacked."""
    return tuple(
        w * math.fsum(p for s, p in strategy.items() if attack - s)
        for attack in ({u}, {v}, {u, v})
    )


def follower_lp_value(graph, strategy, attacks):
    """The value of LP (4.2), with x written as a mixture of the follower's bases.

    Each edge has variables for "only u", "only v" and "both" being attacked.
    """
    columns, links = bases(attacks), edges(graph)
    worth = np.zeros(len(columns) + 3 * len(links))
    rows = [np.arange(len(worth)) < len(columns)]
    for e, (u, v, w) in enumerate(links):
        only_u, only_v, both = own = len(columns) + 3 * e + np.arange(3)
        worth[own] = effective_weights(strategy, u, v, w)
        at_u, at_v, in_all = np.zeros((3, len(worth)))
        for row, end, only in (at_u, u, only_u), (at_v, v, only_v):
            row[: len(columns)] = [-(end in attack) for attack in columns]
            row[[only, both]] = 1
        in_all[own] = 1
        if u == v:  # a self-loop has one end, so it cannot fall by halves
            worth[[only_u, only_v]] = 0
        rows += [at_u, at_v, in_all]
    limits = [1, *[0, 0, 1] * len(links)]
    unit = theta(graph, strategy, attacks)
    return unit and unit * _maximum(worth / unit, np.array(rows, float), limits, top=1)


def _maximum(objective, rows, limits, top):
    result = linprog(-objective, rows, limits, bounds=(0, top), options=_STRICT)
    assert result.success, result.message
    return -result.fun
