"""Section 2: payoffs against definition (2.2), and what a game accepts."""

import math
from decimal import Decimal
from fractions import Fraction
from random import Random

import brute
import networkx as nx
import numpy as np
import pytest
from generators import random_case, random_strategy
from pytest import approx

from rmvci_lite import Game, UniformMatroid

PATH = nx.path_graph("abc")


def test_payoff_by_definition():
    for seed in range(49):
        case, rng = random_case(seed), Random(seed)
        game, graph = case.game, case.graph
        strategy = random_strategy(case.leader.sets, rng)
        protected = rng.choice(case.leader.sets)
        assert dict(game.degrees()) == approx(brute.degrees(graph))
        for attack in case.follower.sets:
            assert game.coverage(attack) == approx(brute.coverage(graph, attack))
            loss = brute.payoff(graph, protected, attack)
            assert game.payoff(protected, attack) == approx(loss)
            mean = brute.expected_payoff(graph, strategy, attack)
            assert game.expected_payoff(strategy, iter(attack)) == approx(mean)


def test_the_matrix_is_every_base_against_every_base():
    for case in map(random_case, range(49)):
        matrix = case.game.payoff_matrix()
        assert set(matrix.defences) == set(brute.bases(case.leader.sets))
        assert set(matrix.attacks) == set(brute.bases(case.follower.sets))
        losses = [
            [brute.payoff(case.graph, defence, attack) for attack in matrix.attacks]
            for defence in matrix.defences
        ]
        assert matrix.losses == approx(np.array(losses))
        assert not matrix.losses.flags.writeable


def test_matroids_keep_their_meaning_in_the_order_of_the_graph():
    for case in map(random_case, range(49)):
        game = case.game
        assert game.vertices == tuple(case.graph)
        assert set(game.leader.independent_sets()) == set(case.leader.sets)
        assert set(game.follower.independent_sets()) == set(case.follower.sets)
        assert case.leader.matroid.independent_sets() == case.leader.sets  # untouched


def test_parallel_edges_add_and_a_self_loop_is_lost_once():
    graph = nx.MultiGraph([("a", "b"), ("a", "b", {"weight": 2}), ("a", "a")])
    game = Game(graph, 1, 2)
    assert game.degrees() == {"a": 4, "b": 3}
    assert (game.payoff("", "ab"), game.payoff("a", "ab")) == (4, 3)


@pytest.mark.parametrize("weight", [Fraction(5, 2), Decimal("2.5"), np.float32(2.5)])
def test_weights_of_any_name_and_number_type(weight):
    graph = nx.Graph([("a", "b", {"load": weight, "weight": 9}), ("b", "c")])
    assert Game(graph, 1, 1, weight="load").coverage("b") == 3.5


def test_later_changes_to_the_graph_have_no_effect():
    graph = PATH.copy()
    game = Game(graph, 1, 1)
    graph.add_edge("a", "b", weight=7)
    graph.add_edge("b", "z")
    assert game.degrees() == {"a": 1, "b": 2, "c": 1}


@pytest.mark.parametrize(
    ("graph", "leader", "follower", "loss"),
    [
        (nx.Graph(), 1, 1, 0),
        (nx.empty_graph(3), 0, 3, 0),
        (PATH, 0, 0, 0),
        (PATH, 0, 9, 2),
        (PATH, 9, 9, 0),
    ],
)
def test_games_with_no_choice_to_make(graph, leader, follower, loss):
    assert Game(graph, leader, follower).payoff_matrix().losses.tolist() == [[loss]]


def test_large_matrices_are_refused():
    with pytest.raises(ValueError, match=r"5,984 by 5,984, .* 4,000,000"):
        Game(nx.karate_club_graph(), 3, 3).payoff_matrix()
    with pytest.raises(ValueError, match="Rank 10 on 34 elements"):
        Game(nx.karate_club_graph(), 10, 1).payoff_matrix()


@pytest.mark.parametrize(
    ("weight", "error"),
    [
        (-1, ValueError),
        (math.nan, ValueError),
        (math.inf, ValueError),
        (10**400, ValueError),
        ("3", TypeError),
        (None, TypeError),
        (1j, TypeError),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_weight_names_its_edge(weight, error):
    with pytest.raises(error, match=r"edge \('b', 'c'\)"):
        Game(nx.Graph([("a", "b"), ("b", "c", {"weight": weight})]), 1, 1)


@pytest.mark.parametrize(
    ("graph", "leader", "follower", "error", "culprit"),
    [
        (nx.DiGraph(PATH), 1, 1, TypeError, "directed"),
        ([("a", "b")], 1, 1, TypeError, "graph is a list"),
        (PATH, -1, 1, ValueError, "leader's budget is -1"),
        (PATH, 1, 1.5, ValueError, "follower's budget is 1.5"),
        (PATH, True, 1, TypeError, "leader's budget is True"),
        (PATH, 1, "2", TypeError, "follower is '2'"),
        (PATH, UniformMatroid("ab", 1), 1, ValueError, "leader.* lacks {'c'}"),
        (PATH, 1, UniformMatroid("abcz", 1), ValueError, "follower.* adds {'z'}"),
        (nx.path_graph(1), UniformMatroid("0", 1), 1, ValueError, r"0} and adds {'0'}"),
    ],
)
def test_bad_games(graph, leader, follower, error, culprit):
    with pytest.raises(error, match=culprit):
        Game(graph, leader, follower)


def test_a_weight_name_that_no_edge_has():
    with pytest.raises(ValueError, match=r"'laod'.*load"):
        Game(nx.Graph([("a", "b", {"load": 1})]), 1, 1, weight="laod")


@pytest.mark.parametrize(
    ("strategy", "attack", "culprit"),
    [
        ({frozenset("ab"): 1}, "a", "{a, b}, which is dependent"),
        ({frozenset("z"): 1}, "a", "'z' is unknown"),
        ({frozenset("a"): 0.5}, "a", "sum to 0.5"),
        ({frozenset("a"): 1}, "y", "'y' is unknown"),
    ],
)
def test_bad_plays(strategy, attack, culprit):
    with pytest.raises(ValueError, match=culprit):
        Game(PATH, 1, 1).expected_payoff(strategy, attack)
