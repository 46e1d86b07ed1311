"""Every function accepts what another returns, and none lists a large strategy."""

import copy
import csv
import inspect
import pickle
from collections import Counter
from random import Random

import brute
import networkx as nx
import pytest
from matplotlib.figure import Figure
from pytest import approx
from test_book import public_modules

import rmvci_lite as rl
from rmvci_lite import follower, surrogate
from rmvci_lite._core.mixture import Mixture
from rmvci_lite.comb import Comb
from rmvci_lite.examples import running_example
from rmvci_lite.figures import draw_network
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.pipage import pipage_steps, random_defences

TAKE_A_STRATEGY = {
    "Game.expected_payoff",
    "FollowerProblem",
    "best_response",
    "approximate_response",
    "write_roster",
    "draw_network",
    "Solution",
}


def test_the_next_test_knows_every_function_that_takes_a_strategy():
    def takes_one(function):
        parameters = inspect.signature(function).parameters.values()
        return any(p.name == "strategy" or "Strategy" in str(p) for p in parameters)

    public = {n: getattr(m, n) for m in public_modules() for n in m.__all__}
    for name, owner in list(public.items()):
        for member, value in vars(owner).items() if inspect.isclass(owner) else ():
            if inspect.isfunction(value) and not member.startswith("_"):
                public[f"{name}.{member}"] = value
    found = {name for name, f in public.items() if callable(f) and takes_one(f)}
    assert found | {"draw_network"} == TAKE_A_STRATEGY


def leader_of(limit, grid, guards):
    if limit == "budget":
        return guards
    rng = Random(0)
    return rl.TransversalMatroid({v: rng.sample(range(guards), 3) for v in grid})


@pytest.mark.parametrize("limit", ["budget", "teams"])
@pytest.mark.parametrize("kind", ["listed", "large", "dictionary"])
def test_each_kind_of_strategy_passes_through_every_function(
    kind, limit, monkeypatch, tmp_path
):
    side, k = (49, 131) if kind == "large" else (7, 4)
    grid = nx.grid_2d_graph(side, side)
    game = rl.Game(grid, leader_of(limit, grid, k), 3)
    plan = rl.solve(game)
    strategy = dict(plan.strategy) if kind == "dictionary" else plan.strategy
    assert (type(plan.strategy) is rl.Strategy) == (kind != "large")
    made, members = [], Comb.members

    def counted(comb, j):
        made.append(j)
        assert len(made) < 100 < len(strategy), "The large strategy is being listed."
        return members(comb, j)

    if kind == "large":
        monkeypatch.setattr(Comb, "members", counted)

    best = rl.best_response(game, strategy)
    assert best.value == approx(plan.upper_bound)  # three far corners do not overlap
    assert game.expected_payoff(strategy, best.attack) == approx(best.value)
    assert FollowerProblem(game, strategy).payoff(best.attack) == approx(best.value)
    assert rl.approximate_response(game, strategy).value >= 0.75 * best.value
    pickled = pickle.loads(pickle.dumps(strategy))
    for twin in copy.copy(strategy), pickled, rl.Strategy(strategy):
        assert strategy == twin and twin == strategy
    assert strategy != {} and strategy != rl.solve(rl.Game(grid, k + 1, 3)).strategy
    assert rl.Strategy(strategy).marginal((1, 1)) == plan.strategy.marginal((1, 1))
    assert "Solution" in repr(rl.Solution(strategy, 0, 1))

    corner = grid.subgraph((i, j) for i in range(5) for j in range(5))
    axes = Figure().subplots()
    draw_network(axes, corner, protected=strategy, attacked=[(1, 1), (1, 2)])

    teams = game.leader if limit == "teams" else None
    for leader in None, game.leader:
        path = tmp_path / "roster.csv"
        rl.write_roster(path, strategy, 7, seed=0, teams=teams, leader=leader)
        _, *days = csv.reader(path.read_text("utf-8-sig").splitlines())
        posts = [{eval(cell) for cell in day[1:] if cell} for day in days]
        assert [len(day) for day in posts] == [k] * 7
        assert all(map(game.leader.is_independent, posts))

    q = plan.strategy.marginals()
    assert dict(rl.decompose(game.leader, q).marginals()) == approx(dict(q))


def test_many_small_sets_are_not_scored_one_by_one(monkeypatch):
    """One guard on a large ring: the strategy is listed, and has a set a vertex."""
    game = rl.Game(nx.cycle_graph(600), 1, 3)
    strategy = rl.solve(game).strategy
    assert len(strategy) == 600
    monkeypatch.delattr(Mixture, "masks")
    # Of the five edges, one is struck at both ends, and one guard never saves it.
    assert game.expected_payoff(strategy, [0, 1, 9]) == approx(1 + 4 * 599 / 600)


@pytest.mark.parametrize("blocks_for", ["leader", "follower", "both"])
@pytest.mark.parametrize("digits", range(5, 13))
def test_near_ties_give_independent_sets(digits, blocks_for):
    rng = Random(f"{digits} {blocks_for}")
    grid = nx.grid_2d_graph(32, 32)
    for _, _, edge in grid.edges(data=True):
        edge["weight"] = 1 + 10.0**-digits * rng.random()

    def limit(player, rank):
        count = rank if blocks_for in (player, "both") else 1
        block_of = {v: rng.randrange(count) for v in grid}
        most = dict.fromkeys(range(count), rank // count)
        return rl.PartitionMatroid(block_of, most), block_of, most

    (leader, block_of, most), (strikes, _, _) = (
        limit("leader", 256),
        limit("follower", 205),
    )
    game = rl.Game(grid, leader, strikes)
    plan, saddle = (
        rl.solve(game),
        surrogate.solve_by_duality(game.degrees(), leader, strikes),
    )
    again = rl.decompose(leader, saddle.q)
    for protected in (
        *plan.strategy,
        *again,
        *random_defences(leader, saddle.q, 1, seed=0),
    ):
        assert Counter(map(block_of.get, protected)) <= Counter(most)
    assert plan.upper_bound == approx(saddle.lower_bound, rel=1e-6)
    assert rl.best_response(
        game, plan.strategy, time_limit=0
    ).value <= plan.upper_bound * (1 + 1e-9)
    next(pipage_steps(FollowerProblem(game, plan.strategy), saddle.x))


def never_the_heaviest(program):
    """What a student might write: the same program, with one more constraint."""

    def edited(objective, **options):
        x, goal, constraints = program(objective, **options)
        return follower.Program(
            x, goal, [*constraints, x[objective.gain.argmax()] == 0]
        )

    return edited


@pytest.mark.parametrize("edges", [12, 3000])
@pytest.mark.parametrize("strikes", [1, 3])
def test_an_edit_of_the_followers_program_is_what_runs(edges, strikes, monkeypatch):
    graph = nx.gnm_random_graph(edges // 2, edges, seed=1)
    graph.add_edge(0, 0, weight=100)
    game, unprotected = rl.Game(graph, 0, strikes), {frozenset(): 1}

    def takes_the_heaviest():
        x = FollowerProblem(game, unprotected).solve_lp()
        return x[0] > 0.5, 0 in rl.best_response(game, unprotected).attack

    assert takes_the_heaviest() == (True, True)
    monkeypatch.setattr(follower, "ilp", never_the_heaviest(follower.ilp))
    assert takes_the_heaviest() == (False, False)


@pytest.mark.parametrize("progress", [False, True])
def test_progress_bars(progress, capsys):
    game = rl.Game(running_example(), 2, 3)
    plan = rl.solve(game, progress=progress)
    response = rl.approximate_response(game, plan.strategy, progress=progress)
    shown = capsys.readouterr().err
    assert ("solve: 1 LPs" in shown) == ("approximate_response: " in shown) == progress
    assert (
        response.value
        <= brute.theta(running_example(), plan.strategy, game.follower.bases()) + 1e-9
    )
