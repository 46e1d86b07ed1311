"""Chapter 10: build a network on which the algorithm loses nearly twice the optimum."""

import math
from typing import Any

import networkx as nx
from matplotlib.axes import Axes

from rmvci_lite.figures._network import draw_network
from rmvci_lite.figures._playgrounds.plain import network_data, numbered
from rmvci_lite.game import Game
from rmvci_lite.leader import solve

ALT = "Change a network until the algorithm loses more than 1.9 times the optimum."
HEIGHT = 3.3

VERTICES, GUARDS = "ABCDEFG", 3
START = {"AB": 20, "BC": 12, "CD": 16, "DE": 24, "EF": 8, "FG": 10, "AG": 6}
ANSWER = {"AB": 39, "AG": 39, "DE": 40}


def data() -> dict[str, Any]:
    network = _network(START)
    defences = Game(network, GUARDS, len(network)).leader.bases()
    return {
        "network": network_data(network),
        "defences": [numbered(network, posts) for posts in defences],
        "answer": network_data(_network(ANSWER))["edges"],
    }


def _network(weights: dict[str, int]) -> nx.Graph:
    """The vertices stand clockwise on the unit circle, from the top."""
    graph = nx.Graph()
    for number, v in enumerate(VERTICES):
        angle = math.tau * number / len(VERTICES)
        graph.add_node(v, pos=(math.sin(angle), math.cos(angle)))
    for ends, weight in weights.items():
        graph.add_edge(*ends, weight=weight)
    return graph


def draw(left: Axes, right: Axes) -> None:
    network = _network(START)
    game = Game(network, GUARDS, len(network))
    [chosen] = solve(game).strategy
    best = min(game.leader.bases(), key=lambda posts: game.payoff(posts, network))
    for ax, name, posts in (left, "algorithm", chosen), (right, "optimum", best):
        draw_network(ax, network, protected=posts, attacked=network)
        ax.set_title(f"The {name} loses {game.payoff(posts, network):g}")
