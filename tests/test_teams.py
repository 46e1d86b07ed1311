"""The fast path for teams, against enumeration and against the general path."""

import pickle
from random import Random

import brute
import networkx as nx
import pytest
from generators import Case, Limit, random_case, random_point, random_strategy
from hard_games import budget, spread_out, teams_on_a_map, tied_case
from pytest import approx
from test_follower import assert_is_best
from test_leader import check_plan, check_theorem_2

import rmvci_lite as rl
from rmvci_lite import _strategy_arrays, surrogate
from rmvci_lite._core import presolve_follower
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.pipage import random_defences


def some_teams(vertices, rng):
    """Few teams and few kinds of site, so there are ties, idle teams and lost sites."""
    kinds = [[t for t in range(5) if rng.random() < 0.4] for _ in range(5)]
    reach = {v: rng.choice(kinds) for v in vertices}

    def can_be_staffed(chosen):  # Hall's condition
        return all(
            len({t for v in part for t in reach[v]}) >= len(part)
            for part in brute.subsets(chosen)
        )

    sets = brute.independent_sets(reach, can_be_staffed)
    return Limit(tuple(reach), rl.TransversalMatroid(reach), sets)


def case_with_teams(seed):
    rng, case = (
        Random(seed),
        tied_case(seed) if seed % 2 else random_case(seed, "laminar", "partition"),
    )
    leader = some_teams(case.graph, rng) if seed % 3 != 0 else case.leader
    follower = some_teams(case.graph, rng) if seed % 3 != 1 else case.follower
    return Case(case.graph, leader, follower)


@pytest.mark.parametrize("seed", range(48))
def test_both_players_against_enumeration(seed, monkeypatch):
    monkeypatch.delattr(surrogate, "cuts_and_corners")  # the general path
    monkeypatch.setattr(presolve_follower, "_MANY_EDGES", 2000 * (seed % 4 < 2))
    case = case_with_teams(seed)
    check_theorem_2(case)
    strategy = random_strategy(case.leader.sets, Random(seed))
    assert_is_best(rl.best_response(case.game, strategy), case, strategy)
    problem = FollowerProblem(case.game, strategy)
    value = brute.follower_lp_value(case.graph, strategy, case.follower.sets)
    assert problem.L(problem.solve_lp()) == approx(value)


@pytest.mark.parametrize("digits", [9, 18])
@pytest.mark.parametrize("seed", range(12))
def test_weights_of_very_different_sizes(seed, digits):
    case = spread_out(case_with_teams(seed), seed, digits)
    plan = rl.solve(case.game)
    check_plan(case, plan)
    general = rl.solve(case.as_oracles().game)
    assert plan.upper_bound == approx(general.upper_bound, rel=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_the_comb_on_a_forest_listed_and_unlisted(seed, monkeypatch):
    rng = Random(seed)
    limit = some_teams(range(7), rng)
    q = random_point(limit, rng)
    listed = rl.decompose(limit.matroid, q)
    assert len(listed) <= 8 and set(listed) <= set(limit.sets)
    assert {v: brute.marginal(listed, v) for v in q} == approx(q, abs=1e-12)

    monkeypatch.setattr(_strategy_arrays, "MOST_LISTED", -1)
    large = pickle.loads(pickle.dumps(rl.decompose(limit.matroid, q)))
    assert list(large.items()) == list(listed.items()) and large == listed
    assert all(large.get(s) == listed.get(s) for s in brute.subsets(range(7)))
    assert _strategy_arrays.largest_size(large) == max(map(len, listed))
    graph = nx.complete_graph(reversed(range(7)))
    for other in limit, some_teams(range(7), rng), budget(range(7), 2):
        game = rl.Game(graph, other.matroid, 3)
        if set(listed) <= set(other.sets):
            mean = brute.expected_payoff(graph, listed, {1, 2, 5})
            assert game.expected_payoff(large, {1, 2, 5}) == approx(mean)
        else:
            with pytest.raises(ValueError, match="dependent"):
                game.expected_payoff(large, {1, 2, 5})


@pytest.mark.parametrize("seed", range(3))
def test_a_map_against_the_general_path(seed):
    graph, reach = teams_on_a_map(60, 8, seed)
    teams = rl.TransversalMatroid(reach)
    oracle = rl.OracleMatroid(graph, teams.is_independent)
    for fast, general in ((teams, 8), (oracle, 8)), ((5, teams), (5, oracle)):
        value = rl.solve(rl.Game(graph, *general)).upper_bound
        assert rl.solve(rl.Game(graph, *fast)).upper_bound == approx(value)


@pytest.mark.parametrize("seed", range(3))
def test_many_teams_need_no_more_than_one_set_for_each_site_and_one_more(seed):
    graph, reach = teams_on_a_map(400, 60, seed)
    teams = rl.TransversalMatroid(reach)
    strategy = rl.solve(rl.Game(graph, teams, 60)).strategy
    assert len(strategy) <= len(strategy.marginals()) + 1
    assert all(len(teams.assign(posts)) == len(posts) for posts in strategy)


@pytest.mark.parametrize("digits", range(5, 13))
def test_near_ties_give_sets_that_the_teams_can_staff(digits):
    rng, grid = Random(digits), nx.grid_2d_graph(16, 16)
    for _, _, edge in grid.edges(data=True):
        edge["weight"] = 1 + 10.0**-digits * rng.random()
    teams = rl.TransversalMatroid({v: rng.sample(range(60), 2) for v in grid})
    game = rl.Game(grid, teams, teams if digits % 2 else 50)
    strategy = rl.solve(game).strategy
    days = random_defences(teams, strategy.marginals(), 3, seed=0)
    assert len(strategy) <= len(grid) + 1
    assert all(len(teams.assign(posts)) == len(posts) for posts in (*strategy, *days))
