"""A strategy is a read-only distribution with marginals and seeded draws."""

import inspect
import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import brute
import numpy as np
import pytest
from generators import LABELS, random_strategy
from pytest import approx

from rmvci_lite import Strategy

A, B, AB = frozenset("a"), frozenset("b"), frozenset("ab")
DIE = Strategy({A: 1 / 2, B: 1 / 3, AB: 1 / 6})


def test_marginals_by_definition():
    for rng in map(Random, range(30)):
        vertices = rng.sample(LABELS, 5)
        given = random_strategy(brute.subsets(vertices), rng)
        strategy, q = Strategy(given), {v: brute.marginal(given, v) for v in vertices}
        assert list(strategy.marginals(vertices)) == vertices
        assert dict(strategy.marginals(vertices)) == approx(q)
        assert dict(strategy.marginals()) == approx({v: q[v] for v in q if q[v]})
        for u, v in product(vertices, repeat=2):
            assert strategy.marginal(u, v) == approx(brute.marginal(given, u, v))


def test_round_off_never_lifts_a_marginal_above_1():
    strategy = Strategy({A: 0.5 + 1e-12, AB: 0.5})
    assert strategy.marginal("a") == strategy.marginals()["a"] == 1


def test_a_subclass_can_have_its_own_arguments():
    class Coin(Strategy):
        def __init__(self, heads, tails, *, bias):
            super().__init__({heads: bias, tails: 1 - bias})

    coin = Coin(A, B, bias=0.25)
    assert coin == Strategy(probabilities=coin) == {A: 0.25, B: 0.75}
    assert list(inspect.signature(Strategy).parameters) == ["probabilities"]


def test_it_is_a_read_only_mapping_of_its_own():
    given = {A: 0.5, B: 0.5, AB: 0}
    strategy = Strategy(given)
    given.clear()
    assert strategy == {A: 0.5, B: 0.5} == Strategy(strategy)
    with pytest.raises(TypeError):
        strategy[A] = 1


@pytest.mark.parametrize("half", [Fraction(1, 2), Decimal("0.5"), np.float32(0.5)])
def test_any_real_number_is_a_probability(half):
    assert Strategy({A: half, B: 0.5}) == {A: 0.5, B: 0.5}


def test_draws_follow_the_probabilities():
    days = Counter(DIE.sample(20_000, seed=0))
    assert {s: n / 20_000 for s, n in days.items()} == approx(dict(DIE), abs=0.015)


def test_draws_depend_on_the_seed_alone():
    assert DIE.sample(50, seed=1) == DIE.sample(50, seed=1) != DIE.sample(50, seed=2)
    assert DIE.sample(200, seed=None) != DIE.sample(200, seed=None)
    assert DIE.sample(0, seed=1) == []


@pytest.mark.parametrize(
    ("given", "error", "culprit"),
    [
        ({A: 0.5, B: 0.4}, ValueError, "sum to 0.9,"),
        ({A: 0.5, B: 0.500001}, ValueError, "sum to 1.000001,"),
        ({A: 1e308, B: 1e308}, ValueError, "sum to inf,"),
        ({}, ValueError, "sum to 0,"),
        ({A: 1.5, B: -0.5}, ValueError, "{b} is -0.5"),
        ({A: math.nan}, ValueError, "{a} is nan"),
        ({A: "1"}, TypeError, "{a} is '1'"),
        ({("a", "b"): 1}, TypeError, r"\('a', 'b'\) is not a frozenset"),
        ([(A, 1)], TypeError, "strategy is a list"),
    ],
)
def test_bad_distributions(given, error, culprit):
    with pytest.raises(error, match=culprit):
        Strategy(given)


@pytest.mark.parametrize(
    ("days", "seed", "error", "culprit"),
    [
        (-1, 0, ValueError, "days is -1"),
        (2.5, 0, ValueError, "days is 2.5"),
        (1, -1, ValueError, "seed is -1"),
        (1, 0.5, ValueError, "seed is 0.5"),
        (1, "x", TypeError, "seed is 'x'"),
    ],
)
def test_bad_draws(days, seed, error, culprit):
    with pytest.raises(error, match=culprit):
        DIE.sample(days, seed=seed)
