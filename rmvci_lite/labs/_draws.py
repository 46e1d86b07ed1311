"""Seeded random data for the cases, first in a tidy form and then in untidy ones.

Tidy cases are easy to read, but they hide mistakes. So a seed is used again with one
thing changed. If only the changed case fails, that points to the cause.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random

import networkx as nx

from rmvci_lite.labs import _small as small
from rmvci_lite.labs._small import QuotaDict, Set, StrategyDict

_LONG_NAMES = ["Ash", "Elm", "Fir", "Oak", "Oakley", "Old Elm", "Yew"]


@dataclass(frozen=True)
class Style:
    """A form of the cases. `if_failed` is told if all the earlier styles passed."""

    seed_step: int = 1
    has_long_names: bool = False
    has_round_numbers: bool = True
    unit: int = 1
    if_failed: str = ""


TIDY = Style()
RENAMED = Style(
    seed_step=3,
    has_long_names=True,
    if_failed="You passed this same case with the names a, b, c and so on. Does your "
    "code need names of one letter, as set(v) and S.union(v) do in place of {v}? Or "
    "does it need the names to come in alphabetical order?",
)
INEXACT = Style(
    seed_step=2,
    has_round_numbers=False,
    if_failed="You passed all the cases with round numbers. Do you round a number, or "
    "compare floats exactly? For floats, 0.7 + 0.2 + 0.1 is a little less than 1.",
)
# Below 4,096 a float still has steps of less than 1e-12, which a bisection may need.
LARGE = Style(
    seed_step=4,
    has_round_numbers=False,
    unit=250,
    if_failed="You passed this same case with smaller numbers. Does your code have a "
    "fixed limit, such as the end of a search?",
)
STYLES = [TIDY, RENAMED, INEXACT, LARGE]


class Draw:
    """The data of one case. A seed gives the same graph and quotas in every style."""

    def __init__(self, size: int, seed: int, style: Style) -> None:
        self.style = style
        self.rng = Random(1000 * size + seed)
        self._style_rng = Random(f"{size} {seed}")
        self.vertices = list("abcdefg"[:size])
        if style.has_long_names:
            self.vertices = self._style_rng.sample(_LONG_NAMES, size)

    def number(self, choices: Sequence[float]) -> float:
        chosen = self.rng.choice(choices)
        if self.style.has_round_numbers:
            return chosen
        inexact = round(chosen * self._style_rng.uniform(0.1, 1.2), 3)
        return round(inexact * self.style.unit, 3)

    def numbers(self, choices: Sequence[float]) -> dict[str, float]:
        return {v: self.number(choices) for v in self.vertices}

    def probabilities(self, quarters: Sequence[int]) -> dict[str, float]:
        whole = 4 if self.style.has_round_numbers else 7
        return {v: self.rng.choice(quarters) / whole for v in self.vertices}

    def graph(self) -> nx.Graph:
        """A connected graph with positive weights."""
        vertices, rng = self.vertices, self.rng
        tree = {(rng.choice(vertices[:k]), v) for k, v in enumerate(vertices) if k > 0}
        density = rng.choice([0.2, 0.5, 0.9])
        graph = nx.empty_graph(vertices)
        for edge in combinations(vertices, 2):
            if edge in tree or rng.random() < density:
                graph.add_edge(*edge, weight=self.number(range(1, 7)))
        return graph

    def quotas(self) -> QuotaDict:
        """At least one quota, on nested or disjoint sets, in no helpful order."""
        rng = self.rng
        quotas: QuotaDict = {}

        def divide(members: list[str]) -> None:
            if rng.random() < (0.7 if len(members) > 1 else 0.05):
                most = rng.randint(1, max(len(members) - 1, 1))
                if rng.random() < 0.15:
                    most = rng.choice([0, len(members), len(members)])
                quotas[frozenset(members)] = most
            if len(members) > 1:
                cut = rng.randint(1, len(members) - 1)
                divide(members[:cut])
                divide(members[cut:])

        while not quotas:
            divide(rng.sample(self.vertices, len(self.vertices)))
        return dict(rng.sample(list(quotas.items()), len(quotas)))

    def mixture(self, sets: Sequence[Set], parts: int) -> StrategyDict:
        """Some of the sets. Round probabilities are multiples of 1 / parts."""
        picks = [self.rng.choice(sets) for _ in range(parts)]
        if not self.style.has_round_numbers:
            tenths_or_sevenths = self._style_rng.choice([10, 10, 7])
            picks = self._style_rng.choices(picks, k=tenths_or_sevenths)
        return {chosen: count / len(picks) for chosen, count in Counter(picks).items()}

    def strategy(self) -> StrategyDict:
        few = [S for S in small.subsets(self.vertices) if len(S) <= 2]
        return self.mixture(few, self.rng.choice([1, 2, 4]))

    def point(self, quotas: QuotaDict, parts: int) -> dict[str, float]:
        """A point that obeys the quotas, and often meets some of them exactly."""
        sets = small.allowed_sets(self.vertices, quotas)
        if self.rng.random() < 0.6:
            sets = [S for S in sets if len(S) == len(sets[-1])]
        mixture = self.mixture(sets, parts)
        return {v: round(float(small.chance(mixture, v)), 15) for v in self.vertices}
