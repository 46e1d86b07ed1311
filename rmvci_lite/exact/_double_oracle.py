"""The rounds of the double oracle, and the bounds that they prove."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from rmvci_lite._core.clock import Overdue, deadline_after, in_time, seconds_left
from rmvci_lite._core.matrix_game import MatrixGame
from rmvci_lite._core.mixture import Mixture
from rmvci_lite._core.network import GameArrays
from rmvci_lite._core.polytope import Polytope
from rmvci_lite._core.solver import SolverError
from rmvci_lite._core.types import TOLERANCE, Mask
from rmvci_lite._strategy_arrays import strategy_of
from rmvci_lite.decomposition import decomposed
from rmvci_lite.exact._lower_bound import MOST_TARGETS, strong_attacks
from rmvci_lite.exact._replies import attack_on, defence_against
from rmvci_lite.leader import least_loss, with_bounds
from rmvci_lite.surrogate import Surrogate, optimal_marginals

_MOST_SEEDS = 300  # sets a side, taken over from `solve`
_PATIENCE = 4  # rounds in which the cheap bound must close a fiftieth of the gap


def rounds(
    game: GameArrays, gap: float, deadline: float, prove_every_round: bool
) -> Iterator["DoubleOracle"]:
    """The state at the start, and after each round."""
    state = DoubleOracle(game, gap, deadline)
    yield state
    try:
        if state.goes_on and not prove_every_round:
            state.bound_cheaply()
            yield state
        half_time = seconds_left(deadline) / 2
        while state.goes_on:
            shape, best = state.small.shape, state.best
            if not prove_every_round:
                state.add_replies(prove=False)
            # Prove when swaps find nothing, and whenever half of the time left is gone.
            if state.small.shape == shape or seconds_left(deadline) < half_time:
                state.add_replies(prove=True)
                half_time = seconds_left(deadline) / 2
            if state.small.shape == shape and state.best is best:
                break  # nothing new: only round-off or the clock is in the way
            state.small.solve(deadline)
            yield state
    except Overdue:  # a slow matroid has noticed the deadline in the middle of a round
        yield state
    if deadline == math.inf and state.gap > max(gap, 1e-6):
        raise SolverError(
            f"Round-off leaves a gap of {state.gap:.1e} between the bounds. "
            "Ask for a wider gap, and check that both limits are matroids."
        )


class DoubleOracle:
    """The `small` game, in units of `solve`'s upper bound, and the `best` solution."""

    def __init__(self, game: GameArrays, wanted_gap: float, deadline: float) -> None:
        self.labels, network, leader, follower = self._game = game
        self._wanted_gap, self._deadline = wanted_gap, deadline
        q, x = optimal_marginals(Surrogate(network.degree, leader, follower))
        strategy = q.mixture or decomposed(leader, q.vector)
        self._saddle = strategy.marginals(), x.vector
        self.best = with_bounds(game, strategy, x.vector)

        self.unit = self.best.upper_bound or 1.0
        self.leader = Polytope(leader.until(deadline))
        self.follower = Polytope(follower.until(deadline))
        w, degree = network.w / self.unit, network.degree / self.unit
        self.network = replace(network, w=w, degree=degree)

        # The bound of `solve` has no list of attacks. These often prove as much.
        attacks = x.mixture or decomposed(follower, x.vector)
        proved = min(self._least_loss(attacks), self.best.lower_bound)
        self._raise_lower_bound(proved, attacks)

        defences, attack = strategy.masks(), follower.heaviest(x.vector)
        self.small = MatrixGame(self.network.coverages, next(defences), attack)
        self._seed(defences=defences)

    def bound_cheaply(self) -> None:
        """Raise the lower bound with no integer program, for as long as it pays.

        The attacks that prove it are a good start for the follower.
        """
        gaps, attacks = [self.gap], None
        most_of_the_time = deadline_after(0.6 * seconds_left(self._deadline))
        follower = self.follower.matroid
        for attacks in strong_attacks(
            self.network, self.leader, follower, self._saddle, most_of_the_time
        ):
            self._raise_lower_bound(self._least_loss(attacks), attacks)
            gaps.append(self.gap)
            if not self.goes_on:
                return
            if len(gaps) > _PATIENCE and self.gap > 0.98 * gaps[-1 - _PATIENCE]:
                break
        if attacks:
            self._seed(attacks=attacks.masks())

    @property
    def gap(self) -> float:
        low, high = self.best.lower_bound, self.best.upper_bound
        return (high - low) / (high or 1)

    @property
    def goes_on(self) -> bool:
        """There is time, and the gap is open or we still hope for a mixed attack."""
        is_small = (self._saddle[1] > 0).sum() <= MOST_TARGETS
        needs_proof = is_small and self.best.mixed_attack is None
        is_open = self.gap > self._wanted_gap
        return bool(seconds_left(self._deadline) and (is_open or needs_proof))

    def add_replies(self, *, prove: bool) -> None:
        """Each player answers the other, by swaps or else by an integer program."""
        self._defend(deadline_after(seconds_left(self._deadline) / 2), prove)
        if seconds_left(self._deadline):
            self._attack(self._deadline, prove)

    def _defend(self, deadline: float, prove: bool) -> None:
        """The leader's best loss against any mixed attack is a lower bound."""
        small = self.small
        reply = defence_against(small.follower, self.network, self.leader)
        if prove:
            found, bound = reply.prove(-small.value, deadline)
        else:
            found, bound = reply.search(small.leader, -small.value, deadline)
        small.add(defences=found)
        self._raise_lower_bound(-bound * self.unit, small.follower)

    def _attack(self, deadline: float, prove: bool) -> None:
        """The follower's best gain against any strategy is an upper bound."""
        small, best = self.small, self.best
        reply = attack_on(small.leader, self.network, self.follower)
        if prove:
            found, bound = reply.prove(small.value, deadline)
        else:
            found, bound = reply.search(small.follower, small.value, deadline)
        small.add(attacks=found)
        if (high := max(bound * self.unit, best.lower_bound)) < best.upper_bound:
            strategy = strategy_of(small.leader, self.labels)
            self.best = replace(best, strategy=strategy, upper_bound=high)

    def _least_loss(self, attacks: Mixture) -> float:
        odds = attacks.odds(self.network.u, self.network.v, inside=True)
        return least_loss(self._game, *odds)

    def _raise_lower_bound(self, bound: float, attacks: Mixture) -> None:
        """The `attacks` take at least `bound` from every defence."""
        best = self.best
        low = min(bound, best.upper_bound)
        proves_the_same = low >= best.lower_bound * (1 - TOLERANCE / 10)
        if low > best.lower_bound or (proves_the_same and best.mixed_attack is None):
            proof = strategy_of(attacks, self.labels)
            low = max(low, best.lower_bound)
            self.best = replace(best, lower_bound=low, mixed_attack=proof)

    def _seed(
        self, defences: Iterable[Mask] = (), attacks: Iterable[Mask] = ()
    ) -> None:
        firsts = (islice(sets, _MOST_SEEDS) for sets in (defences, attacks))
        self.small.add(*(in_time(sets, self._deadline) for sets in firsts))
        self.small.solve(self._deadline)
