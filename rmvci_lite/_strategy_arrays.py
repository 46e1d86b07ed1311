"""The bridge between a `Strategy`, which has labels, and a `Mixture` on arrays."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, ValuesView
from dataclasses import replace
from functools import cached_property

import numpy as np

from rmvci_lite._core.display import set_text
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.matroid import ArrayMatroid
from rmvci_lite._core.mixture import Listed, Mixture
from rmvci_lite._core.types import Indices, Label
from rmvci_lite.comb import GAP, Comb
from rmvci_lite.strategy import Strategy

MOST_LISTED = 250_000  # vertices in all the sets together; a larger comb stays whole


def strategy_of(mixture: Mixture, labels: Labels) -> Strategy:
    if isinstance(mixture, Comb) and mixture.marks[-1] > MOST_LISTED:
        return CombStrategy(mixture, labels)
    merged: dict[frozenset[Label], float] = defaultdict(float)
    for j, p in enumerate(mixture.chances.tolist()):
        merged[frozenset(labels.at(mixture.members(j)))] += p
    return Strategy(merged)


def as_strategy(given: Mapping[frozenset[Label], float]) -> Strategy:
    return given if isinstance(given, Strategy) else Strategy(given)


def mixture_of(
    strategy: Mapping[frozenset[Label], float], labels: Labels, leader: ArrayMatroid
) -> Mixture:
    """A user's strategy on arrays, once the leader is seen to be able to play it."""
    mixture: Mixture
    if isinstance(strategy, CombStrategy):
        mixture = strategy.comb_on(labels)
    else:
        strategy = as_strategy(strategy)
        sets = [labels.positions(protected) for protected in strategy]
        mixture = Listed(sets, np.fromiter(strategy.values(), float), len(labels))
    if not mixture.surely_fits(leader):
        for members in map(mixture.members, range(len(mixture.chances))):
            if not leader.is_independent(members):
                raise ValueError(
                    f"The strategy protects {set_text(labels.at(members))}, which is "
                    "dependent in the leader's matroid. Use only sets within the "
                    "leader's limits."
                )
    return mixture


def largest_size(strategy: Strategy) -> int:
    """The most vertices in one of the sets."""
    if isinstance(strategy, CombStrategy):
        return strategy.largest_size()
    return max(map(len, strategy))


class CombStrategy(Strategy):
    """A strategy with too many sets to store. It makes each one when asked for it.

    It knows a set by its *fingerprint*, the sum of a large random number for each
    member. A comb for teams can give the same set twice, and we count it once.
    """

    def __init__(self, comb: Comb, labels: Labels) -> None:
        self._comb, self._labels = comb, labels

    def __reduce__(self) -> tuple[type, tuple[Comb, Labels]]:
        return CombStrategy, (self._comb, self._labels)  # without what is cached

    def comb_on(self, labels: Labels) -> Comb:
        """The comb, with its vertices numbered as in `labels`."""
        if labels is self._labels:
            return self._comb
        line = self._comb.line.copy()
        line[line != GAP] = labels.positions(self._labels.at(self._comb.vertices))
        return replace(self._comb, line=line, size=len(labels))

    def largest_size(self) -> int:
        return int(self._comb.totals(self._comb.vertices).max())

    def __getitem__(self, protected: frozenset[Label]) -> float:
        if isinstance(protected, frozenset) and self._labels.index.keys() >= protected:
            fingerprint = self._numbers[self._labels.positions(protected)].sum()
            if fingerprint in self._chance_of:
                return self._chance_of[fingerprint]
        raise KeyError(protected)

    def __iter__(self) -> Iterator[frozenset[Label]]:
        return self._sets_at(range(len(self)))

    def __len__(self) -> int:
        return len(self._chance_of)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        if len(self) != len(other):
            return False
        if not isinstance(other, CombStrategy):
            return all(self.get(protected) == p for protected, p in other.items())
        try:
            twin = CombStrategy(other.comb_on(self._labels), self._labels)
        except ValueError:  # the other protects a vertex that we do not know
            return False
        return self._chance_of == twin._chance_of

    def values(self) -> ValuesView[float]:
        return self._chance_of.values()

    def marginal(self, *vertices: Label) -> float:
        if not self._labels.index.keys() >= set(vertices):
            return 0.0
        wanted = self._labels.positions(set(vertices))
        holds_all = self._comb.totals(wanted) == len(wanted)
        return min(float(self._comb.chances[holds_all].sum()), 1.0)

    def _positive_marginals(self) -> Mapping[Label, float]:
        taken = self._comb.vertices
        q = self._comb.marginals()[taken].tolist()
        return dict(zip(self._labels.at(taken), q, strict=True))

    def _sets_at(self, rows: Iterable[int]) -> Iterator[frozenset[Label]]:
        _, firsts = np.unique(self._fingerprints, return_index=True)
        positions = np.sort(firsts)[list(rows)]
        return (frozenset(self._labels.at(self._comb.members(j))) for j in positions)

    @cached_property
    def _numbers(self) -> Indices:
        return np.random.default_rng(0).integers(2**63, size=len(self._labels))

    @cached_property
    def _fingerprints(self) -> Indices:
        taken = self._comb.vertices
        return self._comb.totals(taken, self._numbers[taken])

    @cached_property
    def _chance_of(self) -> dict[int, float]:
        chance_of: dict[int, float] = {}
        for fingerprint, p in zip(self._fingerprints, self._comb.chances, strict=True):
            chance_of[int(fingerprint)] = chance_of.get(fingerprint, 0) + float(p)
        return chance_of
