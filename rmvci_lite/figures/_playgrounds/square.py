"""Chapter 5: F against L on one edge, over the unit square and all protections."""

from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes

from rmvci_lite.figures._style import ACCENT, FOLLOWER
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.game import Game

ALT = "Move a point over the unit square and change the guards, until F / L is 3/4."
HEIGHT = 3.3

START: dict[str, Any] = {"x": [0.8, 0.4], "q": [0.4, 0.2], "habit": "independently"}
ANSWER: dict[str, Any] = {"x": [0.5, 0.5], "q": [0.4, 0.4], "habit": "together"}


def data() -> dict[str, Any]:
    return {"start": START, "answer": ANSWER}


def draw(left: Axes, right: Axes) -> None:
    qu, qv = START["q"]
    independent_guards = {
        frozenset(): (1 - qu) * (1 - qv),
        frozenset("u"): qu * (1 - qv),
        frozenset("v"): (1 - qu) * qv,
        frozenset("uv"): qu * qv,
    }
    problem = FollowerProblem(Game(nx.path_graph("uv"), 2, 2), independent_guards)

    side = np.linspace(1e-6, 1, 41)
    rows = [[{"u": xu, "v": xv} for xu in side] for xv in side]
    ratios = [[problem.F(x) / problem.L(x) for x in row] for row in rows]
    levels = np.linspace(0.75, 1, 11)
    shades = left.contourf(side, side, np.minimum(ratios, 1), levels, cmap="Oranges_r")
    left.figure.colorbar(shades, ax=left, ticks=levels[::2])
    left.plot([0, 1], [1, 0], ":", color="black", lw=1)
    left.plot(*START["x"], "o", ms=9, mfc="white", mec="black", mew=2)
    left.set(xlabel="$x_u$", ylabel="$x_v$", xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    left.set(aspect="equal", title=f"F / L when q = ({qu}, {qv})")

    point = dict(zip("uv", START["x"], strict=True))
    high, low = problem.L(point), problem.F(point)
    bars = right.bar(["L", "F"], [high, low], 0.5, color=[ACCENT, FOLLOWER])
    right.bar_label(bars, fmt="%.3f", padding=3)
    right.axhline(0.75 * high, ls="--", color="black", lw=1, label="3/4 of L")
    right.set(ylim=(0, 1), title=f"At the marked point, F / L = {low / high:.3f}")
    right.legend(loc="upper right")
