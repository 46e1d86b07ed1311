"""Lemma 4: marginals become a strategy of at most n + 1 independent sets."""

import math
from itertools import pairwise
from random import Random

import brute
import networkx as nx
import pytest
from generators import FAMILIES, LABELS, random_limit, random_point, small_matroids
from pytest import approx

import rmvci_lite as rl
from rmvci_lite.decomposition import ray_steps


def assert_decomposes(strategy, q, is_independent, error=1e-12):
    assert len(strategy) <= len(q) + 1
    assert all(map(is_independent, strategy))
    assert min(strategy.values()) > 0 and sum(strategy.values()) == approx(1)
    assert {e: brute.marginal(strategy, e) for e in q} == approx(q, abs=error)


def random_limits(family, number):
    for rng in map(Random, range(number)):
        yield random_limit(family, rng.sample(LABELS, rng.randint(3, 8)), rng), rng


@pytest.mark.parametrize("family", FAMILIES)
def test_lemma_4_decomposition(family):
    for limit, rng in random_limits(family, 25):
        q = random_point(limit, rng)
        for matroid in limit.matroid, limit.as_oracle().matroid:
            assert_decomposes(rl.decompose(matroid, q), q, limit.sets.__contains__)


def test_decomposition_on_every_small_matroid():
    rng = Random(0)
    for limit in small_matroids():
        bases = brute.bases(limit.sets)
        center = {e: sum(e in b for b in bases) / len(bases) for e in limit.elements}
        inner = {e: q * rng.random() for e, q in center.items()}
        for q in center, inner, random_point(limit, rng):
            strategy = rl.decompose(limit.matroid, q)
            assert_decomposes(strategy, q, limit.sets.__contains__)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_ray_runs_from_a_corner_through_the_point_to_the_boundary(family):
    for limit, rng in random_limits(family, 10):
        q = random_point(limit, rng)
        steps, unspent = list(ray_steps(limit.matroid, q)), 1
        strategy = {step.corner: step.probability for step in steps}
        assert_decomposes(strategy, q, limit.sets.__contains__)
        for step, following in pairwise(steps):
            share = step.probability / unspent
            unspent -= step.probability
            ray = {e: step.exit[e] - (e in step.corner) for e in q}
            between = {e: step.exit[e] - share * ray[e] for e in q}
            beyond = {e: step.exit[e] + 1e-3 * ray[e] for e in q}
            assert dict(step.point) == approx(between, abs=1e-9)
            assert dict(following.point) == approx(dict(step.exit), abs=1e-9)
            assert brute.excess(limit.sets, step.exit) < 1e-9
            assert max(brute.excess(limit.sets, beyond), -min(beyond.values())) > 1e-9


@pytest.mark.parametrize("family", FAMILIES)
def test_tiny_probabilities_and_round_off(family):
    for limit, rng in random_limits(family, 25):
        shares = {rng.choice(limit.sets): 10 ** -rng.uniform(0, 12) for _ in range(8)}
        q = {
            e: brute.marginal(shares, e) / sum(shares.values())
            + rng.uniform(-1e-10, 1e-10)
            for e in limit.elements
        }
        strategy = rl.decompose(limit.matroid, q)
        assert_decomposes(strategy, q, limit.sets.__contains__, error=1e-7)


def test_probabilities_over_twelve_decades_on_a_larger_matroid():
    for rng in map(Random, range(20)):
        forests = rl.GraphicMatroid({e: rng.sample(range(19), 2) for e in range(36)})
        favour = {e: rng.choice([0, 0, 2]) for e in range(36)}
        shares = {}
        for _ in range(10):
            weights = {e: favour[e] + rng.random() for e in favour}
            shares[forests.max_weight_independent(weights)] = 10 ** -rng.uniform(0, 12)
        q = {e: brute.marginal(shares, e) / sum(shares.values()) for e in favour}
        assert_decomposes(rl.decompose(forests, q), q, forests.is_independent, 1e-7)


@pytest.mark.parametrize("shortfall", [1e-10, 1.9e-9, 1e-8])
def test_many_marginals_a_hair_under_1(shortfall):
    """Calling each of them 1 would push the point well out of the polytope."""
    q = {**dict.fromkeys(range(30), 1 - shortfall), "spare": 30 * shortfall}
    oracle = rl.OracleMatroid(q, lambda chosen: len(chosen) <= 30)
    for matroid in oracle, rl.UniformMatroid(q, 30):
        assert_decomposes(rl.decompose(matroid, q), q, oracle.is_independent, 1e-7)


def test_a_corner_is_played_alone():
    for family in FAMILIES:
        for limit, rng in random_limits(family, 5):
            corner = rng.choice(limit.sets)
            assert rl.decompose(limit.matroid, dict.fromkeys(corner, 1)) == {corner: 1}


def test_thirds_and_tenths_leave_no_slivers():
    for n in 3, 7, 10, 49:
        q = dict.fromkeys(range(3 * n), 1 / n)
        strategy = rl.decompose(rl.UniformMatroid(q, 3), q)
        assert list(strategy.values()) == approx([1 / n] * n)


def test_sixty_elements_given_only_by_an_oracle():
    rng, links = Random(0), nx.gnm_random_graph(25, 60, seed=0).edges
    forests = rl.GraphicMatroid(dict(enumerate(links)))
    trees = [
        forests.max_weight_independent({e: rng.random() for e in range(60)})
        for _ in range(200)
    ]
    q = {e: sum(e in tree for tree in trees) / 200 for e in range(60)}
    asked = []
    oracle = rl.OracleMatroid(q, lambda s: asked.append(0) or forests.is_independent(s))
    assert_decomposes(rl.decompose(oracle, q), q, forests.is_independent, error=1e-9)
    assert len(asked) < 120_000  # over 300,000 if each separation starts afresh


def test_ten_thousand_elements_in_full_blocks():
    rng, block_of = Random(0), {e: e % 50 for e in range(10_000)}
    shares = [rng.random() for _ in block_of]
    totals = [sum(shares[block::50]) for block in range(50)]
    q = {e: shares[e] / totals[block] for e, block in block_of.items()}
    matroid = rl.PartitionMatroid(block_of, dict.fromkeys(range(50), 1))
    strategy = rl.decompose(matroid, q)
    assert len(strategy) <= 10_001
    assert all(len(s) == len({e % 50 for e in s}) == 50 for s in strategy)
    assert dict(strategy.marginals()) == approx(q, abs=1e-8)


TRIANGLE = rl.GraphicMatroid({"a": (1, 2), "b": (2, 3), "c": (3, 1), "d": (3, 4)})
QUOTAS = rl.LaminarMatroid("abcd", {frozenset("ab"): 1, frozenset("abcd"): 3})


@pytest.mark.parametrize("function", [rl.decompose, ray_steps])
@pytest.mark.parametrize(
    ("matroid", "q", "error", "culprit"),
    [
        (TRIANGLE, dict.fromkeys("abcd", 0.7), ValueError, "{a, b, c} sum to 2.1"),
        (QUOTAS, dict.fromkeys("abcd", 0.6), ValueError, "{a, b} sum to 1.2"),
        (QUOTAS, {"a": 0.5, "b": 0.5000001}, ValueError, "sum to 1.0000001"),
        (QUOTAS, {"c": 1.5}, ValueError, "'c' is 1.5"),
        (QUOTAS, {"c": -0.1}, ValueError, "'c' is -0.1"),
        (QUOTAS, {"c": math.nan}, ValueError, "'c' is nan"),
        (QUOTAS, {"z": 0.5}, ValueError, "'z' is unknown"),
        (QUOTAS, {"c": "0.5"}, TypeError, "'c' is '0.5'"),
        (QUOTAS, [0.5] * 4, TypeError, "marginals is a list"),
        (2, {"a": 0.5}, TypeError, "int; give a Matroid"),
    ],
)
def test_bad_input_names_the_culprit(function, matroid, q, error, culprit):
    with pytest.raises(error, match=culprit):
        function(matroid, q)
