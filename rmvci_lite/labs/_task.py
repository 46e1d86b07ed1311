"""What a task is made of: small cases, each with a judge that may find a mistake."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from rmvci_lite.labs._draws import STYLES, TIDY, Draw, Style
from rmvci_lite.labs._pictures import Sketch
from rmvci_lite.labs._words import describe


@dataclass(frozen=True)
class Tolerance:
    """The errors that a judge forgives, in a probability and in a payoff."""

    probability: float
    payoff: float

    def equal(self, payoff: float, other: float) -> bool:
        return abs(payoff - other) <= self.payoff

    def matching(self, payoff: float, slips: Mapping[str, float]) -> list[str]:
        """Of some known slips, each with its result, those that give this result."""
        return [slip for slip, wrong in slips.items() if self.equal(payoff, wrong)]


# Mistakes on these games are far larger, and the errors of HiGHS are far smaller.
PRECISE = Tolerance(probability=1e-4, payoff=1e-4)
# Enough for an answer that is rounded to two places.
ROUGH = Tolerance(probability=0.03, payoff=0.2)


class Mistake(Exception):
    """What is wrong with an answer. The sentences state facts, and guess nothing.

    `causes` are the known slips that would give this wrong answer. One small case can
    match a slip by accident, so a cause is told only if it also explains the next
    failures.
    """

    def __init__(
        self,
        *sentences: str,
        causes: Sequence[str] = (),
        picture: Sketch | None = None,
    ) -> None:
        super().__init__(" ".join(filter(None, sentences)))
        self.causes, self.picture = causes, picture


def supported(evidence: Mapping[str, bool]) -> list[str]:
    """Of some causes, each with a test of the result, those whose test holds."""
    return [cause for cause, holds in evidence.items() if holds]


@dataclass(frozen=True)
class Case:
    """One call of the reader's function, with the arguments under their names.

    `judge` takes the returned value and raises `Mistake` unless it is a right answer.
    `context` is shown with the arguments, such as the rule that an oracle follows.
    """

    arguments: dict[str, Any]
    judge: Callable[[Any, Tolerance], None]
    context: dict[str, Any] = field(default_factory=dict)
    style: Style = TIDY

    def __str__(self) -> str:
        shown = (self.arguments | self.context).items()
        return "\n".join(f"    {k}: {describe(v)}" for k, v in shown if not callable(v))


@dataclass(frozen=True)
class Task:
    """`make_case` gets `seeds[n]` draws of n vertices, and may refuse one with None.

    `may_change` names an argument that the lab does not use again after a call.
    `if_endless` is the advice for a function that had to be stopped.
    """

    name: str
    make_case: Callable[[Draw], Case | None]
    seeds: Mapping[int, int]
    chosen_cases: Callable[[], Iterable[Case]] = list
    may_change: str = ""
    if_endless: str = "Does every pass of this loop bring it nearer to its end?"

    @cached_property
    def cases(self) -> list[Case]:
        """The different cases, style by style. The shortest to read come first."""
        different: dict[str, Case] = {}
        for style in STYLES:
            cases = [*self.chosen_cases()] if style is TIDY else []
            for size, count in self.seeds.items():
                for seed in range(0, count, style.seed_step):
                    if case := self.make_case(Draw(size, seed, style)):
                        cases.append(replace(case, style=style))
            for case in sorted(cases, key=lambda case: len(str(case))):
                different.setdefault(str(case), case)
        return list(different.values())
