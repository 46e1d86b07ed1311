"""Section 2: the game, and its payoffs straight from definition (2.2)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import networkx as nx
import numpy as np

from rmvci_lite._core.checks import check_type
from rmvci_lite._core.network import GameArrays, read_graph
from rmvci_lite._core.types import Label, Point, Vector
from rmvci_lite._strategy_arrays import MOST_LISTED, mixture_of
from rmvci_lite.matroids._base import Matroid, arrays_of_matroid
from rmvci_lite.matroids._laminar import as_matroid

__all__ = ["Game", "PayoffMatrix"]

_LARGEST_MATRIX = 4_000_000  # entries


@dataclass(frozen=True, eq=False)
class PayoffMatrix:
    """``losses[i, j]`` is what ``attacks[j]`` takes when ``defences[i]`` is protected.

    Examples
    --------
    >>> import networkx as nx
    >>> Game(nx.path_graph(3), leader=1, follower=1).payoff_matrix().losses
    array([[0., 2., 1.],
           [1., 0., 1.],
           [1., 2., 0.]])
    """

    defences: tuple[frozenset[Label], ...]
    attacks: tuple[frozenset[Label], ...]
    losses: Vector

    def __repr__(self) -> str:
        return f"<PayoffMatrix of {len(self.defences)} by {len(self.attacks)}>"


class Game:
    """A network and two matroids, which say what each player may choose.

    Parameters
    ----------
    graph
        An undirected networkx graph. The game keeps its own copy of the weights. A
        missing weight is 1, parallel edges add, and a self-loop is a value on its
        vertex.
    leader, follower
        A matroid on the graph's vertices, or a budget: the most vertices to choose.
    weight
        The edge attribute that holds the weights.

    Examples
    --------
    >>> import networkx as nx
    >>> game = Game(nx.path_graph("abcd"), leader=1, follower=2)
    >>> game.degrees()
    {'a': 1, 'b': 2, 'c': 2, 'd': 1}
    >>> game.payoff(protected="b", attack="bc")
    2.0
    >>> game.expected_payoff({frozenset("b"): 0.5, frozenset("a"): 0.5}, attack="bc")
    2.5
    >>> game.payoff_matrix()
    <PayoffMatrix of 4 by 6>
    """

    def __init__(
        self,
        graph: nx.Graph,
        leader: Matroid | int,
        follower: Matroid | int,
        *,
        weight: str = "weight",
    ) -> None:
        self._labels, self._network = read_graph(graph, weight)
        self._leader = as_matroid(leader, self._labels, "leader")
        self._follower = as_matroid(follower, self._labels, "follower")

    @property
    def vertices(self) -> tuple[Label, ...]:
        """The vertices, in the graph's order."""
        return self._labels.elements

    @property
    def leader(self) -> Matroid:
        """The sets that the leader may protect."""
        return self._leader

    @property
    def follower(self) -> Matroid:
        """The sets that the follower may attack."""
        return self._follower

    def __repr__(self) -> str:
        return (
            f"<Game on {len(self.vertices)} vertices: leader of rank "
            f"{self.leader.rank()}, follower of rank {self.follower.rank()}>"
        )

    def degrees(self) -> Point:
        """d_v, the total weight of the edges at each vertex."""
        return self._labels.point(self._network.degree)

    def coverage(self, vertices: Iterable[Label]) -> float:
        """w(T), the total weight of the edges with an end among `vertices`."""
        return self._network.coverage(self._labels.mask(vertices))

    def payoff(self, protected: Iterable[Label], attack: Iterable[Label]) -> float:
        """The coverage of the attacked vertices that are not protected."""
        mask = self._labels.mask
        return self._network.coverage(mask(attack) & ~mask(protected))

    def expected_payoff(
        self, strategy: Mapping[frozenset[Label], float], attack: Iterable[Label]
    ) -> float:
        """The objective of (2.2): `payoff`, averaged over the leader's strategy."""
        labels, _, leader, _ = arrays_of(self)
        targets, mixture = labels.mask(attack), mixture_of(strategy, labels, leader)
        network = self._network
        if len(mixture.chances) * len(labels) > MOST_LISTED:  # we use Lemma 1
            is_open, both_open = mixture.odds(network.u, network.v, inside=False)
            inner = targets[network.u] & targets[network.v]
            overlaps = (network.w * both_open) @ inner
            return float((network.degree * is_open) @ targets - overlaps)
        outcomes = zip(mixture.masks(), mixture.chances, strict=True)
        return math.fsum(p * network.coverage(targets & ~S) for S, p in outcomes)

    def payoff_matrix(self) -> PayoffMatrix:
        """Every base of the leader against every base of the follower.

        Neither player gains by choosing less than a base. The method raises an error
        above 4,000,000 entries, or if `Matroid.bases` cannot list the bases.
        """
        defences, attacks = self._leader.bases(), self._follower.bases()
        if len(defences) * len(attacks) > _LARGEST_MATRIX:
            raise ValueError(
                f"The matrix would be {len(defences):,} by {len(attacks):,}, above the "
                f"limit of {_LARGEST_MATRIX:,} entries. Use solve or solve_exact."
            )
        exposed = ~np.array([self._labels.mask(defence) for defence in defences])
        struck = (exposed & self._labels.mask(attack) for attack in attacks)
        losses = np.array([self._network.coverages(column) for column in struck]).T
        losses.setflags(write=False)
        return PayoffMatrix(tuple(defences), tuple(attacks), losses)


def arrays_of(game: Game) -> GameArrays:
    """Turn a user's game into the arrays on which the algorithms work."""
    check_type(game, Game, "The game")
    labels, leader = arrays_of_matroid(game.leader)
    _, follower = arrays_of_matroid(game.follower)
    return GameArrays(labels, game._network, leader, follower)  # noqa: SLF001
