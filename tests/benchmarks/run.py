"""Time the package beside its yardsticks, and rewrite book/performance.md.

Run it as ``make bench``. It fails if two answers disagree. A missed target is only
reported, for times depend on the machine.
"""

import gc
import math
import re
import sys
import time
from pathlib import Path
from statistics import geometric_mean

import networkx as nx
import numpy as np
import yardsticks
from matplotlib.figure import Figure

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from hard_games import forest_oracle, forest_test, random_network

import rmvci_lite as rl
from rmvci_lite.ellipsoid import solve_by_ellipsoid
from rmvci_lite.examples import germany50

BOOK = Path(__file__).resolve().parents[2] / "book"
EDGES = (1_000_000, 300_000, 100_000, 30_000, 10_000)


class Report(dict):
    """``{table: rows}``. Each table has a marked place in the page."""

    def add(self, table, *cells):
        print(*cells, sep="  |  ", flush=True)
        self.setdefault(table, []).append(cells)

    def target(self, what, measured, goal, is_met):
        self.add("targets", what, measured, goal, "met" if is_met else "**missed**")

    def race(self, what, ours, theirs):
        self.add("times", what, seconds(ours), seconds(theirs))
        return theirs / ours

    def speed_up(self, what, ratio, goal):
        self.target(what, f"{ratio:.1f}×", f"≥ {goal}×", ratio >= goal)

    def write(self, path):
        page = path.read_text("utf-8")
        for table, rows in self.items():
            # The two lines after the marker are the table's head.
            head = re.search(rf"<!-- {table} -->\n\n.*\n.*\n((?:\|.*\n)*)", page)
            body = "".join(f"| {' | '.join(row)} |\n" for row in rows)
            page = page[: head.start(1)] + body + page[head.end(1) :]
        path.write_text(page, "utf-8")


def seconds(duration):
    return f"{duration:.{max(0, 1 - math.floor(math.log10(duration)))}f} s"


def timed(function, *args, repeats=1, **options):
    """The least time of a few calls, and the result."""
    least = math.inf
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = function(*args, **options)
        least = min(least, time.perf_counter() - start)
    return least, result


def agree(what, *answers):
    if not math.isclose(min(answers), max(answers), rel_tol=2e-6):
        raise SystemExit(f"The answers for {what} disagree: {answers}")


def peak_bytes():
    import resource  # not on Windows, where pytest must still import this module

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def solve_graph(graph, leader, follower):
    return rl.solve(rl.Game(graph, leader, follower))


def time_one_size(graph, repeats):
    """Seconds for each kind of limit, building the matroid included."""
    n, times, plans = len(graph), {}, {}

    def classes(count, capacity):
        return {frozenset(range(i, n, count)): capacity for i in range(count)}

    quotas = {
        "budgets": classes(1, 100),
        "partition": classes(20, 5),
        "laminar": classes(1, 100) | classes(5, 25) | classes(50, 3),
    }
    block_of, capacities = {v: v % 20 for v in graph}, dict.fromkeys(range(20), 5)
    limits = {
        "budgets": lambda: 100,
        "partition": lambda: rl.PartitionMatroid(block_of, capacities),
        "laminar": lambda: rl.LaminarMatroid(graph, quotas["laminar"]),
    }

    def solve_with(kind):
        return solve_graph(graph, limits[kind](), limits[kind]())

    before = peak_bytes()
    for kind in limits:
        times[kind], plans[kind] = timed(solve_with, kind, repeats=repeats)
    memory = peak_bytes() - before
    times["reading"], matrix = timed(nx.to_scipy_sparse_array, graph, repeats=repeats)
    for kind, plan in plans.items():
        value = yardsticks.quota_lp(matrix.sum(axis=1), quotas[kind])
        agree(f"{kind} on {n:,} vertices", plan.upper_bound, value)
    return times, memory


def large_graphs(report):
    # The largest comes first, so that the process's peak memory is its own.
    times, memory = {}, {}
    for m in EDGES:
        graph = random_network(m // 5, m, seed=0)
        times[m], memory[m] = time_one_size(graph, repeats=2 if m > 100_000 else 3)
    large, small = times[1_000_000], times[100_000]
    report.race("100,000 edges, budgets", small["budgets"], small["reading"])
    for kind, goal in ("budgets", 1), ("partition", 0.5), ("laminar", 0.5):
        what = f"1,000,000 edges, {kind}"
        report.speed_up(what, report.race(what, large[kind], large["reading"]), goal)
    gigabytes = memory[1_000_000] / 1e9
    report.target("Their memory", f"{gigabytes:.2f} GB", "< 1 GB", gigabytes < 1)
    ours, theirs = (large[kind] / small[kind] for kind in ("budgets", "reading"))
    what = "Growth from 100,000 edges"
    report.target(what, f"{ours:.1f}×", f"≤ {theirs:.1f}×", ours <= theirs)
    return times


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


def reach(report):
    """Large cases for each function, with no yardstick."""
    overshoots = []

    def row(function, what, *args, **options):
        duration, result = timed(function, *args, **options)
        outcome = seconds(duration)
        if "time_limit" in options and duration >= options["time_limit"]:
            overshoots.append(duration - options["time_limit"])
            low = result.lower_bound if function is rl.solve_exact else result.value
            outcome += f", {1 - low / result.upper_bound:.1%} apart"
        report.add("reach", f"`{function.__name__}`", what, outcome)
        return result

    def budgets(n, m, k):
        what = f"{n:,} vertices, {m:,} edges, budgets {k:,}"
        return what, rl.Game(random_network(n, m, seed=0), k, k)

    def oracle(n):
        return f"{n} vertices, oracles", oracle_game(n)

    tied = rl.Game(nx.grid_2d_graph(100, 100), 100, 100)
    row(rl.solve, *budgets(10_000, 30_000, 1000))
    row(rl.solve, "Unweighted 100 × 100 grid, budgets 100", tied)

    sparse, dense = budgets(10_000, 30_000, 100), budgets(100, 1000, 20)
    plans = {game: rl.solve(game).strategy for _, game in (sparse, dense)}
    small, large = oracle(30), oracle(60)
    plans |= {game: rl.solve(game).strategy for _, game in (small, large)}
    for what, game in sparse, large:
        row(rl.decompose, what, game.leader, plans[game].marginals())
    for what, game in sparse, large:
        row(rl.approximate_response, what, game, plans[game])
    for what, game in sparse, dense, small, large:
        row(rl.best_response, what, game, plans[game], time_limit=10)

    novel = "Les Misérables (10, 10)", rl.Game(nx.les_miserables_graph(), 10, 10)
    easy, hard = budgets(1000, 3000, 10), budgets(100, 400, 20)
    crowded = budgets(700, 100_000, 20)
    for what, game in novel, easy, hard, crowded, sparse, oracle(20), large:
        row(rl.solve_exact, what, game, time_limit=10)

    values = {v: v + 1 for v in range(16)}
    row(solve_by_ellipsoid, "16 vertices, budgets 5", values, 5, 5)
    row(rl.Game.payoff_matrix, "germany50 (2, 2)", rl.Game(germany50(), 2, 2))
    worst = max(overshoots, default=0)
    report.target("Overrun of a time limit", f"{worst:.2f} s", "≤ 1 s", worst <= 1)


def draw(times, path):
    figure = Figure(figsize=(4.5, 3.4), layout="constrained")
    axes = figure.subplots()
    for kind, label, style, colour in (
        ("reading", "networkx to a SciPy array", "s--", "#555555"),
        ("laminar", "Game and solve, laminar", "^-", "#D55E00"),
        ("partition", "Game and solve, partition", "v-", "#009E73"),
        ("budgets", "Game and solve, budgets", "o-", "#0072B2"),
    ):
        durations = [times[m][kind] for m in EDGES]
        axes.loglog(EDGES, durations, style, color=colour, label=label, markersize=4)
    axes.set(xlabel="edges", ylabel="seconds")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, fontsize=9)
    figure.savefig(path, dpi=200)


def main():
    report = Report()
    times = large_graphs(report)
    for measure in oracles, exact_games, reach:
        measure(report)
    report.write(BOOK / "performance.md")
    draw(times, BOOK / "_static" / "performance.png")
    print("\nEvery answer agrees with its yardstick's.")
    for what, measured, goal, verdict in report["targets"]:
        print(f"{what:36}{measured:>9}  {goal:9}{verdict.strip('*')}")


if __name__ == "__main__":
    main()
