"""Chapter 1: share the nights among pairs of stations, against the best attack."""

from typing import Any

from matplotlib.axes import Axes

from rmvci_lite.exact import solve_exact
from rmvci_lite.examples import running_example
from rmvci_lite.figures._network import draw_network
from rmvci_lite.figures._playgrounds.plain import network_data, numbered
from rmvci_lite.figures._style import LEADER
from rmvci_lite.game import Game

ALT = "Share 30 nights among pairs of guarded stations, to cut the loss to 41/3."
HEIGHT = 2.8

NIGHTS = 30  # the optimal probabilities are multiples of 1/30
START = {
    ("Dale", "Elm"): NIGHTS,
    ("Dale", "Ford"): 0,
    ("Elm", "Ford"): 0,
    ("Birch", "Cove"): 0,
}


def data() -> dict[str, Any]:
    network = running_example()
    game = Game(network, leader=2, follower=3)
    matrix, optimal = game.payoff_matrix(), solve_exact(game).strategy
    return {
        "network": network_data(network),
        "defences": [numbered(network, posts) for posts in matrix.defences],
        "attacks": [numbered(network, attack) for attack in matrix.attacks],
        "losses": matrix.losses.tolist(),
        "nights": NIGHTS,
        "start": [
            {"defence": matrix.defences.index(frozenset(posts)), "nights": nights}
            for posts, nights in START.items()
        ],
        "answer": [round(NIGHTS * optimal.get(posts, 0)) for posts in matrix.defences],
    }


def draw(left: Axes, right: Axes) -> None:
    network, posts = running_example(), max(START, key=START.__getitem__)
    game = Game(network, leader=2, follower=3)
    attack = max(game.follower.bases(), key=lambda chosen: game.payoff(posts, chosen))
    draw_network(left, network, protected=posts, attacked=attack)
    left.set_title(f"The best attack takes {game.payoff(posts, attack):g}")

    names = [" + ".join(pair) for pair in START]
    right.bar_label(right.barh(names, list(START.values()), color=LEADER), padding=3)
    right.set(xlabel=f"nights of {NIGHTS}", xlim=(0, NIGHTS + 3))
    right.set(title="Where the two guards stand", position=(0.28, 0.2, 0.68, 0.66))
    right.invert_yaxis()
