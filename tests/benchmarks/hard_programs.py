"""Oracles and the exact functions: how fast, how far, and how soon they stop."""

import signal
import threading
import time
from statistics import geometric_mean
from unittest.mock import patch

import networkx as nx
import numpy as np
import yardsticks
from hard_games import forest_oracle, forest_test, random_network, teams_on_a_map
from report import agree, seconds, timed

import rmvci_lite as rl
from rmvci_lite.ellipsoid import solve_by_ellipsoid
from rmvci_lite.exact._double_oracle import DoubleOracle
from rmvci_lite.examples import germany50, running_example
from rmvci_lite.pipage import random_defences

# What commit b1e5a2b, which had no cheap lower bound, proved in 10 s on the three
# clustered networks. The target is a third of this.
GAPS_TO_BEAT = (0.018, 0.037, 0.028)


def gap_between(low, high):
    return high / low - 1


def oracle_game(n):
    graph = random_network(n, 3 * n, seed=0)
    return rl.Game(graph, forest_oracle(n, seed=1), forest_oracle(n, seed=2))


def oracles(report):
    game, what = oracle_game(100), "Oracles, 100 vertices"
    ours, plan = timed(rl.solve, game, repeats=3)
    degrees = np.array(list(game.degrees().values()))
    tests = forest_test(100, seed=1), forest_test(100, seed=2)
    theirs, value = timed(yardsticks.cold_cuts, degrees, *tests)
    agree(what, plan.upper_bound, value)
    report.speed_up(what, report.race(what, ours, theirs), 8)
    ours, _ = timed(rl.solve, oracle_game(200))
    report.target("Oracles, 200 vertices", seconds(ours), "< 30 s", ours < 30)


def exact_games(report):
    def solve_exact(graph, k):
        return timed(lambda: rl.solve_exact(rl.Game(graph, k, k)), repeats=3)

    networks = {
        "Karate club": (nx.karate_club_graph(), [3, 6, 10]),
        "Les Misérables": (nx.les_miserables_graph(), [5]),
        "germany50": (germany50(), [10]),
    }
    ratios = []
    for name, (graph, budgets) in networks.items():
        for k in budgets:
            what, (ours, best) = f"{name} ({k}, {k})", solve_exact(graph, k)
            theirs, value = timed(yardsticks.textbook_double_oracle, graph, k)
            agree(what, best.lower_bound, best.upper_bound, value)
            ratios.append(report.race(what, ours, theirs))
    report.speed_up("Five exact games, geometric mean", geometric_mean(ratios), 10)

    what, (ours, best) = "germany50 (2, 2), beside Nashpy", solve_exact(germany50(), 2)
    losses = rl.Game(germany50(), 2, 2).payoff_matrix().losses
    theirs, value = timed(yardsticks.nashpy_value, losses)
    agree(what, best.lower_bound, best.upper_bound, value)
    report.speed_up(what, report.race(what, ours, theirs), 50)


def gaps(report):
    """The gap that is proved in 10 s, with and without the cheap lower bound."""

    def gap(plan):
        return gap_between(plan.lower_bound, plan.upper_bound)

    games = {
        name: rl.Game(graph, 50, 50)
        for name, graph in {
            "Power-law clusters": nx.powerlaw_cluster_graph(2000, 4, 0.9, seed=3),
            "Caves": nx.relaxed_caveman_graph(40, 8, 0.15, seed=3),
            "Geometric": nx.random_geometric_graph(1000, 0.05, seed=3),
        }.items()
    }
    proved = []
    for name, game in (games | {"Oracles, 60 vertices": oracle_game(60)}).items():
        with patch.object(DoubleOracle, "bound_cheaply", lambda state: None):
            plain = rl.solve_exact(game, time_limit=10)
        plans = rl.solve(game), plain, rl.solve_exact(game, time_limit=10)
        low, high = max(p.lower_bound for p in plans), min(p.upper_bound for p in plans)
        if low > high * (1 + 1e-9):
            raise SystemExit(f"The bounds for {name} contradict each other: {plans}")
        report.add("gaps", name, *(f"{gap(plan):.2%}" for plan in plans))
        if name in games:
            proved.append(max(gap(plans[-1]), 1e-6))  # no less is asked for
    mean, goal = geometric_mean(proved), geometric_mean(GAPS_TO_BEAT) / 3
    what = "Gap on three clustered networks, geometric mean"
    report.target(what, f"{mean:.2%}", f"≤ {goal:.2%}", mean <= goal)


def stopping(report):
    """Send this process the signal of Jupyter's Stop button, at several moments."""
    dense = rl.Game(random_network(700, 100_000, seed=0), 20, 200)
    caves = rl.Game(nx.relaxed_caveman_graph(40, 8, 0.15, seed=3), 50, 50)
    half = rl.Game(nx.gnp_random_graph(120, 0.5, seed=0), 0, 60)
    delays = []
    for wait, function, *args in (
        (1, rl.best_response, half, {frozenset(): 1}),
        (2, rl.best_response, dense, {frozenset(): 1}),
        (2, rl.solve_exact, half),
        (3, rl.solve_exact, caves),
    ):
        start = time.perf_counter()
        threading.Timer(wait, signal.raise_signal, [signal.SIGINT]).start()
        try:
            function(*args, time_limit=30)
            raise SystemExit(f"{function.__name__} ended before it could be stopped.")
        except KeyboardInterrupt:
            delays.append(time.perf_counter() - start - wait)
        best = rl.solve_exact(rl.Game(running_example(), 2, 3))
        agree("the call after an interrupt", best.upper_bound, 41 / 3)
    worst = max(delays)
    report.target("Delay of the Stop button", f"{worst:.2f} s", "≤ 2 s", worst <= 2)


def reach(report):
    """Large cases for each function, with no yardstick."""
    overshoots = [0]

    def row(function, what, *args, **options):
        duration, result = timed(function, *args, **options)
        outcome = seconds(duration)
        if "time_limit" in options:
            overshoots.append(duration - options["time_limit"])
            low = result.lower_bound if function is rl.solve_exact else result.value
            if (gap := gap_between(low, result.upper_bound)) > 2e-6:
                outcome += f", gap {gap:.2%}"
        report.add("reach", f"`{function.__name__}`", what, outcome)
        return result

    def budgets(n, m, k):
        what = f"{n:,} vertices, {m:,} edges, budgets {k:,}"
        return what, rl.Game(random_network(n, m, seed=0), k, k)

    def oracle(n):
        return f"{n} vertices, oracles", oracle_game(n)

    tied = rl.Game(nx.grid_2d_graph(100, 100), 100, 100)
    graph, in_reach = teams_on_a_map(20_000, 300)
    teams = rl.Game(graph, rl.TransversalMatroid(in_reach), 300)
    staffed = "20,000 vertices, 300 teams", teams
    row(rl.solve, *budgets(200_000, 1_000_000, 100))
    row(rl.solve, *budgets(10_000, 30_000, 1000))
    row(rl.solve, "Unweighted 100 × 100 grid, budgets 100", tied)
    plans = {teams: row(rl.solve, *staffed).strategy}
    row(rl.solve, *oracle(200))

    sparse, dense = budgets(10_000, 30_000, 100), budgets(100, 1000, 20)
    plans |= {game: rl.solve(game).strategy for _, game in (sparse, dense)}
    small, large = oracle(30), oracle(60)
    plans |= {game: rl.solve(game).strategy for _, game in (small, large)}
    for what, game in sparse, staffed, large:
        row(rl.decompose, what, game.leader, plans[game].marginals())
    for what, game in sparse, staffed, large:
        row(random_defences, what, game.leader, plans[game].marginals(), 30, seed=0)
    for what, game in sparse, large:
        row(rl.approximate_response, what, game, plans[game])
    for what, game in sparse, dense, small, large:
        row(rl.best_response, what, game, plans[game], time_limit=10)

    novel = "Les Misérables (10, 10)", rl.Game(nx.les_miserables_graph(), 10, 10)
    easy, hard = budgets(1000, 3000, 10), budgets(100, 400, 20)
    crowded = budgets(700, 100_000, 20)
    forests = rl.GraphicMatroid(dict(enumerate(random_network(1000, 2000, 1).edges)))
    graphic = rl.Game(random_network(2000, 6000, seed=0), 20, forests)
    first_step, _ = timed(rl.solve, graphic)
    duration, _ = timed(rl.solve_exact, graphic, time_limit=1)
    overshoots.append(duration - max(first_step, 1))
    for what, game in novel, easy, hard, crowded, sparse, staffed, oracle(20):
        row(rl.solve_exact, what, game, time_limit=10)

    values = {v: v + 1 for v in range(16)}
    row(solve_by_ellipsoid, "16 vertices, budgets 5", values, 5, 5)
    row(rl.Game.payoff_matrix, "germany50 (2, 2)", rl.Game(germany50(), 2, 2))
    worst = max(overshoots)
    report.target("Overrun of a time limit", f"{worst:.2f} s", "≤ 1 s", worst <= 1)
