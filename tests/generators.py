"""Seeded random matroids, games, strategies and points, and every small matroid.

Each matroid comes with the list of its independent sets, worked out here from the
family's definition and not by the package.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations, product
from random import Random

import brute
import networkx as nx
import numpy as np
from matroid_database import all_matroids_bases

import rmvci_lite as rl
from rmvci_lite.matroids import Matroid

LAMINAR_FAMILIES = ("uniform", "partition", "laminar")
FAMILIES = (*LAMINAR_FAMILIES, "graphic", "transversal", "linear", "oracle")
LABELS = (0, 1, -7, 2.5, "a", "b", "1", "", (0, 1), ("a", 2), frozenset("xy"), b"z")


@dataclass(frozen=True)
class Limit:
    """A `matroid` of the package on `elements`, and its independent `sets`."""

    elements: tuple
    matroid: Matroid
    sets: list

    def as_oracle(self):
        """The same matroid with its structure hidden."""
        oracle = rl.OracleMatroid(self.elements, set(self.sets).__contains__)
        return Limit(self.elements, oracle, self.sets)


@dataclass(frozen=True)
class Case:
    """A graph and a `Limit` for each player."""

    graph: nx.Graph
    leader: Limit
    follower: Limit

    @property
    def game(self):
        return rl.Game(self.graph, self.leader.matroid, self.follower.matroid)

    def as_oracles(self):
        return Case(self.graph, self.leader.as_oracle(), self.follower.as_oracle())

    def scaled(self, factor):
        graph = self.graph.copy()
        for _, _, edge in graph.edges(data=True):
            edge["weight"] = edge.get("weight", 1) * factor
        return Case(graph, self.leader, self.follower)


def random_case(seed, leader=None, follower=None, n=None):
    """A game on n vertices, by default 4 to 7.

    Unless the families are named, any 49 seeds in a row give every pair of them.
    """
    rng = Random(seed)
    labels = rng.sample(LABELS, rng.randint(4, 7) if n is None else n)
    return Case(
        random_graph(labels, rng),
        random_limit(leader or FAMILIES[seed // 7 % 7], labels, rng),
        random_limit(follower or FAMILIES[seed % 7], labels, rng),
    )


def random_graph(labels, rng):
    """Often with ties, zero or missing weights, self-loops or parallel edges."""
    graph = rng.choice([nx.Graph, nx.MultiGraph])()
    graph.add_nodes_from(labels)
    density = rng.uniform(0.4, 1)
    pairs = [pair for pair in combinations(labels, 2) if rng.random() < density]
    pairs += [pair for pair in pairs if rng.random() < 0.15]
    pairs += [(v, v) for v in labels if rng.random() < 0.1]
    attributes = rng.choice(
        [
            lambda: {},
            lambda: {"weight": rng.randint(0, 3)},
            lambda: {"weight": rng.randint(1, 100)},
            lambda: {"weight": rng.expovariate(1)},
        ]
    )
    graph.add_edges_from((u, v, attributes()) for u, v in pairs)
    return graph


def random_limit(family, labels, rng):
    """A matroid of the family on the labels, which it lists in an order of its own."""
    elements = tuple(rng.sample(list(labels), len(labels)))
    matroid, is_independent = _BUILDERS[family](elements, rng)
    return Limit(elements, matroid, brute.independent_sets(elements, is_independent))


def random_strategy(sets, rng, most=4):
    """``{set: probability}`` on up to `most` of the sets, half the time with ties."""
    chosen = rng.sample(sets, rng.randint(1, min(most, len(sets))))
    has_ties = rng.random() < 0.5
    shares = [rng.randint(1, 2) if has_ties else rng.uniform(0.01, 1) for _ in chosen]
    return {s: share / sum(shares) for s, share in zip(chosen, shares, strict=True)}


def random_point(limit, rng):
    """``{element: x}`` in the polytope, half the time on the face of the bases."""
    corners = rng.choice([limit.sets, brute.bases(limit.sets)])
    mixture = random_strategy(corners, rng, most=8)
    return {e: min(brute.marginal(mixture, e), 1.0) for e in limit.elements}


@cache
def all_matroids(n):
    """Every matroid on range(n) up to isomorphism, as oracles."""
    elements = tuple(range(n))
    limits = []
    for rank in range(n + 1):
        for bases in _all_bases(n, rank):
            sets = brute.independent_sets(elements, _within_one_of(bases))
            oracle = rl.OracleMatroid(elements, set(sets).__contains__)
            limits.append(Limit(elements, oracle, sets))
    return limits


def small_matroids():
    """The 168 matroids of up to 6 elements."""
    return [limit for n in range(7) for limit in all_matroids(n)]


def _all_bases(n, rank):
    # The database has no rank 0 and no high ranks, which are the duals of low ones.
    if rank == 0:
        return [[set()]]
    if 2 * rank > n:
        return [[set(range(n)) - b for b in dual] for dual in _all_bases(n, n - rank)]
    return [list(map(set, bases)) for bases in all_matroids_bases(n, rank)]


def _within_one_of(bases):
    return lambda chosen: any(chosen <= base for base in bases)


def _capacity(rng, size):
    """Mostly one that binds; now and then 0, or more than there is to choose."""
    if rng.random() < 0.15:
        return rng.choice([0, size + 1])
    return rng.randint(1, max(size - 1, 1))


def _uniform(elements, rng):
    budget = _capacity(rng, len(elements))
    return rl.UniformMatroid(elements, budget), lambda chosen: len(chosen) <= budget


def _partition(elements, rng):
    block_of = {e: rng.choice(["north", "south", 3]) for e in elements}
    most = {b: _capacity(rng, size) for b, size in Counter(block_of.values()).items()}

    def is_independent(chosen):
        return Counter(map(block_of.get, chosen)) <= Counter(most)

    return rl.PartitionMatroid(block_of, most), is_independent


def _laminar(elements, rng):
    quotas, regions = [], [rng.sample(elements, len(elements))]
    for region in regions:
        if rng.random() < (0.8 if len(region) > 1 else 0.1):
            quotas.append((frozenset(region), _capacity(rng, len(region))))
        if len(region) > 1:
            cut = rng.randrange(1, len(region))
            regions += [region[:cut], region[cut:]]
    rng.shuffle(quotas)

    def is_independent(chosen):
        return all(len(chosen & region) <= most for region, most in quotas)

    return rl.LaminarMatroid(elements, dict(quotas)), is_independent


def _graphic(elements, rng):
    nodes = range(rng.randint(3, 5))
    ends = {
        e: (0, 0) if rng.random() < 0.08 else tuple(rng.sample(nodes, 2))
        for e in elements
    }

    def is_independent(chosen):
        return not chosen or nx.is_forest(nx.MultiGraph([ends[e] for e in chosen]))

    return rl.GraphicMatroid(ends), is_independent


def _transversal(elements, rng):
    teams = ["red", "blue", 3, (4,)]
    slots = {e: [team for team in teams if rng.random() < 0.45] for e in elements}

    def is_independent(chosen):
        return any(
            all(team in slots[e] for e, team in zip(chosen, assigned, strict=True))
            for assigned in permutations(teams, len(chosen))
        )

    return rl.TransversalMatroid(slots), is_independent


def _linear(elements, rng):
    length = rng.randint(2, 4)
    vectors = {e: rng.choices([-1, 0, 0, 1, 2], k=length) for e in elements}

    def is_independent(chosen):
        rows = np.array([vectors[e] for e in chosen]).reshape(-1, length)
        return np.linalg.det(rows @ rows.T) > 0.5  # a whole number

    return rl.LinearMatroid(vectors), is_independent


def _oracle(elements, rng):
    """A binary matroid, which need not belong to any of the other families."""
    bits = {e: rng.randrange(2 ** rng.randint(3, 4)) for e in elements}

    def is_independent(chosen):
        span = {0}
        for e in chosen:
            span = {a ^ b for a, b in product(span, [0, bits[e]])}
        return len(span) == 2 ** len(chosen)

    return rl.OracleMatroid(elements, is_independent), is_independent


_BUILDERS = {
    "uniform": _uniform,
    "partition": _partition,
    "laminar": _laminar,
    "graphic": _graphic,
    "transversal": _transversal,
    "linear": _linear,
    "oracle": _oracle,
}
