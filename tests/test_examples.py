"""The book's two networks have the values that its text relies on."""

import brute
import networkx as nx
from pytest import approx

import rmvci_lite as rl
from rmvci_lite.examples import germany50, running_example


def test_the_running_example():
    graph, unprotected = running_example(), {frozenset(): 1}
    game = rl.Game(graph, leader=2, follower=3)
    assert list(game.degrees().values()) == [5, 6, 6, 15, 10, 10]
    assert rl.best_response(game, unprotected).value == 25
    assert rl.approximate_response(game, unprotected).upper_bound == approx(26)
    losses = game.payoff_matrix().losses
    assert losses.max(axis=1).min() == 20
    assert brute.matrix_game_value(losses) == approx(41 / 3)


def test_germany50():
    graph = germany50()
    assert nx.is_connected(graph) and {"Berlin", "Hamburg"} <= set(graph)
    for _, (longitude, latitude) in graph.nodes(data="pos"):
        assert 5 < longitude < 16 and 47 < latitude < 56
    game = rl.Game(graph, leader=5, follower=5)
    heaviest = game.leader.max_weight_independent(game.degrees())
    assert rl.best_response(game, {heaviest: 1}).value == approx(1045.355, abs=1e-3)


def test_each_call_gives_a_fresh_graph():
    for example in running_example, germany50:
        example().clear()
        assert len(example()) > 0
