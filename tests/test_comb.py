"""q_v and q_uv of a mixture, and a comb whose sets stay unlisted, against the sets."""

import pickle
from itertools import product
from random import Random

import brute
import networkx as nx
import numpy as np
import pytest
from generators import random_point
from hard_games import laminar_case, tied_case
from pytest import approx

import rmvci_lite as rl
from rmvci_lite import _strategy_arrays
from rmvci_lite._core.mixture import Listed
from rmvci_lite._strategy_arrays import CombStrategy, largest_size, mixture_of
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.game import arrays_of


@pytest.fixture(params=range(30))
def combed(request, monkeypatch):
    """A case, an unlisted strategy in it, and that strategy as a plain dict."""
    seed = request.param
    case = tied_case(seed) if seed % 2 else laminar_case(seed)
    q = random_point(case.leader, Random(seed))
    monkeypatch.setattr(_strategy_arrays, "MOST_LISTED", -1)
    strategy = rl.decompose(case.leader.matroid, q)
    listed = dict(strategy.items())
    assert isinstance(strategy, CombStrategy)
    assert {v: brute.marginal(listed, v) for v in q} == approx(q, abs=1e-12)
    assert set(listed) <= set(case.leader.sets)
    return case, strategy, listed


def test_an_unlisted_strategy_is_the_mapping_that_it_stands_for(combed):
    case, strategy, listed = combed
    plain = rl.Strategy(listed)
    assert strategy == plain == pickle.loads(pickle.dumps(strategy))
    assert len(strategy) == len(listed) and repr(strategy) == repr(plain)
    assert strategy.sample(20, seed=1) == plain.sample(20, seed=1)
    assert largest_size(strategy) == largest_size(plain) == max(map(len, listed))
    for key in *brute.subsets(case.graph), frozenset(["stranger"]), "no set":
        assert strategy.get(key) == listed.get(key)
    assert dict(strategy.marginals()) == approx(dict(plain.marginals()))
    for vertices in (), ("stranger",), *product(case.graph, repeat=2):
        assert strategy.marginal(*vertices) == approx(brute.marginal(listed, *vertices))


def test_both_kinds_of_mixture_give_q_v_and_q_uv(combed):
    case, strategy, listed = combed
    labels, _, leader, _ = arrays_of(case.game)  # in another order than the comb's
    u, v = np.array(list(product(range(len(labels)), repeat=2))).T
    outside = {frozenset(case.graph) - posts: p for posts, p in listed.items()}
    for given, (inside, sets) in product(
        (strategy, listed), ((True, listed), (False, outside))
    ):
        alone, together = mixture_of(given, labels, leader).odds(u, v, inside=inside)
        pairs = zip(labels.at(u), labels.at(v), strict=True)
        assert alone == approx([brute.marginal(sets, e) for e in labels])
        assert together == approx([brute.marginal(sets, *pair) for pair in pairs])


def test_an_unlisted_strategy_is_held_to_the_limits_of_any_game(combed):
    case, strategy, listed = combed
    attack = case.follower.sets[-1]
    for limit in case.leader, case.follower, case.follower.as_oracle():
        game = rl.Game(case.graph, limit.matroid, case.follower.matroid)
        if set(listed) <= set(limit.sets):
            mean = brute.expected_payoff(case.graph, listed, attack)
            assert FollowerProblem(game, strategy).payoff(attack) == approx(mean)
            assert game.expected_payoff(strategy, attack) == approx(mean)
        else:
            for given in strategy, listed:
                with pytest.raises(ValueError, match="dependent"):
                    FollowerProblem(game, given)


@pytest.mark.parametrize("edges", [500, 250_000], ids=["one batch", "two batches"])
@pytest.mark.parametrize("inside", [True, False])
def test_the_odds_of_a_large_mixture(inside, edges):
    rng = np.random.default_rng(0)
    table = rng.random((600, 2000)) < rng.choice([0, 0.01, 0.5, 0.99, 1], 2000)
    mixture = Listed.of(table, rng.random(600))
    (u, v), event = rng.integers(0, 2000, (2, edges)), table == inside
    alone, together = mixture.odds(u, v, inside=inside)
    assert alone == approx(mixture.chances @ event)
    both = (event.T * mixture.chances) @ event
    assert np.abs(together - both[u, v]).max() < 1e-12


def test_a_tiny_chance_that_both_ends_are_open_is_kept():
    mixture = Listed.of(np.array([[True, True], [False, False]]), [1, 1e-20])
    _, together = mixture.odds(np.array([0]), np.array([1]), inside=False)
    assert together.tolist() == [1e-20]


def test_a_long_line_of_equal_marginals_does_not_drift():
    n, k = 200_003, 997
    plan = rl.solve(rl.Game(nx.cycle_graph(n), k, 1))
    assert isinstance(plan.strategy, CombStrategy)
    assert np.fromiter(plan.strategy.values(), float) * n == approx(1, rel=1e-6)
    assert {len(day) for day in plan.strategy.sample(50, seed=0)} == {k}
    assert largest_size(plan.strategy) == k
