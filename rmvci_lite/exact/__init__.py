"""Beyond the paper: the optimum of (2.1) itself, by double oracle.

Solve the game with a few sets for each player, add each player's response to the
other's mixture, and repeat. A local search finds most responses, and two integer
programs prove the bounds. Before that, a lower bound that needs no integer program
makes the gap smaller.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from tqdm import tqdm

from rmvci_lite._core.checks import non_negative
from rmvci_lite._core.clock import deadline_after
from rmvci_lite.exact._double_oracle import rounds
from rmvci_lite.game import Game, arrays_of
from rmvci_lite.leader import Solution

__all__ = ["ExactStep", "exact_steps", "solve_exact"]


@dataclass(frozen=True)
class ExactStep:
    """The best `solution` proved so far, and the small game that is being solved.

    That game has `defences` rows and `attacks` columns. Its value, `estimate`, tends
    to the optimum but may lie on either side of it.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> *_, last = exact_steps(Game(running_example(), leader=2, follower=3))
    >>> round(last.estimate, 3)
    13.667
    """

    solution: Solution
    estimate: float
    defences: int
    attacks: int

    def __repr__(self) -> str:
        return (
            f"ExactStep(lower_bound={self.solution.lower_bound:.6g}, "
            f"upper_bound={self.solution.upper_bound:.6g}, "
            f"estimate={self.estimate:.6g}, {self.defences} by {self.attacks})"
        )


def solve_exact(
    game: Game,
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    progress: bool = False,
) -> Solution:
    """An optimal strategy, with both bounds proved and never worse than `solve`'s.

    This is Algorithm 10.2 of the book, with a local search and a cheap lower bound to
    save integer programs. Both players' replies are NP-hard, so the time can grow
    exponentially.

    The result's `mixed_attack` proves the lower bound. It is None only if that bound is
    still the one from `solve`, and either the time has run out or the follower spreads
    his attack over more than 4,000 vertices.

    Parameters
    ----------
    gap
        Stop once the bounds differ by at most this fraction of the upper one.
    time_limit
        Seconds. At the limit the result is the best strategy and bounds proved so
        far. The first step, `solve`, always runs to its end.
    progress
        Whether to show the rounds and the bounds in a progress bar.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> best = solve_exact(Game(running_example(), leader=2, follower=3))
    >>> round(best.lower_bound, 3), round(best.upper_bound, 3)
    (13.667, 13.667)
    """
    steps = exact_steps(game, gap=gap, time_limit=time_limit)
    with tqdm(desc="solve_exact", unit=" rounds", disable=not progress) as bar:
        for step in steps:
            best = step.solution
            bounds = f"{best.lower_bound:.6g} <= optimum <= {best.upper_bound:.6g}"
            bar.set_postfix_str(bounds, refresh=False)
            bar.update()
    return best


def exact_steps(
    game: Game,
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    prove_every_round: bool = False,
) -> Iterator[ExactStep]:
    """The rounds of `solve_exact`. The first step holds the solution of `solve`.

    The second step adds the lower bound that needs no integer program. With
    `prove_every_round` there is no such step and there are no swaps: each round solves
    both integer programs, as in the textbook. That is slower, but shows the bounds
    closing step by step.

    Examples
    --------
    >>> from rmvci_lite.examples import running_example
    >>> first, *_, last = exact_steps(Game(running_example(), leader=2, follower=3))
    >>> round(first.solution.upper_bound, 3), round(last.solution.upper_bound, 3)
    (15.0, 13.667)
    """
    arrays, gap = arrays_of(game), non_negative(gap, "The gap")
    return (
        ExactStep(state.best, state.small.value * state.unit, *state.small.shape)
        for state in rounds(arrays, gap, deadline_after(time_limit), prove_every_round)
    )
