"""A user's subclass of a family is obeyed, or refused by name."""

import brute
import networkx as nx
import pytest
from generators import FAMILIES, random_case
from pytest import approx

import rmvci_lite as rl
from rmvci_lite.surrogate import solve_by_duality


def with_method(matroid, name, method):
    matroid.__class__ = type("Mine", (type(matroid),), {name: method})
    return matroid


@pytest.mark.parametrize("name", ["is_independent", "_is_independent"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_stricter_rule_is_obeyed(family, name):
    case = random_case(3, leader=family, n=6)
    family_rule = getattr(type(case.leader.matroid), name)

    def at_most_one(self, chosen):
        return len(frozenset(chosen)) <= 1 and family_rule(self, chosen)

    mine = with_method(case.leader.matroid, name, at_most_one)
    sets = [s for s in case.leader.sets if len(s) <= 1]
    assert sets != case.leader.sets
    assert mine.rank() == 1 and set(mine.independent_sets()) == set(sets)
    game = rl.Game(case.graph, mine, mine)
    plan, best = rl.solve(game), rl.solve_exact(game)
    assert plan.upper_bound == approx(brute.surrogate_value(game.degrees(), sets, sets))
    assert best.upper_bound == approx(brute.game_value(case.graph, sets, sets))
    assert set(rl.decompose(mine, plan.strategy.marginals())) <= set(sets)
    assert rl.approximate_response(game, plan.strategy).attack in sets
    with pytest.raises(TypeError, match="Mine"):
        solve_by_duality(game.degrees(), mine, 1)


def test_a_rule_that_stands_only_in_rank_is_refused():
    def rank(self, elements=None):
        return min(rl.UniformMatroid.rank(self, elements), most)

    case = random_case(0, n=5)
    mine = with_method(rl.UniformMatroid(case.graph, 3), "rank", rank)
    most = 3
    plain = rl.solve(rl.Game(case.graph, 3, 2)).upper_bound
    assert rl.solve(rl.Game(case.graph, mine, 2)).upper_bound == approx(plain)
    most = 1
    with pytest.raises(TypeError, match=r"Mine\.rank and Mine\.is_independent"):
        rl.solve(rl.Game(case.graph, mine, 2))


STRICTER = {
    "bases": lambda self: [frozenset([v]) for v in self.groundset()],
    "independent_sets": lambda self: brute.subsets(self.groundset())[:6],
    "closure": lambda self, chosen: self.groundset() if chosen else frozenset(),
    "groundset": lambda self: frozenset(range(4)),
}


@pytest.mark.parametrize("name", STRICTER)
@pytest.mark.parametrize("function", [rl.solve, rl.solve_exact])
def test_a_rule_that_stands_only_in_another_method_is_refused(name, function):
    mine = with_method(rl.UniformMatroid(range(5), 3), name, STRICTER[name])
    for limits in (mine, 2), (2, mine):
        with pytest.raises(TypeError, match=rf"Mine\.{name} and Mine\.is_independent"):
            function(rl.Game(nx.cycle_graph(5), *limits))


@pytest.mark.parametrize("name", STRICTER)
@pytest.mark.parametrize("n", [5, 40], ids=["few sets", "too many to list"])
def test_an_override_that_keeps_the_rule_is_accepted(name, n):
    def in_another_order(self, *chosen):
        return list(getattr(rl.UniformMatroid, name)(self, *chosen))[::-1]

    mine = with_method(rl.UniformMatroid(range(n), n // 5), name, in_another_order)
    plan = rl.solve(rl.Game(nx.cycle_graph(n), mine, 1))
    assert plan.upper_bound == approx(2 * 4 / 5)


def test_a_rank_in_place_of_a_test_is_refused():
    graph = random_case(0).graph
    mistaken = rl.OracleMatroid(graph, lambda chosen: min(3, len(chosen)))
    with pytest.raises(ValueError, match=r"rejects the empty set.*not a rank"):
        rl.solve(rl.Game(graph, mistaken, 2))


def test_both_wrong_ways_to_forbid_a_vertex_name_the_right_one():
    graph = random_case(0, n=5).graph
    a, b, c, *_ = graph
    with pytest.raises(ValueError, match="own quota of 0"):
        rl.Game(graph, rl.UniformMatroid([a, b], 1), 1)
    with pytest.raises(ValueError, match="own quota of 0"):
        rl.LaminarMatroid(graph, {frozenset([a, b]): 1, frozenset([b, c]): 0})
    quotas = {frozenset([a, b]): 1, frozenset([b]): 0, frozenset([c]): 0}
    plan = rl.solve(rl.Game(graph, rl.LaminarMatroid(graph, quotas), 5))
    assert plan.strategy.marginal(b) == plan.strategy.marginal(c) == 0
