"""Section 4: Theorem 1's rounding, move by move, and Corollary 1."""

from itertools import pairwise
from random import Random

import brute
import networkx as nx
import pytest
from generators import (
    random_case,
    random_graph,
    random_point,
    random_strategy,
    small_matroids,
)
from pytest import approx

import rmvci_lite as rl
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.pipage import pipage_steps

UNPROTECTED = {frozenset(): 1}


def rounded(problem, x, sets):
    """The set that x rounds to, once every move is seen to be as documented."""
    steps = list(pipage_steps(problem, x))
    assert dict(steps[0].x) == approx(dict(x), abs=1e-8)
    assert steps[0].moved == ()
    assert len(steps) <= 1 + len(x) + len(x) ** 2
    for before, after in pairwise(steps):
        assert after.value == problem.F(after.x) >= before.value * (1 - 1e-12)
        assert brute.excess(sets, after.x) < 1e-9
        change = {v: after.x[v] - before.x[v] for v in x}
        assert {v for v in x if abs(change[v]) > 1e-12} == set(after.moved)
        assert change[after.moved[0]] > 0
        if len(after.moved) == 2:
            assert sum(change.values()) == approx(0)
            assert set(after.moved) <= after.tight
            load = sum(before.x[v] for v in after.tight)
            assert load == approx(brute.rank(sets, after.tight))
    assert set(steps[-1].x.values()) <= {0, 1}
    attack = frozenset(v for v in x if steps[-1].x[v])
    assert attack in brute.bases(sets)
    return attack


def test_theorem_1():
    for seed in range(49):
        case = random_case(seed)
        graph, sets = case.graph, case.follower.sets
        strategy = random_strategy(case.leader.sets, Random(seed))
        problem = FollowerProblem(case.game, strategy)
        attack = rounded(problem, problem.solve_lp(), sets)
        lp_value = brute.follower_lp_value(graph, strategy, sets)
        assert brute.expected_payoff(graph, strategy, attack) >= 0.75 * lp_value - 1e-9


def test_rounding_any_point_of_any_family():
    for seed in range(98):
        case, rng = random_case(seed), Random(seed)
        problem = FollowerProblem(case.game, random_strategy(case.leader.sets, rng))
        x = random_point(case.follower, rng)
        attack = rounded(problem, x, case.follower.sets)
        assert problem.payoff(attack) >= problem.F(x) - 1e-9


def test_rounding_on_every_small_matroid():
    rng = Random(0)
    for limit in small_matroids():
        game = rl.Game(random_graph(limit.elements, rng), 6, limit.matroid)
        problem = FollowerProblem(
            game, random_strategy(brute.subsets(game.vertices), rng)
        )
        bases = brute.bases(limit.sets)
        center = {e: sum(e in b for b in bases) / len(bases) for e in limit.elements}
        for x in center, random_point(limit, rng), problem.solve_lp():
            attack = rounded(problem, x, limit.sets)
            assert problem.payoff(attack) >= problem.F(x) - 1e-9


def test_corollary_1():
    for seed in range(49, 98):
        case = random_case(seed)
        graph, sets = case.graph, case.follower.sets
        strategy = random_strategy(case.leader.sets, Random(seed))
        theta = brute.theta(graph, strategy, sets)
        lp_value = brute.follower_lp_value(graph, strategy, sets)
        for game in case.game, case.as_oracles().game:
            response = rl.approximate_response(game, strategy)
            taken = brute.expected_payoff(graph, strategy, response.attack)
            assert response.attack in sets
            assert (response.value, response.upper_bound) == approx((taken, lp_value))
            assert 0.75 * theta - 1e-9 <= taken <= theta + 1e-9


@pytest.mark.parametrize("n", [2, 4, 6, 10, 20, 80])
def test_gap_on_complete_graphs(n):
    """All attacks of n / 2 vertices take the same, so the rounded one is a best one."""
    game = rl.Game(nx.complete_graph(n), 0, n // 2)
    response = rl.approximate_response(game, UNPROTECTED)
    assert response.upper_bound / response.value == approx(4 * (n - 1) / (3 * n - 2))


def test_a_lone_fraction_is_raised():
    problem = FollowerProblem(rl.Game(nx.path_graph(2), 0, 1), UNPROTECTED)
    steps = [(step.moved, step.x) for step in pipage_steps(problem, {0: 0.5})]
    assert steps == [((), {0: 0.5, 1: 0}), ((0,), {0: 1, 1: 0})]


@pytest.mark.parametrize("noise", [1e-15, 1e-12, 1e-10])
def test_round_off_in_the_point_does_no_harm(noise):
    for seed in range(49):
        case, rng = random_case(seed), Random(seed)
        problem = FollowerProblem(case.game, UNPROTECTED)
        clean = random_point(case.follower, rng)
        x = {v: value + rng.uniform(-noise, noise) for v, value in clean.items()}
        *_, last = pipage_steps(problem, x)
        assert set(last.x.values()) <= {0, 1}
        assert {v for v in x if last.x[v]} in brute.bases(case.follower.sets)
        assert last.value >= problem.F(clean) * (1 - 1e-8)


@pytest.mark.parametrize("shortfall", [1e-10, 1.9e-9, 1e-8])
def test_many_coordinates_a_hair_under_1(shortfall):
    x = {
        **dict.fromkeys(range(30), 1 - shortfall),
        30: 30 * shortfall,
        31: 0.5,
        32: 0.5,
    }
    for limit in 31, rl.OracleMatroid(x, lambda chosen: len(chosen) <= 31):
        problem = FollowerProblem(rl.Game(nx.path_graph(33), 0, limit), UNPROTECTED)
        *_, last = pipage_steps(problem, x)
        assert sorted(last.x.values()) == [0] * 2 + [1] * 31
        assert last.value >= problem.F(x) * (1 - 1e-8)


@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(9), nx.grid_2d_graph(3, 4), nx.complete_graph(7)],
    ids=["cycle", "grid", "complete"],
)
@pytest.mark.parametrize("budget", [2, 5])
def test_ties(graph, budget):
    sets = brute.independent_sets(graph, lambda s: len(s) <= budget)
    x = dict.fromkeys(graph, budget / len(graph))
    attacks = set()
    for limit in budget, rl.OracleMatroid(graph, lambda s: len(s) <= budget):
        game = rl.Game(graph, 0, limit)
        *_, last = pipage_steps(FollowerProblem(game, UNPROTECTED), x)
        attacks.add(frozenset(v for v in x if last.x[v] == 1))
        theta = brute.theta(graph, UNPROTECTED, sets)
        assert rl.best_response(game, UNPROTECTED).value == theta
        response = rl.approximate_response(game, UNPROTECTED)
        assert 0.75 * response.upper_bound <= response.value <= theta
    assert len(attacks) == 1 and attacks <= set(brute.bases(sets))


def test_sixty_elements_given_only_by_an_oracle():
    links = nx.gnm_random_graph(25, 60, seed=0).edges
    forests = rl.GraphicMatroid(dict(enumerate(links)))
    graph = nx.gnm_random_graph(60, 150, seed=1)
    game = rl.Game(graph, 0, rl.OracleMatroid(graph, forests.is_independent))
    response = rl.approximate_response(game, UNPROTECTED)
    assert nx.is_forest(nx.Graph([list(links)[v] for v in response.attack]))
    assert response.value == brute.coverage(graph, response.attack)
    assert 0.75 * response.upper_bound <= response.value <= response.upper_bound


def test_ten_thousand_vertices():
    response = rl.approximate_response(
        rl.Game(nx.cycle_graph(10_000), 0, 3000), UNPROTECTED
    )
    assert len(response.attack) == 3000
    assert response.upper_bound == approx(6000)  # two edges for each vertex
    assert 4500 <= response.value <= 6000


def test_bad_input_is_refused_before_the_first_step():
    game = rl.Game(nx.path_graph("abc"), 0, 1)
    with pytest.raises(ValueError, match=r"{a, b, c} sum to 1\.2, .* rank, 1"):
        pipage_steps(FollowerProblem(game, UNPROTECTED), dict.fromkeys("abc", 0.4))
    with pytest.raises(TypeError, match="Game; give a FollowerProblem"):
        pipage_steps(game, {})
