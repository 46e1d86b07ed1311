"""Chapter 6: round a fractional attack by hand, one pair of coordinates at a time."""

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rmvci_lite._core.types import Label
from rmvci_lite.examples import running_example
from rmvci_lite.figures._playgrounds.plain import network_data, numbered
from rmvci_lite.figures._style import FOLLOWER, NEUTRAL
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.game import Game
from rmvci_lite.matroids import GraphicMatroid, Matroid, UniformMatroid
from rmvci_lite.pipage import pipage_steps

ALT = "Move two coordinates at a time to a whole attack, and never let F fall."
HEIGHT = 2.9

# The coordinates are counted in tenths, so that the JavaScript adds whole numbers.
UNIT = 10
FIRST_PAIR = "Dale", "Elm"
SECOND_GRAPH: dict[Label, tuple[int, int]] = {
    "Ash": (1, 4),
    "Birch": (2, 4),
    "Cove": (3, 4),
    "Dale": (1, 2),
    "Elm": (2, 3),
    "Ford": (1, 3),
}


def data() -> dict[str, Any]:
    network = running_example()
    return {
        "network": network_data(network),
        "unit": UNIT,
        "firstPair": numbered(network, FIRST_PAIR),
        "secondGraph": [SECOND_GRAPH[v] for v in network],
        "cases": {
            "Uniform": _case(UniformMatroid(network, 3), [5, 5, 5, 5, 5, 5]),
            "Graphic": _case(GraphicMatroid(SECOND_GRAPH), [6, 6, 8, 3, 3, 4]),
        },
    }


def _case(matroid: Matroid, start: list[int]) -> dict[str, Any]:
    network = running_example()
    game = Game(network, 0, matroid)
    problem = FollowerProblem(game, {frozenset(): 1})
    point = {v: tenths / UNIT for v, tenths in zip(network, start, strict=True)}
    return {
        "start": start,
        "best": max(map(game.coverage, matroid.bases())),
        "limits": [
            {"members": numbered(network, members), "rank": matroid.rank(members)}
            for members in _dependent_flats(matroid, list(network))
        ],
        "answer": [
            {
                "pair": numbered(network, step.moved),
                "x": [round(UNIT * step.x[v]) for v in network],
            }
            for step in pipage_steps(problem, point)
            if step.moved
        ],
    }


def _dependent_flats(matroid: Matroid, elements: list[Label]) -> list[set[Label]]:
    """With 0 <= x <= 1, the rank inequalities of these sets imply all the others."""
    sizes = range(len(elements) + 1)
    subsets = [set(U) for size in sizes for U in combinations(elements, size)]
    return [U for U in subsets if matroid.closure(U) == U and matroid.rank(U) < len(U)]


def draw(left: Axes, right: Axes) -> None:
    network, (i, j) = running_example(), FIRST_PAIR
    problem = FollowerProblem(Game(network, 0, 3), {frozenset(): 1})
    x = dict.fromkeys(network, 0.5)
    colours = [FOLLOWER if v in FIRST_PAIR else "#BBBBBB" for v in network]
    left.bar(list(x), list(x.values()), color=colours)
    left.set(ylabel="x", ylim=(0, 1), title=f"Three strikes, F = {problem.F(x):g}")

    steps = np.linspace(-0.5, 0.5, 41)
    values = [problem.F({**x, i: x[i] + s, j: x[j] - s}) for s in steps]
    right.axhline(problem.F(x), ls="--", color=NEUTRAL, lw=1)
    right.plot(steps, values, "o-", color=FOLLOWER, markevery=20)
    right.set(xlabel=f"amount moved from {j} to {i}", ylabel="F")
    right.set(xticks=[-0.5, 0, 0.5], title="F along the move")
