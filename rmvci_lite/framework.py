"""Section 3: Proposition 1, for any problem of the form min over y, max over x."""

from dataclasses import dataclass

from rmvci_lite._core.checks import finite_number, non_negative
from rmvci_lite._core.display import Record

__all__ = ["Guarantee"]


@dataclass(frozen=True, repr=False)
class Guarantee(Record):
    """What minimizing a surrogate proves about the true problem.

    Parameters
    ----------
    c1, c2
        For every y, ``surrogate(y) / c2 <= true(y) <= c1 * surrogate(y)``.
    c3
        The y that was found has at most `c3` times the least surrogate value.

    Examples
    --------
    >>> theorem_2 = Guarantee(c2=4 / 3, c3=2)
    >>> round(theorem_2.ratio, 3), theorem_2.bounds(16)
    (2.667, (6.0, 16.0))
    """

    c1: float = 1.0
    c2: float = 1.0
    c3: float = 1.0

    def __post_init__(self) -> None:
        for name, factor in vars(self).items():
            if finite_number(factor, name) < 1:
                raise ValueError(f"{name} is {factor}; give a factor of 1 or more.")
            object.__setattr__(self, name, float(factor))  # the class is frozen

    @property
    def ratio(self) -> float:
        """The true value of the y found is at most this many times the optimum."""
        return self.c1 * self.c2 * self.c3

    def bounds(self, surrogate_value: float) -> tuple[float, float]:
        """From surrogate(y), two numbers with ``low <= optimum <= true(y) <= high``."""
        value = non_negative(surrogate_value, "The surrogate's value")
        return value / (self.c2 * self.c3), self.c1 * value
