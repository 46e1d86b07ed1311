"""The lower bound that needs no integer program, against enumeration."""

import math
from dataclasses import replace
from itertools import islice

import brute
import networkx as nx
import pytest
from generators import random_case
from hard_games import (
    SPECIAL,
    laminar_case,
    random_network,
    spread_out,
    tied_case,
    with_budgets,
)

import rmvci_lite as rl
from rmvci_lite._core.polytope import Polytope
from rmvci_lite._core.solver import GrowingLP
from rmvci_lite.exact import _replies, exact_steps
from rmvci_lite.exact._lower_bound import strong_attacks
from rmvci_lite.game import arrays_of
from rmvci_lite.leader import least_loss
from rmvci_lite.surrogate import Surrogate, optimal_marginals


def bounds_of(game, rounds=6):
    """Each round's bound, and its mixed attack as a dict."""
    labels, network, leader, follower = arrays = arrays_of(game)
    q, x = optimal_marginals(Surrogate(network.degree, leader, follower))
    unit = rl.solve(game).upper_bound or 1
    network = replace(network, w=network.w / unit, degree=network.degree / unit)
    saddle = q.vector, x.vector
    found = strong_attacks(network, Polytope(leader), follower, saddle, math.inf)
    for attacks in islice(found, rounds):
        value = least_loss(arrays, *attacks.odds(network.u, network.v, inside=True))
        sets = map(labels.set_of, attacks.masks())
        yield value, list(zip(sets, attacks.chances, strict=True))


CASES = {
    **{f"ties {seed}": tied_case(seed) for seed in range(25)},
    **{f"tied oracles {seed}": tied_case(seed).as_oracles() for seed in range(10)},
    **{f"families {seed}": random_case(seed) for seed in range(49)},
    **{f"wide {seed}": spread_out(laminar_case(seed), seed, 18) for seed in range(20)},
    **SPECIAL,
}


@pytest.mark.parametrize("name", CASES)
def test_no_defence_loses_less_to_the_attacks_that_prove_a_bound(name):
    case = CASES[name]
    found = list(bounds_of(case.game))
    assert found or rl.solve(case.game).upper_bound == 0
    for value, attacks in found:
        assert all(attack in case.follower.sets for attack, _ in attacks)
        assert sum(p for _, p in attacks) == pytest.approx(1)
        least = min(
            sum(p * brute.payoff(case.graph, posts, attack) for attack, p in attacks)
            for posts in brute.bases(case.leader.sets)
        )
        assert value <= least * (1 + 1e-12)


@pytest.mark.parametrize("as_oracles", [False, True])
def test_attacks_that_avoid_neighbours_close_the_gap_on_a_cycle(as_oracles):
    case = with_budgets(nx.cycle_graph(8), 2, 4)
    game = (case.as_oracles() if as_oracles else case).game
    optimum = brute.game_value(case.graph, case.leader.sets, case.follower.sets)
    assert rl.solve(game).lower_bound < 0.9 * optimum
    assert max(value for value, _ in bounds_of(game)) == pytest.approx(optimum)


def test_solve_exact_comes_within_1_percent_on_caves_with_no_integer_program(
    monkeypatch,
):
    monkeypatch.delattr(_replies.Reply, "prove")
    game = rl.Game(nx.relaxed_caveman_graph(16, 8, 0.15, seed=3), 16, 16)
    first, second = (step.solution for step in exact_steps(game, gap=0.01))
    assert first.lower_bound < 0.95 * first.upper_bound
    assert second.lower_bound >= 0.99 * second.upper_bound


def test_an_even_mixture_closes_most_of_the_gap_before_any_lp(monkeypatch):
    monkeypatch.delattr(GrowingLP, "solve")
    game = rl.Game(random_network(1000, 3000, seed=0), 30, 30)
    plan, ((value, _),) = rl.solve(game), bounds_of(game, rounds=1)
    assert 0 <= plan.upper_bound - value < (plan.upper_bound - plan.lower_bound) / 3


@pytest.mark.parametrize("seed", range(25))
def test_the_optimum_on_ties(seed):
    case = tied_case(seed)
    best = rl.solve_exact(case.game)
    optimum = brute.game_value(case.graph, case.leader.sets, case.follower.sets)
    theta = brute.theta(case.graph, best.strategy, case.follower.sets)
    for number in best.lower_bound, theta, best.upper_bound:
        assert number == pytest.approx(optimum, rel=2e-6)
